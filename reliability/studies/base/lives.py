"""What the kinds that estimate a life model have in common: their inputs, their figures and their words."""

from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from reliability.core.life import bounds
from reliability.core.life.data import LifeData
from reliability.core.life.estimate import LifeEstimate
from reliability.errors import within
from reliability.formats.tables.life import LifeRecords, life_records
from reliability.formats.tables.table import Table, unit_name
from reliability.studies.base import blocks, wording
from reliability.studies.base.context import Context
from reliability.studies.base.inputs import NotNegative, Percentage, TableRef, TableStudy, ask
from reliability.studies.base.results import Assessed, Estimate, Real, Result, TimedEstimate

BAND_POINTS = 12


class LifeStudy(TableStudy):
    times: Annotated[list[NotNegative], Field(max_length=1000)] = ask(
        "Reliability at", "Ages, separated by spaces.", [], unit="time"
    )
    b_lives: Annotated[list[Percentage], Field(max_length=100)] = ask(
        "B-lives", "Percentages failed.", [1.0, 10.0, 50.0], unit="%", more=True
    )


class Survival(TimedEstimate):
    unreliability: Estimate

    @classmethod
    def from_hazards(cls, time: float, hazards: Any) -> "Survival":
        return cls.of(np.exp(-hazards[[0, 2, 1]]), time=time, unreliability=Estimate.of(-np.expm1(-hazards)))


class Range(Result):
    lower: Real
    upper: Real


class LifeFigures(Result):
    parameters: dict[str, Real]
    bounds: dict[str, Range]
    mean: Real
    b_life: dict[str, Estimate]
    reliability: list[Survival]
    # F and its bounds at times that span the plots.
    band: list[TimedEstimate]


def life_figures(
    estimate: LifeEstimate, study: LifeStudy, band_times: Any, parameters: dict[str, bounds.Quantities] | None = None
) -> dict[str, Any]:
    """The fields of LifeFigures. Parameters are bounded as given, or else all of them, on a log scale if positive."""
    model = estimate.model
    if parameters is None:
        parameters = {name: bounds.plain_parameter(name, role) for name, role in model.roles().items()}
    groups = [
        bounds.quantiles(model, np.array(study.b_lives) / 100),
        bounds.cumulative_hazards([*study.times, *band_times]),
        *parameters.values(),
    ]
    lives, hazards, *ranges = bounds.bounds(estimate, groups, study.confidence)
    asked = len(study.times)
    if estimate.peak is not None:
        # Where H is 0 or overflows it has no profile. Unless a threshold made it so, nearby models say the same.
        certain = np.isin(hazards[:, 0], [0, np.inf]) & ((groups[1].arguments == 0) | (not model.rugged))
        hazards[certain] = hazards[certain, :1]
    return {
        "parameters": model.parameters,
        "bounds": {name: Range(lower=row[0, 1], upper=row[0, 2]) for name, row in zip(parameters, ranges, strict=True)},
        "mean": model.mean(),
        "b_life": {f"{percent:.12g}": Estimate.of(row) for percent, row in zip(study.b_lives, lives, strict=True)},
        "reliability": [Survival.from_hazards(time, row) for time, row in zip(study.times, hazards, strict=False)],
        "band": [
            TimedEstimate.of(-np.expm1(-row), time=time) for time, row in zip(band_times, hazards[asked:], strict=True)
        ],
    }


def unit_of(study: TableStudy, written: str | None, context: Context) -> str:
    """The study's unit of time: its own if it gives one, else the one that the table's header names."""
    if written is None or written == unit_name(study.time_unit):
        return study.time_unit
    if "time_unit" in study.model_fields_set:
        context.warn(
            f"The table's header says {written}, but time_unit is {study.time_unit}. The numbers were not converted."
        )
        return study.time_unit
    context.warn(f"The unit of time is taken from the table's header: {written}.")
    return written


@dataclass(frozen=True)
class LifeTable:
    table: Table
    records: LifeRecords
    time_unit: str

    @property
    def counted(self) -> Any:
        """Which records stand for at least one unit."""
        return self.records.count > 0

    @property
    def data(self) -> LifeData:
        records = self.records
        return LifeData(records.earliest, records.latest, records.count, records.entry).take(self.counted)


def read_lives(reference: TableRef, study: TableStudy, context: Context, field: str = "data") -> LifeTable:
    with within(field):
        table = context.sources.table(reference, study.reading)
        records = life_records(table, study.time_unit)
    return LifeTable(table, records, unit_of(study, records.unit, context))


def parameter_estimate(figures: LifeFigures, name: str) -> Estimate:
    return Estimate(value=figures.parameters[name], **(vars(figures.bounds[name]) if name in figures.bounds else {}))


def headline(figures: LifeFigures, unit: str, confidence: float) -> str:
    """The reliability at the first time asked, or else a B-life."""
    if figures.reliability:
        first = figures.reliability[0]
        value, span = wording.probabilities(first, first.unreliability)
        interval = f" ({wording.level(confidence)}: {span})" if span else ""
        return f"Reliability at {wording.given(first.time)} {unit} is {value}{interval}."
    percent = "10" if "10" in figures.b_life else next(iter(figures.b_life), None)
    if percent is None:
        return ""
    if np.isinf(figures.b_life[percent].value):
        return f"Fewer than {percent} % ever fail."
    return f"{percent} % fail by {wording.estimated(figures.b_life[percent], unit, confidence)}."


def life_tiles(figures: LifeFigures, unit: str) -> blocks.Figures:
    tiles = [
        blocks.Figure(
            f"Reliability at {wording.given(own.time)} {unit}", *wording.probabilities(own, own.unreliability)
        )
        for own in figures.reliability[:2]
    ]
    for percent, life in list(figures.b_life.items())[:3]:
        tiles.append(blocks.Figure(f"B{percent} life", wording.central(life, unit), wording.span(life)))
    return blocks.Figures(
        [*tiles, blocks.Figure("Mean life", wording.with_unit(wording.number(figures.mean), unit), "with no interval")]
    )


def band_chart(figures: LifeFigures, unit: str, confidence: float) -> blocks.Chart:
    times = [point.time for point in figures.band]
    value, least, most = (
        1 - np.array([getattr(point, end) for point in figures.band]) for end in ("value", "upper", "lower")
    )
    series = [
        blocks.Series(f"{wording.level(confidence)} bounds", "band", times, least, most),
        blocks.Series("Reliability", "line", times, value),
    ]
    return blocks.Chart("Reliability by age", blocks.Axis(f"Age, {unit}"), blocks.Axis("Reliability"), series)


def parameter_table(title: str, figures: LifeFigures, confidence: float, note: str = "") -> blocks.Table:
    estimates = {name: parameter_estimate(figures, name) for name in figures.parameters}
    rows = [[name, wording.number(own.value, 4), wording.span(own) or "–"] for name, own in estimates.items()]
    return blocks.Table(title, ["Parameter", "Value", f"{wording.level(confidence)} interval"], rows, note)


def reliability_table(figures: LifeFigures, unit: str, confidence: float) -> list[blocks.Table]:
    rows = [
        [wording.given(own.time), *wording.probabilities(own, own.unreliability), wording.estimated(own.unreliability)]
        for own in figures.reliability
    ]
    columns = [f"Age, {unit}", "Reliability", f"{wording.level(confidence)} interval", "Probability of failure"]
    return [blocks.Table("Reliability by age", columns, rows)] if rows else []


def assessed_lives(figures: LifeFigures, unit: str, confidence: float) -> list[Assessed]:
    terms = {"time_unit": unit, "confidence": confidence}
    found = [
        Assessed.of((r.value, r.lower, r.upper), indicator="reliability", time=r.time, **terms)
        for r in figures.reliability
    ]
    if life := figures.b_life.get("10"):
        found.append(Assessed.of((life.value, life.lower, life.upper), indicator="b10_life", **terms))
    return [*found, Assessed.of((figures.mean, np.nan, np.nan), indicator="mean_life", **terms)]
