"""The built-in probability laws and random deviates of the Open-PSA format, as functions for formulas."""

from collections.abc import Callable, Collection
from dataclasses import dataclass

import numpy as np
from scipy import special

from reliability.core.arrays import Numeric
from reliability.core.formula import ARITHMETIC, LONGEST, Function
from reliability.core.system.evidence import gamma_quantiles


def _valid(condition: Numeric, value: Numeric) -> Numeric:
    return np.where(condition, value, np.nan)


def _exponential(rate: Numeric, time: Numeric) -> Numeric:
    return -np.expm1(-rate * time)


def _glm(on_demand: Numeric, rate: Numeric, repair: Numeric, time: Numeric) -> Numeric:
    total = rate + repair
    return _valid(repair >= 0, on_demand * np.exp(-total * time) + rate * time * special.exprel(-total * time))


def _weibull(scale: Numeric, shape: Numeric, shift: Numeric, time: Numeric) -> Numeric:
    return _valid((scale > 0) & (shape > 0), -np.expm1(-((np.maximum(time - shift, 0) / scale) ** shape)))


def _periodic_test(*arguments: Numeric) -> Numeric:
    if len(arguments) == 4:
        rate, period, first, time = arguments
        return _valid(period > 0, _exponential(rate, np.where(time <= first, time, _cycles(time - first, period)[1])))
    if len(arguments) == 5:
        rate, repair, period, first, time = arguments
        arguments = (rate, rate, repair, period, first, 0.0, 0.0, 1.0, 1.0, 0.0, time)
    return _tested_and_repaired(*np.broadcast_arrays(*arguments))


def _cycles(elapsed: Numeric, period: Numeric) -> tuple[Numeric, Numeric]:
    """Whole periods gone, and the time into the next. At the instant of a test, the test is still to come."""
    whole = np.maximum(np.ceil(elapsed / period) - 1, 0)
    return whole, elapsed - whole * period


def _tested_and_repaired(*arguments: Numeric) -> Numeric:
    """A chain of three states (working, failed unseen, under repair), stepped from test to test."""
    rate, rate_in_test, repair, period, first, harm, duration, usable_in_test, coverage, botch, time = arguments
    zero, one = np.zeros_like(rate), np.ones_like(rate)

    def from_repair(span: Numeric) -> list[Numeric]:
        slower, gap = np.minimum(rate, repair), np.abs(rate - repair)
        back = (1 - botch) * repair * span * np.exp(-slower * span) * special.exprel(-gap * span)
        return [back, np.maximum(_exponential(repair, span) - back, 0), np.exp(-repair * span)]

    def matrix(*rows: list[Numeric]) -> Numeric:
        return np.moveaxis(np.array(rows), (0, 1), (-2, -1))

    def running(span: Numeric) -> Numeric:
        return matrix([np.exp(-rate * span), _exponential(rate, span), zero], [zero, one, zero], from_repair(span))

    def testing(span: Numeric) -> Numeric:
        broken = harm + (1 - harm) * _exponential(rate_in_test, span)
        missed = 1 - coverage
        return matrix([1 - broken, broken * missed, broken * coverage], [zero, missed, coverage], from_repair(span))

    whole, into = _cycles(np.maximum(time - first, 0), period)
    state, cycle = running(first)[..., :1, :], testing(duration) @ running(period - duration)
    whole = np.nan_to_num(whole, posinf=0.0)
    while whole.any():
        state = np.where((whole % 2 == 1)[..., None, None], state @ cycle, state)
        whole, cycle = whole // 2, cycle @ cycle
    last_test = testing(np.minimum(into, duration))
    final = (state @ last_test @ running(np.maximum(into - duration, 0)))[..., 0, :]
    held = np.where((into <= duration) & (usable_in_test == 0), state[..., 0, 0] * last_test[..., 0, 0], 0.0)
    failed = np.where(time <= first, _exponential(rate, time), np.minimum(final[..., 1] + final[..., 2] + held, 1.0))
    return _valid((period > 0) & (duration <= period) & (repair >= 0), failed)


@dataclass(frozen=True)
class Deviate(Function):
    """`apply` gives the mean, and `at` the value at a standard normal score."""

    at: Callable[..., Numeric]


def _log_parameters(*arguments: Numeric) -> tuple[Numeric, Numeric]:
    """mu and sigma: given as such, or as a mean, an error factor and that factor's level."""
    if len(arguments) == 2:
        return arguments[0], _valid(arguments[1] >= 0, arguments[1])
    mean, factor, level = arguments
    sigma = _valid((factor >= 1) & (level > 0.5), np.log(factor) / special.ndtri(level))
    return np.log(mean) - sigma**2 / 2, sigma


def _lognormal_mean(*arguments: Numeric) -> Numeric:
    mu, sigma = _log_parameters(*arguments)
    return np.exp(mu + sigma**2 / 2) if len(arguments) == 2 else _valid(sigma >= 0, arguments[0])


def _lognormal_at(score: Numeric, *arguments: Numeric) -> Numeric:
    mu, sigma = _log_parameters(*arguments)
    return np.exp(mu + sigma * score)


def _bins(arguments: tuple[Numeric, ...]) -> tuple[Numeric, Numeric]:
    """From the first edge and then pairs of an upper edge and a weight: the edges, and each bin's share."""
    values = np.array([np.mean(argument) for argument in arguments])
    edges, weights = np.concatenate([values[:1], values[1::2]]), values[2::2]
    return edges, _valid((np.diff(edges) > 0) & (weights >= 0), weights / weights.sum())


def _histogram_mean(*arguments: Numeric) -> Numeric:
    edges, shares = _bins(arguments)
    return shares @ (edges[:-1] + edges[1:]) / 2


def _histogram_at(score: Numeric, *arguments: Numeric) -> Numeric:
    edges, shares = _bins(arguments)
    return np.interp(special.ndtr(score), np.concatenate([[0], np.cumsum(shares)]), edges)


def _deviate(mean: Callable[..., Numeric], at: Callable[..., Numeric], arities: Collection[int] = (2,)) -> Deviate:
    return Deviate(mean, arities, at)


LAWS: dict[str, Function] = {
    **ARITHMETIC,
    "exponential": Function(_exponential, [2]),
    "glm": Function(_glm, [4]),
    "weibull": Function(_weibull, [4]),
    "periodic_test": Function(_periodic_test, [4, 5, 11]),
    "uniform_deviate": _deviate(
        lambda low, high: _valid(low <= high, (low + high) / 2),
        lambda z, low, high: low + (high - low) * special.ndtr(z),
    ),
    "normal_deviate": _deviate(lambda mean, sigma: _valid(sigma >= 0, mean), lambda z, mean, sigma: mean + sigma * z),
    "lognormal_deviate": _deviate(_lognormal_mean, _lognormal_at, [2, 3]),
    "gamma_deviate": _deviate(
        lambda shape, scale: _valid((shape > 0) & (scale > 0), shape * scale),
        lambda z, shape, scale: scale * gamma_quantiles(shape, z),
    ),
    "beta_deviate": _deviate(
        lambda a, b: _valid((a > 0) & (b > 0), a / (a + b)), lambda z, a, b: special.betaincinv(a, b, special.ndtr(z))
    ),
    "histogram": _deviate(_histogram_mean, _histogram_at, range(3, LONGEST, 2)),
}
