"""Backup, restore, and the move to PostgreSQL, which is one of each."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import click
from django.conf import settings
from django.db import connection
from filelock import FileLock, Timeout

from reliability.cli.startup import reaching_the_database, set_up
from reliability.errors import InputError


def backup(file: Path, data_dir: Path | None) -> None:
    set_up(data_dir)
    from reliability.projects.backups.write import write_backup

    try:
        with reaching_the_database():
            manifest = write_backup(file)
    except OSError as error:
        raise InputError(f"Cannot write '{file}': {error.strerror}.") from None
    click.echo(f"Wrote {manifest.summary()} to {file}. It holds secrets: keep it as you would the database.")


def restore(file: Path, replace: bool, data_dir: Path | None) -> None:
    with _not_served(set_up(data_dir)):
        click.echo(f"Restored {_load(file, replace)}.")


def move(data_dir: Path | None) -> None:
    folder = set_up(data_dir)
    if connection.vendor != "postgresql":
        raise InputError("Set it to the PostgreSQL database to move to.", "DATABASE_URL")
    if not (folder / "bathtub.sqlite3").exists():
        raise InputError(f"There is no SQLite database in {folder}.", "--data-dir")
    # Django has one database to a process, so another process reads the old one, with the folder's own key.
    local = {name: value for name, value in os.environ.items() if name not in ("DATABASE_URL", "BATHTUB_SECRET_KEY")}
    with _not_served(folder), tempfile.TemporaryDirectory(dir=folder) as scratch:
        file = Path(scratch) / "backup.zip"
        command = [sys.executable, "-P", "-c", "from reliability.cli.main import main; main()", "backup", str(file)]
        if status := subprocess.run(command, env=local, stdout=subprocess.DEVNULL).returncode:
            sys.exit(status)
        click.echo(f"Moved {_load(file, replace=False)}. The SQLite database is as it was.")


@contextmanager
def _not_served(folder: Path) -> Iterator[None]:
    try:
        with FileLock(folder / "serve.lock", timeout=0):
            yield
    except Timeout:
        raise InputError(f"Stop the `bathtub serve` that is using {folder} first.") from None


def _load(file: Path, replace: bool) -> str:
    from reliability.projects.backups.restore import restore_backup

    with reaching_the_database():
        manifest = restore_backup(file, replace)
    if not os.environ.get("BATHTUB_SECRET_KEY"):
        (settings.DATA_DIR / "secret_key").write_text(manifest.secret_key)
    elif manifest.secret_key != settings.SECRET_KEY:
        click.echo(
            "BATHTUB_SECRET_KEY is not the key that this data was kept under, so everyone will have to sign in again. "
            "Passwords, tokens and shared links still work.",
            err=True,
        )
    return manifest.summary()
