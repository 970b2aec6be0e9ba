"""Reports: pinned runs, their approval, and the link that shows them to someone with no account."""

import secrets
from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any
from uuid import UUID

from django.db import transaction
from django.http import Http404
from django.utils import timezone

from reliability.errors import InputError
from reliability.projects import access, history
from reliability.projects.chain import items_of
from reliability.projects.equipment import classified
from reliability.projects.models import Project, Report, ReportEntry, Role, Run, Status, User
from reliability.projects.services.saving import mark_deleted, save
from reliability.projects.standing import requirement_rows

# The author's own words on a result, by the id of its run.
Texts = Mapping[str, str]
MOST_RUNS = 100


@transaction.atomic
def create(
    user: User, project: Project, runs: Sequence[UUID | str], texts: Texts | None = None, **fields: Any
) -> Report:
    access.require(user, project)
    access.lock(project)
    report = Report(project=project, author=user, revision=0)
    save(report, **fields)
    _pin(report, _with_texts(_chosen(project, runs), texts or {}))
    history.note(user, report, "created")
    return report


@transaction.atomic
def update(
    user: User,
    report: Report,
    runs: Sequence[UUID | str] | None = None,
    texts: Texts | None = None,
    revision: int | None = None,
    **changes: Any,
) -> None:
    """Whoever changes it last has prepared it. `revision` is the one that they saw."""
    access.require(user, report.project)
    access.lock(report.project)
    access.check_version(as_draft(report).revision, revision)
    before = history.state(report, [*changes, "contents"])
    save(report, **changes, author=user)
    if runs is None and texts is None:
        save(report, revision=report.revision + 1, revised=timezone.now())
    else:
        chosen = _chosen(report.project, report.run_ids if runs is None else runs)
        kept = {key: text for key, text in report.texts.items() if key in {str(run.id) for run in chosen}}
        _pin(report, _with_texts(chosen, kept if texts is None else texts))
    history.note_edit(user, report, before)


def as_draft(report: Report) -> Report:
    """The report as it stands now, if it may still be changed. The project must be locked."""
    report.refresh_from_db()
    if report.approved:
        raise access.Conflict("An approved report is frozen. Duplicate it to get a draft that can be changed.")
    return report


def _chosen(project: Project, keys: Sequence[UUID | str]) -> list[Run]:
    if len(keys) > MOST_RUNS:
        raise InputError(f"A report holds at most {MOST_RUNS} runs.", "runs")
    runs = [access.inside(project, Run, key, "runs") for key in dict.fromkeys(keys)]
    if not runs or any(run.status != Status.SUCCEEDED for run in runs):
        raise InputError("Choose at least one run, and only runs that succeeded.", "runs")
    return runs


def _with_texts(runs: list[Run], texts: Texts) -> list[tuple[Run, str]]:
    for key, text in texts.items():
        if key not in {str(run.id) for run in runs}:
            raise InputError(f"The report has no run '{key}'.", "texts")
        if "\0" in text or len(text) > 20000:
            raise InputError("A text is at most 20 000 characters long, and holds no null character.", "texts")
    return [(run, texts.get(str(run.id), "").strip()) for run in runs]


def _pin(report: Report, entries: list[tuple[Run, str]]) -> None:
    texts: dict[Run, list[str]] = {}
    for run, text in entries:
        texts.setdefault(run, []).extend(filter(None, [text]))
    report.entries.all().delete()
    ReportEntry.objects.bulk_create(
        ReportEntry(report=report, position=place, run=run, title=run.study.name, text="\n\n".join(own))
        for place, (run, own) in enumerate(texts.items())
    )
    items = items_of(texts)
    save(
        report,
        requirements=requirement_rows(items, list(texts)),
        classification=[
            {"item": item.name, "facts": classified(item.stage, item.classification)}
            for item in items
            if item.requirements or any(item.classification.values())
        ],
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
        _pin(report, [(entry.next_run or entry.run, entry.text) for entry in entries])
    elif waited_for & {Status.FAILED, Status.CANCELLED}:
        report.entries.update(next_run=None)


@transaction.atomic
def approve(user: User, report: Report, revision: int | None = None) -> None:
    """For good. `revision` is the one that the approver read."""
    access.require(user, report.project, Role.OWNER)
    access.lock(report.project)
    if revision not in (None, as_draft(report).revision):
        raise access.Conflict(f"The report has changed since you read revision {revision}. Read it again first.")
    if report.entries.exclude(next_run=None).exists():
        raise access.Conflict("The report is being brought up to date. Approve it when you have read the new results.")
    save(report, approver=user, approved=timezone.now())
    history.note(user, report, "approved", [f"Revision {report.revision}"])


@transaction.atomic
def share(user: User, report: Report, expires: datetime | None = None) -> None:
    """A link that still works is kept, and so is its end unless another is given. An expired one never works again."""
    access.require(user, report.project)
    access.lock(report.project)
    report.refresh_from_db()
    if expires and expires <= timezone.now():
        raise InputError("That time has passed.", "expires")
    if not report.is_shared:
        report.share_key, report.share_expires = secrets.token_urlsafe(24), None
    save(report, share_expires=expires or report.share_expires)
    history.note(user, report, "shared", [f"Until {end:%Y-%m-%d %H:%M %Z}" for end in [report.share_expires] if end])


@transaction.atomic
def revoke(user: User, report: Report) -> None:
    """For good: sharing again makes another link."""
    access.require(user, report.project)
    access.lock(report.project)
    report.refresh_from_db()
    save(report, share_key="", share_expires=None)
    history.note(user, report, "revoked the link to")


def shared(key: str) -> Report:
    found = Report.objects.filter(share_key=key) if key and "\0" not in key else None
    if found and found[0].is_shared:
        return found[0]
    raise Http404("This link has expired, has been revoked, or never existed.")


@transaction.atomic
def delete(user: User, report: Report) -> None:
    access.require(user, report.project)
    access.lock(report.project)
    report.refresh_from_db()
    if report.approved:
        access.require(user, report.project, Role.OWNER)
    report.entries.update(next_run=None)
    mark_deleted(user, report)
