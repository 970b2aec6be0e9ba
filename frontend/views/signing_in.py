"""The pages that need no account."""

from django.conf import settings
from django.contrib import auth, messages
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import PasswordResetConfirmView
from django.db import IntegrityError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse_lazy
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_GET

from frontend.account_forms import ForgottenForm, NewAccountForm, NewPasswordForm, SignInForm
from frontend.views.common import origin
from reliability.projects.models import User
from reliability.projects.services import accounts, invitations, mail, passwords


def _address(request: HttpRequest) -> str:
    return str(request.META.get("REMOTE_ADDR", ""))


def _sign_in_page(request: HttpRequest, form: SignInForm, status: int = 200, spent: bool = False) -> HttpResponse:
    context = {"form": form, "spent": spent, "local": not settings.PUBLIC_URL}
    return render(request, "signed_out.html", context, status=status)


@login_not_required
@never_cache
def by_password(request: HttpRequest) -> HttpResponse:
    form = SignInForm(request.POST or None)
    if form.is_valid():
        with form.catching():
            name, password = form.cleaned_data["username"], form.cleaned_data["password"]
            try:
                auth.login(request, passwords.user_with_password(name, password, _address(request)))
            except passwords.Throttled as error:
                form.add_error(None, str(error))
                return _sign_in_page(request, form, 429)
            wanted = request.GET.get("next", "")
            is_here = wanted.startswith("/") and url_has_allowed_host_and_scheme(wanted, None)
            return redirect(wanted if is_here else "projects")
    return _sign_in_page(request, form)


@login_not_required
@require_GET
def by_link(request: HttpRequest, key: str) -> HttpResponse:
    if user := accounts.use_sign_in_key(key):
        auth.login(request, user)
    if request.user.is_authenticated:
        return redirect("projects")
    return _sign_in_page(request, SignInForm(), 403, spent=True)


@login_not_required
def forgotten(request: HttpRequest) -> HttpResponse:
    form = ForgottenForm(request.POST or None)
    if mail.can_send() and form.is_valid():
        with form.catching():
            passwords.mail_reset_link(form.cleaned_data["email"], origin(request), _address(request))
            messages.info(request, "If an account has that address, a link is on its way to it.")
            return redirect("signed-out")
    return render(request, "password_forgotten.html", {"form": form, "can_send": mail.can_send()})


reset = PasswordResetConfirmView.as_view(
    form_class=NewPasswordForm,
    template_name="password_reset.html",
    post_reset_login=True,
    success_url=reverse_lazy("projects"),
)


@login_not_required
@never_cache
def invitation(request: HttpRequest, key: str) -> HttpResponse:
    invited, form = invitations.with_key(key), None
    joining = request.user if isinstance(request.user, User) else None
    if joining is None:
        form = NewAccountForm(request.POST or None, initial={"email": invited.email})
        joining = form.save(commit=False) if form.is_valid() else None
    if request.method == "POST" and joining:
        try:
            project = invitations.accept(key, joining)
        except IntegrityError:
            messages.error(request, "Someone has just taken that name.")
        else:
            auth.login(request, joining)
            return redirect("project", project.id) if project else redirect("projects")
    return render(request, "invitation.html", {"invitation": invited, "form": form})
