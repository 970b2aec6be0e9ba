"""The base of every route: finding the records that a user may see, and reading the request."""

from typing import Any, ClassVar, TypeVar, cast

from django.db.models import QuerySet
from django.http import HttpResponse
from django.utils.http import content_disposition_header
from drf_spectacular.openapi import AutoSchema
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers, viewsets
from rest_framework.decorators import action
from rest_framework.filters import BaseFilterBackend
from rest_framework.request import Request
from rest_framework.response import Response

from reliability.errors import InputError
from reliability.projects import access
from reliability.projects.models import Project, Status, User
from reliability.projects.models.base import Named, Record
from reliability.projects.search import matching
from reliability.projects.services import lifecycle
from reliability.studies import registry

R = TypeVar("R", bound=Record)
N = TypeVar("N", bound=Named)
# For `extend_schema`: the answer is a file.
FILE = {(200, "application/octet-stream"): OpenApiTypes.BINARY}


# The filters that are not ids, with the values that each takes.
CHOICES = {"status": Status.values, "kind": list(registry.KINDS)}


class Filters(BaseFilterBackend):
    """`?search=WORDS`, and `?project=ID` and the like for each of a view's `filters`."""

    def filter_queryset(self, request: Request, queryset: QuerySet[Any], view: Any) -> QuerySet[Any]:
        fields = {
            name: serializers.ChoiceField(CHOICES[name], required=False)
            if name in CHOICES
            else serializers.UUIDField(required=False)
            for name in view.filters
        }
        given = type("Query", (serializers.Serializer,), fields)(data=request.query_params.dict())
        given.is_valid(raise_exception=True)
        return matching(queryset.filter(**given.validated_data), request.query_params.get("search", ""))

    def get_schema_operation_parameters(self, view: Any) -> list[dict[str, Any]]:
        kinds: dict[str, dict[str, Any]] = {
            name: {"enum": CHOICES[name]} if name in CHOICES else {"format": "uuid"} for name in view.filters
        }
        kinds["search"] = {}
        return [
            {"name": name, "in": "query", "required": False, "schema": {"type": "string", **schema}}
            for name, schema in kinds.items()
        ]


class Records(mixins.ListModelMixin, mixins.RetrieveModelMixin, viewsets.GenericViewSet[R]):
    """Lists and finds only what is in the user's own projects."""

    model: type[R]
    filters: ClassVar[tuple[str, ...]] = ("project",)
    filter_backends = [Filters]

    @property
    def user(self) -> User:
        return cast(User, self.request.user)

    def get_queryset(self) -> QuerySet[R]:
        if getattr(self, "swagger_fake_view", False):
            return self.model._default_manager.none()
        return access.visible(self.model, self.user)

    def given(self, form: type[serializers.BaseSerializer[Any]] | None = None) -> dict[str, Any]:
        """The request's fields, checked. One that is not known is refused, never ignored."""
        serializer = (form or self.get_serializer_class())(
            data=self.request.data, partial=self.request.method == "PATCH"
        )
        for name in sorted(set(self.request.data) - set(serializer.fields)):  # type: ignore[union-attr]
            raise InputError("There is no such field.", name)
        serializer.is_valid(raise_exception=True)
        return dict(serializer.validated_data)

    def project_named(self, fields: dict[str, Any]) -> Project:
        """Takes `project` out of the fields."""
        project = access.visible(Project, self.user).filter(pk=fields.pop("project_id")).first()
        if project is None:
            raise InputError("You have no such project.", "project")
        return project

    def changes(self, record: Any) -> dict[str, Any]:
        fields = self.given()
        if fields.pop("project_id", record.project_id) != record.project_id:
            raise InputError("It cannot be moved to another project.", "project")
        return fields

    def shown(self, record: R, status: int = 200) -> Response:
        return Response(self.serializer_class(record, context=self.get_serializer_context()).data, status)  # type: ignore[misc]


class _Described(AutoSchema):
    def _is_create_operation(self) -> bool:
        return getattr(self.view, "action", None) in ("create", "duplicate")


class NamedRecords(Records[N]):
    schema = _Described()

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def duplicate(self, request: Request, **_: Any) -> Response:
        """Make a copy beside it."""
        return self.shown(cast(N, lifecycle.duplicate(self.user, self.get_object())), 201)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def restore(self, request: Request, pk: str) -> Response:
        """Bring it back after it was deleted, with whatever it needs."""
        lifecycle.restore(self.user, lifecycle.get_deleted(self.model, self.user, pk))
        return self.shown(self.get_object())


def file_response(content: bytes, name: str, headers: dict[str, str] | None = None) -> HttpResponse:
    disposition = {"Content-Disposition": content_disposition_header(True, name)}
    return HttpResponse(content, "application/octet-stream", headers=disposition | (headers or {}))
