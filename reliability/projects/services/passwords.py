"""Signing in by password, and resetting it, both slowed down against guessing."""

from datetime import timedelta

from django.contrib import auth
from django.contrib.auth.tokens import default_token_generator
from django.urls import reverse
from django.utils import timezone
from django.utils.http import urlsafe_base64_encode

from reliability.errors import InputError
from reliability.projects import access
from reliability.projects.models import Attempt, User
from reliability.projects.services import accounts, mail

WINDOW = timedelta(minutes=15)
# The first is the lowest, so that one stranger cannot lock a user out everywhere.
MOST_FOR_BOTH, MOST_FOR_A_NAME, MOST_FROM_AN_ADDRESS = 5, 25, 100


class Throttled(InputError):
    pass


def _attempt(name: str, address: str) -> Attempt:
    """Written before it is counted, so that tries made at the same moment count against each other."""
    Attempt.objects.filter(created__lt=timezone.now() - WINDOW).delete()
    attempt = Attempt.objects.create(name=accounts.digest_of(name.lower()), address=address[:64])
    of_name, from_address = Attempt.objects.filter(name=attempt.name), Attempt.objects.filter(address=attempt.address)
    if (
        (of_name & from_address).count() > MOST_FOR_BOTH
        or of_name.count() > MOST_FOR_A_NAME
        or from_address.count() > MOST_FROM_AN_ADDRESS
    ):
        attempt.delete()
        raise Throttled(f"There have been too many tries. Wait {WINDOW.seconds // 60} minutes, and try again.")
    return attempt


def user_with_password(name: str, password: str, address: str) -> User:
    attempt = _attempt(name, address)
    if not isinstance(user := auth.authenticate(username=name, password=password), User):
        raise InputError("The name or the password is wrong.")
    Attempt.objects.filter(name=attempt.name, address=attempt.address).delete()
    return user


def reset_path(user: User) -> str:
    """It works until the password changes, the user signs in, or a day has passed."""
    number = urlsafe_base64_encode(str(user.pk).encode())
    return reverse("password-reset", args=[number, default_token_generator.make_token(user)])


def reset_path_for(admin: User, number: int) -> tuple[User, str]:
    access.require_admin(admin)
    if (user := accounts.people().filter(pk=number, is_active=True).first()) is None:
        raise InputError("There is no such active user.")
    return user, reset_path(user)


def mail_reset_link(email: str, origin: str, address: str) -> None:
    """Gives no sign of whether anyone has that address."""
    _attempt(f"reset {email}", address)
    for user in accounts.people().filter(email__iexact=email, is_active=True):
        mail.send(
            user.email,
            "Your Bathtub password",
            f"To set a new password for {user.username}, open this link within a day:\n\n{origin}{reset_path(user)}\n\n"
            "If you did not ask for it, do nothing: your password stays as it is.",
        )
