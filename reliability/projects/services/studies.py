"""Studies. One that is saved has passed every check that can be made without running it."""

import json
from collections.abc import Iterable
from typing import Any
from uuid import UUID

from django.db import transaction

from reliability.errors import InputError, within
from reliability.formats.documents import Document, write_document
from reliability.formats.open_psa.read import read_open_psa
from reliability.projects import access, history, jobs
from reliability.projects.bundle import bundle
from reliability.projects.chain import Chain, digest, key_of
from reliability.projects.models import ACTIVE, Project, Report, Run, Study, User
from reliability.projects.services.saving import mark_deleted, save, with_equipment
from reliability.studies import runner
from reliability.studies.base.inputs import references


def _checked(project: Project, spec: Document, own: UUID | None = None) -> dict[str, Any]:
    """The fields that a sound spec sets."""
    chain = Chain(project.id)
    with within("spec"):
        uses = list(dict.fromkeys(map(key_of, references(runner.parse(spec, chain.snapshot({}, []))[1]))))
        _refuse_loop(chain, own, uses)
        study = runner.check(spec, chain.snapshot(spec, uses))
        try:
            json.dumps(spec, allow_nan=False, ensure_ascii=False).encode()
        except ValueError:
            raise InputError("It holds a number that is not finite, or a broken character.") from None
    return {"spec": spec, "kind": study.kind, "digest": digest(spec), "uses": uses}


def _refuse_loop(chain: Chain, own: UUID | None, uses: list[str]) -> None:
    if str(own) in chain.upstream(uses):
        raise InputError("A study cannot rest on itself, or on a study that rests on it.")


def _still_sound(study: Study, uses: list[str]) -> None:
    """The checks are made before the project is locked, and someone may have changed it since."""
    chain = Chain(study.project_id)
    with within("spec"):
        _refuse_loop(chain, study.id, uses)
    if set(uses) - chain.studies.keys() - chain.datasets.keys():
        raise InputError("It points at a data set or a study that this project does not have.", "spec")


def create(user: User, project: Project, spec: Document, **fields: Any) -> Study:
    access.require(user, project)
    study, checked = Study(project=project), _checked(project, spec)
    with transaction.atomic():
        access.lock(project)
        _still_sound(study, checked["uses"])
        save(study, **with_equipment(project, fields), **checked)
        history.note(user, study, "created")
    return study


def converted(study: Study, kind: str) -> tuple[Document, list[str]]:
    """Its model as a study of another kind, not yet saved, and warnings of what could not be carried over."""
    return runner.convert(study.spec, kind, Chain(study.project_id).snapshot(study.spec, study.uses))


def from_open_psa(files: Iterable[tuple[str, bytes]]) -> Document:
    with within("files"):
        return {"kind": "system", **read_open_psa(files)}


def update(user: User, study: Study, version: int | None = None, **changes: Any) -> None:
    access.require(user, study.project)
    if "spec" in changes:
        if isinstance(changes["spec"], dict) and changes["spec"].get("kind") != study.kind:
            raise InputError(f"This is a {study.kind} study. For another kind, make a new study.", "spec", "kind")
        changes |= _checked(study.project, changes["spec"], study.id)
    with transaction.atomic():
        access.lock(study.project)
        study.refresh_from_db()
        access.check_version(study.version, version)
        changes = with_equipment(study.project, changes)
        if changes.get("digest", study.digest) != study.digest or any(
            getattr(study, key) != value for key, value in changes.items()
        ):
            _still_sound(study, changes.get("uses", []))
            before = history.state(study, ("name", "equipment", "spec"))
            save(study, **changes, version=study.version + 1)
            history.note_edit(user, study, before)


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
    for run in study.runs.filter(status__in=ACTIVE).defer(*Run.BULK):
        jobs.stop(run)
    study.refresh_from_db()
    mark_deleted(user, study)


def exported(study: Study, suffix: str) -> tuple[bytes, list[str]]:
    if suffix == "yaml":
        return write_document(study.spec).encode(), []
    snapshot = Chain(study.project_id).snapshot(study.spec, study.uses)
    return (bundle(snapshot), []) if suffix == "zip" else runner.export(study.spec, suffix, snapshot)
