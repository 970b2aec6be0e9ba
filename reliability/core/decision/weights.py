"""Weights from judgements: pairwise comparisons, and experts' ranks."""

import math
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy.special import chdtrc

from reliability.core.arrays import Floats

# Saaty's mean consistency index of random matrices, by their size.
RANDOM_INDEX = dict(zip(range(3, 11), (0.58, 0.90, 1.12, 1.24, 1.32, 1.41, 1.45, 1.49), strict=True))


def _principal(matrix: Floats) -> tuple[float, Floats]:
    values, vectors = np.linalg.eig(matrix)
    largest = np.argmax(values.real)
    vector = np.abs(vectors[:, largest])
    return float(values[largest].real), vector / vector.sum()


def priorities(matrix: Floats) -> Floats:
    """The principal eigenvector, scaled to sum to 1."""
    return _principal(matrix)[1]


def consistency_ratio(matrix: Floats) -> float:
    """NaN for a size that has no random index."""
    size = len(matrix)
    if size < 3:
        return 0.0
    # Rounded reciprocals, such as 0.33, can take the eigenvalue just below its least true value.
    excess = _principal(matrix)[0] - size
    return (excess if excess > 1e-12 else 0.0) / (size - 1) / RANDOM_INDEX.get(size, math.nan)


@dataclass(frozen=True)
class Revision:
    """One judgement, replaced by what the others imply."""

    row: int
    column: int
    implied: float
    matrix: Floats


def least_consistent(matrix: Floats) -> Revision | None:
    """The revision that helps most. Of three judgements any would do as well, and the strongest is taken."""
    size = len(matrix)
    if size < 3 or _principal(matrix)[0] - size < 1e-9:
        return None
    pairs = [(i, j) if matrix[i, j] >= 1 else (j, i) for i, j in combinations(range(size), 2)]
    revisions = [_revised(matrix, *pair) for pair in sorted(pairs, key=lambda pair: -matrix[pair])]
    return revisions[0] if size == 3 else min(revisions, key=lambda own: round(_principal(own.matrix)[0], 9))


def _revised(matrix: Floats, row: int, column: int) -> Revision:
    by_way_of_others = np.delete(matrix[row] * matrix[:, column], [row, column])
    implied, revised = float(np.exp(np.log(by_way_of_others).mean())), matrix.copy()
    revised[row, column], revised[column, row] = implied, 1 / implied
    return Revision(row, column, implied, revised)


def mid_ranks(values: Floats) -> Floats:
    """Along each row, 1 for the least. Equal values share the mean of their places."""
    own, other = values[..., :, None], values[..., None, :]
    ranks: Floats = (other < own).sum(-1) + ((other == own).sum(-1) + 1) / 2
    return ranks


def from_ranks(ranks: Floats) -> Floats:
    points: Floats = (ranks.shape[1] + 1 - ranks).sum(0)
    return points / float(points.sum())


def concordance(ranks: Floats) -> tuple[float, float]:
    """Kendall's W of rows of mid-ranks, and its p-value by χ². NaN for one row, or if every row is one tie."""
    judges, items = ranks.shape
    centred = ranks - (items + 1) / 2
    # Dividing by the ranks' own spread is the correction for ties.
    if judges < 2 or not (spread := np.square(centred).sum()):
        return math.nan, math.nan
    agreement = float(np.square(centred.sum(0)).sum() / (judges * spread))
    return agreement, float(chdtrc(items - 1, judges * (items - 1) * agreement))
