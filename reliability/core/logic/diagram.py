"""A compiled model: one flat table of decision nodes over all modules, and its exact evaluation.

Values live in slots: slot 0 is the constant, the events follow, then the nodes. Literal 2s is the
probability that slot s is true and 2s + 1 that it is false. Both are sums of products, never one
minus the other, so a probability of 1e-30 keeps its digits on either side.
"""

from dataclasses import dataclass

import numpy as np

from reliability.core.arrays import Floats, Ints
from reliability.core.kernels import kernel


@dataclass(frozen=True, eq=False)
class Diagram:
    events: int
    # Rows of (level, literal if true, literal if false), children first.
    nodes: Ints
    # The literal that each level tests: an event, or the root of a module.
    variables: Ints
    roots: Ints
    # For a model too large to be exact, `roots` are formulas that imply the true ones, and these are implied by them.
    ceilings: Ints | None = None

    def values(self, true: Floats, false: Floats) -> Floats:
        """The probability of every literal, given those of the events."""
        values = np.empty(2 * (1 + self.events + len(self.nodes)))
        values[:2] = 0.0, 1.0
        values[2 : 2 * self.events + 2 : 2], values[3 : 2 * self.events + 2 : 2] = true, false
        _forward(self.nodes, self.variables, values)
        return values

    def slopes(self, values: Floats, root: int) -> Floats:
        """The derivative of a literal's probability by that of each event: Birnbaum's importance."""
        slopes = np.zeros(max(self.events, root >> 1) + 1)
        slopes[root >> 1] = -1.0 if root & 1 else 1.0
        _backward(self.nodes[: len(slopes) - self.events - 1], self.variables, values, slopes)
        return slopes[1 : self.events + 1]


@kernel
def _forward(nodes: Ints, variables: Ints, values: Floats) -> None:
    first = len(values) - 2 * len(nodes)
    for row in range(len(nodes)):
        test, high, low = variables[nodes[row, 0]], nodes[row, 1], nodes[row, 2]
        yes, no = values[test], values[test ^ 1]
        values[first + 2 * row] = yes * values[high] + no * values[low]
        values[first + 2 * row + 1] = yes * values[high ^ 1] + no * values[low ^ 1]


@kernel
def _backward(nodes: Ints, variables: Ints, values: Floats, slopes: Floats) -> None:
    first = len(slopes) - len(nodes)
    for row in range(len(nodes) - 1, -1, -1):
        slope = slopes[first + row]
        if slope == 0:
            continue
        test, high, low = variables[nodes[row, 0]], nodes[row, 1], nodes[row, 2]
        # Subtract on the side where the numbers are small.
        gap = values[high] - values[low] if values[high] + values[low] < 1 else values[low ^ 1] - values[high ^ 1]
        slopes[test >> 1] += slope * gap * (1 - 2 * (test & 1))
        slopes[high >> 1] += slope * values[test] * (1 - 2 * (high & 1))
        slopes[low >> 1] += slope * values[test ^ 1] * (1 - 2 * (low & 1))
