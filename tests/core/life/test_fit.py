import dataclasses

import numpy as np
import pytest
from scipy import optimize, special, stats

from reliability.core.life import bounds
from reliability.core.life.catalogue import DEFAULT_MODELS, MODELS
from reliability.core.life.data import LifeData, Likelihood
from reliability.core.life.fit import NoFit, Sample, maximum_likelihood
from reliability.core.life.standard import Weibull
from tests.core.life.test_models import variations

SCIPY = {
    "exponential": lambda rate: stats.expon(scale=1 / rate),
    "weibull": lambda shape, scale: stats.weibull_min(shape, scale=scale),
    "lognormal": lambda mu, sigma: stats.lognorm(sigma, scale=np.exp(mu)),
    "normal": stats.norm,
    "loglogistic": lambda shape, scale: stats.fisk(shape, scale=scale),
    "gamma": lambda shape, scale: stats.gamma(shape, scale=scale),
    "dm": lambda mu, nu: stats.fatiguelife(nu, scale=mu),
    "dn": lambda mu, nu: stats.invgauss(nu**2, scale=mu / nu**2),
}


def fit(name, data, **fixed):
    return maximum_likelihood(MODELS[name], Sample(data), fixed)


def drawn(model, size, seed, until=0.85):
    random = np.random.default_rng(seed)
    lives = np.maximum(model.quantile(random.random(size)), 1e-3)
    end = model.quantile(until * model.unreliability(1e300)) * random.uniform(0.8, 2, size)
    return LifeData.of(np.minimum(lives, end), lives < end)


def of_every_kind(seed):
    """Failures, suspensions, left and interval censoring, and late entry."""
    random = np.random.default_rng(seed)
    time, kind = 100 * random.lognormal(0, 0.5, 40), np.arange(40) % 4
    entry = np.where(np.arange(40) % 5 == 0, 0.3 * time, 0)
    latest = np.choose(kind, [time, np.inf, time, 1.4 * time])
    return LifeData(np.where(kind == 2, entry, time), latest, random.integers(1, 4, 40).astype(float), entry)


def scipy_log_likelihood(name, parameters, data):
    law = SCIPY[name](*parameters)
    with np.errstate(all="ignore"):
        before = np.where(data.earliest > 0, law.sf(data.earliest), 1)
        terms = np.where(
            data.exact, law.logpdf(data.earliest), np.log(before - np.where(data.failed, law.sf(data.latest), 0))
        )
        return np.nan_to_num((terms - np.where(data.entry > 0, law.logsf(data.entry), 0)) @ data.count, nan=-1e300)


@pytest.mark.parametrize("name", DEFAULT_MODELS)
def test_scipy_agrees_on_the_likelihood_and_finds_no_higher_one(name):
    for data in (of_every_kind(1), drawn(Weibull(1.6, 300), 25, 2)):
        found = fit(name, data)
        ours = np.array(dataclasses.astuple(found.model))
        search = optimize.minimize(
            lambda x, d=data, p=ours: -scipy_log_likelihood(name, p * np.exp(x), d),
            0.05 + 0 * ours,
            method="Nelder-Mead",
        )
        assert found.log_likelihood == pytest.approx(scipy_log_likelihood(name, ours, data), rel=1e-9)
        assert -search.fun <= found.log_likelihood + 1e-8
        assert np.abs(search.x).max() < 1e-3


@pytest.mark.parametrize(
    "name", [name for name in DEFAULT_MODELS if name not in ("exponential", "normal", "lognormal")]
)
def test_a_b_life_bound_is_where_a_brute_force_profile_crosses(name):
    data = drawn(Weibull(2.0, 300), 12, 5)
    found = fit(name, data)
    ((_, *ends),) = bounds.bounds(found.estimate, [bounds.quantiles(found.model, [0.1])], 0.9)[0]

    def profile(b10):
        def log_likelihood(x):
            order = (lambda scale: (scale, np.exp(x))) if name in ("dm", "dn") else (lambda scale: (np.exp(x), scale))
            return scipy_log_likelihood(name, order(b10 / SCIPY[name](*order(1.0)).ppf(0.1)), data)

        return -optimize.minimize_scalar(lambda x: -log_likelihood(x), bounds=(-2, 2.5), method="bounded").fun

    assert [2 * (found.log_likelihood - profile(end)) for end in ends] == pytest.approx(
        [stats.chi2.ppf(0.9, 1)] * 2, abs=2e-3
    )


def test_normal_bounds_match_their_closed_form():
    times = np.array([9.1, 10.4, 8.7, 11.9, 10.0, 9.6])
    found = fit("normal", LifeData.of(times))
    half = times.std() * np.sqrt(np.expm1(special.ndtri(0.95) ** 2 / len(times)))
    mean = bounds.bounds(found.estimate, [bounds.parameters(found.space)["mu"]], 0.9)[0][0]
    assert mean == pytest.approx([times.mean(), times.mean() - half, times.mean() + half], rel=1e-5)


@pytest.mark.parametrize("name", MODELS)
def test_each_model_recovers_itself_whatever_the_unit_and_however_rows_are_counted(name):
    truth = variations(name)[0]
    truth = dataclasses.replace(truth, a=0.001, b=0.5, c=0.01, d=0.9) if name == "nadarajah_kotz" else truth
    data = drawn(truth, 400, 11, until=0.98)
    found = fit(name, data)
    assert 0 <= found.log_likelihood - Likelihood.of(data)(truth) < 10

    doubled = fit(name, LifeData.of(data.earliest, data.failed, 2))
    repeated = fit(name, LifeData.of(np.tile(data.earliest, 2), np.tile(data.failed, 2)))
    assert doubled.model.parameters == pytest.approx(repeated.model.parameters, rel=1e-9)
    assert doubled.log_likelihood == pytest.approx(2 * found.log_likelihood, abs=1e-5)

    if name != "log_weibull":  # It is defined on the logarithm of the number, so its unit is part of it.
        seconds = fit(name, LifeData.of(3600 * data.earliest, data.failed))
        assert seconds.log_likelihood + data.failures * np.log(3600) == pytest.approx(found.log_likelihood, abs=1e-5)
        lives = [bounds.bounds(own.estimate, [bounds.quantiles(own.model, [0.1])], 0.9)[0] for own in (found, seconds)]
        assert lives[1] == pytest.approx(3600 * lives[0], rel=1e-3)


@pytest.mark.parametrize(
    ("name", "data"),
    [
        ("weibull", LifeData.of([410, 655, 1475], [False, False, True])),
        ("lognormal", LifeData.of([5, 5, 5])),
        ("gamma", LifeData.of([5, 5, 5])),
        ("weibull_3", LifeData.of([210, 260, 390, 720])),
        ("dn", LifeData.of([230, 330, 420, 990, 1000, 1510, 1100], [True] * 6 + [False], [1] * 6 + [1700])),
        ("dm", LifeData.of([230, 330, 420, 990, 1000, 1510, 1100], [True] * 6 + [False], [1] * 6 + [1700])),
        ("weibull_mixture", LifeData.of([3, 12, 13, 30, 30], [True] * 4 + [False], [1, 7, 4, 8, 60])),
        ("log_weibull", LifeData.of([0.5, 3, 9])),
    ],
)
def test_a_likelihood_with_no_regular_maximum_gives_no_fit(name, data):
    with pytest.raises(NoFit):
        fit(name, data)


@pytest.mark.parametrize("spread", [1e-5, 1e-3, 4.0])
def test_very_tight_and_very_wide_data_are_fitted(spread):
    logs = 3 + spread * np.random.default_rng(0).standard_normal(20)
    sample = LifeData.of(np.exp(logs))
    assert dataclasses.astuple(fit("lognormal", sample).model) == pytest.approx((logs.mean(), logs.std()), rel=1e-5)
    assert fit("dn", sample).model.mu == pytest.approx(np.exp(logs).mean(), rel=1e-4)


def test_condensing_a_large_sample_keeps_its_likelihood():
    exact = Likelihood.of(drawn(Weibull(0.8, 100), 100_000, 3))
    small = exact.condensed(150)
    assert small.terms < 1300
    for model in (Weibull(0.8, 100), MODELS["lognormal"](4, 1.5), MODELS["gamma"](0.7, 150)):
        assert small(model) == pytest.approx(exact(model), abs=0.01)


def test_an_interval_far_narrower_than_the_spread_counts_as_a_failure_at_its_middle():
    times = np.array([1e-9, 2.0, 3.0, 7.0])
    narrow = LifeData(times * (1 - 1e-4 * (times < 1)), times * (1 + 1e-4 * (times < 1)), np.ones(4), np.zeros(4))
    assert dataclasses.astuple(fit("normal", narrow).model) == pytest.approx((times.mean(), times.std()))
