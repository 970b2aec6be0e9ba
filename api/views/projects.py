from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from api import serializers
from api.records import Records
from reliability.projects.chain import Chain
from reliability.projects.models import Project
from reliability.projects.services import projects, runs, worked


class Projects(Records[Project]):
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
        """Rerun every study that is out of date, in order, and move the reports on to the new runs."""
        return Response(serializers.RerunSerializer({"runs": runs.rerun(self.user, self.get_object())}).data, 202)
