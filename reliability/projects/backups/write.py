"""Making a backup."""

import base64
import json
import os
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from django.conf import settings
from django.db import connection, transaction
from django.db.migrations.recorder import MigrationRecorder
from django.utils import timezone

from reliability import __version__
from reliability.errors import InputError
from reliability.projects.backups.layout import (
    MANIFEST,
    PASSING,
    Contents,
    Manifest,
    Model,
    fields_of,
    member,
    tables_after,
)

# A row may hold a whole uploaded file.
ROWS_AT_ONCE = 20


def write_backup(target: Path) -> Manifest:
    """The file appears only when it is whole, and only its owner can read it."""
    if target.exists() and not zipfile.is_zipfile(target):
        raise InputError(f"'{target}' exists and is not a backup, so it is left alone.")
    handle, partial = tempfile.mkstemp(dir=target.parent, prefix=f".{target.name}.")
    try:
        with os.fdopen(handle, "wb") as file:
            with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive, _one_moment():
                manifest = _write(archive)
            file.flush()
            os.fsync(handle)
        Path(partial).replace(target)
    finally:
        Path(partial).unlink(missing_ok=True)
    return manifest


@contextmanager
def _one_moment() -> Iterator[None]:
    """A transaction that sees one state of the database, and holds up no writer."""
    if connection.vendor == "postgresql":
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
            yield
    else:
        with connection.cursor() as cursor:
            cursor.execute("BEGIN DEFERRED")
            try:
                yield
            finally:
                cursor.execute("ROLLBACK")


def _write(archive: zipfile.ZipFile) -> Manifest:
    migrations = sorted(MigrationRecorder(connection).applied_migrations())
    if not any(app == "projects" for app, _ in migrations):
        raise InputError("There is nothing to back up here. Check DATABASE_URL or --data-dir.")
    manifest = Manifest(
        product_version=__version__, made=timezone.now(), secret_key=settings.SECRET_KEY, migrations=migrations
    )
    for table, model in tables_after(migrations, "The database").items():
        if table not in PASSING:
            manifest.tables[table] = _write_table(archive, table, model)
    archive.writestr(MANIFEST, manifest.model_dump_json(indent=1))
    return manifest


def _write_table(archive: zipfile.ZipFile, table: str, model: Model) -> Contents:
    fields = fields_of(model)
    contents = Contents(columns=list(fields), rows=0)
    rows = model._base_manager.order_by("pk").values_list(*(field.attname for field in fields.values()))
    with archive.open(member(table), "w", force_zip64=True) as file:
        for row in rows.iterator(ROWS_AT_ONCE):
            file.write(json.dumps(row, default=_as_text).encode() + b"\n")
            contents.rows += 1
    return contents


def _as_text(value: object) -> str:
    """What a field's `to_python` reads back. Django's own encoder would drop the microseconds."""
    return base64.b64encode(value).decode() if isinstance(value, bytes | memoryview) else str(value)
