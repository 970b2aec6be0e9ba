"""A user of the REST API, for the benchmarks of a running server."""

import time
from typing import Any

import requests


class Client:
    def __init__(self, url: str, token: str) -> None:
        self.base, self.session = f"{url}/api/v1/", requests.Session()
        self.session.trust_env = False
        self.session.headers["Authorization"] = f"Token {token}"
        self.waits: list[float] = []

    def call(self, method: str, path: str, **body: Any) -> Any:
        began = time.perf_counter()
        response = self.session.request(method, self.base + path, json=body or None, timeout=120)
        self.waits.append(time.perf_counter() - began)
        response.raise_for_status()
        return response.json()

    def study(self, spec: dict[str, Any]) -> str:
        project = self.call("POST", "projects/", name="Benchmark")["id"]
        return str(self.call("POST", "studies/", project=project, name="Benchmark", spec=spec)["id"])

    def start(self, study: str) -> str:
        return str(self.call("POST", f"studies/{study}/runs/")["id"])

    def ended(self, run: str, pause: float) -> dict[str, Any]:
        while (now := self.call("GET", f"runs/{run}/"))["status"] in ("queued", "running"):
            time.sleep(pause)
        return dict(now)
