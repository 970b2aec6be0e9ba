"""Degradation, accelerated life, growth and small samples."""

import math

import numpy as np
import pytest
from scipy import optimize, stats

from reliability.studies.registry import example
from tests.helpers import outcome, refusal, result, warned

PATHS = {"a": [0, 1.2, 1.9, 3.3], "b": [0, 0.8, 2.1, 2.7], "c": [0, 1.0, 2.3, 3.0]}


def readings(paths=PATHS, sign=1, zero=0):
    return [
        {"unit": unit, "time": 10 * n, "value": zero + sign * x}
        for unit, path in paths.items()
        for n, x in enumerate(path)
    ]


@pytest.mark.parametrize(("sign", "zero"), [(1, 0), (-1, 50)])
def test_a_rising_or_falling_drift_gives_the_wiener_estimates(sign, zero):
    found = result("degradation", data=readings(sign=sign, zero=zero)[::-1], limit=zero + sign * 10, times=[90])
    nu = math.sqrt(np.mean((np.diff(list(PATHS.values())) - 1) ** 2) / 10)  # rate × distance is 1
    assert found.rate == pytest.approx(sign * 0.1)
    assert found.parameters == pytest.approx({"mu": 100, "nu": nu})
    assert found.reliability[0].value == pytest.approx(stats.invgauss(nu**2, scale=100 / nu**2).sf(90))
    left = found.units["a"].remaining_life
    assert left.value == pytest.approx(67)
    assert stats.invgauss(nu**2 / 0.67, scale=67 * 0.67 / nu**2).cdf([left.lower, left.upper]) == pytest.approx(
        [0.05, 0.95]
    )


def test_a_unit_that_passed_the_limit_and_came_back_has_no_life_left():
    found = result("degradation", data=readings(PATHS | {"d": [0, 2, 4.2, 3.8]}), limit=4)
    assert (found.units["d"].remaining_life.value, found.units["d"].remaining_life_at_own_pace) == (0, 0)
    assert found.units["a"].remaining_life.value > 0


def test_the_two_point_method_does_not_depend_on_the_scales_zero():
    changes = np.array(list(PATHS.values()))[:, [1, 3]]
    found = result("degradation", data=readings(zero=100), limit=110, method="two_point", at=[10, 30], model="dm")
    assert found.parameters == pytest.approx(
        {"mu": 100, "nu": np.mean(changes.std(axis=0, ddof=1) / changes.mean(axis=0))}
    )


@pytest.mark.parametrize("method", ["process", "two_point"])
def test_degradation_bounds_on_the_mean_life_cover_about_as_often_as_they_say(method):
    random, held = np.random.default_rng(1), 0
    for _ in range(100):
        steps = 1 + 0.2 * random.standard_normal((15, 4) if method == "process" else (15, 1)) + np.zeros(4)
        paths = {f"u{n}": [0, *path.cumsum()] for n, path in enumerate(steps)}
        two = {"at": [20, 40]} if method == "two_point" else {}
        mu = result("degradation", data=readings(paths), limit=10, method=method, b_lives=[], **two).bounds["mu"]
        held += mu.lower <= 100 <= mu.upper
    assert 80 <= held <= 97


def test_units_with_paces_of_their_own_are_pointed_out():
    paths = {
        unit: pace * np.arange(6) + 0.01 * np.cos(np.arange(6)) for unit, pace in zip("abc", (0.5, 1, 1.5), strict=True)
    }
    assert warned(outcome("degradation", data=readings(paths), limit=20), "clearly different paces")


def test_motor_insulation_gives_the_published_regression():
    found = result(**example("motor_insulation"))
    assert found.coefficients["temperature_c"] == pytest.approx(0.837939, rel=1e-5)
    assert found.log_likelihood == pytest.approx(-146.2543, abs=1e-4)
    assert found.use.b_life["50"].value == pytest.approx(42_086, rel=1e-4)
    assert found.levels[0].acceleration_factor.value == pytest.approx(
        math.exp(0.837939 / 8.617333e-5 * (1 / 403.15 - 1 / 423.15)), rel=1e-4
    )


def test_complete_lognormal_data_under_two_stresses_is_least_squares():
    random = np.random.default_rng(2)
    volts, humidity = np.tile([10.0, 20, 40], 8), np.repeat([50.0, 85], 12)
    logs = 20 - 3 * np.log(volts) - 0.04 * humidity + 0.3 * random.standard_normal(24)
    data = [{"time": math.exp(y), "volts": v, "humidity": h} for y, v, h in zip(logs, volts, humidity, strict=True)]
    stresses, use = {"volts": "inverse_power", "humidity": "exponential"}, {"volts": 5, "humidity": 30}
    found = result("accelerated_life", data=data, model="lognormal", stresses=stresses, use=use)
    weights, (squares,), *_ = np.linalg.lstsq(np.column_stack([np.ones(24), -np.log(volts), -humidity]), logs)
    assert list(found.coefficients.values()) == pytest.approx(weights[1:], rel=1e-6)
    assert found.use.parameters == pytest.approx(
        {"mu": weights @ [1, -math.log(5), -30], "sigma": math.sqrt(squares / 24)}, rel=1e-6
    )
    variances = np.array([logs[(volts == v) & (humidity == h)].var() for v in (10, 20, 40) for h in (50, 85)])
    assert found.same_shape.statistic == pytest.approx(
        24 * math.log(variances.mean()) - 4 * np.log(variances).sum(), rel=1e-5
    )


def test_one_system_stopped_at_a_failure_has_the_closed_form_crow_amsaa_fit():
    study = example("growth_test")
    study["data"] = [row for row in study["data"] if row["status"] == "failed"]
    times, found = np.array([float(row["time"]) for row in study["data"]]), outcome(**study).as_json()["result"]
    beta = len(times) / np.log(times[-1] / times).sum()
    assert (found["beta"], found["lambda"]) == pytest.approx((beta, len(times) / times[-1] ** beta))
    assert found["instantaneous_mtbf"] == pytest.approx(times[-1] / len(times) / beta)
    assert found["trend"]["statistic"] == pytest.approx(
        (times[:-1].mean() / times[-1] - 0.5) * math.sqrt(12 * (len(times) - 1))
    )
    ratio = optimize.brentq(lambda x: 2 * len(times) * (x - 1 - math.log(x)) - stats.chi2.ppf(0.9, 1), 1, 3)
    assert found["bounds"]["beta"]["upper"] == pytest.approx(beta * ratio, rel=1e-4)


def test_the_valve_seats_give_nelsons_mean_cumulative_function():
    study = example("valve_seats")
    found = result(**study | {"times": [100, 300, 650, 5000]})
    assert [point.value for point in found.mcf[:3]] == pytest.approx([6 / 41, 19 / 41, 1.32046529])
    assert math.isnan(found.mcf[3].value)
    # While every engine is still watched, the variance is that of a mean of counts.
    counts = [
        sum(r["unit"] == unit and r["status"] == "failed" and float(r["time"]) <= 300 for r in study["data"])
        for unit in {r["unit"] for r in study["data"]}
    ]
    assert math.log(found.mcf[1].upper / found.mcf[1].value) == pytest.approx(
        stats.norm.ppf(0.95) * np.std(counts) / 41**0.5 / (19 / 41)
    )


@pytest.mark.parametrize(
    ("plan", "total", "df"),
    [
        ({"duration": 1000}, 7455, 12),
        ({}, 2455 + 5 * 930, 10),
        ({"duration": 1000, "replaced": True}, 10_000, 12),
        ({"replaced": True}, 9300, 10),
    ],
)
def test_a_short_test_has_chi_square_bounds(plan, total, df):
    found = result("small_sample", units=10, failures=[410, 120, 340, 655, 930], **plan)
    assert (found.total_time, found.rate) == pytest.approx((total, 5 / total))
    assert (found.mtbf.lower, found.mtbf.upper) == pytest.approx(
        (2 * total / stats.chi2(df).ppf(0.95), 2 * total / stats.chi2(10).ppf(0.05))
    )
    assert found.corrected is None


def test_a_short_test_with_no_failure_has_only_a_lower_bound():
    mtbf = outcome("small_sample", units=10, duration=1000).as_json()["result"]["mtbf"]
    assert mtbf == {"value": None, "lower": pytest.approx(10_000 / math.log(20)), "upper": None}


@pytest.mark.parametrize("plan", [{"duration": 1000}, {"replaced": True}])
def test_the_correction_helps_inside_a_narrow_range_and_harms_below_it(plan):
    accuracy = result(**example("short_test") | {"expected_rate": [0.0006, 0.0008]} | plan).accuracy
    assert accuracy["inside"].corrected < 0.8 * accuracy["inside"].plain
    assert accuracy["below"].corrected > accuracy["below"].plain


def test_the_plain_error_of_a_test_stopped_at_a_failure_is_that_of_an_inverse_gamma():
    accuracy = result("small_sample", units=12, failures=list(range(1, 11)), expected_rate=[0.1, 0.2]).accuracy
    assert accuracy["inside"].plain == pytest.approx(math.sqrt(12 / 72), rel=0.05)


def test_a_correction_outside_its_validated_share_or_against_the_test_warns():
    assert warned(outcome(**example("short_test") | {"failures": [500]}), "validated only")
    assert warned(outcome(**example("short_test") | {"expected_rate": [0.01, 0.02]}), "contradicts")


@pytest.mark.parametrize(
    ("study", "words"),
    [
        ({"kind": "degradation", "data": readings(), "limit": -1}, "do not move towards"),
        ({"kind": "degradation", "data": readings() * 2, "limit": 9}, "second reading of unit"),
        (
            {"kind": "degradation", "data": readings(), "limit": 9, "method": "two_point", "at": [10, 25]},
            "has no reading at 25",
        ),
        (
            example("motor_insulation") | {"stresses": {"temperature": "arrhenius"}, "use": {"temperature": 1}},
            "Did you mean 'temperature_c'?",
        ),
        (example("motor_insulation") | {"data": example("motor_insulation")["data"][:3]}, "failures at two or more"),
        ({"kind": "growth", "data": [{"time": 5, "status": "end"}, {"time": 9, "status": "failed"}]}, "Row 2"),
        ({"kind": "small_sample", "units": 1, "failures": [1, 2]}, "more than the 1 units"),
        ({"kind": "small_sample", "units": 3, "failures": [9], "duration": 5}, "after the test's end"),
    ],
)
def test_bad_input_names_its_cause(study, words):
    assert words in refusal(**study)
