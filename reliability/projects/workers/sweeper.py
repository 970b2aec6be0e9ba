"""The sweep as a duty: `jobs.sweep`, again and again, whatever goes wrong."""

import logging
import time

from django.db import InterfaceError, OperationalError, connection

from reliability.projects import jobs
from reliability.projects.models import Process
from reliability.projects.workers import presence
from reliability.site.celery import prune_broker

logger = logging.getLogger(__name__)


def sweep_once() -> None:
    presence.renew(Process.Duty.SWEEP)
    presence.forget_the_long_silent()
    # With no worker to read them, messages would only pile up in the broker.
    jobs.sweep(jobs.RESEND_AFTER if presence.workers().exists() else None)
    prune_broker()


def sweep_for_ever() -> None:
    """It begins each spell with a pause. After the database has been away, every worker looks dead until it beats."""
    while True:
        try:
            presence.renew(Process.Duty.SWEEP)
            while True:
                time.sleep(presence.RENEW_SECONDS)
                sweep_once()
        except Exception as error:
            expected = isinstance(error, OperationalError | InterfaceError)
            logger.warning("The sweep failed, and will be tried again: %s", error, exc_info=not expected)
            connection.close()
            time.sleep(presence.RENEW_SECONDS)
