"""Life from a drifting parameter, before anything fails."""

from dataclasses import dataclass
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from reliability.core.life import drift
from reliability.core.life.catalogue import MODELS
from reliability.core.life.estimate import LifeEstimate
from reliability.core.life.ranks import spread_out
from reliability.errors import InputError, within
from reliability.formats.tables.cells import check as check_rows
from reliability.formats.tables.cells import numbers
from reliability.formats.tables.life import TIME, ages, header_unit
from reliability.studies.base import lives, wording
from reliability.studies.base.blocks import Axis, Block, Chart, Finding, Mark, Notes, Series, Table
from reliability.studies.base.context import Context
from reliability.studies.base.inputs import Number, Positive, TableRef, ask, refuse
from reliability.studies.base.kind import Kind, LifeSource
from reliability.studies.base.results import Estimate, Real, Result
from reliability.studies.base.wording import given, number

MOST_PATHS_DRAWN, MOST_READINGS_KEPT, MOST_UNITS_LISTED = 40, 200, 200


class DegradationStudy(lives.LifeStudy):
    kind: Literal["degradation"]
    data: TableRef = ask(
        "Readings",
        "One row for each reading of each unit.",
        widget="table",
        columns=["unit", "time", "value"],
        first=True,
    )
    limit: Number = ask("Limit", "The reading at which a unit has failed.", first=True)
    model: Literal["dn", "dm"] = ask(
        "Life model", "", "dn", labels=["DN: the reading may go back", "DM: it only moves one way"]
    )
    method: Literal["process", "two_point"] = ask(
        "Method", "", "process", labels=["All readings, as one random process", "The spread among units at two times"]
    )
    at: Annotated[list[Positive], Field(min_length=2, max_length=2)] | None = ask(
        "The two times", "For that method only.", None, unit="time"
    )

    @model_validator(mode="after")
    def _two_times(self) -> Self:
        if (self.method == "two_point") != (self.at is not None):
            refuse("The two_point method needs two times, and the process method takes none.", "at")
        if self.at and self.at[0] >= self.at[1]:
            refuse("The second time must be the later.", "at")
        return self


class UnitResult(Result):
    times: list[Real]
    values: list[Real]
    pace: Real
    # The mean time left at the common pace, and the range in which that time falls at the study's confidence.
    remaining_life: Estimate
    remaining_life_at_own_pace: Real


class DegradationResult(lives.LifeFigures):
    time_unit: str
    rate: Real
    initial_value: Real
    same_pace_p: Real
    units: dict[str, UnitResult]


@dataclass(frozen=True)
class Readings:
    """`paths` are multiplied by `sign`, so that they rise towards the limit."""

    paths: dict[str, drift.Path]
    sign: float
    start: float
    distance: float
    drift: drift.Drift
    same_pace_p: float
    time_unit: str


def _paths(study: DegradationStudy, context: Context) -> tuple[dict[str, drift.Path], str]:
    table = context.sources.table(study.data, study.reading)
    unit, time, value = (
        table.find("unit", ["serial", "id", "specimen"]),
        table.need("time", TIME),
        table.need("value", ["reading"]),
    )
    times, values = ages(table, time), numbers(table, value)
    names = table.columns[unit] if unit is not None else ["1"] * len(table)
    if unit is not None:
        check_rows(table, unit, np.array([bool(name) for name in names]), "should name the unit.")
    rows: dict[str, list[int]] = {name: [] for name in names}
    for row in np.argsort(times, kind="stable").tolist():
        if (own := rows[names[row]]) and times[own[-1]] == times[row]:
            raise table.refusal(time, row, f"is a second reading of unit '{names[row]}' at that time.")
        own.append(row)
    context.warn(*table.ignoring([unit, time, value]))
    return {name: drift.Path(times[own], values[own]) for name, own in rows.items()}, lives.unit_of(
        study, header_unit(table, time), context
    )


def read(study: DegradationStudy, context: Context) -> Readings:
    with within("data"):
        paths, unit = _paths(study, context)
    if sum(len(path.time) - 1 for path in paths.values()) < 2:
        raise InputError("At least two steps between readings are needed, in all.", "data")
    start = float(np.mean([path.value[0] for path in paths.values()]))
    if start == study.limit:
        raise InputError("The units start at the limit.", "limit")
    if any(path.time[0] > 0 for path in paths.values()):
        context.warn(
            "Not every unit was read at time 0. Life is counted from the first reading, which is taken as new."
        )
    sign, distance = float(np.sign(study.limit - start)), abs(study.limit - start)
    paths = {name: drift.Path(path.time, sign * path.value) for name, path in paths.items()}
    moving = [path for path in paths.values() if len(path.time) > 1]
    found = drift.wiener(moving, distance) if study.at is None else _two_point(paths, study.at)
    if not found.rate > 0:
        raise InputError(f"The readings start at {start:g}, and do not move towards {study.limit:g}.", "limit")
    if not found.nu > 1e-9:
        raise InputError(
            "The readings show no scatter about the drift, or have not yet moved, so they give no distribution.", "data"
        )
    p = drift.same_pace_p(moving)
    if study.at is None and p < 0.01:
        context.warn(
            "The units drift at clearly different paces, which one process cannot describe: the spread of lives is "
            "understated, and the bounds are too narrow. The two_point method allows for it."
        )
    return Readings(paths, sign, start, distance, found, p, unit)


def _two_point(paths: dict[str, drift.Path], at: list[float]) -> drift.Drift:
    if len(paths) < 2:
        raise InputError("The two_point method needs at least two units.", "method")
    for name, path in paths.items():
        for time in at:
            if time not in path.time:
                raise InputError(f"Unit '{name}' has no reading at {time:g}.", "at")
    first, second = (
        np.array([path.value[path.time == time][0] - path.value[0] for path in paths.values()]) for time in at
    )
    return drift.two_point(first, second, at[1] - at[0])


def _estimate(readings: Readings, model: str) -> LifeEstimate:
    return readings.drift.estimate(MODELS[model], readings.distance)


def run(study: DegradationStudy, context: Context) -> DegradationResult:
    readings = read(study, context)
    estimate, tail, units = _estimate(readings, study.model), (1 - study.confidence) / 2, {}
    for name, path in readings.paths.items():
        # Life ends at the first passage, even if the reading then goes back.
        limit = readings.sign * study.limit
        left = limit - path.value[-1] if path.value.max() < limit else 0.0
        nu = readings.drift.nu_over(left / readings.distance) if left else 1.0
        rest = MODELS[study.model](**{"mu": left / readings.drift.rate, "nu": nu})
        pace, kept = path.pace if len(path.time) > 1 else np.nan, spread_out(len(path.time), MOST_READINGS_KEPT)
        units[name] = UnitResult(
            times=path.time[kept].tolist(),
            values=(readings.sign * path.value[kept]).tolist(),
            pace=readings.sign * pace,
            remaining_life=Estimate.of([rest.mean(), *rest.quantile([tail, 1 - tail])] if left else [0, 0, 0]),
            remaining_life_at_own_pace=np.inf if pace <= 0 < left else left / pace if left else 0,
        )
    band = np.linspace(estimate.model.quantile(0.0005), estimate.model.quantile(0.999), 2 * lives.BAND_POINTS)
    return DegradationResult(
        **lives.life_figures(estimate, study, band),
        time_unit=readings.time_unit,
        rate=readings.sign * readings.drift.rate,
        initial_value=readings.start,
        same_pace_p=readings.same_pace_p,
        units=units,
    )


def life_source(study: DegradationStudy, model: str | None, context: Context) -> LifeSource:
    if model not in (None, "dm", "dn"):
        raise InputError("A degradation study gives only the dm and dn models.")
    readings = read(study, context)
    reach = max(float(path.time[-1]) for path in readings.paths.values())
    return LifeSource(readings.time_unit, [_estimate(readings, model or study.model)], reach, context.warnings)


def present(study: DegradationStudy, result: DegradationResult) -> list[Block]:
    unit, mu = result.time_unit, lives.parameter_estimate(result, "mu")
    paths = [
        Series(
            "Units",
            "line",
            own.times,
            own.values,
            colour=7,
            labels=[f"unit {name}"] * len(own.times),
            in_legend=not place,
        )
        for place, (name, own) in enumerate(list(result.units.items())[:MOST_PATHS_DRAWN])
    ]
    mean = Series("Mean drift", "dashed", [0, mu.value], [result.initial_value, study.limit])
    soonest = sorted(result.units.items(), key=lambda item: item[1].remaining_life.value)[:MOST_UNITS_LISTED]
    rows = [
        [
            name,
            given(own.times[-1]),
            given(own.values[-1]),
            wording.estimated(own.remaining_life) if own.remaining_life.value else "past the limit",
            number(own.remaining_life_at_own_pace),
        ]
        for name, own in soonest
    ]
    spread = "All units follow one random process." if study.at is None else "Each unit keeps a pace of its own."
    return [
        Finding(
            f"The reading {'rises' if result.rate > 0 else 'falls'} by {number(abs(result.rate))} per "
            f"{unit}, and reaches "
            f"{given(study.limit)} at {wording.estimated(mu, unit, study.confidence)}. "
            f"{lives.headline(result, unit, study.confidence)}"
        ),
        lives.life_tiles(result, unit),
        Chart(
            "Each unit's path", Axis(f"Age, {unit}"), Axis("Reading"), [*paths, mean], [Mark("y", study.limit, "limit")]
        ),
        lives.band_chart(result, unit, study.confidence),
        Table(
            "Remaining life, shortest first",
            ["Unit", f"Last read at, {unit}", "Reading", f"Time left, {unit}", "At its own pace"],
            rows,
            f"In brackets, the range in which {wording.level(study.confidence)} of such units reach the "
            "limit, at the estimated drift.",
        ),
        *lives.reliability_table(result, unit, study.confidence),
        lives.parameter_table(MODELS[study.model].title, result, study.confidence),
        Notes(
            "Assumptions",
            ["The drift stays straight all the way to the limit, and nothing else fails the unit first.", spread],
        ),
    ]


KIND = Kind(
    DegradationStudy,
    DegradationResult,
    lambda study, context: read(study, context).time_unit,
    run,
    present,
    assessed=lambda study, result: lives.assessed_lives(result, result.time_unit, study.confidence),
    life=life_source,
)
