"""Small models written out, and the figure that treating every input as independent would give."""

from collections.abc import Mapping, Sequence

import numpy as np

from reliability.core.arrays import Ints
from reliability.core.logic.batch import Batch
from reliability.core.logic.diagram import Diagram
from reliability.core.logic.structure import Name, Parity, Vote


def truth_table(diagram: Diagram, literal: int, events: Sequence[int]) -> Ints:
    """The literal's value with each subset of `events` working (bit i for event i), and all others working."""
    working = np.ones((diagram.events, 1 << len(events)))
    working[list(events)] = (np.arange(1 << len(events)) >> np.arange(len(events))[:, None]) & 1
    return np.asarray(Batch(diagram, [literal])(1 - working, working)[0].astype(np.int64))


def polynomial(table: Ints) -> dict[tuple[int, ...], int]:
    """The coefficient of each product of the events' reliabilities, shortest first: the table's Möbius transform."""
    count = len(table).bit_length() - 1
    coefficients = table.copy()
    for bit in range(count):
        halves = coefficients.reshape(-1, 2, 1 << bit)
        halves[:, 1] -= halves[:, 0]
    terms = {
        tuple(i for i in range(count) if subset >> i & 1): int(coefficients[subset])
        for subset in np.flatnonzero(coefficients)
    }
    return dict(sorted(terms.items(), key=lambda term: (len(term[0]), term[0])))


def implicants(table: Ints) -> list[dict[int, bool]]:
    """Terms (event: works) whose OR is the table. None can be shortened; for a monotone table they are the shortest
    paths.
    """
    count, subsets = len(table).bit_length() - 1, np.arange(len(table))
    covered, terms = np.zeros(len(table), bool), []
    for subset in np.flatnonzero(table):
        if covered[subset]:
            continue
        mask = len(table) - 1
        for bit in sorted(range(count), key=lambda bit: subset >> bit & 1):
            if table[(subsets ^ subset) & mask & ~(1 << bit) == 0].all():
                mask &= ~(1 << bit)
        covered |= (subsets ^ subset) & mask == 0
        terms.append({bit: bool(subset >> bit & 1) for bit in range(count) if mask >> bit & 1})
    return sorted(terms, key=len)


def as_if_independent(rules: Mapping[Name, Vote | Parity], failures: Mapping[str, float]) -> dict[Name, float]:
    """Each rule's failure probability if its operands shared nothing."""
    known: dict[Name, float] = dict(failures.items())
    for name, rule in rules.items():
        chances = [known[operand] for operand in rule.operands]
        if isinstance(rule, Vote) and rule.need == 1:
            total = 0.0
            for chance in chances:
                total += chance * (1 - total)
        else:
            counts = np.ones(1)
            for chance in chances:
                counts = np.convolve(counts, [1 - chance, chance])
            total = float((counts[rule.need :] if isinstance(rule, Vote) else counts[not rule.even :: 2]).sum())
        known[name] = total
    return known
