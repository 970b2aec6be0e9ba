import json
import math

import numpy as np
import pytest
from scipy import integrate, optimize, special, stats

from reliability.core.life.data import LifeData
from reliability.core.life.goodness import chi_square
from reliability.studies.registry import example
from tests.core.life.test_fit import SCIPY
from tests.core.life.test_fit import fit as core_fit
from tests.helpers import outcome, refusal, result, rows, warned

TIMES = np.array([820.0, 1340, 1710, 2260, 2950])


def test_the_generator_fans_give_nelsons_weibull_and_no_diffusion_fit():
    found = result(**example("generator_fans"))
    assert (found.units, found.failures, found.best) == (70, 12, "exponential")
    assert found.fits["weibull"].parameters == pytest.approx({"shape": 1.0584, "scale": 26297}, rel=1e-4)
    assert found.fits["exponential"].parameters["rate"] == pytest.approx(12 / 344_440)
    assert found.fits["exponential"].aicc == pytest.approx(-2 * (12 * math.log(12 / 344_440) - 12) + 2 * 70 / 68)
    assert sorted(found.not_fitted) == ["dm", "dn"]
    assert found.nonparametric[0].reliability == pytest.approx(69 / 70)


def test_a_change_of_unit_changes_no_conclusion():
    hours = example("turbine_part_cracks")
    scaled = [row | {key: 24 * float(row[key]) for key in ("time", "time_end") if row[key]} for row in hours["data"]]
    first, second = result(**hours), result(**hours | {"data": scaled, "times": [24_000]})
    assert list(first.fits) == list(second.fits)
    for name, fit in first.fits.items():
        assert second.fits[name].reliability[0].lower == pytest.approx(fit.reliability[0].lower, rel=1e-4)
        assert second.fits[name].reading == fit.reading
        assert second.fits[name].chi_square.p == pytest.approx(fit.chi_square.p, rel=1e-3)


def test_bounds_far_beyond_a_young_fleet_stay_probabilities_and_come_with_a_warning():
    fleet = [{"time": t, "status": "suspended", "count": n} for t, n in ((20, 300), (45, 700), (70, 900))]
    done = outcome("life_fit", data=rows([14, 33, 52]) + fleet, models="weibull", times=[0, 1000])
    new, far = done.result.fits["weibull"].reliability
    assert (new.lower, new.value, new.upper) == (1, 1, 1)
    assert (far.lower, far.upper) == pytest.approx((0.0002686, 0.9948), rel=0.01)
    assert warned(done, "far beyond the data")


def test_every_model_on_heavily_tied_data_fits_or_says_why_not():
    data = [{"time": t, "count": n} for t, n in ((3, 1), (12, 7), (13, 4), (30, 8))] + [
        {"time": 30, "status": "s", "count": 60}
    ]
    found = result("life_fit", data=data, models="all")
    assert len(found.fits) + len(found.not_fitted) == 22
    assert found.fits["weibull"].log_likelihood == pytest.approx(-111.0333, abs=1e-4)
    assert "weibull_mixture" in found.not_fitted


def test_a_known_shape_gives_the_weibayes_scale():
    fit = result("life_fit", data=rows(TIMES[:2], TIMES[2:]), models=["weibull"], fixed={"shape": 2}).fits["weibull"]
    assert fit.parameters == pytest.approx({"shape": 2, "scale": math.sqrt((TIMES**2).sum() / 2)})
    assert list(fit.bounds) == ["scale"]


def test_no_failures_give_lower_bounds_only():
    found = result("life_fit", data=rows([], [1000] * 10), times=[100], confidence=0.8)
    assert found.best is None
    assert found.no_failures.scale_lower == pytest.approx(10_000 / math.log(10))
    assert found.no_failures.reliability[0].lower == pytest.approx(0.1**0.01)


def test_each_mode_is_fitted_with_the_others_as_suspensions():
    data = [{"time": t, "mode": mode} for t, mode in zip(TIMES, "abaab", strict=True)] + rows([], [3000])
    modes = result("life_fit", data=data, models=["exponential"]).modes
    assert [modes[mode].fits["exponential"].parameters["rate"] for mode in "ab"] == pytest.approx(
        np.array([3, 2]) / 12_080
    )


def test_moments_give_each_model_the_samples_mean_and_variance():
    for name, fit in result("life_fit", data=rows(TIMES), method="moments").fits.items():
        law = SCIPY[name](*fit.parameters.values())
        assert law.mean() == pytest.approx(TIMES.mean())
        assert name == "exponential" or law.std() == pytest.approx(TIMES.std(ddof=1))


def test_quantiles_with_a_known_spread_with_only_a_count_and_at_two_times():
    unit = stats.invgauss(0.49, scale=1 / 0.49)
    survivors, known = [{"time": 3000, "status": "suspended", "count": 35}], {"models": ["dn"], "method": "quantiles"}

    def parameters(data, **more):
        return result("life_fit", data=data + survivors, **known, **more).fits["dn"].parameters

    assert parameters(rows(TIMES), fixed={"nu": 0.7})["mu"] == pytest.approx(
        np.mean(TIMES / unit.ppf(np.arange(1, 6) / 40))
    )
    assert parameters([{"time": 3000, "status": "left", "count": 5}], fixed={"nu": 0.7})["mu"] == pytest.approx(
        3000 / unit.ppf(5 / 40)
    )
    mu, nu = parameters(rows(TIMES), quantile_times=[1300, 1800]).values()
    assert stats.invgauss(nu**2, scale=mu / nu**2).cdf([1300, 1800]) == pytest.approx([1 / 40, 3 / 40], rel=1e-5)


def test_rank_regression_is_log_time_on_the_papers_height():
    height = np.log(-np.log1p(-(np.arange(1, 6) - 0.3) / 5.4))
    slope, intercept = np.polyfit(height, np.log(TIMES), 1)
    study = {"data": rows(TIMES), "models": ["weibull"], "method": "rank_regression"}
    assert result("life_fit", **study).fits["weibull"].parameters == pytest.approx(
        {"shape": 1 / slope, "scale": math.exp(intercept)}
    )
    held = result("life_fit", **study, fixed={"shape": 2.5}).fits["weibull"].parameters
    assert held == pytest.approx({"shape": 2.5, "scale": math.exp(np.mean(np.log(TIMES) - height / 2.5))})


@pytest.mark.parametrize(
    ("shape", "words"),
    [(0.5, "early failures. The rate falls"), (1, "chance failures, at a rate"), (3, "wear-out. The rate rises")],
)
def test_a_weibull_shape_is_read_only_as_far_as_its_bounds_allow(shape, words):
    times = stats.weibull_min(shape).ppf((np.arange(100) + 0.5) / 100)
    assert words in result("life_fit", data=rows(times), models=["weibull"]).fits["weibull"].reading


def test_a_shape_above_one_from_few_failures_is_not_called_wear_out():
    fit = result("life_fit", data=rows([300, 900, 2000]), models=["weibull"]).fits["weibull"]
    assert fit.parameters["shape"] > 1.4
    assert "cannot rule out" in fit.reading


@pytest.mark.parametrize(
    ("parameters", "design_life"), [((0.56, 5950, 2.8, 22300), 19_857), ((0.03, 800, 2.5, 9500), 8429)]
)
def test_the_klystron_mixtures_give_their_published_design_lives(parameters, design_life):
    life = {"model": "exponential_weibull_mixture"} | dict(
        zip(("sudden_share", "sudden_mean", "shape", "scale"), parameters, strict=True)
    )
    done = outcome("life_fit", life=life)
    assert done.result.fits[life["model"]].design_life == pytest.approx(design_life, abs=0.5)
    whole, sudden, wear = (
        np.array(s["y"]) for s in next(b for b in done.blocks() if b.get("title") == "Failure rate")["series"]
    )
    assert whole == pytest.approx(sudden + wear)
    assert whole[0] == pytest.approx(parameters[0] / parameters[1], rel=0.08)


def test_goodness_of_fit_matches_scipy_and_tells_a_wrong_model():
    times = stats.lognorm(0.25).rvs(60, random_state=1)
    fits = result("life_fit", data=rows(times), models=["lognormal", "exponential"], bootstrap=99).fits
    mu, sigma = fits["lognormal"].parameters.values()
    scores = np.sort(special.ndtr((np.log(times) - mu) / sigma))
    anderson = -60 - np.mean((2 * np.arange(1, 61) - 1) * (np.log(scores) + np.log1p(-scores[::-1])))
    assert fits["lognormal"].kolmogorov_smirnov.statistic == pytest.approx(stats.kstest(scores, "uniform").statistic)
    assert fits["lognormal"].anderson_darling.statistic == pytest.approx(anderson)
    assert min(fits["lognormal"].anderson_darling.p, fits["lognormal"].chi_square.p) > 0.05
    assert max(fits["exponential"].anderson_darling.p, fits["exponential"].chi_square.p) <= 0.01


@pytest.mark.parametrize("withdrawn", [False, True])
def test_chi_square_rejects_a_true_model_about_as_often_as_it_says(withdrawn):
    random, p = np.random.default_rng(3), []
    for _ in range(300):
        lives, ends = random.weibull(2, 150), random.uniform(0, 2, 150) if withdrawn else 1.2
        p.append(chi_square(core_fit("weibull", LifeData.of(np.minimum(lives, ends), lives < ends))).p)
    assert 0.04 < np.mean(np.array(p) < 0.1) < 0.18


def test_the_calculator_matches_direct_calculation():
    question = {"time": 300, "age": 1000, "percent": 5, "period": 200, "planned_cost": 1, "failure_cost": 8}
    found = result("life_fit", data=rows(TIMES, [500, 500, 2000]), models=["weibull"], calculate=question)
    shape, scale = found.fits["weibull"].parameters.values()
    law, answers = stats.weibull_min(shape, scale=scale), found.calculated
    cheapest = optimize.minimize_scalar(
        lambda t: (1 + 7 * law.cdf(t)) / integrate.quad(law.sf, 0, t)[0], bounds=(10, 5000)
    )
    expected = [
        law.sf(1300) / law.sf(1000),
        law.ppf(0.05),
        sum(1 - law.sf(t + 200) / law.sf(t) for t in (500, 500, 2000)),
        cheapest.x,
    ]
    estimates = [answers.reliability, answers.b_life, answers.expected_failures, answers.replacement.age]
    assert [own.value for own in estimates] == pytest.approx(expected, rel=1e-5)
    assert answers.replacement.cost_rate == pytest.approx(cheapest.fun)
    assert all(own.lower < own.value < own.upper for own in estimates)


def test_replacing_early_never_pays_without_wear_out():
    found = result(
        "life_fit", data=rows(TIMES), models=["exponential"], calculate={"planned_cost": 1, "failure_cost": 100}
    )
    assert found.calculated.replacement.age.value == math.inf


def test_two_data_sets_are_compared_by_likelihood_ratio():
    test = result(
        "life_fit", data=rows(TIMES), compare=rows(4 * TIMES), models=["exponential"]
    ).comparison.same_population
    assert test.statistic == pytest.approx(10 * math.log(2.5**2 / 4))


def test_physics_advice_says_whether_the_data_allow_its_model():
    notes = next(
        b
        for b in outcome("life_fit", data=rows(TIMES), mechanism="fatigue").blocks()
        if b.get("title") == "Reading the fits"
    )
    assert "points to the DM (diffusion monotone) model. The data allow it" in notes["items"][-1]


def test_a_unit_in_the_header_becomes_the_studys():
    done = outcome("life_fit", data=[{"Time (days)": t} for t in TIMES])
    assert done.result.time_unit == "days"
    assert warned(done, "taken from the table's header")


def test_the_page_of_a_large_fit_stays_light():
    done = outcome("life_fit", data=rows(np.random.default_rng(0).weibull(2, 30_000)))
    assert done.result.best == "weibull"
    assert len(json.dumps(done.blocks())) < 500_000


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"data": rows([5, -4])}, "data: Row 3, column 'time': '-4' is a negative time."),
        ({"data": rows([0, 4])}, "with status 'left'"),
        ({"data": []}, "data: The table has no rows."),
        ({}, "Give either data to fit, or a known life model"),
        ({"data": rows([1], [2]), "method": "moments"}, "needs complete data"),
        ({"data": rows([1, 2]), "fixed": {"shap": 2}}, "Did you mean 'shape'?"),
        ({"data": rows([1, 2]), "models": ["weibul"]}, "models.0: 'weibul' is not a life model"),
    ],
)
def test_bad_input_is_refused_at_its_row_or_field(inputs, words):
    assert words in refusal("life_fit", **inputs)
