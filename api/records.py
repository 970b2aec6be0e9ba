"""The base of every route: finding the records that a user may see, and reading the request."""

from typing import Any, ClassVar, TypeVar, cast

from django.db.models import QuerySet
from rest_framework import mixins, serializers, viewsets
from rest_framework.filters import BaseFilterBackend
from rest_framework.request import Request
from rest_framework.response import Response

from reliability.errors import InputError
from reliability.projects import access
from reliability.projects.models import Project, User
from reliability.projects.models.base import Record

R = TypeVar("R", bound=Record)


class Filters(BaseFilterBackend):
    """`?project=ID` and the like, for each of a view's `filters`."""

    def filter_queryset(self, request: Request, queryset: QuerySet[Any], view: Any) -> QuerySet[Any]:
        fields = {name: serializers.UUIDField(required=False) for name in view.filters}
        given = type("Query", (serializers.Serializer,), fields)(data=request.query_params.dict())
        given.is_valid(raise_exception=True)
        return queryset.filter(**given.validated_data)

    def get_schema_operation_parameters(self, view: Any) -> list[dict[str, Any]]:
        return [
            {"name": name, "in": "query", "required": False, "schema": {"type": "string", "format": "uuid"}}
            for name in view.filters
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
