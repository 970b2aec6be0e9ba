"""Life records from a table, in the layouts and words that people use."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from reliability.errors import InputError
from reliability.formats.tables.cells import check, looks_like_date, moments, numbers
from reliability.formats.tables.table import SECONDS, UNITS, Table, plain, split_unit, unit_name

Floats = NDArray[np.float64]
Codes = NDArray[np.int64]

FAILED, SUSPENDED, LEFT, INTERVAL, UNSTATED = range(5)
CODES = {"failed": FAILED, "suspended": SUSPENDED, "left": LEFT, "interval": INTERVAL}
TIME = ["age", "hours", "life", "lifetime", "cycles", "days", "km", "t", "times", "state end time", "time to failure"]
TIME += ["failure time", "operating time", "operating hours", "наработка", "время", "наработка до отказа"]
COUNT = ["n", "quantity", "qty", "frequency", "freq", "number in state", "количество", "кол во"]
STATUS = ["state", "result", "event", "failed", "state f or s", "состояние", "статус", "результат"]
START = ["installed", "start time", "start date", "install date", "date installed", "начало", "дата установки"]
END = ["removed", "end time", "end date", "removal date", "date removed", "конец", "окончание", "дата снятия"]
FAILURES, SUSPENSIONS = ["failure times", "отказы"], ["suspension times", "right censored", "приостановки"]
WORDS = {
    **dict.fromkeys(["f", "failed", "failure", "fail", "отказ", "отказал"], FAILED),
    **dict.fromkeys(["s", "suspended", "suspension", "censored", "right censored", "running", "in service"], SUSPENDED),
    **dict.fromkeys(["survived", "ok", "приостановка", "цензурировано", "исправен", "работает"], SUSPENDED),
    **dict.fromkeys(["left", "left censored"], LEFT),
    **dict.fromkeys(["interval", "interval censored"], INTERVAL),
}
YES, NO = ["1", "1.0", "true", "yes", "да", "истина"], ["0", "0.0", "false", "no", "нет", "ложь"]
LATEST_TIME = 1e30
AT_TIME_ZERO = "is a failure at time 0. Give the time when it was found, with status 'left'."


@dataclass
class LifeRecords:
    """Each row's units failed after `earliest` and by `latest`, which is infinite for a suspension."""

    earliest: Floats
    latest: Floats
    count: Floats
    entry: Floats
    # The table's row behind each record.
    rows: Codes
    modes: list[str] | None = None
    # The unit that the time column's header names, if it names one.
    unit: str | None = None
    used: list[int | None] = field(default_factory=list)


def is_life_table(table: Table) -> bool:
    """Whether it is meant as life data, as against measurements or a history of repairs."""
    names = {plain(part) for name in table.names for part in (name, split_unit(name)[0])} | set(table.reading.columns)
    ends = any(
        plain(cell) == "end"
        for name, column in zip(table.names, table.columns, strict=True)
        if plain(name) == "status"
        for cell in column
    )
    return bool(names & {"time", "start", "failures", *TIME, *START, *FAILURES}) and "value" not in names and not ends


def life_records(table: Table, time_unit: str = "h") -> LifeRecords:
    if not len(table):
        raise InputError("The table has no rows.")
    time = table.find("time", TIME)
    start, end = table.find("start", START), table.find("end", END)
    failures, suspensions = table.find("failures", FAILURES), table.find("suspensions", SUSPENSIONS)
    if time is None and start is not None and end is not None:
        dated = any(looks_like_date(cell) for cell in table.columns[start][:100])
        records = _from_dates(table, start, end, time_unit) if dated else _from_start_and_end(table, start, end)
    elif time is None and failures is not None:
        records = _side_by_side(table, failures, suspensions)
    else:
        if failures is not None or suspensions is not None:
            raise InputError(
                "The table has both a time column and columns of failures or suspensions. Use time, status and count."
            )
        records = _from_times(table, table.need("time", TIME) if len(table.names) > 1 else 0)
    _add_other_columns(table, records)
    return records


def _statuses(table: Table) -> tuple[Codes, int | None]:
    """UNSTATED throughout if there is no such column."""
    one: int | None = FAILED
    column = table.find("status", STATUS)
    if column is not None and plain(split_unit(table.names[column])[0]) in (
        "state",
        "result",
        "состояние",
        "результат",
    ):
        one = None
    elif column is None and (column := table.find("censored", ["suspended", "цензурировано"])) is not None:
        one = SUSPENDED
    elif column is None and (column := table.find("censor", ["c", "cens", "censoring"])) is not None:
        one = None
    if column is None:
        return np.full(len(table), UNSTATED), None
    one = CODES[table.reading.censor] if one is None and table.reading.censor else one
    words = dict(WORDS)
    if one is not None:
        words |= dict.fromkeys(YES, one) | dict.fromkeys(NO, FAILED + SUSPENDED - one)
    cells = table.columns[column]
    words |= {plain(word): CODES[meaning] for word, meaning in table.reading.statuses.items()}
    codes = {cell: words.get(plain(cell)) if cell != "-1" else None for cell in dict.fromkeys(cells)} | {"": UNSTATED}
    for cell, code in codes.items():
        if code is None and plain(cell) in YES + NO and cell != "-1":
            raise table.refusal(
                column,
                cells.index(cell),
                "is ambiguous, since tools differ. Set reading.censor to what 1 means: failed or suspended.",
            )
        if code is None:
            raise table.refusal(
                column,
                cells.index(cell),
                f"is not a known status. Write failed or suspended, or map it with reading.statuses.{cell[:60]}.",
            )
    return np.array([codes[cell] for cell in cells]), column


def ages(table: Table, column: int, cells: list[str] | None = None, required: bool = True) -> Floats:
    values = numbers(table, column, cells, required)
    check(table, column, ~(values < 0), "is a negative time.")
    check(
        table,
        column,
        ~((values > LATEST_TIME) | ((values > 0) & (values < 1 / LATEST_TIME))),
        "is not a time of a usable size.",
    )
    return values


def header_unit(table: Table, column: int) -> str | None:
    name, unit = split_unit(table.names[column])
    return UNITS.get(unit_name(unit or name))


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


def _from_times(table: Table, column: int) -> LifeRecords:
    cells = table.columns[column]
    status, status_column = _statuses(table)
    marked = np.array([cell.endswith("+") for cell in cells])
    time = ages(table, column, [cell.removesuffix("+").rstrip() for cell in cells] if marked.any() else None)
    check(
        table,
        column,
        ~marked | (status == UNSTATED) | (status == SUSPENDED),
        "is marked as suspended, against its status.",
    )
    end_column = table.find("time_end")
    end = np.full(len(time), np.nan) if end_column is None else ages(table, end_column, required=False)
    if status_column is not None and (blank := np.count_nonzero((status == UNSTATED) & ~marked & ~(end > time))):
        table.notes.append(f"Rows with no status were read as failures: {blank} of {len(table)}.")
    status = np.where(status == UNSTATED, np.where(marked, SUSPENDED, np.where(end > time, INTERVAL, FAILED)), status)
    if end_column is None:
        check(table, column, status != INTERVAL, "starts an interval, but the table has no time_end column.")
    else:
        check(
            table,
            end_column,
            (status != INTERVAL) | (end > time),
            "should hold the interval's end, later than its time.",
        )
        check(
            table,
            end_column,
            (status == INTERVAL) | np.isnan(end) | (end == time),
            "is given, but the status is not 'interval'.",
        )
    records = _records(table, column, time, status, end)
    records.used = [column, status_column, end_column]
    return records


def _from_start_and_end(table: Table, start: int, end: int) -> LifeRecords:
    first, last = (
        ages(table, c, ["" if cell == "*" else cell for cell in table.columns[c]], False) for c in (start, end)
    )
    check(table, end, ~(np.isnan(first) & np.isnan(last)), "leaves the row with neither a start nor an end.")
    check(table, end, ~(last < first), "is before the start.")
    status = np.select([np.isnan(last), np.isnan(first), first == last], [SUSPENDED, LEFT, FAILED], INTERVAL)
    stated, status_column = _statuses(table)
    if status_column is not None:
        agree = (stated == UNSTATED) | ((stated == SUSPENDED) == (status == SUSPENDED))
        check(
            table, status_column, agree, "disagrees with the row's start and end. For ages, use columns entry and time."
        )
    records = _records(table, start, np.where(np.isnan(first), last, first), status, last)
    records.used = [start, end, status_column]
    return records


def _from_dates(table: Table, start: int, end: int, time_unit: str) -> LifeRecords:
    if unit_name(time_unit) not in SECONDS:
        raise InputError(f"Dates cannot be turned into '{time_unit}'. Set time_unit to one of {', '.join(SECONDS)}.")
    first, last = moments(table, [start, end])
    check(table, start, ~np.isnan(first), "should hold a date.")
    check(
        table,
        end,
        ~np.isnan(last),
        "should hold a date. For a unit still in service, give the date when it was last seen.",
    )
    check(table, end, last >= first, "is before the start.")
    status, status_column = _statuses(table)
    check(table, end, status != INTERVAL, "cannot end an interval: give intervals as ages.")
    records = _records(
        table, end, (last - first) / SECONDS[unit_name(time_unit)], np.where(status == UNSTATED, FAILED, status)
    )
    records.used, records.unit = [start, end, status_column], None
    return records


def _side_by_side(table: Table, failures: int, suspensions: int | None) -> LifeRecords:
    sides = [ages(table, column, required=False) for column in (failures, suspensions) if column is not None]
    check(table, failures, sides[0] != 0, AT_TIME_ZERO)
    time = np.concatenate(sides)
    given = np.flatnonzero(~np.isnan(time))
    if not len(given):
        raise InputError("The table has no times.")
    latest = np.where(given < len(table), time[given], np.inf)
    ones = np.ones(len(given))
    return LifeRecords(
        time[given],
        latest,
        ones,
        0 * ones,
        given % len(table),
        unit=header_unit(table, failures),
        used=[failures, suspensions],
    )


def _add_other_columns(table: Table, records: LifeRecords) -> None:
    count, entry, mode = (
        table.find("count", COUNT),
        table.find("entry"),
        table.find("mode", ["failure mode", "вид отказа"]),
    )
    if count is not None:
        counts = np.nan_to_num(numbers(table, count, required=False), nan=1.0)
        check(table, count, (counts >= 0) & (counts % 1 == 0) & (counts <= 1e12), "should be a whole number of units.")
        if not counts.any():
            raise InputError("Every count is 0.")
        records.count = counts[records.rows]
    if entry is not None:
        records.entry = np.nan_to_num(ages(table, entry, required=False))[records.rows]
        records.earliest = np.where(
            (records.earliest == 0) & np.isfinite(records.latest), records.entry, records.earliest
        )
        late = (records.entry > records.earliest) | (records.entry >= records.latest)
        check(table, entry, np.bincount(records.rows, late, len(table)) == 0, "should be earlier than the row's time.")
    if mode is not None:
        records.modes = [table.columns[mode][row] for row in records.rows]
    records.used += [count, entry, mode]
