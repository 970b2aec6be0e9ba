"""A real `bathtub serve`, with its worker, on a free port and a folder of its own."""

import os
import re
import subprocess
from pathlib import Path

import requests

from tests.services import BATHTUB, suite_postgres, until

__all__ = ["BATHTUB", "Api", "Server", "slow_system", "until"]


class Server:
    def __init__(self, folder, command=BATHTUB):
        self.folder, self.command, self.port = Path(folder), command, 0
        self.log = self.folder / "log.txt"
        self.database = postgres.new_database() if (postgres := suite_postgres()) else ""

    @property
    def environment(self):
        return os.environ | {"DATABASE_URL": self.database}

    def start(self):
        with self.log.open("w") as log:
            call = [self.command, "serve", "--port", str(self.port), "--data-dir", self.folder / "data"]
            self.process = subprocess.Popen(call, stdout=log, stderr=log, cwd=self.folder, env=self.environment)

        def printed():
            assert self.process.poll() is None, self.log.read_text()
            return re.search(r"(http://127\.0\.0\.1:(\d+))/sign-in/\S+", self.log.read_text())

        found = until(printed)
        self.link, self.url, self.port = found[0], found[1], int(found[2])
        return self

    def stop(self):
        self.process.kill()
        self.process.wait()

    def ask(self, *arguments):
        call = [self.command, *arguments, "--data-dir", self.folder / "data"]
        return subprocess.run(call, capture_output=True, text=True, check=True, env=self.environment).stdout.strip()


class Api:
    def __init__(self, server, user="engineer"):
        self.base, self.session = f"{server.url}/api/v1/", requests.Session()
        self.session.trust_env = False
        self.session.headers.update({"Authorization": f"Token {server.ask('token', user)}", "Connection": "close"})

    def call(self, method, path, status, **options):
        response = self.session.request(method, self.base + path, timeout=60, **options)
        assert response.status_code == status, response.text
        return response.json()

    def get(self, path):
        return self.call("GET", path, 200)

    def post(self, path, status=201, **body):
        return self.call("POST", path, status, json=body)

    def start(self, project, spec, name="Study", **more):
        study = self.post("studies/", project=project, name=name, spec=spec, **more)
        return self.post(f"studies/{study['id']}/runs/", 202)

    def ended(self, run):
        return until(lambda: (now := self.get(f"runs/{run['id']}/"))["status"] not in ("queued", "running") and now)


def slow_system(samples):
    """About a second for each million samples."""
    elements = {f"e{n}": {"tested": {"units": 100 + n, "failures": 2}} for n in range(60)}
    functions = {"top": {"at_least": 55, "of": list(elements)}}
    return {"kind": "system", "time": 1, "samples": samples, "elements": elements, "functions": functions}
