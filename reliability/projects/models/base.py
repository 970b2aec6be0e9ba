"""What the models share."""

import json
import uuid
from typing import Any, ClassVar, Self, TypeVar

from django.db import models
from django.utils.text import slugify


class OrderedJSONField(models.Field[Any, Any]):
    """JSON kept as text. PostgreSQL's own type sorts keys, and a study's order of elements decides its random draws."""

    def get_internal_type(self) -> str:
        return "TextField"

    def from_db_value(self, value: str | None, *_: object) -> Any:
        return None if value is None else json.loads(value)

    def get_prep_value(self, value: Any) -> str | None:
        return None if value is None else json.dumps(value, allow_nan=False)

    def value_to_string(self, obj: models.Model) -> Any:
        return self.value_from_object(obj)


class Record(models.Model):
    """Something that belongs to one project."""

    # The lookup from this model to its project's members.
    members_path: ClassVar[str] = "project__memberships"
    # The lookups to the records whose deletion hides this one too.
    holders: ClassVar[tuple[str, ...]] = ("project",)

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        abstract = True

    @classmethod
    def held(cls) -> dict[str, None]:
        """The conditions that nothing that holds it is deleted."""
        return {f"{holder}__deleted": None for holder in cls.holders}


M = TypeVar("M", bound=Record)


class Kept(models.Manager[M]):
    def get_queryset(self) -> models.QuerySet[M]:
        return super().get_queryset().filter(deleted=None, **self.model.held())


class Named(Record):
    """Deleting only marks it. `objects` then leaves it out, and `with_deleted` does not."""

    name = models.CharField(max_length=200)
    deleted = models.DateTimeField(null=True, blank=True)

    objects: ClassVar[Kept[Self]] = Kept()
    with_deleted: ClassVar[models.Manager[Self]] = models.Manager()

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.name

    def file_name(self, suffix: str) -> str:
        return f"{slugify(self.name, allow_unicode=True) or 'download'}.{suffix}"
