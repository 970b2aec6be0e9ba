"""Random models that use many features at once, against a plain simulator."""

from random import Random

import numpy as np
import pytest

from tests.helpers import result
from tests.studies.plain_simulator import PlainRun

NAMES, MODES = list("abcdef"), ["fast", "slow", "stored"]


def random_study(seed, by_chance):
    """Without chance every time is fixed, so one run is the answer."""
    random = Random(seed)
    between = random.uniform

    def some(names, share):
        return [name for name in names if random.random() < share]

    def time(low, high):
        return (
            {"model": "weibull", "shape": between(0.8, 3), "scale": between(low, high)}
            if by_chance
            else between(low, high)
        )

    def chance():
        return between(0.3, 0.9) if by_chance else float(random.random() < 0.8)

    def element(name):
        others = [other for other in NAMES if other != name]
        return {
            "life": time(30, 150),
            "initial_age": between(0, 25),
            "load": {mode: between(0, 2) for mode in some(MODES, 0.2)},
            "sudden_rate": {mode: between(0, 0.005) * by_chance for mode in some(MODES, 0.5)},
            "latent": random.random() < 0.25,
            "causes": {
                other: {"probability": chance(), "restored": random.random() < 0.5} for other in some(others, 0.1)
            },
            "stresses": {other: between(0.5, 3) for other in some(others, 0.15)},
            **({"repair": time(1, 15) if random.random() < 0.9 else 0} if random.random() < 0.9 else {}),
            **({"spare": "kit"} if random.random() < 0.4 else {}),
        }

    def task():
        inspect = {name: chance() for name in some(NAMES, 0.7)}
        duration = random.choice([0, between(1, 8)])
        return {"every": between(40, 150), "duration": duration, "inspect": inspect, "replace": some(NAMES, 0.2)}

    standby = {
        "units": NAMES[:3],
        "need": random.randint(1, 2),
        "switch": chance(),
        "dormant": random.choice([0, 0.3, 1]),
    }
    return {
        "kind": "simulation",
        "horizon": 400,
        "runs": 5000 if by_chance else 2,
        "elements": {name: element(name) for name in NAMES},
        "functions": {
            "group": {"standby": standby},
            "vote": {"at_least": random.randint(1, 3), "of": NAMES[3:]},
            "whole": {"at_least": random.randint(1, 2), "of": ["group", "vote"]},
        },
        "modes": {
            "fast": {"load": between(1, 2), "needs": "whole"},
            "slow": {"load": between(0, 1), "needs": random.choice(["whole", "group", "vote"])},
            "stored": {"load": random.choice([0, 0.1]), "needs": None},
        },
        "schedule": [
            {"mode": mode, "duration": time(3, 25)} for mode in ["fast", *random.choices(MODES, k=2), "stored"]
        ],
        "repair_in": random.choice([MODES, ["stored"], ["slow", "stored"]]),
        "stop_when_down": random.random() < 0.4,
        "crews": random.choice([1, 2, 6]),
        "spares": {
            "kit": {"stock": random.randint(0, 4), **({"lead_time": time(5, 60)} if random.random() < 0.8 else {})}
        },
        "maintenance": [task() for _ in range(random.randint(0, 2))],
    }


def figures_of(study):
    found = result(**study)
    own = {"failures": found.failures, "downtime": found.downtime, "spares": found.spares["kit"].used}
    return own | {name: found.elements[name].failures for name in NAMES}


@pytest.mark.parametrize("seed", range(40))
def test_a_model_with_fixed_times_runs_as_in_the_plain_simulator(seed):
    study = random_study(seed, by_chance=False)
    found, plain = figures_of(study), PlainRun(study, Random(0)).finished()
    assert {name: own.value for name, own in found.items()} == pytest.approx({name: plain[name] for name in found})


@pytest.mark.parametrize("seed", range(3))
def test_a_model_with_random_times_has_the_means_of_the_plain_simulator(seed):
    study, random = random_study(seed, by_chance=True), Random(0)
    runs = [PlainRun(study, random).finished() for _ in range(200)]
    for name, own in figures_of(study).items():
        plain = np.array([run[name] for run in runs])
        error = own.standard_error * np.sqrt(1 + study["runs"] / len(runs))
        assert own.value == pytest.approx(plain.mean(), abs=4 * error), name
