"""Bad and odd input, and what must hold of any model."""

import json
import random

import pytest

from reliability.errors import InputError
from reliability.reports.palette import DASHES
from reliability.studies import registry, runner
from reliability.studies.base.context import Folder
from reliability.studies.base.inputs import StudyRef, references
from tests.helpers import outcome, refusal, warned

PUMP = {"life": {"model": "weibull", "shape": 2, "scale": 100}, "repair": 5}
PAIR = {"horizon": 1000, "runs": 50, "elements": {"a": PUMP, "b": PUMP}, "functions": {"top": {"any": ["a", "b"]}}}
FLIGHTS = {"modes": {"flight": {}, "parked": {"needs": None}}}
SWAP = {"name": "swap", "every": 50, "replace": ["a"]}


def with_a(**fields):
    return {"elements": {"a": PUMP | fields, "b": PUMP}}


def stages(*durations):
    return FLIGHTS | {
        "schedule": [{"mode": mode, "duration": own} for mode, own in zip(FLIGHTS["modes"], durations, strict=False)]
    }


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (
            FLIGHTS | {"schedule": [{"mode": "flihgt", "duration": 1}]},
            "schedule.0.mode: 'flihgt' is not a mode. Did you mean",
        ),
        (FLIGHTS, "schedule: Say how the modes follow each other"),
        (stages(0, 5), "schedule: No mode of the schedule needs the system"),
        ({"modes": {"m": {"needs": "nothing"}}}, "modes.m.needs: 'nothing' is not defined"),
        ({"repair_in": ["parked"]}, "repair_in: 'parked' is not a mode"),
        (with_a(sudden_rate={"taxi": 1}), "elements.a.sudden_rate: 'taxi' is not a mode"),
        (with_a(causes={"c": 0.5}), "elements.a.causes: 'c' is not an element"),
        (with_a(causes={"b": 30}), "elements.a.causes.b: Should be at most 1"),
        (with_a(stresses={"a": 2}), "cannot act on itself"),
        (with_a(repair=-1), "elements.a.repair: Should be at least 0"),
        (with_a(repair={"model": "weibull", "shape": 1}), "elements.a.repair.scale: This is required"),
        (with_a(initial_age=5000), "elements.a.initial_age: By its life, it could not still work"),
        (with_a(initial_age={"uniform": [5, 1]}), "Give the lower age first"),
        (with_a(access=["door"]), "elements.a.access: 'door' is not a hatch"),
        (with_a(crew="divers") | {"crews": {"fitters": 1}}, "elements.a.crew: 'divers' is not a kind of crew"),
        (with_a(life=None), "elements.a: Give its figure"),
        ({"crews": 0}, "crews: Should be at least 1"),
        ({"assemblies": {"x": {"parts": ["y"]}, "y": {"parts": ["x"]}}}, "is inside itself"),
        (
            {"assemblies": {"x": {"parts": ["a"]}, "y": {"parts": ["a"]}}},
            "assemblies.y.parts: 'a' is already inside 'x'",
        ),
        ({"functions": {"top": {"standby": {"units": ["a", "b"], "need": 3}}}}, "It asks for 3 of only 2"),
        (
            {"functions": {"s": {"standby": {"units": ["a", "f"]}}, "f": {"any": ["s", "b"]}}, "top": "s"},
            "part of a loop",
        ),
        ({"maintenance": [SWAP | {"duration": 50}]}, "maintenance.0.duration: It lasts as long as its interval"),
        ({"maintenance": [SWAP, SWAP]}, "maintenance.1.name: There is already a task"),
        ({"maintenance": [SWAP | {"by": "age", "inspect": {"a": 1}}]}, "A task by age only replaces"),
        ({"plans": {"p": {"horizon": 5}}}, "plans.p.horizon: 'horizon' is not something that a plan can change"),
        ({"plans": {"p": {"elements": {"a": {"repiar": 1}}}}}, "plans.p.elements.a.repiar: Unknown key"),
        ({"plans": {"p": {"maintenance": {"swop": None}}}, "maintenance": [SWAP]}, "Did you mean 'swap'"),
        ({"plans": {"p": {"maintenance.0.every": 0}}, "maintenance": [SWAP]}, "plans.p.maintenance.swap.every: Should"),
        ({"sweep": {"task": "swap"}}, "sweep.task: 'swap' is not a task"),
        ({"sweep": {"task": "swap", "every": [1, 9]}, "maintenance": [SWAP | {"duration": 2}]}, "sweep.every: At 1"),
        ({"warm_up": 10}, "warm_up: A warm-up is for one long run"),
        (with_a(life=None, tested={"time": 100, "failures": 1}) | {"runs": 1}, "runs: Lives that are uncertain"),
    ],
)
def test_bad_input_is_refused_at_its_field(changes, words):
    assert words in refusal("simulation", **PAIR | changes)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (stages(0, 0), "schedule"),
        (stages(1e-7, 1e-7), "changes of mode"),
        ({"maintenance": [SWAP | {"every": 1e-8}]}, "rounds of 'swap'"),
        ({"maintenance": [SWAP | {"every": 1e-8, "by": "age"}]}, "'a'"),
        (with_a(life=0, repair=0), "never end: failures of 'a'"),
        (with_a(life=0, repair=0) | {"runs": 1}, "never end: failures of 'a'"),
        (
            with_a(life=0, repair=0) | {"functions": {"top": {"standby": {"units": ["b", "a"]}}}},
            "never end: failures of 'a'",
        ),
        (with_a(sudden_rate=5, repair=0) | {"horizon": 1e12, "runs": 1}, "most frequent are failures of 'a'"),
        ({"horizon": 1e7, "runs": 10**6}, "runs: All the runs together"),
        (
            with_a(life=1e-3, repair=0, spare="s") | {"spares": {"s": {"lead_time": 500}}},
            "spares.s.lead_time: More than",
        ),
    ],
)
def test_a_model_that_would_never_end_is_refused_with_its_cause(changes, words):
    assert words in refusal("simulation", **PAIR | changes)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (with_a(latent=True), "No task inspects or replaces 'a'"),
        ({"maintenance": [{"every": 10, "inspect": {"a": 1}}]}, "Inspecting 'a' changes nothing"),
        ({"spares": {"pump": {"stock": 1}}}, "Nothing takes the spare 'pump'"),
        (with_a(repair={"model": "normal", "mu": 1, "sigma": 1}), "A random time of 'a' can fall below 0"),
        (with_a(crew="x") | {"crews": {"x": 1, "y": 1}}, "No kind of crew is named for 'b'"),
        (stages(5) | {"repair_in": ["parked"]}, "No work can ever start"),
        ({"functions": {"top": {"all": ["a"]}}}, "No function uses 'b'"),
        ({"plans": {"p": {"elements": {"a": {"repiar": None}}}}}, "The plan 'p' is the same as the study"),
        (
            {"horizon": 1e14, "elements": {"a": {"life": 1e13, "repair": 1}, "b": {"life": 1}}},
            "A time of 'a' is too short",
        ),
        ({"plans": {"p": with_a(latent=True)}}, "In the plan 'p': No task inspects"),
        (with_a(life=2000, repair=None) | {"runs": 1, "top": "a", "horizon": 4000}, "Neighbouring batches"),
    ],
)
def test_a_likely_oversight_gets_a_warning(changes, words):
    assert warned(outcome("simulation", **PAIR | changes), words)


def test_a_fit_that_only_a_plan_uses_is_a_reference_of_the_study():
    plans = {"p": {"elements": {"a": {"fit": {"study": "one"}}}}, "q": {"elements.b.fit": {"study": "two"}}}
    _, study = runner.parse({"kind": "simulation", **PAIR, "plans": plans}, Folder())
    assert list(references(study)) == [StudyRef(study="one"), StudyRef(study="two")]


def test_requirements_get_the_mean_availability_and_the_reliability_at_each_period():
    found = {(own["indicator"], own["time"]) for own in outcome("simulation", **PAIR, periods=10).assessed()}
    assert found == {("availability", None), ("mtbf", None), *(("reliability", 100.0 * n) for n in range(1, 11))}


def tangled_model(seed):
    """Every feature at once, with whole-numbered times so that events often coincide."""
    chance = random.Random(seed)
    pick, names = chance.choice, [f"e{n}" for n in range(7)]

    def time(usual):
        return pick([usual, usual, {"model": "weibull", "shape": pick([0.7, 3]), "scale": usual}])

    def some(**options):
        return {key: value for key, value in options.items() if chance.random() < 0.4}

    def work():
        return some(removal=time(1), access=chance.sample("hk", pick([1, 2])), spare=pick("st"), crew=pick("xy"))

    elements = {
        name: {"life": time(pick([20, 50, 90])), "repair": pick([0, time(5), time(10), None]), **work()}
        | some(latent=True, sudden_rate={"run": 0.01}, load={"rest": 1}, initial_age=5, stresses={names[n - 2]: 3})
        | some(causes={names[n - 1]: {"probability": 0.6, "restored": pick([True, False])}})
        for n, name in enumerate(names)
    }
    tasks = [
        {"every": 45, "inspect": dict.fromkeys(names, 0.8), **some(duration=time(2), any_mode=True)},
        {
            "every": 60,
            "by": pick(["calendar", "operating"]),
            "replace": [pick(["outer", "inner"]), "e5"],
            **some(duration=3),
        },
        {"every": 40, "by": "age", "replace": [pick(["inner", "e1"]), "e6"], **some(duration=1)},
    ]
    return {
        "horizon": 500,
        "elements": elements,
        "functions": {
            "train": {"all": ["e0", "e1"]},
            "reserve": {
                "standby": {"units": ["train", "e2", "e3"], "need": pick([1, 2]), "switch": 0.8, "dormant": 0.2}
            },
            "top": {"at_least": 3, "of": ["reserve", "e4", "e5", "e6"]},
        },
        "modes": {"run": {}, "rest": {"load": pick([0, 0.5]), "needs": pick([None, "reserve"])}},
        "schedule": [{"mode": "run", "duration": time(10)}, {"mode": "rest", "duration": time(5)}],
        "assemblies": {
            "outer": {"parts": ["inner", "e4"], **work(), **some(replace_whole=True)},
            "inner": {"parts": ["e1", "e2"], **work(), **some(replace_whole=True)},
        },
        "hatches": {"h": {"opening": time(1), "closing": 1}, "k": {"closing": time(2)}},
        "crews": {"x": 1, "y": 2},
        "spares": {"s": {"stock": pick([0, 2]), "lead_time": time(15)}},
        "maintenance": [task for task in tasks if chance.random() < 0.8],
        **some(repair_in=["rest"], stop_when_down=True),
    }


@pytest.mark.parametrize("seed", range(40))
def test_the_accounts_of_any_model_balance_and_agree_with_its_trace(seed):
    model = tangled_model(seed)
    done = outcome("simulation", **model, runs=1).result
    many = outcome("simulation", **model, runs=100).result
    for own in (done, many):
        reasons = {key: figure.value for key, figure in own.downtime_by_reason.items()}
        assert sum(reasons.values()) == pytest.approx(own.downtime.value)
        blamed = sum(element.system_downtime.value for element in own.elements.values())
        assert blamed + reasons["planned"] == pytest.approx(own.downtime.value)
        assert sum(element.system_failures.value for element in own.elements.values()) == pytest.approx(
            own.failures.value
        )
    for row in done.trace.rows:
        lengths = zip(row.times, [*row.times[1:], 500], row.states, strict=True)
        out = sum(end - start for start, end, state in lengths if state in ("failed", "removed"))
        assert out == pytest.approx(
            500 * (1 - (done.elements | done.assemblies)[row.name].availability.value), abs=1e-6
        )
    assert many.crews["x"].hours.quantiles["0.99"] <= 500
    assert many.trace == done.trace


ODD = [
    0,
    -1,
    1e-300,
    1e-9,
    1,
    1e15,
    1e100,
    True,
    None,
    "",
    "x",
    "pump A",
    [],
    ["x"],
    [0, 0],
    {},
    {"x": 1},
    {"model": "x"},
]


def places(value, path=()):
    inner = value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
    return [path] * bool(path) + [place for key, own in inner for place in places(own, (*path, key))]


@pytest.mark.parametrize("seed", range(6))
def test_odd_values_give_a_result_or_a_refusal(seed):
    chance, answered = random.Random(seed), 0
    for _ in range(25):
        study = registry.example("booster_station") | {"runs": chance.choice([1, 3])}
        study["sweep"]["every"] = [2000, 3000]
        *path, last = chance.choice([place for place in places(study) if place[0] != "kind"])
        holder = study
        for key in path:
            holder = holder[key]
        holder[last] = chance.choice(ODD)
        try:
            done = outcome(**study)
        except InputError:
            continue
        answered += bool(json.dumps([done.as_json(), done.blocks()], allow_nan=False))
    assert answered


def test_the_most_frequent_failures_are_told_apart_by_more_than_colour():
    elements = dict.fromkeys("abcdefg", PUMP)
    done = outcome("simulation", **PAIR | {"elements": elements, "functions": {"top": {"any": list(elements)}}})
    series = next(block for block in done.blocks() if block.get("title") == "The most frequent")["series"]
    dashes = [DASHES[own["colour"] % len(DASHES)] if own["style"] == "dashed" else None for own in series]
    assert len(set(dashes)) == len(series) > 1
