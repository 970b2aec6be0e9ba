"""Studies. One that is saved has passed every check that can be made without running it."""

import json
from collections.abc import Iterable
from typing import Any
from uuid import UUID

from django.db import transaction

from reliability.errors import InputError, within
from reliability.formats.documents import Document, write_document
from reliability.formats.open_psa.read import read_open_psa
from reliability.projects import access
from reliability.projects.chain import Chain, digest, key_of
from reliability.projects.models import Project, Report, Study, User
from reliability.projects.services.saving import save, with_equipment
from reliability.studies import runner
from reliability.studies.base.inputs import references


def _checked(project: Project, spec: Document) -> dict[str, Any]:
    """The fields that a sound spec sets."""
    chain = Chain(project.id)
    with within("spec"):
        uses = list(dict.fromkeys(map(key_of, references(runner.parse(spec, chain.snapshot({}, []))[1]))))
        study = runner.check(spec, chain.snapshot(spec, uses))
        try:
            json.dumps(spec, allow_nan=False, ensure_ascii=False).encode()
        except ValueError:
            raise InputError("It holds a number that is not finite, or a broken character.") from None
    return {"spec": spec, "kind": study.kind, "digest": digest(spec), "uses": uses}


def create(user: User, project: Project, spec: Document, **fields: Any) -> Study:
    access.require(user, project)
    study = Study(project=project)
    save(study, **with_equipment(project, fields), **_checked(project, spec))
    return study


def from_open_psa(files: Iterable[tuple[str, bytes]]) -> Document:
    with within("files"):
        return {"kind": "system", **read_open_psa(files)}


def update(user: User, study: Study, version: int | None = None, **changes: Any) -> None:
    access.require(user, study.project)
    if "spec" in changes:
        if isinstance(changes["spec"], dict) and changes["spec"].get("kind") != study.kind:
            raise InputError(f"This is a {study.kind} study. For another kind, make a new study.", "spec", "kind")
        changes |= _checked(study.project, changes["spec"])
    with transaction.atomic():
        access.lock(study.project)
        study.refresh_from_db()
        access.check_version(study.version, version)
        changes = with_equipment(study.project, changes)
        if changes.get("digest", study.digest) != study.digest or any(
            getattr(study, key) != value for key, value in changes.items()
        ):
            save(study, **changes, version=study.version + 1)


def refuse_if_used(project: Project, key: UUID, name: str) -> None:
    for study in project.studies.defer("spec"):
        if str(key) in study.uses:
            raise access.Conflict(f"'{name}' is used by the study '{study.name}'.")


@transaction.atomic
def delete(user: User, study: Study) -> None:
    """With its runs."""
    access.require(user, study.project)
    access.lock(study.project)
    refuse_if_used(study.project, study.id, study.name)
    if report := Report.objects.filter(entries__run__study=study).first():
        raise access.Conflict(f"A run of '{study.name}' is in the report '{report.name}'.")
    study.delete()


def exported(study: Study, suffix: str) -> tuple[bytes, list[str]]:
    if suffix == "yaml":
        return write_document(study.spec).encode(), []
    return runner.export(study.spec, suffix, Chain(study.project_id).snapshot(study.spec, study.uses))
