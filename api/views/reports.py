from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from api import serializers
from api.records import FILE, NamedRecords, file_response
from reliability.projects import papers
from reliability.projects.models import Report
from reliability.projects.services import reports, runs


class Reports(NamedRecords[Report]):
    """A report pins runs. Its link shows it to someone with no account."""

    model, serializer_class = Report, serializers.ReportSerializer

    def get_queryset(self) -> QuerySet[Report]:
        found = super().get_queryset().select_related("author", "approver")
        return found.prefetch_related("entries") if self.action == "list" else found

    def create(self, request: Request) -> Response:
        fields = self.given()
        project, pinned = self.project_named(fields), fields.pop("run_ids")
        fields.pop("revision", None)
        return self.shown(reports.create(self.user, project, pinned, **fields), 201)

    def partial_update(self, request: Request, **_: Any) -> Response:
        changes = self.changes(report := self.get_object())
        reports.update(self.user, report, changes.pop("run_ids", None), **changes)
        return self.shown(report)

    def destroy(self, request: Request, **_: Any) -> Response:
        reports.delete(self.user, self.get_object())
        return Response(status=204)

    @extend_schema(request=serializers.ApprovalSerializer)
    @action(detail=True, methods=["post"])
    def approve(self, request: Request, **_: Any) -> Response:
        """Sign it off, as an owner of the project. It can never be changed again."""
        reports.approve(self.user, report := self.get_object(), **self.given(serializers.ApprovalSerializer))
        return self.shown(report)

    @extend_schema(parameters=[OpenApiParameter("suffix", location="path", enum=papers.SUFFIXES)], responses=FILE)
    @action(detail=True, url_path=r"export/(?P<suffix>\w+)")
    def export(self, request: Request, suffix: str, **_: Any) -> HttpResponse:
        """The report as a PDF, a workbook or one HTML file."""
        report = self.get_object()
        return file_response(papers.report_file(report, suffix), report.file_name(suffix))

    @extend_schema(request=serializers.SharingSerializer)
    @action(detail=True, methods=["post"])
    def share(self, request: Request, **_: Any) -> Response:
        """Make its link, if it has none, and say when the link expires."""
        reports.share(self.user, report := self.get_object(), **self.given(serializers.SharingSerializer))
        return self.shown(report)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def revoke(self, request: Request, **_: Any) -> Response:
        """End its link for good."""
        reports.revoke(self.user, report := self.get_object())
        return self.shown(report)

    @extend_schema(request=None, responses={202: serializers.RerunSerializer})
    @action(detail=True, methods=["post"])
    def rerun(self, request: Request, **_: Any) -> Response:
        """Rerun what is out of date under this report, and move it on to the new runs."""
        report = self.get_object()
        return Response(
            serializers.RerunSerializer({"runs": runs.rerun(self.user, report.project, [report])}).data, 202
        )
