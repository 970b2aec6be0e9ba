"""The ways in which a table says when each unit failed."""

import re

import numpy as np
from numpy.typing import NDArray

from reliability.errors import InputError
from reliability.formats.tables import dates, words
from reliability.formats.tables.cells import Floats, check, without
from reliability.formats.tables.records import Codes, LifeRecords, ages, header_unit
from reliability.formats.tables.statuses import find_statuses
from reliability.formats.tables.table import MISSING, SECONDS, Table, plain, split_unit, unit_name
from reliability.formats.tables.words import FAILED, INTERVAL, LEFT, SUSPENDED, UNSTATED

AT_TIME_ZERO = "is a failure at time 0. Give the time when it was found, with status 'left'."
NO_START, NO_END = MISSING | {"-Inf", "-inf"}, MISSING | {"Inf", "inf"}
SURV_INTERVAL = re.compile(r"\[ *([\d.e+]+), *([\d.e+]+) *\]")
STOPWATCH = re.compile(r"(\d{1,9}):([0-5]\d):([0-5]\d(\.\d+)?)", re.ASCII)


def _records(table: Table, column: int, time: Floats, status: Codes, end: Floats | None = None) -> LifeRecords:
    check(table, column, (time > 0) | (status != FAILED), AT_TIME_ZERO)
    check(table, column, (time > 0) | (status != LEFT), "must be the time, later than 0, when the failure was found.")
    latest = np.where(status == SUSPENDED, np.inf, time if end is None else np.where(status == INTERVAL, end, time))
    size = len(time)
    return LifeRecords(
        np.where(status == LEFT, 0.0, time),
        latest,
        np.ones(size),
        np.zeros(size),
        np.arange(size),
        unit=header_unit(table, column),
    )


def from_times(table: Table, column: int) -> LifeRecords:
    end_column, inspected = table.find("time_end", ["time2"]), table.find("last_inspected", words.LAST_INSPECTED)
    statuses = find_statuses(table)
    status, stopwatch = statuses.codes(table), all(map(STOPWATCH.fullmatch, table.columns[column]))
    time, marked, end = _hours(table, column) if stopwatch else _marked_times(table, column)
    agree = (marked == UNSTATED) | (status == UNSTATED) | (status == marked)
    check(table, column, agree | (marked != SUSPENDED), "is marked as suspended, against its status.")
    check(table, column, agree, "is marked as censored, against its status.")
    status = np.where(marked == UNSTATED, status, marked)
    if end_column is not None:
        end = np.fmax(end, ages(table, end_column, without(table.columns[end_column], NO_END), False))
    unstated = (status == UNSTATED) & ~(end > time)
    _check_unstated(table, unstated, statuses.column is not None, time)
    status = np.where(unstated, FAILED, np.where(status == UNSTATED, INTERVAL, status))
    if end_column is None:
        check(table, column, (status != INTERVAL) | (end > time), "starts an interval, but the table has no time_end.")
    else:
        sound = (status != INTERVAL) | (end > time)
        check(table, end_column, sound, "should hold the interval's end, later than its time.")
        sound = (status == INTERVAL) | np.isnan(end) | (end == time)
        check(table, end_column, sound, "is given, but the status is not 'interval'.")
    records = _records(table, column, time, status, end)
    if inspected is not None:
        # Weibull++ gives the end of an interval as the time, and its start beside it.
        seen = ages(table, inspected, without(table.columns[inspected]), False)
        check(table, inspected, ~(seen > time), "is after the row's time.")
        records.earliest = np.where((status == FAILED) & (seen < time), seen, records.earliest)
    records.unit = "h" if stopwatch else records.unit
    return records


def _hours(table: Table, column: int) -> tuple[Floats, Codes, Floats]:
    parts = np.array([cell.split(":") for cell in table.columns[column]], float)
    return parts @ [1, 1 / 60, 1 / 3600], np.full(len(table), UNSTATED), np.full(len(table), np.nan)


def _marked_times(table: Table, column: int) -> tuple[Floats, Codes, Floats]:
    """Times, statuses and ends, where cells may be as R's Surv prints them: 5+, 5- and [5, 7]."""
    cells = table.columns[column]
    marks = {"+": SUSPENDED, "-": LEFT, "]": INTERVAL}
    marked = np.fromiter((marks.get(cell[-1:], UNSTATED) for cell in cells), np.int64, len(cells))
    starts, ends = list(cells), [""] * len(cells)
    for row in np.flatnonzero(marked != UNSTATED).tolist():
        if interval := SURV_INTERVAL.fullmatch(cells[row]):
            starts[row], ends[row] = interval.groups()
        elif cells[row][-1] != "]":
            starts[row] = cells[row][:-1].rstrip()
    end = ages(table, column, ends, False) if any(ends) else np.full(len(cells), np.nan)
    return ages(table, column, starts), marked, end


def _check_unstated(table: Table, unstated: NDArray[np.bool_], has_column: bool, time: Floats) -> None:
    """A row with no status is a failure, unless it is a sum of other rows."""
    rows = np.flatnonzero(unstated).tolist()
    for other in set(range(len(table.names))) - table.findings.meanings.keys():
        cells = table.columns[other]
        labels = {
            cell for cell in {cells[row] for row in rows} if cell[-1:] > "9" and words.TOTAL.fullmatch(plain(cell))
        }
        if labels and (has_column or 2 * sum(cell in labels for cell in cells) < len(cells)):
            row = next(row for row in rows if cells[row] in labels)
            raise table.refusal(other, row, "marks a sum of other rows, not a record. Remove the row.")
    if has_column and rows:
        table.notes.append(f"Rows with no status were read as failures: {len(rows)} of {len(table)}.")
    if len(time) > 4 and unstated[-1] and np.isclose(time[-1], time[:-1].sum(), rtol=1e-9, atol=0):
        table.notes.append(
            f"The time in row {table.row_numbers[-1]} is the sum of those above it, and was read as a failure. "
            "If it is a total, leave it out with reading.last_row."
        )


def from_start_and_end(table: Table, start: int, end: int, time_unit: str) -> LifeRecords:
    if any(dates.looks_like_date(cell) for cell in table.columns[start][:100]):
        first, last = dates.moments(table, [start, end])
        return _from_readings(table, start, end, first, last, _seconds_in(time_unit))
    first = ages(table, start, without(table.columns[start], NO_START), False)
    last = ages(table, end, without(table.columns[end], NO_END), False)
    form = _form_of_numbers(table, start, first)
    if form == "serial":
        first, last = ((days - dates.SERIAL_OF_1970) * SECONDS["days"] for days in (first, last))
        return _from_readings(table, start, end, first, last, _seconds_in(time_unit))
    if form == "meter":
        return _from_readings(table, start, end, first, last, None)
    return _from_intervals(table, start, end, first, last)


def _from_intervals(table: Table, start: int, end: int, first: Floats, last: Floats) -> LifeRecords:
    statuses = find_statuses(table)
    stated = statuses.codes(table)
    check(table, end, ~(np.isnan(first) & np.isnan(last)), "leaves the row with neither a start nor an end.")
    check(table, end, ~(last < first), "is before the start.")
    status = np.select([np.isnan(last), np.isnan(first), first == last], [SUSPENDED, LEFT, FAILED], INTERVAL)
    if statuses.column is not None:
        agree = (stated == UNSTATED) | ((stated == SUSPENDED) == (status == SUSPENDED))
        complaint = "disagrees with the row's start and end. For ages, use columns entry and time."
        check(table, statuses.column, agree, f"{complaint} For dates as day numbers, set reading.dates to serial.")
    return _records(table, start, np.where(np.isnan(first), last, first), status, last)


def _form_of_numbers(table: Table, start: int, first: Floats) -> str:
    """Under 'installed', a number is no age, and to take two of them as an interval would be far wrong."""
    if table.reading.dates in ("serial", "meter", "ages"):
        return table.reading.dates
    if plain(split_unit(table.names[start])[0]) not in words.INSTALLED:
        return "ages"
    if re.search("date|дата", plain(table.names[start])) and ((first > 20_000) & (first < 80_000)).all():
        table.notes.append("The dates are numbers, and were read as a spreadsheet counts days.")
        return "serial"
    raise table.question(
        start,
        0,
        "could be a spreadsheet's number for a date, a meter's reading, or an age.",
        "Set reading.dates to serial, meter or ages.",
        {
            "Dates, as day numbers": {"dates": "serial"},
            "Meter readings: life is their difference": {"dates": "meter"},
            "Ages between which it failed": {"dates": "ages"},
        },
    )


def _seconds_in(time_unit: str) -> int:
    if unit_name(time_unit) not in SECONDS:
        raise InputError(f"Dates cannot be turned into '{time_unit}'. Set time_unit to one of {', '.join(SECONDS)}.")
    return SECONDS[unit_name(time_unit)]


def _from_readings(table: Table, start: int, end: int, first: Floats, last: Floats, seconds: int | None) -> LifeRecords:
    """Life as the difference of two dates, in units of so many seconds, or else of two readings of a meter."""
    statuses = find_statuses(table)
    status, running = statuses.codes(table), np.isnan(last)
    check(table, start, ~np.isnan(first), "should say when the unit was installed.")
    if seconds and table.reading.as_of:
        check(table, end, ~running | np.isin(status, [UNSTATED, SUSPENDED]), "should hold the date of the failure.")
        last, status = np.where(running, dates.as_of(table), last), np.where(running, SUSPENDED, status)
        if count := np.count_nonzero(running):
            table.notes.append(f"Rows with no end date were suspended on {table.reading.as_of}: {count}.")
    elif seconds and running.any():
        advice = "For units still in service, give the date when they were last seen, here or as reading.as_of."
        raise table.question(end, int(running.argmax()), "should hold a date.", advice, {"": {"as_of": None}})
    check(table, end, ~np.isnan(last), "should hold the last reading.")
    check(table, end, last >= first, "is before the start.")
    check(table, end, status != INTERVAL, "cannot end an interval: give intervals as ages.")
    time = (last - first) / (seconds or 1)
    _check_unstated(table, status == UNSTATED, statuses.column is not None, time)
    records = _records(table, end, time, np.where(status == UNSTATED, FAILED, status))
    records.unit = None if seconds else records.unit
    return records


def side_by_side(table: Table, failures: int | None, suspensions: int | None) -> LifeRecords:
    first = next(column for column in (failures, suspensions) if column is not None)
    sides = [
        np.full(len(table), np.nan) if column is None else ages(table, column, without(table.columns[column]), False)
        for column in (failures, suspensions)
    ]
    check(table, first, sides[0] != 0, AT_TIME_ZERO)
    check(table, first, ~(np.isnan(sides[0]) & np.isnan(sides[1])), "leaves the row with no time.")
    time = np.concatenate(sides)
    given = np.flatnonzero(~np.isnan(time))
    latest = np.where(given < len(table), time[given], np.inf)
    ones = np.ones(len(given))
    return LifeRecords(time[given], latest, ones, 0 * ones, given % len(table), unit=header_unit(table, first))
