"""Likelihood-ratio bounds on what a fitted life model says."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from reliability.core import newton, profile
from reliability.core.arrays import Floats, Ints, Numeric, quiet
from reliability.core.life.estimate import LifeEstimate
from reliability.core.life.model import LifeModel, Role
from reliability.core.life.space import Space


@dataclass(frozen=True, eq=False)
class Quantities:
    """A function of the model at several arguments, on a scale without ends, and the way back from that scale."""

    of: Callable[[LifeModel, Numeric], Numeric]
    arguments: Floats
    back: Callable[[Numeric], Numeric] = np.exp


def cumulative_hazards(times: Numeric, since: float = 0.0) -> Quantities:
    """H at each time, less H at age `since`: minus the logarithm of the (conditional) reliability."""

    def log_hazard(model: LifeModel, time: Numeric) -> Numeric:
        spent = model.cumulative_hazard(np.full_like(time, since)) if since else 0.0
        return np.log(model.cumulative_hazard(time) - spent)

    return Quantities(log_hazard, np.asarray(times, float))


def quantiles(estimated: LifeModel, shares: Numeric) -> Quantities:
    hazards = -np.log1p(-np.asarray(shares, float))
    if {Role.LOCATION, Role.START} & set(estimated.roles().values()):
        # Such a model can put a quantile below 0.
        unit = float(np.abs(estimated.quantile([0.25, 0.75])).sum())
        return Quantities(
            lambda model, hazard: np.arcsinh(model.time_at(hazard) / unit), hazards, lambda x: unit * np.sinh(x)
        )
    return Quantities(lambda model, hazard: np.log(model.time_at(hazard)), hazards)


def plain_parameter(name: str, role: Role) -> Quantities:
    if role in (Role.LOG_TIME, Role.LOCATION):
        return Quantities(lambda model, zero: getattr(model, name) + zero, np.zeros(1), lambda x: x)
    return Quantities(lambda model, zero: np.log(getattr(model, name)) + zero, np.zeros(1))


def parameters(space: Space) -> dict[str, Quantities]:
    def one(name: str, role: Role) -> Quantities:
        return Quantities(
            lambda model, zero: space.coordinate(role, getattr(model, name)) + zero,
            np.zeros(1),
            lambda x: space.value(role, x),
        )

    return {name: one(name, role) for name, role in space.free.items()}


def _as_objective(fit: LifeEstimate, groups: Sequence[Quantities], repeats: int) -> newton.Objective:
    """The quantities of all groups in a row, each `repeats` times, as functions of the fit's coordinates."""
    arguments = np.repeat(np.concatenate([group.arguments for group in groups]), repeats)
    owner = np.repeat(np.arange(len(groups)), [repeats * len(group.arguments) for group in groups])

    def objective(points: Floats, rows: Ints) -> Floats:
        values = np.empty(points.shape[:2])
        owners = owner[rows]
        for number in set(owners.tolist()):
            mine = owners == number
            values[mine] = groups[number].of(fit.models(points[mine]), arguments[rows[mine], None, None])[..., 0]
        return values

    return objective


@quiet
def bounds(fit: LifeEstimate, groups: Sequence[Quantities], confidence: float) -> list[Floats]:
    """For each group, rows of (value, lower, upper), two-sided. A bound that could not be found is NaN."""
    sizes = [len(group.arguments) for group in groups]
    ends = np.full((sum(sizes), 2), np.nan)
    if fit.peak is not None and len(ends):
        scores = np.tile([-1.0, 1.0], len(ends)) * special.ndtri((1 + confidence) / 2)
        ends = profile.crossings(fit.objective, fit.peak, _as_objective(fit, groups, 2), scores).value.reshape(-1, 2)
    tables = []
    for group, pairs in zip(groups, np.split(ends, np.cumsum(sizes)[:-1]), strict=True):
        rising = group.back(1.0) > group.back(0.0)
        natural = group.back(pairs if rising else pairs[:, ::-1])
        tables.append(np.column_stack([group.back(group.of(fit.model, group.arguments)), natural]))
    return tables
