import hashlib
import tracemalloc
from pathlib import Path

import numpy as np
import pytest

from reliability.core.life.catalogue import MODELS
from reliability.core.progress import Cancelled, Progress
from reliability.core.simulation import experiment
from reliability.core.simulation.engine import loop
from reliability.core.simulation.laws import curve_of
from reliability.core.simulation.machine import Machine, Runs
from reliability.core.simulation.sample import Sample, summary
from reliability.core.spread import on_threads
from reliability.studies import registry, runner
from reliability.studies.base.context import Context, Folder
from reliability.studies.simulation.run import plants_of
from tests.core.life.test_models import DEFINITIONS
from tests.helpers import lost, result


def test_the_loop_names_the_digest_of_the_files_that_it_compiles_in():
    """Numba's cache notices a change only in the file of the kernel itself, so that file must change too."""
    own = Path(loop.__file__)
    text = "".join(file.read_text(encoding="utf-8") for file in sorted(own.parent.glob("*.py")) if file != own)
    assert f"digest {hashlib.sha256(text.encode()).hexdigest()[:8]}." in own.read_text(encoding="utf-8")


EXTREME = [
    ("weibull", (0.08, 1000)),
    ("weibull", (300, 1000)),
    ("lognormal", (5, 6)),
    ("weibull_3", (0.5, 100, -20)),
    ("weibull_limited", (0.003, 2, 100)),
    ("weibull_mixture", (0.37, 40, 10, 60, 1e6)),
    ("gamma", (0.05, 10)),
    ("loglogistic", (0.3, 10)),
]


@pytest.mark.parametrize(("name", "parameters"), [*((name, own[0]) for name, own in DEFINITIONS.items()), *EXTREME])
def test_every_life_model_is_tabulated_to_a_hundred_thousandth(name, parameters):
    model = MODELS[name](*map(float, parameters))
    knots = curve_of(model).knots
    times = knots["time"][:-1] + np.random.default_rng(0).random((5, len(knots) - 1)) * np.diff(knots["time"])
    true, drawn = model.unreliability(times), -np.expm1(-np.interp(times, knots["time"], knots["hazard"]))
    # Just past a threshold, F can leap between neighbouring floating-point times.
    grain = np.abs(model.unreliability(times * (1 + 2e-14)) - model.unreliability(times * (1 - 2e-14)))
    assert (np.abs(drawn - true) <= np.minimum(1e-5, 2e-3 * true + 1e-11 + grain)).all()
    assert len(knots) < 20_000


@pytest.mark.parametrize("name", MODELS)
def test_every_life_model_fails_as_its_distribution_says_when_new_and_when_worn(name):
    model = MODELS[name](*map(float, DEFINITIONS[name][0]))
    age, horizon = (float(model.quantile(share * model.unreliability(1e9))) for share in (0.5, 0.95))
    life = {"model": name, **model.parameters}
    elements = {"new": {"life": life}, "worn": {"life": life, "initial_age": age, "load": 0.3}}
    done = result("simulation", horizon=horizon, runs=20_000, periods=5, elements=elements, top="new")
    times = np.array(done.curves.times[1:])
    assert done.curves.reliability.value == pytest.approx(model.reliability(times), abs=0.013)
    worn = np.cumsum(done.elements["worn"].failure_frequency.value) * horizon / 5
    assert 1 - worn == pytest.approx(model.reliability(age + 0.3 * times) / model.reliability(age), abs=0.013)


def test_blocks_merge_to_the_moments_and_quantiles_of_all_their_rows():
    rows = np.random.default_rng(1).poisson([3, 40, 900], (1000, 3)) + np.array([0, 0, 1e9])
    sample = Sample()
    for block in np.split(rows, [1, 130, 600]):
        sample.add(summary(block, block[:, :2].copy(), block[:, :2], (np.zeros(0), np.zeros(0))))
    assert sample.mean[:3] == pytest.approx(rows.mean(axis=0), rel=1e-13)
    assert (sample.within + sample.between)[:3] == pytest.approx(1000 * rows.var(axis=0), rel=1e-7)
    assert sample.cross_within + sample.cross_between == pytest.approx(999 * np.cov(rows[:, :2].T))
    assert sample.quantiles(1, [0.1, 0.95]) == np.quantile(rows[:, 1], [0.1, 0.95], method="inverted_cdf").tolist()


def test_bundling_blocks_changes_no_figure(monkeypatch):
    monkeypatch.setattr(experiment, "BLOCK_CELLS", 20_000)
    study = registry.example("aircraft") | {"runs": 1000}
    apart = runner.run(study).as_json()["result"]
    monkeypatch.setattr(experiment, "LEAST_BUNDLES", 3)
    sizes = []

    def counting(name, count, *rest):
        sizes.append(count)
        return on_threads(name, count, *rest)

    together = runner.run(study, spread=counting).as_json()["result"]
    assert sizes[0] < 10
    assert lost(apart, together) == []


def events_in_a_run(**changes):
    _, study = runner.parse(registry.example("aircraft") | changes, Folder())
    runs = Runs(Machine(plants_of(study, Context())[0], 0, np.array([study.horizon]), 1, np.inf), 0, 100)
    runs.finish()
    return runs.clock["events"] / 100


def test_changes_of_mode_cost_no_events_while_nothing_waits_for_one():
    hops = [{"mode": "flight", "duration": 0.01}, {"mode": "parked", "duration": 0.025}]
    assert events_in_a_run() < 300
    assert events_in_a_run(schedule=hops) < 300


def test_memory_does_not_grow_with_the_runs(monkeypatch):
    monkeypatch.setenv("BATHTUB_THREADS", "1")
    peaks = []
    for runs in (100, 10_000, 200_000):
        tracemalloc.start()
        runner.run(
            {"kind": "simulation", "horizon": 1, "runs": runs, "elements": {"a": {"sudden_rate": 1, "repair": 0.1}}}
        )
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] < 1.3 * peaks[1]


@pytest.mark.parametrize("size", [{"runs": 10**7, "horizon": 100}, {"runs": 1, "horizon": 1e8}])
def test_a_simulation_reports_its_progress_and_can_be_cancelled(size):
    def listen(share, _):
        if 0.02 < share < 0.5:
            raise Cancelled

    with pytest.raises(Cancelled):
        runner.run(
            {"kind": "simulation", "elements": {"a": {"sudden_rate": 1, "repair": 0.1}}, **size}, None, Progress(listen)
        )
