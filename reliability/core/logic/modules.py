"""Preprocessing: merge like gates, then cut the formula into modules that share no event.

Each module gets a decision diagram and a variable order of its own, and is one variable to its parent.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

from reliability.core.logic.graph import Gate, Graph

Gates = dict[int, Gate]
# Stands above the roots, so that they are walked as the operands of one gate.
SUMMIT = -1


@dataclass
class Module:
    """Gates in the order of evaluation, over leaves that are events or the outputs of earlier modules."""

    gates: Gates
    leaves: list[int]
    outputs: list[int]


def split(graph: Graph, roots: Sequence[int]) -> list[Module]:
    """Modules, innermost first. Every root's node is the output of one of them."""
    kept = {root >> 1 for root in roots} - {0}
    gates = _merged(graph.gates, kept)
    below = {operand >> 1 for gate in gates.values() for operand in gate.operands}
    # A root that is an event is lifted into the last module, so that every root is a node of the diagram.
    tops = tuple(2 * node for node in sorted(kept) if node not in below or node not in gates)
    gates[SUMMIT] = Gate(0, tops)
    fresh = iter(range(graph.events + len(graph.gates) + 1, 1 << 30))
    independent = _split_independent(gates, fresh)
    independent |= _group_twins(gates, independent, fresh)
    modules = [
        module_at(head, gates, independent, kept) for head in _bottom_up(gates, SUMMIT, ()) if head in independent
    ]
    return [*modules, module_at(SUMMIT, gates, independent, kept)]


def module_at(head: int, gates: Gates, closed: Collection[int], kept: Collection[int]) -> Module:
    """All that lies under `head`, down to the events and the `closed` gates."""
    inner = {node: gates[node] for node in _bottom_up(gates, head, closed)}
    leaves = list(dict.fromkeys(o >> 1 for gate in inner.values() for o in gate.operands if o >> 1 not in inner))
    outputs = [node for node in inner if node in kept or node == head != SUMMIT]
    if head == SUMMIT:
        outputs += [operand >> 1 for operand in inner.pop(SUMMIT).operands if operand >> 1 not in gates]
    return Module(inner, leaves, outputs)


def joined(modules: Sequence[Module], kept: Collection[int]) -> Module:
    """Several modules, innermost first, as one."""
    gates = {node: gate for module in modules for node, gate in module.gates.items()}
    leaves = [leaf for module in modules for leaf in module.leaves if leaf not in gates]
    return Module(gates, leaves, [node for module in modules for node in module.outputs if node in kept])


def _bottom_up(gates: Gates, head: int, closed: Collection[int]) -> list[int]:
    order, seen, stack = [], {head}, [(head, iter(gates[head].operands))]
    while stack:
        for operand in stack[-1][1]:
            node = operand >> 1
            if node in gates and node not in seen and node not in closed:
                seen.add(node)
                stack.append((node, iter(gates[node].operands)))
                break
        else:
            order.append(stack.pop()[0])
    return order


def _merged(source: Gates, kept: set[int]) -> Gates:
    """The gates that the roots need, with each AND absorbed into an AND that is its only user."""
    users: Counter[int] = Counter(kept)
    for node in reversed(source):
        if node in users:
            users.update([operand >> 1 for operand in source[node].operands])
    gates: Gates = {}
    absorbed = set()
    for node, gate in reversed(source.items()):
        if node not in users or node in absorbed:
            continue
        if gate.is_and:
            flat, pending = {}, list(gate.operands[::-1])
            while pending:
                operand = pending.pop()
                inner = None if operand & 1 else source.get(operand >> 1)
                if inner and users[operand >> 1] == 1 and inner.is_and:
                    absorbed.add(operand >> 1)
                    pending += inner.operands[::-1]
                else:
                    flat[operand] = True
            gate = Gate(len(flat), tuple(flat))
        gates[node] = gate
    return gates


def _split_independent(gates: Gates, fresh: Iterable[int]) -> set[int]:
    """Find modules by the dates of a depth-first walk (Dutuit and Rauzy), and make more from independent operands.

    A gate is a module if everything under it is only ever reached between entering and leaving it.
    """
    entered, left, last = {SUMMIT: 0}, {}, {}
    clock, stack = 0, [(SUMMIT, iter(gates[SUMMIT].operands))]
    while stack:
        for operand in stack[-1][1]:
            node = operand >> 1
            last[node] = clock = clock + 1
            if node not in entered:
                entered[node] = clock
                if node in gates:
                    stack.append((node, iter(gates[node].operands)))
                    break
        else:
            left[stack.pop()[0]] = clock = clock + 1
    del left[SUMMIT]
    span = {node: (entered[node], last[node]) for node in last}
    independent = set()
    for node, leaving in left.items():
        gate = gates[node]
        spans = [span[operand >> 1] for operand in gate.operands]
        earliest, latest = min(spans)[0], max([end for _, end in spans])
        span[node] = (min(entered[node], earliest), max(last[node], leaving, latest))
        if earliest > entered[node] and latest < leaving:
            independent.add(node)
        if gate.is_and and len(spans) > 2:
            for start, end, members in _overlapping(spans, gate.operands):
                if start > entered[node] and end < leaving and 1 < len(members) < len(gates[node].operands):
                    independent.add(_gather(gates, members, [node], next(iter(fresh))))
    return independent


def _overlapping(spans: list[tuple[int, int]], operands: tuple[int, ...]) -> list[tuple[int, int, list[int]]]:
    runs: list[tuple[int, int, list[int]]] = []
    for (start, end), operand in sorted(zip(spans, operands, strict=True)):
        if runs and start <= runs[-1][1]:
            runs[-1][2].append(operand)
            runs[-1] = (runs[-1][0], max(end, runs[-1][1]), runs[-1][2])
        else:
            runs.append((start, end, [operand]))
    return runs


def _group_twins(gates: Gates, independent: set[int], fresh: Iterable[int]) -> set[int]:
    """Events and modules that always appear together, in the same AND gates, act as one variable."""
    parents: defaultdict[int, list[int]] = defaultdict(list)
    for node, gate in gates.items():
        for operand in gate.operands:
            parents[operand].append(node)
    twins: defaultdict[tuple[int, ...], list[int]] = defaultdict(list)
    for operand, users in parents.items():
        if operand ^ 1 not in parents and (operand >> 1 not in gates or operand >> 1 in independent):
            twins[tuple(users)].append(operand)
    return {
        _gather(gates, members, users, next(iter(fresh)))
        for users, members in twins.items()
        if len(members) > 1
        and all(gates[user].is_and for user in users)
        and (len(users) > 1 or len(members) < len(gates[users[0]].operands))
    }


def _gather(gates: Gates, members: list[int], users: Iterable[int], node: int) -> int:
    """Put a new AND gate of `members` in their place in each of `users`."""
    inside = set(members)
    for user in users:
        operands = tuple(dict.fromkeys([2 * node if o in inside else o for o in gates[user].operands]))
        gates[user] = Gate(len(operands), operands)
    gates[node] = Gate(len(members), tuple(members))
    return node
