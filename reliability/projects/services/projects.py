"""Projects and their members."""

from typing import Any

from django.db import transaction

from reliability.errors import InputError
from reliability.projects import access, history, jobs
from reliability.projects.models import ACTIVE, Membership, Project, Role, Run, User
from reliability.projects.services.saving import mark_deleted, save


@transaction.atomic
def create(user: User, name: str, description: str = "") -> Project:
    project = Project()
    save(project, name=name, description=description)
    Membership.objects.create(project=project, user=user, role=Role.OWNER)
    history.note(user, project, "created")
    return project


@transaction.atomic
def update(user: User, project: Project, **changes: Any) -> None:
    access.require(user, project)
    access.lock(project)
    project.refresh_from_db()
    before = history.state(project, changes)
    save(project, **changes)
    history.note_edit(user, project, before)


@transaction.atomic
def delete(user: User, project: Project) -> None:
    """Its links stop working until it is restored."""
    access.require(user, project, Role.OWNER)
    access.lock(project)
    for run in project.runs.filter(status__in=ACTIVE).defer(*Run.BULK):
        jobs.stop(run)
    project.refresh_from_db()
    mark_deleted(user, project)


@transaction.atomic
def set_role(user: User, project: Project, member_name: str, role: str | None) -> None:
    """A role of None removes the member."""
    access.require(user, project, Role.OWNER)
    access.lock(project)
    member = User.objects.filter(username=member_name.replace("\0", "")).first()
    if member is None or (role and not member.is_active):
        raise InputError(f"There is no user '{member_name}'. Invite them instead.", "user")
    if role is None:
        project.memberships.filter(user=member).delete()
    elif role in Role.values:
        Membership.objects.update_or_create(project=project, user=member, defaults={"role": role})
    else:
        raise InputError(f"Should be one of {', '.join(Role.values)}.", "role")
    if not project.memberships.filter(role=Role.OWNER).exists():
        raise InputError("A project must keep at least one owner.", "user")
    history.note(user, project, "changed the members of", [f"{member.username}: {role or 'removed'}"])
