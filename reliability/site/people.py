"""The settings for passwords, mail and rate limits."""

import os
from typing import Any
from urllib.parse import unquote, urlsplit

from django.core.exceptions import ImproperlyConfigured

PASSWORD_VALIDATORS: list[dict[str, Any]] = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator", "OPTIONS": options}
    for name, options in {
        "MinimumLength": {"min_length": 10},
        "UserAttributeSimilarity": {},
        "CommonPassword": {},
        "NumericPassword": {},
    }.items()
]
MAIL_PORTS = {"smtp": 25, "smtp+tls": 587, "smtps": 465}


def mail_settings(url: str) -> dict[str, Any]:
    """From `smtp+tls://user:password@host:587`. With no address, no mail is sent."""
    if not url:
        return {"SENDS_MAIL": False}
    parts = urlsplit(url)
    if parts.scheme not in MAIL_PORTS or not parts.hostname:
        raise ImproperlyConfigured("EMAIL_URL should begin with smtp://, smtp+tls:// or smtps://, and name a host.")
    return {
        "SENDS_MAIL": True,
        "EMAIL_HOST": parts.hostname,
        "EMAIL_PORT": parts.port or MAIL_PORTS[parts.scheme],
        "EMAIL_HOST_USER": unquote(parts.username or ""),
        "EMAIL_HOST_PASSWORD": unquote(parts.password or ""),
        "EMAIL_USE_TLS": parts.scheme == "smtp+tls",
        "EMAIL_USE_SSL": parts.scheme == "smtps",
        "EMAIL_TIMEOUT": 10,
        "DEFAULT_FROM_EMAIL": os.environ.get("BATHTUB_MAIL_FROM") or f"bathtub@{parts.hostname}",
    }


def rate_limit() -> int:
    """API requests a minute for each user. There is none by default on a server that only its own machine reaches."""
    given = os.environ.get("BATHTUB_RATE_LIMIT") or ("1200" if os.environ.get("BATHTUB_URL") else "0")
    if not given.isdigit():
        raise ImproperlyConfigured("BATHTUB_RATE_LIMIT should be a whole number of requests a minute, or 0 for none.")
    return int(given)
