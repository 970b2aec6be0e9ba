"""From the table to a response and the levels of its factors."""

from dataclasses import dataclass

import numpy as np

from reliability.core.anova.model import Cells
from reliability.core.arrays import Bools, Ints
from reliability.errors import InputError, within
from reliability.formats.tables.cells import check as check_rows
from reliability.formats.tables.cells import numbers
from reliability.formats.tables.table import Table
from reliability.studies.anova.derived import column_called, response_of
from reliability.studies.anova.inputs import AnovaStudy
from reliability.studies.base.context import Context
from reliability.studies.base.wording import counted, given, listed

MOST_CELLS = 2000
SMALLEST_RANGE = 1e-100


@dataclass(frozen=True)
class Experiment:
    response: str
    # Each factor's levels, in order.
    levels: dict[str, list[str]]
    cells: Cells
    row_numbers: Ints

    def cell_name(self, cell: int) -> list[str]:
        return [own[level] for own, level in zip(self.levels.values(), self.cells.levels[:, cell], strict=True)]


def _levels(table: Table, column: int, kept: Bools, context: Context) -> tuple[list[str], Ints]:
    """Numbers go by size, with 10 and 10.0 as one level. Words go in the order in which they first appear."""
    written = [cell for cell, keep in zip(table.columns[column], kept, strict=True) if keep]
    names = list(dict.fromkeys(written))
    try:
        values = numbers(table, column, names)
    except InputError:
        values = np.arange(len(names), dtype=float)
    _, first, place = np.unique(values, return_index=True, return_inverse=True)
    levels, number = [names[own] for own in first], dict(zip(names, place.tolist(), strict=True))
    if len({name.casefold() for name in levels}) < len(levels):
        context.warn(f"Some levels of '{table.names[column]}' differ only in their capitals, and are kept apart.")
    if joined := [f"'{name}' with '{levels[own]}'" for name, own in number.items() if name != levels[own]]:
        context.warn(
            f"Levels of '{table.names[column]}' that are the same number were joined: {listed(joined)}. "
            "If they are different codes, add a letter to each."
        )
    return levels, np.array([number[cell] for cell in written])


def _factor_columns(study: AnovaStudy, table: Table) -> list[int]:
    columns = [table.named(name) if (own := column_called(table, name)) is None else own for name in study.factors]
    if len(set(columns)) < len(columns):
        raise InputError("A column is named twice.")
    if any(f"{first}:{second}" in study.factors for first in study.factors for second in study.factors):
        raise InputError("One factor has the name of the others' interaction. Rename its column.")
    return columns


def read(study: AnovaStudy, context: Context) -> Experiment:
    with within("data"):
        table = context.sources.table(study.data, study.reading)
        if not len(table):
            raise InputError("There are no rows.")
    title, response, used = response_of(study, table)
    kept, row_numbers = ~np.isnan(response), np.asarray(table.row_numbers)
    if not kept.any() or np.ptp(response[kept]) < SMALLEST_RANGE:
        raise InputError(f"'{title}' does not vary from row to row, so there is nothing to explain.", "response")
    if not kept.all():
        skipped = [str(row) for row in row_numbers[~kept]]
        context.warn(f"The response is missing in {counted(len(skipped), 'row')}, left out: {listed(skipped)}.")
    with within("factors"):
        columns = _factor_columns(study, table)
        if title in (table.names[column] for column in columns):
            raise InputError(f"'{title}' is the response, so it cannot be a factor too.")
    levels, codes = {}, []
    for name, column in zip(study.factors, columns, strict=True):
        with within("data"):
            named = np.array([bool(cell) for cell in table.columns[column]])
            check_rows(table, column, named | ~kept, "should name a level.")
        levels[name], own = _levels(table, column, kept, context)
        codes.append(own)
        if len(levels[name]) == 1:
            raise InputError(f"'{name}' has only one level, '{levels[name][0][:60]}'. Leave it out.", "factors")
    too_many = max(map(len, levels.values())) > MOST_CELLS
    if too_many or len((cells := Cells.of(codes, response[kept])).count) > MOST_CELLS:
        raise InputError(
            f"The factors make more than {given(MOST_CELLS)} combinations of levels. "
            "A factor should be a setting with a few levels: group a measured one into classes.",
            "factors",
        )
    context.warn(*table.ignoring([*used, *columns]))
    return Experiment(title, levels, cells, row_numbers[kept])
