"""Data sets. Each change of the rows is a new version, so that old runs keep theirs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from django.db import transaction

from reliability.errors import InputError, suggestion, within
from reliability.formats.tables.life import is_life_table, life_records
from reliability.formats.tables.read import read_table
from reliability.formats.tables.table import Reading, Table, cell_text, check_size
from reliability.projects import access, history
from reliability.projects.models import Dataset, DatasetVersion, Project, Run, User
from reliability.projects.services.saving import mark_deleted, save, with_equipment
from reliability.projects.services.studies import refuse_if_used
from reliability.studies.base.inputs import validated
from reliability.studies.base.wording import counted

Records = Sequence[Mapping[str, Any]]


@dataclass(frozen=True)
class Upload:
    """A table as it was sent: one of a file, pasted text, or rows."""

    file: tuple[str, bytes] | None = None
    text: str = ""
    rows: Records | None = None
    reading: object = None

    @property
    def field(self) -> str:
        return "file" if self.file else "text" if self.rows is None else "rows"

    def table(self) -> Table:
        with within("reading"):
            reading = validated(Reading, self.reading or {})
        with within(self.field):
            if sum([self.file is not None, bool(self.text.strip()), self.rows is not None]) != 1:
                raise InputError("Give the table in one way: as a file, as pasted text, or as rows.")
            if self.rows is not None:
                return replace(Table.from_records(self.rows), reading=reading)
            return read_table(self.file[1] if self.file else self.text.encode(errors="replace"), reading)


def current(dataset: Dataset) -> DatasetVersion:
    return dataset.versions.defer("original").get(number=dataset.version)


def create(user: User, project: Project, upload: Upload, **fields: Any) -> Dataset:
    access.require(user, project)
    table, dataset = upload.table(), Dataset(project=project)
    summary = _summary(table, upload.field)
    with transaction.atomic():
        save(dataset, **with_equipment(project, fields))
        _add_version(user, dataset, table, summary, "First version", upload.file)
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
        before = current(dataset).table()
        table = replace(table, reading=before.reading, points_may_group=before.points_may_group)
    summary = _summary(table, upload.field)
    with transaction.atomic():
        access.lock(dataset.project)
        dataset.refresh_from_db()
        access.check_version(dataset.version, version)
        _add_version(user, dataset, table, summary, "Replaced" if upload.rows is None else "Edited", upload.file)


@transaction.atomic
def append_rows(user: User, dataset: Dataset, rows: Records) -> None:
    access.require(user, dataset.project)
    access.lock(dataset.project)
    dataset.refresh_from_db()
    table = current(dataset).table()
    with within("rows"):
        if not any(cell_text(value) for row in rows for value in row.values()):
            raise InputError("There is nothing to add.")
        for name in sorted({name for row in rows for name in row} - set(table.names)):
            raise InputError(f"The data set has no column '{name}'.{suggestion(name, table.names)}")
        check_size(len(table) + len(rows), len(table.names))
    for name, column in zip(table.names, table.columns, strict=True):
        column += [table.written(row.get(name)) for row in rows]
    table.row_numbers = range(2, len(table.columns[0]) + 2)
    _add_version(user, dataset, table, _summary(table, "rows"), f"Added {counted(len(rows), 'row')}")


@transaction.atomic
def delete(user: User, dataset: Dataset) -> None:
    access.require(user, dataset.project)
    access.lock(dataset.project)
    refuse_if_used(dataset.project, dataset.id, dataset.name)
    if run := Run.objects.filter(data__dataset=dataset, study__deleted=None).defer(*Run.BULK).first():
        raise access.Conflict(f"'{dataset.name}' is an input of a run of '{run.study.name}'. Delete that study first.")
    dataset.refresh_from_db()
    mark_deleted(user, dataset)


def _summary(table: Table, field: str) -> str:
    """Life data is read through, so that a bad row is refused now. Other tables are checked by the study that uses
    them.
    """
    with within(field):
        if not len(table) or not table.names:
            raise InputError("The table has no rows.")
        if not is_life_table(table):
            return counted(len(table), "row")
        records = life_records(table)
    failures = int(records.count[np.isfinite(records.latest)].sum())
    return f"{counted(int(records.count.sum()), 'unit')}, {counted(failures, 'failure')}"


def _add_version(
    user: User, dataset: Dataset, table: Table, summary: str, change: str, file: tuple[str, bytes] | None = None
) -> None:
    name, content = file or ("", b"")
    save(dataset, version=dataset.version + 1, summary=summary)
    dataset.versions.create(
        number=dataset.version,
        author=user,
        change=" ".join([f"{change}.", *table.notes])[:300],
        row_count=len(table),
        cells=DatasetVersion.pack(table),
        file_name=name[-255:],
        original=content,
    )
    history.note(
        user, dataset, "created" if dataset.version == 1 else "changed", [f"Version {dataset.version}: {summary}"]
    )
