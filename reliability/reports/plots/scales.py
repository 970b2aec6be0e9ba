"""The range and the ticks of an axis."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.ticker import MaxNLocator

from reliability.core.arrays import Floats
from reliability.reports.lettering import width_of
from reliability.studies.base import wording

Block = dict[str, Any]
Ticks = list[tuple[float, str]]
SIZE = 7.0
IN_ROWS = ("rows", "ranges", "timeline")
# Matplotlib's transforms overflow well before a float does.
LARGEST = 1e100


@dataclass(frozen=True)
class Scale:
    start: float
    end: float
    log: bool

    def share(self, value: float) -> float:
        """From 0 to 1 along the axis, if in view."""
        if not self.log:
            return (value - self.start) / (self.end - self.start)
        return math.log(value / self.start) / math.log(self.end / self.start) if value > 0 else -math.inf

    def shows(self, value: float) -> bool:
        return -1e-9 <= self.share(value) <= 1 + 1e-9


def floats(values: Any) -> Floats:
    return np.asarray(np.clip(np.array([] if values is None else values, float), -LARGEST, LARGEST))


def _drawn(chart: Block, side: str) -> Floats:
    keys = [side, f"{side}_low", f"{side}_high", f"{side}2"]
    parts = [floats(series.get(key)) for series in chart["series"] for key in keys]
    parts.append(floats([mark["value"] for mark in chart["marks"] if mark["axis"] == side]))
    styles = {series["style"] for series in chart["series"]}
    if styles & ({"bars", "areas"} if side == "y" else {"rows"}):
        parts.append(np.zeros(1))
    if side == "x" and "bars" in styles:
        parts += [part + shift * bar_pitch(chart) for part in parts for shift in (-0.5, 0.5)]
    values = np.concatenate(parts)
    return values[values > 1 / LARGEST] if chart[side]["log"] else values[~np.isnan(values)]


def bar_pitch(chart: Block) -> float:
    places = np.unique([x for own in chart["series"] if own["style"] == "bars" for x in own["x"] if x is not None])
    return float(np.diff(floats(places)).min() or 1) if len(places) > 1 else 1.0


def scale_of(chart: Block, side: str) -> Scale:
    log, given = chart[side]["log"], floats(chart[side]["range"])
    if (
        len(given)
        and abs(given[0] - given[1]) > 1e-13 * abs(given).max() + 1 / LARGEST
        and (not log or min(given) > 1 / LARGEST)
    ):
        return Scale(given[0], given[1], log)
    values = _drawn(chart, side)
    values = np.log10(values) if log else values
    low, high = (float(values.min()), float(values.max())) if len(values) else (0.0, 1.0)
    styles = {series["style"] for series in chart["series"]}
    tight = side == "x" and not styles & {"points", "labels", "ranges", "rows"} and not chart["marks"]
    margin = (high - low) * (0.1 if "labels" in styles else 0 if tight or "timeline" in styles else 0.05)
    if high - low <= 1e-13 * max(abs(low), abs(high), log) + 1 / LARGEST:
        margin = 0.5 if log or abs(low) < 1e-90 else 0.05 * abs(low)
    low, high = low if low == 0 and high > 0 and not log and "labels" not in styles else low - margin, high + margin
    return Scale(10**low, 10**high, log) if log else Scale(low, high, log)


def ticks_of(axis: Block, scale: Scale, length: float, across: bool) -> Ticks:
    """Those of a horizontal axis, which runs `across`, are thinned until their labels keep apart."""
    if axis["ticks"]:
        return [(place, label) for place, label in axis["ticks"] if place is not None and scale.shows(place)]
    decades = abs(math.log10(scale.end / scale.start)) if scale.log else 0
    ticks = Ticks()
    for most in range(min(max(int(length / (22 if across else 17)), 2), 12), 1, -1):
        found = _logarithmic(scale, most) if decades > 1 else _linear(scale, most)
        ticks = [tick for tick in found if scale.shows(tick[0])]
        if not across or keep_apart(ticks, scale, length):
            break
    return ticks


def keep_apart(ticks: Ticks, scale: Scale, length: float) -> bool:
    places = np.array([scale.share(place) * length for place, _ in ticks])
    widths = np.array([width_of(label, SIZE) for _, label in ticks])
    return bool(np.all(abs(np.diff(places)) >= (widths[1:] + widths[:-1]) / 2 + 5))


def _linear(scale: Scale, most: int) -> Ticks:
    places = np.asarray(MaxNLocator(most, steps=[1, 2, 5, 10]).tick_values(*sorted((scale.start, scale.end))))
    decimals = -math.floor(math.log10(places[1] - places[0]) + 0.01)
    values = [round(float(place), decimals) + 0.0 for place in places]
    if not 1e-4 <= max(map(abs, values)) < 1e7:
        return [(value, wording.given(value)) for value in values]
    return [(v, f"{v:,.{max(decimals, 0)}f}".replace(",", wording.SPACE).replace("-", "−")) for v in values]


def _logarithmic(scale: Scale, most: int) -> Ticks:
    low, high = sorted((math.log10(scale.start), math.log10(scale.end)))
    steps = next((own for own in ((1, 2, 5), (1, 3)) if len(own) * (high - low) <= most + 1), (1,))
    powers = range(math.floor(low), math.ceil(high) + 1, math.ceil((high - low) / (most + 1)))
    values = [float(f"{step}e{power}") for power in powers for step in steps]
    return [(value, wording.given(value).removeprefix("1×")) for value in values]
