import pytest

from reliability.projects import jobs
from reliability.projects.models import Process, Run, Status
from reliability.projects.services import accounts, projects, runs
from reliability.projects.workers import presence, turns
from reliability.projects.workers.messages import Failed, Stopped
from reliability.projects.workers.turns import Turns


@pytest.fixture
def queue(world):
    presence.renew(Process.Duty.WORKER, long_slots=4)

    def queued(name, count=1, long=False):
        user = accounts.user_named(name)
        projects.set_role(world.user, world.project, name, "engineer")
        started = [runs.start(user, world.fit) for _ in range(count)]
        Run.objects.filter(pk__in=[run.pk for run in started]).update(long=long)
        return started

    return queued


def taken(worker, long_slot_free=True, most=99):
    return [job for _ in range(most) if (job := worker.take(long_slot_free))]


def names(taken_jobs):
    return " ".join(job.run.author.username for job in taken_jobs)


def test_a_newcomer_does_not_wait_for_the_backlogs_of_others(queue):
    queue("ann", 5), queue("bob", 5)
    worker, order = Turns("one slot"), []
    for turn in range(6):
        if turn == 2:
            queue("cat")
        order.append(worker.take(long_slot_free=False))
        order[-1].end(Failed("Done with."), 0)
    assert names(order) == "ann bob cat ann bob ann"


def test_whoever_has_least_in_hand_on_any_worker_goes_first(queue):
    queue("ann", 4)
    taken(Turns("first"), most=2)
    queue("bob", 4)
    assert names(taken(Turns("second"), most=3)) == "bob bob ann"


def test_a_users_latest_run_does_not_wait_for_their_whole_batch(queue):
    batch = queue("ann", 6)
    assert [job.run for job in taken(Turns("here"), most=3)] == [batch[0], batch[-1], batch[1]]


def test_long_runs_take_only_long_slots_and_only_their_users_share(queue):
    queue("ann", 5, long=True)
    assert taken(Turns("here"), long_slot_free=False, most=1) == []
    assert names(taken(Turns("here"), most=5)) == "ann ann ann"
    queue("bob", long=True), queue("ann")
    assert names(taken(Turns("here"), most=5)) == "bob ann"


def test_a_run_that_outlasts_its_turn_goes_on_within_the_share_and_is_requeued_beyond_it(queue):
    queue("ann", 4)
    in_hand = taken(Turns("here"), most=4)
    assert [turns.turn_long(job.run) for job in in_hand] == [True, True, True, False]
    in_hand[-1].end(Stopped(too_long=True), 3)
    assert Run.objects.values_list("status", "long", "crashes").get(pk=in_hand[-1].run.pk) == (Status.QUEUED, True, 0)


def test_a_call_is_passed_on_only_while_another_worker_has_a_long_slot_for_it(queue):
    assert not turns.wanted_elsewhere("full")
    queue("ann", 3, long=True), queue("bob", 3, long=True)
    assert turns.wanted_elsewhere("full")
    taken(Turns(presence.own_name()), most=4)
    assert not turns.wanted_elsewhere("full")


def test_a_null_character_in_an_error_can_be_stored_on_either_database(queue):
    (run,) = queue("ann")
    job = Turns("here").take(long_slot_free=False)
    assert jobs.beat(job.run, 0.5, "a\0" * 300)
    job.end(Failed("No element 'a\0'."), 0)
    assert Run.objects.get(pk=run.pk).error == "No element 'a\N{REPLACEMENT CHARACTER}'."
