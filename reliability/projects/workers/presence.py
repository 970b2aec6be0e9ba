"""Which workers and sweeps are alive. Each says so in the database, which is the one thing that all of them reach."""

import os
import socket

from django.db.models import QuerySet, Sum
from django.utils import timezone

from reliability import __version__
from reliability.projects import jobs
from reliability.projects.models import Process

RENEW_SECONDS = min(5.0, jobs.SILENCE.total_seconds() / 6)
# A process that has fallen silent stays on the operator's page for this long.
REMEMBERED = 60 * jobs.SILENCE


def machine() -> str:
    return socket.gethostname()[:180]


def own_name() -> str:
    return f"{machine()}:{os.getpid()}"


def renew(duty: Process.Duty, **slots: int) -> None:
    fields = {"product_version": __version__, "seen": timezone.now(), **slots}
    Process.objects.update_or_create(duty=duty, name=own_name(), defaults=fields)


def leave() -> None:
    Process.objects.filter(name=own_name()).delete()


def forget_the_long_silent() -> None:
    Process.objects.filter(seen__lt=timezone.now() - REMEMBERED).delete()


def alive() -> QuerySet[Process]:
    return Process.objects.filter(seen__gte=timezone.now() - jobs.SILENCE)


def workers() -> QuerySet[Process]:
    return alive().filter(duty=Process.Duty.WORKER)


def long_slots() -> int:
    return int(workers().aggregate(slots=Sum("long_slots", default=0))["slots"])
