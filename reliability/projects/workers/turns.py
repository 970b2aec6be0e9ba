"""Whose work is next.

How long a run will take is not known beforehand, so each starts as short, and turns long when it has used up a short
turn. Long work may fill only a worker's long slots. Among users, the one with least in hand goes first.
"""

import time
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field

from django.db import transaction
from django.db.models import QuerySet

from reliability import __version__
from reliability.projects import jobs
from reliability.projects.models import Piece, Run, Status, User
from reliability.projects.workers import presence
from reliability.projects.workers.job import Job, PieceJob, RunJob

# The part of all long slots that one user's whole runs may hold. Pieces may fill the rest, since they soon end.
USERS_SHARE = 0.75


def most_long_runs() -> int:
    return max(1, int(USERS_SHARE * presence.long_slots()))


def _has_share_left(author: int) -> bool:
    """Holds the user's row until the transaction ends, so that two workers cannot both give out the last of it."""
    list(User._base_manager.select_for_update(no_key=True).filter(pk=author).values("pk"))
    return jobs.in_hand().filter(author=author, long=True).count() < most_long_runs()


@transaction.atomic
def turn_long(run: Run) -> bool:
    """Let a run that is in hand go on as a long one, if its user may have another."""
    run.long = _has_share_left(run.author_id) and bool(jobs.own(run).update(long=True))
    return run.long


def queued_pieces() -> QuerySet[Piece]:
    return Piece.objects.filter(status=Status.QUEUED, product_version=__version__)


def long_jobs_by(key: str) -> Counter[object]:
    """The long runs and the pieces in hand, counted by `worker` or by `author`."""
    pieces = Piece.objects.filter(status=Status.RUNNING).values_list(
        key if key == "worker" else f"run__{key}", flat=True
    )
    return Counter([*jobs.in_hand().filter(long=True).values_list(key, flat=True), *pieces])


def wanted_elsewhere(worker: str) -> bool:
    """Whether long work is waiting, and another worker has a slot for it."""
    if not (queued_pieces().exists() or jobs.ready().filter(long=True).exists()):
        return False
    busy = long_jobs_by("worker")
    return any(busy[other.name] < other.long_slots for other in presence.workers().exclude(name=worker))


@dataclass
class Turns:
    """One worker's choices. When two workers choose the same job, the loser chooses again."""

    worker: str
    # When each user last had a turn here, and how many short ones they have had.
    served: dict[int, float] = field(default_factory=dict)
    short_turns: Counter[int] = field(default_factory=Counter)

    def take(self, long_slot_free: bool) -> Job | None:
        job = (self._long() if long_slot_free else None) or self._short()
        if job:
            self.served[job.run.author_id] = time.monotonic()
        return job

    def _in_order(self, authors: set[int], in_hand: Callable[[], Counter[object]]) -> list[int]:
        held = in_hand() if len(authors) > 1 else Counter()
        return sorted(authors, key=lambda author: (held[author], self.served.get(author, 0.0), author))

    def _long(self) -> Job | None:
        runs = jobs.ready().filter(long=True)
        authors = _authors(runs) | set(queued_pieces().values_list("run__author", flat=True).distinct())
        for author in self._in_order(authors, lambda: long_jobs_by("author")):
            with transaction.atomic():
                if _has_share_left(author) and (job := self._first(runs.filter(author=author), "created")):
                    return job
            pieces = queued_pieces().filter(run__author=author).select_related("run__project")
            while piece := pieces.order_by("-awaited", "pk").first():
                if claimed := PieceJob.claim(piece, self.worker):
                    return claimed
        return None

    def _short(self) -> Job | None:
        runs, in_hand = jobs.ready().filter(long=False), jobs.in_hand().filter(long=False)
        for author in self._in_order(_authors(runs), lambda: Counter(in_hand.values_list("author", flat=True))):
            # The oldest and the newest by turns: a user's quick question need not wait for the whole of their batch.
            if job := self._first(
                runs.filter(author=author), "-created" if self.short_turns[author] % 2 else "created"
            ):
                self.short_turns[author] += 1
                return job
        return None

    def _first(self, runs: QuerySet[Run], order: str) -> Job | None:
        while key := runs.order_by(order).values_list("pk", flat=True).first():
            if run := jobs.claim(key, self.worker):
                return RunJob(run)
        return None


def _authors(runs: QuerySet[Run]) -> set[int]:
    return set(runs.order_by().values_list("author", flat=True).distinct())
