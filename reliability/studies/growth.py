"""Repairable systems: is the rate of failures falling, and where does it stand now?"""

from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from reliability.core.life import recurrence
from reliability.core.life.fit import NoFit
from reliability.core.life.ranks import spread_out
from reliability.errors import InputError, within
from reliability.formats.tables.cells import check as check_rows
from reliability.formats.tables.cells import numbers
from reliability.formats.tables.life import COUNT, FAILED, STATUS, SUSPENDED, TIME, WORDS, ages, header_unit
from reliability.formats.tables.table import Table as Cells
from reliability.formats.tables.table import plain
from reliability.studies.base import wording
from reliability.studies.base.blocks import Axis, Block, Chart, Figure, Figures, Finding, Notes, Series, Table
from reliability.studies.base.context import Context
from reliability.studies.base.inputs import NotNegative, TableRef, TableStudy, ask
from reliability.studies.base.kind import Kind
from reliability.studies.base.lives import Range, unit_of
from reliability.studies.base.results import Assessed, Estimate, Real, Result, TimedEstimate
from reliability.studies.base.wording import counted, given, number

MOST_STEPS, MOST_FAILURES = 200, 5_000_000


class GrowthStudy(TableStudy):
    kind: Literal["growth"]
    data: TableRef = ask(
        "Repair history",
        "A row with status failed for each failure, at the system's age, "
        "and one with status end for when watching stopped.",
        widget="table",
        columns=["unit", "time", "status"],
    )
    times: Annotated[list[NotNegative], Field(max_length=1000)] = ask(
        "Mean failures by", "Ages, separated by spaces.", [], unit="time"
    )


class Trend(Result):
    """Laplace's test. The statistic is positive if failures come ever faster."""

    statistic: Real
    p: Real
    direction: Literal["improving", "worsening", "none"]


class GrowthResult(Result):
    time_unit: str
    units: int
    failures: int
    end: Real
    beta: Real
    lambda_: Real = Field(alias="lambda")
    instantaneous_mtbf: Real
    bounds: dict[str, Range]
    trend: Trend
    mcf: list[TimedEstimate]
    # The same function at the failure times, for the plot.
    steps: list[TimedEstimate]


def _histories(table: Cells, context: Context) -> tuple[recurrence.Histories, str | None]:
    unit, time, status, count = (
        table.find("unit", ["system", "serial", "id"]),
        table.need("time", TIME),
        table.find("status", STATUS),
        table.find("count", COUNT),
    )
    times, failed, counts = ages(table, time), np.ones(len(table), bool), np.ones(len(table))
    if status is not None:
        words = WORDS | {"end": SUSPENDED, "конец": SUSPENDED, "": FAILED}
        words |= {plain(word): WORDS[meaning] for word, meaning in table.reading.statuses.items()}
        codes = np.array([words.get(plain(cell), -1) for cell in table.columns[status]])
        check_rows(table, status, np.isin(codes, [FAILED, SUSPENDED]), "is not a known status. Write failed or end.")
        failed = codes == FAILED
    if count is not None:
        counts = np.nan_to_num(numbers(table, count, required=False), nan=1.0)
        check_rows(
            table,
            count,
            (counts >= 1) & (counts % 1 == 0) & (np.cumsum(counts) <= MOST_FAILURES),
            "should be a whole number of failures.",
        )
        check_rows(table, count, failed | (counts == 1), "cannot go with an end: give each system its own rows.")
    if unit is not None:
        check_rows(table, unit, np.array([bool(name) for name in table.columns[unit]]), "should name the system.")
    check_rows(table, time, ~failed | (times > 0), "is a failure at time 0. Give the age at which it happened.")
    system = np.zeros(len(table), int) if unit is None else np.unique(table.columns[unit], return_inverse=True)[1]
    end, ends = np.zeros(system.max(initial=0) + 1), np.bincount(system[~failed], minlength=system.max(initial=0) + 1)
    np.maximum.at(end, system, times)
    check_rows(
        table,
        time,
        failed | ((times == end[system]) & (ends[system] == 1)),
        "ends its system, which has a later failure or another end.",
    )
    if not failed.any():
        raise InputError("There is no failure, so there is no trend. A small-sample study gives a bound on the rate.")
    if len(end) > 1 and not ends.all():
        context.warn(
            "Some systems have no end, and are taken to stop at their last failure. If they ran on, "
            "the rate is overstated."
        )
    context.warn(*table.ignoring([unit, time, status, count]))
    rows = np.repeat(np.flatnonzero(failed), counts[failed].astype(int))
    rows = rows[np.argsort(times[rows], kind="stable")]
    return recurrence.Histories(times[rows], system[rows], end, (ends == 0).astype(int)), header_unit(table, time)


def _read(study: GrowthStudy, context: Context) -> tuple[recurrence.Histories, str]:
    with within("data"):
        histories, unit = _histories(context.sources.table(study.data, study.reading), context)
    return histories, unit_of(study, unit, context)


def run(study: GrowthStudy, context: Context) -> GrowthResult:
    histories, unit = _read(study, context)
    try:
        found = dict(
            zip(
                ("beta", "lambda", "instantaneous_mtbf"),
                recurrence.crow_amsaa(histories, study.confidence),
                strict=True,
            )
        )
    except NoFit as reason:
        raise InputError(str(reason), "data") from None
    score, p = recurrence.laplace_test(histories)
    if len(histories.time) < 10:
        context.warn("With fewer than 10 failures, beta is biased upwards and the bounds are rough.")

    def mcf(times: np.ndarray) -> list[TimedEstimate]:
        rows = recurrence.mean_cumulative(histories, times, study.confidence)
        return [TimedEstimate.of(row, time=time) for time, row in zip(times, rows, strict=True)]

    distinct = np.unique([*histories.time, histories.end.max()])
    steps = mcf(distinct[spread_out(len(distinct), MOST_STEPS)])
    return GrowthResult(
        **{name: row[0] for name, row in found.items()},
        bounds={name: Range(lower=row[1], upper=row[2]) for name, row in found.items()},
        time_unit=unit,
        units=len(histories.end),
        failures=len(histories.time),
        end=histories.end.max(),
        trend=Trend(
            statistic=score,
            p=p,
            direction="none" if not p < 1 - study.confidence else "worsening" if score > 0 else "improving",
        ),
        mcf=mcf(np.array(study.times)) if study.times else steps,
        steps=steps,
    )


def _mtbf(result: GrowthResult) -> Estimate:
    return Estimate(value=result.instantaneous_mtbf, **vars(result.bounds["instantaneous_mtbf"]))


def present(study: GrowthStudy, result: GrowthResult) -> list[Block]:
    unit, mtbf, beta = result.time_unit, _mtbf(result), Estimate(value=result.beta, **vars(result.bounds["beta"]))
    trend = {
        "improving": "Failures are getting rarer",
        "worsening": "Failures are getting more frequent",
        "none": "There is no clear trend",
    }
    times, age = np.linspace(result.steps[0].time, result.end, 100), Axis(f"Age, {unit}")
    model = result.lambda_ * times**result.beta
    corners = np.repeat([step.time for step in result.steps], 2)[1:]
    lower, upper = (np.repeat([getattr(step, end) for step in result.steps], 2)[:-1] for end in ("lower", "upper"))
    seen, totals = np.array([(step.time, step.value) for step in result.steps]).T
    rows = [
        [given(own.time), "after the last watch" if np.isnan(own.value) else wording.estimated(own)]
        for own in result.mcf
    ]
    return [
        Finding(
            f"{trend[result.trend.direction]} (Laplace's test, p = {number(result.trend.p, 2)}). "
            f"At {given(result.end)} {unit}, "
            f"a system's MTBF is {wording.estimated(mtbf, unit, study.confidence)}."
        ),
        Figures(
            [
                Figure("MTBF now", wording.central(mtbf, unit), wording.span(mtbf)),
                Figure("Beta (below 1 is growth)", wording.central(beta), wording.span(beta)),
                Figure(
                    "Lambda",
                    number(result.lambda_),
                    wording.span(Estimate(value=result.lambda_, **vars(result.bounds["lambda"]))),
                ),
                Figure("Failures", given(result.failures), f"on {counted(result.units, 'system')}"),
            ]
        ),
        Chart(
            "Mean cumulative failures",
            age,
            Axis("Failures per system"),
            [
                Series(f"{wording.level(study.confidence)} bounds", "band", corners, lower, upper, colour=7),
                Series("Observed", "steps", [0, *seen], [0, *totals], colour=7),
                Series("Crow-AMSAA", "line", times, model),
            ],
        ),
        Chart(
            "MTBF over time (Duane plot)",
            Axis(age.title, log=True),
            Axis(f"MTBF, {unit}", log=True),
            [
                Series("Observed, cumulative", "points", seen, seen / totals, colour=1),
                Series("Cumulative", "dashed", times, times / model, colour=1),
                Series("Instantaneous", "line", times, times / model / result.beta),
            ],
        ),
        Table("Mean failures per system", [age.title, "Failures"], rows, folded=not study.times),
        Notes(
            "Assumptions",
            [
                "All systems follow one power law, and a repair takes no time.",
                "A repair leaves a system as old as it was.",
            ],
        ),
    ]


def assessed(study: GrowthStudy, result: GrowthResult) -> list[Assessed]:
    return [Assessed(**vars(_mtbf(result)), indicator="mtbf", time_unit=result.time_unit, confidence=study.confidence)]


KIND = Kind(GrowthStudy, GrowthResult, lambda study, context: _read(study, context)[1], run, present, assessed=assessed)
