"""Monte Carlo in fixed blocks, each with its own stream, so that the result does not depend on who runs them."""

import os
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor

import numpy as np

from reliability.core.progress import SILENT, Progress


def threads() -> int:
    """BATHTUB_THREADS, or else the cores that this process may use."""
    if (chosen := os.environ.get("BATHTUB_THREADS", "")).isdigit():
        return max(1, int(chosen))
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def stream(seed: int, block: int) -> np.random.Generator:
    return np.random.Generator(np.random.SFC64(np.random.SeedSequence(seed, spawn_key=(block,))))


def in_blocks(
    samples: int, size: int, seed: int, work: Callable[[np.random.Generator, slice], None], progress: Progress = SILENT
) -> None:
    """Call `work` with each block's stream and its span of the samples. Progress is told from the calling thread."""
    spans = [slice(start, min(start + size, samples)) for start in range(0, samples, size)]
    workers = min(threads(), len(spans))
    with ThreadPoolExecutor(workers) as pool:
        # Few blocks are queued at a time, so a cancelled run stops at once.
        under_way: deque[Future[None]] = deque()
        for block, span in enumerate(spans):
            under_way.append(pool.submit(work, stream(seed, block), span))
            if len(under_way) > 2 * workers:
                under_way.popleft().result()
                progress((block - 2 * workers + 1) / len(spans))
        for future in under_way:
            future.result()
