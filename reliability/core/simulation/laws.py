"""Times as the engine draws them. Any life model becomes a table of its cumulative hazard, joined by straight lines."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from reliability.core.arrays import Floats, Ints, quiet
from reliability.core.life.model import LifeModel
from reliability.core.life.standard import Exponential, Lognormal, Normal, Weibull
from reliability.core.simulation.engine.state import GUIDE_CELLS, GUIDE_SCALE, Knot, Law
from reliability.core.simulation.rows import row_type
from reliability.core.system.figure import Paced

# A table is right to this much probability, and to RELATIVE of the smaller of F and R down to about FIRST_HAZARD.
ABSOLUTE, RELATIVE = 4e-6, 1e-3
FIRST_HAZARD, LAST_HAZARD = 1e-12, 80.0
LONGEST = 1e200
MOST_KNOTS = 50_000


@dataclass(frozen=True)
class Curve:
    knots: Any
    guide: Ints
    # Whether some share never fails.
    endless: bool


def law_tables(times: Sequence[float | LifeModel]) -> tuple[Any, Any, Ints]:
    """The engine's `laws`, `knots` and `guide`."""
    laws = []
    places: dict[LifeModel, tuple[Curve, int, int]] = {}
    knots, knot_count = [np.zeros(0, row_type(Knot))], 0
    guides: list[Ints] = [np.zeros(0, np.int32)]
    for time in times:
        shape, shift, scale = _standardised(time)
        if shape is None:
            laws.append((shift, scale, 0, 0, 0, 0.0))
            continue
        if shape not in places:
            places[shape] = (curve := curve_of(shape)), knot_count, len(places) * (GUIDE_CELLS + 1)
            knots.append(curve.knots)
            guides.append(curve.guide)
            knot_count += len(curve.knots)
        curve, first, guide = places[shape]
        beyond = np.inf if curve.endless else max(shift + scale * float(curve.knots["time"][-1]), 0.0)
        laws.append((shift, scale, first, first + len(curve.knots), guide, beyond))
    return np.array(laws, row_type(Law)), np.concatenate(knots), np.concatenate(guides)


def _standardised(time: float | LifeModel) -> tuple[LifeModel | None, float, float]:
    """A shape, a shift and a scale. Models that differ only in those two share a table, which then stays in cache."""
    match time:
        case Paced():
            shape, shift, scale = _standardised(time.model)
            return shape, shift / time.pace, scale / time.pace
        case Exponential():
            return (None, 0.0, 1 / time.rate) if time.rate > 1 / LONGEST else (None, np.inf, 0.0)
        case Normal():
            return Normal(0.0, 1.0), time.mu, time.sigma
        case Weibull():
            return Weibull(time.shape, 1.0), 0.0, time.scale
        case Lognormal() if abs(time.mu) < 200:
            return Lognormal(0.0, time.sigma), 0.0, float(np.exp(time.mu))
        case LifeModel():
            return time, 0.0, 1.0
    return None, time, 0.0


@lru_cache(maxsize=256)
@quiet
def curve_of(model: LifeModel) -> Curve:
    times = np.asarray(model.time_at(np.geomspace(FIRST_HAZARD, LAST_HAZARD, 48)), float)
    times = np.unique(np.clip(np.nan_to_num(times, nan=LONGEST), -LONGEST, LONGEST))
    if len(times) == 1:
        times = np.append(times, np.nextafter(times[0], np.inf))
    for _ in range(400):
        added = _missing(model, times)
        if not len(added) or len(times) + len(added) > MOST_KNOTS:
            break
        times = np.union1d(times, added)
    knots = np.zeros(len(times), row_type(Knot))
    knots["time"], knots["hazard"][1:] = times, np.maximum.accumulate(_hazard(model, times[1:]))
    starts = np.searchsorted(knots["hazard"], np.arange(GUIDE_CELLS) / GUIDE_SCALE, "right") - 1
    guide = np.minimum(np.append(starts, len(times)), len(times) - 2).astype(np.int32)
    return Curve(knots, guide, bool(times[-1] >= LONGEST))


def _hazard(model: LifeModel, times: Floats) -> Floats:
    return np.asarray(np.clip(np.nan_to_num(model.cumulative_hazard(times), nan=LAST_HAZARD), 0, LAST_HAZARD))


def _missing(model: LifeModel, times: Floats) -> Floats:
    """Further knots, for the pieces where a straight line strays. Two probes are needed to see an S-bend."""
    low, width, hazards = times[:-1], np.diff(times), _hazard(model, times)
    stray = np.zeros(len(low))
    for share in (1 / 3, 2 / 3):
        true = _hazard(model, low + share * width)
        least = np.minimum(true, line := hazards[:-1] + share * np.diff(hazards))
        allowed = np.minimum(np.clip(RELATIVE * least, FIRST_HAZARD, RELATIVE), ABSOLUTE * np.exp(least))
        stray = np.maximum(stray, np.abs(true - line) / allowed)
    divisible = width > 1e-14 * np.maximum(np.abs(low), 1e-280)
    pieces = np.where(divisible & (stray > 0.85), np.clip(np.ceil(np.sqrt(1.3 * stray)), 2, 8), 1).astype(int)
    piece = np.repeat(np.arange(len(low)), pieces - 1)
    share = (np.arange(len(piece)) - (np.cumsum(pieces - 1) - pieces)[piece]) / pieces[piece]
    start, end = times[piece], times[piece + 1]
    # A piece that spans orders of magnitude is divided by ratio.
    wide = (start > 0) & (end > 4 * start)
    by_ratio = np.exp((1 - share) * np.log(start) + share * np.log(end))
    return np.asarray(np.where(wide, by_ratio, start + share * (end - start)))
