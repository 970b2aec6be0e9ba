"""The coordinates in which a model is fitted: every point is a valid model, and a unit step is a modest change."""

from collections.abc import Mapping
from functools import cache

import numpy as np
from scipy import special

from reliability.core.arrays import Floats, Numeric, quiet
from reliability.core.life.data import Likelihood
from reliability.core.life.model import LifeModel, Role

START_RANGES = {
    Role.SHAPE: (-1.2, 4.0),
    Role.SPREAD: (-3.0, 1.2),
    Role.FACTOR: (-5.0, 3.0),
    Role.SHARE: (-5.0, 3.0),
    Role.START: (-5.0, 1.0),
    Role.END: (-5.0, 1.0),
}


class Space:
    """The free parameters of one model on one data set. Times are measured against the data's own."""

    def __init__(self, family: type[LifeModel], likelihood: Likelihood, fixed: Mapping[str, float]) -> None:
        self.family = family
        self.fixed = {name: value for name, value in fixed.items() if name in family.roles()}
        self.free = {name: role for name, role in family.roles().items() if name not in fixed}
        self.failure_times = np.union1d(likelihood.failures[0], likelihood.intervals[1])
        self.first = float(self.failure_times[0])
        self.last = float(
            max(part[0].max(initial=0) for part in (likelihood.failures, likelihood.survivals, likelihood.intervals))
        )
        self.unit = max(self.last, float(self.failure_times[-1]))

    def value(self, role: Role, x: Numeric) -> Numeric:
        match role:
            case Role.TIME:
                return self.unit * np.exp(x)
            case Role.RATE:
                return np.exp(x) / self.unit
            case Role.SHARE:
                return special.expit(x)
            case Role.LOG_TIME:
                return x + np.log(self.unit)
            case Role.LOCATION:
                return x * self.unit
            case Role.START:
                return self.first - _gap(self.unit * np.exp(x), self.first)
            case Role.END:
                return self.last + _gap(self.unit * np.exp(x), self.last)
        return np.exp(x)

    def coordinate(self, role: Role, value: Numeric) -> Numeric:
        match role:
            case Role.TIME:
                return np.log(value / self.unit)
            case Role.RATE:
                return np.log(value * self.unit)
            case Role.SHARE:
                return special.logit(value)
            case Role.LOG_TIME:
                return value - np.log(self.unit)
            case Role.LOCATION:
                return value / self.unit
            case Role.START:
                return np.log((self.first - value) / self.unit)
            case Role.END:
                return np.log((value - self.last) / self.unit)
        return np.log(value)

    def _values(self, coordinates: list[Numeric]) -> dict[str, Numeric]:
        values: dict[str, Numeric] = dict(self.fixed)
        values.update(
            {name: self.value(role, x) for (name, role), x in zip(self.free.items(), coordinates, strict=True)}
        )
        for name, power in self.family.time_powers(values).items():
            if name in self.free:
                values[name] = values[name] * self.unit**power
        return values

    def models(self, points: Floats) -> LifeModel:
        """The models at points [..., coordinate], as one model whose parameters are arrays [..., 1]."""
        return self.family(**self._values([points[..., i : i + 1] for i in range(len(self.free))]))

    @quiet
    def model(self, point: Floats) -> LifeModel:
        return self.family(**{name: float(value) for name, value in self._values(list(point)).items()})

    @quiet
    def point(self, model: LifeModel) -> Floats:
        values: dict[str, Numeric] = dict(model.parameters)
        for name, power in self.family.time_powers(values).items():
            values[name] = values[name] / np.float64(self.unit) ** power
        return np.array([self.coordinate(role, values[name]) for name, role in self.free.items()])

    def cloud(self, count: int) -> Floats:
        """Evenly scattered starting points. Most times fall where the failures are, and some beyond."""
        shares = _scatter(count, len(self.free))
        columns = []
        for role, share in zip(self.free.values(), shares.T, strict=True):
            if role in START_RANGES:
                low, high = START_RANGES[role]
                columns.append(low + share * (high - low))
                continue
            logs = np.log(self.failure_times / self.unit)
            knots = np.concatenate([[0.0], np.linspace(0.1, 0.8, len(logs)), [1.0]])
            log_time = np.interp(share, knots, np.concatenate([[logs[0] - 2], logs, [3.0]]))
            columns.append({Role.RATE: -log_time, Role.LOCATION: np.exp(log_time)}.get(role, log_time))
        return np.column_stack(columns)


def _gap(gap: Numeric, edge: float) -> Numeric:
    """A threshold closer to an observation than rounding can resolve is outside the space."""
    return np.where(gap > 1e-10 * edge, gap, np.nan)


@cache
def _scatter(count: int, size: int) -> Floats:
    """A low-discrepancy sequence in the unit cube: multiples of powers of the generalised golden ratio."""
    ratio = 2.0
    for _ in range(50):
        ratio = (1 + ratio) ** (1 / (size + 1))
    return np.asarray((0.5 + np.arange(count)[:, None] / ratio ** np.arange(1, size + 1)) % 1)
