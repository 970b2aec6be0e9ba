"""The definitions of an Open-PSA model, and what a name means at each place in it."""

from dataclasses import dataclass
from typing import Literal

from reliability.errors import suggestion
from reliability.formats.open_psa.xml import LONGEST_NAME, Node

Space = Literal["event", "parameter", "group"]
SPACES: dict[str, Space] = {
    "define-gate": "event",
    "define-basic-event": "event",
    "define-house-event": "event",
    "define-parameter": "parameter",
    "define-CCF-group": "group",
}
# An export keeps here any name that the format cannot spell.
OWN_NAME = "bathtub-name"


@dataclass(slots=True)
class Definition:
    node: Node
    # The dotted path of its container.
    path: str
    name: str
    description: str | None
    # For a member of a common-cause group, the group's distribution.
    distribution: Node | None = None


class Scope:
    def __init__(self) -> None:
        self.definitions: dict[Space, list[Definition]] = {"event": [], "parameter": [], "group": []}
        self._public: dict[tuple[Space, str], Definition] = {}
        self._by_path: dict[tuple[Space, str], Definition] = {}

    def add_all(self, container: Node, path: str = "", private: bool = False) -> None:
        if len(path) > LONGEST_NAME:
            raise container.refusal(f"the names of nested containers may have {LONGEST_NAME} characters in all.")
        for node in container.content:
            role = node.attributes.get("role")
            hidden = role == "private" if role else private
            if node.tag in SPACES:
                self._add(SPACES[node.tag], node, path, hidden)
                if node.tag == "define-CCF-group":
                    members, distribution, notes = part(node, "members"), part(node, "distribution"), node.notes()
                    for place, member in enumerate(members.children):
                        definition = self._add("event", member, path, hidden)
                        definition.distribution = distribution
                        definition.name = notes.get(f"{OWN_NAME}-{place}", definition.name)
            elif node.tag in ("define-fault-tree", "define-component"):
                self.add_all(node, f"{path}.{node['name']}".lstrip("."), hidden)
            elif node.tag == "model-data":
                self.add_all(node)
            else:
                raise node.unsupported()

    def _add(self, space: Space, node: Node, path: str, private: bool) -> Definition:
        name, notes = node["name"], node.notes()
        full = f"{path}.{name}" if path else name
        definition = Definition(node, path, notes.get(OWN_NAME, full if private else name), notes.get("label"))
        for index, key in ((self._by_path, full),) if private else ((self._by_path, full), (self._public, name)):
            if (first := index.setdefault((space, key), definition)) is not definition:
                raise node.refusal(f"'{name}' is already defined in {first.node.file}, line {first.node.line}.")
        self.definitions[space].append(definition)
        return definition

    def find(self, space: Space, reference: Node, path: str) -> Definition:
        """Look in the reference's own container, then outwards, then among the public names."""
        name = reference["name"]
        while path:
            if found := self._by_path.get((space, f"{path}.{name}")):
                return found
            path = path.rpartition(".")[0]
        if found := self._public.get((space, name)) or self._by_path.get((space, name)):
            return found
        raise reference.refusal(
            f"'{name}' is not defined.{suggestion(name, (d.name for d in self.definitions[space]))}"
        )


def part(node: Node, tag: str) -> Node:
    for child in node.children:
        if child.tag == tag:
            return child
    raise node.refusal(f"'{node['name']}' needs <{tag}>.")
