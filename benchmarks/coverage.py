"""How often a system's 90 % interval holds the truth: `python -m benchmarks.coverage [--trials N]`.

Each trial simulates a test of a Weibull part and of a lognormal part, fits both, and feeds three systems.
"""

import argparse
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from itertools import product
from multiprocessing import get_context
from typing import Any

import numpy as np

from benchmarks.timing import header, row
from reliability.core.life.model import LifeModel
from reliability.core.life.standard import Lognormal, Weibull
from reliability.errors import InputError
from reliability.formats.documents import Document
from reliability.studies import runner
from reliability.studies.base.context import Folder, Linked
from reliability.studies.base.inputs import StudyRef

# At the mission time, about 5 % of the first and 10 % of the second have failed.
PARTS: dict[str, LifeModel] = {"a": Weibull(2.0, 1000.0), "b": Lognormal(6.45, 0.8)}
TIME = 230.0
FUNCTIONS = {
    "one part": {"all": ["a"]},
    "two in series": {"all": ["a", "b"]},
    "pair": {"any": ["b", "b2"]},
    "one and a pair": {"all": ["a", "pair"]},
}
SYSTEMS = ("one part", "two in series", "one and a pair")
SHARE_FAILING = {"light": 0.8, "heavy": 0.1}


@dataclass(frozen=True)
class Fits(Folder):
    documents: dict[str, Document] | None = None

    def study(self, reference: StudyRef | str) -> Linked:
        return Linked(str(reference), str(reference), (self.documents or {})[str(reference)], self)


def simulated(
    model: LifeModel, failures: int, share: float, stop: str, random: np.random.Generator
) -> list[dict[str, Any]]:
    """A test stopped at that failure, or at the time by which that many are expected."""
    lives = np.sort(model.quantile(random.random(round(failures / share))))
    end = lives[failures - 1] if stop == "at a failure" else float(model.quantile(share))
    survivors = {"time": end, "status": "suspended", "count": int((lives > end).sum())}
    return [*({"time": life} for life in lives[lives <= end].tolist()), survivors]


def cell(failures: int, censoring: str, stop: str, trials: int, choose: bool) -> list[object]:
    random = np.random.default_rng([failures, len(censoring) + int(10 * SHARE_FAILING[censoring]), len(stop)])
    a, b = (float(model.reliability(TIME)) for model in PARTS.values())
    truths, held, answered = [a, a * b, a * (1 - (1 - b) ** 2)], np.zeros(len(SYSTEMS)), 0
    unwarned = 0
    elements = {"a": {"fit": "a"}, "b": {"fit": "b"}, "b2": {"like": "b"}}
    system = {
        "kind": "system",
        "time": TIME,
        "elements": elements,
        "functions": FUNCTIONS,
        "top": SYSTEMS[0],
        "samples": 4096,
        "compute": ["uncertainty"],
    }
    for trial in range(trials):
        fits = {
            name: {"kind": "life_fit", "data": simulated(model, failures, SHARE_FAILING[censoring], stop, random)}
            | ({} if choose else {"models": [model.name]})
            for name, model in PARTS.items()
        }
        try:
            outcome: Any = runner.run(system | {"seed": trial}, Fits(documents=fits))
        except InputError as error:
            if "no failure" in str(error) or "No model could be fitted" in str(error):
                continue
            raise
        answered, result = answered + 1, outcome.result
        warned = any("choice of life model" in warning for warning in outcome.warnings)
        unwarned += not warned and not result.lower <= truths[0] <= result.upper
        held += [
            result.functions[name].lower <= truth <= result.functions[name].upper
            for name, truth in zip(SYSTEMS, truths, strict=True)
        ]
    return [
        failures,
        censoring,
        stop,
        *(f"{100 * share:.1f}" for share in [*held / answered, *[unwarned / answered] * choose]),
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, default=2000)
    parser.add_argument(
        "--choose", action="store_true", help="let AICc choose among the default models, rather than fit the true one"
    )
    parser.add_argument("--processes", type=int)
    options = parser.parse_args()
    stops = ["on time"] if options.choose else ["at a failure", "on time"]
    header(
        "Failures",
        "Censoring",
        "Stopped",
        *(f"{name.capitalize()}, %" for name in SYSTEMS),
        *["One part, missed with no warning, %"] * options.choose,
    )
    with ProcessPoolExecutor(options.processes, get_context("spawn")) as pool:
        cases = product((5, 10, 30), SHARE_FAILING, stops)
        for done in [pool.submit(cell, *case, options.trials, options.choose) for case in cases]:
            row(done.result())


if __name__ == "__main__":
    main()
