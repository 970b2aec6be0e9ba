"""A study's results, and its runs."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.template.loader import render_to_string

from frontend.views.common import Request, answer, back, button, download, page
from reliability.errors import InputError
from reliability.projects import access
from reliability.projects.chain import Chain
from reliability.projects.models import Run, Status, Study
from reliability.projects.services import runs, studies
from reliability.studies import registry


def _result_page(request: Request, study: Study, run: Run | None) -> HttpResponse:
    kind, context = registry.load(study.kind), dict[str, Any]()
    if run and run.status == Status.SUCCEEDED:
        chain = Chain(study.project_id)
        context = {
            "changes": chain.changes_since(run),
            "requirements": [r for r in chain.requirements_of([run]) if r["run"]],
        }
        if kind.calculator and (best := run.result.get("best")):
            context["calculator"] = {
                "schema": kind.calculator.question.model_json_schema(),
                "value": {"model": best},
                "unit": run.result.get("time_unit"),
            }
    history = study.runs.defer(*Run.BULK)[:30]
    return page(
        request,
        "study.html",
        study.project,
        study=study,
        run=run,
        history=history,
        active=[run],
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


def export(request: Request, key: UUID, suffix: str) -> HttpResponse:
    study = access.get(Study, request.user, key)
    try:
        content, warnings = studies.exported(study, suffix)
    except InputError as error:
        messages.error(request, str(error))
        return redirect("study", key)
    if warnings and "anyway" not in request.GET:
        return page(request, "study_export.html", study.project, study=study, warnings=warnings)
    return download(content, study.file_name(suffix))


@button
def delete(request: Request, key: UUID) -> HttpResponse:
    studies.delete(request.user, study := access.get(Study, request.user, key))
    return redirect("project", study.project_id)
