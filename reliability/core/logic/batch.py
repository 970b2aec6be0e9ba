"""Evaluating a diagram for many sets of probabilities: Monte Carlo samples, or the times of a curve."""

from collections.abc import Sequence

import numpy as np

from reliability.core.arrays import Floats, Ints
from reliability.core.kernels import kernel, tight_kernel
from reliability.core.logic.diagram import Diagram

# Samples that go through the diagram together, as many as keep the working rows near the processor.
MOST_LANES, FEWEST_LANES = 128, 8
WORKING_NUMBERS = 1 << 19


class Batch:
    """A program for some literals of a diagram. A working row is reused once its last reader is done."""

    def __init__(self, diagram: Diagram, literals: Sequence[int] | Ints) -> None:
        self.inputs = 2 * diagram.events + 2
        wanted = np.array(literals, np.int64)
        self.program, self.outputs, self.rows = _plan(diagram.nodes, diagram.variables, self.inputs, wanted)
        self.lanes = max(FEWEST_LANES, min(MOST_LANES, WORKING_NUMBERS // self.rows // 8 * 8))

    def __call__(self, true: Floats, false: Floats) -> Floats:
        """From the events' probabilities [event, sample], the literals' [literal, sample]."""
        results = np.empty((len(self.outputs), true.shape[1]))
        # Rows start on cache lines: a vector load that straddles two costs twice as much.
        space = np.zeros(self.rows * self.lanes + 8)
        rows = space[-space.ctypes.data % 64 // 8 :][: self.rows * self.lanes].reshape(self.rows, self.lanes)
        _run(self.program, self.outputs, np.ascontiguousarray(true), np.ascontiguousarray(false), rows, results)
        return results


@kernel
def _plan(nodes: Ints, variables: Ints, inputs: int, wanted: Ints) -> tuple[Ints, Ints, int]:
    """Instructions (result, yes, high, no, low) in rows. Planned backwards: a row is free above its writer."""
    row = np.zeros(inputs + 2 * len(nodes), np.int32)
    count = 0
    for literal in wanted:
        row[literal] = -1
    for literal in range(len(row) - 1, inputs - 1, -1):
        if row[literal]:
            count += 1
            node, sign = (literal - inputs) >> 1, literal & 1
            test = variables[nodes[node, 0]]
            row[test] = row[test ^ 1] = row[nodes[node, 1] ^ sign] = row[nodes[node, 2] ^ sign] = -1
    for literal in range(inputs):
        row[literal] = literal
    program, outputs = np.zeros((count, 5), np.int32), np.zeros(len(wanted), np.int32)
    free, spare, rows = np.zeros(count + 1, np.int32), 0, inputs
    for number in range(len(wanted)):
        if row[wanted[number]] < 0:
            row[wanted[number]] = rows
            rows += 1
        outputs[number] = row[wanted[number]]
    for literal in range(len(row) - 1, inputs - 1, -1):
        if not row[literal]:
            continue
        count -= 1
        node, sign = (literal - inputs) >> 1, literal & 1
        test = np.int64(variables[nodes[node, 0]])
        for column, source in enumerate((test, nodes[node, 1] ^ sign, test ^ 1, nodes[node, 2] ^ sign)):
            if row[source] < 0 and spare:
                spare -= 1
                row[source] = free[spare]
            elif row[source] < 0:
                row[source] = rows
                rows += 1
            program[count, column + 1] = row[source]
        program[count, 0] = free[spare] = row[literal]
        spare += 1
    return program, outputs, rows


@tight_kernel
def _run(program: Ints, outputs: Ints, true: Floats, false: Floats, rows: Floats, results: Floats) -> None:
    for start in range(0, results.shape[1], rows.shape[1]):
        lanes = min(rows.shape[1], results.shape[1] - start)
        for lane in range(lanes):
            rows[1, lane] = 1.0
        for event in range(len(true)):
            given_true, given_false = true[event, start:], false[event, start:]
            for lane in range(lanes):
                rows[2 * event + 2, lane], rows[2 * event + 3, lane] = given_true[lane], given_false[lane]
        for step in range(len(program)):
            result, yes, high = rows[program[step, 0]], rows[program[step, 1]], rows[program[step, 2]]
            no, low = rows[program[step, 3]], rows[program[step, 4]]
            for lane in range(lanes):
                result[lane] = yes[lane] * high[lane] + no[lane] * low[lane]
        for number in range(len(outputs)):
            for lane in range(lanes):
                results[number, start + lane] = rows[outputs[number], lane]
