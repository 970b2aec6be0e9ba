from typing import cast

from drf_spectacular.utils import extend_schema
from rest_framework import serializers as s
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from reliability.projects import access
from reliability.projects.models import User
from reliability.projects.workers import state


class ProcessStateSerializer(s.Serializer[state.ProcessState]):
    name = s.CharField()
    duty = s.CharField(help_text="`worker` or `sweep`.")
    version = s.CharField()
    alive = s.BooleanField()
    seen = s.DateTimeField()
    short_jobs = s.IntegerField()
    long_jobs = s.IntegerField()
    short_slots = s.IntegerField()
    long_slots = s.IntegerField()


class UserLoadSerializer(s.Serializer[state.UserLoad]):
    user = s.CharField()
    running = s.IntegerField()
    queued = s.IntegerField()


class RunInHandSerializer(s.Serializer[state.RunInHand]):
    id = s.UUIDField()
    user = s.CharField()
    kind = s.CharField()
    long = s.BooleanField()
    worker = s.CharField(help_text="Empty while its pieces do the work.")
    pieces_done = s.IntegerField()
    pieces = s.IntegerField()
    progress = s.FloatField()
    started = s.DateTimeField(allow_null=True)


class ServerStateSerializer(s.Serializer[state.ServerState]):
    version = s.CharField()
    problems = s.ListField(child=s.CharField())
    queued_short = s.IntegerField()
    queued_long = s.IntegerField()
    queued_pieces = s.IntegerField()
    longest_wait_seconds = s.IntegerField()
    running = s.IntegerField()
    succeeded = s.IntegerField(help_text="In the last 24 hours.")
    failed = s.IntegerField(help_text="In the last 24 hours.")
    processes = ProcessStateSerializer(many=True)
    users = UserLoadSerializer(many=True)
    runs = RunInHandSerializer(many=True)


class Operations(APIView):
    @extend_schema(responses=ServerStateSerializer)
    def get(self, request: Request) -> Response:
        """The queue and the workers, for administrators."""
        access.require_admin(cast(User, request.user))
        return Response(ServerStateSerializer(state.now()).data)
