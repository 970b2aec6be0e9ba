"""The shape of refusals."""

import json
from collections.abc import Callable
from typing import Any

from django.core.exceptions import RequestDataTooBig
from django.http import HttpRequest, HttpResponse
from rest_framework import exceptions
from rest_framework.response import Response
from rest_framework.views import exception_handler

from reliability.errors import InputError
from reliability.projects import access

PROBLEM = "application/problem+json"
View = Callable[[HttpRequest], HttpResponse]


def error_response(error: Exception, context: dict[str, Any]) -> Response | None:
    """Bad input is a map from each field's dotted name to its messages. Any other refusal has one `detail`."""
    if isinstance(error, InputError):
        return Response(error.by_field("non_field_errors"), 400)
    if isinstance(error, access.Conflict):
        return Response({"detail": str(error)}, 409)
    if isinstance(error, RequestDataTooBig):
        return Response({"detail": "The request is too large."}, 413)
    if isinstance(error, exceptions.ValidationError):
        return Response(_flat(error.detail), 400)
    return exception_handler(error, context)


def _flat(detail: Any, field: str = "") -> dict[str, list[str]]:
    if isinstance(detail, dict):
        return {
            name: texts
            for key, inner in detail.items()
            for name, texts in _flat(inner, f"{field}.{key}".lstrip(".")).items()
        }
    return {field or "non_field_errors": [str(message) for message in detail]}


def one_shape(view: View) -> View:
    """Every refusal under /api/ is JSON, even Django's own. A client that accepts them gets RFC 9457's problem details.

    Those are not the default, because programs read the fields of a 400 from the top of its body.
    """

    def shaped(request: HttpRequest) -> HttpResponse:
        response = view(request)
        if response.status_code < 400 or not request.path.startswith("/api/"):
            return response
        is_json = response.get("Content-Type") == "application/json" and response.content
        body = json.loads(response.content) if is_json else {"detail": f"{response.reason_phrase}."}
        response["Content-Type"] = "application/json"
        if PROBLEM in request.headers.get("Accept", ""):
            body, response["Content-Type"] = _problem(response, body), PROBLEM
        response.content = json.dumps(body, ensure_ascii=False).encode(errors="replace")
        response["Content-Length"] = len(response.content)
        return response

    return shaped


def _problem(response: HttpResponse, body: dict[str, Any]) -> dict[str, Any]:
    errors = {field: texts for field, texts in body.items() if isinstance(texts, list)}
    said = (text if field == "non_field_errors" else f"{field}: {text}" for field in errors for text in errors[field])
    detail = " ".join(said) or body.get("detail", "")
    return {"title": response.reason_phrase, "status": response.status_code, "detail": detail, "errors": errors}
