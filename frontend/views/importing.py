"""The one page on which any table comes in: it shows how the table was read, asks, and then saves."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.http import HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.template.loader import render_to_string

from frontend.forms import TableForm
from frontend.previews import laid_out
from frontend.views.common import Request, page
from reliability.errors import InputError
from reliability.formats.tables.life import is_life_table
from reliability.formats.tables.table import Table
from reliability.projects import access
from reliability.projects.models import Project
from reliability.projects.services import datasets, uploads
from reliability.projects.services.uploads import Understood, Upload


@dataclass(frozen=True)
class Import:
    title: str
    action: str
    advice: str
    # What a column can mean, with its label.
    meanings: dict[str, str]
    understand: Callable[[Table], Understood]
    # Gives the address to go on to.
    save: Callable[[Upload], str]
    # A list of parts, as against a data set.
    is_tree: bool = False


def posted(request: Request) -> tuple[Any, ...]:
    return (request.POST, request.FILES) if request.method == "POST" else ()


def import_page(request: Request, project: Project, form: TableForm, job: Import) -> HttpResponse:
    """The page's script asks by the field `asked` for a preview or to save, so that the chosen file stays chosen."""
    asked, shown = request.POST.get("asked"), None
    if form.is_bound:
        saving = form.is_valid() and asked != "preview"
        upload = form.upload()
        if saving and (address := _saved(form, job, upload)):
            return JsonResponse({"next": address}) if asked else redirect(address)
        shown = _preview(form, job, upload, asked != "preview")
    status = 400 if form.errors and asked != "preview" else 200
    if asked:
        return JsonResponse({"html": render_to_string("parts/table_preview.html", {"shown": shown})}, status=status)
    return page(request, "table_import.html", project, status, form=form, job=job, shown=shown)


def _saved(form: TableForm, job: Import, upload: Upload) -> str | None:
    with form.catching():
        try:
            return job.save(upload)
        except access.Conflict as conflict:
            raise InputError(f"{conflict} Load this page again to go on from theirs.") from None
    return None


def _preview(form: TableForm, job: Import, upload: Upload, was_refused: bool) -> dict[str, Any] | None:
    """What the preview itself shows is not said again among the form's problems."""
    problems = [
        message if name in ("__all__", "file", "text", "reading") else f"{form[name].label}: {message}"
        for name, messages in form.errors.items()
        for message in map(str, messages)
        if was_refused or name in ("file", "text")
    ]
    if not upload.original and not upload.stored:
        return {"problems": problems} if problems else None
    preview, holds, optional = uploads.preview(upload, job.understand, job.is_tree), None, None
    if preview.table and not job.is_tree:
        holds = _holds(preview.table)
        optional = datasets.open_question(preview.table) if holds == "other" and preview.understood else None
    shown = laid_out(preview, job.meanings, holds, optional)
    return shown if preview.refusal else shown | {"problems": problems}


def _holds(table: Table) -> str:
    try:
        return "life" if table.findings.meanings or is_life_table(table) else "other"
    except InputError:
        return "life"
