import math
import random

import mpmath as mp
import pytest

from tests.helpers import refusal, result


@pytest.mark.parametrize("seed", range(12))
def test_random_stiff_chains_match_arithmetic_of_80_digits(seed):
    chance = random.Random(seed)
    size, time = chance.randint(3, 6), 10 ** chance.uniform(0, 6)
    pairs = {(n, (n + 1) % size) for n in range(size)} | {tuple(chance.sample(range(size), 2)) for _ in range(size)}
    transitions = [[a, b, 10 ** chance.uniform(-9, 1)] for a, b in sorted(pairs)]
    found = result("markov", transitions=transitions, start=0, up=list(range(size - 1)), time=time)
    with mp.workdps(80):
        rates = mp.zeros(size)
        for a, b, rate in transitions:
            rates[a, b], rates[a, a] = rate, rates[a, a] - rate
        up, balance = rates[0 : size - 1, 0 : size - 1], rates.T
        balance[0, :] = mp.ones(1, size)
        expected = {
            "unavailability": mp.expm(rates * time)[0, size - 1],
            "unreliability": 1 - sum(mp.expm(up * time)[0, :]),
            "steady_unavailability": mp.lu_solve(balance, mp.eye(size)[:, 0])[size - 1],
            "mean_time_to_failure": mp.lu_solve(-up, mp.ones(size - 1, 1))[0],
        }
    assert {key: getattr(found, key) for key in expected} == pytest.approx(
        {k: float(v) for k, v in expected.items()}, rel=1e-9, abs=0
    )


def test_a_chain_that_can_stay_up_for_ever_has_no_mean_time_to_failure():
    found = result(
        "markov",
        transitions=[["new", "safe", 3], ["new", "dead", 1]],
        start="new",
        up=["new", "safe"],
        time=1,
        required=0.8,
    )
    assert found.steady_availability == pytest.approx(0.75)
    assert found.mean_time_to_failure == math.inf
    assert found.verdict == "fails"


def test_a_chain_that_starts_down_has_already_failed():
    found = result("markov", transitions=[["down", "up", 2], ["up", "down", 0]], start="down", up=["up"], time=1)
    assert (found.availability, found.reliability, found.mean_time_to_failure) == pytest.approx(
        (1 - math.exp(-2), 0, 0)
    )


def test_an_unknown_state_is_refused():
    assert "up: 'wroks' is in no transition. Did you mean 'works'?" in refusal(
        "markov", transitions=[["works", "down", 1]], start="works", up=["wroks"], time=1
    )
