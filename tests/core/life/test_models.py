import dataclasses

import mpmath as mp
import numpy as np
import pytest
from scipy import integrate

from reliability.core.life.catalogue import MODELS


def weibull(t, shape, scale):
    return (t / scale) ** shape


def surviving(hazard):
    return lambda t, *parameters: mp.exp(-hazard(t, *parameters))


def diffusion(t, mu, nu):
    return (t - mu) / (nu * mp.sqrt(mu * t))


def phani(t, shape_1, shape_2, scale, start, end):
    return 1 if t <= start else 0 if t >= end else mp.exp(-((t - start) ** shape_1) / (scale * (end - t) ** shape_2))


# Each model's parameters, and R(t) from its definition, for arithmetic of 400 digits.
DEFINITIONS = {
    "exponential": ((0.001,), surviving(lambda t, rate: rate * t)),
    "weibull": ((1.7, 1500), surviving(weibull)),
    "weibull_3": ((2.6, 900, 300), surviving(lambda t, k, s, start: weibull(max(t - start, 0), k, s))),
    "lognormal": ((7.2, 0.6), lambda t, mu, sigma: mp.ncdf((mu - mp.log(t)) / sigma)),
    "normal": ((1200, 150), lambda t, mu, sigma: mp.ncdf((mu - t) / sigma)),
    "loglogistic": ((3, 1400), lambda t, k, s: 1 / (1 + weibull(t, k, s))),
    "gamma": ((2.5, 500), lambda t, k, s: mp.gammainc(k, t / s, regularized=True)),
    "dm": ((1300, 0.5), lambda t, mu, nu: mp.ncdf(-diffusion(t, mu, nu))),
    "dn": (
        (1020, 0.03),
        lambda t, mu, nu: (
            mp.ncdf(-diffusion(t, mu, nu)) - mp.exp(2 / nu**2) * mp.ncdf(-(t + mu) / (nu * mp.sqrt(mu * t)))
        ),
    ),
    "extreme_value": ((1200, 110), surviving(lambda t, place, s: mp.exp((t - place) / s))),
    "exponential_weibull_mixture": (
        (0.56, 595, 2.8, 2230),
        lambda t, p, m, k, s: p * mp.exp(-t / m) + (1 - p) * mp.exp(-weibull(t, k, s)),
    ),
    "weibull_mixture": (
        (0.3, 1.5, 200, 4, 1500),
        lambda t, p, k, s, j, u: p * mp.exp(-weibull(t, k, s)) + (1 - p) * mp.exp(-weibull(t, j, u)),
    ),
    "weibull_limited": ((0.2, 1.3, 400), lambda t, p, k, s: 1 - p + p * mp.exp(-weibull(t, k, s))),
    "modified_weibull": ((0.01, 0.45, 700), surviving(lambda t, a, k, s: a * t**k * mp.exp(t / s))),
    "weibull_extension": ((0.0004, 0.6, 300), surviving(lambda t, r, k, s: r * s * mp.expm1(weibull(t, k, s)))),
    "additive_weibull": ((0.6, 4000, 5, 1300), surviving(lambda t, k, s, j, u: weibull(t, k, s) + weibull(t, j, u))),
    "nadarajah_kotz": ((0.05, 0.2, 0.03, 0.6), surviving(lambda t, a, b, c, d: a * t**b * mp.expm1(c * t**d))),
    "exponentiated_weibull": ((1.25, 2000, 0.25), lambda t, k, s, power: 1 - (-mp.expm1(-weibull(t, k, s))) ** power),
    "power_generalised_weibull": ((3, 600, 2.5), surviving(lambda t, k, s, j: (1 + weibull(t, k, s)) ** (1 / j) - 1)),
    "log_weibull": ((9, 7.1), surviving(lambda t, k, s: weibull(max(mp.log(t), 0), k, s))),
    "kies": ((2.2, 1.5, 100, 2000), lambda t, k, s, start, end: phani(t, k, k, s, start, end)),
    "phani": ((2.4, 1.6, 300, 100, 2000), phani),
}


def variations(name, count=6):
    """The model above, and others with every parameter moved by up to a fifth."""
    random = np.random.default_rng(len(name))
    base = np.array(DEFINITIONS[name][0], float)
    return [MODELS[name](*base)] + [MODELS[name](*base * random.uniform(0.8, 1.2, len(base))) for _ in range(count)]


@pytest.mark.parametrize("name", MODELS)
@np.errstate(divide="ignore")
def test_both_tails_match_the_definition(name):
    model = variations(name)[0]
    reach = float(model.unreliability(1e300))
    times = [
        1.5,
        1000.0,
        *model.quantile(reach * np.array([1e-25, 1e-12, 0.5])),
        *model.time_at(np.array([30.0, 200.0] if reach == 1 else [])),
    ]
    with mp.workdps(400):
        for time in (time for time in times if time > 0):
            exact = DEFINITIONS[name][1](mp.mpf(time), *map(mp.mpf, dataclasses.astuple(model)))
            assert model.reliability(time) == pytest.approx(float(exact), rel=1e-8, abs=1e-300)
            assert model.unreliability(time) == pytest.approx(float(1 - exact), rel=1e-8, abs=1e-300)


@pytest.mark.parametrize("name", MODELS)
def test_density_distribution_hazard_and_quantile_agree(name):
    for model in variations(name):
        shares = model.unreliability(1e300) * np.array([1e-6, 0.01, 0.3, 0.7, 0.99])
        times = model.quantile(shares)
        step = 1e-7 * np.abs(times)
        slope = (model.unreliability(times + step) - model.unreliability(times - step)) / (2 * step)
        assert model.unreliability(times) == pytest.approx(shares, rel=1e-7)
        assert model.density(times) == pytest.approx(slope, rel=1e-4)
        assert model.hazard(times) == pytest.approx(slope / (1 - shares), rel=1e-4)


@pytest.mark.parametrize("name", sorted(MODELS.keys() - {"weibull_limited"}))
def test_the_mean_is_the_integral_of_the_quantiles(name):
    for model in variations(name, 1):
        expected = integrate.quad(
            lambda share, model=model: float(model.quantile(share)), 0, 1, epsrel=1e-7, limit=200
        )[0]
        assert model.mean() == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("name", MODELS)
def test_every_model_is_a_probability_from_time_zero_to_for_ever(name):
    failed = variations(name)[0].unreliability(np.array([0.0, 1e-300, 1e-9, 1.0, 1e3, 1e9, 1e100, 1e300]))
    assert (np.diff(failed, prepend=0, append=1) >= 0).all()


def test_a_limited_population_has_no_mean_and_no_late_quantile():
    model = variations("weibull_limited")[0]
    assert model.mean() == model.quantile(0.5) == np.inf
