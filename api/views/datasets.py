from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from api import serializers, tables
from api.plumbing import StrictJSONParser
from api.records import FILE, NamedRecords, file_response
from api.tables import upload_in
from reliability.formats.tables.write import table_as_csv
from reliability.projects.models import Dataset, DatasetVersion
from reliability.projects.services import datasets, uploads


class Datasets(NamedRecords[Dataset]):
    """Tables of test or field data. Each change of the rows is a new version."""

    model, serializer_class, filters = Dataset, serializers.DatasetSerializer, ("project", "equipment")
    parser_classes = [StrictJSONParser, MultiPartParser]

    @extend_schema(request=serializers.NewDatasetSerializer, responses={201: serializers.DatasetSerializer})
    def create(self, request: Request) -> Response:
        fields = self.given(serializers.NewDatasetSerializer)
        project, upload = self.project_named(fields), upload_in(fields)
        return self.shown(datasets.create(self.user, project, upload, **fields), 201)

    def partial_update(self, request: Request, **_: Any) -> Response:
        dataset = self.get_object()
        datasets.update(self.user, dataset, **self.changes(dataset))
        return self.shown(dataset)

    def destroy(self, request: Request, **_: Any) -> Response:
        datasets.delete(self.user, self.get_object())
        return Response(status=204)

    @extend_schema(parameters=[serializers.RowsQuerySerializer], responses=serializers.PageOfRowsSerializer)
    @action(detail=True)
    def rows(self, request: Request, **_: Any) -> Response:
        """The cells, as text."""
        version, query = self._version(request), serializers.RowsQuerySerializer(data=request.query_params.dict())
        query.is_valid(raise_exception=True)
        start = query.validated_data["offset"]
        table = version.table(stop := start + query.validated_data["limit"])
        rows = [dict(zip(table.names, row, strict=True)) for row in table.rows(start, stop)]
        return Response({"count": version.row_count, "version": version.number, "rows": rows})

    @extend_schema(request=serializers.TableSerializer)
    @rows.mapping.post
    def append_rows(self, request: Request, **_: Any) -> Response:
        """Add rows at the end: as rows, or from a file or text with the same columns."""
        dataset, fields = self.get_object(), self.given(serializers.TableSerializer)
        datasets.append_table(self.user, dataset, upload_in(fields), fields.get("version"))
        return self.shown(dataset)

    @extend_schema(request=serializers.TableSerializer)
    @rows.mapping.put
    def replace_rows(self, request: Request, **_: Any) -> Response:
        """Replace the whole table."""
        dataset, fields = self.get_object(), self.given(serializers.TableSerializer)
        datasets.replace_rows(self.user, dataset, upload_in(fields), fields.get("version"))
        return self.shown(dataset)

    @extend_schema(request=tables.PreviewRequestSerializer, responses=tables.PreviewSerializer)
    @action(detail=False, methods=["post"])
    def preview(self, request: Request) -> Response:
        """How a table would be read, and what stands in the way. Nothing is saved."""
        upload = upload_in(self.given(tables.PreviewRequestSerializer))
        upload.options()
        return Response(tables.described(uploads.preview(upload, datasets.understand)))

    @extend_schema(responses=tables.ReadingSerializer)
    @action(detail=True)
    def reading(self, request: Request, **_: Any) -> Response:
        """The options with which the latest version is read."""
        latest = datasets.current(self.get_object())
        return Response(
            {"reading": latest.table(0).reading.model_dump(exclude_defaults=True), "version": latest.number}
        )

    @extend_schema(request=tables.ReadingSerializer)
    @reading.mapping.put
    def read_again(self, request: Request, **_: Any) -> Response:
        """Read the same table with other options, as a new version."""
        dataset, fields = self.get_object(), self.given(tables.ReadingSerializer)
        datasets.read_again(self.user, dataset, fields["reading"], fields.get("version"))
        return self.shown(dataset)

    @extend_schema(parameters=[tables.VersionQuerySerializer], responses=FILE)
    @action(detail=True)
    def csv(self, request: Request, **_: Any) -> HttpResponse:
        """The rows as CSV, with decimal points."""
        version = self._version(request)
        return file_response(table_as_csv(version.table()), version.dataset.file_name("csv"))

    @extend_schema(parameters=[tables.VersionQuerySerializer], responses=FILE)
    @action(detail=True)
    def original(self, request: Request, **_: Any) -> HttpResponse:
        """The file as it was uploaded. A version that was edited or added to has none."""
        if not (version := self._version(request)).file_name:
            raise Http404("This version did not come from a file.")
        return file_response(bytes(version.original), version.file_name)

    def _version(self, request: Request) -> DatasetVersion:
        dataset, query = self.get_object(), tables.VersionQuerySerializer(data=request.query_params.dict())
        query.is_valid(raise_exception=True)
        number = query.validated_data.get("version", dataset.version)
        return get_object_or_404(dataset.versions.defer("original"), number=number)
