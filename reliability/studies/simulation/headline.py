"""The few figures that every plan gets, and the differences between plans."""

from dataclasses import dataclass

import numpy as np

from reliability.core.arrays import Floats
from reliability.core.simulation.engine import columns
from reliability.core.simulation.experiment import HEADLINE
from reliability.core.simulation.intervals import Intervals
from reliability.core.simulation.sample import Quantity
from reliability.studies.simulation.result import SimulatedFigure, SimulatedHeadline

TOTALS = {
    "failures": columns.FAILURES,
    "crew_hours": columns.CREW_HOURS,
    "spares_used": columns.SPARES_USED,
    "cost": columns.COST,
}
UNKNOWN = np.full(4, np.nan)


def complement(rows: Floats) -> Floats:
    return np.stack([1 - rows[..., 0], 1 - rows[..., 2], 1 - rows[..., 1], rows[..., 3]], axis=-1)


@dataclass(frozen=True)
class Headlines:
    """Variant 0 is the study as given. A figure is its value with its slopes in the sample's headline means."""

    intervals: Intervals
    long: bool

    @property
    def scale(self) -> int:
        """From the sample's mean to a figure for the whole run."""
        return self.intervals.sample.count if self.long else 1

    def _sum(self, variant: int, weights: dict[int, float]) -> tuple[float, Floats]:
        means = self.intervals.sample.headline
        slopes = np.zeros(len(means))
        slopes[[HEADLINE * variant + column for column in weights]] = list(weights.values())
        return sum(weight * means[HEADLINE * variant + column] for column, weight in weights.items()), slopes

    def _ratio(self, variant: int, above: dict[int, float], below: dict[int, float]) -> tuple[float, Floats]:
        (top, top_slopes), (bottom, bottom_slopes) = self._sum(variant, above), self._sum(variant, below)
        if not bottom > 0:
            return np.nan, 0 * top_slopes
        return top / bottom, (top_slopes - top / bottom * bottom_slopes) / bottom

    def _figure(self, variant: int, name: str) -> tuple[float, Floats]:
        """For availability and reliability, their small sides."""
        if name == "availability":
            return self._ratio(variant, {columns.DOWN: 1}, {columns.NEEDED: 1})
        if name == "reliability":
            return self._sum(variant, {columns.FAILED_ONCE: 1})
        return self._sum(variant, {TOTALS[name]: self.scale})

    def quantity(self, variant: int, name: str) -> Quantity:
        return self.intervals.sample.linear(*self._figure(variant, name))

    def failures_seen(self, variant: int) -> int:
        return round(self._sum(variant, {columns.FAILURES: self.intervals.sample.count})[0])

    def unavailability(self, variant: int) -> Floats:
        rows = self.intervals.share_of_time(self.quantity(variant, "availability"))
        if rows[0] > 0 and not self.failures_seen(variant):
            # Planned downtime alone says nothing of the failures that were too rare to be seen.
            rows[2] = min(rows[2] + self.intervals.unseen, 1.0)
        return rows

    def estimate(self, variant: int, name: str) -> Floats:
        if name == "availability":
            return complement(self.unavailability(variant))
        if name != "reliability":
            return self.intervals.amount(self.quantity(variant, name), self.scale * (name == "failures"))
        if self.long:
            return np.array([float(not self.failures_seen(variant)), 0.0, 1.0, np.nan])
        return complement(self.intervals.share_of_runs(self.quantity(variant, name)))

    def difference(self, variant: int, other: int, name: str) -> Floats:
        if self.long and name == "reliability":
            return UNKNOWN
        (value, slopes), (other_value, other_slopes) = self._figure(variant, name), self._figure(other, name)
        sign = 1 if name in TOTALS else -1
        own = self.intervals.sample.linear(sign * (value - other_value) + 0.0, sign * (slopes - other_slopes))
        jumps = {"availability": 1, "reliability": 1, "failures": self.scale}
        return self.intervals.difference(own, jumps.get(name, 0) * (variant != other))

    def mean_time_between_failures(self) -> Floats:
        """Time that it was needed and worked, for each failure."""
        working = {columns.NEEDED: 1.0, columns.DOWN: -1.0}
        rate = self.intervals.sample.linear(*self._ratio(0, {columns.FAILURES: 1}, working))
        value, lower, upper, error = self.intervals.amount(rate, np.divide(1, self._sum(0, working)[0]))
        return np.array([1 / value, 1 / upper, 1 / lower, error / value**2])

    def figures(self, variant: int) -> dict[str, SimulatedFigure]:
        return {name: SimulatedFigure.of(self.estimate(variant, name)) for name in SimulatedHeadline.model_fields}

    def differences(self, variant: int, other: int) -> SimulatedHeadline:
        names = SimulatedHeadline.model_fields
        return SimulatedHeadline(**{name: SimulatedFigure.of(self.difference(variant, other, name)) for name in names})
