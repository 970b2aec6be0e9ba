"""Logs that a machine can read: one JSON object to a line, and a line for each request."""

import json
import logging
import time
from collections.abc import Callable
from datetime import UTC, datetime

from django.http import HttpRequest, HttpResponse
from django.utils.functional import SimpleLazyObject

View = Callable[[HttpRequest], HttpResponse]
logger = logging.getLogger("reliability.requests")

# What a call may add through `extra`.
FACTS = ("method", "route", "status", "user", "run", "seconds")
# Asked for every few seconds, and of interest only when they fail.
POLLED = ("health", "ready", "run-status")


class JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "process": record.process,
            "message": record.getMessage(),
            **{fact: getattr(record, fact) for fact in FACTS if hasattr(record, fact)},
        }
        if record.exc_info:
            line["traceback"] = self.formatException(record.exc_info)
        return json.dumps(line, default=str)


def route_of(request: HttpRequest) -> str:
    """The pattern and not the path, since the path of a sign-in link or a shared report is a secret."""
    match = getattr(request, "resolver_match", None)
    return match.view_name if match else "unknown"


class WithoutPaths(logging.Filter):
    """For Django's own lines about failed requests."""

    def filter(self, record: logging.LogRecord) -> bool:
        if isinstance(request := getattr(record, "request", None), HttpRequest) and isinstance(record.args, tuple):
            record.args = tuple(route_of(request) if part == request.path else part for part in record.args)
        return True


def log_requests(view: View) -> View:
    def logged(request: HttpRequest) -> HttpResponse:
        began = time.monotonic()
        response = view(request)
        route, status = route_of(request), response.status_code
        if route not in POLLED or status >= 400:
            facts = {"method": request.method, "route": route, "status": status, "user": _user_id(request)}
            seconds = round(time.monotonic() - began, 3)
            logger.info("%s %s %s", request.method, route, status, extra=facts | {"seconds": seconds})
        return response

    return logged


def _user_id(request: HttpRequest) -> int | None:
    """Only if it is known already: a log line must not need the database."""
    user = getattr(request, "user", None)
    return getattr(getattr(request, "_cached_user", None) if type(user) is SimpleLazyObject else user, "pk", None)
