"""Colours, each with a dash, a symbol and a hatch, so that grey print loses nothing. They match the pages'."""

from dataclasses import dataclass
from typing import Any

INK, MUTED, GRID = "#26323c", "#566471", "#e3e8ec"
# Okabe and Ito's colours, which stay apart for colour-blind readers.
COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#8a6d00", "#5b6770"]
DASHES = [(4, 2), (4, 2), (1, 1.5), (4, 1.5, 1, 1.5), (8, 2.5)]
SYMBOLS = "osD^PXv"
HATCHES = ["", "/////", "....", "\\\\\\\\\\", "xxxx", "----", "||||", "+++"]
TONES = {
    "grey": ("#aab4bd", "....", "h"),
    "green": ("#5fb98f", "", "o"),
    "yellow": ("#e8c22e", "/////", "D"),
    "orange": ("#ec8a2c", "\\\\\\\\\\", "^"),
    "red": ("#c62f21", "xxxx", "X"),
    "blue": ("#3d8fc6", "----", "s"),
}


@dataclass(frozen=True)
class Look:
    colour: str
    hatch: str
    symbol: str
    dash: tuple[float, ...]


def look(series: dict[str, Any], alone: bool = False) -> Look:
    """Points that are `alone` on their chart are circles, whatever their colour."""
    number = series["colour"]
    own = COLOURS[number % len(COLOURS)], HATCHES[number % len(HATCHES)], SYMBOLS[0 if alone else number % len(SYMBOLS)]
    colour, hatch, symbol = TONES.get(series.get("tone") or "", own)
    return Look(colour, hatch, symbol, DASHES[number % len(DASHES)])
