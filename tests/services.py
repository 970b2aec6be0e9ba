"""Private instances of PostgreSQL and Redis: on loopback, on free ports, and in folders that are thrown away."""

import atexit
import os
import secrets
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any, TypeVar

T = TypeVar("T")
BATHTUB = str(Path(sys.executable).with_name("bathtub"))


class Missing(Exception):
    """A program or a package that is not installed."""


def until(condition: Callable[[], T | None], seconds: float = 120) -> T:
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited too long"
        time.sleep(0.05)
    return value


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return int(probe.getsockname()[1])


def _postgres_programs() -> Path:
    found = [shutil.which("initdb"), *sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"), reverse=True)]
    if not any(found) or not find_spec("psycopg"):
        raise Missing("PostgreSQL or psycopg is not installed.")
    return Path(next(filter(None, found))).resolve().parent


class Postgres:
    def __init__(self, durable: bool = False) -> None:
        """Unless it is `durable`, it does not wait for the disk, which matters only if the machine stops."""
        self.programs, self.durable = _postgres_programs(), durable
        self.folder = Path(tempfile.mkdtemp(prefix="bathtub-postgres-"))
        self.port, self.password = free_port(), secrets.token_hex(16)
        (self.folder / "password").write_text(self.password)
        # PostgreSQL refuses to run as root.
        self.user = "nobody" if os.geteuid() == 0 else None
        if self.user:
            for path in (self.folder, self.folder / "password"):
                shutil.chown(path, self.user)
        options = [
            "--username=bathtub",
            "--pwfile=password",
            "--auth=scram-sha-256",
            "--encoding=UTF8",
            "--locale=C.UTF-8",
        ]
        assert self._call("initdb", "--no-sync", *options).wait() == 0, (self.folder / "log.txt").read_text()
        self.start()
        self.sql("CREATE DATABASE bathtub", database="postgres")

    def _call(self, program: str, *arguments: str) -> subprocess.Popen[bytes]:
        with (self.folder / "log.txt").open("a") as log:
            command = [str(self.programs / program), "-D", "data", *arguments]
            return subprocess.Popen(command, cwd=self.folder, user=self.user, stdout=log, stderr=log)

    def start(self) -> None:
        self.process = self._call(
            "postgres", "-h", "127.0.0.1", "-p", str(self.port), "-k", "", *["-F"] * (not self.durable)
        )
        until(self._answers)

    def _answers(self) -> bool:
        assert self.process.poll() is None, (self.folder / "log.txt").read_text()
        asking = [str(self.programs / "pg_isready"), "-q", "-h", "127.0.0.1", "-p", str(self.port)]
        return subprocess.run(asking).returncode == 0

    def crash(self) -> None:
        """With no checkpoint, so that it has to recover when it starts again."""
        self.process.send_signal(signal.SIGQUIT)
        self.process.wait()

    def close(self) -> None:
        self.crash()
        shutil.rmtree(self.folder, ignore_errors=True)

    def url(self, database: str = "bathtub") -> str:
        return f"postgres://bathtub:{self.password}@127.0.0.1:{self.port}/{database}"

    def new_database(self) -> str:
        name = f"bathtub_{secrets.token_hex(4)}"
        self.sql(f"CREATE DATABASE {name}")
        return self.url(name)

    def sql(self, statement: str, *values: object, database: str = "bathtub") -> list[tuple[Any, ...]]:
        import psycopg

        with psycopg.connect(self.url(database), autocommit=True) as connection:
            cursor = connection.execute(statement.encode(), values or None)
            return cursor.fetchall() if cursor.description else []


class Redis:
    def __init__(self, command: Sequence[str], password: str) -> None:
        if not shutil.which(command[0]) or not find_spec("redis"):
            raise Missing("Redis or its client is not installed.")
        self.command, self.password, self.port = command, password, free_port()
        self.folder = tempfile.mkdtemp(prefix="bathtub-redis-")
        self.start()

    def start(self) -> None:
        command = [*self.command, "--bind", "127.0.0.1", "--port", str(self.port)]
        self.process = subprocess.Popen(command, cwd=self.folder, stdout=subprocess.DEVNULL)
        until(self._answers)

    def _answers(self) -> bool:
        assert self.process.poll() is None, "Redis did not start."
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0

    def crash(self) -> None:
        self.process.kill()
        self.process.wait()

    def close(self) -> None:
        self.crash()
        shutil.rmtree(self.folder, ignore_errors=True)


@cache
def suite_postgres() -> Postgres | None:
    """The instance that the whole suite runs on, if BATHTUB_TEST_DATABASE asks for one."""
    if os.environ.get("BATHTUB_TEST_DATABASE") != "postgresql":
        return None
    postgres = Postgres()
    atexit.register(postgres.close)
    return postgres
