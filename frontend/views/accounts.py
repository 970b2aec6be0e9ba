"""A user's own account, and the administrators' list of people."""

from django.contrib import auth, messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache

from frontend.account_forms import ChangePasswordForm, EmailForm, NewPasswordForm
from frontend.views.common import Request, button, origin, paged, tell_invited
from reliability.errors import InputError
from reliability.projects import access
from reliability.projects.services import accounts, invitations, passwords


@button
def sign_out(request: Request) -> HttpResponse:
    auth.logout(request)
    return redirect("signed-out")


@never_cache
def account(request: Request) -> HttpResponse:
    user, key = request.user, None
    pressed = request.POST.get("form", "token") if request.method == "POST" else None
    password_form = ChangePasswordForm if user.has_usable_password() else NewPasswordForm
    password = password_form(user, request.POST if pressed == "password" else None)
    email = EmailForm(user, request.POST if pressed == "email" else None)
    if password.is_valid():
        auth.update_session_auth_hash(request, password.save())
        messages.info(request, "Your password is set. Any other browser that was signed in as you is signed out.")
        return redirect("account")
    if email.is_valid():
        user.email = email.cleaned_data["email"]
        user.save(update_fields=["email"])
        messages.info(request, "Your address is saved.")
        return redirect("account")
    if pressed == "token":
        key = accounts.new_token(user, request.POST.get("name", ""), "read_only" in request.POST)
    context = {"new_key": key, "tokens": user.tokens.order_by("id"), "password": password, "email": email}
    return render(request, "account.html", context)


@button
def revoke_token(request: Request, number: int) -> HttpResponse:
    accounts.revoke_token(request.user, number)
    return redirect("account")


@never_cache
def people(request: Request) -> HttpResponse:
    access.require_admin(request.user)
    context = {"people": paged(request, accounts.people(), 100), "invitations": invitations.pending(None)}
    return render(request, "people.html", context)


@button
def invite(request: Request) -> HttpResponse:
    email = request.POST.get("email", "").strip()
    tell_invited(request, invitations.invite(request.user, None, origin(request), email=email))
    return redirect("people")


@button
def withdraw(request: Request, number: int) -> HttpResponse:
    invitations.withdraw(request.user, None, number)
    return redirect("people")


@button
def administer(request: Request, number: int) -> HttpResponse:
    access.require_admin(request.user)
    match request.POST.get("do"):
        case "reset":
            user, path = passwords.reset_path_for(request.user, number)
            messages.info(request, f"Give {user} this link, which sets a password once: {origin(request)}{path}")
        case "activate" | "deactivate" as action:
            accounts.administer(request.user, number, is_active=action == "activate")
        case "promote" | "demote" as action:
            accounts.administer(request.user, number, is_admin=action == "promote")
        case _:
            raise InputError("Nothing was chosen.")
    return redirect("people")
