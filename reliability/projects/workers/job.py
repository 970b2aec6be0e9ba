"""What fills a worker's slot: a run, or a piece of one."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

from django.db import transaction
from django.db.models import F
from django.db.models.functions import Greatest
from django.utils import timezone

from reliability import __version__
from reliability.projects import access, jobs
from reliability.projects.models import ACTIVE, Piece, Run, Status
from reliability.projects.workers import presence
from reliability.projects.workers.messages import (
    Ending,
    Failed,
    Lost,
    Order,
    Packed,
    Report,
    Span,
    Split,
    Stopped,
    Succeeded,
)

# A run may stop reading a call at any point, so it is woken each time the finished part has grown by this factor.
GROWTH = 4


@dataclass(eq=False)
class Job(ABC):
    """Every write is conditional on the claim, so a job that has been taken over or cancelled changes nothing."""

    run: Run

    @property
    @abstractmethod
    def long(self) -> bool: ...

    @abstractmethod
    def order(self, slots: int) -> Order: ...

    @abstractmethod
    def beat(self, report: Report) -> bool:
        """Record progress, and say whether to go on."""

    @abstractmethod
    def end(self, ending: Ending, seconds: float) -> None: ...


class RunJob(Job):
    @property
    def long(self) -> bool:
        return self.run.long

    def order(self, slots: int) -> Order:
        return Order(self.run.id, self.run.inputs, slots, has_pieces=self.run.attempt > 1)

    def beat(self, report: Report) -> bool:
        return jobs.beat(self.run, report.share, report.stage)

    def end(self, ending: Ending, seconds: float) -> None:
        spent = F("seconds") + seconds
        match ending:
            case Succeeded(fields):
                fields = fields | {"finding": jobs.storable(fields["finding"])}
                jobs.finish(self.run, Status.SUCCEEDED, progress=1, seconds=spent, **fields)
            case Failed(error):
                jobs.finish(
                    self.run, Status.FAILED, product_version=__version__, seconds=spent, error=jobs.storable(error)
                )
            case Split():
                self._park(ending, seconds)
            case Stopped(too_long):
                jobs.requeue(jobs.own(self.run), crashed=False, long=self.long or too_long)
            case Lost():
                jobs.requeue(jobs.own(self.run), crashed=True)

    @transaction.atomic
    def _park(self, split: Split, seconds: float) -> None:
        access.lock(self.run.project)
        in_hand = jobs.own(self.run).filter(status=Status.RUNNING, parked=False)
        if not in_hand.update(parked=True, seconds=F("seconds") + seconds, stage=jobs.storable(split.stage)[:200]):
            return
        self.run.pieces.exclude(product_version=__version__).delete()
        # What was worked ahead for an earlier call will not be read now.
        self.run.pieces.exclude(call=split.call).filter(status__in=ACTIVE).delete()
        pieces, slots = self.run.pieces.filter(call=split.call), max(1, presence.long_slots())
        wanted = max(GROWTH * split.start, slots * split.size, split.start + 1)
        known = set(pieces.values_list("start", flat=True))
        Piece.objects.bulk_create(
            Piece(
                run=self.run,
                call=split.call,
                start=start,
                stop=min(start + split.size, split.count),
                product_version=__version__,
            )
            for start in range(split.start, min(split.count, GROWTH * wanted), split.size)
            if start not in known
        )
        pieces.filter(start__lt=wanted).update(awaited=True)
        jobs.wake(self.run.id, max(1, min(slots, pieces.filter(status=Status.QUEUED).count())))


@dataclass(eq=False)
class PieceJob(Job):
    piece: Piece

    @classmethod
    def claim(cls, piece: Piece, worker: str) -> "PieceJob | None":
        waiting = Piece.objects.filter(pk=piece.pk, status=Status.QUEUED, attempt=piece.attempt)
        piece.attempt += 1
        taken = waiting.update(status=Status.RUNNING, attempt=piece.attempt, heartbeat=timezone.now(), worker=worker)
        return cls(piece.run, piece) if taken else None

    @property
    def long(self) -> bool:
        return True

    def order(self, slots: int) -> Order:
        span = Span(self.piece.call, self.piece.start, self.piece.stop)
        return Order(self.run.id, self.run.inputs, slots, has_pieces=True, span=span)

    def beat(self, report: Report) -> bool:
        Run.objects.filter(pk=self.run.pk, parked=True).update(progress=Greatest("progress", float(report.share)))
        return bool(self.piece.own().update(heartbeat=timezone.now()))

    @transaction.atomic
    def end(self, ending: Ending, seconds: float) -> None:
        access.lock(self.run.project)
        match ending:
            case Packed(arrays) if self.piece.own().update(status=Status.SUCCEEDED, arrays=arrays):
                Run.objects.filter(pk=self.run.pk).update(seconds=F("seconds") + seconds)
                if jobs.ready().filter(pk=self.run.pk).exists():
                    jobs.wake(self.run.id)
            case Failed(error) if self.piece.own().exists():
                jobs.stop(self.run, Status.FAILED, product_version=__version__, error=jobs.storable(error))
            case Stopped() | Lost():
                jobs.requeue_pieces(self.piece.own(), crashed=isinstance(ending, Lost))
