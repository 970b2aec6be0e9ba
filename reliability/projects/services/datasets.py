"""Data sets. Each change of the rows, or of how they are read, is a new version, so that old runs keep theirs."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
from django.db import transaction

from reliability.errors import InputError, within
from reliability.formats.tables import append
from reliability.formats.tables.cells import holds_numbers, numbers, without
from reliability.formats.tables.life import is_life_table, life_records
from reliability.formats.tables.reading import FILE_OPTIONS, Question
from reliability.formats.tables.table import Table
from reliability.projects import access, history
from reliability.projects.models import Dataset, DatasetVersion, Project, Run, User
from reliability.projects.services.saving import mark_deleted, save, with_equipment
from reliability.projects.services.studies import refuse_if_used
from reliability.projects.services.uploads import Records, Understood
from reliability.projects.services.uploads import Upload as Upload
from reliability.studies.base.wording import counted


def current(dataset: Dataset) -> DatasetVersion:
    return dataset.versions.defer("original").get(number=dataset.version)


def create(user: User, project: Project, upload: Upload, **fields: Any) -> Dataset:
    access.require(user, project)
    table, dataset = upload.table(), Dataset(project=project)
    summary = _summary(table, upload.field)
    with transaction.atomic():
        save(dataset, **with_equipment(project, fields))
        _add_version(user, dataset, table, summary, "First version", upload.original)
    return dataset


@transaction.atomic
def update(user: User, dataset: Dataset, **changes: Any) -> None:
    access.require(user, dataset.project)
    access.lock(dataset.project)
    dataset.refresh_from_db()
    before = history.state(dataset, changes)
    save(dataset, **with_equipment(dataset.project, changes))
    history.note_edit(user, dataset, before)


def replace_rows(user: User, dataset: Dataset, upload: Upload, version: int | None = None) -> None:
    access.require(user, dataset.project)
    table = upload.table()
    if upload.rows is not None and upload.reading is None:
        # Edited cells mean what they meant before.
        before = current(dataset).table(0)
        table = replace(before, names=table.names, columns=table.columns, row_numbers=table.row_numbers)
    _replace(user, dataset, upload, table, version, "Replaced" if upload.rows is None else "Edited")


def as_upload(dataset: Dataset, reading: object) -> Upload:
    """The latest version, to be read again: from its file, unless its rows were edited since."""
    latest = dataset.versions.get(number=dataset.version)
    if latest.file_name:
        return Upload((latest.file_name, bytes(latest.original)), reading=reading)
    return Upload(stored=latest.table(), reading=reading)


def read_again(user: User, dataset: Dataset, reading: object, version: int | None = None) -> None:
    access.require(user, dataset.project)
    upload, seen = as_upload(dataset, reading), dataset.version if version is None else version
    _replace(user, dataset, upload, upload.table(), seen, "Read again")


def _replace(user: User, dataset: Dataset, upload: Upload, table: Table, version: int | None, change: str) -> None:
    summary = _summary(table, upload.field)
    with transaction.atomic():
        access.lock(dataset.project)
        dataset.refresh_from_db()
        access.check_version(dataset.version, version)
        _add_version(user, dataset, table, summary, change, upload.original)


def append_rows(user: User, dataset: Dataset, rows: Records) -> None:
    append_table(user, dataset, Upload(rows=rows))


@transaction.atomic
def append_table(user: User, dataset: Dataset, upload: Upload, version: int | None = None) -> None:
    access.require(user, dataset.project)
    more = upload.table()
    access.lock(dataset.project)
    dataset.refresh_from_db()
    access.check_version(dataset.version, version)
    table = current(dataset).table()
    with within(upload.field):
        whole = with_more(table, more, upload.rows)
    source = f" from {upload.file[0][:100]}" if upload.file else ""
    _add_version(user, dataset, whole, _summary(whole, upload.field), f"Added {counted(len(more), 'row')}{source}")


def with_more(table: Table, more: Table, rows: Records | None = None) -> Table:
    table = append.with_words(table, more.reading)
    return append.with_table(table, more) if rows is None else append.with_records(table, rows)


def lasting_options(dataset: Dataset) -> dict[str, Any]:
    """Those of its reading that the next file from the same source is likely to need."""
    return current(dataset).table(0).reading.model_dump(exclude_defaults=True, exclude={*FILE_OPTIONS, "as_of"})


@transaction.atomic
def delete(user: User, dataset: Dataset) -> None:
    access.require(user, dataset.project)
    access.lock(dataset.project)
    refuse_if_used(dataset.project, dataset.id, dataset.name)
    if run := Run.objects.filter(data__dataset=dataset, study__deleted=None).defer(*Run.BULK).first():
        raise access.Conflict(f"'{dataset.name}' is an input of a run of '{run.study.name}'. Delete that study first.")
    dataset.refresh_from_db()
    mark_deleted(user, dataset)


def understand(table: Table) -> Understood:
    """Life data is read through, so that a bad row is refused now. Other tables are checked by the study that uses
    them.
    """
    if not len(table) or not table.names:
        raise InputError("The table has no rows.")
    if not is_life_table(table):
        for column, name in enumerate(table.names):
            if name not in table.reading.ignore:
                table.refuse_errors(column)
        return Understood(counted(len(table), "row"), table.notes)
    records = life_records(table)
    failures = int(records.count[np.isfinite(records.latest)].sum())
    summary = f"{counted(int(records.count.sum()), 'unit')}, {counted(failures, 'failure')}"
    return Understood(summary, table.ignoring(records.used))


def open_question(table: Table) -> Question | None:
    """One that a study would ask of a table that is not life data. It need not be answered before saving."""
    head = replace(table, columns=[cells[:10_000] for cells in table.columns], row_numbers=table.row_numbers[:10_000])
    for column, cells in enumerate(head.columns):
        with suppress(InputError):
            try:
                if holds_numbers(cells) and table.names[column] not in table.reading.ignore:
                    numbers(head, column, without(cells), required=False)
            except Question as question:
                return question
    return None


def _summary(table: Table, field: str) -> str:
    with within(field):
        return understand(table).summary


def _add_version(
    user: User, dataset: Dataset, table: Table, summary: str, change: str, file: tuple[str, bytes] | None = None
) -> None:
    name, content = file or ("", b"")
    save(dataset, version=dataset.version + 1, summary=summary)
    dataset.versions.create(
        number=dataset.version,
        author=user,
        change=" ".join([f"{change}.", *dict.fromkeys(table.notes)]).replace("\0", "")[:300],
        row_count=len(table),
        cells=DatasetVersion.pack(table),
        file_name=name[-255:],
        original=content,
    )
    history.note(
        user, dataset, "created" if dataset.version == 1 else "changed", [f"Version {dataset.version}: {summary}"]
    )
