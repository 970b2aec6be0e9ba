"""Building a binary decision diagram with complement edges, in pieces of work that can be paused.

An edge is twice a node's number, plus one if complemented; 0 is false and 1 is true. A low edge is
never complemented. With complement edges, AND is the only operation needed.
"""

import numpy as np

from reliability.core.arrays import Ints
from reliability.core.kernels import inlined, kernel, tight_kernel
from reliability.core.logic.circuit import Circuit
from reliability.core.logic.table import HIGH, LEVEL, LOW, Table, TooLarge, find_or_add, mix

# Inlines kernels of table.py, digest ff97258d. Numba's cache sees only this file, so a test keeps that digest current.

# Entries of a builder's cursor: the step under way, the stack's depth, and all the work done so far.
STEP, DEPTH, WORK = range(3)
# Below this many nodes, dead ones cost less than losing the cache would.
COLLECT_FROM = 1 << 23
UNSET = -1


class Builder:
    """The diagram of one circuit in one variable order."""

    def __init__(self, circuit: Circuit, levels: Ints, most_nodes: int) -> None:
        self.levels, self.most_nodes = levels, most_nodes
        self.steps, self.outputs = circuit.steps(levels)
        self.table = Table(1 << (4 * circuit.leaves + 255).bit_length())
        self.registers = np.zeros(circuit.leaves + 1 + len(self.steps), np.int32)
        self.stack = np.empty((circuit.leaves + 2, 6), np.int32)
        self.cursor = np.zeros(3, np.int64)
        self._stuck_at = -1
        _add_variables(*self.table.arrays, levels, self.registers)

    @property
    def done(self) -> bool:
        return bool(self.cursor[STEP] == len(self.steps))

    @property
    def step(self) -> int:
        return int(self.cursor[STEP])

    @property
    def work(self) -> int:
        return int(self.cursor[WORK])

    def advance(self, work: int) -> None:
        """Go on until finished, or until this much more work is done. Raises TooLarge."""
        until = self.work + work
        while not self.done and self.work < until:
            run_steps(*self.table.arrays, self.steps, self.registers, self.stack, self.cursor, until)
            if self.table.size[0] == self.table.capacity:
                self._make_room()

    def _make_room(self) -> None:
        table = self.table
        if table.capacity >= min(COLLECT_FROM, self.most_nodes) and self.step != self._stuck_at:
            self._stuck_at, self.cursor[DEPTH] = self.step, 0
            live = self._live_registers()
            self.registers[live] = table.keep_only(self.registers[live])
            if table.size[0] < table.capacity * (0.4 if table.capacity < self.most_nodes else 0.9):
                return
        if table.capacity >= self.most_nodes:
            raise TooLarge
        table.grow(min(table.capacity * (4 if table.capacity < 1 << 20 else 2), self.most_nodes))

    def _live_registers(self) -> Ints:
        wanted = np.union1d(self.steps[self.step :].ravel() >> 1, self.outputs >> 1)
        return wanted[wanted < len(self.registers) - len(self.steps) + self.step]

    def result(self) -> tuple[Ints, Ints]:
        """The nodes (level, high, low), numbered from 2, and the edge of each output."""
        return self.table.extract(self.registers[self.outputs >> 1] ^ (self.outputs & 1))


@inlined
def make_node(nodes: Ints, buckets: Ints, size: Ints, level: int, high: int, low: int) -> int:
    if high == low:
        return low
    sign = low & 1
    return int(2 * find_or_add(nodes, buckets, size, level, high ^ sign, low ^ sign) + sign)


@kernel
def _add_variables(nodes: Ints, buckets: Ints, cache: Ints, size: Ints, levels: Ints, registers: Ints) -> None:
    for leaf in range(len(levels)):
        registers[leaf + 1] = 2 * find_or_add(nodes, buckets, size, levels[leaf], 1, 0)


@inlined
def _cofactors(nodes: Ints, edge: int, level: int) -> tuple[int, int]:
    if nodes[edge >> 1, LEVEL] != level:
        return edge, edge
    return nodes[edge >> 1, HIGH] ^ (edge & 1), nodes[edge >> 1, LOW] ^ (edge & 1)


@tight_kernel
def run_steps(
    nodes: Ints,
    buckets: Ints,
    cache: Ints,
    size: Ints,
    steps: Ints,
    registers: Ints,
    stack: Ints,
    cursor: Ints,
    until: int,
) -> None:
    """AND each pair of registers in turn. Pauses, with its place kept, when the table is full or work reaches `until`.

    A stack frame holds the operands, their level, their low cofactors and the result for the high ones.
    """
    step, depth, work = cursor[STEP], cursor[DEPTH], cursor[WORK]
    first_result, mask = len(registers) - len(steps), len(cache) - 1
    while step < len(steps):
        if depth:
            depth -= 1
            f, g = int(stack[depth, 0]), int(stack[depth, 1])
        else:
            a, b = steps[step, 0], steps[step, 1]
            f, g = registers[a >> 1] ^ (a & 1), registers[b >> 1] ^ (b & 1)
        while True:
            f, g = min(f, g), max(f, g)
            slot = mix(f, g, 0) & mask
            if f == 0 or f == g ^ 1:
                result = 0
            elif f == 1 or f == g:
                result = g
            elif cache[slot, 0] == f and cache[slot, 1] == g:
                result = cache[slot, 2]
            else:
                stack[depth, 0], stack[depth, 1] = f, g
                if work >= until:
                    cursor[STEP], cursor[DEPTH], cursor[WORK] = step, depth + 1, work
                    return
                work += 1
                level = min(nodes[f >> 1, LEVEL], nodes[g >> 1, LEVEL])
                f, stack[depth, 3] = _cofactors(nodes, f, level)
                g, stack[depth, 4] = _cofactors(nodes, g, level)
                stack[depth, 2], stack[depth, 5] = level, UNSET
                depth += 1
                continue
            while depth and stack[depth - 1, 5] != UNSET:
                if size[0] == len(nodes):
                    cursor[STEP], cursor[DEPTH], cursor[WORK] = step, depth, work
                    return
                depth -= 1
                result = make_node(nodes, buckets, size, stack[depth, 2], stack[depth, 5], result)
                slot = mix(stack[depth, 0], stack[depth, 1], 0) & mask
                cache[slot, 0], cache[slot, 1], cache[slot, 2] = stack[depth, 0], stack[depth, 1], result
            if not depth:
                break
            stack[depth - 1, 5] = result
            f, g = int(stack[depth - 1, 3]), int(stack[depth - 1, 4])
        registers[first_result + step] = result
        step += 1
    cursor[STEP], cursor[DEPTH], cursor[WORK] = step, 0, work
