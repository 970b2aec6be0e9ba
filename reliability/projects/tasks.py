"""The Celery task, and the calculation that it leads to."""

import logging
import time
from typing import Any
from uuid import UUID

from celery import shared_task
from django.db import InterfaceError, OperationalError

from reliability import __version__
from reliability.core.progress import Cancelled, Progress
from reliability.errors import InputError
from reliability.projects import jobs
from reliability.projects.chain import Snapshot
from reliability.projects.models import Run
from reliability.projects.workers.job import RunJob
from reliability.projects.workers.messages import Ending, Failed, Lost, Order, Stopped, Succeeded, fault
from reliability.projects.workers.splitting import Interrupted, Splitter
from reliability.projects.workers.watch import BEAT_SECONDS
from reliability.projects.workers.worker import Worker
from reliability.studies import runner

logger = logging.getLogger(__name__)


@shared_task(name=jobs.TASK)
def execute(run_id: str, hops: int = 0) -> None:
    """In one of Bathtub's workers, a call to take whatever work is next. Anywhere else, do this run here and now."""
    if Worker.current:
        Worker.current.answer(UUID(run_id), hops)
    elif run := jobs.claim(UUID(run_id)):
        job = RunJob(run)
        job.end(calculate(job.order(slots=1), _beating(run)), seconds=0)


def _beating(run: Run) -> Progress:
    last = time.monotonic()

    def listen(share: float, stage: str) -> None:
        nonlocal last
        if time.monotonic() > last + BEAT_SECONDS:
            last = time.monotonic()
            if not jobs.beat(run, share, stage):
                raise Cancelled

    return Progress(listen)


def calculate(order: Order, progress: Progress) -> Ending:
    try:
        outcome = runner.run(order.inputs["spec"], Snapshot(order.inputs), progress, Splitter(order))
        if order.span:
            raise RuntimeError(f"The replay never came to {order.span.call}.")
        return Succeeded(_fields(outcome))
    except Interrupted as interruption:
        return interruption.ending
    except Cancelled:
        return Stopped()
    except InputError as error:
        return Failed(str(error))
    except MemoryError:
        return Failed("It ran out of memory.")
    except (OperationalError, InterfaceError) as error:
        return Lost(f"it could not read the database: {error}")
    except Exception as error:
        logger.exception("Run %s failed.", order.run)
        return fault(error)


def _fields(outcome: runner.Outcome) -> dict[str, Any]:
    blocks = outcome.blocks()
    return {
        "product_version": __version__,
        "result": outcome.as_json()["result"],
        "blocks": blocks,
        "assessed": outcome.assessed(),
        "warnings": outcome.warnings,
        "finding": blocks[0]["text"],
        "verdict": blocks[0]["verdict"] or "",
    }
