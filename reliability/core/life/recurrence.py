"""Failures of systems that are repaired and run on."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from reliability.core import newton, profile
from reliability.core.arrays import Floats, Ints, quiet
from reliability.core.life.fit import NoFit


@dataclass(frozen=True, eq=False)
class Histories:
    # One entry for each failure, in time order: its time, and its system's number.
    time: Floats
    system: Ints
    # For each system: when watching stopped, and whether it stopped because of a failure.
    end: Floats
    ended_at_failure: np.ndarray


@quiet
def crow_amsaa(histories: Histories, confidence: float) -> Floats:
    """Rows of (value, lower, upper) for beta, lambda, and one system's MTBF at the last time. E N(t) = lambda
    t^beta.
    """
    last, count = histories.end.max(), len(histories.time)
    log_sum = np.log(histories.time / last).sum()
    ends, systems = np.unique(histories.end[histories.end > 0] / last, return_counts=True)
    if log_sum == 0:
        raise NoFit("A trend needs a failure before the last time.")

    def objective(points: Floats, _: Ints) -> Floats:
        """Coordinates: ln beta, and ln of the failures expected by the last time."""
        beta = np.exp(points[..., 0])
        return np.asarray(
            count * points.sum(axis=-1) + beta * log_sum - np.exp(points[..., 1]) * (ends ** beta[..., None] @ systems)
        )

    beta = -count / log_sum
    peak = newton.summits(objective, np.log([[beta, count / (ends**beta @ systems)]]))
    if not peak.regular[0]:
        raise NoFit("The estimate of the trend did not converge.")
    logs = [
        lambda x: x[..., 0],
        lambda x: x[..., 1] - np.exp(x[..., 0]) * np.log(last),
        lambda x: np.log(last) - x[..., 0] - x[..., 1],
    ]
    return np.exp(profile.intervals(objective, peak, logs, confidence))


@quiet
def laplace_test(histories: Histories) -> tuple[float, float]:
    """The score, positive if failures crowd towards the end, and its two-sided p. A failure that ended a watch is
    left out.
    """
    counts = np.bincount(histories.system, minlength=len(histories.end)) - histories.ended_at_failure
    total = histories.time.sum() - histories.end @ histories.ended_at_failure
    score = (total - counts @ histories.end / 2) / np.sqrt(counts @ histories.end**2 / 12)
    return float(score), float(2 * special.ndtr(-abs(score)))


@quiet
def mean_cumulative(histories: Histories, times: Floats, confidence: float) -> Floats:
    """Nelson's estimate, as rows of (value, lower, upper); NaN past the last watch.

    The variance is Lawless and Nadeau's, which lets systems differ, but never below the Poisson one when they are few.
    """
    systems = len(histories.end)
    share = 1 / (systems - np.searchsorted(np.sort(histories.end), histories.time))
    total, poisson = (np.concatenate([[0.0], np.cumsum(terms)]) for terms in (share, share**2))
    watched = np.searchsorted(histories.time, histories.end, side="right")
    rows = []
    for time, seen in zip(times, np.searchsorted(histories.time, times, side="right"), strict=True):
        own = np.bincount(histories.system[:seen], share[:seen], systems) - poisson[np.minimum(watched, seen)]
        variance = max(own @ own, poisson[seen] if systems < 10 else 0.0)
        factor = np.exp(special.ndtri((1 + confidence) / 2) * np.sqrt(variance) / total[seen])
        rows.append(
            [total[seen], total[seen] / factor, total[seen] * factor] if time <= histories.end.max() else [np.nan] * 3
        )
    return np.reshape(rows, (-1, 3))
