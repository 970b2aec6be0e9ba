"""A test under way: its total time, its decision, and what that decision shows of the MTBF."""

from collections.abc import Callable
from dataclasses import dataclass
from math import exp, inf, log
from typing import Any, Literal

import numpy as np
from scipy import optimize

from reliability.core import newton
from reliability.core.arrays import Floats, Ints
from reliability.core.life.estimate import LifeEstimate
from reliability.core.life.standard import Exponential
from reliability.core.plans.plan import Plan

Decision = Literal["accept", "reject", "continue"]


def total_times(starts: Floats, ends: Floats, counts: Floats, moments: Floats) -> Floats:
    """The time run by each moment, over groups of units that each ran from a start to an end on the same clock."""
    edges, which = np.unique(np.concatenate([starts, ends]), return_inverse=True)
    running = np.cumsum(np.bincount(which, np.concatenate([counts, -counts])))
    return np.asarray(np.interp(moments, edges, np.append(0.0, np.cumsum(running[:-1] * np.diff(edges)))))


@dataclass(frozen=True)
class Standing:
    """Where the test ended, or else where it is now."""

    decision: Decision
    time: float
    failures: int


def follow(plan: Plan, failures: Floats, now: float) -> Standing:
    """`failures` are in order. One that falls exactly on a boundary counts against the batch."""
    for before, time in enumerate(failures[: len(plan)].tolist()):
        if plan.accept[before] < time:
            return Standing("accept", float(plan.accept[before]), before)
        if before + 1 == len(plan) or time <= plan.reject[before + 1]:
            return Standing("reject", time, before + 1)
    needed = float(plan.accept[len(failures)])
    return Standing("accept" if needed <= now else "continue", min(needed, now), len(failures))


def mtbf_after(plan: Plan, end: Standing, confidence: float) -> tuple[float, float, float]:
    """The median-unbiased MTBF and its exact bounds, allowing for the rule that stopped the test.

    The ways to end are ordered along the boundaries: the earliest rejection is the worst, and acceptance with no
    failure the best. A bound is the MTBF at which an end so good, or so bad, has the tail's probability.
    """
    tail, scale = (1 - confidence) / 2, end.time / max(end.failures, 1)
    cut = plan.stopped_at(end.time)

    def better(share_of_ties: float) -> Callable[[float], float]:
        if end.decision == "reject":
            return lambda mtbf: cut.at(mtbf).acceptance
        weights = np.append(np.ones(end.failures), share_of_ties)
        return lambda mtbf: float(cut.at(mtbf).accepted[: len(weights)] @ weights)

    def solve(chance: Callable[[float], float], goal: float) -> float:
        low, high = log(scale) - 30, log(scale) + 30
        while chance(exp(high)) < goal and high < 650:
            high += 30
        return exp(optimize.brentq(lambda point: chance(exp(point)) - goal, low, high, xtol=1e-12))

    if end.failures == 0:
        return inf, end.time / -log(tail), inf
    return solve(better(0.5), 0.5), solve(better(1.0), tail), solve(better(0.0), 1 - tail)


def constant_rate(failures: float, time: float) -> LifeEstimate:
    """The likelihood, which no stopping rule changes. The coordinate is the logarithm of the rate over its estimate."""

    def objective(points: Floats, _: Ints) -> Floats:
        return np.asarray(failures * (points[..., 0] - np.exp(points[..., 0])))

    def models(points: Floats) -> Exponential:
        rates: Any = rate * np.exp(points)  # A model's parameter may be an array, for many models at once.
        return Exponential(rates)

    rate, peak = failures / time, newton.summits(objective, np.zeros((1, 1)))
    return LifeEstimate(Exponential(rate), objective, peak, models)
