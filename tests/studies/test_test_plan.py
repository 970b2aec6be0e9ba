import json

import numpy as np
import pytest
from scipy import stats

from reliability.errors import InputError
from tests.helpers import outcome, refusal, result, rows, warned

AIMS = {"mtbf_good": 2000, "mtbf_bad": 1000, "producer_risk": 0.1, "consumer_risk": 0.1}
GIVEN = {
    "design": "given",
    "mtbf_good": 3000,
    "mtbf_bad": 1000,
    "accept": [3750, 5400, 7050, 8700, 10350, 10350, 10350],
    "reject": [0, 0, 570, 2220, 3870, 5520, 7170],
}


def followed(observed, **more):
    return outcome("test_plan", **GIVEN, observed=observed, **more)


def text(done):
    return done.blocks()[0]["text"].replace("\u00a0", " ")


def test_a_plan_that_rejects_at_the_first_failure_has_its_closed_form():
    found = result("test_plan", design="given", mtbf_good=4000, mtbf_bad=500, accept=[1000])
    assert (found.producer_risk, found.consumer_risk) == pytest.approx((1 - np.exp(-0.25), np.exp(-2)))
    assert found.expected_time.good == pytest.approx(4000 * (1 - np.exp(-0.25)))
    assert found.expected_time_to_accept == pytest.approx(1000)
    for point in found.operating_characteristic:
        assert point.acceptance == pytest.approx(np.exp(-1000 / point.mtbf))


def test_the_fixed_design_is_the_shortest_by_chi_square():
    found = result("test_plan", design="fixed", **AIMS)
    assert found.accept == pytest.approx([500 * stats.chi2.ppf(0.9, 30)] * 15)
    assert found.consumer_risk == pytest.approx(0.1)
    assert found.producer_risk < 0.1 < stats.chi2.cdf(stats.chi2.ppf(0.9, 28) / 2, 28)


def test_truncated_wald_lines_show_their_true_risks_and_warn():
    done = outcome("test_plan", design="wald", max_failures=10, max_time=12000, **AIMS)
    assert (len(done.result.accept), max(done.result.accept)) == (10, 12000)
    assert done.result.consumer_risk > 0.2
    assert warned(done, "is above the 0.1 asked for")
    assert "optimal" not in done.result.designs


def test_designs_stand_side_by_side_with_the_time_that_each_saves():
    found = result("test_plan", **AIMS)
    designs = found.designs
    kept = {name for name, own in designs.items() if own.keeps_risks}
    assert kept == {"fixed", "triangular", "optimal", "optimal_to_accept"}
    assert designs["optimal"].time_saved > designs["triangular"].time_saved > designs["fixed"].time_saved == 0
    assert designs["success_run"].longest_time == pytest.approx(1000 * np.log(10))
    assert (found.max_failures, found.max_time) == (19, 25200)
    keen = result("test_plan", objective="time_to_accept", **AIMS)
    assert keen.expected_time_to_accept == designs["optimal_to_accept"].expected_time_to_accept
    assert keen.expected_time_to_accept < found.expected_time_to_accept


def test_a_design_given_back_as_boundaries_is_the_same_test():
    made = result("test_plan", max_failures=16, max_time=20600, **AIMS)
    assert len(made.accept) == 16
    assert max(made.accept) <= 20600
    again = result("test_plan", **GIVEN | {"mtbf_good": 2000, "accept": made.accept, "reject": made.reject})
    assert again.expected_time.good == pytest.approx(made.expected_time.good)
    assert again.designs["optimal"].producer_risk == pytest.approx(made.producer_risk)


def test_mtbfs_so_far_apart_that_one_failure_decides_leave_the_producers_risk_lower():
    done = outcome("test_plan", **AIMS | {"mtbf_good": 1e5}, design="triangular")
    assert done.result.accept == pytest.approx([1000 * np.log(10)])
    assert warned(done, "lower than asked for")


def test_the_limits_that_a_refusal_offers_are_enough():
    message = refusal("test_plan", max_failures=3, max_time=2000, **AIMS)
    assert "max_failures: No plan within this limit keeps both risks. That takes limits of at least 15" in message
    offered = float(message.split(" failures and ")[1].split(" h")[0].replace("\u00a0", ""))
    assert result("test_plan", max_failures=15, max_time=offered, **AIMS).producer_risk <= 0.1
    assert refusal("test_plan", max_failures=15, max_time=offered - 1, **AIMS).startswith("max_time")


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        (GIVEN | {"reject": [0, 0, 570, 9000, 9000, 9000, 9000]}, "reject.3: The boundaries cross at failure 3"),
        (GIVEN | {"accept": [3750, 3000], "reject": []}, "accept.1: The boundary falls at failure 1"),
        (GIVEN | {"reject": [0, 0, 570, 500, 600, 700, 800]}, "It should be at least 570"),
        (GIVEN | {"reject": [0, 0]}, "reject: Should hold as many"),
        (GIVEN | {"reject": [5] * 7}, "reject.0"),
        (GIVEN | {"accept": [0] * 7}, "accept.0"),
        (AIMS | {"accept": [100]}, "design: With boundaries"),
        (AIMS | {"mtbf_good": 500}, "mtbf_good: Should be longer"),
        (AIMS | {"mtbf_good": 1001}, "further apart"),
        (AIMS | {"producer_risk": 10}, "Write a share"),
        (AIMS | {"producer_risk": 0.5, "consumer_risk": 0.5}, "coin"),
        (AIMS | {"design": "triangular", "max_failures": 16}, "max_failures: The triangular design takes"),
        (AIMS | {"design": "fixed", "units": 10, "replaced": False}, "Put at least 15 on test"),
        ({"mtbf_good": 2, "mtbf_bad": 1}, "producer_risk: This is required"),
        ({"design": "success_run"}, "reliability: This is required"),
        ({"design": "success_run", "reliability": 1 - 1e-15}, "No number of units"),
        (GIVEN | {"observed": {"failures": [900], "time": 800}}, "observed.time: Should be at least 900"),
        (GIVEN | {"observed": {"failures": [9], "clock": "calendar"}}, "units: Calendar times need"),
        (GIVEN | {"observed": {"data": rows([100, 200])}}, "observed.data: The table lists only failures"),
        (GIVEN | {"observed": {"data": [{"time": 5, "status": "left"}]}}, "Row 2 gives a failure only within"),
        (GIVEN | {"observed": {"data": [{"time": 5, "count": 10**9}]}}, "far more than any plan"),
        (GIVEN | {"observed": {"data": rows([100], [200, 200])}, "units": 2}, "column 'started'"),
    ],
)
def test_bad_input_is_refused_with_what_would_do(inputs, words):
    assert words in refusal("test_plan", **inputs)


@pytest.mark.parametrize(
    ("failures", "now", "decision", "at"),
    [
        ([], 3750, "accept", 3750),
        ([900], 6000, "accept", 5400),
        ([500, 200], 600, "reject", 500),
        ([200, 570], None, "reject", 570),
        ([200, 571], None, "continue", None),
        ([3750], 4000, "continue", None),
        ([3000, 4000, 5000, 6000, 7000, 8000, 10000], None, "reject", 10000),
    ],
)
def test_the_decision_falls_at_the_first_crossing(failures, now, decision, at):
    found = followed({"failures": failures, "time": now}).result
    assert (found.decision, found.decided_at) == (decision, at)


def test_failures_after_the_decision_change_nothing():
    done = followed({"failures": [4000, 4001, 4002, 4003]})
    assert (done.result.decision, done.result.decided_at) == ("accept", 3750)
    assert warned(done, "4 failures after the test ended")
    assert "at least 1 250 h, with 95 % confidence" in text(done)


def test_a_test_that_continues_says_what_is_still_needed_and_assesses_nothing():
    done = followed({"failures": [20, 90], "time": 100, "clock": "calendar"}, units=10)
    assert "6 050 h more without a failure, which is 605.0 h on the calendar" in text(done)
    assert "A failure by 2 220 h of total time rejects" in text(done)
    assert done.assessed() == []
    assert done.result.calendar.accept[0] == 375


def test_a_finished_test_assesses_the_mtbf():
    mtbf, rate = followed({"failures": [900], "time": 5400}).assessed()
    assert mtbf["lower"] < mtbf["value"] < mtbf["upper"]
    # At least so good an end: no failure by 3 750, or one by then and no more by 5 400.
    good = np.exp(-3750 / mtbf["lower"]) + 3750 / mtbf["lower"] * np.exp(-5400 / mtbf["lower"])
    assert (good, rate["upper"]) == pytest.approx((0.05, 1 / mtbf["lower"]))


def test_units_that_are_not_replaced_stop_adding_time():
    typed = followed({"failures": [100, 300], "time": 400, "clock": "calendar"}, units=8, replaced=False).result
    table = followed({"data": rows([300, 100], [400] * 6)}).result
    for found in (typed.observed, table.observed):
        assert (found.failures, found.time) == ([800, 2200], 2800)


def test_a_life_table_with_replacements_is_read_on_the_benchs_clock_and_fits_as_it_is():
    data = [
        {"time": 300, "status": "failed", "count": 1},
        {"time": 200, "status": "failed", "started": 300, "count": 1},
        {"time": 100, "status": "running", "started": 500, "count": 1},
        {"time": 600, "status": "running", "count": 4},
    ]
    done = followed({"data": data}, units=5)
    assert (done.result.observed.failures, done.result.observed.time, done.warnings) == ([1500, 2500], 3000, [])
    fitted = result("life_fit", data=data, models=["exponential"])
    assert fitted.fits["exponential"].parameters["rate"] == pytest.approx(2 / 3000)


def test_periods_appended_to_a_life_table_add_up():
    first = [{"entry": 0, "time": 100, "status": "running", "count": 10}]
    second = [{"entry": 100, "time": 150}, {"entry": 100, "time": 200, "status": "running", "count": 9}]
    found = followed({"data": first + second}).result.observed
    assert (found.failures, found.time, found.calendar_time_to_accept) == ([1500], 1950, pytest.approx(3450 / 9))


def test_dates_put_the_units_on_one_clock():
    data = [
        {"installed": "2026-01-01", "removed": "2026-01-21", "status": "running"},
        {"installed": "2026-01-11", "removed": "2026-01-16", "status": "failed"},
    ]
    found = followed({"data": data}).result.observed
    assert (found.failures, found.time) == ([24 * 20], 24 * 25)


def test_a_table_can_be_a_log_of_total_times():
    found = followed({"data": rows([900, 4000], [2000, 6000]), "clock": "total"}).result
    assert (found.observed.failures, found.observed.time_to_accept) == ([900, 4000], 1050)


def test_running_units_that_were_not_brought_up_to_date_are_warned_of():
    assert warned(followed({"data": rows([300], [100] * 9)}), "bring their times up to date")


def test_the_bench_table_never_decides_sooner_than_the_plan():
    done = outcome("test_plan", units=20, **AIMS)
    table = next(block for block in done.blocks() if "bench" in block.get("title", ""))
    *lines, last = [[cell.replace("\u00a0", "").replace("–", "0") for cell in row] for row in table["rows"]]
    _, reject, accept, _, calendar = np.array(lines, float).T
    assert 0 <= (accept - done.result.accept).min() <= (accept - done.result.accept).max() < 1
    assert -1 < (reject - done.result.reject).min() <= (reject - done.result.reject).max() <= 0
    assert 20 * calendar == pytest.approx(accept, abs=2)
    assert last[:2] == ["19", "any time"]


@pytest.mark.parametrize(
    ("passed", "failed", "decision"), [(0, 0, None), (75, 1, "continue"), (76, 0, "accept"), (3, 2, "reject")]
)
def test_a_success_run_is_sized_and_followed(passed, failed, decision):
    inputs = {"reliability": 0.95, "allowed_failures": 1, "reliability_good": 0.99}
    found = result("test_plan", design="success_run", trials={"passed": passed, "failed": failed}, **inputs)
    assert (found.units, found.decision) == (77, decision)
    assert found.consumer_risk == pytest.approx(stats.binom.cdf(1, 77, 0.05))
    assert found.producer_risk == pytest.approx(stats.binom.sf(1, 77, 0.01))


def test_inputs_of_another_design_are_named():
    assert warned(outcome("test_plan", design="fixed", reliability=0.9, **AIMS), "fixed design: reliability")


def test_a_plan_that_breaks_its_risks_claims_no_saving():
    said = text(outcome("test_plan", **AIMS, design="wald", max_time=500))
    assert "does not keep the risks" in said
    assert "less than" not in said


def test_the_page_says_why_the_triangle_beats_the_optimal_plan_only_when_it_does():
    for aims, quicker in ((AIMS, False), (AIMS | {"producer_risk": 0.5}, True)):
        assert ("runs past those limits" in json.dumps(outcome("test_plan", **aims).blocks()[-1])) == quicker


def test_failures_out_of_order_are_not_sorted_silently():
    assert warned(followed({"failures": [900, 300]}), "times between failures")
    assert not followed({"failures": [300, 900]}).warnings


def system_on(folder, plan, **element):
    (folder / "plan.json").write_text(json.dumps({"kind": "test_plan", **plan}))
    return outcome("system", folder, time=100, elements={"supply": {"fit": "plan.json", **element}})


@pytest.mark.parametrize("failures", [[], [100], [100, 300, 450, 700]])
def test_a_system_takes_the_rate_of_a_typed_test_with_jeffreys_bounds(tmp_path, failures):
    observed = {"clock": "calendar", "failures": failures, "time": 900}
    found = system_on(tmp_path, GIVEN | {"units": 10, "observed": observed}).result
    rate = stats.gamma(len(failures) + 0.5, scale=1 / 9000)
    rates = -np.log([found.reliability, found.lower, found.upper]) / 100
    assert rates == pytest.approx([rate.mean(), *rate.ppf([0.95, 0.05])], rel=0.02, abs=1e-7)


@pytest.mark.parametrize(
    ("plan", "element", "words"),
    [
        (GIVEN, {}, "no test time yet"),
        (GIVEN | {"observed": {"time": 0}}, {}, "no test time yet"),
        (GIVEN | {"observed": {"time": 9}}, {"model": "weibull"}, "its model is exponential"),
        ({"design": "success_run", "reliability": 0.9}, {}, "as a test of units"),
    ],
)
def test_a_plan_that_shows_no_rate_tells_the_system_why(tmp_path, plan, element, words):
    with pytest.raises(InputError, match=words):
        system_on(tmp_path, plan, **element)
