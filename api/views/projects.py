from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from api import serializers
from api.records import FILE, NamedRecords, file_response
from reliability.errors import within
from reliability.projects.archive import export_project, import_project
from reliability.projects.chain import Chain
from reliability.projects.models import Project
from reliability.projects.services import invitations, lifecycle, projects, runs, worked


class Projects(NamedRecords[Project]):
    """A project holds equipment, data sets, studies and reports. Only its members can see it."""

    model, serializer_class, filters = Project, serializers.ProjectSerializer, ()

    def get_queryset(self) -> QuerySet[Project]:
        return super().get_queryset().prefetch_related("memberships__user")

    def create(self, request: Request) -> Response:
        return self.shown(projects.create(self.user, **self.given()), 201)

    def partial_update(self, request: Request, **_: Any) -> Response:
        projects.update(self.user, project := self.get_object(), **self.given())
        return self.shown(project)

    def destroy(self, request: Request, **_: Any) -> Response:
        projects.delete(self.user, self.get_object())
        return Response(status=204)

    @extend_schema(request=None, responses={201: serializers.ProjectSerializer})
    @action(detail=False, methods=["post"])
    def example(self, request: Request) -> Response:
        """Make a copy of the worked project, and start its runs."""
        return self.shown(worked.create(self.user), 201)

    @extend_schema(request=serializers.MemberSerializer)
    @action(detail=True, methods=["post"])
    def members(self, request: Request, **_: Any) -> Response:
        """Add a member, change their role, or remove them."""
        project, given = self.get_object(), self.given(serializers.MemberSerializer)
        projects.set_role(self.user, project, given["user"], given["role"])
        return self.shown(Project.objects.get(pk=project.pk))

    @extend_schema(responses=serializers.RequirementStandingSerializer(many=True))
    @action(detail=True, pagination_class=None)
    def requirements(self, request: Request, **_: Any) -> Response:
        """Each requirement against the latest results of the studies attached to its item."""
        project = self.get_object()
        return Response(Chain(project.id).latest_requirements(project.items.all()))

    @extend_schema(request=None, responses={202: serializers.RerunSerializer})
    @action(detail=True, methods=["post"])
    def rerun(self, request: Request, **_: Any) -> Response:
        """Rerun every study that is out of date, in order, and move the draft reports on to the new runs."""
        return Response(serializers.RerunSerializer({"runs": runs.rerun(self.user, self.get_object())}).data, 202)

    @extend_schema(request=serializers.InvitationSerializer, responses={201: serializers.InvitationSerializer})
    @action(detail=True, methods=["post"])
    def invitations(self, request: Request, **_: Any) -> Response:
        """Make a link by which someone joins, with a new account if they need one."""
        project, given = self.get_object(), self.given(serializers.InvitationSerializer)
        invited = invitations.invite(self.user, project, request.build_absolute_uri("/")[:-1], **given)
        return Response(serializers.InvitationSerializer(invited).data, 201)

    @extend_schema(responses=serializers.ChangeSerializer(many=True), filters=False)
    @action(detail=True)
    def history(self, request: Request, **_: Any) -> Response:
        """Who changed what, the latest first."""
        lines: QuerySet[Any] = self.get_object().changes.select_related("user")
        changes = self.paginate_queryset(lines)
        return self.get_paginated_response(serializers.ChangeSerializer(changes, many=True).data)

    @extend_schema(responses=serializers.DeletedSerializer(many=True), filters=False)
    @action(detail=True, pagination_class=None)
    def deleted(self, request: Request, **_: Any) -> Response:
        """What has been deleted in it, and can be restored."""
        collections = {model: word for word, model in lifecycle.MODELS.items()}
        found = lifecycle.deleted_in(self.user, self.get_object())
        rows = [vars(record) | {"collection": collections[type(record)]} for record in found]
        return Response(serializers.DeletedSerializer(rows, many=True).data)

    @extend_schema(request=None, responses={204: None})
    @action(detail=True, methods=["post"])
    def erase(self, request: Request, pk: str) -> Response:
        """Erase for good a deleted project, or else all that has been deleted in the project."""
        lifecycle.erase(self.user, lifecycle.project_even_if_deleted(self.user, pk))
        return Response(status=204)

    @extend_schema(responses=FILE)
    @action(detail=True)
    def archive(self, request: Request, **_: Any) -> HttpResponse:
        """The whole project as one file."""
        project = self.get_object()
        return file_response(export_project(self.user, project), project.file_name("bathtub.zip"))

    @extend_schema(request=serializers.ArchiveSerializer, responses={201: serializers.ProjectSerializer})
    @action(detail=False, methods=["post"], url_path="import", url_name="import", parser_classes=[MultiPartParser])
    def import_archive(self, request: Request) -> Response:
        """Make a new project from an archive, whole or not at all."""
        content = self.given(serializers.ArchiveSerializer)["file"].read()
        with within("file"):
            return self.shown(import_project(self.user, content), 201)
