import numpy as np
import pytest
from scipy import optimize, stats

from benchmarks.plans import by_slsqp, mean_time
from reliability.core.plans import designs, live, pass_fail
from reliability.core.plans.demand import Demand, Limits
from reliability.core.plans.optimal import optimal
from reliability.core.plans.plan import Plan


def random_plan(random):
    rows = random.integers(1, 12)
    # Whole numbers make boundaries meet, and some rows unreachable.
    accept = 1 + np.cumsum(random.integers(0, 4, rows)).astype(float)
    reject = np.maximum.accumulate(np.maximum(accept - random.uniform(0, 7, rows).round(1), 0) * (np.arange(rows) > 0))
    return Plan(accept, reject)


def simulate(plan, mtbf, random, tests=40_000):
    """Whether each test accepts, when it ends, and the times of its failures."""
    failures = np.cumsum(random.exponential(mtbf, (tests, len(plan))), axis=1)
    accepting = np.where(failures > plan.accept, plan.accept, np.inf).min(axis=1)
    rejecting = np.where(failures <= np.append(plan.reject[1:], np.inf), failures, np.inf).min(axis=1)
    return accepting < rejecting, np.minimum(accepting, rejecting), failures


def agrees(sample, exact):
    return abs(sample.mean() - exact) <= 4 * sample.std() / np.sqrt(len(sample)) + 1e-4


def random_demand(random):
    while True:
        demand = Demand(1 + 10 ** random.uniform(-0.3, 1), *10 ** random.uniform(-4, -0.4, 2))
        if demand.fixed and 1 < demand.fixed.failures < 60:
            return demand


@pytest.mark.parametrize("seed", range(25))
def test_the_exact_figures_of_a_random_plan_agree_with_simulated_tests(seed):
    random = np.random.default_rng(seed)
    plan, mtbf = random_plan(random), random.uniform(1, 3)
    (accepted, times, failures), exact = simulate(plan, mtbf, random), plan.at(mtbf)
    assert exact.acceptance + exact.rejection == pytest.approx(1, abs=1e-13)
    assert agrees(accepted, exact.acceptance)
    assert agrees(times, exact.expected_time)
    assert agrees(times[accepted], exact.expected_time_to_accept)
    assert plan.trimmed().padded(20).at(mtbf).expected_time == pytest.approx(exact.expected_time)
    # With 12 units and none replaced, total time runs at 12, 11, 10... times the calendar's pace.
    spans = np.diff(np.minimum(failures, times[:, None]), axis=1, prepend=0)
    calendar = spans @ (1 / (12 - np.arange(len(plan))))
    assert agrees(calendar, exact.expected_calendar_time(12, replaced=False))
    assert calendar.max() <= plan.trimmed().latest_calendar_times(12, replaced=False)[-1] + 1e-12
    for row in range(100):
        standing = live.follow(plan, failures[row], np.inf)
        assert (standing.decision == "accept", standing.time) == (accepted[row], times[row])


@pytest.mark.parametrize(("time", "rows"), [(20.0, 15), (1e-9, 3), (900.0, 950), (5.0, 30), (60.0, 2)])
def test_a_fixed_plan_has_the_poisson_risks_even_when_they_are_tiny(time, rows):
    ends = Plan.fixed(time, rows).at(1.0)
    assert ends.acceptance == pytest.approx(stats.poisson.cdf(rows - 1, time), rel=1e-10, abs=0)
    assert ends.rejection == pytest.approx(stats.poisson.sf(rows - 1, time), rel=1e-10, abs=0)


def test_walds_lines_are_where_the_likelihood_ratio_reaches_his_thresholds():
    plan = designs.wald(Demand(2, 0.05, 0.2), Limits(30, 1000))

    def ratio(failures, time):
        return stats.poisson.pmf(failures, time) / stats.poisson.pmf(failures, time / 2)

    assert ratio(np.arange(30), plan.accept) == pytest.approx(0.2 / 0.95)
    assert ratio(np.arange(5, 30), plan.reject[5:]) == pytest.approx(0.8 / 0.05)


@pytest.mark.parametrize("seed", range(12))
def test_tuned_plans_have_just_the_risks_asked_for_and_the_optimal_one_is_the_quickest(seed):
    demand = random_demand(np.random.default_rng(seed))
    triangle = designs.triangular(demand)
    limits = Limits(len(triangle), triangle.accept[-1])
    best, keen = optimal(demand, limits), optimal(demand, limits, to_accept=True)
    for plan in (triangle, best, keen):
        assert demand.is_met_by(plan)
        assert demand.risks(plan) == pytest.approx((demand.producer_risk, demand.consumer_risk), rel=1e-6)
        assert min(np.diff(plan.accept).min(), np.diff(plan.reject).min(), (plan.accept - plan.reject).min()) >= 0
    assert mean_time(demand, best) < min(mean_time(demand, plan) for plan in (triangle, keen))
    assert keen.at(demand.ratio).expected_time_to_accept <= best.at(demand.ratio).expected_time_to_accept


def test_the_triangular_plan_lies_between_two_straight_lines_that_converge():
    plan = designs.triangular(Demand(2, 0.1, 0.1))
    accept, reject = np.diff(plan.accept), np.diff(plan.reject[plan.reject > 0])
    assert accept == pytest.approx(accept[0])
    assert reject == pytest.approx(reject[0])
    assert reject[0] > accept[0]
    assert plan.reject[-1] + reject[0] >= plan.accept[-1]


def test_the_optimal_plan_is_no_worse_than_a_general_optimisers():
    demand, limits = Demand(2, 0.2, 0.2), Limits(8, 9.74)
    assert mean_time(demand, optimal(demand, limits)) <= mean_time(demand, by_slsqp(demand, limits)) * (1 + 1e-5)
    demand = Demand(1.5, 0.1, 0.1)
    assert mean_time(demand, optimal(demand, Limits(41, 49.5))) <= 33.78


def test_no_general_optimiser_shortens_the_time_to_acceptance_by_much():
    demand = Demand(3, 0.1, 0.1)
    plan = optimal(demand, Limits(7, 11.0), to_accept=True)

    def of(point):
        return Plan(np.sort(point[: len(plan)]), np.sort(np.append(0, point[len(plan) :])))

    found = optimize.minimize(
        lambda point: of(point).at(3).expected_time_to_accept,
        np.append(plan.accept, plan.reject[1:]),
        method="SLSQP",
        bounds=[(0, 11)] * (2 * len(plan) - 1),
        constraints={"type": "ineq", "fun": lambda point: 0.1 - np.array(demand.risks(of(point)))},
    )
    assert found.fun == pytest.approx(plan.at(3).expected_time_to_accept, rel=1e-3)


@pytest.mark.parametrize("seed", range(10))
def test_the_least_limits_allow_a_plan_and_only_just(seed):
    demand = random_demand(np.random.default_rng(seed))
    least = demand.least
    assert least.time <= demand.fixed.time
    assert demand.risks(designs.shortest(demand)) == pytest.approx((demand.producer_risk, demand.consumer_risk))
    for room in (0, 1e-6, 1e-3):
        limits = Limits(least.failures, least.time * (1 + room))
        for plan in (optimal(demand, limits), optimal(demand, limits, to_accept=True)):
            assert demand.is_met_by(plan)
            assert len(plan) <= limits.failures
            assert plan.accept[-1] <= limits.time * (1 + 1e-15)


@pytest.mark.parametrize("mtbf", [0.8, 1.4, 2.5])
def test_bounds_after_a_sequential_test_miss_no_more_often_than_they_say(mtbf):
    plan, random = designs.triangular(Demand(2, 0.2, 0.2)), np.random.default_rng(1)
    ends = [live.follow(plan, failures, np.inf) for failures in simulate(plan, mtbf, random, 600)[2]]
    _, lower, upper = np.array([live.mtbf_after(plan, end, 0.8) for end in ends]).T
    assert max((lower > mtbf).mean(), (upper < mtbf).mean()) < 0.1 + 3 * np.sqrt(0.09 / 600)
    assert ((lower > mtbf) | (upper < mtbf)).mean() > 0.03


@pytest.mark.parametrize(("end", "freedom"), [(("accept", 20.0, 6), (14, 12)), (("reject", 9.0, 15), (30, 30))])
def test_bounds_after_a_fixed_test_are_those_of_chi_square(end, freedom):
    bounds = live.mtbf_after(Plan.fixed(20, 15), live.Standing(*end), 0.9)[1:]
    assert bounds == pytest.approx(2 * end[1] / stats.chi2.ppf([0.95, 0.05], freedom))


@pytest.mark.parametrize(("share", "risk", "allowed"), [(0.1, 0.1, 0), (0.05, 0.1, 1), (1e-4, 0.01, 7), (0.5, 0.25, 0)])
def test_a_success_run_has_the_fewest_units_that_keep_the_risk(share, risk, allowed):
    units = pass_fail.units_needed(share, risk, allowed)
    assert stats.binom.cdf(allowed, units, share) <= risk < stats.binom.cdf(allowed, units - 1, share)
