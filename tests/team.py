"""A team server with no Docker: the compose file's own commands and settings, on private services."""

import json
import os
import re
import secrets
import subprocess
from collections.abc import Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import Any, Self

import psutil
from ruamel.yaml import YAML

from tests.services import BATHTUB, Postgres, Redis, free_port, until

ROOT = Path(__file__).parents[1]
SERVICES = YAML(typ="safe").load(ROOT / "docker-compose.yml")["services"]


def filled(text: str, variables: Mapping[str, str]) -> str:
    """Compose's `${NAME:-default}` and `${NAME:?message}`."""

    def value(found: re.Match[str]) -> str:
        return variables[found[1]] if found[2] == "?" else variables.get(found[1], found[3])

    return re.sub(r"\$\{(\w+):([-?])(.*?)\}", value, text)


class Member:
    """One process, with a folder that no other sees."""

    def __init__(self, service: str, folder: Path, environment: dict[str, str]) -> None:
        folder.mkdir()
        self.service, self.log, self.folder = service, folder / "log.txt", folder
        self.environment = environment | {"BATHTUB_DATA_DIR": str(folder / "data")}
        with self.log.open("w") as log:
            command = self._local(SERVICES[service]["command"])
            self.process = subprocess.Popen(command, cwd=folder, env=self.environment, stdout=log, stderr=log)

    @staticmethod
    def _local(command: list[str]) -> list[str]:
        assert command[0] == "bathtub"
        return [BATHTUB, *command[1:]]

    def is_healthy(self) -> bool:
        command = self._local(SERVICES[self.service]["healthcheck"]["test"][1:])
        return subprocess.run(command, env=self.environment, capture_output=True).returncode == 0

    def lines(self) -> list[dict[str, Any]]:
        return [json.loads(line) for line in self.log.read_text().split("\n")[:-1]]

    def says(self, words: str) -> bool:
        assert self.process.poll() is None, self.log.read_text()
        return words in self.log.read_text()

    def engines(self) -> list[psutil.Process]:
        children = psutil.Process(self.process.pid).children()
        return [one for one in children if one.status() != "zombie" and "--multiprocessing-fork" in one.cmdline()]

    def stop(self) -> int:
        self.process.terminate()
        try:
            return self.process.wait(60)
        finally:
            self.process.kill()


class Team:
    def __init__(self, folder: Path, durable: bool = False, url: str = "", **settings: str) -> None:
        self.folder, self.durable, self.settings, self.port = folder, durable, settings, free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.variables = {"BATHTUB_URL": url or self.url, "BATHTUB_SECRET_KEY": secrets.token_hex(32)}
        self.members: list[Member] = []

    def __enter__(self) -> Self:
        with ExitStack() as stack:
            self.postgres = Postgres(self.durable)
            stack.callback(self.postgres.close)
            self.variables |= {"POSTGRES_PASSWORD": self.postgres.password, "REDIS_PASSWORD": secrets.token_hex(16)}
            command = [filled(word, self.variables) for word in SERVICES["redis"]["command"]]
            self.redis = Redis(command, self.variables["REDIS_PASSWORD"])
            stack.callback(self.redis.close)
            stack.callback(lambda: [member.stop() for member in self.members])
            migration = self.start("migrate")
            assert migration.process.wait() == 0, migration.log.read_text()
            self.web, self.sweep = self.start("web"), self.start("sweep")
            until(lambda: self.web.says("Listening") and self.sweep.says("Sweeping"))
            self.closing = stack.pop_all()
        return self

    def __exit__(self, *_: object) -> None:
        self.closing.close()

    def environment(self, service: str = "web") -> dict[str, str]:
        named = {
            name: filled(str(value), self.variables)
            .replace("@postgres:5432", f"@127.0.0.1:{self.postgres.port}")
            .replace("@redis:6379", f"@127.0.0.1:{self.redis.port}")
            for name, value in SERVICES[service]["environment"].items()
        }
        local = {"BATHTUB_HOST": "127.0.0.1", "BATHTUB_PORT": str(self.port), "BATHTUB_RATE_LIMIT": "0"}
        return os.environ | named | local | {"BATHTUB_DATA_DIR": str(self.folder / "operator")} | self.settings

    def start(self, service: str, **settings: str) -> Member:
        folder = self.folder / f"{service}-{len(self.members)}"
        self.members.append(Member(service, folder, self.environment(service) | settings))
        return self.members[-1]

    def add_workers(self, count: int, **settings: str) -> list[Member]:
        """Each as on a machine with one core."""
        one_core = {"BATHTUB_LONG_SLOTS": "1", "BATHTUB_THREADS": "1"}
        workers = [self.start("worker", **one_core | settings) for _ in range(count)]
        until(lambda: all(worker.says("Working") and self.name_of(worker) for worker in workers))
        return workers

    def name_of(self, worker: Member) -> str | None:
        rows = self.postgres.sql("SELECT name FROM projects_process WHERE name LIKE %s", f"%:{worker.process.pid}")
        return rows[0][0] if rows else None

    def call(self, *arguments: str) -> subprocess.CompletedProcess[str]:
        return subprocess.run([BATHTUB, *arguments], env=self.environment(), capture_output=True, text=True)

    def ask(self, *arguments: str) -> str:
        done = self.call(*arguments)
        assert done.returncode == 0, done.stderr
        return done.stdout.strip()
