"""A project into an archive."""

import json
from collections.abc import Iterator
from typing import Any

from django.core.serializers.json import DjangoJSONEncoder
from django.db import models, transaction

from reliability import __version__
from reliability.formats.archive import TABLE_SUFFIX, table_as_json, write_zip
from reliability.projects import access
from reliability.projects.archive import records as stored
from reliability.projects.chain import Chain
from reliability.projects.models import Dataset, DatasetVersion, Item, Project, Report, Role, Status, Study, User


@transaction.atomic
def export_project(user: User, project: Project) -> bytes:
    """Any member may, since it holds nothing that they cannot read. Members and shared links stay behind."""
    access.require(user, project, Role.VIEWER)
    access.lock(project)
    return write_zip(_files(project))


def _files(project: Project) -> Iterator[tuple[str, bytes]]:
    yield stored.INDEX, _json(_index(project))
    for version in DatasetVersion.objects.filter(dataset__project=project).iterator(1):
        yield stored.version_path(version.dataset_id, version.number, TABLE_SUFFIX), table_as_json(version.table())
        if version.original:
            yield stored.version_path(version.dataset_id, version.number, ".original"), bytes(version.original)
    chain = Chain(project.id, with_deleted=True)
    for run in project.runs.select_related("author").iterator(10):
        if run.active:
            run.status, run.error = Status.CANCELLED, "It had not ended when the project was exported."
        yield stored.run_path(run.id), _json(_fields(run, stored.StoredRun, current=chain.is_current(run)))


def _index(project: Project) -> dict[str, Any]:
    versions = DatasetVersion.objects.defer("cells", "original").select_related("author").order_by("number")
    return {
        "format": stored.FORMAT,
        "version": stored.VERSION,
        "product_version": __version__,
        "project": _fields(project, stored.StoredProject),
        "equipment": [_fields(item, stored.StoredItem) for item in Item.with_deleted.filter(project=project)],
        "datasets": [
            _fields(
                dataset,
                stored.StoredDataset,
                versions=[_fields(version, stored.StoredVersion) for version in versions.filter(dataset=dataset)],
            )
            for dataset in Dataset.with_deleted.filter(project=project)
        ],
        "studies": [_fields(study, stored.StoredStudy) for study in Study.with_deleted.filter(project=project)],
        "runs": list(project.runs.order_by("created", "number").values_list("pk", flat=True)),
        "reports": [
            _fields(report, stored.StoredReport, entries=[_fields(e, stored.StoredEntry) for e in report.entries.all()])
            for report in Report.with_deleted.filter(project=project)
        ],
        "history": [_fields(one, stored.StoredChange) for one in project.changes.select_related("user").order_by("id")],
    }


def _fields(record: models.Model, shape: type[stored.Stored], **given: object) -> dict[str, Any]:
    """A person is stored by name, and any other record by id."""

    def value(name: str) -> object:
        if (target := record._meta.get_field(name).related_model) is None:
            return getattr(record, name)
        return getattr(getattr(record, name), "username", None) if target is User else getattr(record, f"{name}_id")

    return {name: given[name] if name in given else value(name) for name in shape.model_fields}


class _Encoder(DjangoJSONEncoder):
    def default(self, o: Any) -> Any:
        # Django's own cuts times to milliseconds, and the order of records rests on them.
        return o.isoformat() if hasattr(o, "isoformat") else super().default(o)


def _json(value: object) -> bytes:
    return json.dumps(value, cls=_Encoder, ensure_ascii=False, allow_nan=False).encode(errors="replace")
