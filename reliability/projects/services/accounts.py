"""Users, API tokens and sign-in links. There are no passwords."""

import hashlib
import secrets
from datetime import timedelta

from django.core.exceptions import ValidationError
from django.utils import timezone

from reliability.errors import InputError
from reliability.projects.models import ApiToken, SignInLink, User

LINK_LIFE = timedelta(days=1)


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def user_named(name: str) -> User:
    """Creates the user if need be."""
    try:
        User._meta.get_field("username").clean(name, None)
    except ValidationError:
        raise InputError(f"'{name}' cannot be a user's name. Use letters, digits and @ . + - _.") from None
    return User.objects.filter(username=name).first() or User.objects.create_user(name)


def new_token(user: User, name: str) -> str:
    key = secrets.token_hex(20)
    ApiToken.objects.create(user=user, name=name.replace("\0", "").strip()[:200] or "Unnamed", digest=_digest(key))
    return key


def revoke_token(user: User, token_id: int) -> None:
    user.tokens.filter(pk=token_id).delete()


def user_with_token(key: str) -> User | None:
    return User.objects.filter(tokens__digest=_digest(key), is_active=True).first()


def new_sign_in_key(user: User) -> str:
    SignInLink.objects.filter(expires__lt=timezone.now()).delete()
    key = secrets.token_urlsafe(24)
    SignInLink.objects.create(user=user, digest=_digest(key), expires=timezone.now() + LINK_LIFE)
    return key


def use_sign_in_key(key: str) -> User | None:
    """A key works once."""
    link = SignInLink.objects.filter(digest=_digest(key), expires__gt=timezone.now(), user__is_active=True).first()
    return link.user if link and link.delete()[0] else None
