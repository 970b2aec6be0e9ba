from typing import Any

from django.db.models import QuerySet
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import BaseSerializer

from api import serializers
from api.records import Records
from api.schema import COMPONENT
from reliability.projects.models import Run
from reliability.projects.services import runs


class Runs(Records[Run]):
    """A run records its inputs and its result, and never changes once it has ended."""

    model, serializer_class, filters = Run, serializers.RunSerializer, ("project", "study")

    def get_queryset(self) -> QuerySet[Run]:
        return super().get_queryset().defer(*(Run.BULK if self.action == "list" else ["blocks"]))

    def get_serializer_class(self) -> type[BaseSerializer[Any]]:
        return serializers.RunSummarySerializer if self.action == "list" else serializers.RunSerializer

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def cancel(self, request: Request, **_: Any) -> Response:
        """Stop the run. One that has already ended stays as it is."""
        runs.cancel(self.user, run := self.get_object())
        return self.shown(run)

    @extend_schema(
        request={"application/json": {"$ref": COMPONENT.format(model="CalculatorQuestion")}},
        responses=OpenApiTypes.OBJECT,
    )
    @action(detail=True, methods=["post"])
    def calculate(self, request: Request, **_: Any) -> Response:
        """Ask a life fit a further question, on this run's own data."""
        return Response(runs.calculate(self.get_object(), dict(request.data))[0])
