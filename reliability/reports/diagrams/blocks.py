"""Reliability block diagrams: the system works while a path leads from left to right."""

from reliability.reports.diagrams.graph import Graph, Link
from reliability.reports.diagrams.logic import Branch, Model, others
from reliability.reports.diagrams.shapes import OUTLINE, Box, at, in_rows, rectangle, text, wire
from reliability.reports.lettering import fitted, width_of

GAP, PAD, TITLE = 14, 9, 22


def block_diagram(branch: Branch, model: Model, room: float) -> Box:
    if not (branch.group and branch.children):
        return model.box(branch)
    group, room = branch.group, room - 2 * PAD
    if group.form == "network":
        inner = network(branch, model)
    elif group.form == "series":
        inner = _series([*(block_diagram(own, model, room - GAP) for own in branch.children), *others(branch)], room)
    else:
        labels = {"vote": f"{group.need}/{len(group.members)}", "not": "NOT", "xor": "XOR"}
        labels["standby"] = "standby" if group.need == 1 else f"standby, {group.need} run"
        label = labels.get(group.form, "")
        room -= 2 * GAP + _badge_room(label)
        inner = _parallel([*(block_diagram(own, model, room) for own in branch.children), *others(branch)], label)
    return _framed(inner, " · ".join(filter(None, [fitted(branch.name, 11, 300), model.note(branch.name)])))


def _framed(inner: Box, title: str) -> Box:
    width, height = max(inner.width, width_of(title, 11)) + 2 * PAD, inner.height + TITLE + PAD
    x, axis = (width - inner.width) / 2, TITLE + inner.axis
    frame = rectangle(width, height, "#f8fafc", 6, dashed=True) + text(PAD, 15, title, 11, "start")
    leads = wire((0, axis), (x, axis)) + wire((x + inner.width, axis), (width, axis))
    return Box(width, height, axis, frame + leads + at(x, TITLE, inner.svg))


def _chain(boxes: list[Box]) -> Box:
    axis, x, shapes = max(box.axis for box in boxes), 0.0, []
    for box in boxes:
        shapes += [wire((x - GAP, axis), (x, axis)) if x else "", at(x, axis - box.axis, box.svg)]
        x += box.width + GAP
    return Box(x - GAP, axis + max(box.height - box.axis for box in boxes), axis, "".join(shapes))


def _series(boxes: list[Box], room: float) -> Box:
    """A long chain runs on like lines of text, and its end is led back up to the level of its start."""
    if (whole := _chain(boxes)).width <= room or len(boxes) == 1:
        return whole
    rows = [_chain(row) for row in in_rows(boxes, GAP, room - 3 * PAD)]
    right, y, shapes = max(row.width for row in rows) + 2 * PAD, 0.0, []
    route = [(0.0, rows[0].axis)]
    for row in rows:
        axis = y + row.axis
        shapes += [wire(*route, (0, axis), (PAD, axis)), at(PAD, y, row.svg)]
        y += row.height + 2 * PAD
        route = [(PAD + row.width, axis), (right, axis), (right, y - PAD), (0, y - PAD)]
    shapes.append(wire(route[0], (right + PAD, route[0][1]), (right + PAD, rows[0].axis)))
    return Box(right + PAD, y - 2 * PAD, rows[0].axis, "".join(shapes))


def _badge_room(label: str) -> float:
    return width_of(label, 10) + 24 if label else 0


def _parallel(boxes: list[Box], label: str) -> Box:
    inner, y, joins, shapes = max(box.width for box in boxes) + 2 * GAP, 0.0, [], []
    for box in boxes:
        x, join = (inner - box.width) / 2, y + box.axis
        shapes += [wire((0, join), (x, join)), wire((x + box.width, join), (inner, join)), at(x, y, box.svg)]
        joins.append(join)
        y += box.height + PAD
    axis, extra = (joins[0] + joins[-1]) / 2, _badge_room(label)
    shapes += [wire((x, joins[0]), (x, joins[-1])) for x in (0, inner)]
    if label:
        badge = f'<ellipse rx="{extra / 2 - 4:.1f}" ry="12" fill="#fff" {OUTLINE}/>' + text(0, 3.5, label, 10)
        shapes += [wire((inner, axis), (inner + extra, axis)), at(inner + extra / 2 + 4, axis, badge)]
    return Box(inner + extra, y - PAD, axis, "".join(shapes))


def _junction(name: str) -> Box:
    name = fitted(name, 11, 80)
    width = max(24, width_of(name, 11) + 12)
    return Box(width, 24, 12, rectangle(width, 24, "#e3eef5", 12) + text(width / 2, 16, name, 11))


def network(branch: Branch, model: Model) -> Box:
    assert branch.group is not None
    given = branch.group.definition["network"]
    source, sink = str(given["from"]), str(given["to"])
    links = [
        Link(str(start), str(end), model.box(child))
        for (start, end, _), child in zip(given["links"], branch.children, strict=True)
    ]
    names = [source, *(name for link in links for name in (link.start, link.end)), sink]
    graph = Graph({name: _junction(name) for name in dict.fromkeys(names)}, links, last=sink)
    box, first, last = graph.drawn(bool(given.get("directed"))), graph.centre(source), graph.centre(sink)
    right = box.width + 6
    leads = wire((0, first[1]), first) + wire(last, (right, last[1]), (right, first[1]))
    return Box(right, box.height, first[1], leads + box.svg)
