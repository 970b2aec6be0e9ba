"""A system's elements from a parts list."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import PurePath
from typing import Any

from reliability.errors import InputError, Problem, suggestion, within
from reliability.formats.documents import Document, Noted
from reliability.formats.tables.limits import grouped
from reliability.formats.tables.read import read_table
from reliability.formats.tables.reading import Question, Reading
from reliability.formats.tables.table import Table
from reliability.formats.tables.tree import MOST_ITEMS, Tree, read_tree, unknown_parent
from reliability.studies.base import wording
from reliability.studies.base.context import Sources
from reliability.studies.base.inputs import validated
from reliability.studies.system.element_columns import Columns
from reliability.studies.system.inputs import Element


@dataclass
class ElementList:
    tree: Tree
    elements: Document = field(default_factory=dict)
    # An assembly needs all its parts, and a row with a quantity all its copies.
    functions: Document = field(default_factory=dict)
    # The row behind each of those names.
    rows: dict[str, int] = field(default_factory=dict)
    outline: list[tuple[int, str, str]] = field(default_factory=list)

    def add(self, section: Document, name: str, row: int, entry: Document) -> None:
        if self.rows.setdefault(name, row) != row:
            raise InputError(f"the name '{name[:60]}' is also in row {self.tree.table.row_numbers[self.rows[name]]}.")
        section[name] = entry


def read_elements(table: Table, study: Document, linked: Callable[[str], object] = str) -> ElementList:
    """`study` gives the time and its unit. `linked` turns the text of a `fit` cell into a reference."""
    tree = read_tree(table)
    for row in tree.outside:
        raise unknown_parent(tree, row)
    time = study.get("time") if isinstance(study.get("time"), int | float) else None
    columns = Columns(tree, time, str(study.get("time_unit", "h")), linked)
    _require_figures(columns)
    listed, parts, depths, problems = ElementList(tree), tree.parts(), tree.depths(), list[Problem]()
    for row in tree.in_order():
        try:
            detail = _add_row(listed, row, columns, [tree.names[part] for part in parts.get(row, [])])
            listed.outline.append((depths[row], tree.names[row], detail))
        except InputError as error:
            problems += [Problem(str(tree.refusal(row, str(problem)))) for problem in error.problems]
    if problems:
        raise InputError.of(problems[:20])
    _point_likes(listed, study)
    return listed


def _require_figures(columns: Columns) -> None:
    if not (columns.figures.keys() - {"quantity"} or columns.parameters or columns.analogues) and not (
        columns.texts.keys() - {"description"}
    ):
        names = [name for n, name in enumerate(columns.table.names[:30]) if n not in columns.taken]
        raise Question(
            "No column gives the elements' figures, such as reliability, failure rate, MTBF or analogues.",
            "Rename one, or choose it with reading.columns.reliability or the like.",
            {f"'{name}' is the reliability": {"columns": {"reliability": name}} for name in names[:5]},
        )


def _add_row(listed: ElementList, row: int, columns: Columns, parts: list[str]) -> str:
    """Gives the row in a few words."""
    name, given, quantity = listed.tree.names[row], columns.element(row), columns.quantity(row)
    if parts:
        if given.keys() - {"description"} or quantity != 1:
            raise InputError("it has parts, so it takes no figure or quantity of its own. Give those to its parts.")
        listed.add(listed.functions, name, row, {"all": parts, **given})
        return "Needs all its parts"
    if quantity % 1 or not 1 <= quantity <= MOST_ITEMS - len(listed.elements):
        raise InputError(f"its quantity should be a whole number from 1, and at most {grouped(MOST_ITEMS)} in all.")
    validated(Element, given := _whole_numbers(given))
    if quantity == 1:
        listed.add(listed.elements, name, row, given)
        return _worded(given)
    copies = [f"{name} {number}" for number in range(1, int(quantity) + 1)]
    for copy in copies:
        listed.add(listed.elements, copy, row, given if copy == copies[0] else {"like": copies[0]})
    listed.add(listed.functions, name, row, {"all": copies})
    return f"{len(copies)} in series, each: {_worded(given)}"


def _whole_numbers(given: Document) -> Document:
    if "tested" not in given:
        return given
    return given | {"tested": {key: int(n) if n % 1 == 0 else n for key, n in given["tested"].items()}}


def _worded(value: Any) -> str:
    if isinstance(value, dict):
        parts = {key: "fitted from data" if key == "fit" else _worded(own) for key, own in value.items()}
        parts.pop("description", None)
        return ", ".join(
            text if key in ("life", "model", "fit") else f"{key.replace('_', ' ')} {text}"
            for key, text in parts.items()
        )
    if isinstance(value, list):
        return " ".join(map(_worded, value))
    return value if isinstance(value, str) else wording.given(float(f"{value:.9g}"))


def _point_likes(listed: ElementList, study: Document) -> None:
    known = listed.elements.keys() | _section(study, "elements").keys()
    for name, element in listed.elements.items():
        if (like := element.get("like")) in listed.functions and f"{like} 1" in listed.elements:
            element["like"] = f"{like} 1"
        elif like is not None and like not in known:
            raise listed.tree.refusal(listed.rows[name], f"like: '{like}' is not an element.{suggestion(like, known)}")


def _section(study: Document, key: str) -> Document:
    return dict(study[key]) if isinstance(study.get(key), dict) else {}


def with_elements(study: Document, listed: ElementList) -> Noted:
    """The study's own logic stands. If it has none, the system needs every element."""
    elements, functions, gates = (_section(study, key) for key in ("elements", "functions", "gates"))
    notes, had_logic = listed.tree.table.ignoring(listed.tree.table.findings.meanings), bool(functions or gates)
    for name in listed.rows:
        if copies := _copies(name, functions.get(name)):
            elements = {own: element for own, element in elements.items() if own not in copies}
            del functions[name]
    for name, element in listed.elements.items():
        old = elements.get(name, {})
        elements[name] = element | {
            key: old[key] for key in ("description", "repair") if key in old and key not in element
        }
    used = _used(functions, gates)
    added = {name: rule for name, rule in listed.functions.items() if name not in functions and name not in gates}
    functions |= added
    elements = {name: element for name, element in elements.items() if name not in added}
    whole = {**study, "elements": elements} | ({"functions": functions} if functions else {})
    inner = _used(functions, gates)
    free = [name for name in {**listed.rows, **elements} if name not in inner and (name in elements or name in added)]
    if not had_logic and study.get("top") is None and len(free) > 1:
        top = next(
            name for name in ("system", "whole system", f"all {len(free)} parts") if name not in {*elements, *functions}
        )
        whole["functions"] = functions | {top: {"all": free}}
        notes.append("The study gave no logic, so every element is taken to be needed: they are in series.")
    elif had_logic and study.get("top") is None:
        # An assembly that the logic does not use would be a second candidate for the whole.
        tops = [name for name in (*functions, *gates) if name not in used and name not in listed.functions]
        whole |= {"top": tops[0]} if len(tops) == 1 and added else {}
    return Noted(whole, notes)


def _copies(name: str, rule: object) -> list[str]:
    """Those that an earlier import made of a row with a quantity, if nobody has changed how they are joined."""
    operands = rule.get("all") if isinstance(rule, dict) and len(rule) == 1 else None
    if isinstance(operands, list) and operands == [f"{name} {n}" for n in range(1, len(operands) + 1)]:
        return operands
    return []


def _used(*sections: Document) -> set[str]:
    """Every name that these functions and gates mention. They are not validated yet, and may have any shape."""
    found, pending = set[str](), [rule for section in sections for rule in section.values()]
    while pending:
        value = pending.pop()
        if isinstance(value, dict):
            pending += [own for key, own in value.items() if key != "description"]
        elif isinstance(value, list):
            pending += value
        else:
            found.add(str(value))
    return found


def with_element_file(document: Document, sources: Sources) -> Document:
    """The study with `elements: FILE` written out."""
    if not isinstance(path := document.get("elements"), str):
        return document
    study = {key: value for key, value in document.items() if key != "reading"}
    with within("reading"):
        reading = validated(Reading, document.get("reading") or {})
    for key in ("functions", "gates"):
        if not isinstance(study.get(key, {}), dict):
            raise InputError("Should be a set of keys and values.", key)
    with within("elements"):
        table = read_table(sources.file(path), reading, indented=True)
        return with_elements(study, read_elements(table, study, lambda name: str(PurePath(path).parent / name)))
