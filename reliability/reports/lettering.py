"""The one typeface of plots, diagrams and tables. It ships with Matplotlib, and has Latin, Greek and Cyrillic."""

from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path
from threading import Lock

import matplotlib
from matplotlib.ft2font import FT2Font, LoadFlags

FAMILY = "DejaVu Sans"
FONTS = Path(matplotlib.get_data_path()) / "fonts" / "ttf"
_font_in_use = Lock()


@dataclass(frozen=True)
class Picture:
    svg: str
    # In points, as it is best printed.
    width: float
    height: float


@cache
def _font() -> FT2Font:
    font = FT2Font(str(FONTS / "DejaVuSans.ttf"))
    font.set_size(100, 72)
    return font


@lru_cache(4096)
def _advance(sign: str) -> float:
    with _font_in_use:
        glyph = _font().load_glyph(_font().get_char_index(ord(sign)), LoadFlags.NO_HINTING)
    # In 65 536ths of a point, at a size of 100.
    return glyph.linearHoriAdvance / 65_536 / 100


def width_of(text: str, size: float) -> float:
    return size * sum(map(_advance, text))


def fitted(text: str, size: float, room: float) -> str:
    """On one line, and cut short with an ellipsis if need be."""
    text = text[:400].replace("\n", " ").replace("\t", " ")
    if width_of(text, size) <= room:
        return text
    left = room - width_of("…", size)
    for count, sign in enumerate(text):
        left -= width_of(sign, size)
        if left < 0:
            return f"{text[:count]}…"
    return text


def wrapped(text: str, size: float, room: float, most: int = 2) -> list[str]:
    """Broken after spaces, hyphens and underscores. The last line is cut short."""
    lines = list[str]()
    while len(lines) < most - 1 and (head := fitted(text, size, room)).endswith("…") and head != text:
        cut = max(head.rfind(sign) for sign in " _-") + 1 or len(head) - 1
        lines.append(head[:cut].rstrip())
        text = text[cut:]
    return [*lines, fitted(text, size, room)]
