from django.contrib import auth
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_GET

from frontend.views.common import Request, button
from reliability.projects.services import accounts


@login_not_required
@require_GET
def sign_in(request: HttpRequest, key: str) -> HttpResponse:
    if user := accounts.use_sign_in_key(key):
        auth.login(request, user)
    if request.user.is_authenticated:
        return redirect("projects")
    return render(request, "signed_out.html", {"spent": True}, status=403)


@login_not_required
def signed_out(request: HttpRequest) -> HttpResponse:
    return render(request, "signed_out.html")


@button
def sign_out(request: Request) -> HttpResponse:
    auth.logout(request)
    return redirect("signed-out")


@never_cache
def account(request: Request) -> HttpResponse:
    key = accounts.new_token(request.user, request.POST.get("name", "")) if request.method == "POST" else None
    return render(request, "account.html", {"new_key": key, "tokens": request.user.tokens.all()})


@button
def revoke_token(request: Request, number: int) -> HttpResponse:
    accounts.revoke_token(request.user, number)
    return redirect("account")
