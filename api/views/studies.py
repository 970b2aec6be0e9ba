import json
from typing import Any

from django.http import HttpResponse
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from api import serializers
from api.records import FILE, NamedRecords, file_response
from api.views.elements import ElementImports
from reliability.projects.chain import digest
from reliability.projects.models import Study
from reliability.projects.services import runs, studies


class Studies(ElementImports, NamedRecords[Study]):
    """A study is a document that asks one question. In it, data is `{"dataset": ID}`,
    and another study is `{"study": ID}`.
    """

    model, serializer_class, filters = Study, serializers.StudySerializer, ("project", "equipment", "kind")

    def create(self, request: Request) -> Response:
        fields = self.given()
        fields.pop("version", None)
        project = self.project_named(fields)
        return self.shown(studies.create(self.user, project, **fields), 201)

    def partial_update(self, request: Request, **_: Any) -> Response:
        study = self.get_object()
        studies.update(self.user, study, **self.changes(study))
        return self.shown(study)

    def destroy(self, request: Request, **_: Any) -> Response:
        studies.delete(self.user, self.get_object())
        return Response(status=204)

    @extend_schema(
        request=None,
        parameters=[
            OpenApiParameter(
                "Idempotency-Key",
                location="header",
                description="Sent again, it gives the same run and starts no other.",
            )
        ],
        responses={202: serializers.RunSerializer},
    )
    @action(detail=True, methods=["post"], url_path="runs", url_name="runs")
    def start(self, request: Request, **_: Any) -> Response:
        """Queue a run of the study as it stands now."""
        key = request.headers.get("Idempotency-Key", "")
        run = runs.start(self.user, self.get_object(), key and digest(key))
        return Response(serializers.RunSerializer(run).data, 202)

    @extend_schema(request=serializers.ConversionSerializer, responses=serializers.ConversionSerializer)
    @action(detail=True, methods=["post"])
    def convert(self, request: Request, **_: Any) -> Response:
        """Its model as the spec of another kind of study, such as a system's as a simulation. Nothing is saved."""
        spec, warnings = studies.converted(self.get_object(), self.given(serializers.ConversionSerializer)["kind"])
        return Response({"spec": spec, "warnings": warnings})

    @extend_schema(request=serializers.OpenPsaSerializer, responses={201: serializers.StudySerializer})
    @action(detail=False, methods=["post"], url_path="open-psa", parser_classes=[MultiPartParser])
    def open_psa(self, request: Request) -> Response:
        """Make an editable system study from Open-PSA files."""
        fields = self.given(serializers.OpenPsaSerializer)
        project = self.project_named(fields)
        spec = studies.from_open_psa((file.name, file.read()) for file in fields.pop("files"))
        spec |= {key: fields.pop(key) for key in ("top", "time") if key in fields}
        return self.shown(studies.create(self.user, project, spec, **fields), 201)

    @extend_schema(
        parameters=[
            OpenApiParameter("suffix", location="path", enum=["yaml", "zip", "xml"]),
            OpenApiParameter(
                "Bathtub-Warnings", location="header", response=True, description="A JSON list of what the format lost."
            ),
        ],
        responses=FILE,
    )
    @action(detail=True, url_path=r"export/(?P<suffix>\w+)")
    def export(self, request: Request, suffix: str, **_: Any) -> HttpResponse:
        """The study as YAML, with all its data as `zip`, or a system as Open-PSA."""
        content, warnings = studies.exported(study := self.get_object(), suffix)
        return file_response(content, study.file_name(suffix), {"Bathtub-Warnings": json.dumps(warnings)})
