"""Guaranteed bounds for a circuit whose exact diagram is too large.

Every wire gets two diagrams: a floor that implies it, and a ceiling that it implies. When one grows
too large, its least probable branches are cut off, towards false for a floor and towards true for a
ceiling. The two bracket the wire as Boolean functions, so they bound it for any probabilities.
"""

import numpy as np

from reliability.core.arrays import Floats, Ints
from reliability.core.kernels import inlined, kernel
from reliability.core.logic import orders
from reliability.core.logic.bdd import STEP, WORK, make_node, run_steps
from reliability.core.logic.circuit import Circuit
from reliability.core.logic.table import HIGH, LEVEL, LOW, Table, TooLarge
from reliability.core.progress import Progress

# Inlines kernels of bdd.py, digest 5c2cee1c. Numba's cache sees only this file, so a test keeps that digest current.

FIRST_WIDTH = 500
LEAST_WORK = 2_000_000
# One AND may take this many steps for each node that a diagram may keep, before its operands are cut further.
STEPS_PER_NODE = 20


def bracket(
    circuit: Circuit, true: Floats, false: Floats, nodes: int, work: int, progress: Progress
) -> tuple[Ints, Ints, Ints]:
    """The levels of the leaves, the nodes, and the edges of each output's floor and ceiling in turn."""
    capacity = max(min(nodes // 4, 1 << 23), 1 << 18, 1 << (8 * circuit.leaves).bit_length())
    width, work = FIRST_WIDTH, max(work, LEAST_WORK)
    attempts = [
        _Attempt(circuit, levels, true, false, capacity).run(width, work, progress.part(0.0, 0.0))
        for levels in orders.candidates(circuit)
    ]
    best = last = min(attempts, key=lambda attempt: attempt.gap)
    spent = sum(attempt.work for attempt in attempts)
    while best.gap > 0 and spent + 3 * last.work < work and (width := 3 * width) * 4 * STEPS_PER_NODE < capacity:
        last = _Attempt(circuit, best.levels, true, false, capacity)
        last.run(width, work - spent, progress.part(spent / work, min(1.0, 3 * spent / work)))
        best, spent = min(best, last, key=lambda attempt: attempt.gap), spent + last.work
    return best.levels, *best.result


class _Attempt:
    """One pass over the circuit, with diagrams held to a width."""

    result: tuple[Ints, Ints]
    gap: float

    def __init__(self, circuit: Circuit, levels: Ints, true: Floats, false: Floats, capacity: int) -> None:
        self.circuit, self.levels, self.work = circuit, levels, 0
        self.chances = np.column_stack([true, false])[np.argsort(levels)]
        self.table = Table(capacity)
        self.place = np.zeros(capacity, np.int32)
        self.stack = np.empty((circuit.leaves + 2, 6), np.int32)

    def run(self, width: int, work: int, progress: Progress) -> "_Attempt":
        steps, outputs = self.circuit.steps(self.levels)
        first = self.circuit.leaves + 1
        # The floor of every register literal. A literal's ceiling is the negated floor of its negation.
        floors = np.zeros(2 * (first + len(steps)), np.int32)
        floors[1] = 1
        _add_variables(*self.table.arrays, self.levels, floors)
        for number, (a, b) in enumerate(steps.tolist()):
            progress(number / len(steps))
            if self.table.size[0] > self.table.capacity // 2:
                self._collect(floors, np.union1d(steps[number:], outputs), width)
            # Out of work, the rest is done so narrowly that it ends at once.
            now = width if self.work < work else min(width, 20)
            at = 2 * (first + number)
            floors[at] = self._both(int(floors[a]), int(floors[b]), now, 0)
            floors[at + 1] = self._both(int(floors[a ^ 1]) ^ 1, int(floors[b ^ 1]) ^ 1, now, 1) ^ 1
        edges = np.column_stack([floors[outputs], floors[outputs ^ 1] ^ 1])
        self.gap = sum(self._cut(int(top), 1 << 30)[1] - self._cut(int(floor), 1 << 30)[1] for floor, top in edges)
        self.result = self.table.extract(edges.ravel())
        del self.table, self.place
        return self

    def _collect(self, floors: Ints, wanted: Ints, width: int) -> None:
        live = np.union1d(wanted, wanted ^ 1)
        floors[live] = self.table.keep_only(floors[live])
        while self.table.size[0] > self.table.capacity // 3:
            width //= 2
            for literal in live:
                floors[literal] = self._cut(int(floors[literal]), width)[0]
            floors[live] = self.table.keep_only(floors[live])

    def _both(self, f: int, g: int, width: int, upwards: int) -> int:
        """f AND g, erring towards true if `upwards`, else towards false."""
        allowed = width
        while True:
            try:
                return (
                    self._cut(self._and(f, g, STEPS_PER_NODE * width + self.circuit.leaves) ^ upwards, width)[0]
                    ^ upwards
                )
            except TooLarge:
                allowed //= 3
                f, g = (self._cut(edge ^ upwards, allowed)[0] ^ upwards for edge in (f, g))

    def _and(self, f: int, g: int, work: int) -> int:
        registers, cursor = np.array([f, g, 0], np.int32), np.zeros(3, np.int64)
        run_steps(*self.table.arrays, np.array([[0, 2]]), registers, self.stack, cursor, work)
        self.work += int(cursor[WORK])
        if not cursor[STEP]:
            raise TooLarge
        return int(registers[2])

    def _cut(self, edge: int, width: int) -> tuple[int, float]:
        """A formula of at most `width` nodes that implies `edge`, and the probability of `edge`."""
        if edge < 2:
            return edge, float(edge)
        table = self.table
        members = np.sort(_reachable(table.nodes, self.place, edge >> 1))
        self.work += len(members) // 2
        chance, mass = _masses(table.nodes, self.place, members, self.chances, edge)
        if len(members) > width:
            width = min(width, table.capacity - int(table.size[0]))
            least = np.partition(mass, -width - 1)[-width - 1]
            edge = _rebuild(table.nodes, table.buckets, table.size, self.place, members, mass, least, edge)
        self.place[members] = 0
        return edge, chance


@kernel
def _add_variables(nodes: Ints, buckets: Ints, cache: Ints, size: Ints, levels: Ints, floors: Ints) -> None:
    for leaf in range(len(levels)):
        floors[2 * leaf + 2] = make_node(nodes, buckets, size, levels[leaf], 1, 0)
        floors[2 * leaf + 3] = floors[2 * leaf + 2] ^ 1


@kernel
def _reachable(nodes: Ints, seen: Ints, root: int) -> Ints:
    found, seen[root] = [root], 1
    for node in found:
        for child in (nodes[node, HIGH] >> 1, nodes[node, LOW] >> 1):
            if child and not seen[child]:
                seen[child] = 1
                found.append(child)
    return np.array(found)


@inlined
def _local(place: Ints, edge: int) -> int:
    return int(2 * place[edge >> 1] + (edge & 1))


@kernel
def _masses(nodes: Ints, place: Ints, members: Ints, chances: Floats, root: int) -> tuple[float, Floats]:
    """The root's probability, and for each edge the part of it that passes that way. Numbers `members` in `place`."""
    value, mass = np.zeros(2 * len(members) + 2), np.zeros(2 * len(members) + 2)
    value[1] = 1.0
    for number in range(1, len(members) + 1):
        node = members[number - 1]
        place[node] = number
        high, low, level = _local(place, nodes[node, HIGH]), _local(place, nodes[node, LOW]), nodes[node, LEVEL]
        for sign in range(2):
            value[2 * number + sign] = chances[level, 0] * value[high ^ sign] + chances[level, 1] * value[low ^ sign]
    mass[_local(place, root)] = 1.0
    for edge in range(len(mass) - 1, 1, -1):
        node = members[(edge >> 1) - 1]
        mass[_local(place, nodes[node, HIGH]) ^ (edge & 1)] += mass[edge] * chances[nodes[node, LEVEL], 0]
        mass[_local(place, nodes[node, LOW]) ^ (edge & 1)] += mass[edge] * chances[nodes[node, LEVEL], 1]
        mass[edge] *= value[edge]
    mass[0] = mass[1] = 0.0
    return value[_local(place, root)], mass


@kernel
def _rebuild(
    nodes: Ints, buckets: Ints, size: Ints, place: Ints, members: Ints, mass: Floats, least: float, root: int
) -> int:
    """The diagram with every edge of no more than `least` mass sent to false."""
    kept = np.zeros(len(mass), np.int64)
    kept[1] = 1
    for edge in range(2, len(mass)):
        if mass[edge] > least:
            node, sign = members[(edge >> 1) - 1], edge & 1
            high, low = kept[_local(place, nodes[node, HIGH]) ^ sign], kept[_local(place, nodes[node, LOW]) ^ sign]
            kept[edge] = make_node(nodes, buckets, size, nodes[node, LEVEL], high, low)
    return int(kept[_local(place, root)])
