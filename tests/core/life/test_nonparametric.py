import numpy as np
import pytest
from scipy import optimize, stats

from reliability.core.life.data import LifeData
from reliability.core.life.nonparametric import kaplan_meier, turnbull
from reliability.core.life.ranks import median_ranks


def tied(seed):
    random = np.random.default_rng(seed)
    return random.integers(1, 15, 40).astype(float), random.random(40) < 0.6


@pytest.mark.parametrize("seed", range(3))
def test_kaplan_meier_and_its_bounds_match_scipy(seed):
    time, failed = tied(seed)
    time, failed = np.append(time, 20), np.append(failed, False)
    ours, theirs = (
        kaplan_meier(LifeData.of(time, failed), 0.9),
        stats.ecdf(stats.CensoredData.right_censored(time, ~failed)).sf,
    )
    with np.errstate(all="ignore"):
        interval = theirs.confidence_interval(0.9, method="log-log")
    assert ours.reliability == pytest.approx(theirs.evaluate(ours.time))
    assert ours.lower == pytest.approx(interval.low.evaluate(ours.time))
    assert ours.upper == pytest.approx(interval.high.evaluate(ours.time))


@pytest.mark.parametrize("late", [0, 0.5])
def test_turnbull_reduces_to_kaplan_meier_with_or_without_late_entry(late):
    time, failed = tied(4)
    plain = LifeData.of(np.append(time, 20), np.append(failed, False))
    data = LifeData(plain.earliest, plain.latest, plain.count, late * plain.earliest * (np.arange(41) % 3 == 0))
    general, special = turnbull(data, 0.9), kaplan_meier(data, 0.9)
    assert general.time == pytest.approx(special.time)
    assert general.reliability == pytest.approx(special.reliability, abs=1e-6)
    assert general.lower == pytest.approx(special.lower, abs=1e-5)


def test_turnbull_on_single_inspections_is_the_isotonic_regression():
    ages, failed, sound = np.arange(1.0, 7), np.array([1.0, 3, 2, 6, 5, 9]), np.array([9.0, 7, 8, 4, 5, 1])
    data = LifeData(np.append(0 * ages, ages), np.append(ages, np.inf + ages), np.append(failed, sound), np.zeros(12))
    steps = turnbull(data, 0.9)
    at_each_age = steps.reliability[np.searchsorted(steps.time, ages, side="right") - 1]
    assert 1 - at_each_age == pytest.approx(optimize.isotonic_regression(failed / 10).x, abs=1e-5)


def test_johnsons_ranks_follow_his_recurrence_with_counts():
    data = LifeData.of([10, 20, 30, 40], [True, False, True, True], [1, 2, 2, 1])
    ranks, rank = [], 0.0
    for left in (6, 3, 2, 1):
        rank += (7 - rank) / (left + 1)
        ranks.append(rank)
    times, shares = median_ranks(data)
    assert times.tolist() == [10, 30, 30, 40]
    assert shares == pytest.approx((np.array(ranks) - 0.3) / 6.4)
