"""Project archives, and studies that are downloaded with their data."""

import io
import json
import random
import re
import subprocess
import zipfile

import pytest
from django.apps import apps
from django.test import Client

from reliability.errors import InputError
from reliability.formats.archive import write_zip
from reliability.projects.archive import export_project, import_project
from reliability.projects.models import User
from reliability.projects.services import accounts, datasets, items, lifecycle, reports, runs, studies
from reliability.studies import runner
from tests.live import BATHTUB
from tests.world import build, client_of, work

ID = re.compile(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}")
SEMICOLONS = "наработка;статус\n1.200;отказ\n350,5;списан\n2.400;работает\n".encode("cp1251")


@pytest.fixture
def lived_in(world):
    """With several versions, a result that is out of date, an approval, and something deleted."""
    user = world.user
    items.create(user, world.project, {"name": "Часть", "parent": world.item.id, "classification": {"use": "single"}})
    reports.update(user, world.report, texts={str(world.run.id): "Words"}, next_steps="Build it")
    reports.approve(user, world.report)
    reports.share(user, world.report)
    reading = {"decimal": "comma", "statuses": {"списан": "failed"}}
    datasets.replace_rows(user, world.dataset, datasets.Upload(("поле.csv", SEMICOLONS), reading=reading))
    world.latest = runs.start(user, world.system)
    work()
    world.latest.refresh_from_db()
    studies.delete(user, lifecycle.duplicate(user, world.fit))
    return world


def files_of(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def anonymous(content):
    """An archive's files, with each id replaced by its order of appearance."""
    files, seen = files_of(content), {}

    def plain(text):
        return ID.sub(lambda found: str(seen.setdefault(found[0], len(seen))), text).replace(" (imported)", "")

    index = json.loads(plain(files.pop("project.json").decode()))
    index["history"] = [change for change in index["history"] if change["action"] != "imported"]
    return index, {plain(name): plain(data.decode("latin-1")) for name, data in files.items()}


def counts():
    return {model: model._base_manager.count() for model in apps.get_app_config("projects").get_models()}


def test_a_project_goes_out_and_comes_in_whole(lived_in):
    original, client = export_project(lived_in.user, lived_in.project), client_of(accounts.user_named("receiver"))
    made = client.post("/api/v1/projects/import/", {"file": io.BytesIO(original)}, format="multipart").json()
    assert made["members"] == [{"user": "receiver", "role": "owner"}]
    assert anonymous(client.get(f"/api/v1/projects/{made['id']}/archive/").content) == anonymous(original)
    (report,) = client.get("/api/v1/reports/").json()["results"]
    assert (report["approved_by"], report["share_url"], report["out_of_date"]) == ("owner (imported)", None, True)
    assert [run["out_of_date"] for run in client.get("/api/v1/runs/").json()["results"]] == [False, True, True]
    assert not User.objects.get(username="owner (imported)").is_active


def test_an_imported_study_gives_the_same_result_from_its_own_data(lived_in):
    project = import_project(lived_in.user, export_project(lived_in.user, lived_in.project))
    lived_in.project.delete()
    run = runs.start(lived_in.user, project.studies.get(name="System"))
    work()
    run.refresh_from_db()
    assert run.result == lived_in.latest.result
    assert bytes(project.datasets.get().versions.first().original) == SEMICOLONS


def test_an_archive_cannot_reach_a_project_that_is_already_here(lived_in):
    other, files = build("victim"), files_of(export_project(lived_in.user, lived_in.project))
    path, before = f"runs/{lived_in.fit_run.id}.json", counts()
    theirs = files[path].replace(str(lived_in.dataset.id).encode(), str(other.dataset.id).encode())
    with pytest.raises(InputError, match="does not hold the data"):
        import_project(lived_in.user, write_zip((files | {path: theirs}).items()))
    assert counts() == before
    index = json.loads(files["project.json"])
    index["studies"][0]["spec"]["data"] = {"dataset": str(other.dataset.id)}
    project = import_project(lived_in.user, write_zip((files | {"project.json": json.dumps(index)}).items()))
    assert str(other.dataset.id) not in str(project.studies.get(name="Fit").spec)


def test_an_archive_that_lacks_any_file_is_refused_whole(lived_in):
    files, before = files_of(export_project(lived_in.user, lived_in.project)), counts()
    for missing in files:
        with pytest.raises(InputError):
            import_project(lived_in.user, write_zip((name, data) for name, data in files.items() if name != missing))
        assert counts() == before


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"time\n1", "not a zip file"),
        (write_zip([("a.txt", b"")]), "not the archive of a Bathtub project"),
        (write_zip([("project.json", b'{"format": "bathtub-project", "version": 99}')]), "version 99.*Upgrade"),
        (write_zip([("project.json", b"[" * 100_000)]), "not sound JSON"),
    ],
    ids=range(4),
)
def test_what_is_not_an_archive_of_this_version_is_named(world, content, words):
    with pytest.raises(InputError, match=words):
        import_project(world.user, content)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('"type": "finding"', '"type": "paragraphs"'),
        ('"label":', '"x":'),
        ('"rows": [', '"rows": [1, '),
        ('"numbers": [', '"numbers": [1, '),
        ('"samples": 200', f'"samples": {"[" * 700}{"]" * 700}'),
    ],
    ids=range(5),
)
def test_an_archive_whose_pages_could_not_be_shown_is_refused(world, old, new):
    files = files_of(export_project(world.user, world.project))
    spoilt = {name: data.replace(old.encode(), new.encode()) for name, data in files.items()}
    with pytest.raises(InputError):
        import_project(world.user, write_zip(spoilt.items()))


def test_an_archive_that_expands_hugely_is_refused_unread(world, monkeypatch):
    monkeypatch.setattr("reliability.formats.archive.MOST_IN_A_FILE", 1 << 20)
    with pytest.raises(InputError, match="unpacks to too much"):
        import_project(world.user, write_zip([("project.json", b" " * (2 << 20))]))


def spoil(value, draw):
    """Changes one thing somewhere inside."""
    key = draw.choice(list(value) if isinstance(value, dict) else range(len(value)))
    if isinstance(value[key], dict | list) and value[key] and key not in ("spec", "blocks") and draw.random() < 0.9:
        return spoil(value[key], draw)
    value[key] = draw.choice(
        [None, -1, 10**30, "", "x" * 500, "\0", [], {}, True, "0" * 32, "0001-01-01T00:00:00+05:00"]
    )
    return None


def test_a_spoilt_archive_is_imported_and_shown_or_else_clearly_refused(lived_in):
    files, draw, browser = files_of(export_project(lived_in.user, lived_in.project)), random.Random(5), Client()
    browser.force_login(lived_in.user)
    refusals = 0
    for _ in range(120):
        name = draw.choice(["project.json"] * 8 + [name for name in files if name.endswith(".json")])
        spoil(document := json.loads(files[name]), draw)
        before = counts()
        try:
            project = import_project(lived_in.user, write_zip((files | {name: json.dumps(document)}).items()))
        except InputError:
            refusals += 1
            assert counts() == before
        else:
            assert browser.get(f"/projects/{project.id}/").status_code == 200
            assert all(browser.get(f"/reports/{one.id}/").status_code == 200 for one in project.reports.all())
    assert 60 < refusals < 120


def test_a_downloaded_study_reproduces_its_run_packed_or_unpacked(lived_in, tmp_path):
    client = client_of(lived_in.user)
    (tmp_path / "now.zip").write_bytes(client.get(f"/api/v1/studies/{lived_in.system.id}/export/zip/").content)
    printed = subprocess.run([BATHTUB, "run", tmp_path / "now.zip", "--json"], capture_output=True, check=True).stdout
    assert json.loads(printed) == {
        "kind": "system",
        "result": lived_in.latest.result,
        "warnings": lived_in.latest.warnings,
    }
    with zipfile.ZipFile(io.BytesIO(client.get(f"/api/v1/runs/{lived_in.run.id}/export/zip/").content)) as earlier:
        earlier.extractall(tmp_path)
    assert runner.run_file(tmp_path / "study.yaml").as_json()["result"] == lived_in.run.result


@pytest.mark.parametrize("name", ["../../up", "study", "CON", "a\\b:c", "я" * 200])
def test_no_name_leads_a_file_of_the_download_astray(world, tmp_path, name):
    lifecycle.rename(world.user, world.fit, name)
    content, _ = studies.exported(world.system, "zip")
    assert [path for path in files_of(content) if re.search(r"[/\\:]|^\.|^CON", path)] == []
    (tmp_path / "s.zip").write_bytes(content)
    assert runner.run_file(tmp_path / "s.zip").result.lower == world.run.result["lower"]


def test_the_command_line_moves_a_project_between_two_installations(api, server, tmp_path):
    project = api.post("projects/", name="To be moved")["id"]
    api.ended(api.start(project, {"kind": "life_fit", "data": [{"time": 3}, {"time": 5}], "models": ["exponential"]}))
    server.ask("export-project", "To be moved", tmp_path / "out.zip")
    elsewhere = ["--user", "receiver", "--data-dir", tmp_path / "elsewhere"]
    key = subprocess.check_output([BATHTUB, "import-project", tmp_path / "out.zip", *elsewhere], text=True).strip()
    subprocess.check_call([BATHTUB, "export-project", key, tmp_path / "again.zip", *elsewhere])
    assert anonymous((tmp_path / "again.zip").read_bytes()) == anonymous((tmp_path / "out.zip").read_bytes())
