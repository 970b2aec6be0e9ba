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
    next_steps = models.TextField(blank=True, max_length=20000)
    # The equipment's requirements against the pinned runs, and its classification, as they stood at the pinning.
    requirements = OrderedJSONField(default=list)
    classification = OrderedJSONField(default=list)
    # Once it is approved, nothing above changes.
    approver = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    approved = models.DateTimeField(null=True, blank=True)
    revision = models.PositiveIntegerField(default=1)
    revised = models.DateTimeField(default=timezone.now)
    # Empty unless it is shared.
    share_key = models.CharField(max_length=64, blank=True, db_index=True)
    share_expires = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["created"]

    @property
    def run_ids(self) -> list[UUID]:
        return [entry.run_id for entry in self.entries.all()]

    @property
    def texts(self) -> dict[str, str]:
        return {str(entry.run_id): entry.text for entry in self.entries.all() if entry.text}

    @property
    def contents(self) -> list[dict[str, str]]:
        """As the history tells them."""
        entries = self.entries.values_list("title", "run__number", "text")
        return [{"result": f"{title}, run {number}", "text": text} for title, number, text in entries]

    @property
    def is_shared(self) -> bool:
        return bool(self.share_key) and (self.share_expires is None or self.share_expires > timezone.now())


class ReportEntry(models.Model):
    report = models.ForeignKey(Report, models.CASCADE, related_name="entries")
    position = models.PositiveIntegerField()
    run = models.ForeignKey(Run, models.RESTRICT, related_name="pins")
    # The study's name at the pinning, and the author's own words on the result.
    title = models.CharField(max_length=200, blank=True)
    text = models.TextField(blank=True)
    # A rerun under way. It takes the place of `run` when all such reruns of the report have succeeded.
    next_run = models.ForeignKey(Run, models.SET_NULL, null=True, related_name="+")

    class Meta:
        ordering = ["position"]

    def __str__(self) -> str:
        return f"{self.report}: {self.run}"
