from uuid import UUID

from django.db import models
from django.utils import timezone

from reliability.projects.models.accounts import User
from reliability.projects.models.base import Named, OrderedJSONField
from reliability.projects.models.project import Project
from reliability.projects.models.run import Run


class Report(Named):
    project = models.ForeignKey(Project, models.CASCADE, related_name="reports")
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    summary = models.TextField(blank=True, max_length=20000)
    # The equipment's requirements against the pinned runs, as they stood when those were pinned.
    requirements = OrderedJSONField(default=list)
    revision = models.PositiveIntegerField(default=1)
    revised = models.DateTimeField(default=timezone.now)
    # Empty unless it is shared.
    share_key = models.CharField(max_length=64, blank=True, db_index=True)

    class Meta:
        ordering = ["created"]

    @property
    def run_ids(self) -> list[UUID]:
        return [entry.run_id for entry in self.entries.all()]


class ReportEntry(models.Model):
    report = models.ForeignKey(Report, models.CASCADE, related_name="entries")
    position = models.PositiveIntegerField()
    run = models.ForeignKey(Run, models.RESTRICT, related_name="pins")
    # A rerun under way. It takes the place of `run` when all such reruns of the report have succeeded.
    next_run = models.ForeignKey(Run, models.SET_NULL, null=True, related_name="+")

    class Meta:
        ordering = ["position"]

    def __str__(self) -> str:
        return f"{self.report}: {self.run}"
