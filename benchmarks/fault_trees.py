"""The logic engine against SCRAM: `python -m benchmarks.fault_trees FOLDER`, with the Aralia trees in FOLDER.

Times are CPU seconds on one core. Ours is a warm process, and includes reading the XML and checking the study.
"""

import argparse
import json
import os
import random
import resource
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from benchmarks.timing import header, row
from reliability.studies import runner
from reliability.studies.base.context import Folder

PATIENCE = 60
SCRAM = ["prlimit", f"--as={8 << 30}", f"--cpu={PATIENCE}", "--core=0", "scram", "--bdd"]
HARD = ("das9701", "nus9601")


def ours(path: Path, compute: list[str]) -> tuple[float, Any]:
    start = time.process_time()
    result = runner.run({"kind": "system", "open_psa": [path.name], "compute": compute}, Folder(path.parent)).result
    return time.process_time() - start, result


def scram(path: Path, out: str, *options: str) -> float | None:
    """None if it gives no answer in PATIENCE seconds, or in 8 GB."""
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    call = [
        *SCRAM,
        *options,
        str(path),
        "-o",
        out,
    ]
    done = subprocess.run(call, capture_output=True)
    return None if done.returncode else sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


def scram_until_counted(path: Path) -> float | None:
    """SCRAM then writes every cut set out, which Bathtub does not, so its clock is stopped when its analysis ends."""
    call = [
        *SCRAM,
        "--limit-order",
        "1000",
        "--verbosity",
        "4",
    ]
    with subprocess.Popen([*call, str(path), "-o", os.devnull], stderr=subprocess.PIPE, text=True) as process:
        assert process.stderr is not None
        counted = any("# of products" in line for line in process.stderr)
        os.kill(process.pid, signal.SIGKILL)
        usage = os.wait4(process.pid, 0)[2]
    return usage.ru_utime + usage.ru_stime if counted else None


def scrambled(path: Path, folder: Path) -> Path:
    """The same tree with new names, and with its definitions and operands in a new order."""
    tree, chance = ElementTree.parse(path), random.Random(path.name)
    names = sorted({node.attrib["name"] for node in tree.iter() if "name" in node.attrib})
    renamed = dict(zip(names, (f"n{number}" for number in chance.sample(range(len(names)), len(names))), strict=True))
    for node in tree.iter():
        if "name" in node.attrib:
            node.attrib["name"] = renamed[node.attrib["name"]]
        if node.tag in ("and", "or", "atleast", "xor", "define-fault-tree", "model-data"):
            node[:] = chance.sample(list(node), len(node))
    tree.write(folder / path.name)
    return folder / path.name


def hard_case(path: Path) -> None:
    call = [str(Path(sys.executable).with_name("bathtub")), "run", str(path), "--json"]
    with subprocess.Popen(call, stdout=subprocess.PIPE) as process:
        assert process.stdout is not None
        result = json.load(process.stdout)["result"]
        usage = os.wait4(process.pid, 0)[2]
    bounds = result["unreliability_bounds"]
    answer = f"{bounds['lower']:.4e} to {bounds['upper']:.4e}" if bounds else f"{result['unreliability']:.10g}"
    row([path.stem, answer, usage.ru_utime + usage.ru_stime, usage.ru_maxrss // 1024])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--parts", nargs="+", default=["probability", "cut_sets", "hard"])
    options = parser.parse_args()
    os.environ["BATHTUB_THREADS"] = "1"
    trees = [path for path in sorted(options.folder.glob("*.xml")) if path.stem not in HARD]
    if "hard" in options.parts:
        header("Tree", "Probability of failure", "Seconds", "Peak memory, MB")
        for name in HARD:
            hard_case(options.folder / f"{name}.xml")
    for path in trees[:4]:
        ours(path, ["cut_sets"])
    header("Task", "Trees", "Bathtub, s", "Peer", "Peer, s", "Ratio", "Target")
    with tempfile.TemporaryDirectory() as scratch:
        if "probability" in options.parts:
            mine = theirs = shuffled = 0.0
            solved = 0
            for path in trees:
                if (peer := scram(path, f"{scratch}/out", "--probability", "true", "--limit-order", "1")) is None:
                    continue
                (took, result), (again, same) = ours(path, []), ours(scrambled(path, Path(scratch)), [])
                printed = next(ElementTree.parse(f"{scratch}/out").iter("sum-of-products")).attrib["probability"]
                assert abs(result.unreliability / float(printed) - 1) < 1e-5, path
                assert abs(same.unreliability / result.unreliability - 1) < 1e-10, path
                mine, theirs, shuffled, solved = mine + took, theirs + peer, shuffled + again, solved + 1
            row(["Probability", solved, mine, "SCRAM", theirs, theirs / mine, "3 times faster"])
            row(
                [
                    "The same, renamed and shuffled",
                    solved,
                    shuffled,
                    "as published",
                    mine,
                    shuffled / mine,
                    "at most twice as long",
                ]
            )
        if "cut_sets" in options.parts:
            pairs = [
                (ours(path, ["cut_sets"])[0], peer) for path in trees if (peer := scram_until_counted(path)) is not None
            ]
            mine, theirs = (sum(column) for column in zip(*pairs, strict=True))
            row(["Counting cut sets", len(pairs), mine, "SCRAM", theirs, theirs / mine, "10 times faster"])


if __name__ == "__main__":
    main()
