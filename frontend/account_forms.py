"""The forms of accounts. Django's own judge the passwords."""

from typing import Any

from django import forms
from django.contrib.auth import forms as auth_forms

from frontend.forms import Form
from reliability.projects.models import User

PASSWORD_HELP = "At least 10 characters, and not a common password or your own name."


class SignInForm(Form):
    username = forms.CharField(label="Name", max_length=150, widget=forms.TextInput({"autocomplete": "username"}))
    password = forms.CharField(strip=False, widget=forms.PasswordInput({"autocomplete": "current-password"}))


class ForgottenForm(Form):
    email = forms.EmailField(label="E-mail address")


class EmailForm(Form):
    email = forms.EmailField(
        label="E-mail address", required=False, max_length=254, help_text="Used only to reset your password."
    )
    password = forms.CharField(label="Your password", strip=False, widget=forms.PasswordInput)

    def __init__(self, user: User, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, initial={"email": user.email}, **kwargs)
        self.user = user
        if not user.has_usable_password():
            del self.fields["password"]

    def clean_password(self) -> None:
        if not self.user.check_password(self.cleaned_data["password"]):
            raise forms.ValidationError("The password is wrong.")


class _Worded(forms.BaseForm):
    """Django's forms in this product's words."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.label_suffix = ""
        for name, field in self.fields.items():
            field.widget.attrs.pop("autofocus", None)
            if name.endswith("password1"):
                field.help_text = PASSWORD_HELP
            elif name.endswith("password2"):
                field.label, field.help_text = "The same again", ""


class NewPasswordForm(_Worded, auth_forms.SetPasswordForm):  # type: ignore[type-arg]
    pass


class ChangePasswordForm(_Worded, auth_forms.PasswordChangeForm):
    pass


class NewAccountForm(_Worded, auth_forms.UserCreationForm):  # type: ignore[type-arg]
    class Meta:
        model = User
        fields = ["username", "email"]
        labels = {"username": "Name", "email": "E-mail address"}
        help_texts = {"username": "Letters, digits and @ . + - _", "email": "Used only to reset your password."}
