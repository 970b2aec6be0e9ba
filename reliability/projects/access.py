"""Who may see and change what. To anyone outside a project, nothing in it exists."""

from collections.abc import Sequence
from typing import TypeVar
from uuid import UUID

from django.core.exceptions import PermissionDenied, ValidationError
from django.db.models import QuerySet
from django.http import Http404

from reliability.errors import InputError
from reliability.projects.models import Membership, Project, Role, User
from reliability.projects.models.base import Named, Record

R = TypeVar("R", bound=Record)
N = TypeVar("N", bound=Named)


class Conflict(Exception):
    """The request was sound, but the project's present state does not allow it."""


def visible(model: type[R], user: User) -> QuerySet[R]:
    return _among(model._default_manager.all(), user)


def deleted(model: type[N], user: User) -> QuerySet[N]:
    return _among(model.with_deleted.exclude(deleted=None), user)


def _among(records: QuerySet[R], user: User) -> QuerySet[R]:
    return records.filter(**{f"{records.model.members_path}__user": user}, **records.model.held())


def get(model: type[R], user: User, key: UUID | str, defer: Sequence[str] = ()) -> R:
    try:
        return visible(model, user).defer(*defer).get(pk=key)
    except (model.DoesNotExist, ValidationError):
        raise Http404(f"No such {model._meta.verbose_name}.") from None


def role_of(user: User, project: Project) -> str | None:
    return Membership.objects.filter(project=project, user=user).values_list("role", flat=True).first()


def allows(role: str | None, needed: Role) -> bool:
    return role is not None and Role.values.index(role) >= Role.values.index(needed)


def require(user: User, project: Project, needed: Role = Role.ENGINEER) -> None:
    role = role_of(user, project)
    if role is None:
        raise Http404("No such project.")
    if not allows(role, needed):
        raise PermissionDenied(f"This needs the role of {needed.value} in the project, and yours is {role}.")


def require_admin(user: User) -> None:
    if not user.is_admin:
        raise PermissionDenied("This is for the server's administrators.")


def lock(project: Project) -> None:
    """Take turns with others who change this project, until the transaction ends. SQLite does so anyway."""
    Project.with_deleted.select_for_update(no_key=True).filter(pk=project.pk).first()


def inside(project: Project, model: type[R], key: UUID | str, field: str) -> R:
    """A record that an input points at, which must be of the same project."""
    try:
        return model._default_manager.get(project=project, pk=key, **model.held())
    except (model.DoesNotExist, ValidationError):
        raise InputError(f"This project has no such {model._meta.verbose_name}.", field) from None


def check_version(current: int, seen: int | None) -> None:
    if seen is not None and seen != current:
        raise Conflict(f"Someone saved version {current} while you were editing version {seen}.")
