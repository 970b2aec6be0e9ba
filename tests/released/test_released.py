"""What earlier releases stored and promised."""

import gzip
import inspect
import json
import pkgutil
import re
import sqlite3
import zipfile
from contextlib import closing
from pathlib import Path

import jsonschema
import pytest
import requests
from django.test import Client

from reliability.projects.archive import import_project
from reliability.projects.services import accounts
from reliability.studies import registry, runner
from tests.helpers import lost
from tests.live import Api, Server

HERE = Path(__file__).parent
DOCS = HERE.parents[1] / "docs"


def each(name):
    return pytest.mark.parametrize("path", sorted(HERE.glob(f"*/{name}")), ids=lambda path: path.parent.name)


@each("database.sql.gz")
def test_a_released_database_opens_whole_and_can_be_worked_on(path, tmp_path):
    (tmp_path / "data").mkdir()
    with closing(sqlite3.connect(tmp_path / "data/bathtub.sqlite3")) as database:
        database.executescript(gzip.decompress(path.read_bytes()).decode())
        stored = dict(database.execute("SELECT id, result FROM projects_run"))
    server = Server(tmp_path)
    server.database = ""
    server.start()
    try:
        api, browser = Api(server), requests.Session()
        api.session.headers["Authorization"] = "Token fixture"
        browser.get(server.link)
        assert {key: api.get(f"runs/{key}/")["result"] for key in stored} == {
            k: json.loads(v) for k, v in stored.items()
        }
        for route in ("projects", "equipment", "datasets", "studies", "runs", "reports"):
            records = api.get(f"{route}/")["results"]
            assert {browser.get(f"{server.url}/{route}/{record['id']}/").status_code for record in records} == {200}
        (report,) = records
        assert "Gas laser</h2>" in requests.get(report["share_url"]).text
        assert {requests.get(f"{report['share_url']}{file}/").status_code for file in ("pdf", "xlsx")} == {200}
        reruns = api.post(f"projects/{report['project']}/rerun/", 202)["runs"]
        assert [api.ended(run)["status"] for run in reruns] == ["succeeded"] * 2
        assert import_again(api, report["project"])["name"] == "Worked examples"
    finally:
        server.stop()


def import_again(api, project):
    archive = api.session.get(f"{api.base}projects/{project}/archive/").content
    return api.call("POST", "projects/import/", 201, files={"file": archive})


@each("project.zip")
def test_a_released_archive_imports_whole(path, db):
    project, browser = import_project(user := accounts.user_named("receiver"), path.read_bytes()), Client()
    with zipfile.ZipFile(path) as archive:
        results = [json.loads(archive.read(name))["result"] for name in archive.namelist() if name.startswith("runs/")]
    assert sorted(map(json.dumps, results)) == sorted(json.dumps(run.result) for run in project.runs.all())
    browser.force_login(user)
    assert "Approved by engineer (imported)" in browser.get(f"/reports/{project.reports.get().id}/").text


def study_files():
    for path in sorted(HERE.glob("*/studies.zip")):
        with zipfile.ZipFile(path) as archive:
            names = [Path(name).stem for name in archive.namelist() if name.startswith("results/")]
        yield from (pytest.param(path, name, id=f"{path.parent.name}-{name}") for name in names)


@pytest.mark.parametrize(("path", "name"), list(study_files()))
def test_a_released_study_file_gives_its_result_in_the_shape_that_the_api_promises(path, name, tmp_path):
    with zipfile.ZipFile(path) as archive:
        archive.extractall(tmp_path)
    outcome = runner.run_file(tmp_path / f"{name}.yaml")
    result = outcome.as_json()["result"]
    assert lost(json.loads((tmp_path / f"results/{name}.json").read_text()), result) == []
    jsonschema.validate(result, registry.load(outcome.study.kind).result.model_json_schema())


@each("routes.txt")
def test_every_released_route_is_still_there(path):
    paths = json.loads((DOCS / "openapi.json").read_text(encoding="utf-8"))["paths"]
    assert set(path.read_text().splitlines()) <= {f"{method} {route}" for route in paths for method in paths[route]}


def test_every_public_python_name_takes_the_arguments_that_are_listed():
    listed = re.findall(r"^\| `(reliability[\w.]+)(?:\((.*?)\))?` \|", (DOCS / "python.md").read_text(), re.M)
    assert len(listed) > 15
    for name, arguments in listed:
        found, names = pkgutil.resolve_name(name), re.findall(r"\w+", arguments)
        if names:
            parameters = [one for one in inspect.signature(found).parameters.values() if one.name != "self"]
            assert [one.name for one in parameters[: len(names)]] == names
            assert all(one.default is not one.empty for one in parameters[len(names) :]), name
