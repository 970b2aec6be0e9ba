"""A system's functions and gates, read as one kind of group."""

import colorsys
import math
from dataclasses import dataclass, field
from typing import Any, Literal

from reliability.reports.diagrams.shapes import Box, name_box

Form = Literal["series", "parallel", "vote", "standby", "network", "not", "xor"]
FORMS: dict[str, Form] = {
    "all": "series",
    "or": "series",
    "any": "parallel",
    "and": "parallel",
    "of": "vote",
    "standby": "standby",
    "network": "network",
    "not": "not",
    "xor": "xor",
}


@dataclass(frozen=True)
class Group:
    form: Form
    members: list[str]
    # For a vote, the members that must work.
    need: int
    definition: dict[str, Any]


def _group(definition: dict[str, Any], is_gate: bool) -> Group:
    key = next((key for key in FORMS if definition.get(key) is not None), "all")
    listed: Any = definition.get(key) or []
    need = definition.get("at_least") or 0
    if key == "standby":
        listed, need = listed["units"], listed.get("need") or 1
    elif key == "network":
        listed = [link[2] for link in listed["links"]]
    members = [str(member) for member in ([listed] if isinstance(listed, str) else listed)]
    return Group(FORMS[key], members, len(members) - need + 1 if is_gate else need, definition)


@dataclass
class Branch:
    """A name as it is drawn in one place. Only a group that is open there has `children`."""

    name: str
    group: Group | None
    children: list["Branch"] = field(default_factory=list)
    # Members of a very large group that are not drawn.
    left_out: int = 0


class Model:
    def __init__(self, content: dict[str, Any]) -> None:
        functions, gates = content.get("functions") or {}, content.get("gates") or {}
        self.as_tree = len(gates) > len(functions)
        self.groups = {name: _group(own, name in gates) for name, own in (functions | gates).items()}
        self.values: dict[str, list[str]] = content.get("values") or {}
        self.importance: dict[str, float | None] = content.get("importance") or {}
        self.uses: dict[str, int] = {}
        for member in (member for group in self.groups.values() for member in group.members):
            self.uses[member] = self.uses.get(member, 0) + 1
        top = [] if content.get("top") is None else [str(content["top"])]
        self.roots = list(dict.fromkeys([*top, *(name for name in self.groups if name not in self.uses)]))

    def branch(self, name: str) -> Branch:
        return Branch(name, self.groups.get(name))

    def open(self, branch: Branch, most: int) -> None:
        """Of too many members, the groups and the elements that matter most are kept, in their own order."""
        assert branch.group is not None
        members = branch.group.members
        kept = list(range(len(members)))
        if len(members) > most and branch.group.form != "network":
            weights = [2 if name in self.groups else self.importance.get(name) or 0 for name in members]
            kept = sorted(sorted(kept, key=lambda place: -weights[place])[: most - 1])
        branch.children, branch.left_out = [self.branch(members[place]) for place in kept], len(members) - len(kept)

    def note(self, name: str) -> str:
        value = self.values.get(name, ["", ""])[self.as_tree]
        return " · ".join(filter(None, ["shared" * (self.uses.get(name, 0) > 1), value]))

    def box(self, branch: Branch) -> Box:
        """An element is the darker for the more of the risk that it bears."""
        heat = min(self.importance.get(branch.name) or 0, 1)
        shade = "".join(
            f"{round(255 * part):02x}" for part in colorsys.hls_to_rgb(24 / 360, 1 - 0.34 * math.sqrt(heat), 0.95)
        )
        return name_box(branch.name, self.note(branch.name), "#e6eef4" if branch.group else f"#{shade}")


def others(branch: Branch) -> list[Box]:
    return [name_box(f"{branch.left_out} more", "", "#fff", dashed=True)] if branch.left_out else []
