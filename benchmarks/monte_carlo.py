"""Monte Carlo on a decision diagram: `python -m benchmarks.monte_carlo FOLDER`, with the Aralia trees in FOLDER."""

import os
import sys
import tracemalloc
from pathlib import Path

import numpy as np

from benchmarks.timing import header, in_turns, row
from reliability.core.arrays import Floats
from reliability.core.logic.batch import Batch
from reliability.core.logic.compiler import Budget, compile_graph
from reliability.core.montecarlo import stream
from reliability.core.system.figure import Figure
from reliability.core.system.sampling import block_size, draws_of, sample_events, spreads
from reliability.studies import runner
from reliability.studies.base.context import Context, Folder
from reliability.studies.system.elements import Elements
from reliability.studies.system.inputs import SystemStudy
from reliability.studies.system.logic import structure_of
from reliability.studies.system.model import formula_of, model_of

TREE, SAMPLES = "edfpa14b.xml", 100_000


def numpy_block(batch: Batch, chances: Floats) -> Floats:
    """The same program, with its reuse of rows, as one NumPy call for each operation."""
    table, scratch = np.zeros((batch.rows, chances.shape[2])), np.empty(chances.shape[2])
    table[1] = 1
    table[2 : batch.inputs : 2], table[3 : batch.inputs : 2] = chances
    rows = list(table)
    for result, yes, high, no, low in batch.program.tolist():
        np.multiply(rows[yes], rows[high], out=rows[result])
        rows[result] += np.multiply(rows[no], rows[low], out=scratch)
    return np.array(table[batch.outputs[0]])


def drawn(figures: list[Figure], block: int, count: int) -> Floats:
    draws = draws_of(figures)
    scores = dict(zip(draws, stream(0, block).standard_normal((len(draws), count)), strict=True))
    return sample_events(figures, scores, count)


def with_numpy(batch: Batch, figures: list[Figure], size: int) -> Floats:
    blocks = (drawn(figures, block, min(size, SAMPLES - start)) for block, start in enumerate(range(0, SAMPLES, size)))
    return np.sort(np.concatenate([numpy_block(batch, chances) for chances in blocks]))


def main() -> None:
    document = runner.expanded({"kind": "system", "open_psa": [TREE]}, Folder(Path(sys.argv[1])))
    for element in document["elements"].values():
        element["error_factor"] = 3
    study = SystemStudy(**document)
    model = model_of(structure_of(study, Context()), Elements(study, Context()))
    diagram = compile_graph(*formula_of(model, study), model.chances, Budget())

    def ours(threads: int, samples: int = SAMPLES) -> Floats:
        os.environ["BATHTUB_THREADS"] = str(threads)
        return spreads(diagram, diagram.roots[:1], model.figures, samples, 0)[0].values

    def theirs() -> Floats:
        return with_numpy(Batch(diagram, diagram.roots[:1]), model.figures, block_size(diagram))

    def peak(samples: int) -> float:
        tracemalloc.start()
        ours(1, samples)
        most = tracemalloc.get_traced_memory()[1] / 1e6
        tracemalloc.stop()
        return most

    assert np.allclose(ours(1), theirs(), rtol=1e-12)
    assert np.array_equal(ours(1), ours(2))
    one, two, peer = in_turns([lambda: ours(1), lambda: ours(2), theirs], 5)
    print(f"{TREE}: {diagram.events} uncertain events, {len(diagram.nodes)} nodes, {SAMPLES} samples, draws included")
    header("What", "Bathtub", "Against", "Theirs", "Ratio", "Target")
    row(["One core, s", one, "NumPy", peer, peer / one, "5 times faster"])
    row(["Two cores, s", two, "one core", one, one / two, "1.7 times faster"])
    batch, chances = Batch(diagram, diagram.roots[:1]), drawn(model.figures, 0, block_size(diagram))
    alone, peer = in_turns([lambda: batch(*chances), lambda: numpy_block(batch, chances)], 21)
    row(["One block with no drawing, s", alone, "NumPy", peer, peer / alone, "5 times faster"])
    small, large = peak(SAMPLES), peak(10 * SAMPLES)
    row(
        ["Peak MB at ten times the samples", large, "as before", small, large / small, "no growth with nodes × samples"]
    )


if __name__ == "__main__":
    main()
