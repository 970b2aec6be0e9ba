import json
import subprocess
import sys

import pytest
import requests

from reliability.studies.registry import example
from tests.live import BATHTUB, until
from tests.server import test_main_job
from tests.team import ROOT, SERVICES


def test_the_compose_files_commands_make_a_server_that_does_the_main_job(team):
    team.workers(2)
    test_main_job.test_another_system_goes_from_test_data_to_a_shared_verdict_over_rest(team.ann)


def test_the_compose_files_health_checks_tell_the_living_from_the_stopped(team):
    (worker,) = team.workers(1)
    assert [member.is_healthy() for member in (team.web, team.sweep, worker)] == [True] * 3
    assert json.loads(team.ask("status", "--json"))["problems"] == []
    worker.stop()
    assert not worker.is_healthy()
    done = team.call("status")
    assert (done.returncode, "No worker is running" in done.stdout) == (1, True)


def test_every_log_line_is_json_and_no_secret_path_is_in_one(team):
    workers = team.workers(2)
    run = team.ann.ended(team.ann.run(example("bridge")))
    requests.get(f"{team.url}/shared/very-secret/", timeout=30)
    until(lambda: team.web.says('"route": "shared"') and any(worker.says(run["id"]) for worker in workers))
    lines = [line for member in (team.web, team.sweep, *workers) for line in member.lines()]
    assert "very-secret" not in json.dumps(lines)
    (ended,) = (line for line in lines if line.get("run") == run["id"])
    assert any(line.get("status") == 202 and line["user"] == ended["user"] for line in lines)


def test_workers_keep_no_files(team):
    for worker in team.workers(2):
        assert list((worker.folder / "data").iterdir()) == []


def test_the_deployment_check_is_clean(team):
    command = [
        sys.executable,
        "manage.py",
        "check",
        "--deploy",
        "--fail-level=WARNING",
        "--settings=reliability.site.settings",
    ]
    environment = team.environment() | {"BATHTUB_URL": "https://bathtub.example.com"}
    done = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True)
    assert (done.stdout.strip(), done.stderr) == ("System check identified no issues (0 silenced).", "")


def test_the_containers_have_no_default_secret_no_root_and_no_open_port():
    text = (ROOT / "docker-compose.yml").read_text()
    for secret in ("BATHTUB_SECRET_KEY", "POSTGRES_PASSWORD", "REDIS_PASSWORD"):
        assert text.count("${" + secret) == text.count("${" + secret + ":?") > 0
    assert [port for service in SERVICES.values() for port in service.get("ports", [])] == ["127.0.0.1:8000:8000"]
    assert {name for name, service in SERVICES.items() if "healthcheck" not in service} == {"migrate"}
    assert "USER 10001" in (ROOT / "Dockerfile").read_text().rpartition("FROM")[2]


@pytest.mark.parametrize(
    ("name", "value", "said"),
    [
        ("DATABASE_URL", "mysql://me:hush@127.0.0.1/x", "DATABASE_URL: Should look like"),
        ("DATABASE_URL", "hush", "DATABASE_URL: Should look like"),
        ("DATABASE_URL", "", "Run `bathtub migrate`"),
        ("REDIS_URL", "hush", "REDIS_URL: Should look like"),
        ("BATHTUB_SECRET_KEY", "hush", "at least 50"),
        ("BATHTUB_URL", "https://bathtub.example.com/app", "no path"),
        ("BATHTUB_RUN_SECONDS", "1h", "BATHTUB_RUN_SECONDS: Should be a whole number"),
        ("BATHTUB_LOG_FORMAT", "xml", "one of text, json"),
    ],
)
def test_a_bad_setting_is_named_and_no_secret_is_repeated(team, tmp_path, name, value, said):
    environment = team.environment() | {name: value, "BATHTUB_DATA_DIR": str(tmp_path)}
    done = subprocess.run([BATHTUB, "web"], env=environment, capture_output=True, text=True, timeout=60)
    assert (done.returncode, said in done.stderr, "hush" in done.stderr) == (2, True, False), done.stderr


def test_a_wrong_database_password_is_a_plain_error(team):
    environment = team.environment() | {"DATABASE_URL": team.postgres.url().replace(team.postgres.password, "wrong")}
    done = subprocess.run([BATHTUB, "worker"], env=environment, capture_output=True, text=True, timeout=60)
    assert (done.returncode, done.stderr[:30]) == (2, "Error: Cannot use the database")
