"""The life of a run. Its row is the truth, and a message to the worker is only a wake-up call."""

import logging
from datetime import timedelta
from functools import partial
from typing import Any
from uuid import UUID

from django.conf import settings
from django.db import transaction
from django.db.models import Exists, F, OuterRef, Q, QuerySet
from django.db.models.functions import Greatest
from django.utils import timezone

from reliability import __version__
from reliability.projects import access
from reliability.projects.models import ACTIVE, Piece, Run, Status
from reliability.projects.services.reports import take_up_reruns

logger = logging.getLogger(__name__)

SILENCE = timedelta(seconds=settings.SILENCE_SECONDS)
RESEND_AFTER = SILENCE / 3
MOST_RESENT = 20
MOST_CRASHES = 3
DIED = f"The worker died {MOST_CRASHES} times on this run. It may need more memory than there is."
TASK = "bathtub.run"


def wake(run_id: UUID, workers: int = 1, hops: int = 0) -> None:
    """Call as many workers as the run has work for. `hops` counts the workers that have passed the call on."""
    transaction.on_commit(partial(_send, run_id, workers, hops))


def _send(run_id: UUID, workers: int, hops: int) -> None:
    from celery import group

    from reliability.site.celery import app

    try:
        if workers == 1:
            app.send_task(TASK, [str(run_id)], kwargs={"hops": hops}, retry=False)
        else:
            group([app.signature(TASK, (str(run_id),)) for _ in range(workers)], app=app).apply_async(retry=False)
    except Exception as error:
        logger.warning("The broker did not take run %s (%s). The sweep will send it again.", run_id, error)


def ready() -> QuerySet[Run]:
    """Runs that wait for nothing but a worker."""
    upstream = Run.objects.filter(followers=OuterRef("pk"), status__in=ACTIVE)
    awaited = Piece.objects.filter(run=OuterRef("pk"), awaited=True, status__in=ACTIVE)
    return Run.objects.filter(status__in=ACTIVE).filter(
        Q(~Exists(upstream), status=Status.QUEUED) | Q(~Exists(awaited), parked=True)
    )


def in_hand() -> QuerySet[Run]:
    """Runs that hold a worker."""
    return Run.objects.filter(status=Status.RUNNING, parked=False)


def claim(run_id: UUID, worker: str = "") -> Run | None:
    run = ready().filter(pk=run_id).select_related("project").first()
    if run is None:
        return None
    now = timezone.now()
    # A broker may deliver a message twice; only one UPDATE can win.
    waiting = own(run).filter(status=run.status)
    run.attempt += 1
    started = run.started if run.parked else now
    taken = waiting.update(
        status=Status.RUNNING, attempt=run.attempt, started=started, heartbeat=now, worker=worker, parked=False
    )
    return run if taken else None


def own(run: Run) -> QuerySet[Run]:
    """The run's row, unless it has ended or been claimed again."""
    return Run.objects.filter(pk=run.pk, status__in=ACTIVE, attempt=run.attempt)


def beat(run: Run, progress: float, stage: str) -> bool:
    """Record progress, and say whether to go on."""
    running = own(run).filter(status=Status.RUNNING)
    # A run that goes on after its pieces replays its first steps, and should not seem to go back.
    furthest = Greatest("progress", float(progress))
    return bool(running.update(heartbeat=timezone.now(), progress=furthest, stage=storable(stage)[:200]))


@transaction.atomic
def finish(run: Run, status: Status, **outcome: Any) -> None:
    """End the run, unless it has ended or another worker has taken it over, and move on what waits for it."""
    access.lock(run.project)
    if not own(run).update(status=status, finished=timezone.now(), stage="", parked=False, **outcome):
        return
    run.pieces.all().delete()
    for follower in run.followers.filter(status=Status.QUEUED).defer(*Run.BULK):
        if status == Status.SUCCEEDED:
            wake(follower.id)
        else:
            finish(
                follower,
                status,
                error=(
                    f"It needs '{run.study.name}', "
                    f"whose run {'failed' if status == Status.FAILED else 'was cancelled'}."
                ),
            )
    take_up_reruns(run)


@transaction.atomic
def stop(run: Run, status: Status = Status.CANCELLED, **outcome: Any) -> None:
    """End it at once, whoever has it: the worker finds out at its next beat, and its result is no longer wanted."""
    access.lock(run.project)
    if current := Run.objects.select_for_update().filter(pk=run.pk, status__in=ACTIVE).first():
        finish(current, status, **outcome)


def requeue(runs: QuerySet[Run], crashed: bool, **changes: Any) -> None:
    """Give runs that have lost their worker to another. A run that keeps killing workers fails instead."""
    for run in runs.filter(status=Status.RUNNING, parked=False).defer(*Run.BULK):
        if crashed and run.crashes + 1 >= MOST_CRASHES:
            finish(run, Status.FAILED, error=DIED)
        elif (
            own(run)
            .filter(status=Status.RUNNING, parked=False)
            .update(status=Status.QUEUED, crashes=F("crashes") + int(crashed), progress=0, stage="", **changes)
        ):
            wake(run.id)


def requeue_pieces(pieces: QuerySet[Piece], crashed: bool) -> None:
    """As `requeue`. The run's other pieces keep what they have done."""
    for piece in pieces.filter(status=Status.RUNNING).defer("arrays"):
        if crashed and piece.crashes + 1 >= MOST_CRASHES:
            stop(piece.run, Status.FAILED, error=DIED)
        elif piece.own().update(status=Status.QUEUED, crashes=F("crashes") + int(crashed)):
            wake(piece.run_id)


def sweep(resend_after: timedelta | None = RESEND_AFTER) -> None:
    """Mend what a lost worker or a lost message left behind."""
    now = timezone.now()
    requeue(Run.objects.filter(heartbeat__lt=now - SILENCE), crashed=True)
    requeue_pieces(Piece.objects.filter(heartbeat__lt=now - SILENCE), crashed=True)
    # A result must not mix the numbers of two versions. The run hands its pieces out afresh.
    Piece.objects.exclude(product_version=__version__).delete()
    if resend_after is not None:
        resend(resend_after)


def resend(after: timedelta) -> None:
    _resend(ready(), "pk", after)
    _resend(Piece.objects.filter(status=Status.QUEUED), "run", after)


def _resend(waiting: QuerySet[Run] | QuerySet[Piece], run_field: str, after: timedelta) -> None:
    """A few messages will do: a worker that has been woken goes on while there is work."""
    overdue = waiting.filter(heartbeat__lte=timezone.now() - after).order_by("heartbeat")
    for key, run_id in overdue.values_list("pk", run_field)[:MOST_RESENT]:
        waiting.filter(pk=key).update(heartbeat=timezone.now())
        wake(run_id)


def storable(text: str) -> str:
    """A study's names come back in a run's texts, and PostgreSQL stores no null character."""
    return text.replace("\0", "\N{REPLACEMENT CHARACTER}")
