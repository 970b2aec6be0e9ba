"""Sums of squares. Every model is fitted to the cells' means, so the work does not grow with the rows.

A mean is weighted by the root of its cell's count. A model is then an orthogonal projection of the weighted means,
and its rank says what the filled cells can tell apart.
"""

import math
from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations
from typing import Self, TypeAlias

import numpy as np
from scipy import special

from reliability.core.arrays import Floats, Ints

# The numbers of the factors in a main effect or an interaction.
Term: TypeAlias = tuple[int, ...]

RANK_TOLERANCE = 1e-9


def terms_up_to(order: int, factors: int) -> list[Term]:
    return [term for size in range(1, order + 1) for term in combinations(range(factors), size)]


@dataclass(frozen=True, eq=False)
class Cells:
    """The combinations of levels that hold any rows."""

    # How many levels each factor has.
    shape: tuple[int, ...]
    # [factor, cell]
    levels: Ints
    of_row: Ints
    # Responses are held less this, so that constant leading digits cost no precision.
    origin: float
    response: Floats
    _projections: dict[frozenset[Term], Floats] = field(default_factory=dict)

    @classmethod
    def of(cls, levels: list[Ints], response: Floats) -> Self:
        shape = tuple(int(own.max()) + 1 for own in levels)
        filled, of_row = np.unique(np.ravel_multi_index(levels, shape), return_inverse=True)
        origin = float(np.median(response))
        return cls(shape, np.array(np.unravel_index(filled, shape)), of_row, origin, response - origin)

    @cached_property
    def count(self) -> Ints:
        return np.bincount(self.of_row)

    @cached_property
    def mean(self) -> Floats:
        return np.bincount(self.of_row, self.response) / self.count

    @cached_property
    def variance(self) -> Floats:
        """NaN for a cell with one row."""
        squares = np.bincount(self.of_row, (self.response - self.mean[self.of_row]) ** 2)
        return squares / np.where(self.count > 1, self.count - 1, np.nan)

    @cached_property
    def rounding(self) -> float:
        """A sum of squares below this is left by arithmetic alone."""
        return float(len(self.response) * (1e-13 * np.ptp(self.response) + 2e-16 * abs(self.origin)) ** 2)

    @property
    def empty(self) -> int:
        return math.prod(self.shape) - len(self.count)

    def groups(self, term: Term) -> Ints:
        """For each cell, the number of its combination of these factors' levels."""
        flat = np.ravel_multi_index(tuple(self.levels[list(term)]), [self.shape[factor] for factor in term])
        return np.unique(flat, return_inverse=True)[1]

    def indicators(self, term: Term) -> Floats:
        groups = self.groups(term)
        return np.asarray(groups[:, None] == np.arange(groups.max() + 1), float)

    def design(self, terms: list[Term]) -> Floats:
        return np.hstack([np.ones((len(self.count), 1)), *map(self.indicators, terms)])

    def projection(self, terms: list[Term]) -> Floats:
        widest = [term for term in terms if not any(set(term) < set(other) for other in terms)]
        if any(len(term) == len(self.shape) for term in widest):
            return np.eye(len(self.count))
        if (key := frozenset(widest)) not in self._projections:
            basis, values, _ = np.linalg.svd(np.sqrt(self.count)[:, None] * self.design(widest), full_matrices=False)
            basis = basis[:, values > RANK_TOLERANCE * values[0]]
            self._projections[key] = basis @ basis.T
        return self._projections[key]


def _rank(projection: Floats) -> int:
    return round(float(np.trace(projection)))


@dataclass(frozen=True)
class Effect:
    sum_squares: float
    df: int
    f: float
    p: float
    # With each cell's own variance in place of the pooled one.
    p_unequal: float


@dataclass(frozen=True, eq=False)
class Model:
    cells: Cells
    # The most factors in one of its interactions.
    order: int

    @property
    def terms(self) -> list[Term]:
        return terms_up_to(self.order, len(self.cells.shape))

    @cached_property
    def projection(self) -> Floats:
        return self.cells.projection(self.terms)

    @cached_property
    def fitted(self) -> Floats:
        """For each cell."""
        root = np.sqrt(self.cells.count)
        return np.asarray(self.projection @ (root * self.cells.mean) / root)

    @cached_property
    def leverage(self) -> Floats:
        """Of one row in each cell."""
        return np.asarray(np.diag(self.projection) / self.cells.count)

    @cached_property
    def residuals(self) -> Floats:
        residuals = self.cells.response - self.fitted[self.cells.of_row]
        return residuals if (residuals**2).sum() > self.cells.rounding else np.zeros_like(residuals)

    @property
    def df(self) -> int:
        return len(self.cells.response) - _rank(self.projection)

    @cached_property
    def sum_squares(self) -> float:
        return float((self.residuals**2).sum())

    @property
    def mean_square(self) -> float:
        """NaN if nothing is left to measure the scatter by."""
        return self.sum_squares / self.df if self.df and self.sum_squares else math.nan

    def without(self, row: int) -> "Model":
        levels = np.delete(self.cells.levels[:, self.cells.of_row], row, axis=1)
        return Model(Cells.of(list(levels), np.delete(self.cells.response, row)), self.order)

    def effect(self, term: Term) -> Effect:
        """Type II: what the term adds to all the terms that do not contain it."""
        others = [other for other in self.terms if not set(term) <= set(other)]
        added = self.cells.projection([*others, term]) - self.cells.projection(others)
        if not (df := _rank(added)):
            return Effect(0.0, 0, math.nan, math.nan, math.nan)
        squares = float(((added @ (np.sqrt(self.cells.count) * self.cells.mean)) ** 2).sum())
        squares = squares if squares > self.cells.rounding else 0.0
        f = squares / df / self.mean_square
        return Effect(squares, df, f, float(special.fdtrc(df, self.df, f)), self._box_test(added, squares))

    def _box_test(self, added: Floats, squares: float) -> float:
        """Box's approximation: match two moments of the sum of squares, and of the estimate of its mean."""
        variance = self.cells.variance / self.mean_square
        parts = np.diag(added) * variance
        if not (expected := parts.sum()) > 1e-12:
            return math.nan
        above = expected**2 / (variance @ added**2 @ variance)
        below = expected**2 / (parts**2 / (self.cells.count - 1)).sum()
        return float(special.fdtrc(above, below, squares / self.mean_square / expected))
