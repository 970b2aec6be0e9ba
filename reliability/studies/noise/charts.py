"""The plots of a noise study."""

import math

import numpy as np

from reliability.core.arrays import Floats
from reliability.studies.base import wording
from reliability.studies.base.blocks import Axis, Chart, Mark, Series, Style
from reliability.studies.noise.inputs import NoiseStudy
from reliability.studies.noise.result import NoiseResult, NoiseUnit

MOST_SPECTRA, MOST_CURVES, MOST_NAMED = 6, 100, 40
FREQUENCY = Axis("Frequency, Hz", log=True)


def density_unit(study: NoiseStudy) -> str:
    return f"{study.signal_unit}²/Hz"


def _density_axis(study: NoiseStudy) -> Axis:
    return Axis(f"Density, {density_unit(study)}", log=True)


def _terms(unit: NoiseUnit, frequency: Floats) -> dict[str, Floats]:
    terms = {
        "1/f term": unit.level / frequency ** (unit.exponent if unit.flicker else 1),
        "Floor": np.full(len(frequency), unit.floor),
    }
    for place, own in enumerate(unit.lorentzians, 1):
        name = "Lorentzian" + f" {place}" * (len(unit.lorentzians) > 1)
        terms[name] = own.plateau.value / (1 + (frequency / own.corner.value) ** 2)
    return terms


def _curve(unit: NoiseUnit, points: int = 80) -> tuple[Floats, Floats]:
    frequency = np.geomspace(*unit.band, points)
    return frequency, np.sum(list(_terms(unit, frequency).values()), axis=0)


def _spectrum(study: NoiseStudy, title: str, unit: NoiseUnit) -> Chart:
    seen, (frequency, total) = unit.spectrum, _curve(unit)
    series = [Series("Measured", "points", seen.frequency, seen.density)]
    if seen.masked_frequency:
        series.append(Series("Masked", "points", seen.masked_frequency, seen.masked_density, colour=6))
    series.append(Series("Fit", "line", frequency, total, colour=1))
    for colour, (name, values) in enumerate(_terms(unit, frequency).items(), 2):
        # A term is drawn only where it matters, or it would stretch the axis.
        if (shown := values > total.min() / 5).any():
            series.append(Series(name, "dashed", frequency[shown], values[shown], colour=colour))
    note = "Each point is the mean over a narrow range of frequency."
    return Chart(title, FREQUENCY, _density_axis(study), series, note=note, group="Spectra")


def _both(study: NoiseStudy, title: str, before: NoiseUnit, after: NoiseUnit) -> Chart:
    series = []
    for colour, name, unit in ((0, "Before", before), (2, "After", after)):
        series.append(Series(name, "points", unit.spectrum.frequency, unit.spectrum.density, colour=colour))
        series.append(Series(f"{name}, fit", "line", *_curve(unit), colour=colour, in_legend=False))
    return Chart(title, FREQUENCY, _density_axis(study), series, group="Spectra")


def _batch(study: NoiseStudy, result: NoiseResult, names: list[str]) -> Chart:
    series: list[Series] = []
    for name in reversed(names[:MOST_CURVES]):
        rejected = name in result.reasons
        kind = "Rejected" if rejected else "Not rejected"
        frequency, total = _curve(result.units[name], 40)
        first = all(own.name != kind for own in series)
        style: Style = "dashed" if rejected else "line"
        colour = 1 if rejected else 7
        series.append(Series(kind, style, frequency, total, colour=colour, labels=[name] * 40, in_legend=first))
    note = "The fit of each unit." if len(names) <= MOST_CURVES else f"The fits of the {MOST_CURVES} worst units."
    return Chart("All units", FREQUENCY, _density_axis(study), series, note=note, group="Spectra")


def spectra(study: NoiseStudy, result: NoiseResult) -> list[Chart]:
    """Of a batch, the rejected units and then the noisiest."""
    names = sorted(result.units, key=lambda name: (name not in result.reasons, -result.units[name].level))
    if len(names) == 1:
        before, after = result.units[names[0]], result.after.get(names[0])
        if after is None:
            return [_spectrum(study, "Spectrum", before)]
        both = _both(study, "Before and after", before, after)
        return [both, _spectrum(study, "Before", before), _spectrum(study, "After", after)]
    return [_batch(study, result, names)] + [
        _both(study, name, result.units[name], result.after[name])
        if name in result.after
        else _spectrum(study, name, result.units[name])
        for name in names[:MOST_SPECTRA]
    ]


def _units_axis(names: list[str]) -> Axis:
    ticks = [(float(place), name) for place, name in enumerate(names, 1)] if len(names) <= MOST_NAMED else None
    return Axis("Unit" if ticks else "Unit, in the table's order", ticks=ticks, range=(0.5, len(names) + 0.5))


def _with_bars(name: str, order: list[str], rows: dict[str, list[float]], colour: int) -> list[Series]:
    """On a logarithmic axis, which cannot show a value or a bound of 0."""
    rows = {unit: row for unit, row in rows.items() if 0 < row[0] < math.inf}
    if not rows:
        return []
    value, lower, upper = np.array(list(rows.values())).T
    lower, upper = np.where(lower > 0, lower, value), np.where(np.isfinite(upper), upper, value)
    places = [order.index(unit) + 1 for unit in rows]
    return [Series(name, "points", places, value, y_low=lower, y_high=upper, colour=colour, labels=list(rows))]


def levels(study: NoiseStudy, result: NoiseResult) -> list[Chart]:
    names = list(result.units)
    rows = {name: list(vars(own.estimate("level")).values()) for name, own in result.units.items() if own.flicker}
    series = _with_bars("Not rejected", names, {name: rows[name] for name in rows if name not in result.reasons}, 0)
    series += _with_bars("Rejected", names, {name: rows[name] for name in rows if name in result.reasons}, 3)
    label = "Limit" if study.max_level else "Outliers"
    marks = [Mark("y", result.level_limit, label)] if math.isfinite(result.level_limit) else []
    note = f"With {wording.level(study.confidence)} intervals."
    if len(rows) < len(names):
        note += " Units with no clear 1/f noise are not shown."
    axis = Axis(f"Level at 1 Hz, {density_unit(study)}", log=True)
    charts = [Chart("Level of each unit", _units_axis(names), axis, series, marks, note, "The batch")]
    if result.comparison:
        ratios = {name: list(vars(own.level_ratio).values()) for name, own in result.comparison.units.items()}
        marks = [Mark("y", 1, "No change")] + ([Mark("y", study.max_ratio, "Limit")] if study.max_ratio else [])
        series, axis = _with_bars("Change", names, ratios, 0), Axis("Level after, over level before", log=True)
        charts.append(Chart("Change of each unit", _units_axis(names), axis, series, marks, note, "The batch"))
    return [chart for chart in charts if chart.series]
