"""The plots of a system's result."""

import math

import numpy as np

from reliability.studies.base import wording
from reliability.studies.base.blocks import Axis, Chart, Mark, Series
from reliability.studies.system.inputs import SystemStudy
from reliability.studies.system.result import SystemResult

MOST_BARS = 12


def charts(study: SystemStudy, result: SystemResult) -> list[Chart]:
    drawn = (_histogram(study, result), _functions(study, result), _tornado(result), _curve(study, result))
    return [chart for chart in drawn if chart]


def _requirement(required: float | None, as_failure: bool) -> list[Mark]:
    if required is None or (as_failure and required == 1):
        return []
    return [Mark("x", wording.complement(required) if as_failure else required, f"required {wording.given(required)}")]


def _histogram(study: SystemStudy, result: SystemResult) -> Chart | None:
    if not (histogram := result.histogram):
        return None
    as_failure = histogram.of_unreliability and histogram.logarithmic
    edges = np.array(histogram.edges)
    edges = 1 - edges if histogram.of_unreliability and not as_failure else edges
    outline, heights = np.repeat(edges, 2), np.concatenate([[0], np.repeat(100 * np.array(histogram.shares), 2), [0]])
    low, high = (result.unreliability_lower, result.unreliability_upper) if as_failure else (result.lower, result.upper)
    inside = np.clip(outline, low, high)
    note = f"{wording.given(study.samples)} samples of the elements' uncertainty, each evaluated exactly."
    if result.required is not None:
        note += (
            f" {wording.percent(result.probability_of_meeting, (1 + study.confidence) / 2).capitalize()} of "
            "them meet the requirement."
        )
    return Chart(
        "How sure the figure is",
        Axis("Probability of failure" if as_failure else study.measure.capitalize(), log=histogram.logarithmic),
        Axis("Share of samples, %"),
        [
            Series("All samples", "band", outline, 0 * heights, heights, tone="grey"),
            Series(f"{wording.level(study.confidence)} interval", "band", inside, 0 * heights, heights),
            Series("Histogram", "line", outline, heights, in_legend=False),
        ],
        _requirement(result.required, as_failure),
        note,
    )


def _functions(study: SystemStudy, result: SystemResult) -> Chart | None:
    shown = {
        name: standing
        for name, standing in result.functions.items()
        if not math.isnan(standing.lower + standing.reliability)
    }
    if not 1 < len(shown) <= MOST_BARS:
        return None
    failures = [standing.unreliability_lower for standing in shown.values()]
    as_failure = min(failures) > 0 and max(standing.unreliability_upper for standing in shown.values()) < 1e-3
    sides = [standing.sides[as_failure] for standing in shown.values()]
    series = Series(
        "Value and interval",
        "ranges",
        [side.value for side in sides],
        list(shown),
        x_low=[side.lower for side in sides],
        x_high=[side.upper for side in sides],
        in_legend=False,
    )
    axis = Axis("Probability of failure" if as_failure else study.measure.capitalize(), log=as_failure)
    return Chart(
        "Each function against the requirement", axis, Axis(""), [series], _requirement(study.required, as_failure)
    )


def _tornado(result: SystemResult) -> Chart | None:
    events = {
        name: e
        for name, e in (result.elements | result.events).items()
        if abs(e.criticality) > 0 or e.uncertainty_share > 0
    }
    if len(events) < 2:
        return None
    names = sorted(
        events, key=lambda name: -np.nanmax([abs(events[name].criticality), events[name].uncertainty_share])
    )[:MOST_BARS]
    series = [Series("Failure risk (criticality)", "rows", [100 * events[name].criticality for name in names], names)]
    if any(events[name].uncertainty_share for name in names):
        series.append(
            Series("Doubt", "rows", [100 * events[name].uncertainty_share for name in names], names, colour=1)
        )
    note = (
        "Risk: the part of the failure probability that a perfect element would remove. Doubt: "
        "its part of the variance."
    )
    return Chart("Which elements matter", Axis("Share, %"), Axis(""), series, note=note)


def _curve(study: SystemStudy, result: SystemResult) -> Chart | None:
    if not result.curve or result.unreliability == 0:
        return None
    as_failure = max(point.unreliability for point in result.curve) < 1e-4
    values = [point.unreliability if as_failure else point.value for point in result.curve]
    title = "Probability of failure" if as_failure else study.measure.capitalize()
    return Chart(
        f"{title} over time",
        Axis(f"Time, {study.time_unit}"),
        Axis(title),
        [Series(title, "line", [point.time for point in result.curve], values, in_legend=False)],
        [Mark("x", study.time, f"{wording.given(study.time)} {study.time_unit}")],
        "At the elements' estimates, with no interval.",
    )
