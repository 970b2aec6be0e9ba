"""Intervals on simulated figures. Each gives rows of value, lower bound, upper bound and standard error."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from reliability.core.arrays import Floats, Numeric, quiet
from reliability.core.simulation.sample import Quantity, Sample


@dataclass(frozen=True)
class Intervals:
    sample: Sample
    confidence: float
    # Whether to widen them by the uncertainty of the elements' lives, which more runs do not reduce.
    with_doubt: bool = True

    @property
    def _freedom(self) -> int:
        return (self.sample.blocks if self.sample.doubtful else self.sample.count) - 1

    @property
    def _tail(self) -> float:
        return (1 - self.confidence) / 2

    @property
    def _student(self) -> float:
        return -float(special.stdtrit(self._freedom, self._tail))

    @property
    def unseen(self) -> float:
        """The greatest likely mean number, in each run, of something that no run showed."""
        return -float(np.log(self._tail)) / self.sample.count

    def _variance(self, own: Quantity) -> Numeric:
        squares = own.between if self.sample.doubtful else own.between + own.within
        return np.divide(squares, self._freedom * self.sample.count)

    @quiet
    def difference(self, own: Quantity, jump: float = 0.0) -> Floats:
        """If it is 0 in every run, `jump` is what one run in which they differed might add."""
        variance = self._variance(own)
        half = jump * self.unseen if variance == 0 == own.value else self._student * np.sqrt(variance)
        return self._rows(own, own.value - half, own.value + half, -np.inf, np.inf)

    @quiet
    def amount(self, own: Quantity, jump: Numeric = 0.0) -> Floats:
        """Something that is never negative. If it is 0 in every run, `jump` is what one occurrence might add."""
        return self._rows(own, *self._gamma(own.value, self._variance(own), jump), 0.0, np.inf)

    @quiet
    def share_of_time(self, own: Quantity) -> Floats:
        value, variance = np.clip(own.value, 0, 1), self._variance(own)
        low, high = self._gamma(np.minimum(value, 1 - value), variance, 1.0)
        lower, upper = np.where(value > 0.5, 1 - high, low), np.where(value > 0.5, 1 - low, high)
        return self._rows(Quantity(value, own.within, own.between, own.departures), lower, upper, 0.0, 1.0)

    @quiet
    def share_of_runs(self, own: Quantity) -> Floats:
        """Clopper and Pearson's. Runs that share a draw count as fewer."""
        share, count = np.clip(own.value, 0, 1), self.sample.count
        runs = np.fmin(share * (1 - share) / self._variance(own), count) if self.sample.doubtful else count
        hits, misses = runs * share, runs * (1 - share)
        lower = np.where(hits > 0, special.betaincinv(hits, misses + 1, self._tail), 0.0)
        upper = np.where(misses > 0, special.betaincinv(hits + 1, misses, 1 - self._tail), 1.0)
        return self._rows(own, lower, upper, 0.0, 1.0)

    def _gamma(self, value: Numeric, variance: Numeric, jump: Numeric) -> tuple[Numeric, Numeric]:
        """The bounds of a Poisson count of equal jumps with this mean and variance.

        With many events they are Student's. With few they lean upwards, as a sum of rare events does.
        """
        size, events, tail = variance / value, value**2 / variance, special.ndtr(-self._student)
        steady = (variance == 0) | (events > 1e24)
        lower = np.where(steady, value, size * special.gammaincinv(events, tail))
        upper = np.where(steady, value, size * special.gammainccinv(events + 1, tail))
        return lower, np.where(steady & (value == 0), jump * self.unseen, upper)

    @quiet
    def noise_share(self, own: Quantity) -> Numeric:
        """How much of the variance between draws is only the chance of their runs."""
        sample = self.sample
        noise = np.divide(own.within, sample.count - sample.blocks) / np.divide(own.between, sample.blocks - 1)
        return np.fmin(noise, 1.0)

    def _rows(self, own: Quantity, lower: Numeric, upper: Numeric, least: float, most: float) -> Floats:
        value = own.value
        if self.with_doubt and own.departures is not None:
            ends = np.quantile(own.departures, [self._tail, 1 - self._tail], axis=0, method="hazen")
            below, above = ends * np.sqrt(1 - self.noise_share(own))
            lower = value - np.hypot(value - lower, np.minimum(below, 0))
            upper = value + np.hypot(upper - value, np.maximum(above, 0))
        lower, upper = np.clip(np.minimum(lower, value), least, most), np.clip(np.maximum(upper, value), least, most)
        return np.stack(np.broadcast_arrays(value, lower, upper, np.sqrt(self._variance(own))), axis=-1)
