"""Life data under any censoring, and its likelihood."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from reliability.core.arrays import Bools, Floats, Numeric, quiet
from reliability.core.life.model import LifeModel


@dataclass(frozen=True, eq=False)
class LifeData:
    """`count` units, watched from age `entry`, each failed after `earliest` and by `latest`.

    The two are equal for a failure seen as it happened. `latest` is infinite for a suspension, and
    `earliest` is the entry age for a unit found failed at its first inspection.
    """

    earliest: Floats
    latest: Floats
    count: Floats
    entry: Floats

    @classmethod
    def of(cls, time: Numeric, failed: Numeric = True, count: Numeric = 1.0) -> Self:
        """Failures and suspensions, watched from new."""
        time = np.asarray(time, float)
        return cls(time, np.where(failed, time, np.inf), np.zeros(len(time)) + count, np.zeros(len(time)))

    @cached_property
    def exact(self) -> Bools:
        return np.asarray(self.earliest == self.latest)

    @cached_property
    def failed(self) -> Bools:
        return np.isfinite(self.latest)

    @cached_property
    def inspected(self) -> Bools:
        """Rows whose failure is known only to lie in an interval."""
        return self.failed & ~self.exact

    @property
    def units(self) -> int:
        return round(float(self.count.sum()))

    @property
    def failures(self) -> int:
        return round(float(self.count[self.failed].sum()))

    @property
    def is_plain(self) -> bool:
        """Whether there are only failures and suspensions, all watched from new."""
        return not self.inspected.any() and not self.entry.any()

    @property
    def last_time(self) -> float:
        return float(np.where(self.failed, self.latest, self.earliest).max())

    def take(self, rows: Numeric) -> "LifeData":
        return LifeData(self.earliest[rows], self.latest[rows], self.count[rows], self.entry[rows])

    def suspending(self, rows: Bools) -> "LifeData":
        """The same data with these failures turned into suspensions at the last age they were known to work."""
        return LifeData(self.earliest, np.where(rows, np.inf, self.latest), self.count, self.entry)


@dataclass(frozen=True, eq=False)
class Likelihood:
    """The log-likelihood of a data set, as its four kinds of term, each with its weights."""

    failures: tuple[Floats, Floats]
    survivals: tuple[Floats, Floats]
    entries: tuple[Floats, Floats]
    intervals: tuple[Floats, Floats, Floats]

    @classmethod
    def of(cls, data: LifeData) -> Self:
        def tally(time: Floats, rows: Bools) -> tuple[Floats, Floats]:
            distinct, which = np.unique(time[rows], return_inverse=True)
            return distinct, np.bincount(which, data.count[rows], len(distinct)).astype(float)

        spans, weights = tally(data.earliest + 1j * np.where(data.failed, data.latest, 0), data.inspected)  # type: ignore[arg-type]
        return cls(
            tally(data.earliest, data.exact),
            tally(data.earliest, ~data.failed),
            tally(data.entry, data.entry > 0),
            (spans.real.copy(), spans.imag.copy(), weights),
        )

    @property
    def terms(self) -> int:
        return sum(len(part[0]) for part in (self.failures, self.survivals, self.entries, self.intervals))

    @quiet
    def __call__(self, model: LifeModel) -> Numeric:
        """For parameters that are arrays with a last axis of length 1, an array without that axis."""
        total: Numeric = 0.0
        if len(self.failures[0]):
            total = total + model.log_density(self.failures[0]) @ self.failures[1]
        if len(self.survivals[0]):
            total = total - model.cumulative_hazard(self.survivals[0]) @ self.survivals[1]
        if len(self.entries[0]):
            total = total + model.cumulative_hazard(self.entries[0]) @ self.entries[1]
        start, end, weights = self.intervals
        if len(start):
            before = np.where(start > 0, model.cumulative_hazard(start), 0.0)
            gain = model.cumulative_hazard(end) - before
            terms = np.log(-np.expm1(-gain)) - before
            if (narrow := (gain < 1e-5 * before) & (np.abs(gain) < 1e-5)).any():
                # Subtraction has lost the digits, and over so short a stretch the density is level.
                terms = np.where(narrow, model.log_density((start + end) / 2) + np.log(end - start), terms)
            total = total + terms @ weights
        return np.where(np.isfinite(total), total, -np.inf)

    def condensed(self, bins: int) -> "Likelihood":
        """Nearly the same function from at most about 4 × `bins` terms of each kind; intervals stay as they are."""
        failures, survivals, entries = (
            _condense(*part, bins) for part in (self.failures, self.survivals, self.entries)
        )
        return Likelihood(failures, survivals, entries, self.intervals)


def _condense(time: Floats, weight: Floats, bins: int) -> tuple[Floats, Floats]:
    """Replace each narrow bin of sorted times by the two points that keep its first three moments (Gauss's rule).

    Bins are narrow both in rank and in log time. The first and last times stay, since thresholds lean on them.
    """
    if len(time) <= 4 * bins:
        return time, weight
    ends = max(2, bins // 10)
    inner, mass = time[ends:-ends], weight[ends:-ends]
    by_rank = np.linspace(0, len(inner), bins, endpoint=False).astype(int)
    by_size = np.searchsorted(inner, np.geomspace(inner[0], inner[-1], bins, endpoint=False))
    starts = np.union1d(by_rank, np.minimum(by_size, len(inner) - 1))
    total = np.add.reduceat(mass, starts)
    mean = np.add.reduceat(mass * inner, starts) / total
    offset = inner - np.repeat(mean, np.diff(starts, append=len(inner)))
    squares = mass * offset**2
    variance = np.maximum(np.add.reduceat(squares, starts) / total, (1e-12 * mean) ** 2)
    lean = np.add.reduceat(squares * offset, starts) / total / variance / 2
    half = np.sqrt(variance + lean**2)
    upper_share = (half - lean) / (2 * half)
    return (
        np.concatenate([time[:ends], mean + lean - half, mean + lean + half, time[-ends:]]),
        np.concatenate([weight[:ends], total * (1 - upper_share), total * upper_share, weight[-ends:]]),
    )
