"""The routes under studies/ that take a system's elements from a table."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from api import serializers, tables
from api.plumbing import StrictJSONParser
from api.records import Records
from reliability.projects.models import Study
from reliability.projects.services import imports

PARSERS = [StrictJSONParser, MultiPartParser]


class ElementImports(Records[Study]):
    @extend_schema(request=tables.ElementTableSerializer, responses={201: tables.ImportedElementsSerializer})
    @action(detail=False, methods=["post"], url_path="from-elements", parser_classes=PARSERS)
    def from_elements(self, request: Request) -> Response:
        """Make a system study from a list of elements. They start in series."""
        fields = self.given(tables.ElementTableSerializer)
        project, upload = self.project_named(fields), tables.upload_in(fields)
        settings: dict[str, Any] = {key: fields.pop(key) for key in ("time", "required", "time_unit") if key in fields}
        study, understood = imports.new_system(self.user, project, upload, settings, **fields)
        return Response(tables.ImportedElementsSerializer({"study": study, "notes": understood.notes}).data, 201)

    @extend_schema(request=serializers.TableSerializer, responses=tables.ImportedElementsSerializer)
    @action(detail=True, methods=["post"], parser_classes=PARSERS)
    def elements(self, request: Request, **_: Any) -> Response:
        """Add a list's elements to a system. Those that it already has take their new figures."""
        study, fields = self.get_object(), self.given(serializers.TableSerializer)
        understood = imports.add_elements(self.user, study, tables.upload_in(fields), fields.get("version"))
        return Response(tables.ImportedElementsSerializer({"study": study, "notes": understood.notes}).data)
