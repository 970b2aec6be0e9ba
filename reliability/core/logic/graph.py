"""A Boolean formula over failure events, as a graph of shared gates.

A literal is twice a node's number, plus one if negated. Node 0 is the constant false, the next nodes
are the events, and gates follow, each after its operands. Every gate is "at least k of"; an OR is
kept as a negated AND of negations, so that like gates look alike.
"""

from collections.abc import Iterable
from typing import NamedTuple

FALSE, TRUE = 0, 1


class Gate(NamedTuple):
    need: int
    operands: tuple[int, ...]

    @property
    def is_and(self) -> bool:
        return self.need == len(self.operands)


class Graph:
    def __init__(self, events: int) -> None:
        self.events = events
        self.gates: dict[int, Gate] = {}
        # Literals in an order that is likely to suit the decision diagram, where the builder knows one.
        self.hints: list[int] = []
        self._known: dict[tuple[int, ...], int] = {}

    @staticmethod
    def event(index: int) -> int:
        return 2 * (index + 1)

    def all_of(self, operands: Iterable[int]) -> int:
        distinct = dict.fromkeys(operands)
        distinct.pop(TRUE, None)
        if FALSE in distinct:
            return FALSE
        if len(distinct) <= 1:
            return next(iter(distinct), TRUE)
        return self._add(Gate(len(distinct), tuple(distinct)))

    def any_of(self, operands: Iterable[int]) -> int:
        return self.all_of([operand ^ 1 for operand in operands]) ^ 1

    def at_least(self, need: int, operands: Iterable[int]) -> int:
        listed = list(operands)
        need -= listed.count(TRUE)
        free = tuple(operand for operand in listed if operand > TRUE)
        if need <= 0 or need > len(free):
            return TRUE if need <= 0 else FALSE
        if need == 1:
            return self.any_of(free)
        return self.all_of(free) if need == len(free) else self._add(Gate(need, free))

    def odd_of(self, operands: Iterable[int]) -> int:
        odd = FALSE
        for operand in operands:
            odd = self.any_of([self.all_of([odd, operand ^ 1]), self.all_of([odd ^ 1, operand])])
        return odd

    def _add(self, gate: Gate) -> int:
        key = (gate.need, *sorted(gate.operands))
        if key not in self._known:
            self._known[key] = self.events + 1 + len(self.gates)
            self.gates[self._known[key]] = gate
        return 2 * self._known[key]
