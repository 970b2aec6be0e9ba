"""From a column of text to numbers, in any locale. What could be read two ways is asked."""

import re
import unicodedata
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from reliability.errors import InputError
from reliability.formats.tables.dates import looks_like_date as looks_like_date
from reliability.formats.tables.dates import moments as moments
from reliability.formats.tables.table import MISSING, Table, cell_text

Floats = NDArray[np.float64]

GAPS = re.compile(r"(?<=\d)[\s'’](?=\d{3}(\D|$))")
EXPONENT = r"([eE][-+]?\d+)?"
NUMBER = {
    "point": re.compile(rf"[-+]?(\d+(\.\d*)?|\.\d+|[1-9]\d{{0,2}}(,\d{{2}})*(,\d{{3}})+(\.\d*)?){EXPONENT}", re.ASCII),
    "comma": re.compile(rf"[-+]?(\d+(,\d*)?|,\d+|[1-9]\d{{0,2}}(\.\d{{3}})+(,\d*)?){EXPONENT}", re.ASCII),
}
SAMPLE = 1000


def _tidy(cell: str) -> str:
    # Only the width of digits is folded: a raised digit is a power or a footnote.
    narrow = cell if cell.isascii() else re.sub("[！-～]", lambda wide: unicodedata.normalize("NFKC", wide[0]), cell)
    if narrow.startswith(("'", '="')):
        narrow = narrow.strip("'=\"")  # So that a spreadsheet keeps it as text.
    return GAPS.sub("", narrow).replace("−", "-")


def is_number(cell: str) -> bool:
    return bool(_marks(_tidy(cell)))


def _marks(text: str) -> list[str]:
    """The decimal marks with which this is a number."""
    return [mark for mark, pattern in NUMBER.items() if pattern.fullmatch(text)]


def numbers(table: Table, column: int, cells: Sequence[str] | None = None, required: bool = True) -> Floats:
    """An empty cell is NaN unless `required`. `cells` stand in for the column's own, when marks were taken off them."""
    cells = table.columns[column] if cells is None else cells
    values = _plain_numbers(table, cells)
    if values is None:
        values = _any_numbers(table, column, cells)
    if required:
        check(table, column, ~np.isnan(values), "should hold a number.")
    _note_guessed_point(table, column, cells)
    return values


def _note_guessed_point(table: Table, column: int, cells: Sequence[str]) -> None:
    """`6.700` is taken as a decimal, but in a paste or a workbook it may come from a locale that groups by points."""
    any_locale = table.from_workbook or table.findings.separator not in (None, "comma")
    if not any_locale or table.reading.decimal or table.findings.decimal != "point":
        return
    doubtful = next((cell for cell in cells[:SAMPLE] if re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", _tidy(cell))), None)
    if doubtful and not _marks_in_columns(table):
        table.notes.append(
            f"Column '{table.names[column]}': the point in '{doubtful}' was read as a decimal point. "
            "If it separates thousands, set reading.decimal to comma."
        )


def _plain_numbers(table: Table, cells: Sequence[str]) -> Floats | None:
    """The quick way, for a column with one decimal mark and no thousands separators."""
    whole = "".join(cells)
    mark = "comma" if "," in whole else "point" if "." in whole else None
    if "_" in whole or (mark == "comma" and "." in whole):
        return None
    sure = mark == "point" and not _points_in_doubt(table, cells)
    if mark and mark != (table.reading.decimal or ("point" if sure else _mark_shown(map(_tidy, cells[:SAMPLE])))):
        return None
    texts: Iterable[str] = (cell.replace(",", ".") for cell in cells) if mark == "comma" else cells
    empty = cells.count("")
    try:
        values = np.fromiter(map(float, (text or "nan" for text in texts) if empty else texts), float, len(cells))
    except ValueError:
        return None
    table.findings.decimal = mark or table.findings.decimal
    return values if np.count_nonzero(~np.isfinite(values)) == empty else None


def _points_in_doubt(table: Table, cells: Sequence[str]) -> bool:
    """No program writes 950 beside 12.500 unless the point separates thousands."""
    sample = cells[:SAMPLE]
    return table.points_may_group or (
        any(re.fullmatch(r"[1-9]\d{0,2}\.\d\d0", cell) for cell in sample)
        and any(re.fullmatch(r"[1-9]\d{0,2}", cell) for cell in sample)
    )


def _any_numbers(table: Table, column: int, cells: Sequence[str]) -> Floats:
    tidied = {cell: _tidy(cell) for cell in dict.fromkeys(cells) if cell}
    mark = table.reading.decimal or _decimal_mark(table, column, cells, tidied)
    read = {"": np.nan}
    for cell, text in tidied.items():
        own = mark if NUMBER[mark].fullmatch(text) else next(iter(_marks(text)), None) if table.from_workbook else None
        value = own and float(text.replace(",", "") if own == "point" else text.replace(".", "").replace(",", "."))
        if not isinstance(value, float) or not np.isfinite(value):
            other = f" The other numbers have a decimal {mark}." if not own and _marks(text) else ""
            raise _not_a_number(table, column, cells.index(cell), other)
        read[cell] = value
    if any("," in text or "." in text for text in tidied.values()):
        table.findings.decimal = mark
    return np.fromiter(map(read.__getitem__, cells), float, len(cells))


def _not_a_number(table: Table, column: int, row: int, hint: str) -> InputError:
    """Words in the last rows of a file may be a signature or a footnote."""
    below = table.columns[column][row:]
    if (
        row
        and len(below) < 10
        and table.findings.last_row
        and all(" " in cell or not cell for cell in below)
        and not hint
    ):
        last = table.row_numbers[row - 1]
        advice = f"If the table ends above it, set reading.last_row to {last}."
        return table.question(
            column, row, "is not a number.", advice, {f"The table ends at row {last}": {"last_row": last}}
        )
    return table.refusal(column, row, f"is not a number.{hint}")


def _decimal_mark(table: Table, column: int, cells: Sequence[str], tidied: dict[str, str]) -> str:
    """As the column's own numbers show it, or else as all the other columns agree."""
    if mark := _mark_typed(table, tidied.values()):
        return mark
    points = _points_in_doubt(table, cells) or table.from_workbook
    doubtful = next(
        (cell for cell, text in tidied.items() if ("," in text or (points and "." in text)) and len(_marks(text)) > 1),
        None,
    )
    if doubtful is None:
        return "point"
    others = _marks_in_columns(table)
    if len(others) == 1:
        return others.pop()
    text = tidied[doubtful]
    if "," not in text and not _points_in_doubt(table, cells):
        return "point"
    readings = {"point": text.replace(",", ""), "comma": text.replace(".", "").replace(",", ".")}
    raise table.question(
        column,
        cells.index(doubtful),
        "could hold a decimal mark or a thousands separator.",
        "Set reading.decimal to point or comma.",
        {f"It is {float(value):g} (decimal {mark})": {"decimal": mark} for mark, value in readings.items()},
    )


def _marks_in_columns(table: Table) -> set[str]:
    return {mark for cells in table.columns if (mark := _mark_typed(table, map(_tidy, cells[:SAMPLE])))}


def _mark_typed(table: Table, texts: Iterable[str]) -> str | None:
    """A workbook's true numbers say nothing of the locale in which its text was typed."""
    return _mark_shown(text for text in texts if "," in text or not table.from_workbook)


def _mark_shown(texts: Iterable[str]) -> str | None:
    """The mark of the first number that can be read only one way."""
    return next((fits[0] for text in texts if not text.isdecimal() and len(fits := _marks(text)) == 1), None)


def without(cells: list[str], marks: frozenset[str] = MISSING) -> list[str]:
    """The cells, with these marks of a missing value made empty."""
    return ["" if cell in marks else cell for cell in cells]


def with_points(table: Table, column: int) -> list[str]:
    """The column's cells. If they are numbers, then with a decimal point and no thousands separators."""
    cells = table.columns[column]
    whole = "".join(cells)
    commas = _points_in_doubt(table, cells) or table.reading.decimal == "comma"
    if "," not in whole and not ("." in whole and commas):
        return cells
    bare = [cell.rstrip("+ ") for cell in without(cells)]
    if not holds_numbers(bare):
        return cells
    values = numbers(table, column, bare, required=False).tolist()
    return [
        cell_text(value) + "+" * cell.endswith("+") if own else cell
        for cell, own, value in zip(cells, bare, values, strict=True)
    ]


def holds_numbers(cells: Sequence[str]) -> bool:
    filled = [cell for cell in cells[:100] if cell not in MISSING]
    return 2 * sum(map(is_number, filled)) > len(filled)


def counts_rows(cells: Sequence[str]) -> bool:
    return all(cell == str(number) for number, cell in enumerate(cells, 1))


def check(table: Table, column: int, sound: NDArray[np.bool_], complaint: str) -> None:
    """Refuse the first row that is not sound."""
    if not sound.all():
        raise table.refusal(column, int(sound.argmin()), complaint)
