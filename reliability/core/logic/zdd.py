"""Minimal solutions of a diagram as a zero-suppressed diagram (Rauzy's algorithm).

A family of sets is a node's number: 0 is the empty family, and 1 holds only the empty set.
"""

import numpy as np

from reliability.core.arrays import Ints
from reliability.core.kernels import inlined, kernel, tight_kernel
from reliability.core.logic.table import HIGH, LEVEL, LOW, find_or_add, mix

# Inlines kernels of table.py, digest ff97258d. Numba's cache sees only this file, so a test keeps that digest current.

# What a stack frame waits for.
FIRST_HIGH, LAST_HIGH, LAST_LOW = range(3)
PAUSED = -1


@inlined
def _family(nodes: Ints, buckets: Ints, size: Ints, level: int, high: int, low: int) -> int:
    return find_or_add(nodes, buckets, size, level, high, low) if high else low


@inlined
def _without(nodes: Ints, buckets: Ints, cache: Ints, size: Ints, stack: Ints, f: int, g: int, monotone: bool) -> int:
    """The sets of f that contain no set of g, both being minimal. PAUSED if the table fills up.

    For a monotone formula, a minimal solution with an event can contain one without it only by being equal
    to it, so the cheaper set difference does.
    """
    depth = 0
    while True:
        while g > 1 and nodes[g, LEVEL] < nodes[f, LEVEL]:
            g = int(nodes[g, LOW])
        slot = mix(f, g, 0) & (len(cache) - 1)
        if f == 0 or f == g or (g == 1 and not monotone):
            result = 0
        elif g <= 1:
            result = f
        elif cache[slot, 0] == f and cache[slot, 1] == g:
            result = int(cache[slot, 2])
        else:
            shared = nodes[f, LEVEL] == nodes[g, LEVEL]
            stack[depth, 0], stack[depth, 1] = f, g
            stack[depth, 2] = FIRST_HIGH if shared and not monotone else LAST_HIGH
            depth += 1
            f, g = int(nodes[f, HIGH]), (int(nodes[g, HIGH]) if shared else 0 if monotone else g)
            continue
        while depth and stack[depth - 1, 2] == LAST_LOW:
            if size[0] == len(nodes):
                return PAUSED
            depth -= 1
            result = _family(nodes, buckets, size, nodes[stack[depth, 0], LEVEL], stack[depth, 3], result)
            slot = mix(stack[depth, 0], stack[depth, 1], 0) & (len(cache) - 1)
            cache[slot, 0], cache[slot, 1], cache[slot, 2] = stack[depth, 0], stack[depth, 1], result
        if not depth:
            return result
        if stack[depth - 1, 2] == FIRST_HIGH:
            f, g = result, int(nodes[stack[depth - 1, 1], LOW])
        else:
            stack[depth - 1, 3] = result
            f, g = int(nodes[stack[depth - 1, 0], LOW]), int(stack[depth - 1, 1])
        stack[depth - 1, 2] += 1


@tight_kernel
def solve(
    nodes: Ints, buckets: Ints, cache: Ints, size: Ints, stack: Ints, tasks: Ints, families: Ints, monotone: bool
) -> int:
    """For each task (literal, level, literal with the variable, literal without), find the literal's family.

    Returns how many were done before the table filled up.
    """
    for number in range(len(tasks)):
        with_it, without_it = int(families[tasks[number, 2]]), int(families[tasks[number, 3]])
        high = _without(nodes, buckets, cache, size, stack, with_it, without_it, monotone)
        if high == PAUSED or size[0] == len(nodes):
            return number
        families[tasks[number, 0]] = _family(nodes, buckets, size, tasks[number, 1], high, without_it)
    return len(tasks)


@kernel
def plan(nodes: Ints, members: Ints, variables: Ints, first: int, root: int) -> Ints:
    """The tasks for the root and for the modules under it, children first.

    `members` holds, for each level, the literal that being in a set makes true.
    """
    needed = np.zeros(first + 2 * len(nodes), np.uint8)
    needed[root], count = 1, 0
    for literal in range(root, first - 1, -1):
        if needed[literal]:
            node, sign = (literal - first) >> 1, literal & 1
            needed[members[nodes[node, 0]]] = needed[nodes[node, 1] ^ sign] = needed[nodes[node, 2] ^ sign] = 1
            count += 1
    tasks, count = np.zeros((count, 4), np.int32), 0
    for literal in range(first, root + 1):
        if needed[literal]:
            node, sign = (literal - first) >> 1, literal & 1
            level = nodes[node, 0]
            swap = members[level] ^ variables[level]
            tasks[count, 0], tasks[count, 1] = literal, level
            tasks[count, 2], tasks[count, 3] = nodes[node, 1 + swap] ^ sign, nodes[node, 2 - swap] ^ sign
            count += 1
    return tasks


@kernel
def reachable(nodes: Ints, inner: Ints, root: int) -> Ints:
    """Flags for the families under the root. `inner` holds the family of each level's module, or 0."""
    flags = np.zeros(max(root, 1) + 1, np.uint8)
    flags[root] = 1
    for node in range(root, 1, -1):
        if flags[node]:
            flags[nodes[node, HIGH]] = flags[nodes[node, LOW]] = flags[inner[nodes[node, LEVEL]]] = 1
    return flags
