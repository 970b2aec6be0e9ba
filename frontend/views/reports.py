from typing import Any
from uuid import UUID

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache

from frontend.forms import ReportForm
from frontend.views.common import Request, button, page
from reliability.projects import access
from reliability.projects.chain import Chain, pinned_runs
from reliability.projects.models import ACTIVE, Project, Report, Run
from reliability.projects.services import reports, runs


def _verdicts_first(results: list[Run]) -> list[Run]:
    return sorted(results, key=lambda run: not run.verdict)


def new(request: Request, key: UUID) -> HttpResponse:
    project = access.get(Project, request.user, key)
    access.require(request.user, project)
    chain = Chain(project.id)
    results = _verdicts_first(list(chain.results.values()))
    title, chosen = project.name, results
    if study := chain.studies.get(request.GET.get("study", "")):
        title, chosen = (
            study.name,
            [chain.results[key] for key in chain.upstream([str(study.id)]) if key in chain.results],
        )
    form = ReportForm(results, request.POST or None, initial={"name": title, "runs": [str(run.id) for run in chosen]})
    if form.is_valid():
        with form.catching():
            return redirect("report", reports.create(request.user, project, **form.cleaned_data).id)
    return page(request, "report_form.html", project, form=form, title="New report", any_results=bool(results))


def edit(request: Request, key: UUID) -> HttpResponse:
    report = access.get(Report, request.user, key)
    access.require(request.user, report.project)
    pinned = pinned_runs(report)
    results = list(dict.fromkeys([*pinned, *Chain(report.project_id).results.values()]))
    form = ReportForm(results, request.POST or None, initial=vars(report) | {"runs": [str(run.id) for run in pinned]})
    if form.is_valid():
        with form.catching():
            reports.update(request.user, report, **form.cleaned_data)
            return redirect("report", key)
    return page(request, "report_form.html", report.project, form=form, title=report.name, any_results=True)


def _content(report: Report) -> dict[str, Any]:
    return {
        "report": report,
        "runs": pinned_runs(report, whole=True),
        "stale": Chain(report.project_id).report_out_of_date(report),
    }


def detail(request: Request, key: UUID) -> HttpResponse:
    report = access.get(Report, request.user, key)
    link = request.build_absolute_uri(reverse("shared", args=[report.share_key])) if report.share_key else None
    active = [entry.next_run for entry in report.entries.filter(next_run__status__in=ACTIVE)]
    return page(request, "report.html", report.project, link=link, active=active, **_content(report))


@login_not_required
@never_cache
def shared(request: HttpRequest, key: str) -> HttpResponse:
    response = render(request, "shared.html", _content(reports.shared(key)))
    response["X-Robots-Tag"] = "noindex"
    return response


@button
def share(request: Request, key: UUID) -> HttpResponse:
    reports.share(request.user, access.get(Report, request.user, key))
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
