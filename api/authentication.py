"""`Authorization: Token KEY`."""

from typing import Any

from drf_spectacular.extensions import OpenApiAuthenticationExtension
from rest_framework import authentication, exceptions, permissions
from rest_framework.request import Request

from reliability.projects.models import ApiToken, User
from reliability.projects.services import accounts

# Actions that take their question by POST.
STORE_NOTHING = ("calculate", "convert", "preview")


class TokenAuthentication(authentication.TokenAuthentication):
    def authenticate_credentials(self, key: str) -> tuple[User, ApiToken]:
        if (token := accounts.token_with_key(key)) is None:
            raise exceptions.AuthenticationFailed("This token is not known, or has been revoked.")
        return token.user, token


class MayWrite(permissions.BasePermission):
    message = "This token is read-only."

    def has_permission(self, request: Request, view: Any) -> bool:
        reads = request.method in permissions.SAFE_METHODS or getattr(view, "action", None) in STORE_NOTHING
        return reads or not getattr(request.auth, "read_only", False)


class TokenScheme(OpenApiAuthenticationExtension):  # type: ignore[no-untyped-call]
    target_class = TokenAuthentication
    name = "token"
    priority = 1

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        return {
            "type": "apiKey",
            "in": "header",
            "name": "Authorization",
            "description": "The word Token, a space, and the key.",
        }
