"""Equipment trees and element lists from a table. Either all of it is taken, or none."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any
from uuid import UUID

from django.db import transaction

from reliability.errors import InputError, Problem, suggestion, within
from reliability.formats.documents import Document
from reliability.formats.tables.table import Table, plain
from reliability.formats.tables.tree import unknown_parent
from reliability.projects import access, history
from reliability.projects.equipment import INDICATORS, Requirement
from reliability.projects.equipment_table import Listed, read_equipment
from reliability.projects.models import Item, Project, Study, User
from reliability.projects.services import studies
from reliability.projects.services.uploads import Understood, Upload
from reliability.studies import registry
from reliability.studies.base import wording
from reliability.studies.system.element_table import ElementList, read_elements, with_elements


@dataclass(frozen=True)
class Planted:
    """Items that are not saved yet, each after its parent."""

    items: list[Item]
    understood: Understood


def plan_equipment(project: Project, table: Table, under: Item | None) -> Planted:
    listed, present = read_equipment(table), list(project.items.all())
    tree, depths = listed.tree, listed.tree.depths()
    old = {(item.parent_id, plain(item.name)): item for item in present}
    named: defaultdict[str, list[Item]] = defaultdict(list)
    for item in present:
        named[plain(item.name)].append(item)
    new: dict[tuple[UUID | None, str], Item] = {}
    made, by_row, kept = list[Item](), dict[int, Item](), list[str]()
    for row in sorted(range(len(depths)), key=depths.__getitem__):
        given, above = listed.items[row], tree.parents[row]
        parent = _outside(listed, row, named) if row in tree.outside else under if above is None else by_row[above]
        key = (parent.id if parent else None, plain(given.name))
        if key in old:
            by_row[row] = old[key]
            kept.append(f"'{given.name}'")
        elif key in new and listed.repeats:
            by_row[row] = new[key]
            new[key].requirements += given.model_dump()["requirements"]
        else:
            by_row[row] = new[key] = Item(project=project, parent=parent, **given.model_dump(exclude={"parent"}))
            made.append(new[key])
    notes = listed.notes + [f"Already there, and left as they are: {wording.listed(kept)}."] * bool(kept)
    required = wording.counted(sum(len(item.requirements) for item in made), "requirement")
    form = f", nested by {tree.form}" if tree.form else ", side by side"
    summary = f"{wording.counted(len(made), 'new item')} with {required}{form}"
    return Planted(made, Understood(summary, notes, _outline(listed, by_row)))


def _outside(listed: Listed, row: int, named: dict[str, list[Item]]) -> Item:
    found = named.get(plain(listed.tree.outside[row]), [])
    if len(found) > 1:
        raise listed.tree.refusal(row, f"the project has {len(found)} items called '{found[0].name}'.")
    if not found:
        raise unknown_parent(listed.tree, row)
    return found[0]


def _outline(listed: Listed, by_row: dict[int, Item]) -> list[tuple[int, str, str]]:
    depths = listed.tree.depths()
    lines = {
        by_row[row].id: (depths[row], item.name, "; ".join(_worded(Requirement(**r), item) for r in item.requirements))
        for row in listed.tree.in_order()
        if (item := by_row[row])
    }
    return list(lines.values())


def _worded(requirement: Requirement, item: Item) -> str:
    units = {"reliability": "", "availability": "", "failure_rate": f" per {item.time_unit}"}
    over = f" over {wording.given(requirement.time)} {item.time_unit}" if requirement.time else ""
    unit = units.get(requirement.indicator, f" {item.time_unit}")
    return f"{INDICATORS[requirement.indicator]} {wording.given(requirement.value)}{unit}{over}"


def add_equipment(user: User, project: Project, upload: Upload, parent: UUID | str | None = None) -> Planted:
    access.require(user, project)
    table = upload.table(indented=True)
    with transaction.atomic():
        access.lock(project)
        under = access.inside(project, Item, parent, "parent") if parent else None
        with within(upload.field):
            planted = plan_equipment(project, table, under)
        for item in planted.items:
            item.save(force_insert=True)
            history.note(user, item, "created", ["Imported from a table"])
    return planted


def plan_elements(project: Project, table: Table, spec: Document) -> tuple[Document, ElementList, Understood]:
    """The system with the table's elements in it."""
    givers = [name for name, entry in registry.KINDS.items() if entry.gives_life]
    lives = list(project.studies.filter(kind__in=givers).values_list("id", "name"))

    def linked(name: str) -> dict[str, str]:
        found = [key for key, own in lives if plain(own) == plain(name) or str(key) == name]
        if len(found) != 1:
            hint = suggestion(name[:200], [own for _, own in lives]) if not found else " Give its id."
            raise InputError(f"the project has {len(found) or 'no'} life studies called '{name[:60]}'.{hint}")
        return {"study": str(found[0])}

    listed = read_elements(table, spec, linked)
    merged = with_elements(spec, listed)
    replaced = len(listed.elements.keys() & spec.get("elements", {}).keys())
    summary = wording.counted(len(listed.elements) - replaced, "new element")
    summary += f", and new figures for {replaced}" * bool(replaced)
    return dict(merged), listed, Understood(summary, merged.notes, listed.outline)


@contextmanager
def _by_rows(listed: ElementList, field: str) -> Iterator[None]:
    """What the whole study finds wrong with an element is put at that element's row."""

    def placed(problem: Problem) -> Problem:
        place = problem.place
        if place[:2] == ("spec", "elements") and len(place) > 2 and (row := listed.rows.get(str(place[2]))) is not None:
            return Problem(str(listed.tree.refusal(row, problem.message)), (field,))
        return (
            Problem(problem.message, place[1:]) if place[1:] in [("time",), ("required",), ("time_unit",)] else problem
        )

    try:
        yield
    except InputError as error:
        raise InputError.of(map(placed, error.problems)) from None


def new_system(
    user: User, project: Project, upload: Upload, settings: Document, **fields: Any
) -> tuple[Study, Understood]:
    """`settings` are the study's own inputs, such as its time."""
    access.require(user, project)
    table = upload.table(indented=True)
    with within(upload.field):
        spec, listed, understood = plan_elements(project, table, {"kind": "system", **settings})
    with _by_rows(listed, upload.field):
        return studies.create(user, project, spec, **fields), understood


def require_system(study: Study) -> None:
    if study.kind != "system":
        raise InputError("Only a system study takes a list of elements.")


def add_elements(user: User, study: Study, upload: Upload, version: int | None = None) -> Understood:
    """An element that is already there takes its new figure, and keeps its place in the logic."""
    access.require(user, study.project)
    require_system(study)
    table = upload.table(indented=True)
    with within(upload.field):
        spec, listed, understood = plan_elements(study.project, table, study.spec)
    with _by_rows(listed, upload.field):
        studies.update(user, study, study.version if version is None else version, spec=spec)
    return understood
