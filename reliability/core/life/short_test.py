"""A constant failure rate from a short test, and its correction by regression on simulated tests."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from reliability.core.arrays import Floats, quiet

MODE_BINS = 5


@dataclass(frozen=True)
class Plan:
    units: int
    replaced: bool
    # A test stops either at a time, or at its `failures`-th failure.
    duration: float | None
    failures: int

    def ends(self, times: Floats) -> Floats:
        """For tests as rows of failure times, padded with NaN."""
        return np.asarray(np.nanmax(times, axis=1) if self.duration is None else np.full(len(times), self.duration))

    def survivors(self, times: Floats) -> Floats:
        return np.asarray(self.units - (not self.replaced) * np.isfinite(times).sum(axis=1), float)

    def total_time(self, times: Floats) -> Floats:
        return np.asarray(self.survivors(times) * self.ends(times) + (not self.replaced) * np.nansum(times, axis=1))

    def rate(self, times: Floats) -> Floats:
        return np.asarray(np.isfinite(times).sum(axis=1) / self.total_time(times))

    def most_failures(self, rate: float) -> int:
        """More failures than a test at this rate will ever show."""
        if self.duration is None:
            return self.failures
        expected = rate * self.units * self.duration
        return int(min(expected + 8 * np.sqrt(expected) + 10, np.inf if self.replaced else self.units))

    def simulate(self, rates: Floats, random: np.random.Generator) -> tuple[Floats, Floats]:
        """The tests that had a failure, and their true rates."""
        width = self.most_failures(float(rates.max()))
        running = self.units - (not self.replaced) * np.arange(width)
        times = np.cumsum(random.exponential(size=(len(rates), width)) / running, axis=1) / rates[:, None]
        times[times > (self.duration or np.inf)] = np.nan
        kept = np.isfinite(times[:, 0])
        return times[kept], rates[kept]


@quiet
def mtbf_bounds(total_time: float, failures: int, stopped_on_time: bool, confidence: float) -> tuple[float, float]:
    tail = (1 - confidence) / 2
    lower = total_time / special.gammainccinv(failures + stopped_on_time, tail)
    return float(lower), float(total_time / special.gammaincinv(failures, tail)) if failures else np.inf


@quiet
def features(plan: Plan, times: Floats) -> Floats:
    """A constant, and ten figures of each test that do not depend on the unit of time. An undefined one is 0."""
    ends, survivors, failed = plan.ends(times), plan.survivors(times), np.isfinite(times)
    values = np.column_stack([np.where(failed, times, ends[:, None]), ends])
    weights = np.column_stack([failed, survivors])
    size, failures = weights.sum(axis=1), failed.sum(axis=1)
    mean = (weights * values).sum(axis=1) / size
    second, third, fourth = ((weights * (values - mean[:, None]) ** power).sum(axis=1) / size for power in (2, 3, 4))
    second = np.where(second > (1e-12 * mean) ** 2, second, np.nan)
    failure_mean = np.nansum(times, axis=1) / failures
    failure_deviation = np.sqrt(np.nansum((times - failure_mean[:, None]) ** 2, axis=1) / (failures - 1))
    low, high = values[:, 0], np.where(weights > 0, values, 0).max(axis=1)
    so_far, each = weights.cumsum(axis=1), np.arange(len(times))
    middles = [values[each, (so_far >= place[:, None]).argmax(axis=1)] for place in (size / 2, (size + 1) / 2)]
    bins = np.minimum(np.nan_to_num((values - low[:, None]) / (high - low)[:, None]) * MODE_BINS, MODE_BINS - 1).astype(
        int
    )
    fullest = np.argmax([(weights * (bins == number)).sum(axis=1) for number in range(MODE_BINS)], axis=0)
    columns = [
        np.ones(len(times)),
        failures / size,
        np.sqrt(second * size / (size - 1)) / mean,
        failure_deviation / failure_mean,
        third / second**1.5,
        fourth / second**2 - 3,
        failure_mean / mean,
        np.where(survivors > 0, ends / mean, 0.0),
        (mean - (low + high) / 2) / mean,
        (middles[0] + middles[1]) / 2 / mean,
        (low + (fullest + 0.5) * (high - low) / MODE_BINS) / mean,
    ]
    return np.asarray(np.nan_to_num(np.column_stack(columns), nan=0.0, posinf=0.0, neginf=0.0))


@dataclass(frozen=True, eq=False)
class Correction:
    plan: Plan
    weights: Floats

    @classmethod
    def learnt(cls, plan: Plan, times: Floats, rates: Floats) -> "Correction":
        """Regresses the logarithm of the true rate over the estimate: the ratio itself is far less stable."""
        return cls(plan, np.linalg.lstsq(features(plan, times), np.log(rates / plan.rate(times)), rcond=1e-10)[0])

    def rate(self, times: Floats) -> Floats:
        return np.asarray(self.plan.rate(times) * np.exp(features(self.plan, times) @ self.weights))
