"""Graphs in layers, with a box on each link.

A node's layer is its distance from the first, whichever way the links point. So a link joins one layer to the next,
with its box in a column between the two, or stays in its layer, like the rung of a ladder.
"""

import math
from dataclasses import dataclass, field
from itertools import pairwise
from statistics import fmean

from reliability.reports.diagrams.shapes import LINE, Box, at, wire

Point = tuple[float, float]
COLUMN_GAP, GAP, SWEEPS = 26, 16, 4


@dataclass(frozen=True)
class Link:
    start: str
    end: str
    box: Box


@dataclass(eq=False)
class _Item:
    """A node, a link's box, or a bend of a long link. `along` runs across the layers, and `across` within one."""

    box: Box
    length: float
    breadth: float
    along: float = 0
    across: float = 0
    neighbours: list["_Item"] = field(default_factory=list)


def _layers(names: list[str], links: list[Link], last: str | None) -> dict[str, int]:
    near: dict[str, list[str]] = {name: [] for name in names}
    for link in links:
        near[link.start].append(link.end)
        near[link.end].append(link.start)
    layers: dict[str, int] = {}
    for first in names:
        queue = [] if first in layers or first == last else [first]
        layers |= dict.fromkeys(queue, 0)
        for name in queue:
            found = [other for other in dict.fromkeys(near[name]) if other not in layers and other != last]
            layers |= dict.fromkeys(found, layers[name] + 1)
            queue += found
    return layers if last is None else layers | {last: max(layers.values(), default=0) + 1}


class Graph:
    """The first node stands first, and `last`, if given, stands alone at the end."""

    def __init__(self, nodes: dict[str, Box], links: list[Link], last: str | None = None, downward: bool = False):
        self.downward, self.layers = downward, _layers(list(nodes), links, last)
        self.columns: list[list[_Item]] = [[] for _ in range(2 * max(self.layers.values()) + 2)]
        self.nodes = {name: self._add(nodes[name], 2 * layer) for name, layer in self.layers.items()}
        self.routes = [self._route(link) for link in links]
        self.columns = [column for column in self.columns if column]
        for sweep in range(SWEEPS):
            for column in self.columns[:: -1 if sweep % 2 else 1]:
                self._settle(column)
        self.length, self.breadth = self._place()

    def _add(self, box: Box, column: int, place: int | None = None) -> _Item:
        item = _Item(box, *((box.height, box.width) if self.downward else (box.width, box.height)))
        self.columns[column].insert(len(self.columns[column]) if place is None else place, item)
        return item

    def _route(self, link: Link) -> list[_Item]:
        start, end = self.nodes[link.start], self.nodes[link.end]
        first, last = 2 * self.layers[link.start], 2 * self.layers[link.end]
        if first != last:
            columns = range(first, last, 1 if last > first else -1)[1:]
            between = [self._add(Box(0, 0, 0, "") if n else link.box, column) for n, column in enumerate(columns)]
        elif abs((one := self.columns[first].index(start)) - (other := self.columns[first].index(end))) == 1:
            between = [self._add(link.box, first, max(one, other))]
        else:
            between = [self._add(link.box, first + 1)]
        for before, after in pairwise([start, *between, end]):
            before.neighbours.append(after)
            after.neighbours.append(before)
        return [start, *between, end]

    def _settle(self, column: list[_Item]) -> None:
        """Each item moves towards its neighbours in other columns, as far as those beside it allow."""
        outside = {item: [own.across for own in item.neighbours if own not in column] for item in column}
        wanted = {item: fmean(outside[item] or [item.across]) for item in column}
        # A rung must stay between its two nodes.
        if not any(own in column for item in column for own in item.neighbours):
            column.sort(key=wanted.__getitem__)
        edge = -math.inf
        for item in column:
            item.across = max(wanted[item], edge + item.breadth / 2)
            edge = item.across + item.breadth / 2 + GAP
        shift = fmean(wanted[item] - item.across for item in column)
        for item in column:
            item.across += shift

    def _place(self) -> Point:
        items, edge = [item for column in self.columns for item in column], 0.0
        least = min(item.across - item.breadth / 2 for item in items)
        for column in self.columns:
            length = max(item.length for item in column)
            for item in column:
                item.along, item.across = edge + length / 2, item.across - least
            edge += length + COLUMN_GAP
        return edge - COLUMN_GAP, max(item.across + item.breadth / 2 for item in items)

    def _point(self, item: _Item, along: float = 0) -> Point:
        return (item.across, item.along + along) if self.downward else (item.along + along, item.across)

    def centre(self, name: str) -> Point:
        return self._point(self.nodes[name])

    def _line(self, route: list[_Item], directed: bool) -> str:
        start, *between, end = route
        points = [self._point(start)]
        for item in between:
            # Straight through the box, unless the link turns back at it or stays in its layer.
            way = (end.along > start.along) - (end.along < start.along)
            points += [self._point(item, side * way * (item.length / 2 + 4)) for side in (-1, 1)]
        tip = _rim(end.box, self._point(end), points[-1])
        angle = math.degrees(math.atan2(tip[1] - points[-1][1], tip[0] - points[-1][0]))
        head = f'<path d="M0 0l-9 -3.5v7z" fill="{LINE}" transform="rotate({angle:.1f})"/>'
        return wire(*points, tip if directed else self._point(end)) + at(*tip, head) * directed

    def drawn(self, directed: bool) -> Box:
        shapes = [self._line(route, directed) for route in self.routes]
        for item in (item for column in self.columns for item in column if item.box.svg):
            x, y = self._point(item)
            shapes.append(at(x - item.box.width / 2, y - item.box.height / 2, item.box.svg))
        width, height = (self.breadth, self.length) if self.downward else (self.length, self.breadth)
        return Box(width, height, height / 2, "".join(shapes))


def _rim(box: Box, centre: Point, outside: Point) -> Point:
    """Where the line from a point to the centre of a box with round corners meets its outline."""
    across, down = outside[0] - centre[0], outside[1] - centre[1]
    reach = ((2 * across / box.width) ** 4 + (2 * down / box.height) ** 4) ** 0.25 or 1
    return centre[0] + across / reach, centre[1] + down / reach
