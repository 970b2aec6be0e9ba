"""Estimates by moments, by quantiles and by rank regression. None of them has likelihood bounds."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np
from scipy import special

from reliability.core import newton
from reliability.core.arrays import Floats, Ints, Numeric, quiet
from reliability.core.life.fit import Fit, NoFit, Sample, given
from reliability.core.life.model import LifeModel, Role
from reliability.core.life.ranks import median_ranks
from reliability.core.life.space import Space
from reliability.core.life.standard import Exponential

MOST_RANKS = 1_000_000
STRETCHING = (Role.TIME, Role.RATE, Role.LOG_TIME)


def _root(rising: Callable[[float], float], low: float, high: float) -> float:
    if not rising(low) < 0 < rising(high):
        raise NoFit("No parameters of this model have the sample's moments.")
    for _ in range(100):
        middle = (low + high) / 2
        low, high = (middle, high) if rising(middle) < 0 else (low, middle)
    return low


def _shape_for(squared_variation: Callable[[float], float], variation: float, least: float) -> float:
    return float(np.exp(_root(lambda x: variation**2 - squared_variation(np.exp(x)), np.log(least), 15.0)))


def _matching_spread(name: str, deviation: float, variation: float) -> dict[str, float]:
    """The parameter that gives the sample's spread. The one that is left then gives its mean."""
    match name:
        case "exponential":
            return {}
        case "weibull":
            return {
                "shape": _shape_for(
                    lambda k: np.expm1(special.gammaln(1 + 2 / k) - 2 * special.gammaln(1 + 1 / k)), variation, 0.02
                )
            }
        case "loglogistic":
            return {"shape": _shape_for(lambda k: np.tan(np.pi / k) / (np.pi / k) - 1, variation, 2 + 1e-9)}
        case "lognormal":
            return {"sigma": np.sqrt(np.log1p(variation**2))}
        case "normal":
            return {"sigma": deviation}
        case "extreme_value":
            return {"scale": deviation * np.sqrt(6) / np.pi}
        case "gamma":
            return {"shape": variation**-2}
        case "dn":
            return {"nu": variation}
        case "dm":
            return {"nu": _root(lambda nu: nu * np.sqrt(1 + 1.25 * nu**2) / (1 + nu**2 / 2) - variation, 0.0, 1e3)}
    raise NoFit("Two moments cannot settle this model. Use maximum likelihood.")


@quiet
def by_moments(family: type[LifeModel], sample: Sample, fixed: Mapping[str, float]) -> Fit:
    data, space = sample.data, Space(family, sample.exact, fixed)
    mean = float(np.average(data.earliest, weights=data.count))
    deviation = float(np.sqrt(data.count @ (data.earliest - mean) ** 2 / max(data.units - 1, 1)))
    if len(space.free) > 1 and np.ptp(data.earliest) == 0:
        raise NoFit("The times are all equal, so they show no spread.")
    spread = _matching_spread(family.name, deviation, deviation / mean) if len(space.free) > 1 else {}
    rest = Space(family, sample.exact, spread | dict(fixed))
    if not rest.free:
        return given(rest.model(np.empty(0)), sample, space)
    if next(iter(rest.free.values())) not in (*STRETCHING, Role.LOCATION):
        raise NoFit("With these parameters fixed, the mean does not settle the rest. Use maximum likelihood.")
    sign = -1 if family is Exponential else 1
    place = _root(lambda x: rest.model(np.array([sign * x])).mean() - mean, -300.0, 300.0)
    return given(rest.model(np.array([sign * place])), sample, space)


def _least_squares(space: Space, residuals: Callable[[LifeModel], Numeric]) -> tuple[LifeModel, float]:
    def objective(points: Floats, _: Ints) -> Floats:
        values = [-1e3 * (residuals(space.models(own)) ** 2).mean(axis=-1) for own in points]
        return np.where(np.isnan(values), -np.inf, values)

    if not space.free:
        return space.model(np.empty(0)), 0.0
    cloud = space.cloud(32)
    peaks = newton.summits(objective, cloud[np.argsort(-objective(cloud[:, None], np.arange(32))[:, 0])[:2]])
    best = int(np.argmax(peaks.value))
    if not peaks.regular[best]:
        raise NoFit("The points do not settle this model's parameters.")
    return space.model(peaks.point[best]), -peaks.value[best] / 1e3


@quiet
def by_rank_regression(family: type[LifeModel], sample: Sample, fixed: Mapping[str, float]) -> Fit:
    """Least squares of time on median rank: in log time, unless the model's paper has a linear time axis."""
    space = Space(family, sample.exact, fixed)
    time, failed = median_ranks(sample.data, MOST_RANKS)
    if len(space.free) > len(np.unique(time)) or (family.rugged and len(space.free) > 3):
        raise NoFit("There are more parameters than rank regression can settle here.")
    hazard = -np.log1p(-failed)
    if family is Exponential or Role.LOCATION in family.roles().values():
        model, _ = _least_squares(space, lambda model: (model.time_at(hazard) - time) / time.max())
    else:
        model, _ = _least_squares(space, lambda model: np.log(model.time_at(hazard) / time))
    return given(model, sample, space)


@quiet
def by_quantiles(
    family: type[LifeModel], sample: Sample, fixed: Mapping[str, float], times: Sequence[float] | None
) -> Fit:
    data, space = sample.data, Space(family, sample.exact, fixed)
    roles = list(space.free.values())
    if len(roles) == 1 and roles[0] in STRETCHING and not data.inspected.any():
        time = np.sort(np.repeat(data.earliest[data.failed], data.count[data.failed].astype(int)))[: data.units - 1]
        if not len(time):
            raise NoFit("One unit alone gives no quantile.")
        stretch = np.log(np.mean(time / space.model(np.zeros(1)).quantile(np.arange(1, len(time) + 1) / data.units)))
        return given(space.model(np.array([-stretch if roles[0] is Role.RATE else stretch])), sample, space)
    at = np.array([data.latest[data.failed].max()] if len(roles) <= 1 else times or [], float)
    if len(at) < len(roles):
        raise NoFit("The method of quantiles needs the shape in 'fixed', or two 'quantile_times' for two parameters.")
    shares = (data.latest <= at[:, None]) @ data.count / data.units
    if not (shares.min() > 0 and shares.max() < 1 and len(set(shares)) == len(shares)):
        raise NoFit("At each quantile time, some units but not all must have failed, and more by the later one.")
    model, miss = _least_squares(space, lambda model: np.log(model.cumulative_hazard(at) / -np.log1p(-shares)))
    if miss > 1e-10:
        raise NoFit("No parameters of this model pass through the observed shares.")
    return given(model, sample, space)
