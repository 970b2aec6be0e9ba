"""Life records from a table, in the layouts that people use."""

import numpy as np

from reliability.errors import InputError
from reliability.formats.tables import layouts, words
from reliability.formats.tables.cells import Floats, check, counts_rows, holds_numbers, numbers, without
from reliability.formats.tables.limits import MOST_LIFE_ROWS, grouped
from reliability.formats.tables.reading import Question
from reliability.formats.tables.records import LATEST_TIME, LifeRecords, ages, header_unit
from reliability.formats.tables.table import Table, plain, split_unit
from reliability.formats.tables.words import COUNT, FAILED, START, STATUS, SUSPENDED, TIME, WORDS

__all__ = [
    "COUNT",
    "FAILED",
    "LATEST_TIME",
    "START",
    "STATUS",
    "SUSPENDED",
    "TIME",
    "WORDS",
    "LifeRecords",
    "ages",
    "header_unit",
    "is_life_table",
    "life_records",
    "may_be_life",
]

FURTHER = {"count": COUNT, "entry": [], "mode": words.MODE, "time_end": [], "last_inspected": words.LAST_INSPECTED}


def is_life_table(table: Table) -> bool:
    """Whether it is surely life data, as against measurements or a history of repairs."""
    if table.reading.holds:
        return table.reading.holds == "life"
    if table.matching("value") or table.matching("density"):
        return False
    if table.matching("start", words.START) and table.matching("end", [*words.END, "stop"]):
        return True
    timed = (
        table.matching("time", _time_names(table))
        or table.matching("failures", words.FAILURES)
        or table.matching("suspensions")
    )
    if not timed:
        return False
    flags = table.matching("censored", words.CENSORED) or table.matching("censor", words.CENSOR[1:])
    for column in table.matching("status", STATUS) + table.matching("censor", words.CENSOR):
        present = {plain(cell) for cell in set(table.columns[column])}
        if present & {"end", "конец"}:
            return False
        if present & WORDS.keys() or present <= {"0", "1"} or plain(table.names[column]) in ("status", "event"):
            return True
    if flags or table.matching("suspensions", words.SUSPENSIONS):
        return True
    if len(table) > MOST_LIFE_ROWS or _looks_like_a_signal(table.columns[timed[0]]):
        return False
    explained = {*timed, *(column for meaning in FURTHER.items() for column in table.matching(*meaning))}
    return any(cell[:1].isdigit() for cell in table.columns[timed[0]][:100]) and not any(
        holds_numbers(cells) and not _is_label(table, column)
        for column, cells in enumerate(table.columns)
        if column not in explained
    )


def _time_names(table: Table) -> list[str]:
    return TIME if table.matching("time", TIME) else words.RARER_TIME


def may_be_life(table: Table) -> bool:
    """Also true of times beside other numbers, which may be stresses."""
    if is_life_table(table):
        return True
    try:
        return not table.reading.holds and not table.matching("value") and bool(life_records(table))
    except InputError:
        return False


def _looks_like_a_signal(cells: list[str]) -> bool:
    return sum(cell.startswith("-") for cell in cells[:1000]) > max(2, len(cells[:1000]) // 20)


def _is_label(table: Table, column: int) -> bool:
    name = table.names[column]
    return plain(name) in words.LABELS or name in table.reading.ignore or _is_row_names(table, column)


def _is_row_names(table: Table, column: int) -> bool:
    return table.names[column] == "column 1" and len(table.names) > 1 and counts_rows(table.columns[column])


def life_records(table: Table, time_unit: str = "h") -> LifeRecords:
    if not len(table) or not table.names:
        raise InputError("The table has no rows.")
    if len(table) > MOST_LIFE_ROWS:
        raise InputError(f"Life data may have at most {grouped(MOST_LIFE_ROWS)} rows. Group equal rows by a count.")
    table.findings.meanings.clear()
    count, entry, mode = (table.find(meaning, FURTHER[meaning]) for meaning in ("count", "entry", "mode"))
    if entry is None and table.matching("stop") and not table.matching("time", TIME):
        entry = table.find("entry", ["start", "tstart"])  # R's counting-process form.
    records = _in_its_layout(table, time_unit)
    if count is not None:
        records.count = _counts(table, count)[records.rows]
    if entry is not None:
        records.entry = np.nan_to_num(ages(table, entry, without(table.columns[entry]), False))[records.rows]
    _check_entries(table, records, entry)
    if mode is not None:
        modes = without(table.columns[mode])
        records.modes = [modes[row] for row in records.rows.tolist()]
    records.used = list(table.findings.meanings)
    return records


def _in_its_layout(table: Table, time_unit: str) -> LifeRecords:
    chosen = table.reading.columns.keys()
    failures, suspensions = table.matching("failures", words.FAILURES), table.matching("suspensions", words.SUSPENSIONS)
    time = table.matching("time", _time_names(table))
    if time and ("time" in chosen or not chosen & {"start", "end", "failures"}):
        if failures or (suspensions and plain(table.names[suspensions[0]]) not in words.CENSORED):
            raise InputError(
                "The table has both a time column and columns of failures or suspensions. Use time, status and count."
            )
        return layouts.from_times(table, table.need("time", _time_names(table)))
    if table.matching("start", words.START) and table.matching("end", words.END):
        return layouts.from_start_and_end(
            table, table.need("start", words.START), table.need("end", words.END), time_unit
        )
    if failures or (suspensions and len(table.names) == len(table.findings.meanings) + 1):
        return layouts.side_by_side(
            table, table.find("failures", words.FAILURES), table.find("suspensions", words.SUSPENSIONS)
        )
    named = [
        n for n, name in enumerate(table.names) if not _is_row_names(table, n) and name not in table.reading.ignore
    ]
    lone = len(named) == 1 and named[0] not in table.findings.meanings
    return layouts.from_times(table, table.take(named[0], "time") if lone else table.need("time", TIME))


def _counts(table: Table, column: int) -> Floats:
    name, cells = table.names[column], table.columns[column]
    if (
        plain(split_unit(name)[0]) == "n"
        and "count" not in table.reading.columns
        and len(cells) > 3
        and counts_rows(cells)
    ):
        raise Question(
            f"Column '{name}' runs 1, 2, 3, and may number the rows rather than count units.",
            "Name it in reading.ignore, or in reading.columns.count.",
            {"It numbers the rows": {"ignore": [name]}, "It counts units": {"columns": {"count": name}}},
        )
    counts = numbers(table, column, required=False)
    if blank := np.count_nonzero(np.isnan(counts)):
        table.notes.append(f"Rows with no count were read as one unit each: {blank} of {len(table)}.")
    counts = np.nan_to_num(counts, nan=1.0)
    check(table, column, (counts >= 0) & (counts % 1 == 0) & (counts <= 1e12), "should be a whole number of units.")
    if not counts.any():
        raise InputError("Every count is 0.")
    return counts


def _check_entries(table: Table, records: LifeRecords, column: int | None) -> None:
    if column is None:
        return
    records.earliest = np.where((records.earliest == 0) & np.isfinite(records.latest), records.entry, records.earliest)
    late = (records.entry > records.earliest) | (records.entry >= records.latest)
    check(table, column, np.bincount(records.rows, late, len(table)) == 0, "should be earlier than the row's time.")
