"""The shape of refusals."""

from typing import Any

from rest_framework import exceptions
from rest_framework.response import Response
from rest_framework.views import exception_handler

from reliability.errors import InputError
from reliability.projects import access


def error_response(error: Exception, context: dict[str, Any]) -> Response | None:
    """Bad input is a map from each field's dotted name to its messages. Any other refusal has one `detail`."""
    if isinstance(error, InputError):
        return Response(error.by_field("non_field_errors"), 400)
    if isinstance(error, access.Conflict):
        return Response({"detail": str(error)}, 409)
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
