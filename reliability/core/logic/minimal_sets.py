"""Minimal cut sets and shortest paths: counted exactly however many there are, and listed by probability."""

import heapq
import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count
from typing import TypeAlias

import numpy as np

from reliability.core.arrays import Floats, quiet
from reliability.core.logic import zdd
from reliability.core.logic.diagram import Diagram
from reliability.core.logic.table import Table, TooLarge
from reliability.core.progress import SILENT, Progress

TASKS_AT_ONCE = 20_000
MOST_NODES_KEPT = 3_000_000
# A list as nested pairs, so that the branches of a search share their tails.
Chain: TypeAlias = "tuple[int, Chain] | None"


@dataclass(frozen=True)
class MinimalSets:
    """A family of sets of events. Rows 0 and 1 stand for no set and for the empty set."""

    # For each row: its event, or -1 for a module; the module's row; the rest with it; the sets without it.
    rows: list[list[int]]
    root: int

    def by_order(self) -> dict[int, int]:
        """How many sets there are of each size."""
        totals = [0, 1]
        for event, inner, high, low in self.rows[2:]:
            totals.append(totals[low] + (totals[high] if event >= 0 else totals[high] * totals[inner]))
        # Each row's counts by size are the digits of one long integer, whose sums and products Python does quickly.
        digit = max(totals).bit_length()
        smallest, counts = [1 << 30, 0], [0, 1]
        last_use = {child: row for row, (_, *children) in enumerate(self.rows) for child in children}
        for row, (event, inner, high, low) in enumerate(self.rows[2:], 2):
            size, packed = smallest[high] + 1, counts[high]
            if event < 0:
                size, packed = smallest[high] + smallest[inner], packed * counts[inner]
            if not packed or not counts[low]:
                size, packed = (size, packed) if packed else (smallest[low], counts[low])
            elif size <= smallest[low]:
                packed += counts[low] << digit * (smallest[low] - size)
            else:
                size, packed = smallest[low], counts[low] + (packed << digit * (size - smallest[low]))
            smallest.append(size)
            counts.append(packed)
            for child in (high, low):
                if child > 1 and last_use[child] == row:
                    counts[child] = 0
        packed, mask = counts[self.root], (1 << digit) - 1
        digits = [(packed >> shift) & mask for shift in range(0, packed.bit_length(), digit)]
        return {size: number for size, number in enumerate(digits, smallest[self.root]) if number}

    @quiet
    def most_probable(self, chances: Floats) -> Iterator[list[int]]:
        """The sets in falling order of the product of their events' chances."""
        cost = np.minimum(-np.log(chances), 1e4).tolist()
        least, with_it = [math.inf, 0.0], [math.inf, math.inf]
        for event, inner, high, low in self.rows[2:]:
            with_it.append(least[high] + (cost[event] if event >= 0 else least[inner]))
            least.append(min(with_it[-1], least[low]))
        ticket = count()
        queue: list[tuple[float, int, Chain, Chain]] = [(least[self.root], next(ticket), (self.root, None), None)]
        while queue and queue[0][0] < math.inf:
            total, _, pending, chosen = heapq.heappop(queue)
            # Follow the best branch to its end, and queue each branch passed by.
            while pending:
                row, pending = pending
                if row == 1:
                    continue
                event, inner, high, low = self.rows[row]
                skip: tuple[Chain, Chain] = ((low, pending), chosen)
                take: tuple[Chain, Chain] = (
                    ((high, pending), (event, chosen)) if event >= 0 else ((inner, (high, pending)), chosen)
                )
                (pending, chosen), other = (take, skip) if with_it[row] <= least[low] else (skip, take)
                heapq.heappush(queue, (total + abs(with_it[row] - least[low]), next(ticket), *other))
            yield sorted(_items(chosen))


def _items(chain: Chain) -> Iterator[int]:
    while chain:
        item, chain = chain
        yield item


def minimal_sets(
    diagram: Diagram, literal: int, of_failures: bool, monotone: bool, most_nodes: int, progress: Progress = SILENT
) -> MinimalSets:
    """The smallest sets of events that make `literal` true by alone occurring, or else by alone not occurring.

    Raises TooLarge.
    """
    ones, zeros = np.ones(diagram.events), np.zeros(diagram.events)
    at_rest = diagram.values(zeros, ones) if of_failures else diagram.values(ones, zeros)
    members = diagram.variables ^ at_rest[diagram.variables].astype(np.int32)
    first = 2 * diagram.events + 2
    tasks = zdd.plan(diagram.nodes, members, diagram.variables, first, literal)
    families = np.zeros(len(at_rest), np.int32)
    families[1] = 1
    del at_rest
    table = Table(min(1 << (2 * len(tasks) + 255).bit_length(), most_nodes))
    stack = np.empty((2 * len(members) + 2, 4), np.int32)
    done = 0
    while done < len(tasks):
        progress(done / len(tasks))
        done += zdd.solve(*table.arrays, stack, tasks[done : done + TASKS_AT_ONCE], families, monotone)
        if table.size[0] == table.capacity and done < len(tasks):
            if table.capacity >= most_nodes:
                raise TooLarge
            table.grow(min(4 * table.capacity, most_nodes))

    is_event = (members > 1) & (members < first)
    inner = np.where(is_event, 0, families[members])
    flags = zdd.reachable(table.nodes, inner, int(families[literal]))
    flags[:2] = 1
    kept = np.flatnonzero(flags)
    if len(kept) > MOST_NODES_KEPT:
        raise TooLarge
    level, high, low = table.nodes[kept[2:], :3].T
    event = np.where(is_event, (members >> 1) - 1, -1)[level]
    rows = np.column_stack([event, *(np.searchsorted(kept, old) for old in (inner[level], high, low))])
    return MinimalSets([[0] * 4, [0] * 4, *rows.tolist()], int(np.searchsorted(kept, families[literal])))
