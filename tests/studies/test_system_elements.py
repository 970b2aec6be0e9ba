"""Each source of an element's figure, and its uncertainty, against closed forms."""

import json
import math

import numpy as np
import pytest
from scipy import integrate, special, stats

from reliability.core.life.catalogue import MODELS
from reliability.studies.registry import example
from tests.core.life.test_models import variations
from tests.helpers import outcome, refusal, result, rows, warned

Z = special.ndtri(0.95)


def alone(element, **inputs):
    return outcome("system", **{"time": 1000, "elements": {"part": element}, **inputs})


def laser(**changes):
    return result(**example("gas_laser") | changes)


def test_the_gas_laser_is_exact_where_its_publication_is_not():
    found = laser()
    assert found.reliability == pytest.approx(0.9936 * 0.9978)
    assert found.mean_time_between_failures == pytest.approx(115_969, abs=1)
    assert (found.half_width, found.functions["pulsed"].half_width) == pytest.approx(
        (0.0024145290507, 0.00276087084699)
    )
    assert (found.lower, found.upper) == pytest.approx((0.98885, 0.99366), abs=9e-5)
    assert found.probability_of_meeting == pytest.approx(0.835, abs=0.008)
    assert found.verdict == found.functions["pulsed"].verdict == "inconclusive"
    assert 1 - found.unreliability_if_independent == pytest.approx(0.9999, abs=1e-5)


@pytest.mark.parametrize(
    ("interval", "factor", "pulsed"), [("prediction", 1.2**0.5, "inconclusive"), ("mean", 0.2**0.5, "fails")]
)
def test_the_interval_from_analogues_follows_its_convention(interval, factor, pulsed):
    found = laser(analogue_interval=interval)
    deviation = np.std([0.992, 0.993, 0.994, 0.994, 0.995], ddof=1)
    assert found.elements["generator"].half_width == pytest.approx(stats.t(4).ppf(0.95) * deviation * factor)
    assert found.functions["pulsed"].verdict == pulsed


def test_a_function_is_held_to_its_own_requirement():
    functions = example("gas_laser")["functions"]
    functions["pulsed"]["required"] = 0.98
    assert laser(functions=functions).functions["pulsed"].verdict == "meets"


@pytest.mark.parametrize(("units", "failures"), [(50, 1), (3, 0), (4, 4), (10**7, 2)])
def test_a_pass_fail_test_is_a_jeffreys_beta(units, failures):
    found, failing = (
        alone({"tested": {"units": units, "failures": failures}}).result,
        stats.beta(failures + 0.5, units - failures + 0.5),
    )
    assert found.unreliability == pytest.approx(failing.mean())
    assert found.half_width == pytest.approx(Z * failing.std())
    assert failing.cdf([found.unreliability_lower, found.unreliability_upper]) == pytest.approx([0.05, 0.95], abs=0.003)


def test_a_test_updates_analogues_and_warns_when_it_contradicts_them():
    analogues = [0.95, 0.97, 0.96, 0.98]
    size = 0.965 * 0.035 / (stats.t(3).ppf(0.95) * np.std(analogues, ddof=1) * 1.25**0.5 / Z) ** 2 - 1
    done = alone({"analogues": analogues, "tested": {"units": 50, "failures": 1}})
    belief = stats.beta(0.965 * size + 49, 0.035 * size + 1)
    assert done.result.reliability == pytest.approx(belief.mean())
    assert done.result.lower == pytest.approx(belief.ppf(0.05), abs=5e-4)
    assert done.warnings == []
    assert warned(alone({"analogues": analogues, "tested": {"units": 50, "failures": 12}}), "contradicts")


def test_analogues_with_no_spread_or_too_much_say_so():
    same, wide = alone({"analogues": [0.9, 0.9, 0.9]}), alone({"analogues": [0.6, 1.0]})
    assert (same.result.lower, same.result.upper) == (0.9, 0.9)
    assert warned(same, "no interval")
    assert wide.result.lower == pytest.approx(stats.beta(4, 1).ppf(0.05), abs=0.005)
    assert warned(wide, "widest single-peaked")


def test_two_units_known_from_one_test_share_one_draw():
    elements = {"a": {"tested": {"time": 40000, "failures": 3}}, "b": {"like": "a"}}
    found = result("system", time=1000, elements=elements, functions={"top": {"any": ["a", "b"]}}, required=0.9999)
    failure = -np.expm1(-1000 * stats.gamma(3.5, scale=1 / 40000).ppf(0.95))
    assert found.unreliability == pytest.approx(math.expm1(-3.5 / 40) ** 2)
    assert 1 - found.lower == pytest.approx(failure**2, rel=0.02)
    assert found.half_width == pytest.approx(2 * found.elements["a"].birnbaum * found.elements["a"].half_width)
    assert found.verdict == "fails"


def test_an_error_factor_is_a_lognormal_with_that_mean():
    found, sigma = alone({"probability": 1e-3, "error_factor": 3}).result, math.log(3) / Z
    assert found.unreliability == 1e-3
    assert found.unreliability_upper == pytest.approx(3e-3 * math.exp(-(sigma**2) / 2), rel=0.02)


@pytest.mark.parametrize("name", MODELS)
def test_every_life_model_serves_an_element_and_gives_its_mean_life(name):
    model = variations(name)[0]
    found = alone({"life": {"model": name, **model.parameters}}).result
    assert found.unreliability == pytest.approx(model.unreliability(1000.0))
    assert found.mean_life == pytest.approx(model.mean(), rel=1e-4)
    assert next(point.value for point in found.curve if point.time == 1000) == pytest.approx(found.reliability)


def test_a_value_equal_to_the_requirement_meets_it():
    elements = {"a": {"reliability": 0.9}, "b": {"reliability": 0.9}}
    assert (
        result("system", time=1, elements=elements, functions={"top": {"all": ["a", "b"]}}, required=0.81).verdict
        == "meets"
    )
    assert alone({"probability": 1e-12}, required=0.999999999999).result.verdict == "meets"
    assert alone({"probability": 1.0001e-12}, required=0.999999999999).result.verdict == "fails"


def test_there_is_no_verdict_when_the_uncertainty_was_not_worked_out():
    assert laser(compute=[]).verdict is None


def test_availability_before_the_steady_state():
    found = alone(
        {"life": {"model": "exponential", "rate": 0.001}, "repair": 20}, measure="availability", time=30
    ).result
    assert found.unreliability == pytest.approx(0.001 / 0.051 * -math.expm1(-0.051 * 30))
    assert math.isnan(found.failure_rate)


@pytest.mark.parametrize(
    ("model", "factors", "shares"),
    [
        ("beta", [0.1], [0.9, 0, 0.1]),
        ("mgl", [0.2, 0.1], [0.8, 0.09, 0.02]),
        ("alpha", [0.7, 0.2, 0.1], [0.5, 1 / 7, 3 / 14]),
    ],
)
def test_common_cause_models_split_a_members_probability(model, factors, shares):
    group = {"trio": {"members": list("abc"), "model": model, "factors": factors}}
    elements = {"a": {"probability": 0.1}, "b": {"like": "a"}, "c": {"like": "a"}}
    found = result("system", time=1, elements=elements, functions={"top": {"any": list("abc")}}, common_cause=group)
    one, two, three = 0.1 * np.array(shares)
    # By the number of pair events that occur: none, one, or at least two.
    without_triple = (1 - two) ** 3 * one**3 + 3 * two * (1 - two) ** 2 * one + 3 * two**2 * (1 - two) + two**3
    assert found.unreliability == pytest.approx(three + (1 - three) * without_triple)


def standby(units, time=1000, **options):
    elements = {f"u{n}": unit for n, unit in enumerate(units)}
    return result(
        "system", time=time, elements=elements, functions={"top": {"standby": {"units": list(elements), **options}}}
    )


EXPONENTIAL = {"life": {"model": "exponential", "rate": 0.001}}


def test_cold_warm_and_hot_standby_match_closed_forms():
    cold = standby([EXPONENTIAL] * 3, switch=0.95)
    assert cold.reliability == pytest.approx(math.exp(-1) * (1 + 0.95 + 0.95**2 / 2), rel=1e-6)
    assert cold.mean_life == pytest.approx(1000 * (1 + 0.95 + 0.95**2), rel=1e-4)
    assert standby([EXPONENTIAL] * 2, dormant=0.3).reliability == pytest.approx(
        math.exp(-1) * (1 - math.expm1(-0.3) / 0.3), rel=1e-6
    )
    assert standby([EXPONENTIAL] * 3, dormant=1).unreliability == pytest.approx((1 - math.exp(-1)) ** 3, rel=1e-6)
    assert standby([EXPONENTIAL] * 4, time=0.01).unreliability == pytest.approx(
        stats.gamma(4).cdf(1e-5), rel=1e-5, abs=0
    )


@pytest.mark.parametrize("shape", [0.5, 2, 40])
def test_a_standby_that_wears_matches_quadrature(shape):
    life = stats.weibull_min(shape, scale=520)
    expected = integrate.quad(
        lambda share: life.cdf(1000 - life.ppf(share)), 0, life.cdf(1000), epsabs=1e-12, limit=300
    )[0]
    found = standby([{"life": {"model": "weibull", "shape": shape, "scale": 520}}] * 2)
    assert found.unreliability == pytest.approx(expected, rel=1e-5)
    assert found.mean_life == pytest.approx(2 * life.mean(), rel=1e-3)


def test_a_standby_carries_its_units_uncertainty():
    found = standby([{"tested": {"time": 20000, "failures": 4}}, {"like": "u0"}])
    exposure = stats.gamma(4.5, scale=1 / 20).ppf([0.95, 0.05])
    assert [found.unreliability_upper, found.unreliability_lower] == pytest.approx(
        stats.gamma(2).cdf(exposure), rel=0.02
    )


def test_formulas_that_use_one_parameter_share_its_draws():
    elements = {name: {"expression": "exponential(2 * rate, time)"} for name in "ab"}
    parameters = {"rate": "uniform_deviate(0, 1e-6)"}
    found = result("system", time=500, elements=elements, parameters=parameters, functions={"top": {"any": ["a", "b"]}})
    assert found.unreliability == pytest.approx(math.expm1(-5e-4) ** 2)
    assert found.unreliability_upper == pytest.approx(math.expm1(-9.5e-4) ** 2, rel=0.01)


def with_fit(tmp_path, fit, element=None, **inputs):
    (tmp_path / "fit.json").write_text(json.dumps(fit))
    return alone({"fit": "fit.json", **(element or {})}, folder=tmp_path, **inputs)


def test_a_fit_carries_the_exact_small_sample_interval_where_one_is_known(tmp_path):
    times = np.array([520.0, 830, 1100, 1900, 2600])
    found = with_fit(tmp_path, {"kind": "life_fit", "data": rows(times), "models": ["lognormal"]}, time=400).result
    # R is Φ(k), and √n (mean - ln t) / s has the noncentral t distribution with parameter √n k.
    observed = 5**0.5 * (np.log(times).mean() - math.log(400)) / np.log(times).std(ddof=1)
    assert found.reliability == pytest.approx(stats.norm(np.log(times).mean(), np.log(times).std()).sf(math.log(400)))
    assert stats.nct(4, 5**0.5 * special.ndtri([found.lower, found.upper])).sf(observed) == pytest.approx(
        [0.05, 0.95], abs=0.012
    )


def test_a_fit_in_another_unit_needs_its_conversion_and_warns_far_beyond_its_data(tmp_path):
    fit = {"kind": "life_fit", "data": rows([100, 300, 800]), "models": ["exponential"], "time_unit": "km"}
    with pytest.raises(Exception, match="how many km pass in one h"):
        with_fit(tmp_path, fit)
    done = with_fit(tmp_path, fit, {"conversion": 60}, time=30)
    assert done.result.reliability == pytest.approx(math.exp(-1800 / 400))
    assert warned(done, "far beyond its data")


def test_near_equal_models_that_change_the_verdict_are_named():
    early = {"fit": "generator_fans.yaml"}
    assert warned(alone(early, time=100, required=0.999), "depends on the choice of life model")
    assert not warned(alone(early, time=2000, required=0.8), "depends on the choice")


@pytest.mark.parametrize(("name", "time"), [("brake_pads", 45000), ("motor_insulation", 20000)])
def test_degradation_and_accelerated_life_feed_an_element_with_their_uncertainty(name, time):
    own = outcome(**example(name) | {"times": [time]}).result
    point = getattr(own, "use", own).reliability[0]
    found = alone({"fit": f"{name}.yaml"}, time=time, time_unit=own.time_unit).result
    assert found.reliability == pytest.approx(point.value)
    assert found.upper - found.lower == pytest.approx(point.upper - point.lower, rel=0.3)


def test_the_advice_is_just_enough_to_meet_the_requirement():
    found = alone({"tested": {"units": 50, "failures": 1}}, required=0.98).result
    (remedy,) = found.advice.remedies
    needed = next(n for n in range(1000) if stats.beta(49.5 + n, 1.5).ppf(0.05) >= 0.98)
    assert needed <= remedy.tests <= needed + 10
    assert remedy.reliability_needed == pytest.approx(0.98, abs=1e-6)
    assert found.advice.common_factor == pytest.approx(0.02 / stats.beta(1.5, 49.5).ppf(0.95), rel=0.01)


def test_following_the_advice_on_the_laser_meets_the_requirement():
    remedy = laser().advice.remedies[0]
    elements = example("gas_laser")["elements"]
    elements[remedy.element]["tested"] = {"units": remedy.tests, "failures": 0}
    assert laser(elements=elements).verdict == "meets"
    elements[remedy.element]["tested"]["units"] = round(0.85 * remedy.tests)
    assert laser(elements=elements).verdict == "inconclusive"


@pytest.mark.parametrize(
    ("element", "words"),
    [
        ({"reliability": 99.5}, "elements.part.reliability: Should be at most 1"),
        ({"reliability": True}, "not true or false"),
        ({}, "elements.part: Give its figure"),
        ({"reliability": 0.9, "probability": 0.1}, "not reliability and probability"),
        ({"like": "part"}, "only like each other"),
        ({"life": {"model": "weibul", "shape": 1}}, "Did you mean 'weibull'?"),
        ({"life": {"model": "weibull", "shape": -1, "scale": 2}}, "elements.part.life.shape: Should be above 0"),
        ({"fit": "gas_laser.yaml"}, "gives no life model"),
        ({"fit": "missing.yaml"}, "elements.part.fit: Cannot read 'missing.yaml'"),
        ({"expression": "__import__('os')"}, "'__import__' is not a known function"),
        ({"expression": "time.real"}, "is not arithmetic"),
        ({"expression": "9 ** 9 ** 9 ** 9"}, "no probability"),
    ],
)
def test_a_bad_element_is_refused_at_its_field(element, words):
    assert words in refusal("system", time=1000, elements={"part": element})


def test_many_fits_keep_their_lower_bound_and_have_their_lean_taken_out_of_the_upper(tmp_path):
    for n in range(8):
        (tmp_path / f"{n}.json").write_text(
            json.dumps({"kind": "life_fit", "data": rows([400, 600]), "models": ["exponential"]})
        )
    elements = {f"e{n}": {"fit": f"{n}.json"} for n in range(8)}
    found = result("system", folder=tmp_path, time=1, elements=elements, functions={"top": {"all": list(elements)}})
    # Each rate is Gamma(2, 1000), so their sum is Gamma(16, 1000).
    total = stats.gamma(16, scale=1e-3)
    lean = special.ndtri(total.cdf(8e-3 * stats.gamma(2).median()))
    assert -np.log([found.lower, found.upper]) == pytest.approx(total.ppf([0.95, special.ndtr(lean - Z)]), rel=0.03)


def test_a_handful_of_units_that_aicc_calls_exponential_gets_a_warning_with_no_requirement(tmp_path):
    done = with_fit(tmp_path, {"kind": "life_fit", "data": rows([400, 800, 1000, 1600])}, time=100)
    assert done.result.elements["part"].source.startswith("Exponential")
    assert warned(done, "a value outside the interval")


def test_a_verdict_that_hangs_on_monte_carlo_error_says_so():
    bound = stats.beta(49.5, 1.5).ppf(0.05)
    assert warned(alone({"tested": {"units": 50, "failures": 1}}, required=bound), "another seed could change")
    assert alone({"tested": {"units": 50, "failures": 1}}, required=bound - 0.005).warnings == []
