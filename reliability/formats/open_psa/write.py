"""Writing a fault tree as an Open-PSA model."""

import json
import re
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from reliability.formats.open_psa.read import CALLS, COMMON_CAUSE_MODELS
from reliability.formats.open_psa.scope import OWN_NAME

# A number, the name of a parameter or 'time', or a function's name with its arguments.
Expression: TypeAlias = float | str | tuple[str, Sequence["Expression"]]

TAGS = {tag.lower().replace("-", "_"): tag for tag in CALLS}
NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


@dataclass
class FaultTree:
    """Names are the user's text, or any other key for a helper gate."""

    settings: Mapping[str, object] = field(default_factory=dict)
    # An operator (and, or, xor, not, or the number that must fail) with its operands.
    gates: dict[Hashable, tuple[str | int, Sequence[Hashable]]] = field(default_factory=dict)
    events: dict[Hashable, Expression] = field(default_factory=dict)
    houses: dict[Hashable, bool] = field(default_factory=dict)
    parameters: dict[str, Expression] = field(default_factory=dict)
    # A model, its members, their probability, and its factors.
    groups: dict[str, tuple[str, Sequence[str], Expression, Sequence[Expression]]] = field(default_factory=dict)
    descriptions: dict[Hashable, str] = field(default_factory=dict)


def write_open_psa(tree: FaultTree) -> bytes:
    return _Writer(tree).document()


class _Writer:
    def __init__(self, tree: FaultTree) -> None:
        self.tree = tree
        self.identifiers: dict[Hashable, str] = {}
        self.taken: set[str] = set()

    def _identifier(self, name: Hashable) -> str:
        if name not in self.identifiers:
            words = re.findall(r"[A-Za-z0-9_]+", " ".join(map(str, name)) if isinstance(name, tuple) else str(name))
            stem = "-".join(words if words and not words[0][0].isdigit() else ["e", *words])
            identifier = next(
                c for n in range(len(self.taken) + 1) if (c := f"{stem}-{n}" if n else stem).lower() not in self.taken
            )
            self.identifiers[name] = identifier
            self.taken.add(identifier.lower())
        return self.identifiers[name]

    def _define(
        self, parent: Element, tag: str, name: Hashable, members: Sequence[str] = (), **attributes: str
    ) -> Element:
        node = SubElement(parent, tag, attributes, name=self._identifier(name))
        if name in self.tree.descriptions:
            SubElement(node, "label").text = self.tree.descriptions[name]
        names = {OWN_NAME: name} | {f"{OWN_NAME}-{place}": member for place, member in enumerate(members)}
        if respelt := {key: own for key, own in names.items() if isinstance(own, str) and own != self._identifier(own)}:
            holder = SubElement(node, "attributes")
            for key, own in respelt.items():
                SubElement(holder, "attribute", name=key, value=own)
        return node

    def _expression(self, parent: Element, expression: Expression) -> None:
        if isinstance(expression, tuple):
            function, arguments = expression
            if function in ("add", "sub", "mul", "div", "min", "max", "mean") and len(arguments) == 1:
                return self._expression(parent, arguments[0])
            node = holder = SubElement(parent, TAGS.get(function, function))
            for place, argument in enumerate(arguments):
                if function == "histogram" and place % 2:
                    holder = SubElement(node, "bin")
                elif function == "switch" and not place % 2:
                    holder = node if place == len(arguments) - 1 else SubElement(node, "case")
                self._expression(holder, argument)
        elif expression == "time":
            SubElement(parent, "system-mission-time")
        elif isinstance(expression, str):
            SubElement(parent, "parameter", name=self._identifier(expression))
        else:
            SubElement(parent, "float", value=repr(float(expression)))
        return None

    def document(self) -> bytes:
        tree, root = self.tree, Element("opsa-mef")
        settings = SubElement(root, "attributes")
        for key, value in tree.settings.items():
            SubElement(settings, "attribute", name=f"bathtub-{key}", value=json.dumps(value, ensure_ascii=False))
        logic = SubElement(root, "define-fault-tree", name="Model")
        for name, (operator, operands) in reversed(tree.gates.items()):
            formula = self._define(logic, "define-gate", name)
            if isinstance(operator, int):
                formula = SubElement(formula, "atleast", min=str(operator))
            elif len(operands) > 1 or operator == "not":
                formula = SubElement(formula, operator)
            for operand in operands:
                kind = "gate" if operand in tree.gates else "house-event" if operand in tree.houses else "basic-event"
                SubElement(formula, kind, name=self._identifier(operand))
        for name, (model, names, probability, factors) in tree.groups.items():
            spelt = next(theirs for theirs, ours in COMMON_CAUSE_MODELS.items() if ours == model)
            group = self._define(root, "define-CCF-group", name, names, model=spelt)
            listing = SubElement(group, "members")
            for member in names:
                SubElement(listing, "basic-event", name=self._identifier(member))
            self._expression(SubElement(group, "distribution"), probability)
            holder = SubElement(group, "factors")
            for level, factor in enumerate(factors, {"beta": len(names), "mgl": 2}.get(model, 1)):
                self._expression(SubElement(holder, "factor", level=str(level)), factor)
        data = SubElement(root, "model-data")
        for name, expression in tree.events.items():
            self._expression(self._define(data, "define-basic-event", name), expression)
        for name, failed in tree.houses.items():
            SubElement(self._define(data, "define-house-event", name), "constant", value=str(failed).lower())
        for name, expression in tree.parameters.items():
            self._expression(self._define(data, "define-parameter", name), expression)
        indent(root)
        return (
            '<?xml version="1.0" encoding="UTF-8"?>\n' + NOT_IN_XML.sub(" ", tostring(root, "unicode")) + "\n"
        ).encode()
