"""From a column of text to numbers or dates, in any locale. What could be read two ways is refused."""

import re
from collections.abc import Sequence
from datetime import UTC, datetime

import numpy as np
from numpy.typing import NDArray

from reliability.formats.tables.table import Table

GAPS = re.compile(r"(?<=\d)[\s'’](?=\d{3}(\D|$))")
EXPONENT = r"([eE][-+]?\d+)?"
NUMBER = {
    "point": re.compile(rf"[-+]?(\d+\.?\d*|\.\d+|[1-9]\d{{0,2}}(,\d{{3}})+(\.\d*)?){EXPONENT}", re.ASCII),
    "comma": re.compile(rf"[-+]?(\d+,?\d*|,\d+|[1-9]\d{{0,2}}(\.\d{{3}})+(,\d*)?){EXPONENT}", re.ASCII),
}
DAY_OR_MONTH = re.compile(r"(\d{1,2})([./-])(\d{1,2})\2(\d{4})(?:[ T,]+(.+))?")
CLOCKS = ("%H:%M", "%H:%M:%S", "%I:%M %p", "%I:%M:%S %p")


def _tidy(cell: str) -> str:
    return GAPS.sub("", cell).replace("−", "-")


def numbers(
    table: Table, column: int, cells: Sequence[str] | None = None, required: bool = True
) -> NDArray[np.float64]:
    """An empty cell is NaN unless `required`. `cells` stand in for the column's own, when marks were taken off them."""
    cells = table.columns[column] if cells is None else cells
    if table.reading.decimal != "comma" and not table.points_may_group and "_" not in "".join(cells):
        try:
            values = np.array(cells, float)
            if np.isfinite(values).all():
                return values
        except ValueError:
            pass
    tidied = {cell: _tidy(cell) for cell in dict.fromkeys(cells) if cell}
    mark = table.reading.decimal or _decimal_mark(list(tidied.values()))
    if mark is None and any("," in text or (table.points_may_group and "." in text) for text in tidied.values()):
        mark = _decimal_mark([_tidy(cell) for other in table.columns for cell in other[:1000]])
        doubtful = [
            cell
            for cell, text in tidied.items()
            if not text.isdecimal() and all(n.fullmatch(text) for n in NUMBER.values())
        ]
        if mark is None and doubtful:
            complaint = "could hold a decimal mark or a thousands separator. Set reading.decimal to point or comma."
            raise table.refusal(column, cells.index(doubtful[0]), complaint)
    mark = mark or "point"
    read = {"": np.nan}
    for cell, text in tidied.items():
        clean = text.replace(",", "") if mark == "point" else text.replace(".", "").replace(",", ".")
        if not NUMBER[mark].fullmatch(text) or not np.isfinite(float(clean)):
            raise table.refusal(column, cells.index(cell), "is not a number.")
        read[cell] = float(clean)
    if required and "" in cells:
        raise table.refusal(column, cells.index(""), "should hold a number.")
    return np.array([read[cell] for cell in cells])


def _decimal_mark(texts: list[str]) -> str | None:
    """The mark of the first number that can be read only one way."""
    for text in texts:
        fits = [mark for mark, pattern in NUMBER.items() if pattern.fullmatch(text)]
        if len(fits) == 1:
            return fits[0]
    return None


def looks_like_date(cell: str) -> bool:
    return bool(DAY_OR_MONTH.fullmatch(cell) or re.match(r"\d{4}[-/.]\d{1,2}[-/.]\d{1,2}", cell))


def moments(table: Table, columns: Sequence[int]) -> list[NDArray[np.float64]]:
    """Each column's dates, as seconds on one clock. An empty cell or a `*` is NaN."""
    parts = {cell: DAY_OR_MONTH.fullmatch(cell) for column in columns for cell in table.columns[column]}
    found = [match for match in parts.values() if match]
    order = table.reading.dates
    if order is None and any(int(match[1]) > 12 or match[2] == "." for match in found):
        order = "day_first"
    elif order is None and any(int(match[3]) > 12 for match in found):
        order = "month_first"

    def seconds(column: int, row: int, cell: str) -> float:
        match = parts[cell]
        if cell in ("", "*"):
            return np.nan
        if match and order is None and match[1] != match[3]:
            raise table.refusal(
                column, row, "could have its day or its month first. Set reading.dates to day_first or month_first."
            )
        try:
            if match:
                day, month = (match[1], match[3]) if order == "day_first" else (match[3], match[1])
                moment = datetime(int(match[4]), int(month), int(day)) + (_clock(match[5] or "0:00") - _clock("0:00"))
            else:
                moment = datetime.fromisoformat(re.sub(r"[/.]", "-", cell[:10]) + cell[10:])
        except ValueError:
            raise table.refusal(column, row, "is not a date. Write it as 2024-03-31, or 2024-03-31 08:00.") from None
        return (moment if moment.tzinfo else moment.replace(tzinfo=UTC)).timestamp()

    return [
        np.array([seconds(column, row, cell) for row, cell in enumerate(table.columns[column])]) for column in columns
    ]


def _clock(text: str) -> datetime:
    for form in CLOCKS:
        try:
            return datetime.strptime(text, form)
        except ValueError:
            continue
    raise ValueError(text)


def check(table: Table, column: int, sound: NDArray[np.bool_], complaint: str) -> None:
    """Refuse the first row that is not sound."""
    if not sound.all():
        raise table.refusal(column, int(sound.argmin()), complaint)
