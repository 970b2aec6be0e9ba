from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from frontend.views.common import Request
from reliability.projects import access
from reliability.projects.workers import state


@never_cache
@require_safe
def operations(request: Request) -> HttpResponse:
    access.require_admin(request.user)
    return render(request, "operations.html", {"state": state.now()})
