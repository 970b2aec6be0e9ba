from django.db import models

from reliability.projects.models.accounts import User
from reliability.projects.models.base import Named


class Project(Named):
    members_path = "memberships"

    description = models.TextField(blank=True, max_length=5000)

    class Meta:
        ordering = ["-created"]


class Role(models.TextChoices):
    """In rising order: a viewer reads, an engineer also changes and runs, an owner also manages members."""

    VIEWER = "viewer"
    ENGINEER = "engineer"
    OWNER = "owner"


class Membership(models.Model):
    project = models.ForeignKey(Project, models.CASCADE, related_name="memberships")
    user = models.ForeignKey(User, models.CASCADE, related_name="memberships")
    role = models.CharField(max_length=10, choices=Role)

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["project", "user"], name="one_role_in_a_project")]

    def __str__(self) -> str:
        return f"{self.user} ({self.role})"
