"""What the views share: the two ways in which a page changes something, and the frame of a project's page."""

import json
from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib import messages
from django.core.paginator import Page, Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.utils.http import content_disposition_header, url_has_allowed_host_and_scheme
from django.views.decorators.http import require_POST

from reliability.errors import InputError
from reliability.projects import access
from reliability.projects.models import Project, Role, User
from reliability.projects.services import items
from reliability.projects.services.invitations import Invited

View = Callable[..., HttpResponse]


class Request(HttpRequest):
    """Past the middleware, which sends away anyone who is not signed in."""

    user: User


def button(view: View) -> View:
    """For a form that is only a button or two fields. A refusal is shown on the page that it was pressed on."""

    @wraps(view)
    def pressed(request: Request, **keys: Any) -> HttpResponse:
        try:
            return view(request, **keys)
        except (InputError, access.Conflict) as error:
            messages.error(
                request, " ".join(p.message for p in error.problems) if isinstance(error, InputError) else str(error)
            )
            return back(request)

    return require_POST(pressed)


def back(request: HttpRequest) -> HttpResponse:
    origin = request.headers.get("Referer", "")
    return redirect(origin if url_has_allowed_host_and_scheme(origin, {request.get_host()}) else "projects")


def answer(request: HttpRequest, act: Callable[[dict[str, Any]], dict[str, Any]]) -> JsonResponse:
    """For a form that posts JSON and stays on the page, so that an error loses nothing that was typed."""
    try:
        given = json.loads(request.body)
        json.dumps(given, allow_nan=False, ensure_ascii=False).encode()  # Neither NaN nor half a character is JSON.
    except (ValueError, RecursionError):
        given = None
    try:
        if not isinstance(given, dict) or not isinstance(given.get("value", {}), dict):
            raise InputError("The request is not a JSON object.")
        return JsonResponse(act(given))
    except InputError as error:
        return JsonResponse({"errors": error.by_field("")}, status=400)
    except access.Conflict as error:
        return JsonResponse({"conflict": str(error)}, status=409)


def page(request: Request, template: str, project: Project, status: int = 200, **context: Any) -> HttpResponse:
    role = access.role_of(request.user, project)
    rights = {"can_edit": access.allows(role, Role.ENGINEER), "is_owner": role == Role.OWNER}
    return render(request, template, {"project": project, **rights, **context}, status=status)


def equipment_choices(project: Project) -> list[dict[str, Any]]:
    return [
        {"id": str(item.id), "name": item.name, "depth": depth, "parent": item.parent_id, "effect": item.effect}
        for depth, item in items.tree(project)
    ]


def download(content: bytes, name: str) -> HttpResponse:
    return HttpResponse(
        content, "application/octet-stream", headers={"Content-Disposition": content_disposition_header(True, name)}
    )


def origin(request: HttpRequest) -> str:
    """What links that are sent elsewhere begin with. The host has been checked against the allowed ones."""
    return request.build_absolute_uri("/").removesuffix("/")


def paged(request: HttpRequest, records: QuerySet[Any], size: int) -> Page[Any]:
    return Paginator(records, size).get_page(request.GET.get("page"))


def tell_invited(request: HttpRequest, invited: Invited) -> None:
    sent = f"It has been mailed to {invited.invitation.email}." if invited.mailed else "No mail was sent: pass it on."
    messages.info(request, f"{sent} The invitation works once, within a week: {invited.link}")


def refusable(view: View) -> View:
    """For a link to a file that may turn out not to be made. The reason is shown on the page that had the link."""

    @wraps(view)
    def followed(request: Request, **keys: Any) -> HttpResponse:
        try:
            return view(request, **keys)
        except (InputError, access.Conflict) as error:
            messages.error(request, str(error))
            return back(request)

    return followed
