"""What the readers of each format share."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime, timedelta

from reliability.errors import InputError
from reliability.formats.tables.header import Batch
from reliability.formats.tables.limits import LONGEST_CELL, MOST_COLUMNS, MOST_SHEET_ROWS, grouped
from reliability.formats.tables.table import address, cell_text
from reliability.formats.text import cleaned

UNREADABLE = "The file is not a workbook that can be read. Save it as .xlsx or .csv."


@contextmanager
def unreadable() -> Iterator[None]:
    """A damaged file can break its container, its compression, its XML or a library in too many ways to list."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        raise InputError(UNREADABLE) from error


@dataclass(frozen=True, eq=False)
class Sheet:
    name: str
    hidden: bool
    read: Callable[[], Iterator[Batch]]

    def batches(self) -> Iterator[Batch]:
        with unreadable():
            yield from self.read()


def put(cells: list[str], row: int, place: int, text: str) -> None:
    """Add a cell that holds something to its row."""
    if place >= MOST_COLUMNS or row > MOST_SHEET_ROWS:
        raise InputError(
            f"Cell {address(row, place)} is out of reach: a sheet may have at most {grouped(MOST_SHEET_ROWS)} rows "
            f"and {MOST_COLUMNS} columns."
        )
    if place != len(cells):
        if place < len(cells):
            raise InputError(UNREADABLE)
        cells += [""] * (place - len(cells))
    cells.append(text)


def typed_text(text: str, indent: int = 0) -> str:
    if len(text) > LONGEST_CELL:
        raise InputError(f"A cell may hold at most {grouped(LONGEST_CELL)} characters.")
    return "  " * min(indent, 250) + cleaned(text) if text else ""


def date_text(days: float, from_1904: bool, is_duration: bool = False) -> str:
    """A number that its format shows as a date, or as hours, minutes and seconds."""
    if not 0 <= days < 2_900_000:
        return cell_text(days)
    if is_duration or days < 1:
        return duration_text(days * 86400)
    start = datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 30 if days >= 60 else 31)
    return str(start + timedelta(seconds=round(days * 86400))).removesuffix(" 00:00:00")


def duration_text(seconds: float) -> str:
    minutes, rest = divmod(round(seconds, 3), 60)
    return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{rest:06.3f}".removesuffix(".000")
