"""Reports: pinned runs, and the link that shows them to someone with no account."""

import secrets
from collections.abc import Mapping, Sequence
from typing import Any
from uuid import UUID

from django.db import transaction
from django.http import Http404
from django.utils import timezone

from reliability.errors import InputError
from reliability.projects import access
from reliability.projects.chain import Chain
from reliability.projects.models import Project, Report, ReportEntry, Run, Status, User
from reliability.projects.services.saving import save


@transaction.atomic
def create(user: User, project: Project, runs: Sequence[UUID | str], **fields: Any) -> Report:
    access.require(user, project)
    report = Report(project=project, author=user, revision=0)
    save(report, **fields)
    _pin(report, _chosen(project, runs))
    return report


@transaction.atomic
def update(user: User, report: Report, runs: Sequence[UUID | str] | None = None, **changes: Any) -> None:
    access.require(user, report.project)
    access.lock(report.project)
    report.refresh_from_db()
    if runs is None:
        save(report, **changes, revision=report.revision + 1, revised=timezone.now())
    else:
        save(report, **changes)
        _pin(report, _chosen(report.project, runs))


def _chosen(project: Project, keys: Sequence[UUID | str]) -> list[Run]:
    runs = [access.inside(project, Run, key, "runs") for key in dict.fromkeys(keys)]
    if not runs or any(run.status != Status.SUCCEEDED for run in runs):
        raise InputError("Choose at least one run, and only runs that succeeded.", "runs")
    return runs


def _pin(report: Report, runs: list[Run]) -> None:
    runs = list(dict.fromkeys(runs))
    report.entries.all().delete()
    ReportEntry.objects.bulk_create(
        ReportEntry(report=report, position=place, run=run) for place, run in enumerate(runs)
    )
    save(
        report,
        requirements=Chain(report.project_id).requirements_of(runs),
        revision=report.revision + 1,
        revised=timezone.now(),
    )


def pin_next(report: Report, runs_by_study: Mapping[str, Run]) -> None:
    for entry in report.entries.select_related("run"):
        entry.next_run = runs_by_study.get(str(entry.run.study_id))
        entry.save()
    _settle(report)


def take_up_reruns(ended: Run) -> None:
    for report in Report.objects.filter(entries__next_run=ended).distinct():
        _settle(report)


def _settle(report: Report) -> None:
    """All or nothing, so that a report never mixes old and new figures."""
    entries = list(report.entries.select_related("run", "next_run"))
    waited_for = {entry.next_run.status for entry in entries if entry.next_run}
    if waited_for <= {Status.SUCCEEDED}:
        _pin(report, [entry.next_run or entry.run for entry in entries])
    elif waited_for & {Status.FAILED, Status.CANCELLED}:
        report.entries.update(next_run=None)


def share(user: User, report: Report) -> None:
    access.require(user, report.project)
    Report.objects.filter(pk=report.pk, share_key="").update(share_key=secrets.token_urlsafe(24))
    report.refresh_from_db()


def revoke(user: User, report: Report) -> None:
    """For good: sharing again makes another link."""
    access.require(user, report.project)
    Report.objects.filter(pk=report.pk).update(share_key="")
    report.refresh_from_db()


def shared(key: str) -> Report:
    if key and (report := Report.objects.filter(share_key=key).first()):
        return report
    raise Http404("This link has been revoked, or never existed.")


def delete(user: User, report: Report) -> None:
    access.require(user, report.project)
    report.delete()
