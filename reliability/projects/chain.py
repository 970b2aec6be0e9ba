"""The chain from data to verdict: what a study depends on, and whether a run still reflects it."""

import hashlib
import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any
from uuid import UUID

from django.db.models import OuterRef, QuerySet, Subquery

from reliability.errors import InputError
from reliability.formats.documents import Document
from reliability.formats.tables.table import Table
from reliability.projects.models import Dataset, DatasetVersion, Item, Report, ReportEntry, Run, Status, Study
from reliability.projects.standing import Row, requirement_rows
from reliability.studies.base.context import Linked, Sources
from reliability.studies.base.inputs import DatasetRef, StudyRef

NO_PATHS = "The server never opens a file that a study names. Upload it to the project, and point at it by its id."


def digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value).encode()).hexdigest()


def key_of(reference: DatasetRef | StudyRef) -> str:
    return canonical(reference.dataset if isinstance(reference, DatasetRef) else reference.study)


def canonical(text: str) -> str:
    """An id as the database writes it."""
    try:
        return str(UUID(text))
    except ValueError:
        return text


@dataclass(frozen=True)
class Snapshot(Sources):
    """References resolved once and for all, as a run records them."""

    inputs: dict[str, Any]

    def file(self, path: str) -> bytes:
        raise InputError(NO_PATHS)

    def dataset(self, reference: DatasetRef) -> Table:
        if (key := key_of(reference)) not in self.inputs["datasets"]:
            raise InputError("This project has no such data set.")
        return (
            DatasetVersion.objects.defer("original")
            .get(dataset=UUID(key), number=self.inputs["datasets"][key]["version"])
            .table()
        )

    def study(self, reference: StudyRef | str) -> Linked:
        if isinstance(reference, str):
            raise InputError(NO_PATHS)
        if (key := key_of(reference)) not in self.inputs["studies"]:
            raise InputError("This project has no such study.")
        return Linked(key, self.inputs["studies"][key]["name"], self.inputs["studies"][key]["spec"], self)


class Chain:
    """One project's studies and data sets as they stand now, read in a few queries.

    Given `only` some studies, it holds just those and what they rest on, however large the project is.
    """

    def __init__(self, project: UUID, with_deleted: bool = False, only: Iterable[UUID] | None = None) -> None:
        self.project = project
        studies = (Study.with_deleted if with_deleted else Study.objects).filter(project=project)
        datasets = (Dataset.with_deleted if with_deleted else Dataset.objects).filter(project=project)
        if only is not None:
            keys = _with_uses(studies, set(map(str, only)))
            studies, datasets = studies.filter(pk__in=keys), datasets.filter(pk__in=keys)
        self._stored = studies
        self.studies = {str(study.id): study for study in studies.defer("spec")}
        self.datasets = {str(dataset.id): dataset for dataset in datasets}

    def upstream(self, uses: list[str]) -> list[str]:
        """These ids and all that they use, each after what it uses itself."""
        found: dict[str, None] = {}
        entered, pending = set(), list(reversed(uses))
        while pending:
            if (key := pending[-1]) in entered:
                found.setdefault(pending.pop())
            else:
                entered.add(key)
                pending += reversed(self.studies[key].uses if key in self.studies else [])
        return list(found)

    def snapshot(self, spec: Document, uses: list[str]) -> Snapshot:
        keys = self.upstream(uses)
        studies = {
            k: {"name": s.name, "version": s.version, "spec": s.spec} for k in keys if (s := self.studies.get(k))
        }
        datasets = {
            k: {"name": d.name, "version": d.version, "summary": d.summary} for k in keys if (d := self.datasets.get(k))
        }
        return Snapshot({"spec": spec, "studies": studies, "datasets": datasets})

    def fingerprint(self, study_id: UUID) -> str:
        keys = self.upstream([str(study_id)])
        return digest(
            [
                self.studies[key].digest if key in self.studies else getattr(self.datasets.get(key), "version", None)
                for key in keys
            ]
        )

    def is_current(self, run: Run) -> bool:
        return run.fingerprint == self.fingerprint(run.study_id)

    def changes_since(self, run: Run) -> list[str]:
        """The names of what has changed under a run."""
        then = run.inputs
        changed = [
            d.name
            for key, old in then["datasets"].items()
            if (d := self.datasets.get(key)) and d.version != old["version"]
        ]
        specs = {key: old["spec"] for key, old in then["studies"].items()} | {str(run.study_id): then["spec"]}
        return changed + [
            s.name for key, spec in specs.items() if (s := self.studies.get(key)) and s.digest != digest(spec)
        ]

    def _latest(self, **conditions: Any) -> dict[str, Run]:
        newest = Run.objects.filter(study=OuterRef("pk"), **conditions).order_by("-number").values("pk")[:1]
        ids = self._stored.annotate(run=Subquery(newest)).values("run")
        runs = {str(run.study_id): run for run in Run.objects.filter(pk__in=ids).defer(*Run.BULK)}
        for key in runs.keys() & self.studies.keys():
            runs[key].study = self.studies[key]
        return {key: runs[key] for key in self.studies if key in runs}

    @cached_property
    def latest(self) -> dict[str, Run]:
        return self._latest()

    @cached_property
    def results(self) -> dict[str, Run]:
        """Each study's latest run that succeeded."""
        return self._latest(status=Status.SUCCEEDED)

    def study_out_of_date(self, study_id: UUID) -> bool:
        return str(study_id) in self.results and not self.is_current(self.results[str(study_id)])

    def latest_requirements(self, items: Iterable[Item]) -> list[Row]:
        """These items' requirements against the latest results, each saying whether its result is out of date."""
        rows = requirement_rows(items, list(self.results.values()))
        stale = {str(run.id) for run in self.results.values() if not self.is_current(run)}
        return [row | {"out_of_date": row["run"] in stale} for row in rows]

    def requirements_of(self, runs: list[Run]) -> list[Row]:
        return requirement_rows(items_of(runs), runs)

    def report_out_of_date(self, report: Report) -> bool:
        return bool(self.out_of_date([report]))

    def out_of_date(self, reports: Sequence[Report]) -> list[Report]:
        """Those with a run that is, or with a requirement that has changed. The queries do not grow with them."""
        entries = ReportEntry.objects.filter(report__in=reports)
        found = Run.objects.filter(pk__in=entries.values("run")).select_related("study")
        runs = {run.id: run for run in found.defer(*Run.BULK, "study__spec")}
        pinned: dict[UUID, list[Run]] = {report.id: [] for report in reports}
        for report_id, run_id in entries.values_list("report", "run"):
            # A report may be moved on between the two queries.
            pinned[report_id] += [runs[run_id]] if run_id in runs else []
        items = items_of(runs.values())
        return [
            report
            for report in reports
            if not all(map(self.is_current, pinned[report.id])) or requirements_moved(report, pinned[report.id], items)
        ]


def _with_uses(studies: QuerySet[Study], keys: set[str]) -> set[str]:
    """These ids and all that they use, by one query for each step up the chain."""
    new = keys
    while new:
        new = {key for uses in studies.filter(pk__in=new).values_list("uses", flat=True) for key in uses} - keys
        keys = keys | new
    return keys


def items_of(runs: Iterable[Run]) -> list[Item]:
    """The items that these runs are about."""
    return list(Item.objects.filter(pk__in={run.study.equipment_id for run in runs} - {None}).select_related("parent"))


def requirements_moved(report: Report, runs: list[Run], items: list[Item]) -> bool:
    """Whether its runs would now be held against other requirements than those that it shows."""
    about = {run.study.equipment_id for run in runs}
    now = requirement_rows([item for item in items if item.id in about], runs)
    return _verdicts(report.requirements) != _verdicts(now)


def _verdicts(rows: list[Row]) -> list[tuple[object, ...]]:
    return [(row["requirement"], row["verdict"], row["run"]) for row in rows]


def pinned_runs(report: Report, whole: bool = False) -> list[Run]:
    runs = Run.objects.filter(pins__report=report).order_by("pins__position").select_related("study", "author")
    return list(runs.defer("study__spec", *(["result"] if whole else Run.BULK)))
