"""Random models against closed forms, Markov chains and the system study."""

import math

import numpy as np
import pytest
from scipy import integrate, optimize, stats

from reliability.studies import registry, runner
from reliability.studies.base.context import Folder
from reliability.studies.base.results import strict
from tests.helpers import outcome, result, rows, warned


def rate(value):
    return {"model": "exponential", "rate": value}


def weibull(shape, scale):
    return {"model": "weibull", "shape": shape, "scale": scale}


def simulated(horizon, elements, top=None, runs=20_000, **more):
    functions = {"top": top or {"all": list(elements)}}
    return result("simulation", horizon=horizon, runs=runs, elements=elements, functions=functions, **more)


def assert_near(figure, exact):
    assert abs(figure.value - exact) < 4 * figure.standard_error
    assert figure.standard_error < 0.03 * abs(exact)


REPAIRABLE = {"life": rate(0.01), "repair": rate(0.1)}


def test_a_repairable_element_has_the_availability_and_failure_frequency_of_its_two_state_chain():
    done = simulated(100, {"a": REPAIRABLE}, runs=100_000, periods=10)
    times = np.array(done.curves.times)
    up = np.diff(10 / 11 * times - np.exp(-0.11 * times) / 11 / 0.11) / 10
    assert_near(done.availability, up.mean())
    assert_near(done.failures, up.mean())
    assert done.curves.availability.value == pytest.approx(up, abs=0.004)
    assert done.curves.failure_frequency.value == pytest.approx(0.01 * up, rel=0.05)
    assert done.curves.reliability.value == pytest.approx(np.exp(-0.01 * times[1:]), abs=0.006)
    assert strict(done.elements["a"].failure_frequency)["upper"] == pytest.approx(done.curves.failure_frequency.upper)


def test_two_of_three_with_one_crew_agrees_with_its_markov_chain_over_one_long_run():
    transitions = [[str(n), str(n + 1), 0.01 * (3 - n)] for n in range(3)] + [
        [str(n + 1), str(n), 0.1] for n in range(3)
    ]
    chain = result("markov", transitions=transitions, start="0", up=["0", "1"], time=1)
    done = simulated(1e7, dict.fromkeys("abc", REPAIRABLE), {"at_least": 2, "of": list("abc")}, runs=1, crews=1)
    assert_near(done.availability, chain.steady_availability)
    assert_near(done.mean_time_between_failures, chain.steady_availability / chain.failure_frequency)


@pytest.mark.parametrize(
    ("standby", "exact"),
    [
        ({"units": ["a", "b"]}, 2 / math.e),
        ({"units": ["a", "b"], "dormant": 1}, 1 - (1 - 1 / math.e) ** 2),
        ({"units": ["a", "b"], "dormant": 0.3}, (1 + (1 - math.exp(-0.3)) / 0.3) / math.e),
        ({"units": ["a", "b", "c", "d"], "need": 2}, stats.poisson.cdf(2, 2)),
        ({"units": ["a", "b", "c"], "switch": 0.6}, (1 + 0.6 + 0.36 / 2) / math.e),
    ],
)
def test_cold_hot_warm_and_sliding_reserves_have_their_closed_forms(standby, exact):
    assert_near(
        simulated(1, {name: {"life": rate(1)} for name in standby["units"]}, {"standby": standby}).reliability, exact
    )


def test_dependent_failures_have_their_closed_forms():
    def pair(key, value):
        elements = {"a": {"life": rate(1), key: {"b": value}}, "b": {"sudden_rate": 1, key: {"a": value}}}
        return simulated(1, elements, {"any": ["a", "b"]}).reliability

    assert_near(pair("causes", 0.3), math.exp(-2) + 1.4 * (math.exp(-1) - math.exp(-2)))
    assert_near(pair("stresses", 3), math.exp(-2) + 2 * (math.exp(-2) - math.exp(-3)))


def test_an_element_with_initial_wear_is_known_to_have_survived_it():
    def survives(age):
        return math.exp((age / 100) ** 3 - ((age + 20) / 100) ** 3)

    for age, exact in ((150, survives(150)), ({"uniform": [0, 200]}, integrate.quad(survives, 0, 200)[0] / 200)):
        assert_near(simulated(20, {"a": {"life": weibull(3, 100), "initial_age": age}}).reliability, exact)


def test_an_imperfect_inspection_follows_its_recurrence():
    working, total = 1.0, 0.0
    for _ in range(10):
        total += working * (1 - math.exp(-0.1)) / 0.1 / 10
        working = 1 - 0.3 * (1 - working * math.exp(-0.1))
    elements = {"a": {"life": rate(0.001), "latent": True, "repair": 0}}
    assert_near(simulated(1000, elements, maintenance=[{"every": 100, "inspect": {"a": 0.7}}]).availability, total)


def test_modes_of_random_length_agree_with_their_markov_chain():
    modes = {"run": {"load": 2}, "rest": {"load": 0.5, "needs": None}}
    schedule = [{"mode": "run", "duration": rate(0.2)}, {"mode": "rest", "duration": rate(0.05)}]
    element = {"life": rate(0.01), "sudden_rate": {"run": 0.01}, "repair": rate(0.1)}
    changes = [
        [f"{a} {s}", f"{b} {s}", r] for s in ("up", "work") for a, b, r in (("run", "rest", 0.2), ("rest", "run", 0.05))
    ]
    changes += [["run up", "run wait", 0.03], ["run wait", "rest work", 0.2], ["rest up", "rest work", 0.005]]
    changes += [["run work", "run up", 0.1], ["rest work", "rest up", 0.1]]
    states = result("markov", transitions=changes, start="run up", up=["run up"], time=1).states
    done = simulated(5e6, {"a": element}, runs=1, modes=modes, schedule=schedule, repair_in=["rest"])
    assert_near(done.availability, states["run up"].steady / 0.2)


def test_a_series_that_stops_when_down_has_the_availability_of_barlow_and_proschan():
    elements = {"a": {"life": weibull(2, 50), "repair": 10}, "b": {"life": weibull(0.8, 80), "repair": rate(0.05)}}
    exact = 1 / (1 + 10 / (50 * math.gamma(1.5)) + 20 / (80 * math.gamma(2.25)))
    assert_near(simulated(3e6, elements, runs=1, stop_when_down=True).availability, exact)


def test_the_sweep_finds_the_age_of_replacement_that_renewal_theory_does():
    def cost_rate(age):
        survival = math.exp(-((age / 100) ** 3))
        return (survival + 10 * (1 - survival)) / integrate.quad(lambda t: math.exp(-((t / 100) ** 3)), 0, age)[0]

    element = {"life": weibull(3, 100), "repair": 0, "repair_cost": 10, "replacement_cost": 1}
    task = {"name": "swap", "by": "age", "every": 50, "replace": ["a"]}
    sweep = {"task": "swap", "every": [20, 30, 40, 50, 70]}
    done = simulated(2e6, {"a": element}, runs=1, maintenance=[task], sweep=sweep).sweep
    for point in done.points:
        assert_near(point.cost, 2e6 * cost_rate(point.every))
    assert (done.goal, done.best, done.as_good) == ("cost", 40, [40])
    assert optimize.minimize_scalar(cost_rate, bounds=(10, 100)).x == pytest.approx(40, abs=3)


def test_the_stock_that_suffices_is_a_poisson_quantile_whatever_the_stock_now():
    elements = {"a": {"sudden_rate": 0.006, "repair": 0, "spare": "s"}}
    spare = simulated(1000, elements, spares={"s": {"stock": 4}}, stock_confidence=0.9).spares["s"]
    assert spare.stock_by_confidence == {str(p): stats.poisson.ppf(p, 6) for p in (0.5, 0.8, 0.9, 0.95, 0.99)}
    assert (spare.stock_needed, spare.used.quantiles["0.95"]) == (9, 4)
    assert spare.chance_of_enough == pytest.approx(stats.poisson.cdf(4, 6), abs=0.013)


def test_random_lead_times_give_the_shortages_of_palms_theorem():
    # A failed element makes no demand, so the orders are those of Erlang's loss system with one more place than stock.
    elements = {"a": {"sudden_rate": 0.1, "repair": 0, "spare": "s"}}
    spares = {"s": {"stock": 2, "lead_time": weibull(2, 20 / math.gamma(1.5))}}
    exact = 1 - stats.poisson.pmf(3, 2) / stats.poisson.cdf(3, 2)
    assert_near(simulated(1e6, elements, runs=1, spares=spares).availability, exact)


def test_common_random_numbers_make_a_difference_far_surer_than_its_two_sides():
    plans = {"faster": {"elements": {"a": {"repair": {"rate": 0.11}}}}, "same": {}}
    done = simulated(5000, {"a": REPAIRABLE}, runs=2000, plans=plans)
    exact = [mu / (mu + 0.01) + 0.01 / (mu + 0.01) ** 2 / 5000 for mu in (0.1, 0.11)]
    gain = done.plans["faster"].difference.availability
    assert_near(gain, exact[1] - exact[0])
    assert gain.standard_error < 0.2 * done.availability.standard_error
    assert done.plans["same"].availability == done.availability
    assert done.plans["same"].difference.availability.standard_error == 0


@pytest.mark.parametrize(("runs", "horizon"), [(40, 60), (1, 20_000)])
def test_intervals_cover_the_truth_as_often_as_they_claim(runs, horizon):
    exact = 10 / 11 + (1 - math.exp(-0.11 * horizon)) / 11 / 0.11 / horizon
    study = {"kind": "simulation", "horizon": horizon, "runs": runs, "elements": {"a": REPAIRABLE}, "periods": 10}
    found = [runner.run(study | {"seed": seed}).result.availability for seed in range(200)]
    assert 0.85 <= np.mean([own.lower <= exact <= own.upper for own in found]) <= 0.97


@pytest.mark.parametrize("maintenance", [[], [{"every": 500, "duration": 0.001}]])
def test_seeing_no_failure_is_no_proof_of_perfection(maintenance):
    elements = {"a": {"life": rate(1e-9)}}
    done = outcome("simulation", horizon=1000, runs=100, required=0.999, elements=elements, maintenance=maintenance)
    assert done.result.reliability.lower == pytest.approx(0.05 ** (1 / 100))
    assert done.result.verdict == "inconclusive"
    assert warned(done, "No system failure occurred")


@pytest.mark.parametrize("more", [{"horizon": 1000}, {"horizon": 1e8, "runs": 1}])
def test_it_stops_at_the_wanted_precision_or_says_that_it_could_not(more):
    done = result("simulation", elements={"a": REPAIRABLE}, precision=5e-4, **more)
    assert done.precision_reached
    assert 2e-4 < done.availability.upper - done.availability.value <= 5e-4
    assert done.runs * done.measured_time < 5e7
    short = outcome("simulation", elements={"a": REPAIRABLE}, precision=1e-6, horizon=1000, runs=more.get("runs", 500))
    assert warned(short, "was not reached")


def random_system(seed):
    random = np.random.default_rng(seed)
    names = [f"e{n}" for n in range(6)]
    elements = {
        name: {"life": weibull(random.uniform(0.6, 3), random.uniform(1, 3))} for name in [*names, "s1", "s2", "s3"]
    }
    links = [[*ends, names[n]] for n, ends in enumerate(["ia", "ib", "ab", "ao", "bo"])]
    functions = {
        "net": {"network": {"from": "i", "to": "o", "links": links}},
        "spare": {"standby": {"units": ["s1", "s2", "s3"], "switch": 0.8, "dormant": random.random()}},
        "left": {"any": ["e0", "right fed"]},
        "right fed": {"all": ["e5", "right"]},
        "right": {"any": ["e1", "left"]},
    }
    pool, gates = [*names, *functions], {}
    for n in range(4):
        chosen = random.choice(pool, 3, replace=False).tolist()
        gates[f"g{n}"] = {"at_least": int(random.integers(1, 4)), "of": chosen}
        pool.append(f"g{n}")
    gates["whole"] = {"at_least": 2, "of": ["g2", "g3", "net", "spare", "left"]}
    return {"kind": "system", "time": 1.2, "elements": elements, "functions": functions, "gates": gates, "top": "whole"}


def converted(system, **more):
    document, warnings = registry.load("simulation").convert(system, Folder(registry.EXAMPLES))
    return outcome(**document | more), warnings


@pytest.mark.parametrize("seed", range(5))
def test_with_no_repair_it_agrees_with_the_system_that_it_was_made_from(seed):
    system = random_system(seed)
    exact, (done, warnings) = result(**system, compute=[]), converted(system, runs=40_000)
    assert_near(done.result.reliability, exact.reliability)
    for name, own in done.result.functions.items():
        assert own.failures.value == pytest.approx(exact.functions[name].unreliability, abs=0.01)
    assert warnings == []


def test_negations_and_set_states_agree_with_the_system_at_each_moment():
    elements = {
        "a": {"life": rate(1)},
        "b": {"life": rate(0.5)},
        "open": {"state": "failed"},
        "shut": {"state": "working"},
    }
    gates = {"odd": {"xor": ["a", "b", "shut"]}, "n": {"not": "open"}, "top": {"or": ["odd", "n"]}}
    system = {"kind": "system", "elements": elements, "gates": gates, "compute": []}
    done = converted(system | {"time": 2}, runs=40_000)[0].result
    moments = np.linspace(0.05, 1.95, 20)
    assert_near(done.availability, np.mean([result(**system, time=time).reliability for time in moments]))


def test_a_converted_system_says_what_was_left_behind_and_keeps_its_mean_repair_times():
    done, warnings = converted(registry.example("pump_station"), runs=200)
    assert "common-cause groups ('pumps') were left out" in warnings[0]
    assert (done.study.measure, done.study.required) == ("reliability", 0.995)
    assert warned(done, "constant failure rate is assumed for 'inlet blocked'")
    system = {
        "kind": "system",
        "time": 5000,
        "measure": "availability",
        "elements": {"a": {"life": rate(0.01), "repair": 10}},
    }
    assert converted(system, runs=500)[0].result.availability.value == pytest.approx(10 / 11, abs=0.004)


def test_the_doubt_of_a_test_is_its_gamma_and_is_shared_by_like_elements():
    done = simulated(100, {"a": {"tested": {"time": 1000, "failures": 3}}, "b": {"like": "a"}}, runs=100_000)
    ends = np.exp(-200 * stats.gamma.ppf([0.95, 0.05], 3.5, scale=1e-3))
    assert (done.reliability.lower, done.reliability.upper) == pytest.approx(ends, abs=0.02)
    assert done.reliability.value == pytest.approx(1.2**-3.5, abs=0.006)


def test_the_doubt_of_an_exponential_fit_is_its_gamma_posterior_even_with_repairs(tmp_path):
    (tmp_path / "fit.json").write_text(
        str({"kind": "life_fit", "models": ["exponential"], "data": rows([50, 150, 300], [500])})
    )
    elements = {"a": {"fit": "fit.json", "repair": 0}}
    done = outcome("simulation", tmp_path, horizon=10_000, runs=20_000, elements=elements).result
    assert (done.failures.lower, done.failures.upper) == pytest.approx(
        stats.gamma.ppf([0.05, 0.95], 3, scale=10), rel=0.1
    )


def test_a_weibull_fit_gives_the_interval_that_it_gives_a_system(tmp_path):
    fit = registry.example("generator_fans") | {"models": ["weibull"]}
    (tmp_path / "fit.json").write_text(str(fit))
    elements = {"fan": {"fit": "fit.json"}}
    exact = outcome("system", tmp_path, time=8000, elements=elements).result
    done = outcome("simulation", tmp_path, horizon=8000, runs=200_000, elements=elements).result.reliability
    assert (done.value, done.lower, done.upper) == pytest.approx(
        (exact.reliability, exact.lower, exact.upper), abs=0.012
    )


@pytest.mark.parametrize("source", ["brake_pads.yaml", "motor_insulation.yaml", "turbine_part_cracks.yaml"])
def test_every_kind_that_gives_a_life_can_feed_an_element(source):
    elements = {"a": {"fit": source, "conversion": 1}}
    time = result("system", time=1, elements=elements).mean_life * 0.8
    exact = result("system", time=time, elements=elements)
    done = simulated(time, elements, runs=100_000).reliability
    assert (done.lower, done.upper) == pytest.approx((exact.lower, exact.upper), abs=0.05)


@pytest.mark.parametrize(("runs", "source"), [(4000, {}), (400, {"tested": {"time": 1e5, "failures": 2}})])
def test_the_result_is_the_same_on_any_number_of_threads(monkeypatch, runs, source):
    study = registry.example("booster_station") | {"runs": runs, "sweep": None}
    study["elements"]["controller"] |= source
    found = []
    for threads in ("1", "3"):
        monkeypatch.setenv("BATHTUB_THREADS", threads)
        found.append(runner.run(study).as_json())
    assert found[0] == found[1]


def test_the_aircraft_agrees_with_its_simpy_model():
    peer = pytest.importorskip("benchmarks.simulation_peer")
    study = registry.example("aircraft")
    theirs, ours = peer.figures(study, 300), result(**study)
    for name, figure in (("availability", ours.availability), ("system failures", ours.failures)):
        assert abs(figure.value - theirs[name][0]) < 4 * theirs[name][1]
    total = sum(own.failures.value for own in ours.elements.values())
    assert abs(total - theirs["element failures"][0]) < 4 * theirs["element failures"][1]


def test_the_finding_blames_one_element_alone_only_if_the_runs_can_tell_it_from_the_others():
    def finding(other):
        model = {"elements": {"a": REPAIRABLE, "b": other}, "functions": {"top": {"all": ["a", "b"]}}}
        return outcome("simulation", horizon=1000, runs=500, confidence=0.99, **model).blocks()[0]["text"]

    assert finding(REPAIRABLE).endswith("” may cause as much.")
    assert finding(REPAIRABLE | {"life": rate(0.001)}).endswith("is due to “a”.")
