import requests

from reliability.studies.registry import EXAMPLES, example
from tests.helpers import outcome
from tests.live import slow_system, until


def test_another_system_goes_from_test_data_to_a_shared_verdict_over_rest(api):
    project = api.post("projects/", name="Standby generator")["id"]
    requirement = {"indicator": "reliability", "value": 0.95, "time": 2000}
    maintenance = [{"action": "Inspect", "every": 2000}]
    cooling = api.post(
        "equipment/",
        project=project,
        name="Cooling",
        stage="prototype",
        requirements=[requirement],
        maintenance=maintenance,
        classification={"restorable": "yes"},
    )
    assert "Availability" in cooling["suggested_indicators"]
    fan = api.post("equipment/", project=project, name="Fan", parent=cooling["id"])

    file = {"file": ("generator_fans.csv", (EXAMPLES / "generator_fans.csv").read_bytes())}
    data = api.call(
        "POST", "datasets/", 201, data={"project": project, "name": "Fans", "equipment": fan["id"]}, files=file
    )
    assert (data["summary"], data["equipment"]) == ("70 units, 12 failures", fan["id"])
    fit = api.ended(api.start(project, {"kind": "life_fit", "data": {"dataset": data["id"]}}, "Fan life"))
    assert fit["result"]["best"] == "exponential"

    spec = example("generator_cooling")
    spec["elements"]["fan A"] = {"fit": {"study": fit["study"]}}
    queued = api.start(project, spec, "Cooling", equipment=cooling["id"])
    assert queued["status"] == "queued"
    system = api.ended(queued)
    from_files = outcome(**example("generator_cooling")).result
    assert (system["result"]["lower"], system["result"]["verdict"]) == (from_files.lower, "meets")
    assert system["inputs"]["datasets"][data["id"]]["version"] == 1

    report = api.post("reports/", project=project, name="Verdict", runs=[system["id"], fit["id"]])
    assert (report["share_url"], report["requirements"][0]["verdict"]) == (None, "meets")
    link = api.post(f"reports/{report['id']}/share/", 200)["share_url"]
    assert "Required 0.95: met" in requests.get(link, timeout=30).text

    paths = [f"studies/{fit['study']}/", f"studies/{system['study']}/", f"reports/{report['id']}/"]
    assert [api.get(path)["out_of_date"] for path in paths] == [False] * 3
    api.post(f"datasets/{data['id']}/rows/", 200, rows=[{"time": 900, "status": "failed"}])
    assert [api.get(path)["out_of_date"] for path in paths] == [True] * 3

    new_fit, new_system = map(api.ended, api.post(f"projects/{project}/rerun/", 202)["runs"])
    assert (new_fit["result"]["failures"], new_system["study"]) == (13, system["study"])
    assert new_fit["finished"] < new_system["finished"]
    assert new_system["result"]["reliability"] < system["result"]["reliability"]
    assert [api.get(path)["out_of_date"] for path in paths] == [False] * 3
    assert api.get(paths[2])["runs"] == [new_system["id"], new_fit["id"]]
    assert api.get(f"runs/{system['id']}/") == system | {"out_of_date": True}

    api.post(f"reports/{report['id']}/revoke/", 200)
    assert requests.get(link, timeout=30).status_code == 404


def test_cancelled_runs_free_the_worker(api):
    project = api.post("projects/", name="Cancel")["id"]
    long = [api.start(project, slow_system(20_000_000)) for _ in range(4)]
    until(lambda: api.get(f"runs/{long[0]['id']}/")["progress"] > 0.3)
    assert [api.post(f"runs/{run['id']}/cancel/", 200)["status"] for run in long] == ["cancelled"] * 4
    assert api.ended(api.start(project, example("bridge")))["status"] == "succeeded"
    assert api.get(f"runs/{long[0]['id']}/")["result"] is None
