"""Splitting by replay, with this process standing in for every worker."""

import json
from types import SimpleNamespace

import numpy as np
import pytest
from django.utils import timezone

from reliability.core.progress import SILENT
from reliability.core.spread import on_threads
from reliability.errors import InputError
from reliability.projects import jobs, tasks
from reliability.projects.models import Piece, Process, Run, Status
from reliability.projects.services import runs, studies
from reliability.projects.workers import presence, splitting
from reliability.projects.workers.job import PieceJob, RunJob
from reliability.projects.workers.messages import Lost, Packed
from reliability.projects.workers.splitting import pack, piece_size, unpack
from reliability.projects.workers.turns import Turns
from reliability.studies.registry import example
from tests.helpers import outcome
from tests.live import slow_system


@pytest.fixture
def eager(world, monkeypatch):
    """Every call is split at once, three indexes to a piece, over two slots."""
    monkeypatch.setattr(splitting, "TRIAL_SECONDS", -1)
    monkeypatch.setattr(splitting, "piece_size", lambda *_: 3)
    presence.renew(Process.Duty.WORKER, long_slots=2)
    return world


def do(job):
    job.end(tasks.calculate(job.order(slots=2), SILENT), seconds=1)
    return job


def work_off(run, random=None):
    """The run goes on whenever it can. Given `random`, the pieces are done in any order."""
    done = []
    while Run.objects.get(pk=run.pk).active:
        if claimed := jobs.claim(run.id):
            done.append(do(RunJob(claimed)))
        else:
            queued = list(Piece.objects.filter(status=Status.QUEUED).order_by("pk"))
            done.append(do(PieceJob.claim(queued[random.integers(len(queued)) if random else 0], "here")))
    run.refresh_from_db()
    assert not Piece.objects.exists()
    return sum(isinstance(job, PieceJob) for job in done)


@pytest.fixture
def reading(eager, monkeypatch):
    """Queues a run that does only what `read(spread)` does, and has that as its result."""

    def queue(read):
        def run(spec, sources, progress, spread):
            blocks, result = [{"text": "", "verdict": None}], {"result": read(spread)}
            return SimpleNamespace(blocks=lambda: blocks, as_json=lambda: result, assessed=list, warnings=[])

        monkeypatch.setattr(tasks.runner, "run", run)
        return runs.start(eager.user, eager.fit)

    return queue


def squares(index):
    return {"square": np.array(index**2)}


def up_to(spread, last, count, work=squares):
    return [int(block["square"]) for _, block in zip(range(last), spread("squares", count, work), strict=False)]


@pytest.mark.parametrize("seed", [0, 1])
def test_a_system_gives_the_same_bytes_in_whatever_order_its_pieces_are_done(eager, seed):
    spec = slow_system(45_000)
    run = runs.start(eager.user, studies.create(eager.user, eager.project, spec, name="Large"))
    assert work_off(run, np.random.default_rng(seed)) == 4
    assert json.dumps(run.result) == json.dumps(outcome(**spec).as_json()["result"])


def test_a_simulation_gives_the_same_bytes_when_it_is_split_even_if_it_stops_at_a_precision(eager):
    fixed = example("aircraft") | {"runs": 6000}
    figure = outcome(**fixed).result.availability
    for spec in (fixed, fixed | {"runs": 1_000_000, "precision": (figure.upper - figure.lower) / 2}):
        run = runs.start(eager.user, studies.create(eager.user, eager.project, spec, name="Large"))
        assert work_off(run) > 2
        assert json.dumps(run.result) == json.dumps(outcome(**spec).as_json()["result"])
        assert run.result["runs"] < 100_000


def test_a_reader_that_stops_early_leaves_most_of_the_work_undone(reading):
    run = reading(lambda spread: up_to(spread, 40, count=10**12))
    assert work_off(run) <= 4 * 40 / 3
    assert run.result == [index**2 for index in range(40)]


def test_a_call_that_has_stored_all_that_it_may_is_finished_on_one_worker(reading, monkeypatch):
    monkeypatch.setattr(splitting, "MOST_BYTES_A_CALL", 100_000)

    def incompressible(index):
        return squares(index) | {"bulk": np.random.default_rng(index).integers(256, size=8000, dtype=np.uint8)}

    run = reading(lambda spread: up_to(spread, 50, 50, incompressible))
    assert work_off(run) == 100_000 // (3 * 8008)
    assert run.result == [index**2 for index in range(50)]


def test_a_later_call_may_depend_on_an_earlier_one_of_the_same_name(reading):
    def read(spread):
        first = sum(up_to(spread, 8, count=100))
        return up_to(spread, 20, count=20, work=lambda index: squares(first + index))

    run = reading(read)
    work_off(run, np.random.default_rng(0))
    assert run.result == read(on_threads)


@pytest.mark.parametrize(("last", "error"), [(10, ""), (20, "Index 10 is bad.")])
def test_an_error_in_a_piece_counts_only_if_the_run_reads_that_far(reading, last, error):
    def work(index):
        if index >= 10:
            raise InputError(f"Index {index} is bad.")
        return squares(index)

    run = reading(lambda spread: up_to(spread, last, count=20, work=work))
    work_off(run, np.random.default_rng(3))
    assert (run.error, run.status) == (error, Status.FAILED if error else Status.SUCCEEDED)


@pytest.fixture
def parked(reading):
    run = reading(lambda spread: up_to(spread, 12, count=12))
    do(RunJob(jobs.claim(run.id)))
    return run


def test_a_parked_run_holds_no_worker_and_is_not_taken_for_lost(parked):
    Run.objects.filter(pk=parked.pk).update(heartbeat=timezone.now() - 9 * jobs.SILENCE)
    jobs.sweep()
    assert Run.objects.values_list("status", "crashes").get(pk=parked.pk) == (Status.RUNNING, 0)
    assert (jobs.claim(parked.id), jobs.in_hand().count()) == (None, 0)


def test_a_silent_worker_loses_its_piece_and_cannot_write_to_it_afterwards(parked):
    lost = Turns("lost").take(long_slot_free=True)
    Piece.objects.update(heartbeat=timezone.now() - 2 * jobs.SILENCE)
    jobs.sweep()
    assert Turns("next").take(long_slot_free=True).piece == lost.piece
    lost.end(Packed(b"stale"), 1)
    assert not Piece.objects.filter(status=Status.SUCCEEDED).exists()


def test_a_piece_that_keeps_killing_engines_fails_its_run(parked):
    for _ in range(jobs.MOST_CRASHES):
        Turns("here").take(long_slot_free=True).end(Lost("it was killed"), 1)
    assert Run.objects.get(pk=parked.pk).error == jobs.DIED
    assert not Piece.objects.exists()


def test_cancelling_a_split_run_stops_its_pieces(eager, parked):
    job = Turns("here").take(long_slot_free=True)
    runs.cancel(eager.user, parked)
    assert not job.beat(SimpleNamespace(share=0.5))
    assert Turns("here").take(long_slot_free=True) is None


def test_pieces_of_another_version_are_done_again(parked):
    Piece.objects.update(product_version="0.0", status=Status.SUCCEEDED, arrays=pack([squares(-7)] * 3))
    assert work_off(parked) == 4
    assert parked.result == [index**2 for index in range(12)]


def test_arrays_come_back_with_their_names_order_types_and_layout():
    blocks = [{"z": np.float32([[1, np.nan], [3, 4]]).T, "a/b": np.array(True), "count": np.zeros((0, 3), int)}, {}]
    back = unpack(pack(blocks))
    assert [list(block) for block in back] == [["z", "a/b", "count"], []]
    for name, array in blocks[0].items():
        np.testing.assert_array_equal(back[0][name], array, strict=True)
    assert back[0]["z"].flags.f_contiguous
    with pytest.raises(ValueError, match="never objects"):
        pack([{"objects": np.array([object()])}])


def test_a_call_is_split_only_where_that_pays():
    usual = {"count": 4000, "done": 50, "each": 0.01, "weight": 1000, "replay": 0.1, "slots": 2}
    assert piece_size(**usual) == 500
    assert piece_size(**usual | {"replay": 2}) == 2000
    assert piece_size(**usual | {"slots": 1000}) == 100
    for change in ({"count": 200}, {"done": 3000}, {"replay": 15}, {"weight": 10**6}):
        assert piece_size(**usual | change) is None
