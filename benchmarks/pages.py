"""List and result pages on a server with 100 times as much in it: `python -m benchmarks.pages`. Needs PostgreSQL."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from contextlib import closing
from functools import partial
from pathlib import Path

from django.db import connection

from benchmarks.timing import header, in_turns, row
from reliability.cli.accounts import open_database
from tests.services import Postgres

TIMES, REPEATS = 100, 15


def measure(folder: Path) -> None:
    open_database(folder)
    from reliability.projects.models import Project, Run, Study
    from tests.crowd import Crowd

    crowd, figures = Crowd(), []
    stages: dict[str, Callable[[], None]] = {
        "At first": lambda: None,
        "Others' work": partial(crowd.grow, TIMES),
        "All one's own": crowd.take_part,
    }
    print(f"\n{connection.display_name}")
    for stage, reach in stages.items():
        reach()
        if connection.vendor == "postgresql":
            connection.cursor().execute("VACUUM ANALYZE")  # As it does by itself while a real server fills.
        counts = (model._default_manager.count() for model in (Project, Study, Run))
        print("{}: {} projects, {} studies, {} runs".format(stage, *counts))
        seconds = in_turns([partial(crowd.get, page) for page in crowd.pages], REPEATS)
        figures.append([(1000 * time, crowd.queries(page)) for page, time in zip(crowd.pages, seconds, strict=True)])
    header("Page", "At first, ms", "Ratio with others' work", "Ratio with all one's own", "Queries at each size")
    for page, *sizes in zip(crowd.pages, *figures, strict=True):
        (first, others, own), queries = zip(*sizes, strict=True)
        row([page, first, others / first, own / first, ", ".join(map(str, queries))])


def main() -> None:
    print("The target for each ratio is at most 1.5.", flush=True)
    with closing(Postgres()) as postgres:
        # Django has one database to a process.
        for url in (postgres.url(), ""):
            with tempfile.TemporaryDirectory() as folder:
                command = [sys.executable, "-m", "benchmarks.pages", folder]
                subprocess.run(command, env=os.environ | {"DATABASE_URL": url}, check=True)


if __name__ == "__main__":
    if len(sys.argv) > 1:
        measure(Path(sys.argv[1]))
    else:
        main()
