"""Risk as a weighted sum of hazard rates at the effective age."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import reduce

import numpy as np

from reliability.core.arrays import Floats, Numeric, quiet
from reliability.core.life.model import LifeModel
from reliability.core.limits.ageing import Stretch, first_time
from reliability.core.limits.doubt import Doubt, Side, hazard, joined

# A run-in lasts until this share of a type's failures has come, or this share of the service has passed.
RUN_IN = 0.01


@dataclass(frozen=True, eq=False)
class Term:
    """`pace` is the life's units of time in one of the object's. Terms with the same `doubt` share its error."""

    life: LifeModel
    weight: float = 1.0
    pace: float = 1.0
    doubt: Doubt | None = None
    youngest: float = 0.0

    def __call__(self, ages: Numeric) -> Floats:
        return self.weight * self.pace * hazard(self.life, self.pace * np.maximum(ages, self.youngest))


@dataclass(frozen=True, eq=False)
class HazardSum:
    """A risk if the weights are severities, and a failure rate if they are 1."""

    terms: Sequence[Term]

    @property
    def is_uncertain(self) -> bool:
        return any(term.doubt for term in self.terms)

    def times(self, factor: float) -> "HazardSum":
        return HazardSum([replace(term, weight=factor * term.weight) for term in self.terms])

    @quiet
    def __call__(self, ages: Floats, side: Side = 0) -> Floats:
        known, tables = np.zeros(len(ages)), dict[Doubt, Numeric]()
        for term in self.terms:
            if side and term.doubt:
                table = term.weight * term.pace * term.doubt.hazards(term.pace * ages, side)
                tables[term.doubt] = tables.get(term.doubt, 0.0) + table
            else:
                known += term(ages)
        return known + reduce(lambda a, b: joined(a, b, side), tables.values())[-1] if tables else known

    @quiet
    def mean(self, ages: Numeric, spans: Numeric) -> Floats:
        """Over each span from each age."""
        total: Numeric = np.zeros(np.broadcast(ages, spans).shape)
        for term in self.terms:
            start, end = (term.life.cumulative_hazard(term.pace * np.asarray(age)) for age in (ages, ages + spans))
            total += term.weight * (end - start)
        return np.where(np.isnan(total), np.inf, total / spans)

    def passes(self, limit: float, spans: list[Stretch], ages: Floats, side: Side = 0) -> float:
        """The first time above the limit. A sum that equals it but for rounding is not above it."""
        return first_time(lambda own: self(own, side) > limit * (1 + 1e-12), spans, ages)

    def after_run_in(self, service: float) -> "HazardSum":
        """A hazard that starts infinite would put any new object past any limit. This holds it level at first."""
        return HazardSum(
            [
                replace(term, youngest=min(float(term.life.quantile(RUN_IN)) / term.pace, RUN_IN * service))
                if np.isinf(term(0.0))
                else term
                for term in self.terms
            ]
        )
