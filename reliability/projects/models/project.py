from django.db import models

from reliability.projects.models.accounts import User
from reliability.projects.models.base import Named


class Project(Named):
    members_path = "memberships"
    holders = ()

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


class Invitation(models.Model):
    """A link that works once. It makes an account, if its holder has none, and a member, if it names a project."""

    project = models.ForeignKey(Project, models.CASCADE, null=True, related_name="invitations")
    role = models.CharField(max_length=10, choices=Role, blank=True)
    email = models.EmailField(blank=True)
    inviter = models.ForeignKey(User, models.CASCADE, related_name="+")
    digest = models.CharField(max_length=64, unique=True)
    expires = models.DateTimeField()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.email or "anyone with the link"
