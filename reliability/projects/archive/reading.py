"""An archive into a new project, whole or not at all.

Every record gets a new id, and every reference must lead to a record of the archive. So nothing in it can reach a
project that is already here, and it can be imported twice.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from graphlib import CycleError, TopologicalSorter
from typing import Any, TypeVar, get_args
from uuid import UUID, uuid4

from django.db import IntegrityError, models, transaction

from reliability.errors import InputError, within
from reliability.formats.archive import TABLE_SUFFIX, Zip, table_from_json
from reliability.projects import history
from reliability.projects.archive import records as stored
from reliability.projects.bundle import with_references
from reliability.projects.chain import Chain, digest
from reliability.projects.models import (
    Change,
    Dataset,
    DatasetVersion,
    Item,
    Membership,
    Project,
    Report,
    ReportEntry,
    Role,
    Run,
    Study,
    User,
)
from reliability.studies import registry
from reliability.studies.base.blocks import Block
from reliability.studies.base.inputs import validated

M = TypeVar("M", bound=models.Model)
# No name that a person can choose ends so. Hence an archive cannot put words in the mouth of a user here.
STRANGER = " (imported)"
BLOCK_TYPES = {block.__name__.lower(): block for block in get_args(Block)}


def import_project(user: User, content: bytes, from_here: bool = False) -> Project:
    """The user owns the new project. `from_here` vouches that the people named in it are this server's users."""
    archive = Zip(content)
    index = _index(archive)
    try:
        with transaction.atomic():
            return _Import(archive, index, from_here).run(user)
    except IntegrityError:
        raise InputError("The archive is damaged: it holds a record twice.") from None
    except RecursionError:
        raise InputError("The archive is damaged: something in it is nested too deeply.") from None


def _index(archive: Zip) -> stored.Index:
    index = archive.json(stored.INDEX) if stored.INDEX in archive.names else None
    if not isinstance(index, dict) or index.get("format") != stored.FORMAT:
        raise InputError("This is not the archive of a Bathtub project.")
    if index.get("version") not in range(1, stored.VERSION + 1):
        raise InputError(
            f"The archive is of version {index.get('version')!s:.20}, and this Bathtub reads up to {stored.VERSION}. "
            "Upgrade it first."
        )
    with within(stored.INDEX):
        return validated(stored.Index, index)


def _in_order(needs: Mapping[UUID, Iterable[UUID]], what: str) -> list[UUID]:
    try:
        return [key for key in TopologicalSorter(needs).static_order() if key in needs]
    except CycleError:
        raise InputError(f"The archive is damaged: its {what} refer to each other in a loop.") from None


class _Import:
    def __init__(self, archive: Zip, index: stored.Index, from_here: bool) -> None:
        self.archive, self.index, self.from_here = archive, index, from_here
        self.ids: defaultdict[str, UUID] = defaultdict(uuid4)
        self.made: dict[UUID, models.Model] = {}
        self.people: dict[str, User] = {}
        self.versions: dict[tuple[UUID, int], int] = {}

    def run(self, user: User) -> Project:
        index = self.index
        self.project = self.add(Project, index.project, deleted=None)
        Membership.objects.create(project=self.project, user=user, role=Role.OWNER)
        self.add_equipment()
        for dataset in index.datasets:
            self.add_dataset(dataset)
        self.add_studies()
        chain = Chain(self.project.id, with_deleted=True)
        for key in index.runs:
            with within(path := stored.run_path(key)):
                self.add_run(validated(stored.StoredRun, self.archive.json(path)), chain)
        for report in index.reports:
            self.add_report(report)
        Change.objects.bulk_create(
            Change(**dict(one) | {"user": self.person(one.user), "subject": self.id(one.subject)}, project=self.project)
            for one in index.history
        )
        history.note(user, self.project, "duplicated" if self.from_here else "imported")
        self.project.refresh_from_db()
        return self.project

    def id(self, old: UUID) -> UUID:
        return self.ids[str(old)]

    def found(self, model: type[M], old: UUID) -> M:
        if not isinstance(record := self.made.get(old), model):
            raise InputError(f"The archive is damaged: it does not hold the {model._meta.verbose_name} {old}.")
        return record

    def item(self, old: UUID | None) -> Item | None:
        return self.found(Item, old) if old else None

    def person(self, name: str) -> User:
        if name not in self.people:
            known = User.objects.filter(username=name).first() if self.from_here else None
            username = name.removesuffix(STRANGER)[: 150 - len(STRANGER)] + STRANGER
            defaults = {"is_active": False, "password": "!"}
            self.people[name] = known or User.objects.get_or_create(username=username, defaults=defaults)[0]
        return self.people[name]

    def spec(self, spec: dict[str, Any]) -> Any:
        return with_references(spec, lambda sort, key: {sort: str(self.ids[key])} if _is_id(key) else None)

    def add(self, model: type[M], record: stored.StoredNamed | stored.StoredRun, **given: Any) -> M:
        columns = {field.name for field in model._meta.fields}
        plain = record.model_dump(include=columns - given.keys())
        home = {} if model is Project else {"project": self.project}
        self.made[record.id] = made = model._base_manager.create(**plain | given | home | {"id": self.id(record.id)})
        # Creating a record stamps it with the present time.
        model._base_manager.filter(pk=made.pk).update(created=record.created)
        return made

    def add_equipment(self) -> None:
        items = {item.id: item for item in self.index.equipment}
        for key in _in_order({key: filter(None, [item.parent]) for key, item in items.items()}, "items"):
            item = items[key]
            self.add(Item, item, parent=self.item(item.parent), detached=[str(self.id(old)) for old in item.detached])

    def add_dataset(self, record: stored.StoredDataset) -> None:
        if [version.number for version in record.versions] != list(range(1, len(record.versions) + 1)) or (
            len(record.versions) != record.version
        ):
            raise InputError(f"The archive is damaged: a version of '{record.name}' is missing.")
        dataset = self.add(Dataset, record, equipment=self.item(record.equipment))
        for version in record.versions:
            with within(path := stored.version_path(record.id, version.number, TABLE_SUFFIX)):
                table = table_from_json(self.archive.read(path))
            original = stored.version_path(record.id, version.number, ".original")
            made = dataset.versions.create(
                **dict(version) | {"author": self.person(version.author)},
                row_count=len(table),
                cells=DatasetVersion.pack(table),
                original=self.archive.read(original) if version.file_name or original in self.archive.names else b"",
            )
            dataset.versions.filter(pk=made.pk).update(created=version.created)
            self.versions[record.id, version.number] = made.pk

    def add_studies(self) -> None:
        studies = {study.id: study for study in self.index.studies}
        for key in _in_order({key: study.uses for key, study in studies.items()}, "studies"):
            study = studies[key]
            if study.kind not in registry.KINDS or study.spec.get("kind") != study.kind:
                raise InputError(f"'{study.name}' is a {study.kind} study, which this Bathtub does not have.")
            uses = [str(self.found(Study if old in studies else Dataset, old).pk) for old in study.uses]
            spec = self.spec(study.spec)
            self.add(Study, study, equipment=self.item(study.equipment), spec=spec, digest=digest(spec), uses=uses)

    def add_run(self, record: stored.StoredRun, chain: Chain) -> None:
        study, old = self.found(Study, record.study), record.inputs
        data = [self.versions.get((key, used.version)) for key, used in old.datasets.items()]
        if None in data:
            raise InputError("The archive is damaged: it does not hold the data of this run.")
        _check_result(record)
        inputs = {
            "spec": self.spec(old.spec),
            "studies": {
                str(self.id(k)): dict(used) | {"spec": self.spec(used.spec)} for k, used in old.studies.items()
            },
            "datasets": {str(self.id(key)): dict(used) for key, used in old.datasets.items()},
            "version": old.version,
        }
        run = self.add(
            Run,
            record,
            study=study,
            author=self.person(record.author),
            inputs=inputs,
            fingerprint=chain.fingerprint(study.id) if record.current else digest(inputs),
            progress=float(record.status == "succeeded"),
        )
        run.data.set(filter(None, data))
        # Only its id is needed from here on, and there may be thousands.
        self.made[record.id] = Run(id=run.id, status=run.status)

    def add_report(self, record: stored.StoredReport) -> None:
        requirements = [
            row.model_dump(exclude_unset=True) | {"run": row.run and str(self.found(Run, row.run).id)}
            for row in record.requirements
        ]
        report = self.add(
            Report,
            record,
            author=self.person(record.author),
            approver=self.person(record.approver) if record.approver else None,
            requirements=requirements,
        )
        runs = [self.found(Run, entry.run) for entry in record.entries]
        if any(run.status != "succeeded" for run in runs):
            raise InputError(f"The archive is damaged: the report '{record.name}' holds a run with no result.")
        ReportEntry.objects.bulk_create(
            ReportEntry(report=report, position=place, run_id=run.id, title=entry.title, text=entry.text)
            for place, (entry, run) in enumerate(zip(record.entries, runs, strict=True))
        )


def _check_result(run: stored.StoredRun) -> None:
    types = [str(block.get("type")) for block in run.blocks]
    if set(types) - BLOCK_TYPES.keys():
        raise InputError("The result holds something that this Bathtub cannot show. Upgrade it first.")
    whole = all(stored.has_shape(block, BLOCK_TYPES[block["type"]]) for block in run.blocks)
    if not whole or (run.status == "succeeded" and not (run.result and run.finished and types[:1] == ["finding"])):
        raise InputError("The archive is damaged: this run has lost its result, or a part of it.")


def _is_id(text: str) -> bool:
    try:
        UUID(text)
    except ValueError:
        return False
    return True
