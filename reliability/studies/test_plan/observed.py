"""What has happened on the bench, turned into total operating time."""

from dataclasses import dataclass

import numpy as np

from reliability.core.arrays import Floats
from reliability.core.plans.demand import MOST_ROWS
from reliability.core.plans.live import total_times
from reliability.errors import InputError, within
from reliability.formats.tables.cells import check, looks_like_date, moments, numbers
from reliability.formats.tables.life import LATEST_TIME, START, TIME
from reliability.formats.tables.table import SECONDS, unit_name
from reliability.studies.base import lives
from reliability.studies.base.context import Context
from reliability.studies.base.wording import counted
from reliability.studies.test_plan.inputs import ObservedTest, TestPlanStudy


@dataclass(frozen=True, eq=False)
class Record:
    """Failures are in order. `running` is the number of units on the bench now, if that is known."""

    failures: Floats
    now: float
    running: int | None
    time_unit: str


def read_record(study: TestPlanStudy, context: Context) -> Record | None:
    if (observed := study.observed) is None or observed.is_empty:
        return None
    if observed.data is None:
        if observed.failures != sorted(observed.failures):
            context.warn(
                "The failures are not in rising order, and were sorted. Each is read as a time since the test began: "
                "if they are times between failures, add them up."
            )
        return _from_log(study, observed, np.sort(observed.failures), 0.0, study.time_unit)
    with within("observed"):
        table = lives.read_lives(observed.data, study, context)
        with within("data"):
            _check_exact(table)
            if observed.scale == "age":
                return _from_ages(study, observed, table, context)
    context.warn(*table.table.ignoring(table.records.used))
    data = table.data
    return _from_log(study, observed, _each(data.latest, data.count * data.failed), data.last_time, table.time_unit)


def _check_exact(table: lives.LifeTable) -> None:
    records = table.records
    vague = np.isfinite(records.latest) & (records.earliest != records.latest) & table.counted
    if vague.any():
        row = table.table.row_numbers[records.rows[vague.argmax()]]
        raise InputError(f"Row {row} gives a failure only within an interval. A sequential test needs its time.")
    if table.data.failures > 10 * MOST_ROWS:
        raise InputError(f"The table holds {table.data.failures} failures, far more than any plan runs to.")


def _each(times: Floats, counts: Floats) -> Floats:
    return np.sort(np.repeat(times, counts.astype(int)))


def _from_log(study: TestPlanStudy, observed: ObservedTest, failures: Floats, reached: float, unit: str) -> Record:
    """From the moments of the failures, on one clock."""
    last = failures.max(initial=reached)
    if observed.time is not None and observed.time < last:
        raise InputError(f"Should be at least {last:.12g}, the time of the last entry.", "observed", "time")
    now, units = float(last if observed.time is None else observed.time), study.units
    if units and not study.replaced and len(failures) > units:
        raise InputError(f"{len(failures)} failures are more than the {units} units, which are not replaced.", "units")
    running = units if units is None or study.replaced else units - len(failures)
    if observed.scale == "total" or running is None:
        return Record(failures, now, running, unit)
    if study.replaced:
        return Record(running * failures, running * now, running, unit)
    ends, counts = np.append(failures, now), np.append(np.ones(len(failures)), running)
    totals = total_times(0 * ends, ends, counts, ends)
    return Record(totals[:-1], float(totals[-1]), running, unit)


def _births(table: lives.LifeTable) -> tuple[Floats, int | None]:
    """For each row, the calendar time at which its units' age was 0, and the column that says so."""
    cells = table.table
    start = cells.find("start", START) if cells.find("time", TIME) is None else None
    if start is not None and any(looks_like_date(cell) for cell in cells.columns[start][:100]):
        # Read with the end dates, since only both together may show whether the day or the month comes first.
        seconds = moments(cells, [column for column in table.records.used[:2] if column is not None])[0]
        return (seconds - seconds.min()) / SECONDS[unit_name(table.time_unit)], start
    if (column := cells.find("started")) is None:
        return np.zeros(len(cells)), None
    started = np.nan_to_num(numbers(cells, column, required=False))
    check(cells, column, np.abs(started) <= LATEST_TIME, "is not a time of a usable size.")
    return started, column


def _from_ages(study: TestPlanStudy, observed: ObservedTest, table: lives.LifeTable, context: Context) -> Record:
    """From an ordinary life table, which accounts for all the time that every unit has run."""
    data, (births, column) = table.data, _births(table)
    context.warn(*table.table.ignoring([*table.records.used, column]))
    born = births[table.records.rows][table.counted]
    starts, ends = born + data.entry, born + data.earliest
    at_first = round(float(data.count[starts == starts.min()].sum()))
    if data.failed.all() and observed.clock is None and at_first != study.units:
        raise InputError(
            "The table lists only failures, so the time that the other units have run is unknown. Add those as "
            "suspended, or say whether the times are total, calendar or ages."
        )
    if study.units and at_first > study.units:
        raise InputError(
            f"The table starts {at_first} units together, but {study.units} are on test. For a unit put on later, "
            "give the calendar time then in a column 'started'."
        )
    if study.units and at_first < study.units:
        context.warn(f"The table starts with {counted(at_first, 'unit')}, not {study.units}. Only its rows count.")
    # Sums of a start and an age that should be equal may differ in the last digits.
    latest = ends >= ends.max() - 1e-9 * (ends.max() - starts.min())
    if not data.failed.all() and data.failed[latest].all():
        context.warn(
            "The last failure is later than the rows of all the running units. If they still ran then, bring their "
            "times up to date: the total time is understated, which can wrongly reject the batch."
        )
    totals = total_times(starts, ends, data.count, np.append(ends, ends.max()))
    failures = _each(totals[:-1], data.count * data.failed)
    if not failures.all():
        raise InputError("The times of a failure and of its unit's start are too far apart in size to be added.")
    running = round(float(data.count[latest & ~data.failed].sum()))
    if study.units and study.replaced:
        running = study.units
    return Record(failures, float(totals[-1]), running, table.time_unit)
