"""History, deleting and restoring, duplicating, searching and comparing."""

import pytest
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from reliability.errors import InputError
from reliability.projects.chain import Chain
from reliability.projects.differences import differences
from reliability.projects.models import Dataset, DatasetVersion, Item, Project, Report, Run, Study
from reliability.projects.overview import graph, trends
from reliability.projects.services import accounts, datasets, items, lifecycle, projects, reports, runs, studies
from tests.world import client_of, work


@pytest.fixture
def call(world):
    client = client_of(world.user)
    return lambda method, path, body=None, **more: getattr(client, method)(f"/api/v1/{path}", body, **more)


def delete_everything(world):
    reports.delete(world.user, world.report)
    for study in (world.system, world.fit):
        studies.delete(world.user, study)
    datasets.delete(world.user, world.dataset)
    items.delete(world.user, world.item)


def test_the_history_says_who_changed_what(world, call):
    colleague = accounts.user_named("colleague")
    projects.set_role(world.user, world.project, "colleague", "engineer")
    studies.update(colleague, world.system, spec=world.system.spec | {"time": 20}, name="Rig system")
    latest, members = call("get", f"projects/{world.project.id}/history/").json()["results"][:2]
    assert (latest["user"], latest["action"], latest["subject"]) == ("colleague", "changed", str(world.system.id))
    assert latest["details"] == ["name: System → Rig system", "time: 10 → 20"]
    assert (members["user"], members["details"]) == ("owner", ["colleague: engineer"])


def test_a_refused_change_leaves_no_line(world):
    before = world.project.changes.count()
    with pytest.raises(InputError):
        studies.update(world.user, world.system, name="")
    assert world.project.changes.count() == before


def test_one_inserted_row_is_one_difference():
    rows = [{"time": n} for n in range(50)]
    assert list(map(str, differences({"data": rows}, {"data": [*rows[:2], {"time": 99}, *rows[2:]]}))) == [
        "data › entry 3: added {time: 99}"
    ]
    assert list(map(str, differences({"a": 0, "b": False}, {"a": 1}))) == ["a: 0 → 1", "b: removed false"]


def test_a_change_far_into_a_long_list_or_text_is_shown():
    times, words = list(range(1000, 1100)), "word " * 100
    found = differences({"failures": times, "note": f"{words}met"}, {"failures": [*times, 7], "note": f"{words}unmet"})
    assert list(map(str, found)) == [
        "failures › entry 101: added 7",
        "note: …word word word word met → …word word word word unmet",
    ]


def test_deleting_or_duplicating_keeps_a_change_that_was_made_a_moment_before(world):
    lifecycle.rename(world.user, Study.objects.get(pk=world.fit.pk), "Newer")
    assert lifecycle.duplicate(world.user, world.fit).name == "Newer (copy)"
    lifecycle.rename(world.user, Project.objects.get(), "Newer")
    projects.delete(world.user, world.project)
    assert Project.with_deleted.get().name == "Newer"


def test_more_reports_cost_no_more_queries_and_each_is_judged_by_itself(world, call):
    browser = Client()
    browser.force_login(world.user)

    def queries():
        with CaptureQueriesContext(connection) as made:
            browser.get(f"/projects/{world.project.id}/")
            call("get", "reports/")
        return len(made)

    before = queries()
    for _ in range(3):
        reports.create(world.user, world.project, [world.fit_run.id], name="Fit only")
    assert queries() == before
    items.update(world.user, world.item, {"requirements": []})
    assert [one["out_of_date"] for one in call("get", "reports/").json()["results"]] == [True, False, False, False]


def test_a_result_reads_only_what_its_study_rests_on(world):
    for record in (world.dataset, world.fit):
        lifecycle.duplicate(world.user, record)
    chain = Chain(world.project.id, only=[world.system.id])
    assert [one.name for one in (chain.datasets | chain.studies).values()] == ["Data", "Fit", "System"]
    assert chain.is_current(world.run)


def test_what_is_deleted_is_gone_from_every_route_until_it_is_restored_with_all_it_needs(world, call):
    reports.share(world.user, world.report)
    link = f"/shared/{world.report.share_key}/"
    before = call("get", f"reports/{world.report.id}/").json()
    delete_everything(world)
    routes = ("equipment", "datasets", "studies", "runs", "reports")
    assert [call("get", f"{route}/").json()["count"] for route in routes] == [0] * 5
    assert Client().get(link).status_code == 404
    deleted = call("get", f"projects/{world.project.id}/deleted/").json()
    assert [one["collection"] for one in deleted] == ["equipment", "datasets", "studies", "studies", "reports"]
    call("post", f"equipment/{world.item.id}/restore/")
    assert call("post", f"reports/{world.report.id}/restore/").json() == before
    assert [call("get", f"{route}/").json()["count"] for route in routes] == [1, 1, 2, 2, 1]
    assert Client().get(link).status_code == 200


def test_nothing_that_a_report_rests_on_can_be_deleted_from_under_it(world, call):
    reports.share(world.user, world.report)
    for route, record in (("studies", world.system), ("studies", world.fit), ("datasets", world.dataset)):
        assert call("delete", f"{route}/{record.id}/").status_code == 409
    items.delete(world.user, world.item)
    lifecycle.erase(world.user, world.project)
    assert "Reliability over 10 h ≥ 0.5" in Client().get(f"/shared/{world.report.share_key}/").text


def test_a_deleted_record_cannot_be_pointed_at(world, call):
    copy = lifecycle.duplicate(world.user, world.dataset)
    datasets.delete(world.user, copy)
    spec = {"kind": "life_fit", "data": {"dataset": copy.id}}
    assert call("post", "studies/", {"project": world.project.id, "name": "x", "spec": spec}).status_code == 400


def test_a_deleted_project_stops_its_runs_and_comes_back_whole(world, call):
    queued = runs.start(world.user, world.fit)
    projects.delete(world.user, world.project)
    assert call("get", f"runs/{world.run.id}/").status_code == 404
    assert call("post", f"projects/{world.project.id}/restore/").status_code == 200
    assert [call("get", f"runs/{run.id}/").json()["status"] for run in (world.run, queued)] == [
        "succeeded",
        "cancelled",
    ]


@pytest.mark.parametrize("whole", [False, True])
def test_erasing_leaves_nothing_behind(world, call, whole):
    part = items.create(world.user, world.project, {"name": "Part", "parent": world.item.id})
    items.delete(world.user, part)
    projects.delete(world.user, world.project) if whole else delete_everything(world)
    assert call("post", f"projects/{world.project.id}/erase/").status_code == 204
    assert not any(model._base_manager.exists() for model in (Item, Dataset, DatasetVersion, Study, Run, Report))
    assert Project.with_deleted.exists() != whole


def test_a_duplicate_is_independent_of_its_original(world, call):
    items.create(world.user, world.project, {"name": "Part", "parent": world.item.id})
    item = call("post", f"equipment/{world.item.id}/duplicate/").json()
    assert (item["name"], item["requirements"]) == ("Rig (copy)", world.item.requirements)
    assert [part["name"] for part in call("get", f"equipment/?parent={item['id']}").json()["results"]] == ["Part"]
    data = call("post", f"datasets/{world.dataset.id}/duplicate/").json()
    call("post", f"datasets/{data['id']}/rows/", {"rows": [{"time": 7, "status": "F"}]})
    assert [call("get", f"datasets/{key}/rows/").json()["count"] for key in (data["id"], world.dataset.id)] == [4, 3]
    study = call("post", f"studies/{world.system.id}/duplicate/").json()
    assert (study["spec"], study["latest_run"]) == (world.system.spec, None)
    project = call("post", f"projects/{world.project.id}/duplicate/").json()
    (report,) = call("get", f"reports/?project={project['id']}").json()["results"]
    assert (report["prepared_by"], report["out_of_date"]) == ("owner", False)


def test_search_ignores_case_in_any_alphabet_and_takes_signs_as_text(world, call):
    lifecycle.rename(world.user, world.fit, "Ресурс насоса (50%)")
    found = {
        text: call("get", "studies/", {"search": text}).json()["count"] for text in ("НАСОС рес", "(50%", ".*", "_")
    }
    assert found == {"НАСОС рес": 1, "(50%": 1, ".*": 0, "_": 0}
    assert call("get", "studies/?kind=system").json()["count"] == 1
    assert [call("get", f"runs/?status={status}").json().get("count") for status in ("succeeded", "x")] == [2, None]


def test_a_request_sent_again_starts_no_second_run(world, call):
    def start(key):
        return call("post", f"studies/{world.fit.id}/runs/", headers={"Idempotency-Key": key}).json()["number"]

    assert [start("a"), start("a"), start("b"), start(""), start("")] == [2, 2, 3, 4, 5]


def test_every_refusal_can_be_had_in_one_shape(world, call):
    accept = {"headers": {"Accept": "application/problem+json"}}
    refusals = [
        call("post", "projects/", {}, **accept),
        call("get", "nowhere/", **accept),
        call("put", "projects/", **accept),
        call("delete", f"studies/{world.fit.id}/", **accept),
        Client().get("/api/v1/projects/", **accept),
    ]
    assert [refusal.json()["status"] for refusal in refusals] == [400, 404, 405, 409, 401]
    assert all(refusal.json().keys() == {"title", "status", "detail", "errors"} for refusal in refusals)
    assert refusals[0].json()["errors"] == call("post", "projects/", {}).json() == {"name": ["This field is required."]}


def test_two_runs_are_compared_by_what_went_in_and_what_came_out(world, call):
    datasets.append_rows(world.user, world.dataset, [{"time": 30, "status": "F"}])
    studies.update(world.user, world.system, spec=world.system.spec | {"samples": 300})
    later = runs.start(world.user, world.system)
    work()
    found = call("get", f"runs/{later.id}/compare/?with={world.run.id}").json()
    assert [list(one.values()) for one in found["inputs"]] == [
        ["samples", "200", "300"],
        ["Data set “Data”", "version 1 (3 units, 2 failures)", "version 2 (4 units, 3 failures)"],
    ]
    assert found["figures"][0]["before"] != found["figures"][0]["after"]
    assert call("get", f"runs/{later.id}/compare/?with={world.fit_run.id}").status_code == 400


def test_the_overview_follows_an_estimate_from_stage_to_stage(world):
    items.update(world.user, world.item, {"stage": "prototype"})
    datasets.append_rows(world.user, world.dataset, [{"time": 9000, "status": "S"}])
    for _ in range(5):
        runs.start(world.user, world.system)
    work()
    (chart,) = trends(world.project, [world.item])
    series = chart["series"][0]
    assert series["y"] == ["Concept · run 1", "Prototype · run 4", "Prototype · run 5", "Prototype · run 6"]
    assert series["x"][0] == world.run.result["reliability"] < series["x"][1]
    chain = Chain(world.project.id)
    drawn = graph(chain, chain.latest_requirements([world.item]))
    assert [[drawn["nodes"][end]["name"] for end in link] for link in drawn["links"]] == [
        ["Data", "Fit"],
        ["Fit", "System"],
        ["System", "Reliability over 10 h ≥ 0.5"],
    ]


def test_the_overview_does_not_show_an_old_verdict_as_the_present_one(world):
    datasets.append_rows(world.user, world.dataset, [{"time": 1, "status": "F"}])
    (browser := Client()).force_login(world.user)
    page = browser.get(f"/projects/{world.project.id}/").text
    assert "The requirement is met. That was before the latest changes." in page
    assert "Rig: met, but out of date" in page
