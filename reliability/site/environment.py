"""Reading settings from the environment. A bad one stops the program, and says which it is."""

import os
from collections.abc import Sequence
from importlib.util import find_spec
from typing import Any
from urllib.parse import urlsplit

import dj_database_url

from reliability.errors import InputError


def number(name: str, default: int, least: int = 0) -> int:
    given = os.environ.get(name, "").strip() or str(default)
    if not (given.isascii() and given.isdigit() and least <= int(given) < 10**8):
        raise InputError(f"Should be a whole number from {least} to 99 999 999, not '{given}'.", name)
    return int(given)


def choice(name: str, choices: Sequence[str], default: str) -> str:
    given = os.environ.get(name, "").strip().lower() or default
    if given not in choices:
        raise InputError(f"Should be one of {', '.join(choices)}, not '{given}'.", name)
    return given


def public_url() -> str:
    """With no closing slash; empty if there is none."""
    if not (given := os.environ.get("BATHTUB_URL", "").strip().rstrip("/").lower()):
        return ""
    try:
        url = urlsplit(given)
        sound = url.scheme in ("http", "https") and url.hostname and url.port != 0 and not url.username
    except ValueError:
        sound = False
    if not sound or given != f"{url.scheme}://{url.netloc}":
        raise InputError("Should be an address with no path, such as https://bathtub.example.com.", "BATHTUB_URL")
    return given.removesuffix(":443" if url.scheme == "https" else ":80")


def secret_key() -> str:
    given = os.environ.get("BATHTUB_SECRET_KEY", "")
    if given and (len(given) < 50 or len(set(given)) < 5):
        raise InputError(
            "Should be at least 50 random characters, as from `openssl rand -hex 32`.", "BATHTUB_SECRET_KEY"
        )
    return given


def database() -> dict[str, Any]:
    """Empty if there is none. The messages leave the address out, since it holds a password."""
    try:
        given: dict[str, Any] = dict(dj_database_url.config()) if os.environ.get("DATABASE_URL") else {}
    except ValueError:
        given = {"ENGINE": ""}
    if given and not given["ENGINE"].endswith(("postgresql", "sqlite3")):
        raise InputError(
            "Should look like postgres://USER:PASSWORD@HOST:PORT/NAME, with any sign in the password percent-encoded.",
            "DATABASE_URL",
        )
    if given and given["ENGINE"].endswith("postgresql"):
        _needs("psycopg", "DATABASE_URL")
    return given


def redis_url() -> str:
    if given := os.environ.get("REDIS_URL", "").strip():
        if not given.startswith(("redis://", "rediss://", "redis+socket://", "sentinel://")):
            raise InputError("Should look like redis://:PASSWORD@HOST:PORT/0.", "REDIS_URL")
        _needs("redis", "REDIS_URL")
    return given


def _needs(module: str, name: str) -> None:
    if not find_spec(module):
        raise InputError("It needs Bathtub's `team` extra: pip install -c constraints.txt '.[team]'", name)
