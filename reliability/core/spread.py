"""Pieces of work that may be done in any order and anywhere, and are read in order."""

import os
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, Protocol

from numpy.typing import NDArray

from reliability.core.progress import SILENT, Progress

Arrays = dict[str, NDArray[Any]]


class Spread(Protocol):
    def __call__(
        self, name: str, count: int, work: Callable[[int], Arrays], progress: Progress = SILENT, seconds: float = 0.0
    ) -> Iterator[Arrays]:
        """Yield `work(0)`, `work(1)` and so on. The reader may stop early.

        `work` must depend on nothing but its index and the study, for another machine may replay the study up to
        this call. `name` tells the call from the study's others, and `seconds` is a rough guess of all its work.
        """


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def threads() -> int:
    """BATHTUB_THREADS, or else the cores that this process may use."""
    chosen = os.environ.get("BATHTUB_THREADS", "")
    return max(1, int(chosen)) if chosen.isdigit() else cores()


def on_threads(
    name: str, count: int, work: Callable[[int], Arrays], progress: Progress = SILENT, seconds: float = 0.0
) -> Iterator[Arrays]:
    workers = max(1, min(threads(), count))
    pool = ThreadPoolExecutor(workers)
    # Few pieces are under way at a time, so memory stays flat and a cancelled run stops soon.
    under_way: deque[Future[Arrays]] = deque()
    try:
        for done in range(count):
            for index in range(done + len(under_way), min(done + 2 * workers, count)):
                under_way.append(pool.submit(work, index))
            yield under_way.popleft().result()
            progress((done + 1) / count)
    finally:
        pool.shutdown(cancel_futures=True)
