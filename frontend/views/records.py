"""What works alike for every named record: search, rename, duplicate, restore and history."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from frontend.views.common import Request, back, button, page, paged
from reliability.projects import access
from reliability.projects.models import Project
from reliability.projects.models.base import Named
from reliability.projects.search import matching
from reliability.projects.services import lifecycle

MOST_FOUND = 30


def _its_page(record: Named) -> HttpResponse:
    return redirect(str(record._meta.model_name), record.id)


def search(request: Request) -> HttpResponse:
    text, groups = request.GET.get("q", "").strip(), []
    for title, model in reversed(lifecycle.MODELS.items() if text else {}.items()):
        found = matching(access.visible(model, request.user), text).order_by("-created")
        if records := list(found.select_related(*model.holders)[: MOST_FOUND + 1]):
            title = title.replace("datasets", "data sets")
            groups.append((title, model._meta.model_name, records[:MOST_FOUND], len(records) > MOST_FOUND))
    return render(request, "search.html", {"searched": text, "groups": groups})


@button
def rename(request: Request, key: UUID, model: type[Named]) -> HttpResponse:
    lifecycle.rename(request.user, record := access.get(model, request.user, key), request.POST.get("name", ""))
    return _its_page(record)


@button
def duplicate(request: Request, key: UUID, model: type[Named]) -> HttpResponse:
    return _its_page(lifecycle.duplicate(request.user, access.get(model, request.user, key)))


@button
def restore(request: Request, key: UUID, model: type[Named]) -> HttpResponse:
    lifecycle.restore(request.user, record := lifecycle.get_deleted(model, request.user, key))
    messages.info(request, f"“{record.name}” is restored.")
    return _its_page(record)


@button
def erase(request: Request, key: UUID) -> HttpResponse:
    lifecycle.erase(request.user, lifecycle.project_even_if_deleted(request.user, key))
    return back(request)


def history(request: Request, key: UUID, subject: UUID | None = None) -> HttpResponse:
    project = access.get(Project, request.user, key)
    changes = (project.changes.filter(subject=subject) if subject else project.changes).select_related("user")
    deleted = lifecycle.deleted_in(request.user, project)
    return page(request, "history.html", project, changes=paged(request, changes, 50), deleted=deleted, of=subject)
