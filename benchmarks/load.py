"""Many clients at once, and what each part of the server spends on them: `python -m benchmarks.load`.

Needs PostgreSQL and Redis. A number as its argument divides the runs, for a quick look.
"""

import json
import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import psutil
import requests

from benchmarks.client import Client
from benchmarks.timing import header, row
from reliability.studies.registry import example
from tests.services import BATHTUB, until
from tests.team import Team

SPEC = example("bridge")
# One process makes all the users, which `bathtub token` would take a second each to do.
MAKE_USERS = """
import sys
from reliability.cli.accounts import open_database
open_database(None)
from reliability.projects.services import accounts
for number in range(int(sys.argv[1])):
    print(accounts.new_token(accounts.user_named(f"client{number}"), "Benchmark"))
"""


def clients_of(url: str, count: int, environment: Mapping[str, str]) -> list[Client]:
    tokens = subprocess.check_output([sys.executable, "-c", MAKE_USERS, str(count)], env=environment, text=True)
    clients = [Client(url, token) for token in tokens.split()]
    assert clients[0].ended(clients[0].start(clients[0].study(SPEC)), 0.2)["status"] == "succeeded"
    return clients


def one_client(client: Client, runs: int) -> list[str]:
    """Submits its runs as fast as it can, then reads each. Returns each one's result, or its error."""
    study, started, outcomes = client.study(SPEC), [], []
    for _ in range(runs):
        try:
            started.append(client.start(study))
        except requests.RequestException as error:
            outcomes.append(f"error: {error}")
    for run in started:
        ended = client.ended(run, pause=2)
        outcomes.append(json.dumps(ended["result"]) if ended["status"] == "succeeded" else f"error: {ended['error']}")
    return outcomes


def all_at_once(clients: list[Client], runs: int) -> list[object]:
    began = time.perf_counter()
    with ThreadPoolExecutor(len(clients)) as pool:
        outcomes = [
            one for some in pool.map(one_client, clients, [runs // len(clients)] * len(clients)) for one in some
        ]
    seconds = time.perf_counter() - began
    results = [outcome for outcome in outcomes if not outcome.startswith("error")]
    assert len(set(results)) == 1, "The same study gave different results."
    waits = [wait for client in clients for wait in client.waits]
    median, slow = np.quantile(waits, [0.5, 0.95]).tolist()
    return [len(clients), len(outcomes), len(outcomes) - len(results), len(waits), seconds, median, slow]


def family(pid: int) -> list[psutil.Process]:
    parent = psutil.Process(pid)
    return [parent, *parent.children(recursive=True)]


def processor_seconds(pids: list[int]) -> float:
    """With the children that have ended."""
    return sum(sum(process.cpu_times()[:4]) for pid in pids for process in family(pid))


def on_a_team(folder: Path, runs: int) -> tuple[list[object], list[list[object]]]:
    with Team(folder, durable=True) as team:
        workers = team.add_workers(2)
        clients = clients_of(team.url, 50, team.environment())
        parts = {
            "Web process": [team.web.process.pid],
            "Two workers, with four engines": [worker.process.pid for worker in workers],
            "PostgreSQL": [team.postgres.process.pid],
            "Redis": [team.redis.process.pid],
        }
        until(lambda: psutil.cpu_percent(0.5) < 30 or len(sys.argv) > 1)  # The engines have loaded their kernels.
        before = {name: processor_seconds(pids) for name, pids in parts.items()}
        figures = all_at_once(clients, runs)
        costs: list[list[object]] = [
            [
                name,
                1000 * (processor_seconds(pids) - before[name]) / runs,
                sum(process.memory_full_info().pss for pid in pids for process in family(pid)) >> 20,
            ]
            for name, pids in parts.items()
        ]
        ((once,),) = team.postgres.sql("SELECT count(*) FROM projects_run WHERE status = 'succeeded' AND attempt = 1")
        ((stored,),) = team.postgres.sql("SELECT pg_total_relation_size('projects_run')")
        print(f"PostgreSQL stores {stored / once / 1000:.3g} kB for each run.")
        logged = [line for member in team.members[1:] for line in member.lines()]
        # Run as root, Celery warns of that.
        faults = sum(line["level"] != "info" and "superuser" not in line["message"] for line in logged)
        return ["PostgreSQL and Redis", *figures, runs + 1 - once, faults], costs


def on_sqlite(folder: Path, runs: int) -> list[object]:
    environment, log = os.environ | {"BATHTUB_DATA_DIR": str(folder / "data")}, folder / "log.txt"
    with log.open("w") as file:
        server = subprocess.Popen([BATHTUB, "serve", "--port", "0"], env=environment, stdout=file, stderr=file)
    try:
        clients = clients_of(until(lambda: re.search(r"http://[\d.:]+", log.read_text()))[0], 10, environment)
        figures = all_at_once(clients, runs)
        lost = runs + 1 - sum(client.call("GET", "runs/?status=succeeded")["count"] for client in clients)
        return ["SQLite, `bathtub serve`", *figures, lost, len(re.findall("locked|Traceback", log.read_text()))]
    finally:
        server.terminate()
        server.wait()


def main() -> None:
    fewer = int(sys.argv[1]) if len(sys.argv) > 1 else 1
    with tempfile.TemporaryDirectory() as folder:
        team, costs = on_a_team(Path(folder), 2000 // fewer)
        sqlite = on_sqlite(Path(folder), 400 // fewer)
    timings = ("Seconds", "Median request, s", "95 % of requests, s")
    header("Server", "Clients", "Runs", "Errors", "Requests", *timings, "Runs lost", "Faults logged")
    row(team)
    row(sqlite)
    header("Part", "Processor ms for each run, with its requests", "Memory, MB")
    for cost in costs:
        row(cost)


if __name__ == "__main__":
    main()
