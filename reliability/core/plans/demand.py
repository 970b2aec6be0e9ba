"""What a test must tell apart, and the limits within which any plan can. Times are in units of the bad MTBF."""

from dataclasses import dataclass
from functools import cached_property
from math import ceil, log

import numpy as np
from scipy import optimize, special

from reliability.core.plans.plan import Plan

# The longest lists of a plan, and the most failures that the fixed-length test of a design may need.
MOST_ROWS, MOST_FIXED_FAILURES = 3000, 1200
# Limits that are left out are this many times those of the fixed-length test.
ROOM = 1.25


@dataclass(frozen=True)
class Limits:
    failures: int
    time: float


@dataclass(frozen=True)
class Demand:
    """`ratio` is the good MTBF over the bad."""

    ratio: float
    producer_risk: float
    consumer_risk: float

    @property
    def decay(self) -> float:
        """How fast the log-likelihood ratio of bad to good falls while nothing fails."""
        return 1 - 1 / self.ratio

    @property
    def slope(self) -> float:
        """The time that makes up for one failure."""
        return log(self.ratio) / self.decay

    def risks(self, plan: Plan) -> tuple[float, float]:
        return plan.at(self.ratio).rejection, plan.at(1.0).acceptance

    def is_met_by(self, plan: Plan) -> bool:
        producer, consumer = self.risks(plan)
        return producer <= self.producer_risk * (1 + 1e-9) and consumer <= self.consumer_risk * (1 + 1e-9)

    @cached_property
    def fixed(self) -> Limits | None:
        """The shortest fixed-length test, unless it is too long. No plan of any shape does with fewer failures."""
        failures = np.arange(1, MOST_FIXED_FAILURES + 1)
        times = special.gammainccinv(failures, self.consumer_risk)
        enough = np.flatnonzero(special.gammainc(failures, times / self.ratio) <= self.producer_risk)
        return Limits(int(failures[enough[0]]), float(times[enough[0]])) if len(enough) else None

    @cached_property
    def least(self) -> Limits:
        """The tightest limits that allow a plan.

        By Neyman and Pearson's lemma, the best use of a time is to run to its end and count the failures, with the
        borderline count accepted only in part. That takes a little less time than the fixed-length test.
        """
        assert self.fixed is not None
        rows = self.fixed.failures
        if rows == 1:
            return self.fixed

        def excess(time: float) -> float:
            bad, good = (special.gammaincc([rows - 1, rows], mean) for mean in (time, time / self.ratio))
            return float(1 - np.interp(self.consumer_risk, bad, good) - self.producer_risk)

        shortest = special.gammainccinv(rows - 1, self.consumer_risk)
        if excess(shortest) * excess(self.fixed.time) >= 0:
            return self.fixed
        return Limits(rows, optimize.brentq(excess, shortest, self.fixed.time, rtol=1e-14))

    def allows(self, limits: Limits) -> bool:
        return limits.failures >= self.least.failures and limits.time >= self.least.time

    def limits(self, failures: int | None = None, time: float | None = None) -> Limits:
        """A limit that is left out is chosen to suit the other, or else the fixed-length test."""
        assert self.fixed is not None
        if failures is None:
            suited = ceil(time / self.slope) + 1 if time else 0
            failures = min(max(ceil(ROOM * self.fixed.failures), suited), MOST_ROWS)
            return Limits(failures, time or ROOM * self.fixed.time)
        return Limits(failures, time or max(ROOM * self.fixed.time, failures * self.slope))
