"""Every page and route, by every method, as each role, as a stranger and anonymously."""

import pytest
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext
from django.urls import URLResolver, get_resolver, reverse
from rest_framework.test import APIClient

from reliability.projects.models import Invitation
from reliability.projects.services import accounts, datasets, invitations, items, lifecycle, projects, reports, runs
from reliability.projects.services import studies as study_service
from tests.projects.routes import ADMIN, ANYONE, ENGINEER, OWNER, ROUTES, USER, VIEWER, Act

RANKS = [ANYONE, USER, VIEWER, ENGINEER, OWNER]
METHODS = ("get", "post", "put", "patch", "delete")


def patterns(resolver, prefix=""):
    for pattern in resolver.url_patterns:
        if isinstance(pattern, URLResolver):
            yield from patterns(pattern, f"{pattern.namespace}:" if pattern.namespace else prefix)
        else:
            yield f"{prefix}{pattern.name}", pattern.pattern


PATTERNS = dict(patterns(get_resolver()))


@pytest.fixture
def stage(world):
    """The world, with someone in each role, and with something for every request to act on."""
    user, project = world.user, world.project
    world.people = {name: accounts.user_named(name, admin=name == ADMIN) for name in [*RANKS[1:], ADMIN]}
    for role in (VIEWER, ENGINEER):
        projects.set_role(user, project, role, role)
    world.spare_dataset, world.spare_study = (lifecycle.duplicate(user, one) for one in (world.dataset, world.system))
    world.queued_run = runs.start(user, world.spare_study)
    for noun, record, service in [
        ("item", world.item, items),
        ("dataset", world.dataset, datasets),
        ("study", world.fit, study_service),
        ("report", world.report, reports),
        ("project", project, projects),
    ]:
        setattr(world, f"deleted_{noun}", copy := lifecycle.duplicate(user, record))
        if noun == "project":
            for role in (VIEWER, ENGINEER):
                projects.set_role(user, copy, role, role)
        service.delete(user, copy)
    datasets.append_rows(user, world.dataset, [{"time": 500, "status": "S"}])
    reports.share(user, world.report)
    world.invitation = invitations.invite(user, project, "", VIEWER).link.split("/")[-2]
    invitations.invite(world.people[ADMIN], None, "")
    world.sign_in = accounts.new_sign_in_key(user)
    return world


def address(name, world, act, token):
    first = str(PATTERNS[name]).lstrip("^").partition("/")[0]
    records = {"projects": "project", "equipment": "item", "datasets": "dataset", "studies": "fit", "runs": "fit_run"}
    keys = {"shared": world.report.share_key, "invitations": world.invitation, "sign-in": world.sign_in}
    key = keys.get(first) or getattr(world, act.at or records.get(first, "report")).id
    numbers = {
        "token-revoke": token,
        "people-administer": world.user.id,
        "people-withdraw": Invitation.objects.get(project=None).id,
        "project-withdraw": Invitation.objects.get(project=world.project).id,
    }
    values = {"key": key, "pk": key, "subject": world.fit.id, "number": numbers.get(name, 1), "kind": "simulation"}
    values |= {"suffix": "xlsx" if first in ("reports", "shared") else "zip", "uidb64": "x", "token": "x"}
    return reverse(name, kwargs={group: values[group] for group in PATTERNS[name].regex.groupindex})


def attempt(name, method, act, who, world, read_only=False):
    """The response, and whether anything was stored. Then all is as it was before."""
    with transaction.atomic():
        client, token, is_api = APIClient(), 0, name.startswith("api")
        if user := world.people.get(who):
            key = accounts.new_token(user, "test", read_only)
            token = user.tokens.get().id
            client.credentials(HTTP_AUTHORIZATION=f"Token {key}") if is_api else client.force_login(user)
        url, body = address(name, world, act, token), act.body(world) if callable(act.body) else act.body or {}
        form = {} if method == "get" else {"format": act.format or ("json" if is_api else "multipart")}
        with CaptureQueriesContext(connection) as queries:
            response = getattr(client, method)(url, body, **form)
        transaction.set_rollback(True)
    return response, any(query["sql"].startswith(("INSERT", "UPDATE", "DELETE")) for query in queries)


def may(who, needed):
    """An administrator is a stranger to every project."""
    return who == ADMIN if needed == ADMIN else RANKS.index(USER if who == ADMIN else who) >= RANKS.index(needed)


def is_refusal(response, who, needed):
    if who == ANYONE:
        return response.status_code == 401 or response.get("Location", "").startswith("/sign-in/")
    if who in (USER, ADMIN) and needed != ADMIN:
        return response.status_code == 404 or b"You have no such project" in response.content
    return response.status_code == 403


def test_every_route_has_an_entry():
    assert PATTERNS.keys() == ROUTES.keys()


@pytest.mark.parametrize("half", ["pages", "api"])
def test_each_route_admits_just_those_whom_its_entry_names(stage, half):
    faults = []
    for name in (name for name in ROUTES if name.startswith("api") == (half == "api")):
        for method, given in ROUTES[name].items():
            act = given if isinstance(given, Act) else Act(given, stores=False)
            for who in [*RANKS, ADMIN]:
                response, stored = attempt(name, method, act, who, stage)
                if may(who, act.who):
                    sound = response.status_code < 400 and stored == act.stores
                else:
                    sound = is_refusal(response, who, act.who) and not stored
                if not sound or "default-src 'self'" not in response.get("Content-Security-Policy", ""):
                    faults.append((name, method, who, response.status_code, stored))
    assert faults == []


def test_a_method_with_no_entry_changes_nothing(stage):
    unlisted = [(name, method) for name in ROUTES for method in METHODS if method not in ROUTES[name]]
    outcomes = {request: attempt(*request, Act(OWNER, {"name": "New"}), OWNER, stage) for request in unlisted}
    assert [request for request, (response, stored) in outcomes.items() if stored or response.status_code >= 500] == []


def test_a_read_only_token_reads_and_changes_nothing(stage):
    for name in (name for name in ROUTES if name.startswith("api")):
        for method, given in ROUTES[name].items():
            act = given if isinstance(given, Act) else Act(given, stores=False)
            response, stored = attempt(name, method, act, OWNER, stage, read_only=True)
            assert (response.status_code, stored) == (403 if act.stores or act.who == ADMIN else 200, False), (
                name,
                method,
            )
