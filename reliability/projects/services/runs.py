"""Starting and stopping runs, singly or as a chain."""

from collections.abc import Iterable
from typing import Any

from django.db import transaction

from reliability.projects import access, jobs
from reliability.projects.chain import Chain, Snapshot
from reliability.projects.models import DatasetVersion, Project, Report, Run, Status, Study, User
from reliability.projects.services.reports import as_draft, pin_next
from reliability.studies import runner


@transaction.atomic
def start(user: User, study: Study, request_key: str = "") -> Run:
    """A `request_key` that the user has sent before for this study gives the run that it started then."""
    access.require(user, study.project)
    access.lock(study.project)
    if request_key and (earlier := study.runs.filter(author=user, request_key=request_key).first()):
        return earlier
    chain = Chain(study.project_id)
    if str(study.id) not in chain.studies:
        raise access.Conflict("The study has just been deleted.")
    return _queue(user, chain, str(study.id), [], request_key)


def _queue(user: User, chain: Chain, key: str, after: list[Run], request_key: str = "") -> Run:
    study = chain.studies[key]
    inputs: dict[str, Any] = chain.snapshot(study.spec, study.uses).inputs | {"version": study.version}
    run = Run.objects.create(
        project_id=study.project_id,
        study=study,
        number=(study.runs.values_list("number", flat=True).order_by("number").last() or 0) + 1,
        author=user,
        inputs=inputs,
        request_key=request_key,
        design_stage=study.equipment.stage if study.equipment else "",
        fingerprint=chain.fingerprint(study.id),
        seed=runner.parse(study.spec, Snapshot(inputs))[1].seed,
    )
    versions = DatasetVersion.objects.only("pk")
    run.data.set([versions.get(dataset=key, number=used["version"]) for key, used in inputs["datasets"].items()])
    run.waits_for.set(after)
    if not after:
        jobs.wake(run.id)
    return run


@transaction.atomic
def rerun(user: User, project: Project, reports: Iterable[Report] | None = None) -> list[Run]:
    """Rerun what is out of date, each study after those that it uses, and move the draft reports on to the new runs.

    Given `reports`, only what those rest on. Returns the runs that are now under way.
    """
    access.require(user, project)
    access.lock(project)
    chain = Chain(project.id)
    drafts = project.reports.filter(approved=None) if reports is None else map(as_draft, reports)
    stale = [report for report in drafts if chain.report_out_of_date(report)]
    entries = [entry for report in stale for entry in report.entries.select_related("run")]
    wanted = [str(entry.run.study_id) for entry in entries if not chain.is_current(entry.run)]
    if reports is None:
        wanted += [key for key, study in chain.studies.items() if chain.study_out_of_date(study.id)]
    fresh: dict[str, Run] = {}
    for key in (key for key in chain.upstream(wanted) if key in chain.results):
        known = (run for run in (chain.results[key], chain.latest[key]) if chain.is_current(run))
        usable = next((run for run in known if run.active or run.status == Status.SUCCEEDED), None)
        fresh[key] = usable or _queue(
            user, chain, key, [fresh[used] for used in chain.studies[key].uses if used in fresh and fresh[used].active]
        )
    for report in stale:
        pin_next(report, fresh)
    return [run for run in fresh.values() if run.active]


def cancel(user: User, run: Run) -> None:
    """A run that has already ended stays as it is."""
    access.require(user, run.project)
    jobs.stop(run)
    run.refresh_from_db()


def calculate(run: Run, question: object) -> tuple[dict[str, Any], list[dict[str, Any]]]:
    """Ask the kind's calculator, on the run's own inputs. It stores nothing, so a viewer may."""
    if run.status != Status.SUCCEEDED:
        raise access.Conflict("The run has no result.")
    return runner.calculate(run.inputs["spec"], question, Snapshot(run.inputs))
