"""The plots of a limit state."""

import math

import numpy as np

from reliability.core.arrays import Floats
from reliability.studies.base import wording
from reliability.studies.base.blocks import Axis, Chart, Mark, Series, Zone
from reliability.studies.limit_state.inputs import LimitStateStudy
from reliability.studies.limit_state.reasons import per
from reliability.studies.limit_state.result import LimitStateResult

MOST_SHARES_DRAWN, MOST_LIMITS_DRAWN = 7, 12


def _ages(study: LimitStateStudy) -> Axis:
    return Axis(f"Age, {study.time_unit}", range=(0, study.horizon))


def _up_to(top: float, values: list[float]) -> Floats:
    """Far enough above the chart to leave it in the right direction, and finite."""
    return np.minimum(values, 10 * top)


def _top(line: float, now: float) -> float:
    return max(1.5 * line, 1.2 * now if math.isfinite(now) else 0)


def risk(study: LimitStateStudy, result: LimitStateResult) -> Chart:
    curve, bands = result.curve, study.bands
    top = _top(bands.undesirable, result.risk)
    series = [Series("Risk", "line", curve.time, _up_to(top, curve.risk))]
    if curve.lower and curve.upper:
        name = f"{wording.level(study.confidence)} bounds"
        series.insert(0, Series(name, "band", curve.time, _up_to(top, curve.lower), _up_to(top, curve.upper)))
    times = np.array(curve.time)
    if len(repaired := np.flatnonzero(np.isclose(times[1:], times[:-1], rtol=1e-12, atol=0))):
        series.append(Series("Repair", "points", times[repaired], _up_to(top, curve.risk)[repaired], colour=2))
    if study.age < result.unacceptable_at < math.inf:
        series.append(Series("Becomes unacceptable", "points", [result.unacceptable_at], [bands.undesirable], colour=1))
    zones = [
        Zone("y", None, bands.negligible, "negligible", "green"),
        Zone("y", bands.negligible, bands.acceptable, "acceptable", "yellow"),
        Zone("y", bands.acceptable, bands.undesirable, "undesirable", "orange"),
        Zone("y", bands.undesirable, None, "unacceptable", "red"),
    ]
    side = Axis(f"Risk, {per(study)}", range=(0, top))
    return Chart("Risk by age", _ages(study), side, series, [Mark("x", study.age, "now")], zones=zones)


def shares(study: LimitStateStudy, result: LimitStateResult) -> Chart:
    percent = {name: 100 * np.nan_to_num(own) for name, own in result.curve.shares.items()}
    ranked = sorted(percent.items(), key=lambda item: -item[1].sum())
    drawn, rest = ranked[:MOST_SHARES_DRAWN], [own for _, own in ranked[MOST_SHARES_DRAWN:]]
    drawn += [("The others", np.sum(rest, axis=0))] if rest else []
    series = [Series(name, "areas", result.curve.time, own, colour=colour) for colour, (name, own) in enumerate(drawn)]
    side = Axis("Share of the risk, %", range=(0, 100))
    return Chart("Each failure type's share", _ages(study), side, series, [Mark("x", study.age, "now")])


def dates(study: LimitStateStudy, result: LimitStateResult) -> list[Chart]:
    reached = [
        (own.name, at) for own in result.limits if (at := own.reached_at) and np.fmin(at.value, at.lower) < np.inf
    ]
    reached = sorted(reached, key=lambda item: item[1].value)[:MOST_LIMITS_DRAWN]
    if len(result.limits) < 2 or not reached:
        return []
    ends = np.array([[at.value, at.lower, at.upper] for _, at in reached])
    value, low, high = np.minimum(np.where(np.isnan(ends), ends[:, :1], ends), study.horizon).T
    series = Series(
        "Reached at", "ranges", value, [name for name, _ in reached], x_low=low, x_high=high, in_legend=False
    )
    marks = [Mark("x", study.age, "now"), Mark("x", study.horizon, "horizon")]
    note = "A date past the horizon is drawn at it." if (high == study.horizon).any() else ""
    return [Chart("When each limit is reached", Axis(f"Age, {study.time_unit}"), Axis(""), [series], marks, note)]


def costs(study: LimitStateStudy, result: LimitStateResult) -> list[Chart]:
    offers = {name: own.cost_per_time for name, own in result.options.items() if 0 < own.cost_per_time < math.inf}
    if not offers:
        return []
    top = _top(min(max(offers.values()), 3 * min(offers.values())), result.running_cost)
    series = [Series("Upkeep and risk", "line", result.curve.time, _up_to(top, result.curve.running_cost))]
    series += [
        Series(f"{name.capitalize()} now", "dashed", [study.age, study.horizon], [cost, cost], colour=colour)
        for colour, (name, cost) in enumerate(offers.items(), 1)
    ]
    side = Axis(f"Cost, {per(study)}", range=(0, top))
    return [Chart("Running on against each remedy", _ages(study), side, series, [Mark("x", study.age, "now")])]
