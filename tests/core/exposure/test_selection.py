from itertools import product

import numpy as np
import pytest
from scipy.optimize import Bounds, LinearConstraint, milp

from reliability.core.exposure import fronts
from reliability.core.exposure.fronts import Offer
from reliability.core.exposure.selection import Planner


def offer_of(random, measures, assets, criteria):
    worth = np.repeat(random.uniform(1, 9, assets), criteria)
    points = np.zeros((measures, assets * criteria))
    for row in points:
        row[random.integers(assets) * criteria + random.choice(criteria, 2, replace=False)] = random.integers(0, 6, 2)
    costs = random.integers(0, 40, measures).astype(float)
    return Offer(costs, points * worth, random.integers(0, 11, assets * criteria) * worth)


@pytest.mark.parametrize("most_sets", [1, 8, fronts.MOST_SETS], ids=["searched", "mixed", "looked up"])
def test_the_set_is_the_cheapest_of_the_best_among_all_sets(monkeypatch, most_sets):
    monkeypatch.setattr(fronts, "MOST_SETS", most_sets)
    random, sets = np.random.default_rng(most_sets), np.array(list(product([0, 1], repeat=10)))
    for _ in range(40):
        offer, budget = offer_of(random, 10, random.integers(1, 4), 3), random.integers(0, 200)
        costs, gains = sets @ offer.costs, np.minimum(sets @ offer.gains, offer.caps).sum(1)
        most = gains[costs <= budget].max()
        found = Planner(offer).best(budget)
        assert found.proven
        assert offer.gain(found.chosen) == pytest.approx(most)
        assert offer.costs[found.chosen].sum() == costs[gains > most - 1e-9].min()


@pytest.mark.parametrize(("assets", "criteria", "budget"), [(8, 4, 250), (2, 6, 120), (1, 12, 70)])
def test_forty_measures_agree_with_integer_programming(assets, criteria, budget):
    offer = offer_of(np.random.default_rng(assets), 40, assets, criteria)
    zeros, ones = np.zeros(len(offer.caps)), np.ones(len(offer.caps))
    rows = np.block([[-offer.gains.T, np.diag(ones)], [offer.costs, zeros]])
    peer = milp(
        np.r_[np.zeros(40), -ones],
        constraints=LinearConstraint(rows, ub=np.r_[zeros, budget]),
        integrality=np.r_[np.ones(40), zeros],
        bounds=Bounds(0, np.r_[np.ones(40), offer.caps]),
        options={"mip_rel_gap": 0},
    )
    found = Planner(offer).best(budget)
    assert found.proven
    assert offer.gain(found.chosen) == pytest.approx(-peer.fun)
    assert offer.costs[found.chosen].sum() <= budget


def test_forty_measures_of_equal_value_for_money_fill_the_budget_exactly():
    # No bound can prune this: it is the subset-sum problem, with an answer planted.
    costs = np.random.default_rng(2).integers(10**9, 10**10, 40).astype(float)
    budget = costs[::2].sum()
    found = Planner(Offer(costs, np.diag(costs), costs)).best(budget)
    assert found.proven
    assert costs[found.chosen].sum() == budget


def test_a_search_that_is_cut_short_says_so():
    offer = offer_of(np.random.default_rng(1), 60, 1, 12)
    found = Planner(offer).best(70, work=1)
    assert not found.proven
    assert offer.costs[found.chosen].sum() <= 70
