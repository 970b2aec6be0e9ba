"""Each level's mean with the other factors held even, and the differences between levels."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import special

from reliability.core.anova.model import RANK_TOLERANCE, Model, terms_up_to
from reliability.core.arrays import Floats


@dataclass(frozen=True, eq=False)
class Adjusted:
    """Least-squares means of one factor, each a weighted sum of the cells' means."""

    model: Model
    # [level, cell]
    weights: Floats
    # [level, parameter]: what each mean asks for that the filled cells cannot give.
    unknown: Floats
    # Whether each cell keeps its own variance.
    unequal: bool

    @classmethod
    def of(cls, model: Model, factor: int, unequal: bool) -> Self:
        cells = model.cells
        if not cells.empty:
            member = cells.indicators((factor,)).T
            root = np.sqrt(cells.count)
            weights = (member / member.sum(axis=1, keepdims=True) / root) @ model.projection * root
            return cls(model, weights, np.zeros((len(weights), 1)), unequal)
        # An interaction leaves the mean of an empty cell open, so the effects are taken to add.
        size = cells.shape[factor]
        blocks = [np.eye(own) if n == factor else np.full((size, own), 1 / own) for n, own in enumerate(cells.shape)]
        wanted = np.hstack([np.ones((size, 1)), *blocks])
        design, root = cells.design(terms_up_to(1, len(cells.shape))), np.sqrt(cells.count)
        weights = wanted @ np.linalg.pinv(root[:, None] * design, rcond=RANK_TOLERANCE) * root
        return cls(model, weights, wanted - weights @ design, unequal)

    def means(self, confidence: float) -> Floats:
        """Rows of (value, lower, upper). Each interval holds by itself."""
        value, error, df = self._combined(self.weights, self.unknown)
        return _rows(value, error * special.stdtrit(df, (1 + confidence) / 2)) + self.model.cells.origin

    def differences(self, confidence: float) -> Floats:
        """The later level less the earlier, for each pair in order. The intervals hold all together."""
        size = len(self.weights)
        first, second = np.triu_indices(size, 1)
        value, error, df = self._combined(
            self.weights[second] - self.weights[first], self.unknown[second] - self.unknown[first]
        )
        if self.unequal or size == 2:
            # Tamhane's T2, which for one pair is the plain t interval.
            return _rows(value, error * special.stdtrit(df, (1 + confidence ** (1 / len(value))) / 2))
        from scipy.stats import studentized_range

        return _rows(value, error * studentized_range.ppf(confidence, size, self.model.df) / math.sqrt(2))

    def _combined(self, weights: Floats, unknown: Floats) -> tuple[Floats, Floats, Floats]:
        """Values, standard errors and degrees of freedom (Satterthwaite's, for unequal variances)."""
        cells, pooled = self.model.cells, self.model.mean_square
        value = np.where(np.abs(unknown).max(axis=1) < 1e-7, weights @ cells.mean, np.nan)
        parts = weights**2 / cells.count * (cells.variance / pooled if self.unequal else 1.0)
        df = np.full(len(value), float(self.model.df))
        if self.unequal:
            df = parts.sum(axis=1) ** 2 / (parts**2 / (cells.count - 1)).sum(axis=1)
        return value, np.sqrt(parts.sum(axis=1) * pooled), df


def _rows(value: Floats, half: Floats) -> Floats:
    return np.column_stack([value, value - half, value + half])
