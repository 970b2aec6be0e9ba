"""Nothing leads from one project into another, or from a shared link into its project."""

import pytest
from django.test import Client
from django.urls import reverse

from reliability.projects.services import accounts, reports
from tests.world import build, client_of


def test_a_stranger_finds_nothing_in_any_list_or_search(world):
    stranger, browser = accounts.user_named("stranger", admin=True), Client()
    for route in ("projects", "equipment", "datasets", "studies", "runs", "reports"):
        assert client_of(stranger).get(f"/api/v1/{route}/").json()["count"] == 0
        assert client_of(world.user).get(f"/api/v1/{route}/").json()["count"] > 0
    browser.force_login(stranger)
    assert not [page for page in ("/", "/search/?q=t") if "Secret" in browser.get(page).text]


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
