"""From Open-PSA files to the sections of a `system` study."""

import itertools
import keyword
import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

from reliability.formats.documents import Document, read_value
from reliability.formats.open_psa.scope import Definition, Scope, part
from reliability.formats.open_psa.xml import LONGEST_NAME, Node, parse

DEFAULT_TIME = 8760
# The format has no place for these inputs, so an export writes them as attributes of the model.
SETTINGS = ("time", "time_unit", "top", "required", "confidence", "samples", "seed")
REFERENCES = ("event", "gate", "basic-event", "house-event")
COMMON_CAUSE_MODELS = {"beta-factor": "beta", "MGL": "mgl", "alpha-factor": "alpha", "phi-factor": "phi"}
INFIX = {"add": "+", "sub": "-", "mul": "*", "div": "/", "pow": "**", "and": "and", "or": "or"}
CALLS = {
    *("neg", "not", "pi", "abs", "acos", "asin", "atan", "cos", "cosh", "exp", "log", "log10", "mod", "sin", "sinh"),
    *(
        "tan",
        "tanh",
        "sqrt",
        "ceil",
        "floor",
        "min",
        "max",
        "mean",
        "eq",
        "df",
        "lt",
        "gt",
        "leq",
        "geq",
        "ite",
        "switch",
    ),
    *("exponential", "GLM", "Weibull", "periodic-test", "histogram"),
    *(f"{law}-deviate" for law in ("uniform", "normal", "lognormal", "gamma", "beta")),
}


def read_open_psa(files: Iterable[tuple[str, bytes]]) -> Document:
    scope, study = Scope(), {"time": DEFAULT_TIME}
    for name, content in files:
        root = parse(name, content)
        if root.tag not in ("opsa-mef", "open-psa"):
            raise root.refusal(f"an Open-PSA model starts with <opsa-mef>, not <{root.tag}>.")
        scope.add_all(root)
        notes = root.notes()
        study.update({key: read_value(notes[f"bathtub-{key}"]) for key in SETTINGS if f"bathtub-{key}" in notes})
    return study | _Translation(scope).sections()


class _Translation:
    def __init__(self, scope: Scope) -> None:
        self.scope = scope
        self.gates: Document = {}
        self.elements: Document = {}
        self.taken = {definition.name for definition in scope.definitions["event"]}
        self.helpers: defaultdict[str, Iterator[int]] = defaultdict(lambda: itertools.count(1))
        self.identifiers: dict[str, str] = {}
        used = {"time"}
        for definition in scope.definitions["parameter"]:
            identifier = re.sub(r"\W", "_", definition.name)
            while identifier in used or keyword.iskeyword(identifier):
                identifier += "_"
            used.add(identifier)
            self.identifiers[definition.name] = identifier

    def sections(self) -> Document:
        first_members: dict[int, str] = {}
        for definition in self.scope.definitions["event"]:
            node, name = definition.node, definition.name
            if node.tag == "define-gate":
                entry = self.gates[name] = {}
                entry.update(self._gate(node.only("formula"), definition))
            elif node.tag == "define-house-event":
                entry = self.elements[name] = _state(node.only("constant") if node.content else None)
            elif definition.distribution and first_members.setdefault(id(definition.distribution), name) != name:
                entry = self.elements[name] = {"like": first_members[id(definition.distribution)]}
            else:
                entry = self.elements[name] = self._source(
                    (definition.distribution or node).only("probability"), definition.path
                )
            if definition.description:
                entry["description"] = definition.description
        parameters = {
            self.identifiers[d.name]: _number_or_text(self._formula(d.node.only("expression"), d.path))
            for d in self.scope.definitions["parameter"]
        }
        groups = {definition.name: self._group(definition) for definition in self.scope.definitions["group"]}
        sections = {"elements": self.elements, "gates": self.gates, "common_cause": groups, "parameters": parameters}
        return {key: section for key, section in sections.items() if section}

    def _helper(self, owner: Definition, entry: Document) -> str:
        """A name for a formula that the file leaves nameless."""
        names = (f"{owner.name[:LONGEST_NAME]}/{number}" for number in self.helpers[owner.name])
        name = next(name for name in names if name not in self.taken)
        self.taken.add(name)
        (self.elements if "state" in entry else self.gates)[name] = entry
        return name

    def _operand(self, node: Node, owner: Definition) -> str:
        if node.tag in REFERENCES:
            return self.scope.find("event", node, owner.path).name
        return self._helper(owner, _state(node) if node.tag == "constant" else self._gate(node, owner))

    def _gate(self, node: Node, owner: Definition) -> Document:
        if node.tag in REFERENCES or node.tag == "constant":
            return {"or": [self._operand(node, owner)]}
        operands = [self._operand(child, owner) for child in node.children]

        def negated(entry: Document) -> Document:
            return {"not": self._helper(owner, entry)}

        def vote(attribute: str, more: int = 0) -> Document:
            need = node.whole(attribute) + more
            if 1 <= need <= len(operands):
                return {"at_least": need, "of": operands}
            if need and not more:
                raise node.refusal(f"'{owner.name}' asks for {need} of only {len(operands)}.")
            return {"or": [self._helper(owner, {"state": "working" if need else "failed"})]}

        match node.tag, len(operands):
            case ("and" | "or" | "xor", count) if count:
                return {node.tag: operands}
            case ("nand" | "nor", count) if count:
                return negated({node.tag[1:]: operands})
            case ("iff", count) if count:
                return {"xor": operands} if count % 2 else negated({"xor": operands})
            case ("not", 1):
                return {"not": operands[0]}
            case ("imply", 2):
                return {"or": [self._helper(owner, {"not": operands[0]}), operands[1]]}
            case ("atleast", count) if count:
                return vote("min")
            case ("cardinality", count) if count:
                return {"and": [self._helper(owner, vote("min")), self._helper(owner, negated(vote("max", 1)))]}
            case ("and" | "or" | "xor" | "nand" | "nor" | "iff" | "not" | "imply" | "atleast" | "cardinality", count):
                raise node.refusal(f"<{node.tag}> cannot have {count} operands.")
        raise node.unsupported()

    def _source(self, node: Node, path: str) -> Document:
        """The plainest way to say it: a number, a life model, or else a formula."""
        values = [
            _number_or_text(self._formula(child, path)) for child in node.children if child.tag not in ("bin", "case")
        ]
        match node.tag, values:
            case "exponential", [float(rate), "time"] if rate > 0:
                return {"life": {"model": "exponential", "rate": rate}}
            case "Weibull", [float(scale), float(shape), 0.0, "time"]:
                return {"life": {"model": "weibull", "shape": shape, "scale": scale}}
            case "lognormal-deviate", [float(mean), float(factor), 0.95]:
                return {"probability": mean, "error_factor": factor}
        value = _number_or_text(self._formula(node, path))
        return {"probability" if isinstance(value, float) else "expression": value}

    def _formula(self, node: Node, path: str) -> str:
        match node.tag:
            case "float" | "int":
                value = _number_or_text(node["value"])
                if not isinstance(value, float):
                    raise node.refusal(f"'{value[:30]}' is not a number.")
                return repr(value) if value >= 0 else f"({value!r})"
            case "bool":
                return "1" if _state(node)["state"] == "failed" else "0"
            case "system-mission-time":
                return "time"
            case "parameter":
                return self.identifiers[self.scope.find("parameter", node, path).name]
        if node.tag not in INFIX and node.tag not in CALLS:
            raise node.unsupported()
        pieces = [
            piece for child in node.children for piece in (child.children if child.tag in ("bin", "case") else [child])
        ]
        arguments = [self._formula(piece, path) for piece in pieces]
        if node.tag in INFIX:
            return "(" + f" {INFIX[node.tag]} ".join(arguments) + ")"
        if node.tag == "not":
            return f"(not {', '.join(arguments)})"
        return f"{node.tag.lower().replace('-', '_')}({', '.join(arguments)})"

    def _group(self, definition: Definition) -> Document:
        node, path = definition.node, definition.path
        if node["model"] not in COMMON_CAUSE_MODELS:
            raise node.refusal(
                f"the common-cause model '{node['model']}' is not one of {', '.join(COMMON_CAUSE_MODELS)}."
            )
        model = COMMON_CAUSE_MODELS[node["model"]]
        members = [self.scope.find("event", member, path).name for member in part(node, "members").children]
        first = level = {"beta": len(members), "mgl": 2}.get(model, 1)
        factors: dict[int, Any] = {}
        for child in node.content:
            if child.tag not in ("members", "distribution", "factors", "factor"):
                raise child.unsupported()
            for factor in child.children if child.tag == "factors" else [child] if child.tag == "factor" else []:
                level = factor.whole("level") if "level" in factor.attributes and model != "beta" else level
                if level in factors:
                    raise factor.refusal(f"the factor of level {level} is given twice.")
                factors[level] = _number_or_text(self._formula(factor.only("expression"), path))
                level += 1
        if sorted(factors) != list(range(first, first + len(factors))):
            raise node.refusal(
                f"the factors of '{definition.name}' should have levels from {first} up, with none left out."
            )
        return {"members": members, "model": model, "factors": [factors[level] for level in sorted(factors)]}


def _state(constant: Node | None) -> Document:
    if constant and constant["value"] not in ("true", "false"):
        raise constant.refusal(f"'{constant['value'][:30]}' should be true or false.")
    return {"state": "failed" if constant and constant["value"] == "true" else "working"}


def _number_or_text(text: str) -> float | str:
    try:
        return number if math.isfinite(number := float(text)) else text
    except ValueError:
        return text
