"""What the benchmarks share."""

import statistics
import time
from collections.abc import Callable, Sequence


def _once(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def seconds(work: Callable[[], object], repeats: int) -> float:
    return in_turns([work], repeats)[0]


def in_turns(works: Sequence[Callable[[], object]], repeats: int) -> list[float]:
    """The median of each, after one round to warm up. They take turns, so that a busy moment slows them all."""
    rounds = [[_once(work) for work in works] for _ in range(repeats + 1)]
    return [statistics.median(times) for times in zip(*rounds[1:], strict=True)]


def row(cells: Sequence[object]) -> None:
    print(
        "| " + " | ".join(f"{cell:.3g}" if isinstance(cell, float) else str(cell) for cell in cells) + " |", flush=True
    )


def header(*cells: str) -> None:
    print()
    row(cells)
    row(["---"] * len(cells))
