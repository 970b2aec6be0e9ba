"""nginx, with the very configuration that the docs give, in front of a second web process."""

import re
import socket
import subprocess
from types import SimpleNamespace

import pytest
import requests

from tests.helpers import program
from tests.live import until
from tests.services import free_port
from tests.team import ROOT

FRAME = """
daemon off; master_process off; pid nginx.pid; error_log error.log;
events {}
http {
    access_log off;
    client_body_temp_path .; proxy_temp_path .; fastcgi_temp_path .; uwsgi_temp_path .; scgi_temp_path .;
    %s
}
"""


def listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@pytest.fixture(scope="module")
def proxied(shared_team, tmp_path_factory):
    nginx, openssl, folder = program("nginx"), program("openssl"), tmp_path_factory.mktemp("proxy")
    outer, inner = free_port(), free_port()
    names = ["-subj", "/CN=localhost", "-addext", "subjectAltName=IP:127.0.0.1"]
    files = ["-keyout", "bathtub.key", "-out", "bathtub.pem"]
    subprocess.run([openssl, "req", "-x509", "-newkey", "rsa:2048", "-nodes", *names, *files], cwd=folder, check=True)
    documented = re.search(r"```nginx\n(.*?)```", (ROOT / "docs/operations.md").read_text(), re.S)[1]
    local = documented.replace("listen 443", f"listen 127.0.0.1:{outer}").replace(":8000", f":{inner}")
    (folder / "nginx.conf").write_text(FRAME % local.replace("/etc/ssl/bathtub/", ""))
    url = f"https://127.0.0.1:{outer}"
    web = shared_team.start("web", BATHTUB_URL=url, BATHTUB_PORT=str(inner), BATHTUB_PROXY="")
    proxy = subprocess.Popen([nginx, "-p", folder, "-c", folder / "nginx.conf", "-e", folder / "error.log"])
    try:
        until(lambda: web.says("Listening") and (listening(outer) or proxy.poll() is not None))
        assert proxy.poll() is None, (folder / "error.log").read_text()
        yield SimpleNamespace(url=url, direct=f"http://127.0.0.1:{inner}", certificate=str(folder / "bathtub.pem"))
    finally:
        proxy.kill()
        proxy.wait()
        web.stop()


@pytest.fixture
def client(proxied):
    with requests.Session() as session:
        session.trust_env, session.verify = False, proxied.certificate
        yield session


def test_a_browser_signs_in_and_posts_a_form_through_the_proxy(team, proxied, client):
    path = team.ask("link", "ann").partition("/sign-in/")[2]
    page = client.get(f"{proxied.url}/sign-in/{path}")
    assert (page.status_code, page.url) == (200, f"{proxied.url}/")
    assert "max-age=31536000" in page.headers["Strict-Transport-Security"]
    assert [cookie.secure for cookie in client.cookies] == [True, True]
    form = {"name": "Through TLS", "csrfmiddlewaretoken": client.cookies["csrftoken"]}
    assert client.post(proxied.url, form, headers={"Origin": "https://elsewhere.example"}).status_code == 403
    made = client.post(proxied.url, form, headers={"Origin": proxied.url})
    assert (made.url.startswith(f"{proxied.url}/projects/"), "Through TLS" in made.text) == (True, True)
    assert client.get(f"{proxied.url}/static/icon.svg").status_code == 200


def test_links_that_the_api_gives_out_are_public_ones_and_large_files_get_through(team, proxied, client):
    client.headers["Authorization"] = team.ann.session.headers["Authorization"]
    table = {"file": ("large.csv", b"time,status\n" + b"1234.56789,failed\n" * 80_000)}
    for name in "AB":
        fields = {"project": team.ann.project, "name": name}
        assert client.post(f"{proxied.url}/api/v1/datasets/", fields, files=table).status_code == 201
    assert client.get(f"{proxied.url}/api/v1/datasets/?limit=1").json()["next"].startswith(proxied.url)


def test_plain_http_is_sent_to_the_proxy_except_for_health_checks(proxied, client):
    sent = client.get(f"{proxied.direct}/account/", allow_redirects=False)
    assert (sent.status_code, sent.headers["Location"]) == (301, f"{proxied.url}/account/")
    assert client.get(f"{proxied.direct}/ready/", allow_redirects=False).json()["status"] == "ok"


def test_the_proxys_headers_count_only_from_the_proxys_address(team, client):
    port = free_port()
    settings = {"BATHTUB_URL": "https://127.0.0.1", "BATHTUB_PORT": str(port), "BATHTUB_PROXY": "127.0.0.2"}
    web = team.start("web", **settings)
    until(lambda: web.says("Listening"))
    claim = {"X-Forwarded-Proto": "https"}
    assert client.get(f"http://127.0.0.1:{port}/sign-in/", headers=claim, allow_redirects=False).status_code == 301
    assert web.stop() == 0
