"""Monte Carlo in fixed blocks, each with its own stream, so that the result does not depend on who runs them."""

from collections.abc import Callable

import numpy as np

from reliability.core.progress import SILENT, Progress
from reliability.core.spread import Arrays, on_threads, threads

__all__ = ["in_blocks", "spans_of", "stream", "threads"]


def stream(seed: int, block: int) -> np.random.Generator:
    return np.random.Generator(np.random.SFC64(np.random.SeedSequence(seed, spawn_key=(block,))))


def spans_of(samples: int, size: int) -> list[slice]:
    return [slice(start, min(start + size, samples)) for start in range(0, samples, size)]


def in_blocks(
    samples: int, size: int, seed: int, work: Callable[[np.random.Generator, slice], None], progress: Progress = SILENT
) -> None:
    """Call `work` with each block's stream and its span of the samples, on this machine's threads."""
    spans = spans_of(samples, size)

    def one(block: int) -> Arrays:
        work(stream(seed, block), spans[block])
        return {}

    for _ in on_threads("blocks", len(spans), one, progress):
        pass
