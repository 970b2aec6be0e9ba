"""Tables coming in over REST: previews, readings, versions, downloads and imports."""

import json
import zlib

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from reliability.formats.tables.table import Table
from reliability.projects.models import DatasetVersion, Item, Study
from reliability.studies.registry import EXAMPLES
from tests.formats.workbooks import xlsx
from tests.world import client_of


@pytest.fixture
def call(world):
    client = client_of(world.user)

    def called(method, path, status, **body):
        options = {}
        if "file" in body:
            body = {key: json.dumps(own) if isinstance(own, dict) else own for key, own in body.items()}
            body["file"], options = SimpleUploadedFile(*body["file"]), {"format": "multipart"}
        response = getattr(client, method)(f"/api/v1/{path}", body, **options)
        assert response.status_code == status, response.content
        return response.json() if "json" in response["Content-Type"] else response

    return called


@pytest.fixture
def upload(world, call):
    def made(status=201, **body):
        return call("post", "datasets/", status, **{"project": world.project.id, "name": "Data", **body})

    return made


def cells(call, dataset):
    return [list(row.values()) for row in call("get", f"datasets/{dataset['id']}/rows/", 200)["rows"]]


def test_a_preview_tells_how_a_table_reads_and_offers_answers_that_settle_it(call):
    file = ("a.csv", "Стенд 2\nНаработка;censor;Кто\n5,5;1;А\n7;0;Б\n".encode("cp1251"))
    asked = call("post", "datasets/preview/", 200, file=file)
    assert "reading.censor" in asked["refusal"]
    assert [asked["found"][key] for key in ("encoding", "separator", "header_row")] == ["cp1251", "semicolon", 2]
    settled = call("post", "datasets/preview/", 200, file=file, reading=next(iter(asked["answers"].values())))
    assert (settled["summary"], settled["refusal"]) == ("2 units, 1 failure", None)
    assert settled["columns"] == {"Наработка": "time", "censor": "censor", "Кто": None}
    assert DatasetVersion.objects.count() == 1


def test_a_table_is_read_again_from_its_original_as_a_new_version(call, upload):
    book = xlsx(A=[["time"], [5]], B=[["time"], [7], [8]])
    made = upload(file=("two.xlsx", book), reading={"sheet": "A"})
    route = f"datasets/{made['id']}/"
    assert call("put", f"{route}reading/", 400, reading={"sheet": "C"}) == {"file": ["The workbook has no sheet 'C'."]}
    assert call("put", f"{route}reading/", 200, reading={"sheet": "B"})["summary"] == "2 units, 2 failures"
    assert call("get", f"{route}reading/", 200) == {"reading": {"sheet": "B"}, "version": 2}
    assert call("get", f"{route}rows/", 200, version=1)["rows"] == [{"time": "5"}]
    assert call("get", f"{route}original/", 200).content == book
    call("put", f"{route}reading/", 409, reading={"sheet": "A"}, version=1)


def test_reading_again_keeps_rows_that_were_added_since(call, upload):
    made = upload(text="time,censor\n5,1\n6,1\n", reading={"censor": "failed"})
    route = f"datasets/{made['id']}/"
    call("post", f"{route}rows/", 200, rows=[{"time": 7, "censor": 0}])
    assert call("put", f"{route}reading/", 200, reading={"censor": "suspended"})["summary"] == "3 units, 1 failure"
    assert "were edited" in call("put", f"{route}reading/", 400, reading={"header_row": 2})["reading"][0]


def test_a_file_from_another_locale_is_appended_with_its_numbers_intact(call, upload):
    made = upload(text="Time;Status\n948,5;F\n")
    route = f"datasets/{made['id']}/rows/"
    more = b'status,time\nscrapped,"1,234.5"\nS,7\n'
    assert "Row 2, column 'Status': 'scrapped'" in call("post", route, 400, file=("b.csv", more))["file"][0]
    call("post", route, 200, file=("b.csv", more), reading={"statuses": {"scrapped": "failed"}})
    assert cells(call, made) == [["948,5", "F"], ["1234,5", "scrapped"], ["7", "S"]]


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ({"rows": [{"time": "2,5"}]}, "Row 2, column 'time': '1.234' would be read as another number"),
        ({"rows": [{"time": 2}], "reading": {"statuses": {"F": "suspended"}}}, "would change the meaning"),
        ({"text": "tiem\n5\n"}, "Did you mean 'time'"),
    ],
)
def test_new_rows_never_change_what_old_ones_mean(call, upload, body, words):
    made = upload(text="time,status\n1.234,F\n")
    assert words in str(call("post", f"datasets/{made['id']}/rows/", 400, **body))
    assert cells(call, made) == [["1.234", "F"]]


@pytest.mark.parametrize("name", ["brake_pads", "growth_test", "valve_seats", "motor_insulation"])
def test_the_tables_of_other_kinds_are_taken_as_they_are(upload, name):
    assert upload(file=("a.csv", (EXAMPLES / f"{name}.csv").read_bytes()))["version"] == 1


def test_an_error_cell_in_any_other_table_is_refused_unless_its_column_is_left_out(upload):
    file = ("a.xlsx", xlsx(["surface", "depth", "ratio"], ["ground", 14, "#DIV/0!"]))
    assert "Cell C2 holds an error" in upload(400, file=file)["file"][0]
    assert upload(file=file, reading={"ignore": ["ratio"]})["summary"] == "1 row"


def test_downloads_keep_names_and_cells_as_text(call, upload):
    made = upload(name='a"\r\nSet-Cookie: b', file=('Насос; "x".csv', b"time;note\n1.234,5;=1+1\n"))
    written = call("get", f"datasets/{made['id']}/csv/", 200)
    assert written.content.decode("utf-8-sig").split() == ["time,note", "1234.5,'=1+1"]
    assert written["Content-Disposition"] == 'attachment; filename="a-set-cookie-b.csv"'
    disposition = call("get", f"datasets/{made['id']}/original/", 200)["Content-Disposition"]
    assert disposition.startswith("attachment; filename*=utf-8''%D0%9D")
    assert disposition.count(";") == 1


def test_a_long_version_gives_its_first_rows_alone_and_an_old_one_still_opens():
    column = [str(n) for n in range(120_000)]
    version = DatasetVersion(cells=DatasetVersion.pack(Table(["a"], [column], range(120_000))))
    assert version.table().columns == [column]
    assert 200 <= len(version.table(200)) < 2000
    old = {"names": ["a"], "columns": [column], "reading": {}, "points_may_group": False}
    assert DatasetVersion(cells=zlib.compress(json.dumps(old).encode())).table().columns == [column]


def test_equipment_is_imported_whole_or_not_at_all(world, call):
    def send(status, text, **more):
        return call("post", "equipment/import/", status, project=world.project.id, text=text, **more)

    tree = "Name,Parent,MTBF\nSeal,Pump,\nPump,Rig,5000\n"
    assert send(400, tree + "Fan,Rgi,\n") == {"text": ["Row 4, 'Fan': its parent 'Rgi' is not known."]}
    assert Item.objects.count() == 1
    pump, seal = send(201, tree)["items"]
    assert (pump["parent"], seal["parent"]) == (str(world.item.id), pump["id"])
    assert pump["requirements"] == [{"indicator": "mtbf", "value": 5000, "time": None}]
    again = send(201, "Name\nSeal\n  Spring\n", parent=pump["id"])
    assert [(item["name"], item["parent"]) for item in again["items"]] == [("Spring", seal["id"])]
    assert again["notes"] == ["Already there, and left as they are: 'Seal'."]


def test_an_item_may_take_a_row_for_each_requirement(world, call):
    rows = [{"name": "Pump", "indicator": name, "value": 0.9, "time": 10} for name in ("Reliability", "Availability")]
    (pump,) = call("post", "equipment/import/", 201, project=world.project.id, rows=rows)["items"]
    assert [one["indicator"] for one in pump["requirements"]] == ["reliability", "availability"]


def test_elements_make_a_system_and_a_later_list_renews_their_figures(world, call):
    first = "Name,Qty,Reliability,Study\nfan,3,0.9,\npump,,,Fit\n"
    made = call("post", "studies/from-elements/", 201, project=world.project.id, name="S", time=10, text=first)["study"]
    assert made["spec"]["elements"]["pump"] == {"fit": {"study": str(world.fit.id)}}
    route = f"studies/{made['id']}/elements/"
    refused = call("post", route, 400, text="Name,Reliability,Formula\nfan,0.5,\npump,,1 +\n")
    assert refused["text"][0].startswith("Row 3, 'pump': ")
    assert Study.objects.get(pk=made["id"]).spec == made["spec"]
    spec = call("post", route, 200, text="Name,Qty,Reliability\nfan,2,0.8\n")["study"]["spec"]
    assert spec["elements"].keys() == {"pump", "fan 1", "fan 2"}
    assert spec["functions"] == {"system": {"all": ["fan", "pump"]}, "fan": {"all": ["fan 1", "fan 2"]}}
    call("post", route, 409, text=first, version=1)
