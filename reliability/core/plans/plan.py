"""A test plan's boundaries, and what exactly follows from them. Times are total operating time over all units."""

from dataclasses import dataclass
from math import exp, lgamma, log

import numpy as np

from reliability.core.arrays import Floats
from reliability.core.kernels import kernel

# Poisson terms smaller than this are dropped, which keeps long plans fast.
NEGLIGIBLE = 1e-40


@dataclass(frozen=True, eq=False)
class Plan:
    """Accept on reaching `accept[r]` with r failures. Reject if failure r comes at or before `reject[r]`.

    Failure number `len(accept)` always rejects. Neither list falls, and they do not cross.
    """

    accept: Floats
    reject: Floats

    @classmethod
    def fixed(cls, time: float, failures: int) -> "Plan":
        return cls(np.full(failures, float(time)), np.zeros(failures))

    def __len__(self) -> int:
        return len(self.accept)

    def scaled(self, factor: float) -> "Plan":
        return Plan(self.accept * factor, self.reject * factor)

    def stopped_at(self, time: float) -> "Plan":
        return Plan(np.minimum(self.accept, time), np.minimum(self.reject, time))

    def trimmed(self) -> "Plan":
        """The same test without the rows that it can never reach."""
        closed = np.flatnonzero(self.reject[1:] >= self.accept[:-1])
        rows = closed[0] + 1 if len(closed) else len(self)
        return Plan(self.accept[:rows], self.reject[:rows])

    def padded(self, rows: int) -> "Plan":
        """The same test, with rows that it can never reach added up to this number."""
        extra = np.full(max(rows - len(self), 0), self.accept[-1])
        return Plan(np.append(self.accept, extra), np.append(self.reject, extra))

    def at(self, mtbf: float) -> "Outcomes":
        return Outcomes(self, mtbf, *_carry(self.accept, self.reject, float(mtbf)))

    def latest_calendar_times(self, units: int, replaced: bool) -> Floats:
        """When each row accepts. If failed units are not replaced, it is latest when they fail as early as they may."""
        if replaced:
            return self.accept / units
        running = units - np.arange(len(self))
        entered = np.append(0.0, np.cumsum(np.diff(self.reject) / running[:-1]))
        return np.asarray(entered + (self.accept - self.reject) / running)


@dataclass(frozen=True, eq=False)
class Outcomes:
    """The probability of each way to end, by the number of failures at the end."""

    plan: Plan
    mtbf: float
    accepted: Floats
    rejected: Floats

    @property
    def acceptance(self) -> float:
        return min(float(self.accepted.sum()), 1.0)

    @property
    def rejection(self) -> float:
        return min(float(self.rejected.sum()), 1.0)

    @property
    def time_by_failures(self) -> Floats:
        """The expected time spent with r failures: the MTBF, times the probability that one more comes."""
        ended = self.rejected[1:] + np.append(self.accepted[1:], 0.0)
        return np.asarray(self.mtbf * np.cumsum(ended[::-1])[::-1])

    @property
    def expected_time(self) -> float:
        return float(self.time_by_failures.sum())

    @property
    def expected_time_to_accept(self) -> float:
        return float(self.accepted @ self.plan.accept) / self.acceptance if self.acceptance else np.nan

    def expected_calendar_time(self, units: int, replaced: bool) -> float:
        running = units if replaced else units - np.arange(len(self.plan))
        return float((self.time_by_failures / running).sum())


@kernel
def _poisson(mean: float, width: int, terms: Floats, tails: Floats) -> int:
    """Fills in P(X = j) and P(X >= j), and returns a j, at most `width`, before which the terms matter."""
    count, logarithm = 0, log(mean)
    while count < width:
        # The recurrence is quicker, but cannot start from a term that has underflowed.
        if count and terms[count - 1] > 1e-290:
            terms[count] = terms[count - 1] * mean / count
        else:
            terms[count] = exp(count * logarithm - mean - lgamma(count + 1.0))
        count += 1
        if count > mean + 1 and terms[count - 1] < NEGLIGIBLE:
            break
    if mean > count:
        tail = 1.0 - terms[:count].sum()
    else:
        tail, term, index = 0.0, terms[count - 1] * mean / count, count
        while term > 1e-17 * tail:
            tail += term
            index += 1
            term *= mean / index
    tails[count] = tail
    for j in range(count - 1, -1, -1):
        tails[j] = tails[j + 1] + terms[j]
    return count


@kernel
def _carry(accept: Floats, reject: Floats, mtbf: float) -> tuple[Floats, Floats]:
    """Demidovich's method: carry the probabilities of the undecided states from one boundary time to the next."""
    rows = len(accept)
    accepted, rejected, live = np.zeros(rows), np.zeros(rows + 1), np.zeros(rows)
    terms, tails = np.zeros(rows + 1), np.zeros(rows + 1)
    live[0] = 1.0
    # The states from `low` up to `high` are undecided, and failure number `high` rejects.
    low, high, now = 0, 1, 0.0
    while low < high:
        until = min(accept[low], reject[high]) if high < rows else accept[low]
        mean = min((until - now) / mtbf, 1e300)
        if mean > 0:
            count = _poisson(mean, high - low, terms, tails)
            for state in range(high - 1, low - 1, -1):
                if high - state <= count:
                    rejected[high] += live[state] * tails[high - state]
                total = 0.0
                for more in range(min(state - low + 1, count)):
                    total += live[state - more] * terms[more]
                live[state] = total
            now = until
        if accept[low] <= until:
            accepted[low] = live[low]
            low += 1
        else:
            high += 1
    return accepted, rejected
