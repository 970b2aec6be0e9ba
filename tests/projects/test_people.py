"""Accounts, passwords, invitations, tokens and the pace of requests."""

import re
from datetime import timedelta

import pytest
from django.core.cache import caches
from django.core.exceptions import ImproperlyConfigured
from django.test import Client
from django.utils import timezone

from reliability.projects import access
from reliability.projects.models import ApiToken, Attempt, Invitation, User
from reliability.projects.services import accounts, invitations, projects
from reliability.site.people import mail_settings
from tests.world import client_of

PASSWORD, OTHER = "kettle on the hob", "a different kettle"


@pytest.fixture(autouse=True)
def quick_hashes(settings):
    settings.PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]


@pytest.fixture
def user(db):
    return User.objects.create_user("designer", "designer@example.org", PASSWORD)


def sign_in(password=PASSWORD, name="designer", to="", client=None, **more):
    return (client or Client()).post(f"/sign-in/?next={to}", {"username": name, "password": password}, **more)


def browser_of(user):
    client = Client()
    client.force_login(user)
    return client


def new_account(link, name="newcomer", password=PASSWORD):
    client = Client()
    return client, client.post(link, {"username": name, "password1": password, "password2": password})


@pytest.mark.parametrize(
    ("wanted", "reached"), [("/account/", "/account/"), ("//elsewhere.example/", "/"), ("account", "/")]
)
def test_signing_in_leads_on_only_to_a_page_of_this_server(user, wanted, reached):
    assert sign_in(to=wanted).url == reached


def test_a_wrong_name_and_a_wrong_password_look_the_same(user):
    for response in (sign_in("wrong"), sign_in(name="nobody")):
        assert "The name or the password is wrong." in response.text


def test_guessing_is_stopped_for_a_while_but_only_where_it_comes_from(user):
    assert [sign_in("wrong").status_code for _ in range(6)] == [200] * 5 + [429]
    assert sign_in().status_code == 429
    assert sign_in(REMOTE_ADDR="192.0.2.7").status_code == 302
    Attempt.objects.update(created=timezone.now() - timedelta(minutes=16))
    assert sign_in().status_code == 302


def test_guessing_from_many_addresses_is_stopped_too(user):
    statuses = [sign_in("wrong", REMOTE_ADDR=f"192.0.2.{n}").status_code for n in range(27)]
    assert statuses == [200] * 25 + [429] * 2


def test_changing_the_password_needs_the_old_one_and_signs_out_other_browsers(user):
    here, there = browser_of(user), browser_of(user)
    change = {"form": "password", "new_password1": OTHER, "new_password2": OTHER}
    assert "incorrectly" in here.post("/account/", change | {"old_password": "wrong"}).text
    assert here.post("/account/", change | {"old_password": PASSWORD}).status_code == 302
    assert [client.get("/account/").status_code for client in (here, there)] == [200, 302]
    assert sign_in(OTHER).status_code == 302


def test_changing_the_address_needs_the_password(user):
    for password, stored in (("wrong", "designer@example.org"), (PASSWORD, "new@example.org")):
        browser_of(user).post("/account/", {"form": "email", "email": "new@example.org", "password": password})
        assert User.objects.get().email == stored


def use_reset_link(link):
    client = Client()
    page = client.get(link, follow=True)
    client.post(page.request["PATH_INFO"], {"new_password1": OTHER, "new_password2": OTHER})
    return client.get("/account/").status_code == 200


def test_a_mailed_reset_link_works_once_and_the_page_tells_nothing_of_who_has_an_account(user, settings, mailoutbox):
    settings.SENDS_MAIL = True
    pages = [
        Client().post("/password/", {"email": f"{name}@example.org"}, follow=True) for name in ("nobody", "Designer")
    ]
    assert all("If an account has that address" in page.text for page in pages)
    (letter,) = mailoutbox
    link = re.search(r"http://\S+", letter.body)[0]
    assert [use_reset_link(link) for _ in range(2)] == [True, False]
    assert sign_in(OTHER).status_code == 302


def test_with_no_mail_server_an_administrator_makes_the_link(user, mailoutbox):
    assert "sends no mail" in Client().post("/password/", {"email": user.email}).text
    page = browser_of(accounts.user_named("admin", admin=True)).post(
        f"/people/{user.id}/", {"do": "reset"}, follow=True
    )
    assert use_reset_link(re.search(r"http://testserver/password/[^<\s]+", page.text)[0])
    assert mailoutbox == []


def test_a_deactivated_user_has_no_way_in(user):
    browser, program, admin = browser_of(user), client_of(user), accounts.user_named("admin", admin=True)
    browser_of(admin).post(f"/people/{user.id}/", {"do": "deactivate"})
    assert [browser.get("/").status_code, program.get("/api/v1/projects/").status_code] == [302, 401]
    assert sign_in().status_code == 200
    browser_of(admin).post(f"/people/{admin.id}/", {"do": "demote"})
    assert User.objects.get(username="admin").is_admin


def test_an_invitation_makes_one_account_with_its_role(world, settings, mailoutbox):
    settings.SENDS_MAIL = True
    body = {"role": "engineer", "email": "newcomer@example.org"}
    made = client_of(world.user).post(f"/api/v1/projects/{world.project.id}/invitations/", body).json()
    assert made["mailed"]
    assert made["link"] in mailoutbox[0].body
    assert "too common" in new_account(made["link"], password="password123")[1].text
    assert "already exists" in new_account(made["link"], name="OWNER")[1].text
    client, joined = new_account(made["link"])
    assert client.get(joined.url).status_code == 200
    assert access.role_of(User.objects.get(username="newcomer"), world.project) == "engineer"
    assert new_account(made["link"], "second")[1].status_code == 404


def test_an_invitation_never_lowers_a_role(world):
    browser_of(world.user).post(invitations.invite(world.user, world.project, "", "viewer").link)
    assert access.role_of(world.user, world.project) == "owner"


@pytest.mark.parametrize("end", ["expired", "withdrawn", "inviter removed", "project deleted"])
def test_an_invitation_ends(world, user, end):
    invited = invitations.invite(world.user, world.project, "", "owner")
    if end == "expired":
        Invitation.objects.update(expires=timezone.now())
    elif end == "withdrawn":
        invitations.withdraw(world.user, world.project, invited.invitation.id)
    elif end == "project deleted":
        projects.delete(world.user, world.project)
    else:
        projects.set_role(world.user, world.project, "designer", "owner")
        projects.set_role(user, world.project, "owner", None)
    assert new_account(invited.link)[1].status_code == 404


def test_no_secret_is_stored_as_it_is_sent(world):
    key, link = accounts.new_token(world.user, "Rig"), invitations.invite(world.user, world.project, "", "viewer").link
    stored = str([*ApiToken.objects.values(), *Invitation.objects.values()])
    assert key not in stored
    assert link.split("/")[-2] not in stored


def test_the_rate_limit_is_for_each_user_and_says_how_long_to_wait(user, settings):
    settings.RATE_LIMIT = 3
    caches["rates"].clear()
    responses = [client_of(user).get("/api/v1/projects/") for _ in range(4)]
    assert [response.status_code for response in responses] == [200, 200, 200, 429]
    assert 0 < int(responses[-1]["Retry-After"]) <= 60
    assert client_of(accounts.user_named("other")).get("/api/v1/projects/").status_code == 200


def test_the_mail_server_is_read_from_its_address():
    found = mail_settings("smtp+tls://robot:p%40ss@mail.example.org")
    assert [found[f"EMAIL_{key}"] for key in ("PORT", "HOST_PASSWORD", "USE_TLS", "USE_SSL")] == [
        587,
        "p@ss",
        True,
        False,
    ]
    with pytest.raises(ImproperlyConfigured, match="EMAIL_URL"):
        mail_settings("mail.example.org")
