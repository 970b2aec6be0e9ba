"""A table as CSV that any spreadsheet opens safely, and that reads back to the same numbers."""

import csv
import io
from collections.abc import Iterable, Sequence
from contextlib import suppress

from reliability.errors import InputError
from reliability.formats.tables.cells import is_number, with_points
from reliability.formats.tables.table import Table

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def as_text(cell: str) -> str:
    """An apostrophe keeps a spreadsheet from running the cell as a formula."""
    return f"'{cell}" if cell.startswith(FORMULA_STARTS) and not is_number(cell) else cell


def write_csv(names: Iterable[str], rows: Iterable[Sequence[str]]) -> bytes:
    """With a byte-order mark, without which Excel does not take it as UTF-8."""
    out = io.TextIOWrapper(io.BytesIO(), "utf-8-sig", "replace", newline="")
    writer = csv.writer(out)
    writer.writerow(map(as_text, names))
    writer.writerows(map(as_text, row) for row in rows)
    return out.detach().getvalue()


def table_as_csv(table: Table) -> bytes:
    """Numbers leave their locale behind, since the file cannot carry the answers that settled it."""
    columns = list(table.columns)
    for number in range(len(columns)):
        with suppress(InputError):
            columns[number] = with_points(table, number)
    return write_csv(table.names, zip(*columns, strict=True))
