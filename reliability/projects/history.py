"""Who changed what. Each line is written in the transaction of its change."""

from collections.abc import Iterable
from typing import Any

from reliability.projects.differences import differences
from reliability.projects.models import Change, User
from reliability.projects.models.base import Named


def note(user: User, record: Named, action: str, details: Iterable[object] = ()) -> None:
    Change.objects.create(
        project_id=getattr(record, "project_id", record.id),
        user=user,
        action=action,
        subject_type=record._meta.model_name or "",
        subject=record.id,
        name=record.name,
        details=[str(detail) for detail in details],
    )


def state(record: Named, fields: Iterable[str]) -> dict[str, Any]:
    """These fields as they stand, to be given to `note_edit` once they have been changed."""
    values = {field: getattr(record, field) for field in fields}
    return {field: value.name if isinstance(value, Named) else value for field, value in values.items()}


def note_edit(user: User, record: Named, before: dict[str, Any]) -> None:
    if found := differences(before, state(record, before)):
        note(user, record, "changed", (str(one).removeprefix("spec › ") for one in found))
