import hashlib
from pathlib import Path

import numpy as np
import pytest

from reliability.core.logic import bdd, table
from reliability.core.logic.batch import Batch
from reliability.core.logic.compiler import Budget, compile_graph
from reliability.core.logic.graph import Graph

FOLDER = Path(table.__file__).parent


def tangle(seed, events=44, gates=90):
    """Random ANDs of three events under one OR: no order makes its diagram small."""
    random, graph = np.random.default_rng(seed), Graph(events)
    terms = [
        [graph.event(int(e)) ^ int(random.random() < 0.1) for e in random.choice(events, 3, replace=False)]
        for _ in range(gates)
    ]
    failure = random.uniform(0.005, 0.05, events)
    return graph, [graph.any_of([graph.all_of(term) for term in terms])], (failure, 1 - failure)


@pytest.mark.parametrize(("user", "used"), [("bdd", "table"), ("zdd", "table"), ("bracket", "bdd")])
def test_a_file_that_inlines_another_names_its_digest(user, used):
    """Numba's cache notices a change only in the file of the kernel itself, so that file must change too."""
    digest = hashlib.sha256((FOLDER / f"{used}.py").read_text(encoding="utf-8").encode()).hexdigest()[:8]
    assert f"{used}.py, digest {digest}" in (FOLDER / f"{user}.py").read_text(encoding="utf-8")


def test_collecting_dead_nodes_changes_no_probability(monkeypatch):
    graph, roots, chances = tangle(1, 30, 50)
    plain = compile_graph(graph, roots, chances, Budget())
    collections, keep_only = [], table.Table.keep_only
    monkeypatch.setattr(bdd, "COLLECT_FROM", 512)
    monkeypatch.setattr(table.Table, "keep_only", lambda *arguments: collections.append(1) or keep_only(*arguments))
    collected = compile_graph(graph, roots, chances, Budget())
    assert collections
    assert collected.values(*chances)[collected.roots] == pytest.approx(plain.values(*chances)[plain.roots], rel=1e-12)


@pytest.mark.parametrize("seed", range(3))
def test_bounds_hold_for_any_probabilities_and_are_close_at_those_given(seed):
    graph, roots, chances = tangle(seed)
    exact = compile_graph(graph, roots, chances, Budget())
    failure = np.column_stack([chances[0], np.random.default_rng(seed).random((44, 50))])
    truth = Batch(exact, exact.roots)(failure, 1 - failure)[0]
    bounded = compile_graph(graph, roots, chances, Budget(1 << 12))
    floor, ceiling = Batch(bounded, [bounded.roots[0], bounded.ceilings[0]])(failure, 1 - failure)
    assert (floor <= truth * (1 + 1e-12)).all()
    assert (truth <= ceiling * (1 + 1e-12)).all()
    assert floor[0] < ceiling[0] < 1.5 * floor[0]
