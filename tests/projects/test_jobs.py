from datetime import timedelta

import pytest
from django.utils import timezone

from reliability.projects import jobs, tasks
from reliability.projects.chain import Chain
from reliability.projects.models import Run, Status
from reliability.projects.services import datasets, items, runs, studies
from reliability.site.celery import app
from tests.world import work


def now(run):
    return Run.objects.get(pk=run.pk)


def add_a_failure(world):
    datasets.append_rows(world.user, world.dataset, [{"time": 50.5, "status": "F"}])


def test_a_run_that_has_ended_never_changes(world):
    before = Run.objects.values().get(pk=world.run.pk)
    tasks.execute(str(world.run.id))
    runs.cancel(world.user, world.run)
    jobs.finish(world.run, Status.FAILED)
    add_a_failure(world)
    with pytest.raises(TypeError):
        world.run.save()
    assert Run.objects.values().get(pk=world.run.pk) == before


def test_a_run_uses_the_data_as_it_was_when_it_was_queued(world):
    run = runs.start(world.user, world.fit)
    add_a_failure(world)
    work()
    assert now(run).result["failures"] == 2


def test_a_message_delivered_twice_is_claimed_once(world):
    run = runs.start(world.user, world.fit)
    assert [jobs.claim(run.id) is not None for _ in range(2)] == [True, False]


def test_a_silent_worker_loses_its_run_and_cannot_write_to_it_afterwards(world):
    lost = jobs.claim(runs.start(world.user, world.fit).id)
    jobs.sweep()
    assert now(lost).status == Status.RUNNING
    Run.objects.filter(pk=lost.pk).update(heartbeat=timezone.now() - timedelta(hours=1))
    jobs.sweep()
    assert jobs.claim(lost.id)
    assert not jobs.beat(lost, 0.5, "")
    jobs.finish(lost, Status.FAILED)
    assert now(lost).status == Status.RUNNING


def test_a_run_that_keeps_killing_workers_fails_but_restarts_do_not_count(world):
    run = runs.start(world.user, world.fit)
    for crashed in (False, False, False, True, True, True):
        assert jobs.claim(run.id)
        jobs.requeue(Run.objects.all(), crashed)
    assert now(run).status == Status.FAILED
    assert "died 3 times" in now(run).error


def test_a_run_that_the_broker_lost_is_sent_again(world, monkeypatch, django_capture_on_commit_callbacks):
    run, sent = runs.start(world.user, world.fit), []
    monkeypatch.setattr(app, "send_task", lambda name, arguments, **_: sent.extend(arguments))
    with django_capture_on_commit_callbacks(execute=True):
        jobs.sweep(timedelta(0))
    assert sent == [str(run.id)]


def test_a_fault_in_the_code_fails_the_run_and_says_so(world, monkeypatch):
    run = runs.start(world.user, world.fit)
    monkeypatch.setattr(tasks.runner, "run", lambda *_: 1 / 0)
    work()
    assert "A fault in Bathtub" in now(run).error


def test_a_chain_runs_in_order_and_asking_twice_queues_it_once(world):
    add_a_failure(world)
    fit, system = runs.rerun(world.user, world.project)
    assert runs.rerun(world.user, world.project) == [fit, system]
    assert jobs.claim(system.id) is None
    work()
    assert world.report.run_ids == [system.id]
    assert runs.rerun(world.user, world.project) == []


def test_cancelling_a_link_of_the_chain_ends_the_rest_and_leaves_the_report(world):
    add_a_failure(world)
    fit, system = runs.rerun(world.user, world.project)
    runs.cancel(world.user, fit)
    assert (now(system).status, now(system).error) == (Status.CANCELLED, "It needs 'Fit', whose run was cancelled.")
    assert world.report.run_ids == [world.run.id]
    assert Chain(world.project.id).report_out_of_date(world.report)


def test_a_run_that_fails_says_why_and_the_report_keeps_its_figures(world):
    datasets.replace_rows(world.user, world.dataset, datasets.Upload(text="time,status\n400,S"))
    _, system = runs.rerun(world.user, world.project)
    work()
    assert now(system).status == Status.FAILED
    assert "elements.part.fit: Its data has no failure" in now(system).error
    assert world.report.run_ids == [world.run.id]


def test_only_what_bears_on_the_numbers_puts_a_run_out_of_date(world):
    studies.update(world.user, world.fit, name="Renamed")
    datasets.update(world.user, world.dataset, name="Renamed too")
    assert Chain(world.project.id).is_current(world.run)
    studies.update(world.user, world.fit, spec=world.fit.spec | {"models": ["weibull"]})
    assert Chain(world.project.id).changes_since(world.run) == ["Renamed"]


def test_a_changed_requirement_puts_the_report_out_of_date_and_needs_no_new_run(world):
    items.update(world.user, world.item, {"requirements": [{"indicator": "reliability", "value": 0.9999, "time": 10}]})
    assert world.report.requirements[0]["verdict"] == "meets"
    assert Chain(world.project.id).report_out_of_date(world.report)
    assert runs.rerun(world.user, world.project) == []
    world.report.refresh_from_db()
    assert world.report.requirements[0]["verdict"] == "fails"


def test_a_requirement_is_held_only_against_a_figure_for_its_own_time(world):
    wanted = [("reliability", 0.5, 20), ("failure_rate", 1e-5, None), ("mtbf", 50, None)]
    items.update(
        world.user, world.item, {"requirements": [{"indicator": i, "value": v, "time": t} for i, v, t in wanted]}
    )
    assert [row["verdict"] for row in Chain(world.project.id).requirements_of([world.run])] == [None, "fails", "meets"]
