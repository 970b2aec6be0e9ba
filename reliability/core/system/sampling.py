"""Carrying the elements' uncertainty through the logic: each sample is evaluated exactly."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from reliability.core import spread as spreading
from reliability.core.arrays import Floats, Ints, quiet
from reliability.core.kernels import kernel
from reliability.core.logic.batch import Batch
from reliability.core.logic.diagram import Diagram
from reliability.core.montecarlo import spans_of, stream
from reliability.core.progress import SILENT, Progress
from reliability.core.system.figure import FIT, Figure, Scores

PAIRS_FOR_LEAN = 1024


@dataclass(frozen=True, eq=False)
class Spread:
    """Sorted samples of a function's failure probability, or of its success probability where that is the small one."""

    values: Floats
    of_failure: bool

    def at(self, share: float) -> tuple[float, float]:
        """The chances (failure, success) at this quantile of the reliability."""
        place = (1 - share if self.of_failure else share) * (len(self.values) - 1)
        small = float(
            np.interp(place % 1, [0, 1], self.values[[int(place), min(int(place) + 1, len(self.values) - 1)]])
        )
        return (small, 1 - small) if self.of_failure else (1 - small, small)

    def share_meeting(self, required: float, allowed: float) -> float:
        """`allowed` is 1 - `required`."""
        return float(np.mean(self.values <= allowed if self.of_failure else self.values >= required))


def draws_of(figures: Sequence[Figure]) -> list[str]:
    return list(dict.fromkeys(draw for figure in figures for draw in figure.draws))


def sample_events(figures: Sequence[Figure], scores: Scores, count: int) -> Floats:
    """[failure or success, event, sample]. Events with the very same figure are worked out once."""
    chances = np.empty((2, len(figures), count))
    first: dict[Figure, int] = {}
    for event, figure in enumerate(figures):
        twin = first.setdefault(figure, event)
        chances[0, event], chances[1, event] = figure.sample(scores) if twin == event else chances[:, twin]
    return chances


@kernel
def _normals(random: np.random.Generator, count: int) -> Floats:
    """The very numbers that NumPy would draw, about three times as fast."""
    return random.standard_normal(count)


def block_size(diagram: Diagram) -> int:
    """Fixed by the model alone: small enough to bound the memory, and to answer a cancel within a second or so."""
    return int(np.clip(min((1 << 21) // diagram.events, (1 << 30) // (len(diagram.nodes) + 1)), 128, 4096)) // 128 * 128


def _leans(batch: Batch, figures: Sequence[Figure], ordered: Floats, seed: int) -> Floats:
    """For each row of sorted samples: how far, as a normal score, it is from its fits' combined median to the
    system at their separate medians. One fit alone has no lean.
    """
    draws = draws_of(figures)
    if sum(draw.startswith(FIT) for draw in draws) < 2:
        return np.zeros(len(ordered))
    random = stream(seed, 0)
    halves = {draw: random.standard_normal(PAIRS_FOR_LEAN) * draw.startswith(FIT) for draw in draws}
    scores = {draw: np.concatenate([[0.0], half, -half]) for draw, half in halves.items()}
    outcomes = batch(*sample_events(figures, scores, 2 * PAIRS_FOR_LEAN + 1))
    medians = np.column_stack([outcomes[:, 0], np.median(outcomes, axis=1)])
    shares = (
        np.array([np.searchsorted(row, pair) for row, pair in zip(ordered, medians, strict=True)]) / ordered.shape[1]
    )
    at_medians, median = special.ndtri(np.clip(shares, 0.01, 0.99)).T
    return np.asarray(at_medians - median)


def _stretch(worst_first: Floats, lean: float) -> None:
    """Move the better half of the samples outwards, in place.

    Each fit's draws are skewed, so several together lean to the bad side, and the upper bound would too often fall
    short of the truth. The worse half is left alone: no correction may make a requirement easier to meet.
    """
    count = len(worst_first)
    scores = special.ndtri((np.arange(count) + 0.5) / count)
    shares = special.ndtr(scores + lean * np.clip(scores, 0, 1))
    worst_first[:] = worst_first[np.minimum(shares * count, count - 1).astype(int)]


@quiet
def spreads(
    diagram: Diagram,
    roots: Ints,
    figures: Sequence[Figure],
    samples: int,
    seed: int,
    progress: Progress = SILENT,
    spread: spreading.Spread = spreading.on_threads,
) -> list[Spread]:
    """For each failure literal, its spread. The same seed gives the same draws, whichever roots are asked for."""
    nominal = diagram.values(*np.array([(figure.failure, figure.success) for figure in figures]).T)
    flipped = nominal[roots] > 0.5
    batch, draws = Batch(diagram, roots ^ flipped), draws_of(figures)
    results, spans = np.empty((len(roots), samples)), spans_of(samples, block_size(diagram))

    def work(block: int) -> spreading.Arrays:
        count = spans[block].stop - spans[block].start
        scores = dict(zip(draws, _normals(stream(seed, block), len(draws) * count).reshape(-1, count), strict=True))
        return {"samples": batch(*sample_events(figures, scores, count))}

    for span, block in zip(spans, spread("Monte Carlo", len(spans), work, progress), strict=True):
        results[:, span] = block["samples"]
    np.clip(results, 0, 1, out=results).sort(axis=1)
    for row, lean, towards_good in zip(results, _leans(batch, figures, results, seed), 2 * flipped - 1, strict=True):
        if lean * towards_good > 0:
            _stretch(row[::towards_good], lean * towards_good)
    return [Spread(row, not flip) for row, flip in zip(results, flipped, strict=True)]
