"""A diagram block as pictures that fit a page. What does not fit in one is folded, and gets a sheet of its own."""

from dataclasses import dataclass
from typing import Any

from reliability.reports.diagrams.blocks import block_diagram
from reliability.reports.diagrams.graph import Graph, Link
from reliability.reports.diagrams.logic import Branch, Model
from reliability.reports.diagrams.shapes import LEAST_SCALE, Box, at, name_box, picture, scale_of, text, wire
from reliability.reports.diagrams.tree import fault_tree
from reliability.reports.lettering import Picture, width_of
from reliability.studies.base.wording import counted, given

# In the units of a drawing. At this size its letters are still 6.5 points high.
ROOM_ACROSS, ROOM_DOWN, LEAD = 880, 760, 12
# All the sheets together take about three pages.
MOST_HEIGHT = 2600
MOST_LINKS = 60


@dataclass(frozen=True)
class Sheets:
    pictures: list[Picture]
    note: str


def sheets(diagram: dict[str, Any]) -> Sheets:
    return _states(diagram["content"]) if diagram["form"] == "states" else _logic(Model(diagram["content"]))


def _drawn(root: Branch, model: Model) -> Box:
    if model.as_tree:
        return fault_tree(root, model, ROOM_ACROSS)
    box = block_diagram(root, model, ROOM_ACROSS - 2 * LEAD)
    width = box.width + 2 * LEAD
    leads = wire((0, box.axis), (LEAD, box.axis)) + wire((width - LEAD, box.axis), (width, box.axis))
    return Box(width, box.height, box.axis, leads + at(LEAD, 0, box.svg))


def _sheet(root: Branch, model: Model, opened: set[str]) -> list[str]:
    """Opens the groups, nearest first, while the drawing fits. Gives those that stay folded."""
    queue, folded = [root], list[str]()
    for branch in queue:
        if not branch.group or branch.name in opened:
            continue
        is_network = branch.group.form == "network"
        if is_network and len(branch.group.members) > MOST_LINKS:
            continue
        model.open(branch, most=40 if model.as_tree or branch.group.form == "series" else 14)
        box = _drawn(root, model)
        if scale_of(box) >= LEAST_SCALE if branch is root else box.width <= ROOM_ACROSS and box.height <= ROOM_DOWN:
            opened.add(branch.name)
            if is_network:
                folded += [child.name for child in branch.children if child.group]
            else:
                queue += branch.children
        else:
            branch.children = []
            folded += [branch.name] * (branch is not root)
    return folded


def _logic(model: Model) -> Sheets:
    boxes, opened = list[Box](), set[str]()
    for top in model.roots or list(model.groups)[:1]:
        waiting = [top]
        for name in waiting:
            if name not in opened and sum(box.height for box in boxes) < MOST_HEIGHT:
                waiting += _sheet(root := model.branch(name), model, opened)
                if root.children or not boxes:
                    boxes.append(_drawn(root, model))
    if model.as_tree:
        notes = ["A fault tree: each box is a failure.", "Figures are probabilities of failure." * bool(model.values)]
    else:
        notes = ["A block diagram: it works while a path leads from left to right."]
        notes.append("Figures are probabilities of working." * bool(model.values))
    notes.append("A darker element bears more of the risk." * any(model.importance.values()))
    if len(boxes) > 1 or any(model.uses.get(name, 0) > 1 for name in opened):
        notes.append(f"{'A triangle' if model.as_tree else 'A blue box'} stands for a group that is drawn elsewhere.")
    if missing := len(model.groups) - len(opened):
        notes.append(f"For want of room, {given(missing)} of {counted(len(model.groups), 'group')} are left folded.")
    return Sheets([picture(box) for box in boxes], " ".join(filter(None, notes)))


def _rate(rate: object) -> Box:
    words = given(rate) if isinstance(rate, int | float) else str(rate)
    width = width_of(words, 10.5) + 8
    return Box(width, 14, 7, f'<rect width="{width:.1f}" height="14" fill="#fff"/>' + text(width / 2, 11, words, 10.5))


def _states(chain: dict[str, Any]) -> Sheets:
    moves = [(str(start), str(end), rate) for start, end, rate in chain["transitions"] if start != end]
    if 0 < len(moves) <= MOST_LINKS:
        first, up, nodes = str(chain["start"]), set(map(str, chain["up"])), {}
        for name in dict.fromkeys([first, *(name for move in moves for name in move[:2])]):
            note = "start, " * (name == first) + ("works" if name in up else "down")
            nodes[name] = name_box(name, note, "#e3eef5" if name in up else "#fde8e6", 18, dashed=name not in up)
        links = [Link(start, end, _rate(rate)) for start, end, rate in moves]
        box = max((Graph(nodes, links, downward=way).drawn(directed=True) for way in (False, True)), key=scale_of)
        if scale_of(box) >= LEAST_SCALE:
            return Sheets([picture(box)], "Each arrow carries the rate of its transition.")
    return Sheets([], f"Its {counted(len(moves), 'transition')} do not fit a page. The workbook lists them.")
