from typing import Any

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from api import serializers
from api.plumbing import StrictJSONParser
from api.records import NamedRecords
from reliability.projects.models import Dataset
from reliability.projects.services import datasets


def _upload(fields: dict[str, Any]) -> datasets.Upload:
    """Takes the table out of the fields."""
    file = fields.pop("file", None)
    return datasets.Upload(
        file and (file.name, file.read()), fields.pop("text", ""), fields.pop("rows", None), fields.pop("reading", None)
    )


class Datasets(NamedRecords[Dataset]):
    """Tables of test or field data. Each change of the rows is a new version."""

    model, serializer_class, filters = Dataset, serializers.DatasetSerializer, ("project", "equipment")
    parser_classes = [StrictJSONParser, MultiPartParser]

    @extend_schema(request=serializers.NewDatasetSerializer, responses={201: serializers.DatasetSerializer})
    def create(self, request: Request) -> Response:
        fields = self.given(serializers.NewDatasetSerializer)
        project, upload = self.project_named(fields), _upload(fields)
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
        dataset, query = self.get_object(), serializers.RowsQuerySerializer(data=request.query_params.dict())
        query.is_valid(raise_exception=True)
        version = get_object_or_404(
            dataset.versions.defer("original"), number=query.validated_data.get("version", dataset.version)
        )
        table, start = version.table(), query.validated_data["offset"]
        rows = [
            dict(zip(table.names, row, strict=True)) for row in table.rows(start, start + query.validated_data["limit"])
        ]
        return Response({"count": len(table), "version": version.number, "rows": rows})

    @extend_schema(request=serializers.RowsSerializer)
    @rows.mapping.post
    def append_rows(self, request: Request, **_: Any) -> Response:
        """Add rows at the end."""
        datasets.append_rows(self.user, dataset := self.get_object(), self.given(serializers.RowsSerializer)["rows"])
        return self.shown(dataset)

    @extend_schema(request=serializers.TableSerializer)
    @rows.mapping.put
    def replace_rows(self, request: Request, **_: Any) -> Response:
        """Replace the whole table."""
        dataset, fields = self.get_object(), self.given(serializers.TableSerializer)
        datasets.replace_rows(self.user, dataset, _upload(fields), fields.get("version"))
        return self.shown(dataset)
