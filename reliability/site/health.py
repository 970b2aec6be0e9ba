"""What a load balancer asks, and what everyone is told while the database is away."""

import sys
from functools import cache

from django.contrib.auth.decorators import login_not_required
from django.db import Error, InterfaceError, OperationalError, connection
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.views import defaults
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from reliability.site.celery import broker_answers

AWAY = "The database is not answering. Try again in a moment."


@cache
def _known_migrations() -> frozenset[tuple[str, str]]:
    return frozenset(MigrationLoader(None).graph.nodes)


def schema() -> str:
    """How the database stands to this version of Bathtub: `ok`, `behind` or `ahead`."""
    applied, known = set(MigrationRecorder(connection).applied_migrations()), _known_migrations()
    return "ahead" if applied - known else "behind" if known - applied else "ok"


@login_not_required
@never_cache
@require_safe
def health(request: HttpRequest) -> HttpResponse:
    """The process answers. Restarting it would not mend anything else, so nothing else is asked."""
    return JsonResponse({"status": "ok"})


@login_not_required
@never_cache
@require_safe
def ready(request: HttpRequest) -> HttpResponse:
    """It is ready without the broker, since pages work and runs are kept."""
    try:
        database = schema()
    except Error:
        database = "down"
    broker = "ok" if broker_answers() else "down"
    status = "unavailable" if database != "ok" else "ok" if broker == "ok" else "degraded"
    return JsonResponse(
        {"status": status, "database": database, "broker": broker}, status=200 if database == "ok" else 503
    )


def server_error(request: HttpRequest) -> HttpResponse:
    for_a_program = request.path.startswith("/api/")
    if isinstance(sys.exception(), OperationalError | InterfaceError):
        answer = JsonResponse({"detail": AWAY}) if for_a_program else HttpResponse(AWAY, "text/plain; charset=utf-8")
        answer.status_code, answer["Retry-After"] = 503, "5"
        return answer
    if for_a_program:
        return JsonResponse({"detail": "A fault in Bathtub. The server's log has the details."}, status=500)
    return defaults.server_error(request)
