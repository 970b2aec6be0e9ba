"""What can be done alike to a project, an item, a data set, a study and a report."""

from collections.abc import Callable
from typing import Any, cast
from uuid import UUID, uuid4

from django.core.exceptions import ValidationError
from django.db import transaction
from django.http import Http404

from reliability.projects import access, history
from reliability.projects.archive import export_project, import_project
from reliability.projects.chain import Chain
from reliability.projects.models import Dataset, Item, Project, Report, Role, Study, User
from reliability.projects.models.base import Named
from reliability.projects.services import datasets, items, projects, reports, studies
from reliability.projects.services.saving import save

# By the word that their addresses begin with.
MODELS: dict[str, type[Named]] = {
    "reports": Report,
    "studies": Study,
    "datasets": Dataset,
    "equipment": Item,
    "projects": Project,
}
# What a project holds. Each comes after all that can depend on it.
HELD: tuple[Any, ...] = (Report, Study, Dataset, Item)
_UPDATES: dict[type[Named], Callable[..., None]] = {
    Project: projects.update,
    Item: lambda user, item, **changes: items.update(user, item, changes),
    Dataset: datasets.update,
    Study: studies.update,
    Report: reports.update,
}


def project_of(record: Named) -> Project:
    return cast(Project, getattr(record, "project", record))


def rename(user: User, record: Named, name: str) -> None:
    _UPDATES[type(record)](user, record, name=name)


@transaction.atomic
def duplicate(user: User, record: Named) -> Named:
    """A project with all that it holds, an item with its parts, a data set's present rows, a report as a draft."""
    access.require(user, project_of(record))
    access.lock(project_of(record))
    record = access.get(type(record), user, record.pk)  # As it stands now that nobody else can change it.
    name = f"{record.name[:193]} (copy)"
    copy: Named
    match record:
        case Project():
            save(copy := import_project(user, export_project(user, record), from_here=True), name=name)
            return copy
        case Report():
            fields = {"name": name, "summary": record.summary, "next_steps": record.next_steps}
            return reports.create(user, record.project, record.run_ids, record.texts, **fields)
        case Item():
            copy = _item_with_parts(record, name)
        case Dataset():
            version, original = record.versions.get(number=record.version), record.name
            copy = _copy(record, name=name, version=1)
            version.pk, version.dataset_id, version.number, version.author = None, copy.pk, 1, user
            version.change = f"A copy of version {record.version} of '{original}'."
            version.save()
        case _:
            copy = _copy(record, name=name, version=1)
    history.note(user, copy, "created", [f"A copy of {record.name}"])
    return copy


def _copy(record: Named, **changes: Any) -> Named:
    fields = {field.attname: getattr(record, field.attname) for field in record._meta.fields}
    return type(record).objects.create(**fields | {"id": uuid4()} | changes)


def _item_with_parts(top: Item, name: str) -> Named:
    tree = items.tree(top.project)
    copies = {top.id: _copy(top, name=name, version=1)}
    for _, item in tree:
        if item.parent_id and item.parent_id in copies:
            copies[item.id] = _copy(item, parent_id=copies[item.parent_id].id, version=1)
    return copies[top.id]


def deleted_in(user: User, project: Project) -> list[Named]:
    """The latest first."""
    held = (access.deleted(model, user).filter(project=project) for model in HELD)
    return sorted((record for records in held for record in records), key=lambda one: str(one.deleted), reverse=True)


def get_deleted(model: type[Named], user: User, key: UUID | str) -> Named:
    try:
        return access.deleted(model, user).get(pk=key)
    except (model.DoesNotExist, ValidationError):
        raise Http404(f"No such deleted {model._meta.verbose_name}.") from None


def project_even_if_deleted(user: User, key: UUID | str) -> Project:
    try:
        return access.get(Project, user, key)
    except Http404:
        return project_of(get_deleted(Project, user, key))


@transaction.atomic
def restore(user: User, record: Named) -> None:
    """With whatever it needs that has been deleted since."""
    access.require(user, project_of(record), Role.OWNER if isinstance(record, Project) else Role.ENGINEER)
    access.lock(project_of(record))
    pending = [record]
    while pending:
        one = pending.pop()
        if type(one).with_deleted.filter(pk=one.pk).exclude(deleted=None).update(deleted=None):
            one.refresh_from_db()
            history.note(user, one, "restored")
            pending += _needed_by(one)
            if isinstance(one, Item):
                _reattach(one)


def _needed_by(record: Named) -> list[Named]:
    match record:
        case Item(parent=Item() as parent):
            return [parent]
        case Report():
            return list(Study.with_deleted.filter(runs__pins__report=record))
        case Study():
            used = Chain(record.project_id, with_deleted=True).upstream(record.uses)
            return [
                *Study.with_deleted.filter(pk__in=used),
                *Dataset.with_deleted.filter(pk__in=used),
                *Dataset.with_deleted.filter(versions__runs__study=record).distinct(),
            ]
    return []


def _reattach(item: Item) -> None:
    for model in (Dataset, Study):
        model.with_deleted.filter(project=item.project, pk__in=item.detached, equipment=None).update(equipment=item)
    save(item, detached=[])


@transaction.atomic
def erase(user: User, project: Project) -> None:
    """For good: a deleted project itself, or else all that has been deleted in it."""
    access.require(user, project, Role.OWNER)
    access.lock(project)
    project.refresh_from_db()
    if project.deleted:
        project.delete()
    elif names := [record.name for record in deleted_in(user, project)]:
        Item.with_deleted.filter(project=project).exclude(deleted=None).update(parent=None)
        for model in HELD:
            model.with_deleted.filter(project=project).exclude(deleted=None).delete()
        history.note(user, project, "erased what was deleted in", names)
