"""Life fits against the Python libraries: `python -m benchmarks.life PYTHON`, on one core.

PYTHON is the interpreter of another environment that has surpyval, reliability, lifelines and scipy.
"""

import json
import os
import subprocess
import sys
import tempfile
import tracemalloc
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.timing import header, row, seconds
from reliability.core.arrays import Bools, Floats
from reliability.core.life.data import LifeData
from reliability.core.life.standard import Weibull
from reliability.core.life.weibull import estimate_weibull
from reliability.studies import runner


def sample(rows: int) -> tuple[Floats, Bools]:
    """About a third are suspended, each at a time of its own."""
    random = np.random.default_rng(1)
    life, leaving = 1000 * random.weibull(1.8, rows), random.uniform(100, 2600, rows)
    return np.minimum(life, leaving), life <= leaving


def peers(folder: Path, rows: int, task: str) -> dict[str, list[float]]:
    time, failed = sample(rows)
    np.savez(folder / "data.npz", time=time, failed=failed)
    call = [sys.argv[1], "-I", str(Path(__file__).with_name("life_peers.py")), str(folder / "data.npz"), task]
    done = subprocess.run(call, capture_output=True, text=True, check=True, env=os.environ | {"MPLBACKEND": "Agg"})
    return dict(json.loads(done.stdout.splitlines()[-1]))


def estimate(time: Floats, failed: Bools) -> Weibull | None:
    return estimate_weibull(LifeData.of(time, failed))


def as_file(folder: Path, rows: int) -> Path:
    lines = (
        f"{time!r},{'failed' if failed else 'suspended'}\n"
        for time, failed in zip(*(c.tolist() for c in sample(rows)), strict=True)
    )
    (path := folder / f"{rows}.csv").write_text("time,status\n" + "".join(lines))
    return path


def main() -> None:
    os.environ |= {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        header("Task", "Rows", "Bathtub, ms", "Fastest peer", "Peer, ms", "Ratio", "Target")
        for rows in (50, 1_000_000):
            ours = partial(estimate, *sample(rows))
            took, model = seconds(ours, 2001 if rows == 50 else 7), ours()
            name, (peer, shape) = min(peers(folder, rows, "weibull").items(), key=lambda item: item[1])
            assert model is not None
            assert abs(shape / model.shape - 1) < 1e-3
            row(
                [
                    "Weibull estimate",
                    rows,
                    1000 * took,
                    name,
                    round(1000 * peer, 1),
                    round(peer / took, 1),
                    "20 times faster",
                ]
            )
        took = seconds(partial(runner.run_file, as_file(folder, 50)), 21)
        ((name, (peer, _)),) = peers(folder, 50, "everything").items()
        row(
            [
                "The whole default study",
                50,
                1000 * took,
                f"{name}, Fit_Everything",
                round(1000 * peer),
                peer / took,
                "10 times faster",
            ]
        )

        header("Rows, from a CSV file", "Seconds", "Peak MB", "Blocks of the page, kB")
        for rows in (100_000, 1_000_000):
            path = as_file(folder, rows)
            took = seconds(partial(runner.run_file, path), 3)
            tracemalloc.start()
            blocks = runner.run_file(path).blocks()
            row([rows, took, round(tracemalloc.get_traced_memory()[1] / 1e6), len(json.dumps(blocks)) // 1000])
            tracemalloc.stop()


if __name__ == "__main__":
    main()
