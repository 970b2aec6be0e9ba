"""Figures from fitted life models, with the uncertainty that the likelihood gives R(time)."""

from dataclasses import replace

import numpy as np

from reliability.core import profile
from reliability.core.arrays import Floats, Ints, quiet
from reliability.core.life.estimate import LifeEstimate
from reliability.core.life.model import LifeModel
from reliability.core.system.figure import SCORES, Figure, Paced, from_hazard, log_odds_of, of_life, uncertain

SIDE = np.concatenate([np.arange(0.4, 3.01, 0.2), [3.4, 3.8, 4.3, 5.0]])
ROOTS = np.concatenate([-SIDE[::-1], SIDE])
# The small-sample correction is an expansion, and is not trusted to move a score further than this.
LARGEST_SHIFT = 1.0


@quiet
def fitted(estimate: LifeEstimate, time: float, pace: float, draw: str) -> tuple[Figure, bool]:
    """The figure, and whether its profile was traced far enough. Where it was not, that side is taken as unbounded."""
    assert estimate.peak is not None
    age = np.array([time * pace])
    value = of_life(estimate.model, time, pace)

    def log_hazard(points: Floats, _: Ints) -> Floats:
        return np.asarray(np.log(estimate.models(points).cumulative_hazard(age))[..., 0])

    found = profile.crossings(estimate.objective, estimate.peak, log_hazard, ROOTS)
    lost = np.isnan(found.value)
    shift = np.clip(np.nan_to_num(found.score_shift), -LARGEST_SHIFT, LARGEST_SHIFT)
    scores = np.maximum.accumulate(ROOTS + shift) + 1e-9 * np.arange(len(ROOTS))
    values = found.value.copy()
    if not lost.all():
        values[lost] = np.interp(ROOTS[lost], ROOTS[~lost], np.clip(values[~lost], -1e4, 1e4), -np.inf, np.inf)
    values = np.maximum.accumulate(np.clip(np.where(np.isnan(values), np.sign(ROOTS) * np.inf, values), -700, 7))

    def life_at(score: float | None) -> LifeModel:
        if score is None:
            return Paced(estimate.model, pace)
        return Paced(estimate.models(np.array([np.interp(score, scores, column) for column in found.point.T])), pace)

    table = log_odds_of(from_hazard(np.exp(np.interp(SCORES, scores, values))))
    return uncertain(replace(value, life_at=life_at), draw, table), not lost[np.abs(ROOTS) < 2.5].any()
