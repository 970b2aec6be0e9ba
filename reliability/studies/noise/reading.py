"""From a table to each unit's record or spectrum."""

import re
from dataclasses import dataclass

import numpy as np

from reliability.core.arrays import Floats, Ints
from reliability.core.noise.spectrum import BINS_BELOW_BAND, SHORTEST_SEGMENT, Spectrum
from reliability.errors import InputError, within
from reliability.formats.tables.cells import check as check_rows
from reliability.formats.tables.cells import numbers
from reliability.formats.tables.table import Table, split_unit
from reliability.studies.base.context import Context
from reliability.studies.base.inputs import TableRef
from reliability.studies.base.wording import given, number
from reliability.studies.noise.inputs import HIGHEST, LOWEST, NoiseStudy

LONE = "sample"
MOST_UNITS = 500
# Beyond these, squares and ratios leave the range of the arithmetic.
SMALLEST_DENSITY, LARGEST_DENSITY, LARGEST_VALUE = 1e-100, 1e100, 1e40
UNIT = ["device", "serial", "specimen", "part", "id", "образец"]
FREQUENCY = ["f", "freq", "hz", "частота"]
DENSITY = ["psd", "s", "spectral density", "noise", "плотность"]
VALUE = ["voltage", "current", "signal", "v", "значение", "напряжение"]
HERTZ = {"": 1.0, "hz": 1.0, "гц": 1.0, "khz": 1e3, "кгц": 1e3, "MHz": 1e6, "МГц": 1e6, "mHz": 1e-3}
SECONDS = {"": 1.0, "s": 1.0, "sec": 1.0, "с": 1.0, "ms": 1e-3, "мс": 1e-3, "us": 1e-6, "µs": 1e-6, "μs": 1e-6}


@dataclass(frozen=True, eq=False)
class Record:
    values: Floats
    rate: float


def _units(table: Table, column: int | None) -> dict[str, Ints | slice]:
    """Each unit's rows, in the order in which the units first appear."""
    if column is None:
        return {LONE: slice(None)}
    cells = table.columns[column]
    places = {name: place for place, name in enumerate(dict.fromkeys(cells))}
    if "" in places:
        raise table.refusal(column, cells.index(""), "should name the unit.")
    if len(places) > MOST_UNITS:
        raise InputError(f"A batch may have at most {MOST_UNITS} units, and '{table.names[column]}' names more.")
    codes = np.fromiter(map(places.__getitem__, cells), np.int16, len(cells))
    rows = np.split(np.argsort(codes, kind="stable"), np.cumsum(np.bincount(codes))[:-1])
    return dict(zip(places, rows, strict=True))


def _factor(table: Table, column: int, known: dict[str, float]) -> float:
    """From the unit in a column's header to the plain one."""
    unit = split_unit(table.names[column])[1]
    if (factor := known.get(unit) or known.get(unit.casefold())) is None:
        raise InputError(f"Column '{table.names[column]}' should be in {'Hz' if known is HERTZ else 'seconds'}.")
    return factor


def _power(study: NoiseStudy, table: Table, column: int) -> Floats:
    if study.scale is None and re.search(r"√|sqrt|rt ?hz|\bdb|дб", table.names[column], re.IGNORECASE):
        raise InputError(
            f"Column '{table.names[column]}' does not look like a power density. Say what it is, with 'scale'."
        )
    values = numbers(table, column)
    if study.scale == "decibel":
        return np.asarray(10 ** (values / 10))
    return np.copysign(values**2, values) if study.scale == "amplitude" else values


def _spectra(study: NoiseStudy, table: Table, unit: int | None, columns: tuple[int, int]) -> dict[str, Spectrum]:
    frequency, density = (
        numbers(table, columns[0]) * _factor(table, columns[0], HERTZ),
        _power(study, table, columns[1]),
    )
    usable = (frequency >= LOWEST) & (frequency <= HIGHEST)
    check_rows(
        table, columns[0], usable | (frequency == 0), f"should be a frequency from {LOWEST:g} to {HIGHEST:g} Hz."
    )
    low, high = study.band or (0, np.inf)
    positive = (density >= SMALLEST_DENSITY) & (density <= LARGEST_DENSITY)
    check_rows(
        table,
        columns[1],
        positive | ~usable | (frequency < low) | (frequency > high),
        f"should be a density above 0, from {SMALLEST_DENSITY:g} to {LARGEST_DENSITY:g}. For decibels, set 'scale'.",
    )
    spectra = {}
    for name, own in _units(table, unit).items():
        rows = np.arange(len(table))[own]
        rows = rows[usable[rows] & positive[rows]]
        rows = rows[np.argsort(frequency[rows], kind="stable")]
        if len(repeated := rows[1:][np.diff(frequency[rows]) == 0]):
            raise table.refusal(columns[0], int(repeated.min()), "comes twice. For a batch, add a column 'unit'.")
        spectra[name] = Spectrum(frequency[rows], density[rows])
    return spectra


def _rate(study: NoiseStudy, times: Floats | None) -> float:
    """The study's own, or else that of an evenly spaced column of times."""
    if study.sample_rate:
        return study.sample_rate
    if times is None:
        raise InputError("A record needs its sample rate, or a column 'time' in seconds.", "sample_rate")
    step = (times[-1] - times[0]) / (len(times) - 1)
    if not 1 / HIGHEST <= step <= 1 / LOWEST or np.abs(np.diff(times) / step - 1).max() > 0.5:
        raise InputError(
            "The times do not rise in even steps. If the samples are even, give their rate.", "sample_rate"
        )
    return float(1 / step)


def _record(study: NoiseStudy, name: str, values: Floats, times: Floats | None, field: str) -> Record:
    whose = "The record" if name == LONE else f"The record of '{name}'"
    if len(values) < 2 * SHORTEST_SEGMENT:
        raise InputError(f"{whose} needs at least {2 * SHORTEST_SEGMENT} samples, and has {len(values)}.", field)
    rate = _rate(study, times)
    if study.band and study.band[1] > rate / 2 * (1 + 1e-9):
        raise InputError(f"A record shows nothing above half its sample rate, {given(rate / 2)} Hz.", "band")
    if study.band and study.band[0] < (lowest := BINS_BELOW_BAND * rate / (len(values) // 2 * 2)) * (1 - 1e-9):
        raise InputError(
            f"{whose} lasts {number(len(values) / rate)} s, which is too short for a band from {given(study.band[0])} "
            f"Hz. Start the band at {number(lowest * 1.05, 2)} Hz or, better, at several times that.",
            "band",
        )
    return Record(values, rate)


def _records(study: NoiseStudy, table: Table, unit: int | None, field: str, context: Context) -> dict[str, Record]:
    with within(field):
        others = [column for column in range(len(table.names)) if column != unit]
        # A lone column of numbers is the record, whatever it is called.
        column = others[0] if len(others) == 1 else table.find("value", VALUE)
        if column is None:
            raise InputError(
                "The table needs a column 'value' for a record, or 'frequency' and 'density' for a spectrum. "
                f"It has {', '.join(map(repr, table.names))}."
            )
        time = None if study.sample_rate or len(others) == 1 else table.find("time", ["t", "время"])
        values, units = numbers(table, column), _units(table, unit)
        if max(-values.min(), values.max()) > LARGEST_VALUE:
            check_rows(table, column, np.abs(values) <= LARGEST_VALUE, "is too large for a signal.")
        times = None if time is None else numbers(table, time) * _factor(table, time, SECONDS)
    if unit is None and table.row_numbers[-1] - table.row_numbers[0] >= len(table):
        context.warn(
            "The record has empty rows, which were closed up. If samples are missing, the spectrum is distorted."
        )
    context.warn(*table.ignoring([unit, column, time]))
    return {
        name: _record(study, name, values[rows], None if times is None else times[rows], field)
        for name, rows in units.items()
    }


def read(
    study: NoiseStudy, reference: TableRef, field: str, context: Context
) -> dict[str, Record] | dict[str, Spectrum]:
    with within(field):
        table = context.sources.table(reference, study.reading)
        if not len(table):
            raise InputError("There are no rows.")
        unit = table.find("unit", UNIT) if len(table.names) > 1 else None
        if (frequency := table.find("frequency", FREQUENCY)) is not None:
            columns = frequency, table.need("density", DENSITY)
            context.warn(*table.ignoring([unit, *columns]))
            return _spectra(study, table, unit, columns)
    return _records(study, table, unit, field, context)
