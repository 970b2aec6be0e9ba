"""Every route, found from the URL map itself, so that a new one is walked without being listed."""

import pytest
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

import api.urls
import frontend.urls
from reliability.projects.services import accounts, projects, reports
from tests.world import build, client_of

OPEN = {"signed-out", "sign-in", "shared", "api:docs", "api:schema"}
PATTERNS = {p.name: p for p in frontend.urls.urlpatterns} | {f"api:{p.name}": p for p in api.urls.urlpatterns}
IN_A_PROJECT = [
    name for name, p in PATTERNS.items() if name not in OPEN and {"key", "pk"} & set(p.pattern.regex.groupindex)
]
METHODS = ("get", "post", "put", "patch", "delete")


def address(name, world):
    pattern = PATTERNS[name].pattern
    first = str(pattern).lstrip("^").partition("/")[0]
    records = {
        "projects": world.project,
        "equipment": world.item,
        "datasets": world.dataset,
        "studies": world.fit,
        "runs": world.fit_run,
        "reports": world.report,
    }
    key = records[first].id if first in records else "x"
    values = {"key": key, "pk": key, "number": 1, "suffix": "yaml"}
    return reverse(name, kwargs={group: values[group] for group in pattern.regex.groupindex})


def client_for(name, user):
    if name.startswith("api:"):
        return client_of(user)
    client = Client()
    client.force_login(user)
    return client


def test_nothing_but_sign_in_shared_reports_and_the_schema_is_open_to_the_anonymous(world):
    for name in PATTERNS.keys() - OPEN:
        for method in METHODS:
            response = getattr(Client(), method)(address(name, world))
            assert response.status_code == 401 or response.url.startswith("/sign-in/"), (name, method)


def test_to_a_stranger_nothing_in_the_project_exists(world):
    stranger = accounts.user_named("stranger")
    for name in IN_A_PROJECT:
        client = client_for(name, stranger)
        statuses = {getattr(client, method)(address(name, world)).status_code for method in METHODS}
        assert statuses - {405} == {404}, name
    for name in (name for name in PATTERNS if name.endswith("-list")):
        assert client_of(stranger).get(reverse(name)).json()["count"] == 0
        assert client_of(world.user).get(reverse(name)).json()["count"] > 0
    assert b"Secret" not in client_for("projects", stranger).get("/").content


def test_a_viewer_changes_nothing(world):
    viewer = accounts.user_named("viewer")
    projects.set_role(world.user, world.project, "viewer", "viewer")
    bodies = [{}, {"name": "New"}, {"rows": [{"time": 1}]}, {"user": "viewer", "role": "owner"}]
    for name in IN_A_PROJECT:
        client = client_for(name, viewer)
        with CaptureQueriesContext(connection) as queries:
            statuses = {
                getattr(client, method)(address(name, world), body).status_code
                for method in METHODS[1:]
                for body in bodies
            }
        assert not [query for query in queries if query["sql"].startswith(("INSERT", "UPDATE", "DELETE"))], name
        assert statuses <= {200, 400, 403, 405}, name


def test_every_page_and_route_answers_its_owner(world):
    for name in PATTERNS.keys() - {"sign-in", "shared"}:
        assert client_for(name, world.user).get(address(name, world)).status_code in (200, 405), name


def test_no_reference_reaches_into_another_project_even_the_users_own(world):
    other, client = build(), client_of(world.user)
    here = {"project": world.project.id, "name": "Reach"}
    system = {"kind": "system", "time": 1, "elements": {"a": {"fit": {"study": other.fit.id}}}}
    attempts = [
        ("studies", {"spec": {"kind": "life_fit", "data": {"dataset": other.dataset.id}}}, "spec.data"),
        ("studies", {"spec": system}, "spec.elements.a.fit"),
        ("studies", {"spec": world.fit.spec, "equipment": other.item.id}, "equipment"),
        ("datasets", {"text": "time\n1", "equipment": other.item.id}, "equipment"),
        ("equipment", {"parent": other.item.id}, "parent"),
        ("reports", {"runs": [other.run.id]}, "runs"),
    ]
    for route, body, field in attempts:
        response = client.post(f"/api/v1/{route}/", here | body)
        assert (response.status_code, list(response.json())) == (400, [field])


def test_a_stranger_cannot_create_anything_in_the_project(world):
    response = client_of(accounts.user_named("stranger")).post(
        "/api/v1/equipment/", {"project": world.project.id, "name": "x"}
    )
    assert response.json() == {"project": ["You have no such project."]}


@pytest.mark.parametrize("form", ["data", "fit", "open_psa"])
def test_the_server_never_opens_a_file_that_a_study_names(world, tmp_path, form):
    (path := tmp_path / "own.csv").write_text("time\n1\n2\n")
    spec = {
        "data": {"kind": "life_fit", "data": str(path)},
        "fit": {"kind": "system", "time": 1, "elements": {"a": {"fit": str(path)}}},
        "open_psa": {"kind": "system", "open_psa": [str(path)]},
    }[form]
    response = client_of(world.user).post("/api/v1/studies/", {"project": world.project.id, "name": "x", "spec": spec})
    assert response.status_code == 400
    assert "never opens a file" in response.text


def test_a_shared_link_shows_its_report_with_no_way_into_the_project(world):
    reports.share(world.user, world.report)
    first = world.report.share_key
    page = Client().get(f"/shared/{first}/").text
    assert "Reliability over 10 h" in page
    assert not [word for word in ("Secret project", "/projects/", "/runs/", "/studies/") if word in page]
    reports.revoke(world.user, world.report)
    reports.share(world.user, world.report)
    assert Client().get(f"/shared/{first}/").status_code == 404


def test_a_sign_in_link_works_once_and_a_revoked_token_not_at_all(world):
    link = reverse("sign-in", args=[accounts.new_sign_in_key(world.user)])
    assert [Client().get(link).status_code for _ in range(2)] == [302, 403]
    assert not world.user.has_usable_password()
    client = client_of(world.user)
    accounts.revoke_token(world.user, world.user.tokens.get().id)
    assert client.get("/api/v1/projects/").status_code == 401


def test_only_an_owner_manages_members_and_one_always_remains(world):
    engineer, route = accounts.user_named("engineer"), f"/api/v1/projects/{world.project.id}/members/"
    assert client_of(world.user).post(route, {"user": "engineer", "role": "engineer"}).status_code == 200
    assert client_of(engineer).post(route, {"user": "engineer", "role": "owner"}).status_code == 403
    assert client_of(engineer).delete(f"/api/v1/projects/{world.project.id}/").status_code == 403
    assert client_of(world.user).post(route, {"user": "owner", "role": None}).status_code == 400
    assert world.project.memberships.count() == 2
