"""Marks, zones and the labels of points, each placed clear of the others."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, Bbox

from reliability.reports.lettering import fitted, width_of
from reliability.reports.palette import INK, MUTED, TONES
from reliability.reports.plots.scales import Block, Scale

SIZE, LINE, MOST_LABELS, MOST_TRIED = 6.5, 8.5, 80, 8
# Where a label may stand: its side of the point, and how far its near edge and its middle lie from it.
BESIDE = [(1, 4.5, 0.0), (-1, 4.5, 0.0), (0, 0, 8.0), (0, 0, -8.0)]
BESIDE += [(side, 3.2, up) for up in (7.5, -7.5) for side in (1, -1)]
LED = [(side, 14.0, way * step * (LINE + 0.3)) for step in range(9) for way in (1, -1) for side in (1, -1)]
BACKING = {"facecolor": "white", "alpha": 0.75, "linewidth": 0, "pad": 0.6}


class Spot(NamedTuple):
    """Its centre is in points from the bottom left of the plotting area."""

    x: float
    y: float
    width: float
    height: float = LINE

    def overlaps(self, other: "Spot") -> bool:
        across, up = abs(self.x - other.x), abs(self.y - other.y)
        return 2 * across < self.width + other.width and 2 * up < self.height + other.height


@dataclass
class Overlay:
    axes: Axes
    scales: dict[str, Scale]
    width: float
    height: float
    taken: list[Spot] = field(default_factory=list)
    lines: list[Path] = field(default_factory=list)

    def draw(self, chart: Block) -> None:
        points = [
            (Spot(self.scales["x"].share(x) * self.width, self.scales["y"].share(y) * self.height, 6, 6), label)
            for series in chart["series"]
            if series["style"] == "labels"
            for x, y, label in zip(series["x"], series["y"], series["labels"] or [], strict=False)
            if None not in (x, y) and self.scales["x"].shows(x) and self.scales["y"].shows(y)
        ]
        self.taken += [point for point, _ in points]
        to_points = self.axes.transData + self.axes.transAxes.inverted() + Affine2D().scale(self.width, self.height)
        self.lines += [
            to_points.transform_path(own.get_path()) for own in self.axes.lines if own.get_linestyle() != "None"
        ]
        for mark in chart["marks"]:
            if mark["value"] is not None and self.scales[mark["axis"]].shows(mark["value"]):
                self._mark(mark)
        for zone in chart.get("zones", []):
            self._zone(zone)
        for point, label in [own for own in points if own[1]][:MOST_LABELS]:
            self._label(point, fitted(label, SIZE, self.width / 2))

    def _is_crossed(self, spot: Spot) -> bool:
        box = Bbox.from_bounds(spot.x - spot.width / 2, spot.y - spot.height / 2, spot.width, spot.height)
        return any(line.intersects_bbox(box, filled=False) for line in self.lines)

    def _write(self, text: str, options: Iterable[Spot], **style: Any) -> Spot | None:
        """In a place that is free, if any is: the first that no line crosses, or else the first."""
        free = [own for own in options if not any(map(own.overlaps, self.taken))][:MOST_TRIED]
        spot = min(free, key=self._is_crossed, default=None)
        if spot and text:
            self.taken.append(spot)
            place: dict[str, Any] = {"transform": self.axes.transAxes, "ha": "center", "va": "center"}
            self.axes.text(spot.x / self.width, spot.y / self.height, text, size=SIZE, zorder=5, **place, **style)
        return spot

    def _mark(self, mark: Block) -> None:
        share, label = self.scales[mark["axis"]].share(mark["value"]), fitted(mark["label"], SIZE, 0.8 * self.width)
        width = width_of(label, SIZE) + 3
        if mark["axis"] == "x":
            x = max(min(share * self.width, self.width + 8 - width / 2), width / 2 - 8)
            options = [Spot(x, self.height + 5.5 - step * LINE, width) for step in range(6)]
        else:
            places = (width / 2 + 1, self.width - width / 2, self.width / 2)
            options = [Spot(x, share * self.height + side, width) for x in places for side in (5.5, -5.5)]
        ends = ([share, share], [0.0, 1.0])[:: 1 if mark["axis"] == "x" else -1]
        line = Line2D(ends[0], ends[1], transform=self.axes.transAxes, color=INK, linewidth=0.9, linestyle=(0, (4, 2)))
        self.axes.add_artist(line).set(zorder=4, clip_on=False)
        self._write(label, options, bbox=BACKING)
        self.lines.append(Path([(x * self.width, y * self.height) for x, y in zip(*ends, strict=True)]))

    def _zone(self, zone: Block) -> None:
        ends = (-math.inf if zone["low"] is None else zone["low"], math.inf if zone["high"] is None else zone["high"])
        start, end = sorted(min(max(self.scales[zone["axis"]].share(own), 0), 1) for own in ends)
        if not end > start:
            return
        area = ((start, 0), end - start, 1) if zone["axis"] == "x" else ((0, start), 1, end - start)
        shade: dict[str, Any] = {"facecolor": f"{TONES[zone['tone']][0]}2e", "edgecolor": "white", "linewidth": 0.5}
        self.axes.add_artist(Rectangle(*area, transform=self.axes.transAxes, zorder=0, **shade))
        label, middle = fitted(zone["label"], SIZE, 0.8 * min(self.width, self.height)), (start + end) / 2
        width = width_of(label, SIZE) + 4
        upright = zone["axis"] == "x" and (end - start) * self.width < width
        if zone["axis"] == "y":
            y = max(middle * self.height, end * self.height - 6)
            options = [Spot(width / 2 + (self.width - width) * share, y, width, SIZE) for share in (1, 0, 0.5)]
        elif upright:
            options = [Spot(middle * self.width, self.height - width / 2 - n * LINE, SIZE, width) for n in range(8)]
        else:
            options = [Spot(middle * self.width, self.height - 6 - step * LINE, width) for step in range(8)]
        self._write(label, options, color=MUTED, style="italic", rotation=90 * upright)

    def _label(self, point: Spot, label: str) -> None:
        width, options = width_of(label, SIZE) + 1.5, dict[Spot, tuple[int, float, float]]()
        for side, far, up in [*BESIDE, *LED]:
            x, y = point.x + side * (far + width / 2), point.y + up
            if width / 2 < x < self.width + 10 - width / 2 and LINE / 2 < y < self.height + 6:
                options[Spot(x, y, width)] = side, far, up
        if (spot := self._write(label, options)) and options[spot] in LED:
            side, far, _ = options[spot]
            across = [point.x / self.width, (point.x + side * far) / self.width]
            ends = across, [point.y / self.height, spot.y / self.height]
            self.axes.add_artist(Line2D(*ends, transform=self.axes.transAxes, color=MUTED, linewidth=0.4))
