"""Do the residuals look as the F test assumes: of one variance, and with no stray value?"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from reliability.core.anova.model import Model, Term
from reliability.core.arrays import Floats

# Variances differ widely if the largest is this many times the smallest, and chance is unlikely to have done it.
WIDE_RATIO, WIDE_P = 4.0, 0.05
STRAY_P = 0.01


@dataclass(frozen=True)
class Scatter:
    """The residuals' variance in each group of a term. It is NaN where a group cannot show it."""

    term: Term
    variance: Floats
    p: float

    @property
    def ratio(self) -> float:
        return float(np.nanmax(self.variance) / np.nanmin(self.variance))


def scatter(model: Model, term: Term) -> Scatter:
    """Bartlett's test, with each group's share of the residual degrees of freedom."""
    cells = model.cells
    groups = cells.groups(term)
    df = np.bincount(groups, cells.count * (1 - model.leverage))
    seen = df > 0.5
    variance = np.bincount(groups[cells.of_row], model.residuals**2) / np.where(seen, df, np.nan)
    if seen.sum() < 2 or not model.sum_squares:
        return Scatter(term, variance, math.nan)
    # Readings that were rounded to the same value show no more than that their scatter is below the step.
    step = np.diff(np.unique(cells.response)).min()
    own = np.maximum(variance[seen] / model.mean_square, min(step**2 / 4 / model.mean_square, 1.0))
    own, df = np.maximum(own, 1e-30), df[seen]
    statistic = df.sum() * np.log(np.average(own, weights=df)) - df @ np.log(own)
    correction = 1 + ((1 / df).sum() - 1 / df.sum()) / (3 * (len(df) - 1))
    return Scatter(term, variance, float(special.chdtrc(len(df) - 1, max(statistic, 0) / correction)))


def widest_scatter(model: Model) -> Scatter | None:
    """The grouping, by one factor or by cells, in which variances differ most clearly, if they differ widely."""
    factors = range(len(model.cells.shape))
    tried = [scatter(model, term) for term in dict.fromkeys([*((own,) for own in factors), tuple(factors)])]
    wide = [own for own in tried if own.p < WIDE_P / len(tried) and own.ratio > WIDE_RATIO]
    # One factor is the simpler account, so the cells are named only when no factor shows it.
    return min(wide, key=lambda own: (len(own.term), own.p), default=None)


def standardised(model: Model) -> Floats:
    """Each residual over its own standard deviation. It is NaN for a row that the model is bound to fit."""
    free = 1 - model.leverage[model.cells.of_row]
    return np.asarray(model.residuals / np.sqrt(model.mean_square * np.where(free > 1e-9, free, np.nan)))


def stray(model: Model) -> int | None:
    """The row with the largest residual, if a t test with Bonferroni's correction finds it too large."""
    sizes = np.nan_to_num(np.abs(standardised(model)))
    row = int(sizes.argmax())
    if model.df < 3:
        return None
    without = sizes[row] * math.sqrt((model.df - 1) / max(model.df - sizes[row] ** 2, 1e-12))
    return row if 2 * len(sizes) * special.stdtr(model.df - 1, -without) < STRAY_P else None
