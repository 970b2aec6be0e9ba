"""A study of each kind, with its files as a project's records, downloaded and moved to another project."""

import pytest
from django.test import Client

from reliability.formats.documents import read_document
from reliability.projects import papers
from reliability.projects.archive import export_project, import_project
from reliability.projects.services import accounts, datasets, projects, reports, runs, studies
from reliability.studies import runner
from reliability.studies.registry import EXAMPLES, KINDS
from tests.world import work

LINKED = {
    "decision": {
        "kind": "decision",
        "criteria": {"life": {"goal": "max", "weight": 2}, "no": {"goal": "min", "weight": 1}},
        "alternatives": {
            "1e3": {"life": {"from": "generator_cooling.yaml", "figure": "mtbf"}, "no": 120},
            "0012": {"life": {"from": "short_test.yaml", "figure": "mtbf"}, "no": 100},
        },
    },
    "limit_state": {
        "kind": "limit_state",
        "age": 3000,
        "horizon": 12000,
        "bands": {"negligible": 0.001, "acceptable": 0.02, "undesirable": 0.05},
        "failure_types": {"fan": {"fit": "generator_fans.yaml", "model": "weibull", "severity": 400}},
        "parameters": {"pad": {"value": 7, "min": 3, "drift": "brake_pads.yaml", "conversion": 4}},
    },
    "test_plan": {
        "kind": "test_plan",
        "mtbf_good": 40000,
        "mtbf_bad": 20000,
        "producer_risk": 0.1,
        "consumer_risk": 0.1,
        "observed": {"data": "generator_fans.csv"},
    },
    "two fits": {
        "kind": "system",
        "time": 100,
        "samples": 500,
        "functions": {"both": {"all": ["z", "a"]}},
        "elements": {"z": {"fit": "motor_insulation.yaml"}, "a": {"fit": "generator_fans.yaml"}},
    },
}
FIRST_EXAMPLES = [next(iter(kind.examples)) for kind in KINDS.values()]
SPECS = LINKED | {name: f"{name}.yaml" for name in [*FIRST_EXAMPLES, "cold_store_redundancy"]}


def stored(user, project, value):
    """The same spec, with a record of the project in place of each file."""
    if isinstance(value, dict):
        return {key: stored(user, project, inner) for key, inner in value.items()}
    if isinstance(value, str) and value.endswith(".csv"):
        upload = datasets.Upload(file=(value, (EXAMPLES / value).read_bytes()))
        return {"dataset": str(datasets.create(user, project, upload, name=value).id)}
    if isinstance(value, str) and value.endswith(".yaml"):
        spec = stored(user, project, read_document((EXAMPLES / value).read_text()))
        return {"study": str(studies.create(user, project, spec, name=value.removesuffix(".yaml")).id)}
    return value


def result_of(user, study):
    run = runs.start(user, study)
    work()
    run.refresh_from_db()
    assert run.status == "succeeded", run.error
    return run


@pytest.mark.parametrize("name", SPECS)
def test_a_result_is_the_same_from_its_download_and_from_an_archive(db, name, tmp_path):
    user, browser = accounts.user_named("owner"), Client()
    project, spec = projects.create(user, "Examples"), SPECS[name]
    spec = stored(user, project, read_document((EXAMPLES / spec).read_text()) if isinstance(spec, str) else spec)
    spec |= {"runs": 50} if spec["kind"] == "simulation" else {}
    run = result_of(user, studies.create(user, project, spec, name="Main"))
    reports.create(user, project, [run.id], name="Report")
    (tmp_path / "study.zip").write_bytes(papers.run_file(run, "zip")[0])
    again = runner.run_file(tmp_path / "study.zip").as_json()
    assert (again["result"], again["warnings"]) == (run.result, run.warnings)

    moved = import_project(user, export_project(user, project))
    kept = moved.runs.get()
    assert (kept.result, kept.blocks, kept.assessed) == (run.result, run.blocks, run.assessed)
    project.delete()
    assert result_of(user, moved.studies.get(name="Main")).result == run.result
    browser.force_login(user)
    assert "Out of date" not in browser.get(f"/reports/{moved.reports.get().id}/").text
    assert browser.get(f"/runs/{kept.id}/compare/").status_code == 200
