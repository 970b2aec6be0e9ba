"""Restoring a backup: make the tables as they were then, fill them, and migrate, all in one transaction."""

import json
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from django.core.exceptions import ValidationError
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import DataError, IntegrityError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.recorder import MigrationRecorder

from reliability.errors import InputError
from reliability.projects import jobs
from reliability.projects.backups.layout import (
    MANIFEST,
    PASSING,
    Contents,
    Manifest,
    Migration,
    Model,
    fields_of,
    member,
    tables_after,
)
from reliability.projects.models import Process, Run, Status
from reliability.projects.workers import presence

BYTES_AT_ONCE = 4 << 20
DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, KeyError, ValueError, TypeError, ValidationError, IntegrityError)


def restore_backup(source: Path, replace: bool = False) -> Manifest:
    try:
        with zipfile.ZipFile(source) as archive:
            manifest = Manifest.model_validate_json(archive.read(MANIFEST))
            tables = tables_after(manifest.migrations, "The backup")
            if tables.keys() - PASSING != manifest.tables.keys():
                raise ValueError("its tables are not those of its version")
            with _all_or_nothing():
                _clear(replace)
                _migrate(manifest.migrations)
                for table, contents in manifest.tables.items():
                    _fill(archive, tables[table], contents)
                _settle(list(tables.values()))
    except DAMAGE as error:
        reason = str(error).partition("\n")[0]
        raise InputError(f"'{source}' is damaged, or is not a backup ({reason:.200}). Nothing was changed.") from None
    except OSError as error:
        raise InputError(f"Cannot read '{source}': {error.strerror}.") from None
    return manifest


@contextmanager
def _all_or_nothing() -> Iterator[None]:
    # SQLite alters tables in a transaction only with its own checks off. `_settle` checks the references instead.
    with connection.constraint_checks_disabled(), transaction.atomic():
        yield


def _clear(replace: bool) -> None:
    recorder = MigrationRecorder(connection)
    if not (applied := recorder.applied_migrations()):
        return
    present = set(connection.introspection.table_names())
    if not replace and "projects_user" in present and _holds_rows("projects_user"):
        raise InputError("The database is not empty. To discard what it holds, use `bathtub restore --replace`.")
    # On SQLite the command holds the server's own lock instead.
    if connection.vendor != "sqlite" and Process._meta.db_table in present and presence.alive().exists():
        raise InputError(
            "Workers or a sweep are using the database. Stop them, and the web process, first. "
            f"One that was killed counts for another {jobs.SILENCE.seconds} seconds."
        )
    # By name, so that the tables of a newer version go too, and an upgrade can be undone.
    prefixes = tuple({f"{app}_" for app, _ in applied})
    ours = {"django_migrations", "django_session", "django_content_type"}
    cascade = " CASCADE" if connection.vendor == "postgresql" else ""
    with connection.cursor() as cursor:
        for table in present:
            if table in ours or table.startswith(prefixes):
                cursor.execute(f"DROP TABLE {connection.ops.quote_name(table)}{cascade}")


def _holds_rows(table: str) -> bool:
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT 1 FROM {connection.ops.quote_name(table)} LIMIT 1")
        return cursor.fetchone() is not None


def _migrate(targets: list[Migration] | None = None) -> None:
    executor = MigrationExecutor(connection, _check_pending)
    graph, applied = executor.loader.graph, set(executor.loader.applied_migrations)
    wanted = dict.fromkeys(node for target in targets or graph.leaf_nodes() for node in graph.forwards_plan(target))
    executor.migrate(None, [(graph.nodes[node], False) for node in wanted if node not in applied])


def _check_pending(step: str, *_: object) -> None:
    """PostgreSQL alters no table that has checks pending, and in one transaction they would pile up."""
    if step == "apply_success":
        connection.check_constraints()


def _fill(archive: zipfile.ZipFile, model: Model, contents: Contents) -> None:
    """By plain SQL, since saving a model would stamp it with the present time."""
    table, quote = model._meta.db_table, connection.ops.quote_name
    fields = [fields_of(model)[column] for column in contents.columns]
    columns, places = ", ".join(map(quote, contents.columns)), ", ".join(["%s"] * len(fields))
    insert = f"INSERT INTO {quote(table)} ({columns}) VALUES ({places})"
    count = 0
    with archive.open(member(table)) as file, connection.cursor() as cursor:
        while lines := file.readlines(BYTES_AT_ONCE):
            rows = [
                [
                    field.get_db_prep_save(field.to_python(value), connection)
                    for field, value in zip(fields, json.loads(line), strict=True)
                ]
                for line in lines
            ]
            try:
                cursor.executemany(insert, [_acceptable(row) for row in rows])
            except DataError as error:
                raise InputError(f"The database refuses a row of {table}: {error}. Nothing was changed.") from None
            count += len(rows)
    if count != contents.rows:
        raise ValueError(f"{table} has {count} rows, not {contents.rows}")


def _acceptable(row: list[Any]) -> list[Any]:
    """SQLite lets a null character into a text, and PostgreSQL does not."""
    return [jobs.storable(value) if isinstance(value, str) else value for value in row]


def _settle(models: list[Model]) -> None:
    connection.check_constraints()
    with connection.cursor() as cursor:
        for statement in connection.ops.sequence_reset_sql(no_style(), models):
            cursor.execute(statement)
    _migrate()
    # With no migration left to apply, this only lets Django's own apps add their rows for new models.
    call_command("migrate", verbosity=0, skip_checks=True)
    Run.objects.filter(status=Status.RUNNING).update(status=Status.QUEUED, parked=False, progress=0, stage="")
