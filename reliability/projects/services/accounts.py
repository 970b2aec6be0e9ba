"""Users, API tokens and sign-in links."""

import hashlib
import secrets
from datetime import timedelta

from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.utils import timezone

from reliability.errors import InputError
from reliability.projects import access
from reliability.projects.models import ApiToken, SignInLink, User

LINK_LIFE = timedelta(days=1)


def digest_of(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def user_named(name: str, admin: bool = False) -> User:
    """Creates the user if need be. `admin` makes them an active administrator."""
    try:
        User._meta.get_field("username").clean(name, None)
    except ValidationError:
        raise InputError(f"'{name}' cannot be a user's name. Use letters, digits and @ . + - _.") from None
    user = User.objects.filter(username=name).first() or User.objects.create_user(name)
    if admin and not (user.is_admin and user.is_active):
        user.is_admin = user.is_active = True
        user.save()
    return user


def new_token(user: User, name: str, read_only: bool = False) -> str:
    key = secrets.token_hex(20)
    ApiToken.objects.create(
        user=user, name=name.replace("\0", "").strip()[:200] or "Unnamed", digest=digest_of(key), read_only=read_only
    )
    return key


def revoke_token(user: User, token_id: int) -> None:
    user.tokens.filter(pk=token_id).delete()


def user_with_token(key: str) -> User | None:
    return token.user if (token := token_with_key(key)) else None


def token_with_key(key: str) -> ApiToken | None:
    return ApiToken.objects.select_related("user").filter(digest=digest_of(key), user__is_active=True).first()


def new_sign_in_key(user: User) -> str:
    SignInLink.objects.filter(expires__lt=timezone.now()).delete()
    key = secrets.token_urlsafe(24)
    SignInLink.objects.create(user=user, digest=digest_of(key), expires=timezone.now() + LINK_LIFE)
    return key


def use_sign_in_key(key: str) -> User | None:
    """A key works once."""
    link = SignInLink.objects.filter(digest=digest_of(key), expires__gt=timezone.now(), user__is_active=True).first()
    return link.user if link and link.delete()[0] else None


def administer(admin: User, number: int, **flags: bool) -> None:
    """Set a user's `is_active` or `is_admin`. One who is not active has no way in, and their work stays."""
    access.require_admin(admin)
    if number == admin.pk:
        raise InputError("Another administrator must do that, so that one always remains.")
    people().filter(pk=number).update(**flags)


def people() -> QuerySet[User]:
    """Without the names that came with imported projects, which are not accounts."""
    return User.objects.exclude(username__contains=" ").order_by("username")
