"""The report composer."""

from typing import Annotated, Any
from uuid import UUID

from django.http import HttpResponse
from django.urls import reverse
from pydantic import StringConstraints

from frontend.views.common import Request, answer, page
from reliability.projects import access
from reliability.projects.chain import Chain, pinned_runs
from reliability.projects.equipment import Label
from reliability.projects.models import Project, Report, Run, Status
from reliability.projects.services import reports
from reliability.studies.base.inputs import Input, ask, validated

Words = Annotated[str, StringConstraints(max_length=20000)]
MOST_EARLIER_RUNS = 100


class Chosen(Input):
    run: UUID
    text: Words = ""


class Composed(Input):
    name: Label = ask("Title")
    summary: Words = ask("Note to the reader", "", "", widget="paragraph")
    next_steps: Words = ask(
        "What to do next",
        "One step to a line. Left empty, the report gives the studies' advice.",
        "",
        widget="paragraph",
    )
    runs: list[Chosen] = ask(
        "Results", "The report keeps these very runs until you bring it up to date.", [], widget="results"
    )


def _fields(given: dict[str, Any]) -> dict[str, Any]:
    composed = validated(Composed, given.get("value", {}))
    texts = {str(one.run): one.text for one in composed.runs}
    return composed.model_dump() | {"runs": list(texts), "texts": texts}


def _form(
    request: Request, chain: Chain, project: Project, value: dict[str, Any], report: Report | None
) -> HttpResponse:
    earlier = project.runs.filter(status=Status.SUCCEEDED, study__deleted=None).select_related("study")
    offered = [
        *chain.results.values(),
        *(pinned_runs(report) if report else []),
        *earlier.defer(*Run.BULK, "study__spec")[:MOST_EARLIER_RUNS],
    ]
    runs = [
        {"id": run.id, "label": f"{run}{' (out of date)' * (not chain.is_current(run))}", "finding": run.finding}
        for run in dict.fromkeys(offered)
    ]
    form = {"schema": Composed.model_json_schema(), "value": value, "version": report and report.revision, "runs": runs}
    return page(request, "report_form.html", project, form=form, report=report)


def new(request: Request, key: UUID) -> HttpResponse:
    project = access.get(Project, request.user, key)
    access.require(request.user, project)
    if request.method == "POST":
        return answer(request, lambda given: _next(reports.create(request.user, project, **_fields(given))))
    chain = Chain(project.id)
    title, keys = project.name, list(chain.results)
    if study := chain.studies.get(request.GET.get("study", "")):
        title, keys = study.name, chain.upstream([str(study.id)])[::-1]
    chosen = sorted((chain.results[key] for key in keys if key in chain.results), key=lambda run: not run.verdict)
    value = {"name": title, "runs": [{"run": run.id} for run in chosen[: reports.MOST_RUNS]]}
    return _form(request, chain, project, value, None)


def edit(request: Request, key: UUID) -> HttpResponse:
    report = access.get(Report, request.user, key)
    access.require(request.user, report.project)

    def save(given: dict[str, Any]) -> dict[str, Any]:
        reports.update(request.user, report, revision=given.get("version"), **_fields(given))
        return _next(report)

    if request.method == "POST":
        return answer(request, save)
    value = {name: getattr(report, name) for name in ("name", "summary", "next_steps")}
    value["runs"] = [{"run": entry.run_id, "text": entry.text} for entry in report.entries.all()]
    return _form(request, Chain(report.project_id), report.project, value, report)


def _next(report: Report) -> dict[str, Any]:
    return {"next": reverse("report", args=[report.id])}
