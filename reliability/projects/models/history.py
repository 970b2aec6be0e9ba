from django.db import models
from django.utils import timezone

from reliability.projects.models.accounts import User
from reliability.projects.models.base import OrderedJSONField
from reliability.projects.models.project import Project


class Change(models.Model):
    """One line of a project's history. It outlives its subject, so it holds the subject's name and no foreign key."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="changes")
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    created = models.DateTimeField(default=timezone.now)
    action = models.CharField(max_length=40)
    # The name of the subject's model.
    subject_type = models.CharField(max_length=20)
    subject = models.UUIDField(db_index=True)
    name = models.CharField(max_length=200)
    details = OrderedJSONField(default=list)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.user} {self.action} {self.name}"
