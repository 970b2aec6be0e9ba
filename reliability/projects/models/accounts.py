"""People, and the secrets by which they are known. Only digests of the secrets are stored."""

from django.contrib.auth.models import AbstractUser
from django.db import models


class User(AbstractUser):
    # Manages accounts and sees the queue. It gives no way into a project.
    is_admin = models.BooleanField(default=False)


class ApiToken(models.Model):
    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=200)
    digest = models.CharField(max_length=64, unique=True)
    created = models.DateTimeField(auto_now_add=True)
    read_only = models.BooleanField(default=False)

    def __str__(self) -> str:
        return self.name


class SignInLink(models.Model):
    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    digest = models.CharField(max_length=64, unique=True)
    expires = models.DateTimeField()

    def __str__(self) -> str:
        return f"link for {self.user}"


class Attempt(models.Model):
    """A recent try at signing in or at resetting a password, kept to slow down guessing."""

    # A digest, since people type their password in place of their name.
    name = models.CharField(max_length=64, db_index=True)
    address = models.CharField(max_length=64, db_index=True)
    created = models.DateTimeField(auto_now_add=True, db_index=True)

    def __str__(self) -> str:
        return f"attempt from {self.address}"
