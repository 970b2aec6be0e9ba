import json
import logging

import pytest
from django.db import OperationalError, connection
from django.db.migrations.recorder import MigrationRecorder
from django.test import Client
from django.utils import timezone

from reliability.projects import jobs
from reliability.projects.models import Process
from reliability.projects.services import accounts, runs
from reliability.projects.workers import presence
from reliability.site.logs import JsonFormatter, WithoutPaths
from tests import crowd
from tests.world import client_of


def test_it_is_ready_only_on_the_tables_of_its_own_version(db):
    recorder = MigrationRecorder(connection)
    assert Client().get("/ready/").json() == {"status": "ok", "database": "ok", "broker": "ok"}
    recorder.record_unapplied("projects", "0001_initial")
    assert (Client().get("/ready/").status_code, Client().get("/ready/").json()["database"]) == (503, "behind")
    recorder.record_applied("projects", "9999_of_the_future")
    assert Client().get("/ready/").json()["database"] == "ahead"
    assert Client().get("/health/").status_code == 200


@pytest.mark.parametrize(("error", "status"), [(OperationalError("gone"), 503), (KeyError("bug"), 500)])
def test_a_failed_request_is_logged_by_its_route_and_never_by_its_secret_path(db, monkeypatch, caplog, error, status):
    def failing(key):
        raise error

    monkeypatch.setattr("reliability.projects.services.reports.shared", failing)
    with caplog.at_level(logging.INFO, "reliability"):
        assert Client(raise_request_exception=False).get("/shared/" + "hush" * 2 + "/").status_code == status
    lines = [json.loads(JsonFormatter().format(record)) for record in caplog.records if WithoutPaths().filter(record)]
    assert "hushhush" not in json.dumps(lines)
    assert str(error) in lines[0]["traceback"]
    assert (lines[-1]["route"], lines[-1]["status"], lines[-1]["user"]) == ("shared", status, None)


def test_an_administrator_sees_who_is_waiting_and_nothing_of_their_projects(world):
    presence.renew(Process.Duty.WORKER, short_slots=1, long_slots=2)
    Process.objects.create(duty="sweep", name="gone:1", seen=timezone.now() - 2 * jobs.SILENCE)
    first, *_ = (runs.start(world.user, world.system) for _ in range(3))
    jobs.claim(first.id, presence.own_name())
    admin = accounts.user_named("operator", admin=True)
    state = client_of(admin).get("/api/v1/operations/").json()
    assert state["users"] == [{"user": "owner", "running": 1, "queued": 2}]
    assert [(one["alive"], one["short_jobs"]) for one in state["processes"]] == [(True, 1), (False, 0)]
    assert (state["succeeded"], [problem[:8] for problem in state["problems"]]) == (2, ["No sweep"])
    (browser := Client()).force_login(admin)
    page = browser.get("/operations/").text
    assert ("1 of 3" in page, "Silent" in page, "Secret project" in page + json.dumps(state)) == (True, True, False)
    assert client_of(world.user).get("/api/v1/operations/").status_code == 403


def test_no_list_or_result_page_makes_more_queries_as_the_server_fills(db):
    server = crowd.Crowd()
    before = {name: server.queries(name) for name in server.pages}
    server.grow(5)
    server.take_part()
    assert {name: server.queries(name) for name in server.pages} == before
