"""Projects and their members."""

from typing import Any

from django.db import transaction

from reliability.errors import InputError
from reliability.projects import access
from reliability.projects.models import Membership, Project, Role, User
from reliability.projects.services.saving import save


@transaction.atomic
def create(user: User, name: str, description: str = "") -> Project:
    project = Project()
    save(project, name=name, description=description)
    Membership.objects.create(project=project, user=user, role=Role.OWNER)
    return project


def update(user: User, project: Project, **changes: Any) -> None:
    access.require(user, project)
    save(project, **changes)


def delete(user: User, project: Project) -> None:
    access.require(user, project, Role.OWNER)
    project.delete()


@transaction.atomic
def set_role(user: User, project: Project, member_name: str, role: str | None) -> None:
    """A role of None removes the member."""
    access.require(user, project, Role.OWNER)
    access.lock(project)
    member = User.objects.filter(username=member_name.replace("\0", "")).first()
    if member is None:
        raise InputError(f"There is no user '{member_name}'. The command `bathtub link NAME` makes one.", "user")
    if role is None:
        project.memberships.filter(user=member).delete()
    elif role in Role.values:
        Membership.objects.update_or_create(project=project, user=member, defaults={"role": role})
    else:
        raise InputError(f"Should be one of {', '.join(Role.values)}.", "role")
    if not project.memberships.filter(role=Role.OWNER).exists():
        raise InputError("A project must keep at least one owner.", "user")
