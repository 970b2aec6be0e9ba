import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command

from reliability.projects.models import Dataset, Project, Study
from reliability.studies import registry
from tests.world import client_of, work


@pytest.fixture
def call(world):
    client = client_of(world.user)
    return lambda method, path, body=None, **options: getattr(client, method)(f"/api/v1/{path}", body, **options)


def test_the_schema_is_valid_and_describes_every_kind(tmp_path):
    call_command(
        "spectacular", "--validate", "--fail-on-warn", "--format", "openapi-json", "--file", tmp_path / "schema.json"
    )
    schemas = json.loads((tmp_path / "schema.json").read_text(encoding="utf-8"))["components"]["schemas"]
    kinds = [
        schemas[one["$ref"].rpartition("/")[2]]["properties"]["kind"]["const"] for one in schemas["StudySpec"]["anyOf"]
    ]
    assert kinds == list(registry.KINDS)


@pytest.mark.parametrize("kind", registry.KINDS)
def test_every_kind_runs_over_rest(world, call, kind):
    spec = registry.example(next(iter(registry.KINDS[kind].examples)))
    study = call("post", "studies/", {"project": world.project.id, "name": kind, "spec": spec}).json()
    run = call("post", f"studies/{study['id']}/runs/").json()
    work()
    ended = call("get", f"runs/{run['id']}/").json()
    assert (ended["status"], ended["progress"], ended["error"]) == ("succeeded", 1, None)
    assert ended["result"].keys() == registry.load(kind).result.model_json_schema()["properties"].keys()


@pytest.mark.parametrize(
    ("route", "body", "field", "words"),
    [
        (
            "studies",
            {"spec": {"kind": "system", "time": 1, "elements": {"valve": {"reliability": 99.5}}}},
            "spec.elements.valve.reliability",
            "at most 1",
        ),
        (
            "studies",
            {"spec": {"kind": "system", "time": 1, "elements": {"a": {"reliability": 1}}, "top": "b"}},
            "spec.top",
            "not defined",
        ),
        ("studies", {"spec": {"kind": "life_fit", "data": [{"time": 1}, {"time": "x"}]}}, "spec.data", "Row 3"),
        ("studies", {"spec": [1]}, "spec", "keys and values"),
        ("studies", {"spec": {}}, "spec.kind", "required"),
        ("studies", {}, "spec", "required"),
        ("datasets", {"text": "time,status\n1,F\n2,maybe"}, "text", "Row 3, column 'status': 'maybe'"),
        ("datasets", {"text": "time\n1", "rows": [{"time": 1}]}, "rows", "in one way"),
        ("datasets", {"text": "time\n1", "nmae": "x"}, "nmae", "no such field"),
        ("equipment", {"classification": {"use": "daily"}}, "classification.use", "continuous"),
        (
            "equipment",
            {"requirements": [{"indicator": "reliability", "value": 0.9}]},
            "requirements.0.time",
            "needs its time",
        ),
        ("reports", {"runs": ["x"]}, "runs.0", "UUID"),
        ("reports", {"runs": []}, "runs", "at least one run"),
    ],
)
def test_bad_input_is_400_by_field_and_saves_nothing(world, call, route, body, field, words):
    before = call("get", f"{route}/").json()["count"]
    response = call("post", f"{route}/", {"project": world.project.id, "name": "Bad", **body})
    assert response.status_code == 400
    assert words in response.json()[field][0]
    assert call("get", f"{route}/").json()["count"] == before


@pytest.mark.parametrize(
    "body", ['{"name": "a", "name": "b"}', "[]", "{", '{"name": NaN}', '{"name": "\\u0000"}', '{"name": "\\ud800"}']
)
def test_a_body_that_is_not_sound_json_is_400(call, body):
    assert call("post", "projects/", body, content_type="application/json").status_code == 400


def test_rows_keep_every_version_and_a_bad_row_adds_none(world, call):
    route = f"datasets/{world.dataset.id}/rows/"
    assert call("post", route, {"rows": [{"time": 5}, {"time": -1}]}).json() == {
        "rows": ["Row 6, column 'time': '-1' is a negative time."]
    }
    assert call("post", route, {"rows": [{"time": 5}]}).json()["version"] == 2
    assert call("put", route, {"text": "time\n9", "version": 1}).status_code == 409
    assert [call("get", f"{route}?version={n}").json()["count"] for n in (1, 2)] == [3, 4]
    assert call("get", f"{route}?offset=3").json()["rows"] == [{"time": "5", "status": ""}]


def test_a_number_added_to_a_table_with_decimal_commas_keeps_its_value(world, call):
    made = call(
        "post", "datasets/", {"project": world.project.id, "name": "Commas", "text": "time;status\n948,5;F"}
    ).json()
    assert call("post", f"datasets/{made['id']}/rows/", {"rows": [{"time": 1.234}]}).status_code == 200
    assert Dataset.objects.get(pk=made["id"]).versions.first().table().columns[0] == ["948,5", "1,2340"]


def test_an_edit_of_an_older_version_is_a_conflict(world, call):
    for route in (f"studies/{world.fit.id}/", f"equipment/{world.item.id}/"):
        assert [call("patch", route, {"name": name, "version": 1}).status_code for name in "ab"] == [200, 409]
        assert call("get", route).json()["name"] == "a"


def test_an_item_cannot_become_a_part_of_its_own_part(world, call):
    part = call("post", "equipment/", {"project": world.project.id, "name": "Part", "parent": world.item.id}).json()
    assert call("patch", f"equipment/{world.item.id}/", {"parent": part["id"]}).json() == {
        "parent": ["An item cannot be a part of itself."]
    }


def test_deleting_never_breaks_what_depends_on_it(world, call):
    chain = [
        f"datasets/{world.dataset.id}/",
        f"studies/{world.fit.id}/",
        f"studies/{world.system.id}/",
        f"reports/{world.report.id}/",
    ]
    assert [call("delete", route).status_code for route in chain[:3]] == [409] * 3
    assert [call("delete", route).status_code for route in reversed(chain)] == [204] * 4


def test_a_project_is_deleted_whole(world, call):
    call("post", "equipment/", {"project": world.project.id, "name": "Part", "parent": world.item.id})
    assert call("delete", f"projects/{world.project.id}/").status_code == 204
    assert not Project.objects.exists()
    assert not Study.objects.exists()


def test_a_system_is_exported_and_imported_as_open_psa(world, call):
    study = call(
        "post", "studies/", {"project": world.project.id, "name": 'a"\r\nb', "spec": registry.example("bridge")}
    ).json()
    exported = call("get", f"studies/{study['id']}/export/xml/")
    assert exported["Content-Disposition"] == 'attachment; filename="a-b.xml"'
    body = {"project": world.project.id, "name": "Back", "files": [SimpleUploadedFile("b.xml", exported.content)]}
    again = call("post", "studies/open-psa/", body, format="multipart").json()
    assert (again["spec"]["elements"]["a"], again["spec"]["required"]) == ({"probability": 0.1}, 0.97)


def test_the_calculator_uses_the_runs_own_data(world, call):
    call("post", f"datasets/{world.dataset.id}/rows/", {"rows": [{"time": 5}]})
    answer = call("post", f"runs/{world.fit_run.id}/calculate/", {"percent": 50}).json()
    assert answer["b_life"]["value"] == pytest.approx(375 * 0.693147, rel=1e-5)
    assert call("post", f"runs/{world.run.id}/calculate/", {"percent": 50}).status_code == 400


def test_lists_are_paged_and_filtered(world, call):
    page = call("get", f"runs/?project={world.project.id}&limit=1").json()
    assert (page["count"], len(page["results"])) == (2, 1)
    assert call("get", f"runs/?study={world.fit.id}").json()["results"][0]["id"] == str(world.fit_run.id)
    assert call("get", "runs/?study=x").status_code == 400
