"""Each style of series on Matplotlib's axes."""

from itertools import accumulate
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from reliability.core.arrays import Floats
from reliability.reports.palette import INK, Look, look
from reliability.reports.plots.scales import IN_ROWS, LARGEST, Block, bar_pitch, floats


def prepared(chart: Block) -> Block:
    """The same chart with its rows numbered and named by ticks, and each area lying from `y2` up to `y`."""
    series = [dict(own) for own in chart["series"]]
    _stack([own for own in series if own["style"] == "areas"])
    in_rows = [own for own in series if own["style"] in IN_ROWS]
    depths = dict(chart.get("rows") or [])
    for own in in_rows:
        depths |= {str(name): 0 for name in own["y"] if str(name) not in depths}
    if not in_rows:
        return chart | {"series": series}
    places = {name: place for place, name in enumerate(depths)}
    for own in in_rows:
        own["y"] = [places[str(name)] for name in own["y"]]
    ticks = [(places[name], "\u00a0" * 3 * depth + name) for name, depth in depths.items()]
    rows = {"log": False, "ticks": ticks, "range": (max(len(ticks), 1) - 0.5, -0.5)}
    return chart | {"series": series, "y": chart["y"] | rows}


def _stack(areas: list[Block]) -> None:
    grid = floats(areas[0]["x"] if areas else None)
    if all(own["x"] == areas[0]["x"] for own in areas):
        heights = [np.nan_to_num(floats(own["y"])) for own in areas]
    else:
        grid = np.unique(np.concatenate([floats(own["x"]) for own in areas]))
        heights = [np.interp(grid, floats(own["x"]), np.nan_to_num(floats(own["y"])), 0, 0) for own in areas]
    for own, height, top in zip(areas, heights, accumulate(heights), strict=True):
        own |= {"x": grid, "y": top, "y2": top - height}


def draw(axes: Axes, series: Block, chart: Block) -> Artist:
    """Gives what stands for the series in the legend."""
    style, x, y = series["style"], floats(series["x"]), floats(series["y"])
    dotted = [own for own in chart["series"] if own["style"] in ("points", "labels", "ranges")]
    seen = look(series, alone=len(dotted) == 1)
    peers = [own for own in chart["series"] if own["style"] == style]
    offset = (next(n for n, own in enumerate(peers) if own is series) + 0.5) / len(peers) - 0.5
    match style:
        case "band":
            return axes.fill_between(x, y, floats(series["y2"]), color=seen.colour, alpha=0.19, linewidth=0)
        case "areas":
            return axes.fill_between(x, y, floats(series["y2"]), **_filled(seen))
        case "timeline":
            # The outline keeps a span visible however short it is.
            outline = 0 if series.get("tone") in ("green", "grey") else 0.4
            return _boxes(axes, floats(series["x_low"]), floats(series["x_high"]), y - 0.36, y + 0.36, seen, outline)
        case "rows":
            y, half = y + 0.8 * offset, 0.4 / len(peers)
            _errors(axes, series, x, y, INK)
            return _boxes(axes, _floor(x, chart["x"]), x, y - half, y + half, seen)
        case "bars":
            x, half = x + 0.8 * offset * bar_pitch(chart), 0.4 * bar_pitch(chart) / len(peers)
            _errors(axes, series, x, y, INK)
            return _boxes(axes, x - half, x + half, _floor(y, chart["y"]), y, seen)
        case "ranges":
            rows = [row for own in peers for row in own["y"]]
            y = y + 0.6 * offset * (len(set(rows)) < len(rows))
    _errors(axes, series, x, y, seen.colour)
    if style in ("points", "labels", "ranges"):
        size = 5 if style != "points" else 3.4 if len(x) < 200 else 2
        return axes.plot(x, y, ls="", marker=seen.symbol, ms=size, mew=0, color=seen.colour, zorder=3)[0]
    (line,) = axes.plot(x, y, color=seen.colour, linewidth=0.8 if series["colour"] == 7 else 1.3)
    line.set_drawstyle("steps-post" if style == "steps" else "default")
    line.set_linestyle((0, seen.dash) if style == "dashed" else "solid")
    return line


def _floor(values: Floats, axis: Block) -> Floats:
    return np.full_like(values, 1 / LARGEST if axis["log"] else 0)


def _filled(seen: Look, outline: float = 0) -> dict[str, Any]:
    return {
        "facecolor": seen.colour,
        "edgecolor": seen.colour,
        "hatch": seen.hatch or None,
        "hatchcolor": "white",
        "linewidth": outline,
    }


def _boxes(
    axes: Axes, left: Floats, right: Floats, bottom: Floats, top: Floats, seen: Look, outline: float = 0
) -> Artist:
    """One path for them all: a patch for each would take seconds on a long timeline."""
    corners = np.array([(left, bottom), (right, bottom), (right, top), (left, top)]).transpose(2, 0, 1)
    path = Path.make_compound_path_from_polys(corners[np.isfinite(corners).all(axis=(1, 2))])
    return axes.add_artist(PathPatch(path, **_filled(seen, outline)))


def _errors(axes: Axes, series: Block, x: Floats, y: Floats, colour: str) -> None:
    for side, cap in (("x", "|"), ("y", "_")):
        if series.get(f"{side}_low") and series.get(f"{side}_high"):
            middle, level = (x, y) if side == "x" else (y, x)
            low, high = (floats(series[f"{side}_{end}"]) for end in ("low", "high"))
            ends = np.column_stack([low, middle, high, np.full_like(low, np.nan)]).ravel()
            points = (ends, np.repeat(level, 4))[:: 1 if side == "x" else -1]
            axes.plot(*points, color=colour, linewidth=0.9, marker=cap, ms=4, mew=0.9, markevery=2, zorder=2.5)
