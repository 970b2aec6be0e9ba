"""Saving a record, with its faults reported as any other bad input is."""

from typing import Any

from django.core.exceptions import ValidationError
from django.utils import timezone

from reliability.errors import InputError, Problem
from reliability.projects import access, history
from reliability.projects.models import Item, Project, User
from reliability.projects.models.base import Named, OrderedJSONField


def save(record: Named, **changes: Any) -> None:
    for field, value in changes.items():
        if isinstance(value, str) and "\0" in value:
            raise InputError("It holds a null character.", field)
        setattr(record, field, value.strip() if isinstance(value, str) else value)
    try:
        record.clean_fields([field.name for field in record._meta.fields if isinstance(field, OrderedJSONField)])
    except ValidationError as error:
        raise InputError.of(
            Problem(text, (field,)) for field, texts in error.message_dict.items() for text in texts
        ) from None
    record.save()


def mark_deleted(user: User, record: Named) -> None:
    save(record, deleted=timezone.now())
    history.note(user, record, "deleted")


def with_equipment(project: Project, fields: dict[str, Any]) -> dict[str, Any]:
    """The fields with the id under `equipment`, if there is one, turned into that item."""
    if "equipment" not in fields:
        return fields
    return fields | {
        "equipment": access.inside(project, Item, fields["equipment"], "equipment") if fields["equipment"] else None
    }
