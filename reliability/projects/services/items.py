"""The equipment tree."""

from collections import defaultdict
from typing import Any
from uuid import UUID

from django.db import transaction

from reliability.errors import InputError
from reliability.projects import access, history
from reliability.projects.equipment import ItemInput
from reliability.projects.models import Dataset, Item, Project, Study, User
from reliability.projects.services.saving import mark_deleted, save
from reliability.studies.base.inputs import validated


def as_input(item: Item) -> dict[str, Any]:
    return {field: getattr(item, field) for field in ItemInput.model_fields if field != "parent"} | {
        "parent": item.parent_id
    }


@transaction.atomic
def create(user: User, project: Project, fields: dict[str, Any]) -> Item:
    access.require(user, project)
    item = Item(project=project)
    _write(item, fields)
    history.note(user, item, "created")
    return item


@transaction.atomic
def update(user: User, item: Item, changes: dict[str, Any], version: int | None = None) -> None:
    access.require(user, item.project)
    access.lock(item.project)
    item.refresh_from_db()
    access.check_version(item.version, version)
    item.version += 1
    before = history.state(item, ItemInput.model_fields)
    _write(item, as_input(item) | changes)
    history.note_edit(user, item, before)


def _write(item: Item, fields: dict[str, Any]) -> None:
    given = validated(ItemInput, fields)
    parent = ancestor = access.inside(item.project, Item, given.parent, "parent") if given.parent else None
    while ancestor:
        if ancestor.id == item.id:
            raise InputError("An item cannot be a part of itself.", "parent")
        ancestor = ancestor.parent
    save(item, **given.model_dump(exclude={"parent"}), parent=parent)


@transaction.atomic
def delete(user: User, item: Item) -> None:
    """Its data sets and studies stay in the project."""
    access.require(user, item.project)
    access.lock(item.project)
    if item.children.exists():
        raise access.Conflict(f"'{item.name}' still has parts. Move or delete them first.")
    item.refresh_from_db()
    attached = [model.with_deleted.filter(equipment=item) for model in (Dataset, Study)]
    item.detached = [str(key) for records in attached for key in records.values_list("pk", flat=True)]
    for records in attached:
        records.update(equipment=None)
    mark_deleted(user, item)


def tree(project: Project) -> list[tuple[int, Item]]:
    """Every item with its depth, each followed by its parts."""
    children: defaultdict[UUID | None, list[Item]] = defaultdict(list)
    for item in project.items.all():
        children[item.parent_id].append(item)
    rows, pending = [], [(0, item) for item in reversed(children[None])]
    while pending:
        depth, item = pending.pop()
        rows.append((depth, item))
        pending += [(depth + 1, child) for child in reversed(children[item.id])]
    return rows
