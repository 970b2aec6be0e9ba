"""Adding rows to a table, without changing what its old cells mean."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from reliability.errors import InputError, suggestion
from reliability.formats.tables.cells import is_number, numbers, with_points, without
from reliability.formats.tables.limits import check_size
from reliability.formats.tables.reading import Findings, Reading
from reliability.formats.tables.statuses import find_statuses
from reliability.formats.tables.table import Table, cell_text, plain


def with_words(table: Table, reading: Reading) -> Table:
    """New rows may bring status words of their own, but cannot change what the old rows say."""
    merged = replace(table, reading=Reading(statuses=reading.statuses).over(table.reading))
    if reading.statuses and find_statuses(table).words != find_statuses(merged).words:
        raise InputError("reading.statuses would change the meaning of rows that are already in the data set.")
    if reading.as_of and table.reading.as_of not in (None, reading.as_of):
        raise InputError(
            f"The data set's units with no end date run until {table.reading.as_of}. Give these their own."
        )
    merged.reading.as_of = table.reading.as_of or reading.as_of
    return merged


def with_records(table: Table, records: Sequence[Mapping[str, Any]]) -> Table:
    """A true number takes the table's decimal mark. Text is taken as if it were typed into the table."""
    if table.has_decimal_commas():
        records = [{name: _with_comma(value) for name, value in record.items()} for record in records]
    more = Table.from_records(records)
    if not any(map(any, more.columns)):
        raise InputError("There is nothing to add.")
    first = len(table) + 2
    return _joined(table, replace(more, row_numbers=range(first, first + len(more))))


def _with_comma(value: object) -> object:
    return cell_text(value).replace(".", ",") if isinstance(value, float) else value


def with_table(table: Table, more: Table) -> Table:
    """`more` was read from a file or a paste of its own, perhaps in another locale."""
    columns = [with_points(more, column) for column in range(len(more.names))]
    if table.has_decimal_commas():
        columns = [[c.replace(".", ",") if is_number(c.rstrip("+")) else c for c in cells] for cells in columns]
    return _joined(table, replace(more, columns=columns))


def _joined(table: Table, more: Table) -> Table:
    check_size(len(table) + len(more), len(table.names))
    added: dict[int, list[str]] = {}
    for name, cells in zip(more.names, more.columns, strict=True):
        if name not in more.reading.ignore or name in table.names:
            if (column := _same_column(table, name)) in added:
                raise InputError(f"The column '{table.names[column]}' is given twice.")
            added[column] = cells
    whole = replace(
        table,
        columns=[cells + added.get(column, [""] * len(more)) for column, cells in enumerate(table.columns)],
        row_numbers=[*table.row_numbers, *more.row_numbers],
        notes=more.notes,
        findings=Findings(),
    )
    for column, cells in added.items():
        if any("," in cell or "." in cell for cell in cells):
            _check_unchanged(table, whole, column)
    return whole


def _same_column(table: Table, name: str) -> int:
    alike = [n for n, own in enumerate(table.names) if own == name] or [
        n for n, own in enumerate(table.names) if plain(own) == plain(name)
    ]
    if not alike:
        advice = suggestion(name, table.names) or f" It has {', '.join(map(repr, table.names[:30]))}."
        raise InputError(f"The data set has no column '{name}'.{advice}")
    return alike[0]


def _check_unchanged(table: Table, whole: Table, column: int) -> None:
    """A new 2,5 would turn an old 1.234 into a thousand and more."""
    same = np.ones(len(table), bool)
    with suppress(InputError):
        old, new = (numbers(one, column, without(one.columns[column]), required=False) for one in (table, whole))
        same = np.isnan(old) | (old == new[: len(old)])
    if not same.all():
        complaint = "would be read as another number beside the new rows. Write them with the same decimal mark."
        raise table.refusal(column, int(same.argmin()), complaint)
