"""A module on flat arrays, with the two-operand ANDs that build it in a given order."""

from collections.abc import Sequence

import numpy as np

from reliability.core.arrays import Ints, Numeric
from reliability.core.kernels import kernel
from reliability.core.logic.modules import Module


class Circuit:
    """Wire 0 is the constant false; the leaves follow, then the gates. Operands are literals of wires."""

    def __init__(self, module: Module, hints: Sequence[int] = ()) -> None:
        wire = {node: 2 * number for number, node in enumerate([*module.leaves, *module.gates], 1)}
        gates = module.gates.values()
        self.leaves = len(module.leaves)
        self.need = np.array([0] * (self.leaves + 1) + [gate.need for gate in gates])
        self.start = np.cumsum([0] * (self.leaves + 2) + [len(gate.operands) for gate in gates])
        self.operands = np.array([wire[o >> 1] | (o & 1) for gate in gates for o in gate.operands], np.int64)
        self.outputs = np.array([wire[node] >> 1 for node in module.outputs], np.int64)
        self.hints = np.array([wire[hint >> 1] >> 1 for hint in hints if hint >> 1 in wire], np.int64)

    def operands_by(self, key: Numeric) -> Ints:
        """The operands, sorted within each gate by their wires' keys."""
        owner = np.repeat(np.arange(len(self.need)), np.diff(self.start))
        return self.operands[np.lexsort((key[self.operands >> 1], owner))]

    def steps(self, levels: Ints) -> tuple[Ints, Ints]:
        """Pairs of register literals to AND, and the register literal of each output.

        Register 0 is false and the leaves follow; each step's result takes the next register.
        """
        # Starting from the deepest operand, each new one lands on top of the diagram, which is cheap.
        operands = self.operands_by(-_top_levels(self.start, self.operands, levels))
        widths = np.diff(self.start)
        most = np.where(self.need == widths, widths, 2 * self.need * (widths - self.need + 1)).sum()
        steps, registers = _schedule(self.start, operands, self.need, self.leaves, most)
        return steps, registers[self.outputs]


@kernel
def _top_levels(start: Ints, operands: Ints, levels: Ints) -> Ints:
    top = np.zeros(len(start) - 1, np.int64)
    for wire in range(1, len(top)):
        top[wire] = levels[wire - 1] if wire <= len(levels) else len(levels)
        for at in range(start[wire], start[wire + 1]):
            top[wire] = min(top[wire], top[operands[at] >> 1])
    return top


@kernel
def _schedule(start: Ints, operands: Ints, need: Ints, leaves: int, most: int) -> tuple[Ints, Ints]:
    steps, registers = np.zeros((most, 2), np.int64), np.zeros(len(need), np.int64)
    count = 0
    for wire in range(1, len(need)):
        width = start[wire + 1] - start[wire]
        if wire <= leaves:
            registers[wire] = 2 * wire
            continue
        # reached[k] is "at least k of the operands so far", kept only while it can still decide the gate.
        reached = np.zeros(need[wire] + 1, np.int64)
        reached[0] = 1
        for taken in range(1, width + 1):
            operand = operands[start[wire] + taken - 1]
            value = registers[operand >> 1] ^ (operand & 1)
            for k in range(min(taken, need[wire]), max(0, need[wire] - (width - taken) - 1), -1):
                both = value
                if k > 1:
                    steps[count, 0], steps[count, 1] = value, reached[k - 1]
                    count += 1
                    both = 2 * (leaves + count)
                if k < taken:
                    steps[count, 0], steps[count, 1] = both ^ 1, reached[k] ^ 1
                    count += 1
                    both = 2 * (leaves + count) + 1
                reached[k] = both
        registers[wire] = reached[need[wire]]
    return steps[:count], registers
