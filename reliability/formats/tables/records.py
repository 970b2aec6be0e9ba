"""Life records, and the columns of ages that they are made from."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from reliability.formats.tables.cells import Floats, check, numbers
from reliability.formats.tables.table import UNITS, Table, split_unit, unit_name

Codes = NDArray[np.int64]

LATEST_TIME = 1e30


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
