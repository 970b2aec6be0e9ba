"""From a column of text to dates."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import UTC, datetime, timedelta

import numpy as np
from numpy.typing import NDArray

from reliability.errors import InputError
from reliability.formats.tables.table import MISSING, Table

CLOCK = r"(?:[ T,:]{1,3}(?P<clock>\d.*))?"
YEAR_FIRST = re.compile(r"\d{4}([-/.])\d{1,2}\1\d{1,2}")
DAY_OR_MONTH = re.compile(rf"(\d{{1,2}})([./-])(\d{{1,2}})\2(\d{{4}}|(?<!-)\d\d){CLOCK}", re.ASCII)
NAMED_MONTH = [
    re.compile(rf"(?P<day>\d{{1,2}})[ ./-]{{0,2}}(?P<month>[^\W\d]{{3,9}})[ .,/-]{{0,2}}(?P<year>\d{{4}}|\d\d){CLOCK}"),
    re.compile(rf"(?P<month>[^\W\d]{{3,9}})\.? (?P<day>\d{{1,2}}),? (?P<year>\d{{4}}){CLOCK}"),
]
MONTHS = {
    name: number
    for names in ("jan feb mar apr may jun jul aug sep oct nov dec", "янв фев мар апр мая июн июл авг сен окт ноя дек")
    for number, name in enumerate(names.split(), 1)
} | {"май": 5}
CLOCKS = ("%H:%M", "%H:%M:%S", "%H:%M:%S.%f", "%I:%M %p", "%I:%M:%S %p")
SERIAL_OF_1970 = 25569
NOT_A_DATE = "is not a date. Write it as 2024-03-31, or 2024-03-31 08:00."


def looks_like_date(cell: str) -> bool:
    return bool(YEAR_FIRST.match(cell) or DAY_OR_MONTH.fullmatch(cell) or _named_month(cell))


def _named_month(cell: str) -> re.Match[str] | None:
    found = (pattern.fullmatch(cell) for pattern in NAMED_MONTH)
    return next((match for match in found if match and match["month"][:3].lower() in MONTHS), None)


def moments(table: Table, columns: Sequence[int]) -> list[NDArray[np.float64]]:
    """Each column's dates, as seconds on one clock. An empty cell or a `*` is NaN."""
    distinct = {column: dict.fromkeys(table.columns[column]) for column in columns}
    order = _order(table, (cell for cells in distinct.values() for cell in cells))
    seconds = dict.fromkeys(MISSING, np.nan)
    for column, cells in distinct.items():
        for cell in (cell for cell in cells if cell not in seconds):
            try:
                seconds[cell] = _moment(cell, order)
            except (ValueError, OverflowError):
                raise table.refusal(column, table.columns[column].index(cell), NOT_A_DATE) from None
            if order is None and (match := DAY_OR_MONTH.fullmatch(cell)) and int(match[1]) != int(match[3]):
                raise table.question(
                    column,
                    table.columns[column].index(cell),
                    "could have its day or its month first.",
                    "Set reading.dates to day_first or month_first.",
                    {_answer(cell, own): {"dates": own} for own in ("day_first", "month_first")},
                )
    table.findings.dates = order
    return [np.array([seconds[cell] for cell in table.columns[column]]) for column in columns]


def _answer(cell: str, order: str) -> str:
    moment = datetime(1970, 1, 1) + timedelta(seconds=_moment(cell, order))
    return f"It is {moment.day} {moment:%B %Y} ({order.replace('_', ' ')})"


def as_of(table: Table) -> float:
    """The reading's date for units that are still in service."""
    text = table.reading.as_of or ""
    with suppress(ValueError, OverflowError):
        if YEAR_FIRST.match(text):
            return _moment(text, None)
    raise InputError(f"reading.as_of: '{text[:60]}' {NOT_A_DATE}")


def _order(table: Table, cells: Iterable[str]) -> str | None:
    if table.reading.dates in ("day_first", "month_first"):
        return table.reading.dates
    found = [match for cell in cells if (match := DAY_OR_MONTH.fullmatch(cell))]
    if any(int(match[1]) > 12 or match[2] == "." for match in found):
        return "day_first"
    return "month_first" if any(int(match[3]) > 12 for match in found) else None


def _moment(cell: str, order: str | None) -> float:
    if match := YEAR_FIRST.match(cell):
        year, month, day = map(int, match[0].split(match[1]))
        rest = cell[match.end() :].removesuffix(" UTC")
        try:
            moment = datetime.fromisoformat(f"{year:04}-{month:02}-{day:02}{rest}")
        except ValueError:
            moment = datetime(year, month, day) + _clock(rest.lstrip(" ,T") if rest[:1] in " ,T" else "?")
    elif match := DAY_OR_MONTH.fullmatch(cell):
        day, month = map(int, (match[1], match[3]) if order == "day_first" else (match[3], match[1]))
        moment = datetime(_year(match[4]), month, day) + _clock(match["clock"])
    elif match := _named_month(cell):
        month = MONTHS[match["month"][:3].lower()]
        moment = datetime(_year(match["year"]), month, int(match["day"])) + _clock(match["clock"])
    else:
        raise ValueError(cell)
    return (moment if moment.tzinfo else moment.replace(tzinfo=UTC)).timestamp()


def _year(text: str) -> int:
    return int(text) if len(text) == 4 else datetime.strptime(text, "%y").year


def _clock(text: str | None) -> timedelta:
    if not text:
        return timedelta()
    for form in CLOCKS:
        try:
            return datetime.strptime(text, form) - datetime(1900, 1, 1)
        except ValueError:
            continue
    raise ValueError(text)
