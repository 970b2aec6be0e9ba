"""Variable orders. The size of a diagram hangs on its order, and no one rule suits every model.

All of them read the shape of the circuit alone, never the names or the order in which things were written.
"""

from collections.abc import Iterator

import numpy as np

from reliability.core.arrays import Floats, Ints
from reliability.core.kernels import kernel
from reliability.core.logic.circuit import Circuit

# Two of the rules take time in proportion to leaves × operands, and are skipped past this.
MOST_EFFORT = 200_000_000


def candidates(circuit: Circuit) -> Iterator[Ints]:
    """The level of each leaf, under one rule after another."""
    weight = _weights(circuit.start, circuit.operands)
    heads = circuit.outputs[::-1].copy()
    heaviest_first = circuit.operands_by(-weight) >> 1
    if len(circuit.hints):
        yield _depth_first(circuit.start, heaviest_first, np.concatenate([circuit.hints, heads]), circuit.leaves)
    yield _depth_first(circuit.start, heaviest_first, heads, circuit.leaves)
    if circuit.leaves * len(circuit.operands) > MOST_EFFORT:
        yield _depth_first(circuit.start, circuit.operands_by(weight) >> 1, heads, circuit.leaves)
        return
    yield _most_influential_first(circuit.start, heaviest_first, heads, circuit.leaves)
    yield _nearest_to_finished_first(circuit.start, heaviest_first, heads, circuit.leaves)


@kernel
def _weights(start: Ints, operands: Ints) -> Floats:
    """The leaves under each wire, counted with repeats. Among equals, the wire with more users weighs more."""
    weight, users = np.zeros(len(start) - 1), np.zeros(len(start) - 1)
    for wire in range(len(weight)):
        for at in range(start[wire], start[wire + 1]):
            weight[wire] += weight[operands[at] >> 1]
            users[operands[at] >> 1] += 1
        weight[wire] = min(max(weight[wire], 1.0), 1e300)
    for wire in range(len(weight)):
        weight[wire] += users[wire] / (users[wire] + 1)
    return weight


@kernel
def _depth_first(start: Ints, wires: Ints, heads: Ints, leaves: int) -> Ints:
    levels, seen = np.zeros(leaves, np.int64), np.zeros(len(start), np.int64)
    stack = np.zeros(len(wires) + 1, np.int64)
    placed = 0
    for head in heads:
        stack[0], depth = head, 1
        while depth:
            depth -= 1
            wire = stack[depth]
            if seen[wire]:
                continue
            seen[wire] = 1
            if wire <= leaves:
                levels[wire - 1] = placed
                placed += 1
            for at in range(start[wire + 1] - 1, start[wire] - 1, -1):
                stack[depth] = wires[at]
                depth += 1
    return levels


@kernel
def _most_influential_first(start: Ints, wires: Ints, heads: Ints, leaves: int) -> Ints:
    """Minato's dynamic weights: gates pass their weight down in equal shares; place the heaviest leaf, and repeat."""
    size = len(start) - 1
    levels, unplaced, weight = np.zeros(leaves, np.int64), np.zeros(size, np.int64), np.zeros(size)
    for leaf in range(1, leaves + 1):
        unplaced[leaf] = 1
    for level in range(leaves):
        for wire in range(1, size):
            weight[wire] = 0.0
            if wire > leaves:
                unplaced[wire] = 0
                for at in range(start[wire], start[wire + 1]):
                    unplaced[wire] += unplaced[wires[at]] > 0
        for head in heads:
            weight[head] = 1.0
        best = 0
        for wire in range(size - 1, 0, -1):
            if unplaced[wire]:
                for at in range(start[wire], start[wire + 1]):
                    weight[wires[at]] += weight[wire] / unplaced[wire]
                if wire <= leaves and (not best or weight[wire] >= weight[best]):
                    best = wire
        levels[best - 1], unplaced[best] = level, 0
    return levels


@kernel
def _nearest_to_finished_first(start: Ints, wires: Ints, heads: Ints, leaves: int) -> Ints:
    """Depth first, always into the operand with the largest share of its leaves placed, else the smallest one."""
    size = len(start) - 1
    under, total = np.zeros((size, leaves), np.uint8), np.zeros(size, np.int64)
    for wire in range(1, size):
        if wire <= leaves:
            under[wire, wire - 1] = 1
        for at in range(start[wire], start[wire + 1]):
            for leaf in range(leaves):
                under[wire, leaf] |= under[wires[at], leaf]
        for leaf in range(leaves):
            total[wire] += under[wire, leaf]
    levels, stack, done = np.zeros(leaves, np.int64), np.zeros(size, np.int64), np.zeros(size, np.int64)
    placed = 0
    for head in heads:
        stack[0], depth = head, 1
        while depth:
            wire, best, best_score = stack[depth - 1], 0, -np.inf
            if wire <= leaves and not done[wire]:
                levels[wire - 1] = placed
                placed += 1
                for other in range(size):
                    done[other] += under[other, wire - 1]
            for at in range(start[wire], start[wire + 1]):
                score = done[wires[at]] / total[wires[at]] - 1e-6 * total[wires[at]]
                if done[wires[at]] < total[wires[at]] and score > best_score:
                    best, best_score = wires[at], score
            if best:
                stack[depth] = best
            depth += 1 if best else -1
    return levels
