"""Estimates of R(t) that assume no model: Kaplan-Meier, and Turnbull's for inspection data."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from reliability.core.arrays import Floats, Ints, quiet
from reliability.core.life.data import LifeData

# Turnbull's bounds invert a matrix with a row for each step.
MOST_STEPS_WITH_BOUNDS = 1500


@dataclass(frozen=True)
class Steps:
    """R just after each time. Bounds are NaN where they are undefined."""

    time: Floats
    reliability: Floats
    lower: Floats
    upper: Floats
    converged: bool = True


def estimate(data: LifeData, confidence: float) -> Steps:
    return turnbull(data, confidence) if data.inspected.any() else kaplan_meier(data, confidence)


def _total_before(values: Floats, weights: Floats, times: Floats) -> Floats:
    order = np.argsort(values)
    return np.asarray(np.concatenate([[0.0], np.cumsum(weights[order])])[np.searchsorted(values[order], times)])


@quiet
def kaplan_meier(data: LifeData, confidence: float) -> Steps:
    """With Greenwood's variance. A unit suspended at a failure time was at risk at it; one that entered then was
    not.
    """
    time, which = np.unique(data.earliest[data.failed], return_inverse=True)
    failing = np.bincount(which, data.count[data.failed], len(time))
    at_risk = _total_before(data.entry, data.count, time) - _total_before(data.earliest, data.count, time)
    reliability = np.cumprod(1 - failing / at_risk, dtype=np.float64)
    return _with_bounds(time, reliability, np.cumsum(failing / (at_risk * (at_risk - failing))), confidence)


def _with_bounds(
    time: Floats, reliability: Floats, log_variance: Floats, confidence: float, converged: bool = True
) -> Steps:
    """Normal bounds on ln(-ln R), which keep within 0 and 1."""
    power = np.exp(special.ndtri((1 + confidence) / 2) * np.sqrt(log_variance) / -np.log(reliability))
    return Steps(time, reliability, reliability**power, reliability ** (1 / power), converged)


@quiet
def turnbull(data: LifeData, confidence: float) -> Steps:
    """The self-consistent estimate, by EM with squared extrapolation. Each step stands at the end of its interval."""
    rows, which = np.unique(np.column_stack([data.earliest, data.latest, data.entry]), axis=0, return_inverse=True)
    count = np.bincount(which.ravel(), data.count)
    earliest, latest, entry = rows.T
    opens = np.where(earliest == latest, np.nextafter(earliest, -np.inf), earliest)
    # Mass can lie only where some row's interval opens and the next thing to happen is a close or an entry.
    closes = np.unique(np.concatenate([latest, entry[entry > 0]]))
    ends = closes[np.unique(np.searchsorted(closes, opens, side="right"))]
    first, past, entered = (np.searchsorted(ends, edge, side="right") for edge in (opens, latest, entry))
    size = len(ends)

    def chances(mass: Floats) -> tuple[Floats, Floats]:
        tail = np.append(np.cumsum(mass[::-1])[::-1], 0.0)
        return tail[first] - tail[past], tail[entered]

    def from_on(start: Ints, amounts: Floats) -> Floats:
        return np.cumsum(np.bincount(start, amounts, size + 1), dtype=np.float64)[:-1]

    def improve(mass: Floats) -> Floats:
        seen, watched = chances(mass)
        unseen = (count / watched).sum() - from_on(entered, count / watched)
        expected = mass * np.maximum(from_on(first, count / seen) - from_on(past, count / seen) + unseen, 0)
        return np.asarray(expected / expected.sum())

    def log_likelihood(mass: Floats) -> float:
        seen, watched = chances(mass)
        return float(count @ np.log(seen / watched))

    mass, converged = np.full(size, 1 / size), False
    for _ in range(max(200, min(20_000, 50_000_000 // len(count)))):
        once = improve(mass)
        twice = improve(once)
        change, bend = once - mass, twice - 2 * once + mass
        if converged := bool(np.abs(np.cumsum(change)).max() < 1e-10):
            break
        stride = max(1.0, float(np.sqrt((change @ change) / (bend @ bend))))
        leap = improve(np.maximum(mass + 2 * stride * change + stride**2 * bend, twice / 100))
        mass = leap if log_likelihood(leap) >= log_likelihood(twice) else twice

    held = np.flatnonzero(mass > 1e-4 / count.sum())
    mass = mass[held] / mass[held].sum()
    first, past, entered = (np.searchsorted(held, edge) for edge in (first, past, entered))
    reliability = np.append(np.cumsum(mass[::-1])[::-1][1:], 0.0)
    variance = np.full(len(held), np.nan)
    if 1 < len(held) <= MOST_STEPS_WITH_BOUNDS:
        seen, watched = chances(mass)
        variance[:-1] = _variances(len(held), first, past, entered, count / seen**2, count / watched**2)
    shown = np.isfinite(ends[held])
    return _with_bounds(
        ends[held][shown], reliability[shown], (variance / reliability**2)[shown], confidence, converged
    )


def _variances(size: int, first: Ints, past: Ints, entered: Ints, seen: Floats, watched: Floats) -> Floats:
    """Of R between the steps, from the observed information."""
    information = np.zeros((size + 1, size + 1))
    for row, column, amount in ((first, first, seen), (past, past, seen), (first, past, -seen), (past, first, -seen)):
        np.add.at(information, (row, column), amount)
    np.add.at(information, (entered, entered), -watched)
    try:
        return np.diag(np.linalg.inv(information[1:-1, 1:-1]))
    except np.linalg.LinAlgError:
        return np.full(size - 1, np.nan)
