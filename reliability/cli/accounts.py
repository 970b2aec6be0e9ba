"""Commands that need the database."""

import os
from pathlib import Path

import django
from django.core.management import call_command
from filelock import FileLock

from reliability.errors import InputError


def open_database(data_dir: Path | None) -> Path:
    """Set Django up on this folder, and bring its database up to date."""
    if data_dir:
        os.environ["BATHTUB_DATA_DIR"] = str(data_dir.resolve())
    os.environ["DJANGO_SETTINGS_MODULE"] = "reliability.site.settings"
    try:
        django.setup()
    except OSError as error:
        raise InputError(f"Cannot use '{error.filename}': {error.strerror}.", "--data-dir") from None
    from django.conf import settings

    with FileLock(settings.DATA_DIR / "migrate.lock"):
        call_command("migrate", verbosity=0, skip_checks=True)
    return settings.DATA_DIR


def new_token(name: str, data_dir: Path | None, label: str = "Command line", read_only: bool = False) -> str:
    open_database(data_dir)
    from reliability.projects.services import accounts

    return accounts.new_token(accounts.user_named(name), label, read_only)


def new_link(name: str, port: int, data_dir: Path | None, admin: bool = False) -> str:
    open_database(data_dir)
    return sign_in_link(name, port, admin)


def sign_in_link(name: str, port: int, admin: bool = False) -> str:
    from django.conf import settings
    from django.urls import reverse

    from reliability.projects.services import accounts

    path = reverse("sign-in", args=[accounts.new_sign_in_key(accounts.user_named(name, admin))])
    return f"{getattr(settings, 'PUBLIC_URL', '') or f'http://127.0.0.1:{port}'}{path}"
