"""`context.spread` on a team server.

A run is deterministic, so it can be stopped at a large call and replayed. Each piece replays it up to the call and
stores its span's arrays; then the run is replayed once more, and reads them. No worker ever waits for another.
"""

import json
import math
import time
import zlib
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from reliability import __version__
from reliability.core.progress import SILENT, Cancelled, Progress
from reliability.core.spread import Arrays, on_threads
from reliability.projects.models import Piece, Status
from reliability.projects.workers.messages import Ending, Order, Packed, Span, Split

# A call runs here for this long, to show its pace and that its reader has not stopped.
TRIAL_SECONDS = 0.5
# Long enough to dwarf the cost of handing it out, and short enough that another user's turn soon comes.
PIECE_SECONDS = 5.0
HANDOVER_SECONDS = 1.0
# Beyond these, the database would be slower than the calculation, or be filled by it.
MOST_BYTES_A_SECOND = 20e6
MOST_BYTES_A_PIECE = 32e6
MOST_BYTES_A_CALL = 2e9


class Interrupted(BaseException):
    """Unwinds the study. It is not an Exception, so that no kind's own handler can take it for a fault."""

    def __init__(self, ending: Ending) -> None:
        self.ending = ending


@dataclass(frozen=True)
class Call:
    key: str
    count: int
    work: Callable[[int], Arrays]
    progress: Progress
    # How long the study took to come to it, which each piece will take again.
    replay: float

    def here(self, start: int, stop: int) -> Iterator[Arrays]:
        blocks = on_threads(self.key, stop - start, lambda index: self.work(start + index))
        for done, block in enumerate(blocks, start + 1):
            yield block
            self.progress(done / self.count)

    def split(self, start: int, size: int, weight: float = 0) -> None:
        """Stop the run and hand out the rest, unless the call has stored all that it may at `weight` bytes an index."""
        most = min(self.count, size * int(MOST_BYTES_A_CALL / (size * weight))) if weight else self.count
        if start < most:
            raise Interrupted(Split(self.key, start, most, size, self.progress.stage))


class Splitter:
    def __init__(self, order: Order) -> None:
        self.order, self.calls, self.began = order, 0, time.monotonic()

    def __call__(
        self, name: str, count: int, work: Callable[[int], Arrays], progress: Progress = SILENT, seconds: float = 0.0
    ) -> Iterator[Arrays]:
        self.calls += 1
        call = Call(f"{self.calls}: {name!a:.150}", count, work, progress, time.monotonic() - self.began)
        span = self.order.span
        if span and span.call == call.key:
            raise Interrupted(Packed(pack(_as_far_as_it_goes(call, span))))
        if self.order.has_pieces and self._pieces(call):
            return self._stored(call)
        if span or self.order.slots < 2:
            return call.here(0, count)
        # Where single blocks are slow, a trial would cost too much, and the kind's own guess must do.
        each = seconds / max(count, 1)
        if each > PIECE_SECONDS and (size := piece_size(count, 0, each, 0, call.replay, self.order.slots)):
            call.split(0, size)
        return self._on_trial(call)

    def _pieces(self, call: Call) -> list[Piece]:
        pieces = Piece.objects.filter(run=self.order.run, call=call.key, product_version=__version__)
        return list(pieces.defer("arrays").order_by("start"))

    def _on_trial(self, call: Call) -> Iterator[Arrays]:
        """Work here until the pace shows that splitting would pay. The first block loads kernels, and is not timed."""
        slots = self.order.slots
        for done, block in enumerate(call.here(0, call.count)):
            weight = sum(array.nbytes for array in block.values())
            yield block
            if done == 0:
                began = time.monotonic()
            elif (elapsed := time.monotonic() - began) > TRIAL_SECONDS and (
                size := piece_size(call.count, done + 1, elapsed / done, weight, call.replay, slots)
            ):
                call.split(0, size, weight)

    def _stored(self, call: Call) -> Iterator[Arrays]:
        pieces, done, held = self._pieces(call), 0, 0
        for piece in pieces:
            stored = Piece.objects.filter(pk=piece.pk, status=Status.SUCCEEDED).values_list("arrays", flat=True).first()
            if stored is None or piece.start != done:
                break
            blocks = unpack(bytes(stored))
            yield from blocks
            yield from call.here(piece.start + len(blocks), piece.stop)
            done, held = piece.stop, held + len(stored)
            call.progress(done / call.count)
        if pieces and not self.order.span:
            call.split(done, pieces[0].stop - pieces[0].start, held / max(done, 1))
        yield from call.here(done, call.count)


def piece_size(count: int, done: int, each: float, weight: int, replay: float, slots: int) -> int | None:
    """Indexes to a piece, or None if the call is better finished here. An index takes `each` s and `weight` bytes."""
    whole = count * each
    if (count - done) * each < whole / slots + 2 * replay + HANDOVER_SECONDS:
        return None
    if weight > MOST_BYTES_A_SECOND * each:
        return None
    rounds = math.ceil(whole / slots / max(PIECE_SECONDS, 10 * replay))
    size = max(count / (slots * rounds), max(HANDOVER_SECONDS, replay) / each)
    return math.ceil(min(size, MOST_BYTES_A_PIECE / max(weight, 1)))


def _as_far_as_it_goes(call: Call, span: Span) -> Iterator[Arrays]:
    """An error ends a piece short. The run meets it again if it reads that far, just as it would on one worker."""
    try:
        yield from call.here(span.start, span.stop)
    except (Cancelled, MemoryError):
        raise
    except Exception:
        return


def pack(blocks: Iterable[Arrays]) -> bytes:
    """A line of JSON that describes the arrays, and then their bytes.

    NumPy's own archive is slow with many arrays, and deflating here is quicker than leaving it to PostgreSQL.
    """
    whole = list(blocks)
    arrays = [array for block in whole for array in block.values()]
    if any(array.dtype.hasobject for array in arrays):
        raise ValueError("Only arrays of numbers can be stored, never objects.")
    index = [[(name, own.dtype.str, own.shape, np.isfortran(own)) for name, own in block.items()] for block in whole]
    return zlib.compress(b"".join([json.dumps(index).encode(), b"\n", *(array.tobytes("A") for array in arrays)]), 1)


def unpack(content: bytes) -> list[Arrays]:
    content = zlib.decompress(content)
    end = content.index(b"\n")
    blocks, place = list[Arrays](), end + 1
    for described in json.loads(content[:end]):
        blocks.append({})
        for name, kind, shape, by_columns in described:
            flat = np.frombuffer(content, kind, math.prod(shape), place).copy()
            blocks[-1][name], place = flat.reshape(shape, order="F" if by_columns else "C"), place + flat.nbytes
    return blocks
