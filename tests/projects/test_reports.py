"""Composing, approving and sharing reports, and their files."""

import io
from datetime import timedelta

import openpyxl
import pypdf
import pytest
from django.test import Client
from django.utils import timezone

from reliability.projects.chain import Chain
from reliability.projects.composition import Composition, headline, standings
from reliability.projects.models import Report
from reliability.projects.papers import report_file
from reliability.projects.services import datasets, items, lifecycle, reports, runs, studies
from tests.world import client_of, work


@pytest.fixture
def call(world):
    client = client_of(world.user)
    return lambda method, path="", body=None: getattr(client, method)(f"/api/v1/reports/{world.report.id}/{path}", body)


def pdf_text(content):
    return " ".join(" ".join(page.extract_text() for page in pypdf.PdfReader(io.BytesIO(content)).pages).split())


def test_a_report_tells_its_parts_in_order(world, call):
    items.update(world.user, world.item, {"classification": {"use": "cyclic"}})
    body = {"runs": [world.run.id, world.fit_run.id], "texts": {str(world.fit_run.id): "Данные стенда"}}
    call("patch", body=body | {"summary": "For the board", "next_steps": "Order the batch"})
    page = Client().get(call("post", "share/").json()["share_url"]).text
    order = ["The requirement is met", "≥ 0.5", "Order the batch", "For the board", "Repeated missions"]
    order += ["Assumptions", "Run 1 of “System”", "Данные стенда", "Run 1 of “Fit”"]
    for text in (page, pdf_text(call("get", "export/pdf/").content)):
        assert sorted(order, key=text.index) == order
    shown = [block["type"] for block in Composition(Report.objects.get()).parts[0].blocks]
    assert (shown[:3], shown[-1]) == (["finding", "diagram", "figures"], "notes")


def test_the_workbook_holds_the_estimate_as_a_number_and_a_name_as_text(world, call):
    lifecycle.rename(world.user, world.system, "=1+1")
    call("patch", body={"runs": [world.run.id], "name": 'Отчёт "1"\r\nX: y'})
    response = call("get", "export/xlsx/")
    cells = [cell for sheet in openpyxl.load_workbook(io.BytesIO(response.content)) for row in sheet for cell in row]
    assert pytest.approx(world.run.result["lower"], rel=1e-15) in [c.value for c in cells if c.data_type == "n"]
    assert {cell.data_type for cell in cells if cell.value == "=1+1"} == {"s"}
    assert response["Content-Disposition"].isascii()


def test_an_approved_report_is_frozen_and_says_when_newer_data_exists(world, call):
    link = call("post", "share/").json()["share_url"]
    approved = call("post", "approve/", {"revision": 1}).json()
    assert (approved["prepared_by"], approved["approved_by"]) == ("owner", "owner")
    before = Client().get(link).text
    assert "Approved by owner" in before
    datasets.append_rows(world.user, world.dataset, [{"time": 1, "status": "F"}])
    lifecycle.rename(world.user, world.system, "Renamed")
    runs.rerun(world.user, world.project)
    work()
    refused = [call("patch", body={"name": "x"}), call("post", "rerun/"), call("post", "approve/")]
    assert [response.status_code for response in refused] == [409] * 3
    assert call("get").json() == approved | {"out_of_date": True}
    notice = "Newer data exists: “Data” changed after these results."
    changed = set(Client().get(link).text.splitlines()) - set(before.splitlines())
    assert [notice in line for line in changed] == [True]
    assert notice in pdf_text(Client().get(f"{link}pdf/").content)


def test_a_duplicate_of_an_approved_report_is_a_draft_that_can_be_brought_up_to_date(world, call):
    call("patch", body={"texts": {str(world.run.id): "Kept"}})
    call("post", "approve/")
    datasets.append_rows(world.user, world.dataset, [{"time": 1, "status": "F"}])
    draft = Report.objects.get(pk=call("post", "duplicate/").json()["id"])
    runs.rerun(world.user, world.project, [draft])
    work()
    assert [(entry.run.number, entry.text) for entry in draft.entries.all()] == [(2, "Kept")]
    assert world.report.run_ids == [world.run.id]


def test_nobody_approves_or_overwrites_a_revision_that_they_have_not_seen(world, call):
    call("patch", body={"summary": "A colleague's change"})
    assert call("post", "approve/", {"revision": 1}).status_code == 409
    assert call("patch", body={"summary": "Mine", "revision": 1}).status_code == 409
    datasets.append_rows(world.user, world.dataset, [{"time": 1, "status": "F"}])
    call("post", "rerun/")
    assert "being brought up to date" in call("post", "approve/").json()["detail"]


def test_a_link_and_its_files_expire_for_good(world, call):
    assert call("post", "share/", {"expires": timezone.now()}).json() == {"expires": ["That time has passed."]}
    link = call("post", "share/", {"expires": timezone.now() + timedelta(hours=1)}).json()["share_url"]
    assert call("post", "share/").json()["share_expires"]
    assert [Client().get(link + file).status_code for file in ("", "xlsx/", "zip/")] == [200, 200, 404]
    Report.objects.update(share_expires=timezone.now())
    assert call("get").json()["share_url"] is None
    assert call("post", "share/").json()["share_url"] != link
    assert [Client().get(link + file).status_code for file in ("", "xlsx/")] == [404, 404]


def test_a_studys_own_stricter_requirement_is_not_hidden_by_the_equipments(world):
    studies.update(world.user, world.system, spec=world.system.spec | {"required": 0.99999})
    run = runs.start(world.user, world.system)
    work()
    told = Composition(reports.create(world.user, world.project, [run.id], name="Strict"))
    assert (told.verdict, told.headline) == ("fails", "Of 2 requirements, 1 is not met and 1 is met.")
    assert told.next_steps[0].startswith(("Test “part”", "Replace “part”"))
    reports.share(world.user, told.report)
    for text in (Client().get(f"/shared/{told.report.share_key}/").text, pdf_text(report_file(told.report, "pdf"))):
        assert "0.99999" in text.partition("What to do next")[0]


def test_items_of_one_name_are_told_apart_and_counted(world):
    required = {"name": "Pump", "requirements": world.item.requirements}
    parents = [world.item.id, items.create(world.user, world.project, {"name": "Line"}).id, None, None]
    pumps = [items.create(world.user, world.project, required | {"parent": parent}) for parent in parents]
    rows = Chain(world.project.id).latest_requirements(pumps)
    assert [row["item"] for row in rows] == ["Rig › Pump", "Line › Pump", "Pump", "Pump (2)"]
    assert headline(standings(rows, [])) == "All 4 requirements are not assessed."


def test_a_requirement_with_no_time_says_what_its_estimate_was_averaged_over(world):
    required = [{"indicator": "mtbf", "value": 50}, {"indicator": "mtbf", "value": 50, "time": 10}]
    items.update(world.user, world.item, {"requirements": required})
    rows = Chain(world.project.id).latest_requirements([world.item])
    assert [row["estimate"].endswith("averaged over 10 h") for row in rows] == [True, False]


def test_the_notice_names_a_changed_requirement_beside_changed_data(world):
    items.update(world.user, world.item, {"requirements": [{"indicator": "reliability", "value": 0.999, "time": 10}]})
    datasets.append_rows(world.user, world.dataset, [{"time": 1, "status": "F"}])
    reports.approve(world.user, world.report)
    notice = "Newer data exists: a requirement and “Data” changed after these results."
    assert Composition(world.report).staleness == notice


@pytest.mark.parametrize(
    ("verdicts", "words"),
    [
        ([], ""),
        (["inconclusive"], "The requirement is not yet shown to be met."),
        (["meets"] * 3, "All 3 requirements are met."),
        (["meets", None, "meets"], "Of 3 requirements, 1 is not assessed and 2 are met."),
    ],
)
def test_the_headline_counts_every_requirement(verdicts, words):
    assert headline(verdicts) == words
