"""Backup, restore and the move to PostgreSQL, by the real commands."""

import json
import os
import shutil
import subprocess
import sys
import zipfile
from types import SimpleNamespace

import pytest
import requests

from reliability.studies.registry import EXAMPLES
from tests.live import BATHTUB, Api, Server, slow_system, until
from tests.team import ROOT


def bathtub(folder, *arguments, database="", status=0, **settings):
    environment = os.environ | {"DATABASE_URL": database, "BATHTUB_DATA_DIR": str(folder / "data")} | settings
    done = subprocess.run([BATHTUB, *map(str, arguments)], env=environment, capture_output=True, text=True)
    assert done.returncode == status, done.stderr
    return done.stdout + done.stderr


def contents(file):
    with zipfile.ZipFile(file) as archive:
        return {name: archive.read(name) for name in archive.namelist() if name != "manifest.json"}


def held(folder, database=""):
    bathtub(folder, "backup", folder / "held.zip", database=database)
    return contents(folder / "held.zip")


def altered(source, target, name, change):
    with zipfile.ZipFile(source) as old, zipfile.ZipFile(target, "w") as new:
        for member in old.namelist():
            new.writestr(member, change(old.read(member)) if member == name else old.read(member))
    return target


def served(folder, database=""):
    server = Server(folder)
    server.database = database
    return server.start()


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    """A `bathtub serve` on SQLite that has been used, backed up in mid-run, and stopped."""
    folder = tmp_path_factory.mktemp("original")
    server = served(folder)
    try:
        api, browser = Api(server), requests.Session()
        browser.get(server.link)
        project = api.post("projects/", name='Клистрон, "quoted"\nand broken')["id"]
        file = {"file": ("fans.csv", (EXAMPLES / "generator_fans.csv").read_bytes())}
        data = api.call("POST", "datasets/", 201, data={"project": project, "name": "Fans"}, files=file)
        run = api.ended(api.start(project, {"kind": "life_fit", "data": {"dataset": data["id"]}}))
        report = api.post("reports/", project=project, name="Verdict", runs=[run["id"]])
        shared = api.post(f"reports/{report['id']}/share/", 200)["share_url"].removeprefix(server.url)
        deleted = api.post("projects/", name="Deleted, and recoverable")["id"]
        assert api.session.delete(f"{api.base}projects/{deleted}/").status_code == 204
        long = api.start(project, slow_system(20_000_000))
        until(lambda: api.get(f"runs/{long['id']}/")["stage"] == "Monte Carlo")
        bathtub(folder, "backup", folder / "live.zip")
        assert "Stop the `bathtub serve`" in bathtub(folder, "restore", folder / "live.zip", "--replace", status=2)
        api.post(f"runs/{long['id']}/cancel/", 200)
    finally:
        server.stop()
    bathtub(folder, "backup", folder / "backup.zip")
    return SimpleNamespace(
        folder=folder, file=folder / "backup.zip", api=api, browser=browser, run=run, shared=shared, long=long
    )


@pytest.fixture(params=["sqlite", "postgresql"])
def database(request):
    return "" if request.param == "sqlite" else request.getfixturevalue("shared_team").postgres.new_database()


def test_a_restored_database_holds_the_very_same_rows(original, tmp_path, database):
    assert "Restored 1 user, 2 projects and 2 runs" in bathtub(tmp_path, "restore", original.file, database=database)
    assert held(tmp_path, database) == contents(original.file)
    assert b"Deleted, and recoverable" in contents(original.file)["tables/projects_project.jsonl"]
    assert original.file.stat().st_mode & 0o077 == 0


def goes_on_as_before(original, server):
    original.api.base = f"{server.url}/api/v1/"
    assert original.api.get(f"runs/{original.run['id']}/") == original.run
    assert original.browser.get(f"{server.url}/account/", allow_redirects=False).status_code == 200
    assert "Verdict" in requests.get(server.url + original.shared, timeout=30).text
    again = original.api.ended(original.api.post(f"studies/{original.run['study']}/runs/", 202))
    assert again["result"] == original.run["result"]
    original.api.post("projects/", name="New rows take new ids")


def test_after_a_restore_sessions_tokens_and_links_work_and_a_run_in_hand_starts_again(original, tmp_path):
    bathtub(tmp_path, "restore", original.folder / "live.zip")
    server = served(tmp_path)
    try:
        goes_on_as_before(original, server)
        until(lambda: original.api.get(f"runs/{original.long['id']}/")["stage"] == "Monte Carlo")
    finally:
        server.stop()


def test_the_move_to_postgresql_keeps_everything_and_leaves_the_sqlite_file(original, tmp_path, shared_team):
    shutil.copytree(original.folder / "data", tmp_path / "data")
    database = shared_team.postgres.new_database()
    assert "DATABASE_URL: Set it" in bathtub(tmp_path, "move", status=2)
    bathtub(tmp_path, "migrate", database=database)
    assert "Moved 1 user" in bathtub(tmp_path, "move", database=database)
    assert held(tmp_path, database) == held(tmp_path) == contents(original.file)
    server = served(tmp_path, database)
    try:
        goes_on_as_before(original, server)
        assert "Stop them" in bathtub(
            tmp_path / "other", "restore", original.file, "--replace", database=database, status=2
        )
    finally:
        server.stop()


def test_a_restore_that_is_refused_or_fails_late_changes_nothing(original, tmp_path, database):
    bathtub(tmp_path, "token", "incumbent", database=database)
    before, key = held(tmp_path, database), (tmp_path / "data/secret_key").read_text()
    orphans = altered(original.file, tmp_path / "a.zip", "tables/projects_user.jsonl", lambda row: b"[77" + row[2:])
    short = altered(original.file, tmp_path / "b.zip", "tables/projects_run.jsonl", lambda rows: rows.splitlines()[0])
    newer = altered(original.file, tmp_path / "c.zip", "manifest.json", lambda text: text.replace(b"0001_", b"9999_"))
    assert "not empty" in bathtub(tmp_path, "restore", original.file, database=database, status=2)
    for file, said in ((orphans, "damaged"), (short, "1 rows, not 2"), (newer, "newer version"), (__file__, "not a")):
        assert said in bathtub(tmp_path, "restore", file, "--replace", database=database, status=2)
    assert (held(tmp_path, database), (tmp_path / "data/secret_key").read_text()) == (before, key)
    said = bathtub(tmp_path, "restore", original.file, "--replace", database=database, BATHTUB_SECRET_KEY="abcde" * 10)
    assert "sign in again" in said
    assert held(tmp_path, database) == contents(original.file)


@pytest.fixture(scope="module")
def first_release(original, tmp_path_factory):
    """The same data, in the first release's tables."""
    folder = tmp_path_factory.mktemp("released")
    shutil.copytree(original.folder / "data", folder / "data")
    environment = os.environ | {"BATHTUB_DATA_DIR": str(folder / "data")}
    command = [sys.executable, "manage.py", "migrate", "projects", "0001", "--settings=reliability.site.settings"]
    subprocess.run(command, cwd=ROOT, env=environment, check=True, capture_output=True)
    bathtub(folder, "backup", folder / "backup.zip")
    return folder / "backup.zip"


def test_a_backup_of_an_earlier_version_is_brought_up_to_date(original, first_release, tmp_path, database):
    bathtub(tmp_path, "migrate", database=database)
    bathtub(tmp_path, "restore", first_release, database=database)
    assert "No worker is running" in bathtub(tmp_path, "status", database=database, status=1)
    bathtub(tmp_path, "backup", tmp_path / "now.zip", database=database)
    then, now = runs_in(first_release), runs_in(tmp_path / "now.zip")
    assert ("parked" in then[0], "parked" in now[0]) == (False, True)
    assert [{column: new[column] for column in old} for old, new in zip(then, now, strict=True)] == then


def runs_in(file):
    with zipfile.ZipFile(file) as archive:
        columns = json.loads(archive.read("manifest.json"))["tables"]["projects_run"]["columns"]
        rows = archive.read("tables/projects_run.jsonl").splitlines()
    return [dict(zip(columns, json.loads(row), strict=True)) for row in rows]


def test_a_backup_goes_nowhere_that_it_should_not(original, tmp_path):
    assert "nothing to back up" in bathtub(tmp_path, "backup", tmp_path / "empty.zip", status=2)
    assert "Cannot write" in bathtub(original.folder, "backup", tmp_path / "no/such.zip", status=2)
    assert "left alone" in bathtub(original.folder, "backup", original.folder / "data/bathtub.sqlite3", status=2)
    assert [path.name for path in tmp_path.iterdir()] == ["data"]
