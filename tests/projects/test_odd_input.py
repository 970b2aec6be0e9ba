"""Every page and route, with each field of a sound request made odd in turn. None may give a server error."""

import copy
import json
from urllib.parse import urlencode

from django.db import transaction
from rest_framework.test import APIClient

from reliability.projects.services import accounts
from tests.projects.routes import ROUTES, Act
from tests.projects.test_routes_by_role import address, stage  # noqa: F401

ODD_TEXT = ["\0", "9" * 5000, "²"]
ODD_JSON = ["\0", "\ud800", 10**400, None, [["x"]], {"\0": "\0"}]
QUERY = ["q", "page", "with", "study", "equipment", "kind", "example", "next", "search", "version", "offset", "limit"]
ENTRIES = [(name, method) for name in ROUTES for method in ROUTES[name] if name != "api:schema"]
# Fields that the sound request leaves out, by how the route's name ends.
FURTHER = {
    "study-edit": ["version", "equipment"],
    "item-edit": ["version", "parent", "requirements"],
    "report-edit": ["version", "summary"],
    "dataset-rows": ["version"],
    "dataset-replace": ["version", "reading"],
    "invite": ["email"],
    "report-share": ["days", "expires"],
    "report-approve": ["revision"],
    "report-detail": ["texts", "runs", "revision"],
    "study-detail": ["spec", "version"],
    "equipment-detail": ["classification", "description", "version"],
}


def variants(body, values, further):
    for field in dict.fromkeys([*body, *further]):
        yield from (body | {field: value} for value in values)
        if isinstance(body.get(field), dict):
            yield from (body | {field: one} for one in variants(body[field], values, further * (field == "value")))


def odd_requests(name, method, act, world):
    """Each is what follows the address, and the options of the request."""
    body = act.body(world) if callable(act.body) else act.body or {}
    further = next((fields for end, fields in FURTHER.items() if name.endswith(end)), [])
    if method == "get":
        yield from ((f"?{urlencode(dict.fromkeys(QUERY, value))}", {}) for value in ODD_TEXT[:2])
    elif (act.format or ("json" if name.startswith("api") else "")) == "json":
        for odd in variants(body, ODD_JSON, further):
            yield "", {"data": json.dumps(odd, default=str), "content_type": "application/json"}
    else:
        yield from (
            ("", {"data": copy.deepcopy(odd), "format": "multipart"}) for odd in variants(body, ODD_TEXT, further)
        )


def test_no_odd_value_gets_a_server_error(stage, settings):  # noqa: F811
    settings.PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
    user, faults = accounts.user_named("owner", admin=True), []
    client = APIClient(headers={"Authorization": f"Token {accounts.new_token(user, 'test')}"})
    client.raise_request_exception = False
    client.force_login(user)
    signed_in = client.cookies
    for name, method in ENTRIES:
        act = given if isinstance(given := ROUTES[name][method], Act) else Act(given)
        url = address(name, stage, act, token=1)
        for query, options in odd_requests(name, method, act, stage):
            client.cookies = copy.deepcopy(signed_in)
            with transaction.atomic():
                response = getattr(client, method)(url + query, **options)
                transaction.set_rollback(True)
            if response.status_code >= 500:
                faults.append(f"{method} {name} {options!a:.150}: {response.exc_info and response.exc_info[1]!a:.150}")
    assert not faults, "\n".join(faults)
