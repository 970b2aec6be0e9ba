from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import BaseSerializer

from api import serializers
from api.records import FILE, Records, file_response
from api.schema import COMPONENT
from reliability.projects import access, comparison, papers
from reliability.projects.models import Run
from reliability.projects.services import runs


class Runs(Records[Run]):
    """A run records its inputs and its result, and never changes once it has ended."""

    model, serializer_class, filters = Run, serializers.RunSerializer, ("project", "study", "status")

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

    @extend_schema(
        parameters=[OpenApiParameter("with", OpenApiTypes.UUID, required=True)],
        responses=serializers.RunComparisonSerializer,
    )
    @action(detail=True)
    def compare(self, request: Request, **_: Any) -> Response:
        """What differs between this run and another, in their inputs and in their figures."""
        run = self.get_object()
        other = access.inside(run.project, Run, request.query_params.get("with", ""), "with")
        return Response(serializers.RunComparisonSerializer(comparison.compare(run, other)).data)

    @extend_schema(
        parameters=[OpenApiParameter("suffix", location="path", enum=[*papers.SUFFIXES, "zip"])], responses=FILE
    )
    @action(detail=True, url_path=r"export/(?P<suffix>\w+)")
    def export(self, request: Request, suffix: str, **_: Any) -> HttpResponse:
        """The result as a PDF, a workbook or HTML, or as `zip` the study and the data that it was run on."""
        return file_response(*papers.run_file(self.get_object(), suffix))
