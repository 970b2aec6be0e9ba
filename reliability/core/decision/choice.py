"""A choice as numbers: alternatives in rows, criteria in columns."""

import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from reliability.core.arrays import Bools, Floats, Ints

# Scores that differ by less than this differ by rounding alone.
TIE = 1e-12
USUAL_CONCESSION = 0.1


@dataclass(frozen=True, eq=False)
class Choice:
    values: Floats
    maximise: Bools
    # They sum to 1.
    weights: Floats
    # By column, what may be given up, in the criterion's own unit.
    concessions: dict[int, float] = field(default_factory=dict)
    # By column, the alternatives' priorities from pairwise comparison.
    judged: dict[int, Floats] = field(default_factory=dict)
    dominant: int | None = None
    cost: int | None = None
    # ELECTRE's thresholds. NaN stands for the mean over all pairs.
    least_concordance: float = math.nan
    most_discordance: float = math.nan

    @cached_property
    def merits(self) -> Floats:
        """The values, signed so that more is better."""
        return np.where(self.maximise, self.values, -self.values)

    @cached_property
    def scaled(self) -> Floats:
        """From 0, the worst, to 1, the best. Where all are equal, all are the best."""
        above = self.merits - self.merits.min(0)
        scaled: Floats = np.divide(above, above.max(0), out=np.ones_like(above), where=above.max(0) > 0)
        return scaled

    @property
    def order(self) -> Ints:
        """The criteria that have weight, heaviest first, and equal ones as listed."""
        order = np.argsort(-self.weights.round(12), kind="stable")
        return order[self.weights[order] > 0]

    @property
    def main(self) -> int:
        return int(self.order[0]) if self.dominant is None else self.dominant

    def concession(self, column: int) -> float:
        return self.concessions.get(column, USUAL_CONCESSION * float(np.ptp(self.values[:, column])))

    def dominance(self) -> Bools:
        """Whether the row is nowhere worse than the column, and somewhere better."""
        no_worse = np.asarray((self.merits[:, None] >= self.merits).all(2))
        return no_worse & ~no_worse.T

    def ranking(self, scores: Floats) -> list[int]:
        """The best first. Within a tie, no alternative comes before one that dominates it."""
        return [int(row) for row in np.lexsort((-self.scaled.sum(1), places(scores)))]


def places(scores: Floats) -> Ints:
    """1 for the highest score. Ties share the better place."""
    found: Ints = 1 + (scores > scores[:, None] + TIE).sum(1)
    return found
