"""The plots of a simulation."""

from collections.abc import Mapping, Sequence

import numpy as np

from reliability.studies.base import wording
from reliability.studies.base.blocks import Axis, Chart, Mark, Series, Tone
from reliability.studies.base.results import Estimate
from reliability.studies.simulation.inputs import SimulationStudy
from reliability.studies.simulation.result import (
    SimulatedCurve,
    SimulatedGroup,
    SimulationResult,
    SweptTask,
    TracedRow,
)

# A solid line and the four kinds of dash, so that colour is not the only signal.
MOST_BARS, MOST_LINES, MOST_PARTS = 12, 5, 8
TONES: dict[str, Tone] = {"off": "grey", "on": "green", "degraded": "yellow", "failed": "red", "removed": "blue"}
REASONS = {
    "unseen": "Failure not yet found",
    "no_repair": "No repair possible",
    "spare": "Waiting for a spare",
    "mode": "Waiting for a mode that allows work",
    "crew": "Waiting for a crew",
    "work": "Repair under way",
    "planned": "Planned maintenance",
}
MEASURES = {"availability": "Availability", "reliability": "Reliability", "failures": "System failures", "cost": "Cost"}


def _ranges(name: str, estimates: Mapping[str, Estimate]) -> Series:
    value, lower, upper = ([getattr(own, end) for own in estimates.values()] for end in ("value", "lower", "upper"))
    return Series(name, "ranges", value, list(estimates), x_low=lower, x_high=upper, in_legend=False)


def largest(estimates: Mapping[str, Estimate], most: int = MOST_BARS) -> dict[str, Estimate]:
    return dict(sorted((own for own in estimates.items() if own[1].value > 0), key=lambda own: -own[1].value)[:most])


def _banded(name: str, times: Sequence[float], curve: SimulatedCurve, confidence: float) -> list[Series]:
    band = [Series(f"{wording.level(confidence)} bounds", "band", times, curve.lower, curve.upper)]
    return [*(band if np.isfinite(curve.lower).any() else []), Series(name, "line", times, curve.value)]


def _middles(result: SimulationResult) -> list[float]:
    return [(start + end) / 2 for start, end in zip(result.curves.times, result.curves.times[1:], strict=False)]


def over_time(study: SimulationStudy, result: SimulationResult) -> list[Chart]:
    curves, time, middles = result.curves, Axis(f"Time, {study.time_unit}"), _middles(result)
    rate = Axis(f"Failures per {study.time_unit}")
    period = f"{wording.number(curves.times[1] - curves.times[0])} {study.time_unit}"
    average = f"Each point is the average over a {'batch' if result.batches else 'period'} of {period}."

    def chart(title: str, axis: Axis, times: list[float], curve: SimulatedCurve, note: str) -> Chart:
        judged = study.required is not None and title.lower() == study.measure
        marks = [Mark("y", study.required or 0, "required")] if judged else []
        return Chart(title, time, axis, _banded(title, times, curve, study.confidence), marks, note, "Over time")

    charts = [
        chart("Availability", Axis("Availability"), middles, curves.availability, average),
        chart("Failure frequency", rate, middles, curves.failure_frequency, average),
    ]
    if not result.batches:
        note = "The share of runs with no system failure so far."
        charts.append(chart("Reliability", Axis("Reliability"), curves.times[1:], curves.reliability, note))
    return charts


def parts_over_time(study: SimulationStudy, result: SimulationResult) -> list[Chart]:
    parts: dict[str, SimulatedGroup] = {**result.elements}
    names = list(largest({name: own.failures for name, own in parts.items()}, MOST_PARTS))
    time, rate = Axis(f"Time, {study.time_unit}"), Axis(f"Failures per {study.time_unit}")
    middles, group = _middles(result), "Failure frequency of the parts"
    lines = [
        Series(name, "dashed" if number else "line", middles, parts[name].failure_frequency.value, colour=number)
        for number, name in enumerate(names[:MOST_LINES])
    ]
    single = [
        Chart(name, time, rate, _banded(name, middles, parts[name].failure_frequency, study.confidence), group=group)
        for name in names
    ]
    return [Chart("The most frequent", time, rate, lines, group=group), *single] if len(names) > 1 else []


def causes(study: SimulationStudy, result: SimulationResult) -> list[Chart]:
    by_element = largest({name: own.system_downtime for name, own in result.elements.items()})
    by_reason = largest({REASONS[key]: own for key, own in result.downtime_by_reason.items()})
    title, group = f"Downtime in a run, {study.time_unit}", "What caused the downtime"
    blame = "Downtime is put down to the element whose failure tipped the needed function."
    charts = []
    for name, own, note in (("By element", by_element, blame), ("By reason", by_reason, "")):
        if len(own) > 1:
            axis = Axis(title, range=(0.0, 1.05 * max(figure.upper for figure in own.values())))
            charts.append(Chart(name, axis, Axis(""), [_ranges("Downtime", own)], note=note, group=group))
    return charts


def compared(study: SimulationStudy, result: SimulationResult) -> list[Chart]:
    names = [name for name in MEASURES if name != "reliability" or not result.batches]
    costed = result.cost.value or any(plan.cost.value for plan in result.plans.values())
    return [
        Chart(
            MEASURES[name],
            Axis(f"{MEASURES[name]}: the plan less the study as given"),
            Axis(""),
            [_ranges("Difference", {plan: getattr(own.difference, name) for plan, own in result.plans.items()})],
            [Mark("x", 0.0, "as given")],
            f"With {wording.level(study.confidence)} intervals. One that crosses the line shows no difference.",
            "What each plan changes",
        )
        for name in names
        if result.plans and (costed or name != "cost")
    ]


def swept(study: SimulationStudy, sweep: SweptTask) -> list[Chart]:
    every = [point.every for point in sweep.points]
    axis = Axis(f"Interval, {study.time_unit}", log=every[-1] > 20 * every[0])
    charts = []
    for name in dict.fromkeys([sweep.goal, "availability", "failures", "cost"]):
        value, lower, upper = (
            [getattr(getattr(p, name), end) for p in sweep.points] for end in ("value", "lower", "upper")
        )
        series = [
            Series(MEASURES[name], "line", every, value, in_legend=False),
            Series(MEASURES[name], "points", every, value, y_low=lower, y_high=upper, in_legend=False),
        ]
        if name != "cost" or any(value):
            marks, group = [Mark("x", sweep.best, "best")], f"The interval of {sweep.task}"
            charts.append(Chart(MEASURES[name], axis, Axis(MEASURES[name]), series, marks, group=group))
    return charts


def timeline(study: SimulationStudy, result: SimulationResult) -> Chart:
    trace = result.trace
    whole = "The system"
    while any(row.name == whole for row in trace.rows):
        whole += " as a whole"
    rows: list[TracedRow] = [trace.system.model_copy(update={"name": whole}), *trace.rows]
    series = []
    for state, tone in TONES.items():
        spans = [
            (row.name, start, end)
            for row in rows
            for start, end, own in zip(row.times, [*row.times[1:], trace.end], row.states, strict=True)
            if own == state
        ]
        names, starts, ends = ([span[at] for span in spans] for at in range(3))
        series.append(Series(state.capitalize(), "timeline", starts, names, x_low=starts, x_high=ends, tone=tone))
    note = (
        "Off: not needed, unloaded, or waiting in reserve. Degraded: stressed by another's failure, "
        "or working with something inside it out. Removed: under repair or maintenance."
    )
    if trace.end < study.horizon:
        note += f" Only the first {wording.number(trace.end)} {study.time_unit} are shown."
    if trace.rows_left_out:
        note += f" {wording.counted(trace.rows_left_out, 'deeper row')} left out."
    return Chart(
        f"Run {wording.given(trace.run)}, event by event",
        Axis(f"Time, {study.time_unit}", range=(0.0, trace.end or study.horizon)),
        Axis(""),
        series,
        note=note,
        rows=[(row.name, row.depth) for row in rows],
    )
