"""Invitations: the only way to an account, other than the command line."""

import secrets
from dataclasses import dataclass
from datetime import timedelta

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.http import Http404
from django.urls import reverse
from django.utils import timezone

from reliability.errors import InputError
from reliability.projects import access, history
from reliability.projects.models import Invitation, Membership, Project, Role, User
from reliability.projects.services import mail
from reliability.projects.services.accounts import digest_of

LIFE = timedelta(days=7)


@dataclass(frozen=True)
class Invited:
    invitation: Invitation
    # It is not stored, so this is the only time that it can be shown.
    link: str
    mailed: bool


def _require(user: User, project: Project | None) -> None:
    if project:
        access.require(user, project, Role.OWNER)
    else:
        access.require_admin(user)


def invite(user: User, project: Project | None, origin: str, role: str = "", email: str = "") -> Invited:
    """An owner invites to their project. An administrator may invite to the server alone."""
    _require(user, project)
    if project and role not in Role.values:
        raise InputError(f"Should be one of {', '.join(Role.values)}.", "role")
    try:
        Invitation._meta.get_field("email").clean(email, None)
    except ValidationError:
        raise InputError(f"'{email:.80}' is not an e-mail address.", "email") from None
    key = secrets.token_urlsafe(24)
    with transaction.atomic():
        invitation = Invitation.objects.create(
            project=project, role=role, email=email, inviter=user, digest=digest_of(key), expires=timezone.now() + LIFE
        )
        if project:
            history.note(user, project, "invited someone to", [f"{invitation}, as {role}"])
    link = origin + reverse("invitation", args=[key])
    where = f"the project “{project.name}” in Bathtub" if project else "Bathtub"
    letter = f"{user.username} invites you to {where}. This link works once, within {LIFE.days} days:\n\n{link}"
    return Invited(invitation, link, mail.send(email, f"An invitation to {where}", letter))


def pending(project: Project | None) -> QuerySet[Invitation]:
    return Invitation.objects.filter(project=project, expires__gt=timezone.now())


def withdraw(user: User, project: Project | None, number: int) -> None:
    _require(user, project)
    pending(project).filter(pk=number).delete()


def with_key(key: str) -> Invitation:
    """An invitation is only as good as its inviter's present right to make it."""
    found = Invitation.objects.filter(
        digest=digest_of(key), expires__gt=timezone.now(), inviter__is_active=True
    ).first()
    if found and (project := found.project):
        if not project.deleted and access.role_of(found.inviter, project) == Role.OWNER:
            return found
    elif found and found.inviter.is_admin:
        return found
    raise Http404("This invitation has been used, has expired, or was withdrawn.")


@transaction.atomic
def accept(key: str, user: User) -> Project | None:
    """Saves the user, if they are new. A member's role is never lowered by it."""
    invitation = with_key(key)
    if not Invitation.objects.filter(pk=invitation.pk).delete()[0]:
        raise Http404("This invitation has just been used.")
    if user.pk is None:
        user.save()
    if project := invitation.project:
        access.lock(project)
        if not access.allows(access.role_of(user, project), Role(invitation.role)):
            Membership.objects.update_or_create(project=project, user=user, defaults={"role": invitation.role})
            history.note(user, project, "joined", [f"As {invitation.role}, invited by {invitation.inviter}"])
    return project
