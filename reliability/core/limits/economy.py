"""What a unit of time costs, with and without a remedy, and the decision that follows. Nothing is discounted."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, Protocol

import numpy as np

from reliability.core.arrays import Bools, Floats, Numeric
from reliability.core.limits.ageing import Stretch, first_time
from reliability.core.limits.risk import HazardSum

Remedy = Literal["repair", "replace", "modernise"]
Action = Literal["continue", "extend_life", "withdraw"] | Remedy
RENEWALS: tuple[Remedy, ...] = ("replace", "modernise")


@dataclass(frozen=True)
class Running:
    """The cost of running: risk, and upkeep that grows in a straight line with the effective age."""

    risk: HazardSum
    upkeep: float
    growth: float

    def __call__(self, ages: Floats) -> Floats:
        return self.risk(ages) + self.upkeep + self.growth * ages

    def mean(self, ages: Numeric, spans: Numeric) -> Floats:
        return np.asarray(self.risk.mean(ages, spans) + self.upkeep + self.growth * (ages + spans / 2))

    def least_cost(self, price: float, age: float, longest: float) -> tuple[float, float]:
        """The least cost per unit of time of paying a price and then running from this age, and the span with it."""
        spans = longest * np.geomspace(1, 1e-6, 5000)
        costs = price / spans + self.mean(age, spans)
        return float(costs.min()), float(spans[costs.argmin()])

    def pays_until(self, renewed: float, spans: list[Stretch], ages: Floats) -> float:
        """When running first costs more than a renewed object does.

        A cost that is falling, as in a run-in, counts only if it stays higher on average however long one runs on.
        """
        ahead = ages[-1] * np.geomspace(1e-3, 1, 10)[:, None]

        def dearer(own: Floats) -> Bools:
            return np.asarray(np.minimum(self(own), self.mean(own, ahead).min(axis=0)) > renewed * (1 + 1e-9))

        return first_time(dearer, spans, ages)


class Offer(Protocol):
    @property
    def cures(self) -> bool: ...
    @property
    def affordable(self) -> bool: ...
    @property
    def cost_per_time(self) -> float: ...


def decide(past_limit: bool, uneconomic: bool, past_life: bool, offers: Mapping[Remedy, Offer]) -> Action:
    """Of remedies that cost the same, a renewal is taken before a repair."""
    possible = [name for name, offer in offers.items() if offer.cures and offer.affordable]
    if (past_limit or uneconomic) and possible:
        return min(possible, key=lambda name: (offers[name].cost_per_time, name == "repair"))
    return "withdraw" if past_limit else "extend_life" if past_life else "continue"
