import json

import numpy as np
import pytest
from scipy import optimize, special, stats

from reliability.core.life.catalogue import MODELS
from reliability.core.limits.ageing import stretches
from reliability.studies.registry import example
from tests.helpers import outcome, refusal, result, rows, warned

# The risk is 50 × 2x/100 = x, the effective age.
WEAR = {"life": {"model": "weibull", "shape": 2, "scale": 10}, "severity": 50, "stress": "friction"}
BANDS = {"negligible": 2, "acceptable": 10, "undesirable": 20}
BASE = {"time_unit": "years", "age": 5, "horizon": 60, "bands": BANDS, "failure_types": {"wear": WEAR}}
# A new object at this price costs 50/L + L/2 a year: least, 10, when kept for 10 years.
REPLACE, REPAIR = {"cost": 50}, {"cost": 5, "restores": 0.9}
WORN = {"gap": {"value": 9, "max": 8}}
Z = special.ndtri(0.95)


def state(**inputs):
    return result("limit_state", **BASE | inputs)


def write(folder, name, **study):
    (folder / name).write_text(json.dumps({"time_unit": "years", **study}))
    return name


@pytest.mark.parametrize(
    ("age", "band"),
    [(0, "negligible"), (2, "negligible"), (10, "acceptable"), (20, "undesirable"), (21, "unacceptable")],
)
def test_each_band_includes_its_upper_end(age, band):
    found = state(age=age)
    assert (found.risk, found.band, found.limit_reached) == (pytest.approx(age), band, age > 20)
    assert found.unacceptable_at == pytest.approx(max(age, 20))


def test_repairs_make_a_saw_tooth_and_planned_ones_put_the_date_off():
    repairs = [{"time": 25, "restores": 0.5}, {"time": 10, "restores": 0.8}]
    found = state(age=10, repairs=repairs)
    assert (found.effective_age, found.unacceptable_at) == pytest.approx((2, 25 + 20 - 8.5))
    curve = np.array([found.curve.time, found.curve.risk])
    assert curve[1, curve[0] == 25] == pytest.approx([17, 8.5])
    assert state(repairs=[{"time": 21, "restores": 1}]).unacceptable_at == pytest.approx(20)
    assert state(horizon=19).unacceptable_at == np.inf


def test_repairs_at_one_time_multiply():
    assert stretches([(8, 0.5), (8, 0.5)], 10, 20)[0].age == 4


def test_each_type_has_its_share_at_the_quantile_of_its_severity():
    storm = {"life": {"model": "exponential", "rate": 0.1}, "severity": {"model": "lognormal", "mu": 3, "sigma": 0.5}}
    found = state(failure_types={"wear": WEAR, "storm": storm}, severity_quantile=0.9)
    risk = 0.1 * stats.lognorm.ppf(0.9, 0.5, scale=np.exp(3))
    assert found.failure_types["storm"].share == pytest.approx(risk / (risk + 5))
    assert found.unacceptable_at == pytest.approx(20 - risk)


def test_a_narrow_hump_of_risk_is_found_under_a_far_horizon():
    life = {"model": "weibull_limited", "share": 0.5, "shape": 40, "scale": 30}
    found = state(failure_types={"hump": {"life": life, "severity": 100}}, horizon=1e6)
    law = stats.weibull_min(40, scale=30)
    expected = optimize.brentq(lambda t: 50 * law.pdf(t) / (1 - 0.5 * law.cdf(t)) - 20, 20, 30)
    assert found.unacceptable_at == pytest.approx(expected)


@pytest.mark.parametrize("model", ["exponential", "weibull", "lognormal", "gamma", "dn", "dm", "loglogistic"])
def test_a_new_object_has_a_risk_whatever_its_model(model):
    life = {"model": model, **dict.fromkeys(MODELS[model].roles(), 1.0)}
    found = state(age=0, failure_types={"any": {"life": life, "severity": 3}})
    assert found.risk == pytest.approx(0 if model in ("lognormal", "dn", "dm") else 3)


@pytest.mark.parametrize(
    ("inputs", "decision", "reached"),
    [
        ({}, "continue", False),
        ({"costs": {"replace": REPLACE, "repair": REPAIR}}, "continue", False),
        ({"specified_life": 4}, "extend_life", False),
        # The risk is unacceptable.
        ({"age": 25}, "withdraw", True),
        ({"age": 25, "costs": {"replace": REPLACE, "repair": REPAIR}}, "repair", True),
        ({"age": 25, "costs": {"replace": REPLACE, "repair": REPAIR | {"cost": 40}}}, "replace", True),
        ({"age": 25, "costs": {"replace": REPLACE, "repair": {"cost": 0, "restores": 0.1}}}, "replace", True),
        ({"age": 25, "costs": {"replace": REPLACE, "modernise": {"cost": 90, "risk_factor": 0.5}}}, "modernise", True),
        ({"age": 25, "costs": {"replace": REPLACE, "modernise": {"cost": 110, "risk_factor": 0.5}}}, "replace", True),
        (
            {"age": 25, "costs": {"replace": REPLACE, "modernise": {"cost": 90, "risk_factor": 0.5}, "budget": 50}},
            "replace",
            True,
        ),
        ({"age": 25, "costs": {"replace": REPLACE, "repair": REPAIR | {"cost": 40}, "budget": 45}}, "repair", True),
        ({"age": 25, "costs": {"replace": REPLACE, "repair": REPAIR, "budget": 4}}, "withdraw", True),
        # Another limit is passed.
        ({"parameters": WORN, "costs": {"replace": REPLACE, "repair": REPAIR}}, "replace", True),
        ({"parameters": WORN, "costs": {"repair": REPAIR}}, "withdraw", True),
        ({"parameters": {"gap": WORN["gap"] | {"after_repair": 1}}, "costs": {"repair": REPAIR}}, "repair", True),
        ({"parameters": {"gap": {"value": 8, "max": 8}}}, "continue", False),
        ({"defects": {"crack": {"present": True}}, "costs": {"replace": REPLACE, "repair": REPAIR}}, "replace", True),
        ({"defects": {"crack": {"present": True, "repairable": True}}, "costs": {"repair": REPAIR}}, "repair", True),
        ({"defects": {"crack": {"present": False}}}, "continue", False),
        ({"obsolete": True, "costs": {"replace": REPLACE, "modernise": {"cost": 900}}}, "modernise", True),
        ({"obsolete": True, "costs": {"replace": REPLACE, "repair": REPAIR}}, "withdraw", True),
        ({"max_rates": {"friction": 0.09}, "costs": {"replace": REPLACE}}, "replace", True),
        # It is safe, but dearer than a new one.
        ({"age": 15, "costs": {"replace": REPLACE}}, "replace", True),
        ({"age": 15, "costs": {"replace": REPLACE, "repair": REPAIR}}, "repair", True),
        ({"age": 15, "costs": {"replace": REPLACE, "modernise": {"cost": 90, "risk_factor": 0.5}}}, "modernise", True),
        ({"age": 15, "costs": {"replace": REPLACE, "budget": 10}}, "continue", True),
        ({"age": 15, "costs": {"replace": REPLACE, "budget": 10}, "specified_life": 12}, "extend_life", True),
    ],
)
def test_every_branch_of_the_decision(inputs, decision, reached):
    found = state(**inputs)
    assert (found.decision, found.limit_reached) == (decision, reached)
    assert found.reasons[-1].answer.split()[0] == decision.split("_")[0]


def test_costs_per_year_and_the_date_until_which_it_pays_have_their_closed_forms():
    costs = {"upkeep": 3, "upkeep_growth": 3, "replace": REPLACE, "repair": {"cost": 8, "restores": 0.8, "life": 1}}
    found = state(age=2, costs=costs | {"modernise": {"cost": 5000, "risk_factor": 0.5, "upkeep": 1}})
    replace, repair, modernise = (found.options[name] for name in ("replace", "repair", "modernise"))
    assert replace.cost_per_time == pytest.approx(3 + np.sqrt(2 * 50 * 4), rel=1e-5)
    assert (replace.service_life, replace.safe_life) == pytest.approx((5, 20), rel=2e-3)
    assert repair.cost_per_time == pytest.approx(8 + 3 + 4 * (0.4 + 0.5))
    # It would be cheapest to keep it for longer than it is safe.
    assert (modernise.service_life, modernise.cost_per_time) == pytest.approx((40, 5000 / 40 + 1 + 3.5 * 20))
    assert found.pays_until == pytest.approx(5, rel=1e-5)


def test_the_path_shows_why_each_remedy_was_left():
    costs = {"repair": REPAIR, "replace": REPLACE, "budget": 20}
    reasons = " ".join(f"{step.answer}: {step.reason}" for step in state(parameters=WORN, costs=costs).reasons)
    for words in ("yes: Passed: gap", "no: It would not cure: gap", "over the budget of 20", "not been given a cost"):
        assert words in reasons


def test_a_remedy_dearer_than_running_on_is_warned_of():
    costs = {"replace": REPLACE, "repair": {"cost": 30, "restores": 0.1}, "budget": 40}
    assert warned(outcome("limit_state", **BASE | {"age": 12, "costs": costs}), "better to wait")


def test_early_failures_neither_rule_out_a_renewal_nor_call_for_one():
    infant = {"life": {"model": "weibull", "shape": 0.5, "scale": 100}, "severity": 20}
    types = {"failure_types": {"wear": WEAR, "infant": infant}, "costs": {"replace": REPLACE}}
    assert state(age=25, **types).decision == "replace"
    young = state(age=0.004, **types)
    assert (young.running_cost > young.renewed_cost, young.decision) == (True, "continue")
    assert warned(outcome("limit_state", **BASE | types | {"age": 0}), "run-in")


def test_limits_on_rates_hold_for_their_own_failure_types():
    types = {"wear": WEAR | {"max_rate": 0.3}, "arc": {"life": {"model": "exponential", "rate": 0.1}, "severity": 1}}
    found = state(failure_types=types, max_rates={"total": 0.28, "friction": 0.2})
    assert [limit.reached_at.value for limit in found.limits] == pytest.approx([19.9, 9, 10, 15])
    assert found.safe_until.value == pytest.approx(9)


def test_a_drifting_parameter_gives_a_date_which_a_planned_repair_puts_off():
    height = {"value": 10, "min": 8, "rate": -0.5, "after_repair": 12}
    assert state(parameters={"height": height}).safe_until.value == 9
    found = state(parameters={"height": height}, repairs=[{"time": 8, "restores": 0}], commissioned="2000-01-01")
    assert (found.safe_until.value, found.dates["safe_until"]) == (16, "2016-01-01")
    assert warned(outcome("limit_state", **BASE, parameters={"height": height | {"rate": 0.5}}), "away from its limit")


def exponential_fit(folder, name, failures, time):
    return write(folder, name, kind="life_fit", models=["exponential"], data=rows([time / failures] * failures))


def drop(rate, failures, time):
    return failures * np.log(failures / time / rate) + rate * time - failures


def test_independent_fits_share_the_likelihood_ratio_and_one_fit_used_twice_does_not(tmp_path):
    first, second = exponential_fit(tmp_path, "a.json", 4, 40), exponential_fit(tmp_path, "b.json", 9, 30)
    types = {"a": {"fit": first, "severity": 20}, "b": {"fit": second, "severity": 10}}
    found = state(folder=tmp_path, failure_types=types)
    region = {"type": "eq", "fun": lambda x: drop(np.exp(x[0]), 4, 40) + drop(np.exp(x[1]), 9, 30) - Z**2 / 2}
    ends = [
        abs(
            optimize.minimize(
                lambda x, s=side: -s * np.exp(x) @ [20, 10], np.log([0.1, 0.3]) + side / 3, constraints=region
            ).fun
        )
        for side in (-1, 1)
    ]
    assert [found.risk_bounds.lower, found.risk_bounds.upper] == pytest.approx(ends, rel=2e-3)
    twice = state(folder=tmp_path, failure_types={"a": types["a"], "again": types["a"]})
    upper = optimize.brentq(lambda rate: drop(rate, 4, 40) - Z**2 / 2, 0.1, 1)
    assert twice.risk_bounds.upper == pytest.approx(40 * upper, rel=2e-3)


def test_the_dates_interval_is_that_of_the_profile_likelihood(tmp_path):
    times = np.random.default_rng(3).weibull(3, 12) * 20
    fit = write(tmp_path, "fit.json", kind="life_fit", models=["weibull"], data=rows(times))
    found = state(folder=tmp_path, failure_types={"wear": {"fit": fit, "severity": 100}})

    def profile(date):
        def misfit(shape):
            scale = (100 * shape * date ** (shape - 1) / 20) ** (1 / shape)
            return -stats.weibull_min.logpdf(times, shape, scale=scale).sum()

        return optimize.minimize_scalar(misfit, bounds=(1, 20)).fun

    best, bounds = profile(found.unacceptable_at), found.unacceptable_at_bounds
    assert bounds.lower < found.unacceptable_at < bounds.upper
    assert [profile(bounds.lower) - best, profile(bounds.upper) - best] == pytest.approx([Z**2 / 2] * 2, rel=0.02)


def test_a_fit_in_another_unit_needs_a_conversion_and_doubt_about_today_is_said():
    types = {"fan": {"fit": "generator_fans.yaml", "severity": 50}}
    assert "Give a conversion: how many h pass in 1 years" in refusal("limit_state", **BASE | {"failure_types": types})
    types["fan"] |= {"conversion": 8760, "model": "exponential"}
    done = outcome("limit_state", **BASE | {"failure_types": types})
    assert done.result.risk == pytest.approx(50 * 8760 * 12 / 344440)
    assert (done.result.decision, done.blocks()[0]["verdict"]) == ("continue", "inconclusive")
    assert warned(done, "do not rule out")
    assert warned(done, "far beyond its data")


def test_a_drift_from_a_study_gives_an_interval_that_holds_the_units_own_passage(tmp_path):
    random, inside = np.random.default_rng(0), []
    for _ in range(150):
        paths = np.cumsum(np.column_stack([np.zeros(2), random.normal(1, 0.5, (2, 4))]), axis=1)
        data = [{"unit": u, "time": t, "value": value} for u in range(2) for t, value in enumerate(paths[u])]
        drift = write(tmp_path, "drift.json", kind="degradation", data=data, limit=30)
        gap = {"value": 12, "max": 20, "drift": drift}
        reached = state(folder=tmp_path, parameters={"gap": gap}).limits[1].reached_at
        passage = 5 + random.wald(8, 8**2 / 0.5**2)
        inside.append(reached.lower < passage < reached.upper)
    assert 0.84 < np.mean(inside) < 0.96


def test_a_falling_drift_in_another_unit_is_converted():
    pads = {"value": 6, "min": 3, "drift": "brake_pads.yaml", "conversion": 10_000}
    reached, rate = state(parameters={"pads": pads}).safe_until, result(**example("brake_pads")).rate
    assert reached.lower < reached.value == pytest.approx(5 - 3 / rate / 10_000, rel=2e-3)


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"horizon": 5}, "horizon: The horizon is an age"),
        ({"bands": BANDS | {"acceptable": 1}}, "bands.acceptable: Should be at least"),
        ({"failure_types": {}}, "failure_types"),
        ({"failure_types": {"x": {"severity": 1}}}, "failure_types.x.life: Give either"),
        ({"failure_types": {"x": WEAR | {"stress": "wind"}}}, "failure_types.x.stress"),
        ({"failure_types": {"x": WEAR | {"severity": {"model": "normal", "mu": -9, "sigma": 1}}}}, "is not a cost"),
        ({"failure_types": {"x": {"fit": "catenary.yaml", "severity": 1}}}, "x.fit: 'catenary' is a limit_state"),
        ({"repairs": [{"time": 1, "restores": 40}]}, "repairs.0.restores"),
        ({"parameters": {"x": {"value": 1}}}, "parameters.x.max: Give the least"),
        ({"parameters": {"x": {"value": 1, "max": 2, "after_repair": 3}}}, "x.after_repair"),
        ({"parameters": {"x": {"value": 1, "max": 2, "drift": "generator_fans.yaml"}}}, "gives no drift"),
        ({"max_rates": {"corrosion": 1}}, "max_rates.corrosion: No failure type"),
        ({"commissioned": "1 May"}, "commissioned: Should be a date"),
        ({"commissioned": "2000-05-01", "time_unit": "km"}, "cannot be turned into dates"),
    ],
)
def test_bad_input_is_refused_by_field(inputs, words):
    assert words in refusal("limit_state", **BASE | inputs)


def test_a_choice_that_hangs_on_the_horizon_says_so():
    worn = {"gap": {"value": 9, "max": 8, "after_repair": 1}}
    inputs = BASE | {"age": 2, "parameters": worn, "costs": {"repair": {"cost": 30, "restores": 0}, "replace": REPLACE}}
    near, far = (outcome("limit_state", **inputs | {"horizon": horizon}) for horizon in (3, 60))
    assert (near.result.decision, far.result.decision) == ("replace", "repair")
    assert warned(near, "The horizon cuts short the service after a repair and a replacement")
    assert not far.warnings
