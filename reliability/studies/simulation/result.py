"""The result of a simulation. Counts, times and costs are for one run."""

import math
from typing import Any, Literal, Self

from reliability.studies.base.results import Assessed, Estimate, Real, Result, Verdict
from reliability.studies.simulation.inputs import SimulationStudy

Goal = Literal["cost", "availability", "reliability"]


class SimulatedFigure(Estimate):
    # Of the Monte Carlo mean. The bounds also hold the uncertainty of the elements' lives.
    standard_error: Real = math.nan

    @classmethod
    def of(cls, row: Any, **more: Any) -> Self:
        return super().of(row, standard_error=row[3], **more)


class SimulatedUsage(SimulatedFigure):
    # By share of the runs. Empty for one long run.
    quantiles: dict[str, Real]


class SimulatedCurve(Result):
    """One entry for each period."""

    value: list[Real]
    lower: list[Real]
    upper: list[Real]


class SimulatedGroup(Result):
    failures: SimulatedFigure
    # Over the whole horizon.
    availability: SimulatedFigure
    failure_frequency: SimulatedCurve


class SimulatedUnit(SimulatedGroup):
    repairs: SimulatedFigure
    replacements: SimulatedFigure


class SimulatedPart(SimulatedUnit):
    system_failures: SimulatedFigure
    system_downtime: SimulatedFigure


class SimulatedSpare(Result):
    used: SimulatedUsage
    shortages: SimulatedFigure
    stock: int | None
    # The least stock that never runs short, at `stock_confidence` and at some others. None for one long run.
    stock_needed: int | None
    stock_by_confidence: dict[str, int]
    chance_of_enough: Real


class SimulatedCrew(Result):
    size: int | None
    hours: SimulatedUsage
    utilisation: Real


class SimulatedTask(Result):
    done: SimulatedFigure
    found: SimulatedFigure


class SimulatedHeadline(Result):
    availability: SimulatedFigure
    reliability: SimulatedFigure
    failures: SimulatedFigure
    crew_hours: SimulatedFigure
    spares_used: SimulatedFigure
    cost: SimulatedFigure


class SimulatedPlan(SimulatedHeadline):
    verdict: Verdict | None
    # This plan less the study as given, and less each plan before it.
    difference: SimulatedHeadline
    versus: dict[str, SimulatedHeadline]


class SweptInterval(SimulatedHeadline):
    every: Real
    # The goal here, less the goal at the best interval.
    from_best: SimulatedFigure


class SweptTask(Result):
    task: str
    goal: Goal
    best: Real
    # The intervals that the runs cannot tell from the best.
    as_good: list[Real]
    points: list[SweptInterval]


class SimulatedCurves(Result):
    # The edges of the periods. Reliability is at each one's end, and the others are averages over it.
    times: list[Real]
    availability: SimulatedCurve
    reliability: SimulatedCurve
    failure_frequency: SimulatedCurve


class TracedRow(Result):
    """`states[i]` holds from `times[i]` to the next time, or to the trace's end."""

    name: str
    depth: int
    times: list[Real]
    states: list[str]


class TracedRun(Result):
    run: int
    end: Real
    rows_left_out: int
    system: TracedRow
    rows: list[TracedRow]


class SimulationResult(SimulatedHeadline):
    verdict: Verdict | None
    runs: int
    # For one long run.
    batches: int | None
    # The time that the figures cover: the horizon, less any warm-up or early stop.
    measured_time: Real
    precision_reached: bool | None
    uncertain_lives: bool
    unavailability: SimulatedFigure
    overall_availability: SimulatedFigure
    mean_time_between_failures: SimulatedFigure
    downtime: SimulatedFigure
    downtime_by_reason: dict[str, SimulatedFigure]
    crew_hours: SimulatedUsage
    cost: SimulatedUsage
    cost_by_kind: dict[str, SimulatedFigure]
    elements: dict[str, SimulatedPart]
    assemblies: dict[str, SimulatedUnit]
    functions: dict[str, SimulatedGroup]
    spares: dict[str, SimulatedSpare]
    crews: dict[str, SimulatedCrew]
    maintenance: dict[str, SimulatedTask]
    curves: SimulatedCurves
    plans: dict[str, SimulatedPlan]
    sweep: SweptTask | None
    trace: TracedRun

    @property
    def repaired(self) -> bool:
        return any(unit.repairs.value > 0 for unit in (*self.elements.values(), *self.assemblies.values()))


def assessed(study: SimulationStudy, result: SimulationResult) -> list[Assessed]:
    """Availability is the average over the horizon, so it answers a requirement that names no time."""
    terms = {"time_unit": study.time_unit, "confidence": study.confidence}
    averages = {"availability": result.availability} | (
        {"mtbf": result.mean_time_between_failures} if result.repaired else {}
    )
    found = [Assessed.of((own.value, own.lower, own.upper), indicator=name, **terms) for name, own in averages.items()]
    if result.batches is None:
        curve = result.curves.reliability
        rows = zip(result.curves.times[1:], curve.value, curve.lower, curve.upper, strict=True)
        found += [Assessed.of(row, indicator="reliability", time=float(f"{time:.15g}"), **terms) for time, *row in rows]
    return found
