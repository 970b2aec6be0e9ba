"""A large simulation on one worker and on two: `python -m benchmarks.workers`. Needs PostgreSQL and Redis."""

import json
import statistics
import tempfile
from datetime import datetime
from pathlib import Path

from benchmarks.client import Client
from benchmarks.timing import header, row
from reliability.studies.registry import example
from tests.team import Team

# What one worker should take, and the runs of the trial by which the simulation is sized to it.
SECONDS, TRIAL_RUNS = 40, 25_000


def timed(client: Client, study: str) -> tuple[float, str]:
    """From the submission until the result is stored. The client asks seldom, since it shares the workers' cores."""
    ended = client.ended(client.start(study), pause=1)
    assert ended["status"] == "succeeded", ended["error"]
    taken = datetime.fromisoformat(ended["finished"]) - datetime.fromisoformat(ended["created"])
    return taken.total_seconds(), json.dumps(ended["result"])


def warm(client: Client, study: str, engines: int) -> None:
    """So that every engine has loaded its kernels, as on a server that has been running."""
    for run in [client.start(study) for _ in range(engines)]:
        client.ended(run, pause=0.25)


def main() -> None:
    spec = example("aircraft")
    with tempfile.TemporaryDirectory() as folder, Team(Path(folder), durable=True) as team:
        client = Client(team.url, team.ask("token", "engineer"))
        trial = client.study(spec | {"runs": TRIAL_RUNS})
        team.add_workers(1)
        warm(client, trial, engines=2)
        timed(client, trial)
        ((each,),) = team.postgres.sql("SELECT seconds FROM projects_run ORDER BY created DESC LIMIT 1")
        runs = int(round(TRIAL_RUNS * SECONDS / each, -3))
        large = client.study(spec | {"runs": runs})
        # A lone worker does not split the run, so it pays nothing for splitting.
        one = [timed(client, large) for _ in range(3)]
        team.add_workers(1)
        warm(client, trial, engines=6)
        two = [timed(client, large) for _ in range(3)]
    assert len({result for _, result in one + two}) == 1, "The results differ."
    alone, together = (statistics.median(seconds for seconds, _ in times) for times in (one, two))
    print(f"The aircraft, {runs} runs, with one core for each worker. Every result is the same to the byte.")
    header("One worker, s", "Two workers, s", "Ratio", "Target")
    row([alone, together, alone / together, "1.7 times faster"])


if __name__ == "__main__":
    main()
