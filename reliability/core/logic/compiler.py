"""From a formula to its diagram, module by module, within a budget."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from reliability.core.arrays import Floats, Ints
from reliability.core.logic import orders
from reliability.core.logic.bdd import Builder
from reliability.core.logic.circuit import Circuit
from reliability.core.logic.diagram import Diagram
from reliability.core.logic.graph import Graph
from reliability.core.logic.modules import Module, joined, split
from reliability.core.logic.table import TooLarge
from reliability.core.progress import SILENT, Progress

# Most modules are done within this much work in the first order, and the others are never computed.
FIRST_TRY = 20_000


@dataclass(frozen=True)
class Budget:
    """Limits for one model. Work is counted in steps of the kernel, not in seconds, so that results repeat."""

    nodes: int = 1 << 25

    @property
    def kept(self) -> int:
        """The finished diagram must leave room for the analyses that run on it."""
        return self.nodes // 4

    @property
    def work(self) -> int:
        return 5 * self.nodes


def compile_graph(
    graph: Graph, roots: Sequence[int], chances: tuple[Floats, Floats], budget: Budget, progress: Progress = SILENT
) -> Diagram:
    """The events' `chances` (true, false) matter only if the budget runs out: they guide what the bounds keep."""
    assembly = _Assembly(graph.events)
    unsolved: list[Module] = []
    allowance = _Allowance(budget, progress)
    for module in split(graph, roots):
        if any(leaf not in assembly.literals for leaf in module.leaves):
            unsolved.append(module)
        elif _is_plain_and(module):
            assembly.add_and(module)
        elif module.outputs:
            try:
                builder = _race(Circuit(module, graph.hints), allowance, budget.nodes)
                nodes, edges = builder.result()
                if assembly.size + len(nodes) > budget.kept:
                    raise TooLarge
                assembly.literals.update(
                    zip(module.outputs, assembly.add(module, builder.levels, nodes, edges), strict=True)
                )
            except TooLarge:
                unsolved.append(module)
            builder = None  # type: ignore[assignment]  # frees its tables before the next are made
    if not unsolved:
        return assembly.diagram([assembly.literal(root) for root in roots])
    return _bracketed(joined(unsolved, {root >> 1 for root in roots}), assembly, roots, chances, budget, progress)


def _is_plain_and(module: Module) -> bool:
    if len(module.gates) != 1 or module.outputs != list(module.gates):
        return False
    (gate,) = module.gates.values()
    return gate.need == len(gate.operands) == len(module.leaves)


class _Allowance:
    """The work that is left for the whole model."""

    def __init__(self, budget: Budget, progress: Progress) -> None:
        self.total, self.spent, self.progress = budget.work, 0, progress

    def spend(self, builder: Builder, work: int) -> None:
        until = builder.work + work
        while builder.work < until and not builder.done:
            if self.spent >= self.total and builder.work >= FIRST_TRY:
                raise TooLarge
            before = builder.work
            builder.advance(min(until - before, 1_000_000))
            self.spent += builder.work - before
            if builder.work > FIRST_TRY:
                self.progress(0.5 * min(self.spent / self.total, 1.0) ** 0.5)


def _race(circuit: Circuit, allowance: _Allowance, most_nodes: int) -> Builder:
    """Build in several orders by turns, with the longest turn for the one that is furthest on."""
    candidates = orders.candidates(circuit)
    builders = [Builder(circuit, next(candidates), most_nodes)]
    turn = FIRST_TRY
    while builders:
        for place, builder in enumerate(list(builders)):
            try:
                allowance.spend(builder, turn if place == 0 else max(turn // 3, FIRST_TRY))
            except TooLarge:
                builders.remove(builder)
            if builder.done:
                return builder
        builders += [Builder(circuit, levels, most_nodes) for levels in candidates]
        builders.sort(key=lambda builder: (builder.work > 0, -builder.step))
        # Only the leader may take a large share of the memory.
        builders[1:] = [builder for builder in builders[1:] if builder.table.size[0] < most_nodes // 16]
        turn = min(turn * 5 // 4, 1_500_000)
    raise TooLarge


class _Assembly:
    """The flat table as it grows, and the literal in it of each graph node that has one."""

    def __init__(self, events: int) -> None:
        self.events, self.size = events, 0
        self.literals = {node: 2 * node for node in range(events + 1)}
        self.blocks: list[Ints | list[tuple[int, int, int]]] = []
        self.variables: list[int] = []

    def literal(self, operand: int) -> int:
        return self.literals[operand >> 1] ^ (operand & 1)

    def add_and(self, module: Module) -> None:
        """A single AND over distinct leaves is a chain of nodes, which needs no kernel."""
        ((node, gate),) = module.gates.items()
        first, rest, chain = len(self.variables), 1, []
        self.variables += [self.literals[operand >> 1] for operand in gate.operands]
        for place, operand in reversed(list(enumerate(gate.operands))):
            chain.append((first + place, 0, rest) if operand & 1 else (first + place, rest, 0))
            self.size += 1
            rest = 2 * (self.events + self.size)
        self.blocks.append(chain)
        self.literals[node] = rest

    def add(self, module: Module, levels: Ints, nodes: Ints, edges: Ints) -> list[int]:
        """Append a module's nodes, and return its edges as literals of the whole."""
        shift = 2 * (self.events + self.size - 1)
        nodes[:, 0] += len(self.variables)
        for column in (nodes[:, 1], nodes[:, 2], edges):
            np.add(column, shift, out=column, where=column > 1)
        self.variables += [self.literals[module.leaves[leaf]] for leaf in np.argsort(levels)]
        self.blocks.append(nodes)
        self.size += len(nodes)
        return [int(edge) for edge in edges]

    def diagram(self, roots: list[int], ceilings: list[int] | None = None) -> Diagram:
        nodes = np.concatenate([np.empty((0, 3), np.int32), *(np.asarray(block, np.int32) for block in self.blocks)])
        variables = np.array(self.variables, np.int32)
        return Diagram(self.events, nodes, variables, np.array(roots), None if ceilings is None else np.array(ceilings))


def _bracketed(
    module: Module,
    assembly: _Assembly,
    roots: Sequence[int],
    chances: tuple[Floats, Floats],
    budget: Budget,
    progress: Progress,
) -> Diagram:
    from reliability.core.logic.bracket import bracket

    values = assembly.diagram([]).values(*chances)
    leaves = np.array([assembly.literals[leaf] for leaf in module.leaves])
    stage = progress.part(0.5, 1.0, "Too large to be exact: finding bounds")
    levels, nodes, edges = bracket(
        Circuit(module), values[leaves], values[leaves ^ 1], budget.nodes, budget.work, stage
    )
    literals = assembly.add(module, levels, nodes, edges)
    ends = {node: literals[2 * place : 2 * place + 2] for place, node in enumerate(module.outputs)}

    def bound(root: int, side: int) -> int:
        # Negation swaps the floor and the ceiling.
        return ends[root >> 1][side ^ (root & 1)] ^ (root & 1) if root >> 1 in ends else assembly.literal(root)

    return assembly.diagram([bound(root, 0) for root in roots], [bound(root, 1) for root in roots])
