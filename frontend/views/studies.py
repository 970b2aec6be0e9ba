"""A study's results, and its runs."""

from typing import Any
from uuid import UUID

from django.http import HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.template.loader import render_to_string

from frontend.views.common import Request, answer, back, button, download, page, refusable
from reliability.errors import InputError
from reliability.projects import access, comparison, papers
from reliability.projects.chain import Chain
from reliability.projects.composition import provenance
from reliability.projects.models import Run, Status, Study
from reliability.projects.services import runs, studies
from reliability.studies import registry


def _result_page(request: Request, study: Study, run: Run | None) -> HttpResponse:
    kind, context = registry.load(study.kind), dict[str, Any]()
    if run and run.status == Status.SUCCEEDED:
        chain = Chain(study.project_id, only=[study.id])
        context = {
            "provenance": provenance(run),
            "changes": chain.changes_since(run),
            "requirements": [r for r in chain.requirements_of([run]) if r["run"]],
        }
        if kind.calculator and (best := run.result.get("best")):
            context["calculator"] = {
                "schema": kind.calculator.question.model_json_schema(),
                "value": {"model": best},
                "unit": run.result.get("time_unit"),
            }
    history = list(study.runs.select_related("author").defer(*Run.BULK)[:30])
    conversions = {name: entry for name, entry in registry.KINDS.items() if study.kind in entry.made_from}
    return page(
        request,
        "study.html",
        study.project,
        study=study,
        run=run,
        history=history,
        active=[run],
        conversions=conversions,
        exports=list(kind.exports),
        **context,
    )


def detail(request: Request, key: UUID) -> HttpResponse:
    study = access.get(Study, request.user, key)
    return _result_page(request, study, study.runs.order_by("number").last())


def run_detail(request: Request, key: UUID) -> HttpResponse:
    run = access.get(Run, request.user, key)
    return _result_page(request, run.study, run)


def status(request: Request, key: UUID) -> HttpResponse:
    run = access.get(Run, request.user, key, defer=Run.BULK)
    return JsonResponse(
        {
            "active": run.active,
            "progress": run.progress,
            "stage": run.stage or ("Queued" if run.status == Status.QUEUED else "Starting"),
        }
    )


def result_json(request: Request, key: UUID) -> HttpResponse:
    run = access.get(Run, request.user, key)
    content = JsonResponse(
        {"kind": run.study.kind, "result": run.result, "warnings": run.warnings, "inputs": run.inputs}
    ).content
    return download(content, run.study.file_name(f"run-{run.number}.json"))


@refusable
def run_file(request: Request, key: UUID, suffix: str) -> HttpResponse:
    return download(*papers.run_file(access.get(Run, request.user, key), suffix))


def compare(request: Request, key: UUID) -> HttpResponse:
    """With the result before it, unless another is chosen."""
    run = access.get(Run, request.user, key)
    results = run.project.runs.filter(status=Status.SUCCEEDED, study__deleted=None).exclude(pk=run.pk)
    results = results.select_related("study").defer(*Run.BULK, "study__spec")
    own = list(results.filter(study=run.study)[:50])
    others = own + list(results.filter(study__kind=run.study.kind).exclude(study=run.study)[:50])
    nearest = next((other for other in own if other.number < run.number), others[0] if others else None)
    context: dict[str, Any] = {"run": run, "others": others}
    try:
        if chosen := request.GET.get("with") or (nearest and nearest.id):
            context["other"] = access.inside(run.project, Run, chosen, "with")
            context["found"] = comparison.compare(run, context["other"])
    except InputError as error:
        context["refusal"] = error.problems[0].message
    return page(request, "compare.html", run.project, 200, **context)


@button
def start(request: Request, key: UUID) -> HttpResponse:
    runs.start(request.user, access.get(Study, request.user, key))
    return redirect("study", key)


@button
def cancel(request: Request, key: UUID) -> HttpResponse:
    runs.cancel(request.user, access.get(Run, request.user, key))
    return back(request)


@button
def calculate(request: Request, key: UUID) -> HttpResponse:
    run = access.get(Run, request.user, key)
    return answer(
        request,
        lambda given: {
            "html": render_to_string("blocks/all.html", {"blocks": runs.calculate(run, given.get("value"))[1]})
        },
    )


@refusable
def export(request: Request, key: UUID, suffix: str) -> HttpResponse:
    study = access.get(Study, request.user, key)
    content, warnings = studies.exported(study, suffix)
    if warnings and "anyway" not in request.GET:
        return page(request, "study_export.html", study.project, study=study, warnings=warnings)
    return download(content, study.file_name(suffix))


@button
def delete(request: Request, key: UUID) -> HttpResponse:
    studies.delete(request.user, study := access.get(Study, request.user, key))
    return redirect("project", study.project_id)
