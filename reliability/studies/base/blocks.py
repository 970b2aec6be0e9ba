"""What a result is shown as. Each medium renders these few blocks, and knows nothing of the kinds.

Runs store their blocks, so a field here may be added, but never renamed or removed.
"""

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from typing import Any, Literal

import numpy as np

from reliability.studies.base.results import Verdict, strict
from reliability.studies.base.wording import Worded

Style = Literal["line", "dashed", "steps", "points", "band", "rows", "ranges", "bars", "areas", "labels", "timeline"]
# Colours that carry a meaning. Each also has a pattern of its own.
Tone = Literal["grey", "green", "yellow", "orange", "red", "blue"]


@dataclass
class Finding:
    """The answer, in a sentence or three."""

    text: str
    verdict: Verdict | None = None


@dataclass
class Figure:
    label: str
    value: str
    note: str = ""


@dataclass
class Figures:
    items: list[Figure]


@dataclass
class Table:
    title: str
    columns: list[str]
    rows: list[list[str]]
    note: str = ""
    # For each row, the names that it lights up in the diagram.
    lights: list[list[str]] | None = None
    # Detail that a page shows only when asked.
    folded: bool = False


@dataclass
class Axis:
    title: str
    log: bool = False
    # Positions and their labels, for a scale that is neither linear nor logarithmic.
    ticks: list[tuple[float, str]] | None = None
    # In the data's units, on a logarithmic axis too.
    range: tuple[float, float] | None = None


@dataclass
class Series:
    """A `band` lies between `y` and `y2`. `ranges` are horizontal: a point at `x`, from `x_low` to `x_high`.

    `bars` stand side by side and `areas` are stacked. `labels` are points with their labels printed. A `timeline` has
    a span from `x_low` to `x_high` on the row named in `y`, and `x` repeats `x_low`.
    """

    name: str
    style: Style
    x: Any
    y: Any
    y2: Any = None
    x_low: Any = None
    x_high: Any = None
    # Series with the same number share a colour.
    colour: int = 0
    labels: Sequence[str] | None = None
    in_legend: bool = True
    # Vertical error bars.
    y_low: Any = None
    y_high: Any = None
    # In place of `colour`.
    tone: Tone | None = None
    # On a scale of its own, such as probability paper: what `y` and `y2` read as.
    y_read: Any = None
    y2_read: Any = None

    def __post_init__(self) -> None:
        for name in ("x", "y", "y2", "x_low", "x_high", "y_low", "y_high", "y_read", "y2_read"):
            if (values := getattr(self, name)) is not None:
                setattr(self, name, np.asarray(values).tolist())


@dataclass
class Mark:
    """A labelled line across a chart, at a value of one axis."""

    axis: Literal["x", "y"]
    value: float
    label: str


@dataclass
class Zone:
    """A labelled, shaded range of one axis. An end that is None runs to the edge of the chart."""

    axis: Literal["x", "y"]
    low: float | None
    high: float | None
    label: str
    tone: Tone = "grey"


@dataclass
class Chart:
    title: str
    x: Axis
    y: Axis
    series: list[Series]
    marks: list[Mark] = field(default_factory=list)
    note: str = ""
    # Neighbouring charts of one group are alternatives: a page shows one at a time.
    group: str = ""
    zones: list[Zone] = field(default_factory=list)
    # The rows of a timeline from the top down, with each one's depth in a tree.
    rows: list[tuple[str, int]] | None = None


@dataclass
class Diagram:
    """`logic` holds a system's sections as a study writes them; `states` holds states and transitions."""

    title: str
    form: Literal["logic", "states"]
    content: dict[str, Any]


@dataclass
class Notes:
    title: str
    items: list[str]
    # The items are ways to meet the requirement. A report repeats them beside its verdict.
    advice: bool = False


@dataclass
class Paragraphs:
    """A person's own words. An empty line parts paragraphs."""

    text: str


Block = Finding | Figures | Table | Chart | Diagram | Notes | Paragraphs


def as_json(blocks: Sequence[Block]) -> list[dict[str, Any]]:
    """A table gains `values`, and each figure `numbers`: what stands behind their text, unrounded."""
    return [_stored(block) for block in blocks]


def _stored(block: Block) -> dict[str, Any]:
    stored = {"type": type(block).__name__.lower(), **strict(asdict(block))}
    if isinstance(block, Table):
        stored["values"] = [[_numbers(cell) for cell in row] for row in block.rows]
    elif isinstance(block, Figures):
        for item, figure in zip(stored["items"], block.items, strict=True):
            ends = {part: own for part, own in (_numbers(figure.note) or {}).items() if part in ("lower", "upper")}
            item["numbers"] = ends | (_numbers(figure.value) or {}) or None
    return stored


def _numbers(text: str) -> dict[str, float | str] | None:
    """JSON has no infinity, so that is kept as its sign."""
    if not isinstance(text, Worded) or not text.numbers:
        return None
    numbers: dict[str, float | str] = {
        part: own if math.isfinite(own) else "∞" if own > 0 else "−∞" for part, own in text.numbers.items()
    }
    return numbers | {"unit": text.unit} if text.unit else numbers
