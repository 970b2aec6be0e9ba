"""Setting Django up for a command, and reaching the database."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import django
from django.db import OperationalError, connection

from reliability.errors import InputError

NEWER = "The database belongs to a newer version of Bathtub. Install that version, or restore an earlier backup."


def set_up(data_dir: Path | None, **defaults: str) -> Path:
    """Returns the data folder. `defaults` stand in for variables that the environment does not set."""
    if data_dir:
        os.environ["BATHTUB_DATA_DIR"] = str(data_dir.resolve())
    os.environ.update({name: value for name, value in defaults.items() if not os.environ.get(name)})
    os.environ["DJANGO_SETTINGS_MODULE"] = "reliability.site.settings"
    try:
        django.setup()
    except OSError as error:
        raise InputError(f"Cannot use '{error.filename}': {error.strerror}.", "--data-dir") from None
    from django.conf import settings

    with reaching_the_database():
        connection.ensure_connection()
    return settings.DATA_DIR


@contextmanager
def reaching_the_database() -> Iterator[None]:
    try:
        yield
    except OperationalError as error:
        raise InputError(f"Cannot use the database: {' '.join(str(error).split())}") from None


def require_current_schema() -> None:
    """Only `bathtub migrate` changes the tables, so that starting one process never upsets the others."""
    from reliability.site.health import schema

    if (standing := schema()) != "ok":
        raise InputError(NEWER if standing == "ahead" else "The database is not up to date. Run `bathtub migrate`.")
