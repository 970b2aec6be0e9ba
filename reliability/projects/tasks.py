"""What the worker does with a run."""

import logging
import threading
from uuid import UUID

from celery import shared_task
from django.db import Error, connection

from reliability import __version__
from reliability.core import compilation
from reliability.core.progress import Cancelled, Progress
from reliability.errors import InputError
from reliability.projects import jobs
from reliability.projects.chain import Snapshot
from reliability.projects.models import Run, Status
from reliability.studies import runner

logger = logging.getLogger(__name__)

BEAT_SECONDS = 0.3


class Heartbeat(threading.Thread):
    """Beats on its own, so that a long step of the calculation is not taken for a dead worker."""

    def __init__(self, run: Run) -> None:
        super().__init__(daemon=True)
        self.claimed = run
        self.share, self.stage = 0.0, "Starting"
        self.over = threading.Event()

    def listen(self, share: float, stage: str) -> None:
        if self.over.is_set():
            raise Cancelled
        self.share, self.stage = max(share, self.share), stage

    def run(self) -> None:
        while not self.over.wait(BEAT_SECONDS):
            try:
                if not jobs.beat(
                    self.claimed, self.share, compilation.MESSAGE if compilation.under_way() else self.stage
                ):
                    self.over.set()
            except Error:
                logger.exception("Could not record the progress of run %s.", self.claimed.id)
                connection.close()
        connection.close()


@shared_task(name="bathtub.run")
def execute(run_id: str) -> None:
    run = jobs.claim(UUID(run_id))
    if run is None:
        return
    heartbeat = Heartbeat(run)
    heartbeat.start()
    try:
        outcome = runner.run(run.inputs["spec"], Snapshot(run.inputs), Progress(heartbeat.listen))
        blocks = outcome.blocks()
        jobs.finish(
            run,
            Status.SUCCEEDED,
            progress=1,
            product_version=__version__,
            result=outcome.as_json()["result"],
            blocks=blocks,
            assessed=outcome.assessed(),
            warnings=outcome.warnings,
            finding=blocks[0]["text"],
            verdict=blocks[0]["verdict"] or "",
        )
    except Cancelled:
        pass  # Whoever stopped the run, or took it over, has already written its row.
    except InputError as error:
        jobs.finish(run, Status.FAILED, product_version=__version__, error=str(error))
    except Exception as error:
        logger.exception("Run %s failed.", run.id)
        reason = (
            "It ran out of memory."
            if isinstance(error, MemoryError)
            else f"A fault in Bathtub, not in the study: {error!r:.300}"
        )
        jobs.finish(run, Status.FAILED, product_version=__version__, error=reason)
    finally:
        heartbeat.over.set()
