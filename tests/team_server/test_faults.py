"""Each fault strikes in mid-run. The `team` fixture then checks that every run ended exactly once."""

import json
import signal
from contextlib import suppress

import psutil
import pytest
import requests
from celery import Celery

from reliability.studies.registry import example
from tests.helpers import outcome
from tests.live import slow_system, until
from tests.team_server.scene import ENDLESS, LARGE, system, undisturbed

WHOLE = {"BATHTUB_SPLIT": "false"}
SMALL = example("bridge")


def carries_on(person):
    assert person.result_of(person.run(SMALL)) == json.dumps(outcome(**SMALL).as_json()["result"])


def kill(worker):
    engines = worker.engines()
    worker.process.kill()
    worker.process.wait()
    until(lambda: all(is_gone(engine) for engine in engines), seconds=30)


def is_gone(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() == "zombie"
    return True


def test_a_large_run_is_split_over_the_workers_and_gives_the_same_bytes(team):
    workers = team.workers(2)
    run = team.ann.run(system(LARGE))
    assert team.ann.result_of(run) == undisturbed(LARGE)
    assert all(worker.says(f"A piece of run {run['id']}: packed") for worker in workers)


def test_a_split_run_survives_redis_restarting_with_its_queue_lost(team):
    team.workers(2)
    run = team.ann.run(system(LARGE))
    team.piece_holder(run)
    team.redis.crash()
    team.redis.start()
    assert team.ann.result_of(run) == undisturbed(LARGE)
    carries_on(team.bob)


def test_with_the_broker_down_a_submission_is_kept_and_runs_later(team):
    team.workers(2)
    team.redis.crash()
    try:
        run = team.ann.run(SMALL)
        ready = requests.get(f"{team.url}/ready/", timeout=30)
        assert (ready.status_code, ready.json()["broker"]) == (200, "down")
        assert "The broker does not answer" in team.call("status").stdout
        assert team.row(run, "status") == ("queued",)
    finally:
        team.redis.start()
    assert team.ann.ended(run)["status"] == "succeeded"


def test_a_split_run_survives_postgresql_restarting(team):
    team.workers(2)
    run = team.ann.run(system(LARGE))
    worker = team.piece_holder(run)
    team.postgres.crash()
    try:
        assert [requests.get(f"{team.url}/{path}/", timeout=30).status_code for path in ("health", "ready")] == [
            200,
            503,
        ]
        assert "not answering" in team.bob.call("GET", "projects/", 503)["detail"]
        # It has finished its piece, and has nowhere to put it.
        until(lambda: worker.says("Waiting for the database"))
    finally:
        team.postgres.start()
    assert team.ann.result_of(run) == undisturbed(LARGE)
    carries_on(team.bob)


def test_a_split_run_survives_a_worker_being_killed(team):
    team.workers(2)
    run = team.ann.run(system(LARGE))
    kill(team.piece_holder(run))
    carries_on(team.bob)
    assert team.ann.result_of(run) == undisturbed(LARGE)


def test_a_message_delivered_again_and_again_starts_nothing_twice(team):
    team.workers(2, **WHOLE)
    with Celery(broker=team.environment()["REDIS_URL"], set_as_current=False) as stranger:
        run = team.ann.run(system(LARGE // 3))
        for moment in (lambda: None, lambda: team.holder(run), lambda: team.ann.ended(run)):
            moment()
            for _ in range(3):
                stranger.send_task("bathtub.run", [run["id"]])
    carries_on(team.bob)
    assert team.ann.result_of(run) == undisturbed(LARGE // 3)
    assert team.row(run, "attempt") == (1,)


def test_a_run_survives_its_engine_being_killed(team):
    team.workers(2, **WHOLE)
    run = team.ann.run(system(LARGE // 3))
    for engine in team.holder(run).engines():
        engine.kill()
    assert team.ann.result_of(run) == undisturbed(LARGE // 3)
    assert team.row(run, "crashes") == (1,)


def test_a_worker_that_was_wrongly_thought_dead_does_no_harm(team):
    team.workers(2, **WHOLE)
    run = team.ann.run(system(LARGE // 3))
    frozen = team.holder(run)
    frozen.process.send_signal(signal.SIGSTOP)
    try:
        until(lambda: team.row(run, "attempt")[0] > 1)
    finally:
        frozen.process.send_signal(signal.SIGCONT)
    assert team.ann.result_of(run) == undisturbed(LARGE // 3)


@pytest.mark.parametrize(("how", "crashes"), [(signal.SIGKILL, 1), (signal.SIGTERM, 0)])
def test_a_whole_run_survives_its_worker_being_killed_or_stopped(team, how, crashes):
    team.workers(2, **WHOLE)
    run = team.ann.run(system(LARGE // 3))
    worker = team.holder(run)
    if how == signal.SIGKILL:
        kill(worker)
    else:
        assert worker.stop() == 0
        assert team.name_of(worker) is None
    carries_on(team.bob)
    assert team.ann.result_of(run) == undisturbed(LARGE // 3)
    assert team.row(run, "crashes") == (crashes,)


def test_runs_that_were_queued_when_redis_lost_its_queue_still_run(team):
    team.workers(0)
    runs = [team.ann.run(SMALL) for _ in range(30)]
    team.redis.crash()
    team.redis.start()
    team.workers(1, BATHTUB_RUN_SECONDS="6")
    assert len({team.ann.result_of(run) for run in runs}) == 1


def test_the_time_limit_ends_a_run_that_answers_to_nothing(team):
    (worker,) = team.workers(1, BATHTUB_RUN_SECONDS="6")
    run = team.ann.run(system(ENDLESS))
    # The time is counted once the engine has loaded its kernels, which it has when the samples are well under way.
    until(lambda: team.row(run, "progress")[0] > 0.305)
    engines = worker.engines()
    # Frozen, an engine is as deaf as it would be inside an endless kernel.
    for engine in engines:
        engine.suspend()
    try:
        assert "limit of 6 seconds" in team.ann.ended(run)["error"]
        assert sum(map(is_gone, engines)) == 1
    finally:
        for engine in (engine for engine in engines if not is_gone(engine)):
            engine.resume()
    carries_on(team.bob)


def test_the_time_limit_counts_all_the_pieces_of_a_run(team):
    team.workers(2, BATHTUB_RUN_SECONDS="6")
    run = team.ann.run(system(ENDLESS))
    team.piece_holder(run)
    assert "limit of 6 seconds" in team.ann.ended(run)["error"]
    carries_on(team.bob)


def test_the_memory_limit_ends_a_run_and_the_rest_carry_on(team):
    (worker,) = team.workers(1, BATHTUB_RUN_SECONDS="6")
    carries_on(team.bob)
    limit = 90 + (max(engine.memory_info().rss for engine in worker.engines()) >> 20)
    team.workers(1, BATHTUB_RUN_MEMORY_MB=str(limit))
    # The samples of all its functions are held at once, and take 160 MB.
    greedy = slow_system(200_000)
    greedy["functions"] |= {f"pair{n}": {"any": [f"e{n % 50}", f"e{50 + n // 50}"]} for n in range(99)}
    run, other = team.ann.run(greedy | {"top": "top"}), team.bob.run(SMALL)
    assert f"limit of {limit} MB" in team.ann.ended(run)["error"]
    assert team.bob.ended(other)["status"] == "succeeded"
    carries_on(team.ann)
