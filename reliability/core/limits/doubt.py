"""Likelihood-ratio bounds on a weighted sum of hazard rates, some of which were fitted.

Each fit's hazard is profiled at some ages and a few depths. The models found there lie on its likelihood's contours,
so their envelope bounds the hazard at every other age too. Independent fits then share the depth that the confidence
allows, in whichever way moves the sum furthest.
"""

from dataclasses import dataclass
from typing import Literal, Self

import numpy as np
from scipy import special

from reliability.core import profile
from reliability.core.arrays import Bools, Floats, Ints, Numeric, quiet
from reliability.core.life.estimate import LifeEstimate
from reliability.core.life.model import LifeModel

# The lower bound, the estimate, or the upper bound.
Side = Literal[-1, 0, 1]
DEPTHS = 4
ANGLES = np.linspace(0, np.pi / 2, 25)
# The cumulative hazards at which a fit is traced: closest where its data lie, since its bounds turn fastest there.
TRACED_HAZARDS = np.concatenate([np.geomspace(1e-6, 0.01, 7), np.geomspace(0.02, 10, 18)])
YOUNGEST = 1e-100


@quiet
def hazard(life: LifeModel, ages: Numeric) -> Floats:
    """The hazard rate, also where a model's formula gives out: at age 0, and far into its tail."""
    new = np.asarray(ages) < YOUNGEST
    ages = np.maximum(ages, YOUNGEST)
    rate, spent = life.hazard(ages), life.cumulative_hazard(ages)
    if new.any():
        trend = np.nan_to_num(life.hazard(1e10 * ages) / rate, nan=1.0)
        rate = np.where(new, np.select([trend > 1 + 1e-6, trend < 1 - 1e-6], [0.0, np.inf], rate), rate)
    if (remote := spent > 1e8).any():
        rate = np.where(remote, (life.cumulative_hazard(ages * (1 + 1e-7)) - spent) / (1e-7 * ages), rate)
    return np.where(np.isnan(rate), np.where(spent > 1, np.inf, 0.0), rate)


@dataclass(frozen=True, eq=False)
class Doubt:
    """`points` and `lost` are by side, depth and traced age. Where a search was lost, that side is unbounded."""

    estimate: LifeEstimate
    ages: Floats
    points: Floats
    lost: Bools

    @classmethod
    @quiet
    def traced(cls, estimate: LifeEstimate, of_interest: Floats, confidence: float) -> Self:
        assert estimate.peak is not None
        ages = np.unique(np.concatenate([of_interest, estimate.model.time_at(TRACED_HAZARDS)]))
        # Further out the hazard has no digits left to profile.
        spent = estimate.model.cumulative_hazard(ages)
        ages = ages[(ages > 0) & (ages < np.inf) & (spent > 1e-30) & (spent < 1e3)]
        shape = 2, DEPTHS, len(ages)
        depths = special.ndtri((1 + confidence) / 2) * np.arange(1, DEPTHS + 1) / DEPTHS
        scores = np.broadcast_to(np.outer([-1, 1], depths)[..., None], shape).ravel()
        at = np.broadcast_to(ages, shape).ravel()

        def log_hazard(points: Floats, rows: Ints) -> Floats:
            lives, age = estimate.models(points), at[rows, None, None]
            return np.asarray(lives.log_density(age) + lives.cumulative_hazard(age))[..., 0]

        found = profile.crossings(estimate.objective, estimate.peak, log_hazard, scores)
        lost = ~np.isfinite(found.value)
        points = np.where(lost[:, None], estimate.peak.point[0], found.point)
        return cls(estimate, ages, points.reshape(*shape, -1), lost.reshape(shape))

    def hazards(self, ages: Floats, side: Side) -> Floats:
        """By depth, from the estimate outwards, and by age."""
        which, furthest = int(side > 0), np.maximum if side > 0 else np.minimum
        table = furthest.reduce(hazard(self.estimate.models(self.points[which]), ages), axis=1)
        nearest = np.searchsorted((self.ages[1:] + self.ages[:-1]) / 2, ages)
        table = np.where(self.lost[which][:, nearest], np.inf if side > 0 else 0.0, table)
        return np.asarray(furthest.accumulate(np.vstack([hazard(self.estimate.model, ages), table])))


def _at_depths(table: Floats, depths: Floats) -> Floats:
    logs = np.log(np.clip(table, 1e-300, 1e300))
    below = np.minimum(depths.astype(int), DEPTHS - 1)
    return np.asarray(np.exp(logs[below] + (depths - below)[..., None] * (logs[below + 1] - logs[below])))


def joined(first: Floats, second: Floats, side: Side) -> Floats:
    """The table of the sum of two independent terms: the squares of their depths add up."""
    depths = np.arange(DEPTHS + 1.0)[:, None]
    sums = _at_depths(first, depths * np.cos(ANGLES)) + _at_depths(second, depths * np.sin(ANGLES))
    best = sums.max(axis=1) if side > 0 else sums.min(axis=1)
    return np.asarray(np.where(best > 1e299, np.inf, np.where(best < 1e-299, 0.0, best)))
