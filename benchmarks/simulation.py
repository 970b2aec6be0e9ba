"""The simulation against SimPy, on two cores, on larger models, and over many runs: python -m benchmarks.simulation"""

import math
import os
import tracemalloc
from collections.abc import Callable
from typing import Any

from benchmarks import simulation_peer
from benchmarks.timing import header, in_turns, row
from reliability.formats.documents import Document
from reliability.studies import registry, runner

AIRCRAFT = registry.example("aircraft")
PEER_RUNS = 1000


def study(document: Document, threads: int = 1, **changes: Any) -> Callable[[], Any]:
    """From the document to the whole result, with its intervals and its trace."""

    def run() -> Any:
        os.environ["BATHTUB_THREADS"] = str(threads)
        return runner.run(document | changes).result

    return run


def against_simpy() -> None:
    runs, peer = AIRCRAFT["runs"], {}
    theirs, ours = in_turns([lambda: peer.update(simulation_peer.figures(AIRCRAFT, PEER_RUNS)), study(AIRCRAFT)], 3)
    header("The aircraft, on one core", "Runs", "Seconds", "Milliseconds a run")
    row(["SimPy", PEER_RUNS, theirs, 1e3 * theirs / PEER_RUNS])
    row(["Bathtub", runs, ours, 1e3 * ours / runs])
    print(f"\nBathtub is {theirs / PEER_RUNS / (ours / runs):.0f} times faster (wanted: 100).")
    result = study(AIRCRAFT, runs=100_000)()
    failures = [own.failures for own in result.elements.values()]
    figures = {
        "availability": (result.availability.value, result.availability.standard_error),
        "reliability": (result.reliability.value, result.reliability.standard_error),
        "system failures": (result.failures.value, result.failures.standard_error),
        "element failures": (sum(own.value for own in failures), math.hypot(*(own.standard_error for own in failures))),
    }
    header("Figure", "SimPy", "Bathtub", "Standard errors apart")
    for name, (value, error) in figures.items():
        apart = abs(value - peer[name][0]) / math.hypot(error, peer[name][1])
        row([name, f"{peer[name][0]:.5g}", f"{value:.5g}", f"{apart:.1f}"])
        if apart > 4:
            raise SystemExit(f"SimPy and Bathtub disagree on {name}.")


def on_two_cores() -> None:
    works = [study(AIRCRAFT, threads, runs=100_000) for threads in (1, 2)]
    one, two = in_turns(works, 9)
    same = works[0]().model_dump_json() == works[1]().model_dump_json()
    header("100 000 runs", "One core, s", "Two cores, s", "Ratio (wanted: 1.7)", "Same result")
    row(["aircraft", one, two, one / two, "yes" if same else "NO"])


def fleet(copies: int) -> Document:
    """So many aircraft, of which all but one must work."""

    def renamed(value: Any, copy: int) -> Any:
        if isinstance(value, dict):
            return {renamed(key, copy): renamed(inner, copy) for key, inner in value.items()}
        if isinstance(value, list):
            return [renamed(inner, copy) for inner in value]
        return f"{value} {copy}" if value in AIRCRAFT["elements"] or value in AIRCRAFT["functions"] else value

    parts = [renamed(AIRCRAFT, copy) for copy in range(copies)]
    whole = {key: {n: own for part in parts for n, own in part[key].items()} for key in ("elements", "functions")}
    whole["functions"]["fleet"] = {"at_least": max(copies - 1, 1), "of": [part["top"] for part in parts]}
    tasks = [task | {"name": f"{task['name']} {copy}"} for copy in range(copies) for task in parts[copy]["maintenance"]]
    return AIRCRAFT | whole | {"top": "fleet", "maintenance": tasks}


def as_it_grows() -> None:
    flights = [{"mode": stage["mode"], "duration": stage["duration"] / 100} for stage in AIRCRAFT["schedule"]]
    small, large, busy = in_turns([study(fleet(1)), study(fleet(10)), study(fleet(1), schedule=flights)], 3)
    header("5 000 runs", "Seconds", "Ratio")
    row(["87 elements, 500 flights", small, 1.0])
    row(["870 elements (wanted: at most 15)", large, large / small])
    row(["50 000 flights", busy, busy / small])


def memory() -> None:
    header("Runs", "Most memory allocated, MB")
    for runs in (2000, 20_000, 200_000):
        tracemalloc.start()
        study(AIRCRAFT, runs=runs)()
        row([runs, tracemalloc.get_traced_memory()[1] / 1e6])
        tracemalloc.stop()


if __name__ == "__main__":
    against_simpy()
    on_two_cores()
    as_it_grows()
    memory()
