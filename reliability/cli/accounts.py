"""Commands that need the database."""

from pathlib import Path

from django.conf import settings
from django.core.management import call_command
from filelock import FileLock

from reliability.cli import startup


def open_database(data_dir: Path | None) -> Path:
    """Set Django up on this folder, and bring its database up to date."""
    folder = startup.set_up(data_dir)
    with FileLock(folder / "migrate.lock"):
        call_command("migrate", verbosity=0, skip_checks=True)
    startup.require_current_schema()
    return folder


def new_token(name: str, data_dir: Path | None, label: str = "Command line", read_only: bool = False) -> str:
    open_database(data_dir)
    from reliability.projects.services import accounts

    return accounts.new_token(accounts.user_named(name), label, read_only)


def new_link(name: str, port: int, data_dir: Path | None, admin: bool = False) -> str:
    open_database(data_dir)
    return sign_in_link(name, port, admin, settings.PUBLIC_URL)


def sign_in_link(name: str, port: int, admin: bool = False, origin: str = "") -> str:
    from django.urls import reverse

    from reliability.projects.services import accounts

    path = reverse("sign-in", args=[accounts.new_sign_in_key(accounts.user_named(name, admin))])
    return (origin or f"http://127.0.0.1:{port}") + path
