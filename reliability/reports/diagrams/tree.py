"""Fault trees, in the symbols of IEC 61025: each box is a failure."""

from dataclasses import replace

from reliability.reports.diagrams.blocks import network
from reliability.reports.diagrams.logic import Branch, Model, others
from reliability.reports.diagrams.shapes import OUTLINE, Box, at, in_rows, rectangle, text, wire

GAP, STEM = 10, 9
OR = "M0 0Q16 8 16 30Q0 20 -16 30Q-16 8 0 0z"
AND = "M-15 30V15A15 15 0 0 1 15 15V30z"
XOR = f"{OR}M-16 35Q0 25 16 35Q0 25 -16 35"
NOT = "M0 0a3 3 0 1 0 .01 0zM0 6L14 30H-14z"
TRANSFER = "M0 0L12 20H-12z"
BASIC_EVENT = "M0 0a10 10 0 1 0 .01 0z"


def _symbol(branch: Branch) -> str:
    outline, label = TRANSFER if branch.group else BASIC_EVENT, ""
    if (group := branch.group) and branch.children:
        count = len(group.members)
        outline, label = {
            "series": (OR, ""),
            "parallel": (AND, ""),
            "vote": (OR, f"{count - group.need + 1}/{count}"),
            "standby": (AND, "spare") if group.need == 1 else (OR, f"{count - group.need + 1}/{count}"),
            "xor": (XOR, ""),
            "not": (NOT, ""),
            "network": ("M0 0", ""),
        }[group.form]
    return f'<path d="{outline}" fill="#fff" {OUTLINE}/>' + text(0, 21, label, 8.5)


def fault_tree(branch: Branch, model: Model, room: float) -> Box:
    head = model.box(branch)
    if not (branch.group and branch.children):
        axis = head.width / 2
        below = wire((axis, head.height), (axis, head.height + 5)) + at(axis, head.height + 5, _symbol(branch))
        return Box(head.width, head.height + 26, axis, head.svg + below)
    if branch.group.form == "network":
        graph = network(branch, model)
        frame = rectangle(graph.width + 16, graph.height + 16, "#f8fafc", 6, dashed=True)
        inputs = _bus([Box(graph.width + 16, graph.height + 16, graph.width / 2 + 8, frame + at(8, 8, graph.svg))])
    else:
        boxes = [fault_tree(child, model, room) for child in branch.children]
        boxes += [replace(box, axis=box.width / 2) for box in others(branch)]
        # Rows of whole subtrees would be hard to follow, so those are better folded than wrapped.
        is_flat = not any(child.children for child in branch.children)
        inputs = _stacked([_bus(row) for row in in_rows(boxes, GAP, room - GAP)]) if is_flat else _bus(boxes)
    shift, bus = max(head.width / 2 - inputs.axis, 0), head.height + (6 if branch.group.form == "network" else 46)
    axis = inputs.axis + shift
    shapes = [wire((axis, head.height), (axis, bus)), at(axis, head.height + 5, _symbol(branch))]
    shapes += [at(shift, bus, inputs.svg), at(axis - head.width / 2, 0, head.svg)]
    return Box(max(shift + inputs.width, axis + head.width / 2), bus + inputs.height, axis, "".join(shapes))


def _bus(boxes: list[Box]) -> Box:
    """Side by side, hanging from a line along the top."""
    x, joins, shapes = 0.0, [], []
    for box in boxes:
        joins.append(x + box.axis)
        shapes += [wire((joins[-1], 0), (joins[-1], STEM)), at(x, STEM, box.svg)]
        x += box.width + GAP
    shapes.append(wire((joins[0], 0), (joins[-1], 0)))
    return Box(x - GAP, STEM + max(box.height for box in boxes), (joins[0] + joins[-1]) / 2, "".join(shapes))


def _stacked(rows: list[Box]) -> Box:
    """One gate's inputs in several rows, joined down the left side."""
    if len(rows) == 1:
        return rows[0]
    y, shapes = 0.0, []
    for row in rows:
        shapes += [wire((0, 0), (0, y), (GAP + row.axis, y)), at(GAP, y, row.svg)]
        y += row.height + GAP
    return Box(GAP + max(row.width for row in rows), y - GAP, GAP + rows[0].axis, "".join(shapes))
