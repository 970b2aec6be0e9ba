"""The queue and the workers at a glance, for operators. It names users, and never what they are working on."""

from collections import Counter
from dataclasses import dataclass
from datetime import datetime, timedelta
from uuid import UUID

from django.db.models import Count, Min, Q
from django.utils import timezone

from reliability import __version__
from reliability.projects import jobs
from reliability.projects.models import ACTIVE, Piece, Process, Run, Status
from reliability.projects.workers import presence, turns
from reliability.site.celery import broker_answers

MOST_ROWS = 50
RECENT = timedelta(hours=24)


@dataclass(frozen=True)
class ProcessState:
    name: str
    duty: str
    version: str
    alive: bool
    seen: datetime
    short_jobs: int
    long_jobs: int
    short_slots: int
    long_slots: int


@dataclass(frozen=True)
class UserLoad:
    user: str
    running: int
    queued: int


@dataclass(frozen=True)
class RunInHand:
    id: UUID
    user: str
    kind: str
    long: bool
    # Empty while its pieces do the work.
    worker: str
    pieces_done: int
    pieces: int
    progress: float
    started: datetime | None


@dataclass(frozen=True)
class ServerState:
    version: str
    problems: list[str]
    queued_short: int
    queued_long: int
    queued_pieces: int
    longest_wait_seconds: int
    running: int
    # In the last 24 hours.
    succeeded: int
    failed: int
    processes: list[ProcessState]
    users: list[UserLoad]
    runs: list[RunInHand]

    @property
    def longest_wait(self) -> str:
        seconds = self.longest_wait_seconds
        return f"{seconds} s" if seconds < 120 else f"{seconds // 60} min"


def now() -> ServerState:
    queued, processes = Run.objects.filter(status=Status.QUEUED), _processes()
    oldest = queued.aggregate(oldest=Min("created"))["oldest"] or timezone.now()
    ended = Run.objects.filter(finished__gte=timezone.now() - RECENT)
    return ServerState(
        version=__version__,
        problems=_problems(processes),
        queued_short=queued.filter(long=False).count(),
        queued_long=queued.filter(long=True).count(),
        queued_pieces=turns.queued_pieces().count(),
        longest_wait_seconds=max(0, round((timezone.now() - oldest).total_seconds())),
        running=Run.objects.filter(status=Status.RUNNING).count(),
        succeeded=ended.filter(status=Status.SUCCEEDED).count(),
        failed=ended.filter(status=Status.FAILED).count(),
        processes=processes,
        users=_users(),
        runs=_runs(),
    )


def _problems(processes: list[ProcessState]) -> list[str]:
    alive = [process for process in processes if process.alive]
    duties = {process.duty for process in alive}
    found = {
        "The broker does not answer. New runs are kept, and start when it is back.": not broker_answers(),
        "No worker is running, so no run will start.": Process.Duty.WORKER not in duties,
        "No sweep is running, so a run that is lost will not start again.": Process.Duty.SWEEP not in duties,
        f"Not every process is at version {__version__}.": any(process.version != __version__ for process in alive),
    }
    return [problem for problem, present in found.items() if present]


def _processes() -> list[ProcessState]:
    alive, long = set(presence.alive()), turns.long_jobs_by("worker")
    short = Counter(jobs.in_hand().filter(long=False).values_list("worker", flat=True))
    return [
        ProcessState(
            p.name,
            p.duty,
            p.product_version,
            p in alive,
            p.seen,
            short[p.name],
            long[p.name],
            p.short_slots,
            p.long_slots,
        )
        for p in Process.objects.all()
    ]


def _users() -> list[UserLoad]:
    loads = (
        Run.objects.filter(status__in=ACTIVE)
        .values_list("author__username")
        .annotate(
            running=Count("pk", filter=Q(status=Status.RUNNING)), queued=Count("pk", filter=Q(status=Status.QUEUED))
        )
    )
    return [UserLoad(*load) for load in loads.order_by("-running", "-queued")[:MOST_ROWS]]


def _runs() -> list[RunInHand]:
    pieces = Counter(Piece.objects.values_list("run", flat=True))
    done = Counter(Piece.objects.filter(status=Status.SUCCEEDED).values_list("run", flat=True))
    running = (
        Run.objects.filter(status=Status.RUNNING).select_related("author", "study").defer(*Run.BULK, "study__spec")
    )
    return [
        RunInHand(
            run.id,
            run.author.username,
            run.study.kind,
            run.long,
            "" if run.parked else run.worker,
            done[run.id],
            pieces[run.id],
            run.progress,
            run.started,
        )
        for run in running.order_by("started")[:MOST_ROWS]
    ]
