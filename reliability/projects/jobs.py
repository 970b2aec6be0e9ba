"""The life of a run. Its row is the truth, and a message to the worker is only a wake-up call."""

import logging
from datetime import timedelta
from functools import partial
from typing import Any
from uuid import UUID

from django.db import transaction
from django.db.models import F, QuerySet
from django.utils import timezone

from reliability.projects import access
from reliability.projects.models import ACTIVE, Run, Status
from reliability.projects.services.reports import take_up_reruns

logger = logging.getLogger(__name__)

SILENCE = timedelta(seconds=90)
RESEND_AFTER = timedelta(seconds=20)
MOST_CRASHES = 3


def wake(run_id: UUID) -> None:
    transaction.on_commit(partial(_send, run_id))


def _send(run_id: UUID) -> None:
    from reliability.site.celery import app

    try:
        app.send_task("bathtub.run", [str(run_id)], retry=False)
    except Exception:
        logger.exception("The broker did not take run %s. The sweep will send it again.", run_id)


def _ready() -> QuerySet[Run]:
    return Run.objects.filter(status=Status.QUEUED).exclude(waits_for__status__in=ACTIVE)


def claim(run_id: UUID) -> Run | None:
    run = _ready().filter(pk=run_id).first()
    if run is None:
        return None
    now = timezone.now()
    # A broker may deliver a message twice; only one UPDATE can win.
    waiting = Run.objects.filter(pk=run_id, status=Status.QUEUED, attempt=run.attempt)
    run.attempt += 1
    return run if waiting.update(status=Status.RUNNING, attempt=run.attempt, started=now, heartbeat=now) else None


def _own(run: Run) -> QuerySet[Run]:
    return Run.objects.filter(pk=run.pk, status__in=ACTIVE, attempt=run.attempt)


def beat(run: Run, progress: float, stage: str) -> bool:
    """Record progress, and say whether to go on."""
    running = _own(run).filter(status=Status.RUNNING)
    return bool(running.update(heartbeat=timezone.now(), progress=progress, stage=stage))


@transaction.atomic
def finish(run: Run, status: Status, **outcome: Any) -> None:
    """End the run, unless it has ended or another worker has taken it over, and move on what waits for it."""
    access.lock(run.project)
    if not _own(run).update(status=status, finished=timezone.now(), stage="", **outcome):
        return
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
def stop(run: Run) -> None:
    """Cancel at once: the worker finds out at its next beat, and its result is no longer wanted."""
    access.lock(run.project)
    if current := Run.objects.select_for_update().filter(pk=run.pk, status__in=ACTIVE).first():
        finish(current, Status.CANCELLED)


def requeue(runs: QuerySet[Run], crashed: bool) -> None:
    """Give runs that have lost their worker to another. A run that keeps killing workers fails instead."""
    for run in runs.filter(status=Status.RUNNING).defer(*Run.BULK):
        if crashed and run.crashes + 1 >= MOST_CRASHES:
            finish(
                run,
                Status.FAILED,
                error=f"The worker died {MOST_CRASHES} times on this run. It may need more memory than there is.",
            )
        elif _own(run).update(status=Status.QUEUED, crashes=F("crashes") + int(crashed), progress=0, stage=""):
            wake(run.id)


def sweep(resend_after: timedelta = RESEND_AFTER) -> None:
    """Mend what a lost worker or a lost message left behind."""
    now = timezone.now()
    requeue(Run.objects.filter(heartbeat__lt=now - SILENCE), crashed=True)
    for run_id in (
        _ready().filter(heartbeat__lte=now - resend_after).order_by("created").values_list("pk", flat=True)[:20]
    ):
        Run.objects.filter(pk=run_id, status=Status.QUEUED).update(heartbeat=now)
        wake(run_id)
