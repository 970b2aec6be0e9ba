"""The store of a decision diagram's nodes, with its hash table and its cache of operations."""

import numpy as np

from reliability.core.arrays import Ints
from reliability.core.kernels import inlined, kernel

# Columns of the node table. NEXT chains the nodes of one hash bucket.
LEVEL, HIGH, LOW, NEXT = range(4)
BOTTOM = 1 << 30  # the level of a terminal
LARGEST_CACHE = 1 << 23


class TooLarge(Exception):
    """The diagram would pass its budget of nodes or of work."""


class Table:
    """Rows 0 and 1 are terminals. A node's children always have lower numbers than it has."""

    def __init__(self, capacity: int) -> None:
        self.nodes = np.empty((capacity, 4), np.int32)
        self.nodes[:2] = BOTTOM, 0, 0, 0
        self.size = np.array([2])
        self.buckets = np.zeros(capacity, np.int32)
        self.cache = np.zeros((capacity // 2, 4), np.int32)

    @property
    def capacity(self) -> int:
        return len(self.nodes)

    @property
    def arrays(self) -> tuple[Ints, Ints, Ints, Ints]:
        return self.nodes, self.buckets, self.cache, self.size

    def grow(self, capacity: int) -> None:
        # A new array, not a resized one: NumPy asks for huge pages only when it allocates.
        old, self.nodes = self.nodes, np.empty((capacity, 4), np.int32)
        self.nodes[: self.size[0]] = old[: self.size[0]]
        del old
        self.buckets = np.zeros(capacity, np.int32)
        _rehash(self.nodes, self.buckets, self.size[0])
        if len(self.cache) < LARGEST_CACHE:
            old, self.cache = self.cache, np.zeros((min(capacity // 2, LARGEST_CACHE), 4), np.int32)
            _recache(old, self.cache)

    def keep_only(self, literals: Ints) -> Ints:
        """Drop every node that these literals do not need, and return the literals renumbered."""
        renumbered = literals.astype(np.int32)
        self.size[0] = _compact(self.nodes, self.buckets, self.size[0], renumbered)
        self.buckets[:] = 0
        self.cache[:] = 0
        _rehash(self.nodes, self.buckets, self.size[0])
        return renumbered

    def extract(self, literals: Ints) -> tuple[Ints, Ints]:
        """The nodes that these literals need, and the literals renumbered. The table is of no use afterwards."""
        renumbered = literals.astype(np.int32)
        size = _compact(self.nodes, self.buckets, self.size[0], renumbered)
        return self.nodes[2:size, :NEXT].copy(), renumbered


@inlined
def mix(a: int, b: int, c: int) -> int:
    return ((a * 0x1E3779B97F4A7C15 + b * 0x42B2AE3D27D4EB4F + c * 0x165667B19E3779F9) >> 29) & 0x7FFFFFFF


@inlined
def find_or_add(nodes: Ints, buckets: Ints, size: Ints, level: int, high: int, low: int) -> int:
    """The number of this node. The caller makes sure that there is room for it."""
    bucket = mix(level, high, low) & (len(buckets) - 1)
    node: int = buckets[bucket]
    while node and not (nodes[node, HIGH] == high and nodes[node, LOW] == low and nodes[node, LEVEL] == level):
        node = nodes[node, NEXT]
    if not node:
        node = size[0]
        size[0] += 1
        nodes[node, LEVEL], nodes[node, HIGH], nodes[node, LOW], nodes[node, NEXT] = level, high, low, buckets[bucket]
        buckets[bucket] = node
    return node


@kernel
def _rehash(nodes: Ints, buckets: Ints, size: int) -> None:
    for node in range(2, size):
        bucket = mix(nodes[node, LEVEL], nodes[node, HIGH], nodes[node, LOW]) & (len(buckets) - 1)
        nodes[node, NEXT] = buckets[bucket]
        buckets[bucket] = node


@kernel
def _recache(old: Ints, new: Ints) -> None:
    for row in range(len(old)):
        slot = mix(old[row, 0], old[row, 1], 0) & (len(new) - 1)
        new[slot, 0], new[slot, 1], new[slot, 2] = old[row, 0], old[row, 1], old[row, 2]


@kernel
def _compact(nodes: Ints, moved: Ints, size: int, literals: Ints) -> int:
    """Slide the needed nodes down, using `moved` as scratch space. Children and `literals` carry a sign bit."""
    for node in range(size):
        moved[node] = 0
    for literal in literals:
        moved[literal >> 1] = 1
    for node in range(size - 1, 1, -1):
        if moved[node]:
            moved[nodes[node, HIGH] >> 1] = moved[nodes[node, LOW] >> 1] = 1
    moved[0] = 0
    count = 2
    for node in range(2, size):
        if moved[node]:
            level, high, low = nodes[node, LEVEL], nodes[node, HIGH], nodes[node, LOW]
            nodes[count, LEVEL] = level
            nodes[count, HIGH] = 2 * moved[high >> 1] + (high & 1)
            nodes[count, LOW] = 2 * moved[low >> 1] + (low & 1)
            moved[node] = count
            count += 1
    for i in range(len(literals)):
        literals[i] = 2 * moved[literals[i] >> 1] + (literals[i] & 1)
    return count
