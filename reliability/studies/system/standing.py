"""Where each function stands: its value, its interval and its verdict."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reliability.core import spread as spreading
from reliability.core.arrays import Floats
from reliability.core.logic.diagram import Diagram
from reliability.core.progress import Progress
from reliability.core.system.sampling import Spread, spreads
from reliability.studies.base.results import Verdict, judge
from reliability.studies.base.wording import complement
from reliability.studies.system.inputs import SystemStudy
from reliability.studies.system.model import Model
from reliability.studies.system.result import Guaranteed, Histogram, Standing

# Samples held in memory at once, over all functions. More functions take more passes over the same draws.
MOST_SAMPLES_HELD = 20_000_000


@dataclass(frozen=True)
class Solved:
    """A model with its diagram."""

    study: SystemStudy
    model: Model
    diagram: Diagram
    spread: spreading.Spread = spreading.on_threads

    @cached_property
    def values(self) -> Floats:
        return self.diagram.values(*self.model.chances)

    @cached_property
    def uncertain(self) -> bool:
        return any(figure.draws for figure in self.model.figures)

    @property
    def root(self) -> int:
        return int(self.diagram.roots[0])

    @cached_property
    def _doubt(self) -> tuple[Floats, list[int]]:
        """Each event's half-width, and a number that events share if they share their draws."""
        groups: dict[tuple[str, ...], int] = {}
        events = self.model.events.values()
        return np.array([known.half_width for known in events]), [
            groups.setdefault(k.figure.draws, len(groups)) for k in events
        ]

    def variances(self, root: int) -> Floats:
        """Each event's part of the first-order squared half-width. Events with one draw move together."""
        half_widths, groups = self._doubt
        effects = self.diagram.slopes(self.values, root) * half_widths
        return np.asarray(effects * np.bincount(groups, effects)[groups])

    def required_of(self, name: str) -> float | None:
        own = self.study.functions.get(name) or self.study.gates.get(name)
        return self.study.required if own is None or own.required is None else own.required


def standings(
    solved: Solved, names: Sequence[str], samples: int, progress: Progress
) -> tuple[dict[str, Standing], Histogram | None]:
    """For the first of the reported names. The histogram is the top's."""
    diagram, study = solved.diagram, solved.study
    floors = diagram.roots[: len(names)]
    ceilings = floors if diagram.ceilings is None else diagram.ceilings[: len(names)]
    sampled = solved.uncertain and "uncertainty" in study.compute
    found, histogram = {}, None
    pairs = _spread_pairs(solved, np.column_stack([floors, ceilings]), samples, progress) if sampled else None
    for name, floor, ceiling in zip(names, floors.tolist(), ceilings.tolist(), strict=True):
        pair = next(pairs) if pairs else None
        found[name] = _standing(solved, name, floor, ceiling, pair)
        if pair and name == names[0] and floor == ceiling:
            histogram = _histogram(pair[0])
    return found, histogram


def _spread_pairs(
    solved: Solved, roots: np.ndarray, samples: int, progress: Progress
) -> Iterator[tuple[Spread, Spread]]:
    at_once = max(1, MOST_SAMPLES_HELD // samples // (1 if solved.diagram.ceilings is None else 2))
    for start in range(0, len(roots), at_once):
        distinct, which = np.unique(roots[start : start + at_once], return_inverse=True)
        part = progress.part(start / len(roots), min(1.0, (start + at_once) / len(roots)))
        found = spreads(solved.diagram, distinct, solved.model.figures, samples, solved.study.seed, part, solved.spread)
        yield from ((found[floor], found[ceiling]) for floor, ceiling in which.reshape(-1, 2))


def _standing(solved: Solved, name: str, floor: int, ceiling: int, pair: tuple[Spread, Spread] | None) -> Standing:
    """`floor` and `ceiling` bracket the failure, and are one literal if it is exact."""
    best, worst = ((min(solved.values[root], 1.0), min(solved.values[root ^ 1], 1.0)) for root in (floor, ceiling))
    exact, required = floor == ceiling, solved.required_of(name)
    standing = Standing(
        reliability=best[1] if exact else np.nan, unreliability=best[0] if exact else np.nan, required=required
    )
    if not exact:
        standing.reliability_bounds = Guaranteed(lower=worst[1], upper=best[1])
        standing.unreliability_bounds = Guaranteed(lower=best[0], upper=worst[0])
    else:
        standing.half_width = float(np.sqrt(max(solved.variances(floor).sum(), 0))) if solved.uncertain else 0.0
    if solved.uncertain and pair is None:
        return standing
    tail = (1 - solved.study.confidence) / 2
    high, low = (pair[0].at(1 - tail), pair[1].at(tail)) if pair else (best, worst)
    (standing.unreliability_upper, standing.lower), (standing.unreliability_lower, standing.upper) = (
        map(float, low),
        map(float, high),
    )
    if required is not None:
        standing.verdict = _verdict(standing, required)
        if exact:
            meeting = (
                pair[0].share_meeting(required, complement(required))
                if pair and low != high
                else standing.verdict == "meets"
            )
            standing.probability_of_meeting = float(meeting)
    return standing


def _verdict(standing: Standing, required: float) -> Verdict:
    if required < 0.5:
        return judge(standing.lower, standing.upper, required)
    return judge(-standing.unreliability_upper, -standing.unreliability_lower, -complement(required))


def _histogram(spread: Spread) -> Histogram | None:
    low, high = np.quantile(spread.values, [0.0005, 0.9995])
    if not high > low * (1 + 1e-9):
        return None
    middle = float(np.median(spread.values))
    logarithmic = bool(low > 0 and (high > 30 * middle or high < 1e-4))
    edges = (np.geomspace if logarithmic else np.linspace)(low, high, 61)
    shares = np.diff(np.searchsorted(spread.values, edges)) / len(spread.values)
    return Histogram(
        of_unreliability=spread.of_failure, logarithmic=logarithmic, edges=edges.tolist(), shares=shares.tolist()
    )
