"""What is kept of the runs: sums whose size does not depend on how many there are."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from reliability.core.arrays import Floats, Ints, Numeric
from reliability.core.kernels import kernel
from reliability.core.spread import Arrays

# Of a number's 52 bits of fraction, a tally of values keeps 11: whole numbers to 4096 exactly, others to 0.05 %.
DROPPED_BITS, KEPT_BITS = 41, 23


@kernel
def moments(rows: Floats) -> tuple[Floats, Floats]:
    """Each column's mean and sum of squared deviations. A constant column gives exactly its value and 0."""
    mean, squares = np.zeros(rows.shape[1]), np.zeros(rows.shape[1])
    for row in range(len(rows)):
        for column in range(rows.shape[1]):
            step = rows[row, column] - rows[0, column]
            mean[column] += step
            squares[column] += step * step
    for column in range(rows.shape[1]):
        squares[column] = max(squares[column] - mean[column] ** 2 / len(rows), 0.0)
        mean[column] = rows[0, column] + mean[column] / len(rows)
    return mean, squares


def summary(rows: Floats, headline: Floats, tallied: Floats, more: tuple[Floats, Floats]) -> Arrays:
    """Of a block. `headline` also keeps its cross products, `tallied` its values, and `more` is already summed."""
    parts = [moments(rows), more, moments(headline)]
    deviations = headline - parts[2][0]
    rounded_up = (np.ascontiguousarray(tallied + 0.0).view(np.int64) + (1 << DROPPED_BITS) - 1) >> DROPPED_BITS
    keys, counts = np.unique(rounded_up + (np.arange(tallied.shape[1]) << KEPT_BITS), return_counts=True)
    return {
        "count": np.array(len(rows)),
        "mean": np.concatenate([mean for mean, _ in parts]),
        "squares": np.concatenate([squares for _, squares in parts]),
        # Not by BLAS, whose order of summing depends on its threads.
        "cross": np.einsum("ri,rj->ij", deviations, deviations),
        "keys": keys,
        "counts": counts,
    }


@dataclass(frozen=True)
class Quantity:
    """One figure or an array of them, with sums of squares within the blocks and between them."""

    value: Numeric
    within: Numeric
    between: Numeric
    # [draw, ...]: each draw's departure from `value`, when a block is one draw of the uncertain inputs.
    departures: Numeric = None

    def times(self, factor: Numeric) -> "Quantity":
        departures = None if self.departures is None else factor * self.departures
        return Quantity(factor * self.value, factor**2 * self.within, factor**2 * self.between, departures)


@dataclass
class Sample:
    """Blocks merged in order, as Chan, Golub and LeVeque merge variances. The headline columns come last."""

    # Above 0 if each block is a draw of the uncertain inputs.
    draws_kept: int = 0
    count: int = 0
    blocks: int = 0
    mean: Numeric = 0.0
    within: Numeric = 0.0
    between: Numeric = 0.0
    cross_within: Numeric = 0.0
    cross_between: Numeric = 0.0
    draws: list[Floats] = field(default_factory=list)
    keys: Ints = field(default_factory=lambda: np.zeros(0, np.int64))
    counts: Floats = field(default_factory=lambda: np.zeros(0))

    def add(self, block: Arrays) -> None:
        size, step = int(block["count"]), block["mean"] - self.mean
        weight, headline = self.count * size / (self.count + size), step[-len(block["cross"]) :]
        self.count, self.blocks = self.count + size, self.blocks + 1
        self.mean = self.mean + step * (size / self.count)
        self.within = self.within + block["squares"]
        self.between = self.between + weight * step**2
        self.cross_within = self.cross_within + block["cross"]
        self.cross_between = self.cross_between + weight * np.outer(headline, headline)
        if len(self.draws) < self.draws_kept:
            self.draws.append(block["mean"])
        self._tally(block["keys"], block["counts"])

    def _tally(self, keys: Ints, counts: Ints) -> None:
        """Both lists of keys are sorted, so the block's go into place with no second sort of the whole."""
        places = np.searchsorted(self.keys, keys)
        new = places == np.searchsorted(self.keys, keys, side="right")
        self.counts[places[~new]] += counts[~new]
        self.keys = np.insert(self.keys, places[new], keys[new])
        self.counts = np.insert(self.counts, places[new], counts[new])

    @property
    def doubtful(self) -> bool:
        return self.draws_kept > 0

    @property
    def headline(self) -> Floats:
        return np.asarray(self.mean[-len(self.cross_within) :])

    def columns(self, places: Numeric) -> Quantity:
        value = self.mean[places]
        departures = np.array([draw[places] for draw in self.draws]) - value if self.doubtful else None
        return Quantity(value, self.within[places], self.between[places], departures)

    def linear(self, value: float, slopes: Floats) -> Quantity:
        """A function of the headline means, from its value and its slopes (the delta method)."""
        used = np.flatnonzero(slopes)
        products = np.outer(slopes[used], slopes[used])

        def spread(cross: Floats) -> float:
            terms = products * cross[np.ix_(used, used)]
            return 0.0 if terms.sum() < 1e-13 * np.abs(terms).sum() else float(terms.sum())

        departures = (self.columns(used - len(slopes)).departures * slopes[used]).sum(1) if self.doubtful else None
        return Quantity(value, spread(self.cross_within), spread(self.cross_between), departures)

    def distribution(self, tallied: int) -> tuple[Floats, Floats]:
        """The values that a tallied column took, and the share of runs at or below each."""
        own = self.keys >> KEPT_BITS == tallied
        values = ((self.keys[own] & ((1 << KEPT_BITS) - 1)) << DROPPED_BITS).view(np.float64)
        return values, np.cumsum(self.counts[own]) / self.count

    def quantiles(self, tallied: int, shares: list[float]) -> list[float]:
        values, below = self.distribution(tallied)
        return [float(values[np.searchsorted(below, share - 1e-12)]) for share in shares]


def merged(blocks: Iterable[Arrays]) -> Arrays:
    """The summary of several blocks' runs, as if they had been one block."""
    sample = Sample()
    for block in blocks:
        sample.add(block)
    return {
        "count": np.array(sample.count),
        "mean": sample.mean,
        "squares": sample.within + sample.between,
        "cross": sample.cross_within + sample.cross_between,
        "keys": sample.keys,
        "counts": sample.counts,
    }
