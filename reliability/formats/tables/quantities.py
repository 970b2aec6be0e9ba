"""Columns of shares, times and rates, in the units that their headers name. An empty cell is None."""

import re

from reliability.errors import InputError
from reliability.formats.tables.cells import Floats, numbers, without
from reliability.formats.tables.table import MISSING, SECONDS, UNITS, Table, plain, split_unit, unit_name

Figures = list[float | None]

NO_FIGURE = MISSING | {"-", "–", "—"}
PER_HOUR = {"fit": 1e-9, "fits": 1e-9, "fpmh": 1e-6}
# As in 1/h, per year, 1e-6/h, x10^-6 1/h, per 10^6 h and per million hours.
RATE_UNIT = re.compile(
    r"(?:[x×*·] ?)?(?:(?:1?e|10\^?)(?P<over>-\d\d?) ?)?(?:1|failures|f)? ?(?:/|per) ?"
    r"(?:(?:1?e\+?|10\^)(?P<under>\d\d?) ?|(?P<million>million ))?(?P<unit>[^\W\d]+)"
)
RAISED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹−", "-0123456789-")


def _figures(values: Floats, factor: Floats | float = 1.0) -> Figures:
    # So that 99.9 % is 0.999, and not its neighbour.
    return [None if value != value else float(f"{value:.15g}") for value in (values * factor).tolist()]


def _values(table: Table, column: int) -> Floats:
    return numbers(table, column, without(table.columns[column], NO_FIGURE), required=False)


def figures(table: Table, column: int) -> Figures:
    return _figures(_values(table, column))


def shares(table: Table, column: int) -> Figures:
    """A percentage must be marked as one, in the cell or in the header."""
    cells = without(table.columns[column], NO_FIGURE)
    values = numbers(table, column, [cell.removesuffix("%").rstrip() for cell in cells], required=False)
    values[[cell.endswith("%") or "%" in table.names[column] for cell in cells]] /= 100
    return _figures(values)


def times(table: Table, column: int, time_unit: str) -> Figures:
    unit = split_unit(table.names[column])[1]
    return _figures(_values(table, column), _conversion(table, column, unit, time_unit) if unit else 1.0)


def rates(table: Table, column: int, time_unit: str) -> Figures:
    name, unit = split_unit(table.names[column])
    if ending := re.fullmatch(r"[^(\[,]*?(/.*|\bper .*)", table.names[column].replace("_", " ")):
        unit = ending[1]
    written = re.sub("10(?=[⁰-⁹¹²³])", "10^", unit).translate(RAISED).lower()
    if known := PER_HOUR.get(written or plain(name)):
        factor = known / _conversion(table, column, "h", time_unit)
    elif parts := RATE_UNIT.fullmatch(written):
        power = int(parts["over"] or 0) - int(parts["under"] or 0) - 6 * bool(parts["million"])
        factor = 10.0**power / _conversion(table, column, parts["unit"], time_unit)
    elif written:
        raise InputError(f"Column '{table.names[column]}': the unit is not known. Write 1/h, 1e-6/h, per year or FIT.")
    else:
        factor = 1.0
    return _figures(_values(table, column), factor)


def period(table: Table, column: int, time_unit: str) -> float | None:
    """The time in a header such as 'Reliability (1000 h)'."""
    written = split_unit(table.names[column])[1].lower()
    found = re.fullmatch(r"(?:at |over |t ?= ?)?(\d[\d ]{0,20}(?:\.\d+)?) ?([^\W\d]*)", written)
    if not found:
        return None
    return float(found[1].replace(" ", "")) * _conversion(table, column, found[2] or time_unit, time_unit)


def named_unit(table: Table, column: int) -> str | None:
    """The unit of time with which a header ends."""
    words = re.findall(r"[^\W\d]+", split_unit(table.names[column])[1])
    return UNITS.get(unit_name(words[-1])) if words else None


def _conversion(table: Table, column: int, written: str, time_unit: str) -> float:
    own, wanted = unit_name(written), unit_name(time_unit)
    if own == wanted:
        return 1.0
    if own not in SECONDS or wanted not in SECONDS:
        raise InputError(f"Column '{table.names[column]}': '{written}' cannot be turned into '{time_unit}'.")
    return SECONDS[own] / SECONDS[wanted]
