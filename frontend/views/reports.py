"""A report's page, its files, and its shared link."""

from datetime import timedelta
from uuid import UUID

from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.cache import never_cache

from frontend.views.common import Request, button, download, page
from reliability.errors import InputError
from reliability.projects import access, papers
from reliability.projects.composition import Composition
from reliability.projects.models import ACTIVE, Report
from reliability.projects.services import reports, runs

LINK_DAYS = {"30": "for 30 days", "7": "for a week", "1": "for a day", "365": "for a year", "": "until revoked"}


def detail(request: Request, key: UUID) -> HttpResponse:
    report = access.get(Report, request.user, key)
    link = request.build_absolute_uri(reverse("shared", args=[report.share_key])) if report.is_shared else None
    active = [entry.next_run for entry in report.entries.filter(next_run__status__in=ACTIVE)]
    context = {"report": report, "told": Composition(report), "link": link, "active": active, "lives": LINK_DAYS}
    return page(request, "report.html", report.project, 200, **context)


def _file(report: Report, suffix: str) -> HttpResponse:
    if suffix not in papers.SUFFIXES:
        raise Http404("A report has no such file.")
    return download(papers.report_file(report, suffix), report.file_name(suffix))


def export(request: Request, key: UUID, suffix: str) -> HttpResponse:
    return _file(access.get(Report, request.user, key), suffix)


@login_not_required
@never_cache
def shared(request: HttpRequest, key: str, suffix: str | None = None) -> HttpResponse:
    report = reports.shared(key)
    context = {"report": report, "told": Composition(report)}
    response = _file(report, suffix) if suffix else render(request, "shared.html", context)
    response["X-Robots-Tag"] = "noindex"
    return response


@button
def approve(request: Request, key: UUID) -> HttpResponse:
    seen = request.POST.get("revision", "")
    reports.approve(request.user, access.get(Report, request.user, key), int(seen[:9]) if seen.isdecimal() else 0)
    return redirect("report", key)


@button
def share(request: Request, key: UUID) -> HttpResponse:
    report = access.get(Report, request.user, key)
    if (days := request.POST.get("days", "")) not in LINK_DAYS:
        raise InputError("Choose how long the link lasts.")
    reports.share(request.user, report, timezone.now() + timedelta(int(days)) if days else None)
    return redirect("report", key)


@button
def revoke(request: Request, key: UUID) -> HttpResponse:
    reports.revoke(request.user, access.get(Report, request.user, key))
    return redirect("report", key)


@button
def rerun(request: Request, key: UUID) -> HttpResponse:
    report = access.get(Report, request.user, key)
    runs.rerun(request.user, report.project, [report])
    return redirect("report", key)


@button
def delete(request: Request, key: UUID) -> HttpResponse:
    reports.delete(request.user, report := access.get(Report, request.user, key))
    return redirect("project", report.project_id)
