from typing import Any
from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from frontend.views.common import Request, answer, button, equipment_choices, page
from reliability.projects import access
from reliability.projects.chain import Chain
from reliability.projects.equipment import Classification, ItemInput, described, suggested_indicators
from reliability.projects.models import Item, Project
from reliability.projects.services import items


def _form(request: Request, project: Project, title: str, value: dict[str, Any], version: int | None) -> HttpResponse:
    form = {
        "schema": ItemInput.model_json_schema(),
        "value": value,
        "version": version,
        "equipment": equipment_choices(project),
    }
    return page(request, "equipment_form.html", project, title=title, form=form)


def new(request: Request, key: UUID) -> HttpResponse:
    project = access.get(Project, request.user, key)
    access.require(request.user, project)
    if request.method == "POST":
        return answer(
            request,
            lambda given: {
                "next": reverse("item", args=[items.create(request.user, project, given.get("value", {})).id])
            },
        )
    return _form(request, project, "New equipment", {"parent": request.GET.get("parent")}, None)


def edit(request: Request, key: UUID) -> HttpResponse:
    item = access.get(Item, request.user, key)
    access.require(request.user, item.project)

    def save(given: dict[str, Any]) -> dict[str, Any]:
        # The form leaves out what has been emptied, which then goes back to its default.
        defaults = {
            name: None if field.is_required() else field.default for name, field in ItemInput.model_fields.items()
        }
        items.update(request.user, item, defaults | given.get("value", {}), given.get("version"))
        return {"next": reverse("item", args=[key])}

    return (
        answer(request, save)
        if request.method == "POST"
        else _form(request, item.project, item.name, items.as_input(item), item.version)
    )


def detail(request: Request, key: UUID) -> HttpResponse:
    item = access.get(Item, request.user, key)
    chain, kind = Chain(item.project_id), Classification(**item.classification)
    return page(
        request,
        "equipment.html",
        item.project,
        item=item,
        facts=[
            (ItemInput.model_fields[name].title, described(ItemInput, name, getattr(item, name)))
            for name in ("stage", "effect")
        ],
        classification=[
            (Classification.model_fields[name].title, described(Classification, name, value))
            for name, value in kind
            if value
        ],
        suggested=suggested_indicators(kind),
        requirements=chain.latest_requirements([item]),
    )


@button
def delete(request: Request, key: UUID) -> HttpResponse:
    items.delete(request.user, item := access.get(Item, request.user, key))
    return redirect("project", item.project_id)
