"""A chart as SVG. The margins follow from the widths of its words, which is much quicker than a layout engine."""

import io
import math
import warnings
from threading import Lock
from typing import Any

from matplotlib import style
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from reliability.core.arrays import quiet
from reliability.reports.lettering import FAMILY, Picture, fitted, width_of, wrapped
from reliability.reports.palette import GRID, INK, MUTED
from reliability.reports.plots import series
from reliability.reports.plots.overlay import Overlay
from reliability.reports.plots.scales import IN_ROWS, SIZE, Block, Scale, Ticks, keep_apart, scale_of, ticks_of

HEIGHT, TOP, RIGHT, LINE = 122.0, 12.0, 14.0, 10.0
MOST_ROWS, MOST_IN_LEGEND = 70, 30
SETTINGS: dict[str, Any] = {
    "font.family": FAMILY,
    "font.size": SIZE,
    # Users' text is never TeX, and stays text that can be searched.
    "text.parse_math": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "bathtub",
    "text.color": INK,
    "hatch.linewidth": 0.5,
    "axes.edgecolor": "#9aa7b2",
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "grid.color": GRID,
    "grid.linewidth": 0.5,
}
# Matplotlib's settings and fonts are global, and a server writes reports in several threads.
_drawing = Lock()
# The letters are drawn later, by typst or by the browser.
warnings.filterwarnings("ignore", r"Glyph \d+ .* missing from font")


@quiet
def pictures(stored: Block, width: float) -> list[Picture]:
    """One, unless the chart has more rows than a page can hold."""
    chart = series.prepared(stored)
    parts = [chart]
    if _styles(chart) & set(IN_ROWS) and (rows := len(chart["y"]["ticks"])) > MOST_ROWS:
        each = math.ceil(rows / math.ceil(rows / MOST_ROWS))
        ranges = [(min(first + each, rows) - 0.5, first - 0.5) for first in range(0, rows, each)]
        parts = [chart | {"y": chart["y"] | {"range": own}} for own in ranges]
    with _drawing, style.context(["default", SETTINGS]):
        return [_picture(part, width) for part in parts]


def _styles(chart: Block) -> set[str]:
    return {own["style"] for own in chart["series"]}


def _picture(chart: Block, width: float) -> Picture:
    scales = {side: scale_of(chart, side) for side in "xy"}
    in_rows, up = bool(_styles(chart) & set(IN_ROWS)), _height(chart, scales["y"])
    y_ticks = _y_labels(ticks_of(chart["y"], scales["y"], up, False), up, 0.36 * width)
    y_title = wrapped(chart["y"]["title"], SIZE, up + 2 * TOP) if chart["y"]["title"] else []
    names = max((width_of(line, SIZE) for _, name in y_ticks for line in name.split("\n")), default=0) + 4
    left = max(names + LINE * len(y_title) + 3, RIGHT)
    across = width - left - RIGHT
    x_ticks, upright, depth = _x_labels(ticks_of(chart["x"], scales["x"], across, True), scales["x"], across)
    legend, columns = _legend(chart, width - 10)
    below = LINE * math.ceil(len(legend) / columns) + 4 * bool(legend)
    bottom = below + depth + LINE * bool(chart["x"]["title"]) + 5
    height = bottom + up + TOP

    figure = Figure((width / 72, height / 72), dpi=72)
    axes = figure.add_axes((left / width, bottom / height, across / width, up / height))
    _frame(axes, scales, x_ticks, y_ticks)
    axes.tick_params("x", labelrotation=90 * upright)
    axes.grid(axis="x" if in_rows else "y" if "bars" in _styles(chart) else "both")
    if "timeline" in _styles(chart):
        # A tree reads by its indents, so its names stand flush left.
        axes.set_yticklabels([name for _, name in y_ticks], ha="left")
        axes.tick_params("y", pad=names)
    x_title = fitted(chart["x"]["title"], SIZE, across + 2 * RIGHT)
    figure.text((left + across / 2) / width, (below + 4) / height, x_title, ha="center", color=MUTED)
    for line, words in enumerate(y_title):
        place = (LINE * line + SIZE) / width, (bottom + up / 2) / height
        figure.text(*place, words, rotation=90, rotation_mode="anchor", ha="center", color=MUTED)
    handles = [series.draw(axes, own, chart) for own in chart["series"]]
    Overlay(axes, scales, across, up).draw(chart)
    _add_legend(figure, {handles[place]: name for place, name in legend.items()}, columns)
    svg = io.StringIO()
    figure.savefig(svg, format="svg", metadata=dict.fromkeys(("Creator", "Date", "Format", "Type")))
    return Picture(svg.getvalue()[svg.getvalue().index("<svg") :], width, height)


def _height(chart: Block, scale: Scale) -> float:
    if not _styles(chart) & set(IN_ROWS):
        return max(HEIGHT * (1.25 if "labels" in _styles(chart) else 1), min(len(chart["y"]["ticks"] or []) * 8.0, 560))
    rows = abs(scale.end - scale.start)
    least = 8.0 if "timeline" in _styles(chart) else max(9, 4 * len(chart["series"]))
    return min(max(min(HEIGHT, (20 if _styles(chart) == {"rows"} else 28) * rows), least * rows), 560)


def _y_labels(ticks: Ticks, up: float, room: float) -> Ticks:
    lines = 2 if up >= 17 * len(ticks) else 1
    return [(at, "\n".join(wrapped(name, SIZE, room, lines))) for at, name in ticks]


def _x_labels(ticks: Ticks, scale: Scale, across: float) -> tuple[Ticks, bool, float]:
    """Names that would collide are wrapped, or else stand upright. Also gives the depth that they take."""
    if keep_apart(ticks, scale, across):
        return [(at, fitted(name, SIZE, across / 2)) for at, name in ticks], False, LINE
    room = across / len(ticks) - 2
    if all(width_of(word, SIZE) <= room for _, name in ticks for word in name.split()):
        lines = [wrapped(name, SIZE, room, 3) for _, name in ticks]
        ticks = [(at, "\n".join(own)) for (at, _), own in zip(ticks, lines, strict=True)]
        return ticks, False, 2 + 8.5 * max(map(len, lines))
    ticks = [(at, fitted(name, SIZE, 80)) for at, name in ticks[:: math.ceil(len(ticks) * 8 / across)]]
    return ticks, True, 4 + max(width_of(name, SIZE) for _, name in ticks)


def _frame(axes: Axes, scales: dict[str, Scale], x_ticks: Ticks, y_ticks: Ticks) -> None:
    axes.set_xscale("log" if scales["x"].log else "linear")
    axes.set_yscale("log" if scales["y"].log else "linear")
    axes.minorticks_off()
    for axis, ticks in ((axes.xaxis, x_ticks), (axes.yaxis, y_ticks)):
        axis.set_ticks([at for at, _ in ticks], [name for _, name in ticks])
    axes.set_xlim(scales["x"].start, scales["x"].end)
    axes.set_ylim(scales["y"].start, scales["y"].end)
    axes.tick_params(length=0, pad=3, labelcolor=INK)


def _legend(chart: Block, room: float) -> tuple[dict[int, str], int]:
    """The names by their series' places, and how many columns they make."""
    listed = [(place, own["name"]) for place, own in enumerate(chart["series"]) if own["in_legend"] and own["name"]]
    names = {place: fitted(name, SIZE, room - 30) for place, name in listed[:MOST_IN_LEGEND]}
    widths = [width_of(name, SIZE) + 28 for name in names.values()]
    for rows in range(1, len(widths)):
        columns = math.ceil(len(widths) / rows)
        # Matplotlib fills the first columns one deeper than the rest.
        each, deeper = divmod(len(widths), columns)
        starts = [column * each + min(column, deeper) for column in range(columns + 1)]
        if sum(max(widths[starts[n] : starts[n + 1]]) for n in range(columns)) <= room + 8:
            return names, columns
    return names, 1


def _add_legend(figure: Figure, entries: dict[Artist, str], columns: int) -> None:
    if entries:
        spacing: dict[str, Any] = {"borderpad": 0, "borderaxespad": 0.2, "labelspacing": 0.35, "handletextpad": 0.5}
        figure.legend(
            entries, entries.values(), loc="lower center", ncols=columns, frameon=False, columnspacing=1.4, **spacing
        )
