"""Running a simulation with its plans and its sweep."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from reliability.core.simulation.engine import columns
from reliability.core.simulation.experiment import Design, Findings, long_run, many_runs
from reliability.core.simulation.intervals import Intervals
from reliability.core.simulation.plant import Plant
from reliability.core.simulation.sample import Sample
from reliability.errors import InputError, within
from reliability.studies.base import wording
from reliability.studies.base.context import Context
from reliability.studies.base.results import Verdict, judge
from reliability.studies.simulation.details import Details
from reliability.studies.simulation.headline import Headlines
from reliability.studies.simulation.inputs import SimulationStudy
from reliability.studies.simulation.lives import Lives
from reliability.studies.simulation.model import plant_of
from reliability.studies.simulation.plans import is_unchanged, sweep_values, tasks_by_name, with_changes
from reliability.studies.simulation.result import (
    SimulatedFigure,
    SimulatedPlan,
    SimulationResult,
    SweptInterval,
    SweptTask,
)
from reliability.studies.simulation.trace import trace_of

FEW_FAILURES, FEW_RUNS = 30, 20


def check(study: SimulationStudy, context: Context) -> None:
    plants_of(study, context, quick=True)


def plants_of(study: SimulationStudy, context: Context, quick: bool = False) -> list[Plant]:
    """The study as given, then its plans, then the points of its sweep."""
    lives = Lives(study.seed, context, quick)
    plants = [plant_of(study, lives, context)]
    for name, changes in study.plans.items():
        own = Context(context.sources)
        with within("plans", name):
            changed = with_changes(study, changes)
            with tasks_by_name(changed.task_names):
                plants.append(plant_of(changed, lives, own))
        if changes and is_unchanged(study, changed):
            context.warn(f"The plan '{name}' is the same as the study as given. Check the names in its changes.")
        context.warn(
            *(f"In the plan '{name}': {warning}" for warning in own.warnings if warning not in context.warnings)
        )
    for every in sweep_values(study):
        assert study.sweep is not None
        try:
            changed = with_changes(study, {"maintenance": {study.sweep.task: {"every": every}}})
            plants.append(plant_of(changed, lives, Context(context.sources)))
        except InputError as error:
            raise InputError(f"At {wording.given(every)}: {error.problems[0].message}", "sweep", "every") from None
    if study.most_runs < FEW_RUNS and any(plant.doubtful for plant in plants):
        raise InputError(f"Lives that are uncertain are drawn anew between runs, so {FEW_RUNS} are the least.", "runs")
    return plants


def run(study: SimulationStudy, context: Context) -> SimulationResult:
    context.progress.part(0.0, 0.02, "Reading the model")
    plants, long = plants_of(study, context), study.runs == 1

    def enough(sample: Sample) -> bool:
        rows = Headlines(Intervals(sample, study.confidence, with_doubt=False), long).estimate(0, study.measure)
        return bool(max(rows[0] - rows[1], rows[2] - rows[0]) <= (study.precision or 0))

    design = Design(study.most_runs, study.periods, study.seed, study.confidence, study.warm_up)
    design = replace(design, enough=enough) if study.precision else design
    progress = context.progress.part(0.02, 0.98, "Simulating")
    findings = long_run(plants, design, progress) if long else many_runs(plants, design, context.spread, progress)
    context.progress.part(0.98, 1.0, "Summing up")
    headlines = Headlines(Intervals(findings.sample, study.confidence), long)
    figures: dict[str, Any] = headlines.figures(0)
    if math.isnan(figures["availability"].value):
        raise InputError("The horizon ends before any mode needs the system.", "horizon")
    result = SimulationResult(
        **figures | Details(study, plants[0], findings, headlines).fields(),
        verdict=_verdict(study, figures),
        runs=1 if long else findings.sample.count,
        batches=study.periods if long else None,
        precision_reached=enough(findings.sample) if study.precision else None,
        uncertain_lives=findings.sample.doubtful,
        unavailability=SimulatedFigure.of(headlines.unavailability(0)),
        mean_time_between_failures=SimulatedFigure.of(headlines.mean_time_between_failures()),
        plans=_plans(study, headlines),
        sweep=_sweep(study, headlines, context),
        trace=trace_of(plants[0], design, study.traced_run),
    )
    _warn_of_rough_figures(study, result, findings, headlines, context)
    return result


def _verdict(study: SimulationStudy, figures: dict[str, SimulatedFigure]) -> Verdict | None:
    judged = figures[study.measure]
    return None if study.required is None else judge(judged.lower, judged.upper, study.required)


def _plans(study: SimulationStudy, headlines: Headlines) -> dict[str, SimulatedPlan]:
    plans: dict[str, SimulatedPlan] = {}
    for variant, name in enumerate(study.plans, 1):
        figures = headlines.figures(variant)
        versus = {other: headlines.differences(variant, number) for number, other in enumerate(plans, 1)}
        plans[name] = SimulatedPlan(
            **figures, verdict=_verdict(study, figures), difference=headlines.differences(variant, 0), versus=versus
        )
    return plans


def _sweep(study: SimulationStudy, headlines: Headlines, context: Context) -> SweptTask | None:
    if study.sweep is None:
        return None
    variants = dict(enumerate(sweep_values(study), 1 + len(study.plans)))
    figures = {variant: headlines.figures(variant) for variant in variants}
    costed = any(own["cost"].value for own in figures.values())
    goal = study.sweep.goal or ("cost" if costed else study.measure)
    if (goal == "cost" and not costed) or (goal == "reliability" and headlines.long):
        raise InputError(f"These runs have no {goal} to compare.", "sweep", "goal")
    sign = 1 if goal == "cost" else -1
    # Of equals, the longest interval is the least work.
    best = min(reversed(variants), key=lambda variant: sign * figures[variant][goal].value)
    points = [
        SweptInterval(**figures[own], every=every, from_best=SimulatedFigure.of(headlines.difference(own, best, goal)))
        for own, every in variants.items()
    ]
    if best in (min(variants), max(variants)):
        context.warn(f"The best interval of '{study.sweep.task}' is at an end of those tried. Try some beyond it.")
    as_good = [own.every for own in points if own.from_best.lower <= 0 <= own.from_best.upper]
    return SweptTask(task=study.sweep.task, goal=goal, best=variants[best], as_good=as_good, points=points)


def _warn_of_rough_figures(
    study: SimulationStudy, result: SimulationResult, findings: Findings, headlines: Headlines, context: Context
) -> None:
    more = "Lengthen the horizon." if headlines.long else "Ask for more runs."
    if (seen := headlines.failures_seen(0)) < FEW_FAILURES:
        failures = f"Only {wording.counted(seen, 'system failure')}" if seen else "No system failure"
        context.warn(f"{failures} occurred in all, so the figures that rest on failures are rough. {more}")
    if result.precision_reached is False:
        context.warn(f"The precision of {wording.given(study.precision or 0)} was not reached. {more}")
    if findings.sample.doubtful and headlines.intervals.noise_share(headlines.quantity(0, study.measure)) > 0.7:
        context.warn(
            "Chance in the runs hides most of the effect of the uncertain lives, "
            f"so the intervals hold that effect only roughly. {more}"
        )
    if findings.batches is not None and np.ptp(down := findings.batches[:, columns.DOWN]) > 1e-9 * study.horizon:
        # Von Neumann's test of independence, at 1 %.
        likeness = 1 - np.sum(np.diff(down) ** 2) / (2 * np.sum((down - down.mean()) ** 2))
        if likeness > 2.33 * math.sqrt((len(down) - 2) / (len(down) ** 2 - 1)):
            context.warn(
                "Neighbouring batches resemble each other, so the run has not settled and the intervals are too "
                "narrow. Lengthen the horizon or the warm-up, or ask for many runs."
            )
