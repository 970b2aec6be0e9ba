"""Named logic, with its loops and networks, reduced to plain gates. Everything here speaks of failures."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import permutations
from typing import TypeAlias

# A user's name, or a numbered helper made while unrolling that name.
Name: TypeAlias = str | tuple[str, int]

MOST_GATES = 300_000


@dataclass(frozen=True)
class Vote:
    """Fails when at least `need` operands have failed."""

    need: int
    operands: tuple[Name, ...]


@dataclass(frozen=True)
class Parity:
    """Fails when the number of failed operands is odd, or if `even`, when it is even. NOT is even parity of one."""

    operands: tuple[Name, ...]
    even: bool = False


@dataclass(frozen=True)
class Network:
    """Fails when no path of working links leads from `source` to `sink`. Link i joins `ends[i]` by `operands[i]`."""

    source: str
    sink: str
    ends: tuple[tuple[str, str], ...]
    operands: tuple[Name, ...]
    directed: bool = False

    def links_outwards(self) -> list[int]:
        """The links that can be reached from the source, nearest first."""
        leaving = defaultdict(list)
        for number, (start, end) in enumerate(self.ends):
            leaving[start].append((number, end))
            if not self.directed:
                leaving[end].append((number, start))
        reached, links = [self.source], {}
        for node in reached:
            for number, end in leaving.pop(node, []):
                links[number] = True
                reached.append(end)
        return list(links)


Rule: TypeAlias = Vote | Parity | Network


class LoopThroughNegation(Exception):
    def __init__(self, names: list[str]) -> None:
        super().__init__(names)
        self.names = names


class TooTangled(Exception):
    """Unrolling this name would take more gates than memory should be asked to hold."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.name = name


def unrolled(rules: Mapping[str, Rule]) -> dict[Name, Vote | Parity]:
    """The same logic with no loop and no network, each name after those that it uses."""
    plain: dict[Name, Vote | Parity] = {}

    def gate_for(name: str, rule: Rule) -> Vote | Parity:
        return _eliminate(name, rule, plain) if isinstance(rule, Network) else rule

    for group in loops_and_singles(rules):
        if len(group) == 1 and group[0] not in rules[group[0]].operands:
            plain[group[0]] = gate_for(group[0], rules[group[0]])
            continue
        if any(isinstance(rules[name], Parity) for name in group):
            raise LoopThroughNegation(group)
        # Start with the whole loop failed. Each pass revives at least one name that is read before it is
        # set, or nothing more changes: so that many passes, and one more, reach the least fixed point.
        place = {name: number for number, name in enumerate(group)}
        read_early = {o for name in group for o in rules[name].operands if o in place and place[o] >= place[name]}
        start = _helper(group[0], plain)
        plain[start] = Vote(0, ())
        latest: dict[Name, Name] = dict.fromkeys(group, start)
        for remaining in range(len(read_early), -1, -1):
            for name in group:
                rule = replace(rules[name], operands=tuple(latest.get(o, o) for o in rules[name].operands))
                # A network adds gates of its own first, and the helper's number must come after theirs.
                gate = gate_for(name, rule)
                latest[name] = _helper(name, plain) if remaining else name
                plain[latest[name]] = gate
    if len(plain) == len(rules):
        return plain
    needed: set[Name] = set(rules)
    for key in reversed(plain):
        needed.update(plain[key].operands if key in needed else ())
    return {key: rule for key, rule in plain.items() if key in needed}


def _helper(owner: str, plain: Mapping[Name, object]) -> Name:
    if len(plain) > MOST_GATES:
        raise TooTangled(owner)
    return owner, len(plain)


def loops_and_singles(rules: Mapping[str, Rule]) -> Iterator[list[str]]:
    """Strongly connected groups, each after those that it uses, members in the order finished (Gabow's algorithm)."""
    number: dict[Name, float] = {}
    finished: list[str] = []
    boundaries: list[tuple[float, int]] = []
    for root in rules:
        stack: list[tuple[str | None, Iterator[Name]]] = [(None, iter([root]))]
        while stack:
            for operand in stack[-1][1]:
                if operand in number:
                    while boundaries and boundaries[-1][0] > number[operand]:
                        boundaries.pop()
                elif isinstance(operand, str) and operand in rules:
                    number[operand] = len(number)
                    boundaries.append((number[operand], len(finished)))
                    stack.append((operand, iter(rules[operand].operands)))
                    break
            else:
                if (name := stack.pop()[0]) is None:
                    continue
                finished.append(name)
                if boundaries[-1][0] == number[name]:
                    since = boundaries.pop()[1]
                    group, finished[since:] = finished[since:], []
                    number.update(dict.fromkeys(group, float("inf")))
                    yield group


def _eliminate(name: str, network: Network, plain: dict[Name, Vote | Parity]) -> Vote:
    """Remove the inner nodes one by one, the least connected first, and join their neighbours through them."""
    cut: dict[tuple[str, str], Name] = {}
    neighbours: defaultdict[str, dict[str, None]] = defaultdict(dict)

    def gate(need: int, *operands: Name) -> Name:
        helper = _helper(name, plain)
        plain[helper] = Vote(need, operands)
        return helper

    def join(start: str, end: str, route: Name) -> None:
        cut[start, end] = gate(2, cut[start, end], route) if (start, end) in cut else route
        neighbours[start][end] = neighbours[end][start] = None

    for link in network.links_outwards():
        start, end = network.ends[link]
        if start != end:
            join(start, end, network.operands[link])
            if not network.directed:
                join(end, start, network.operands[link])
    inner = [node for node in reversed(neighbours) if node not in (network.source, network.sink)]
    while inner:
        node = min(inner, key=lambda candidate: len(neighbours[candidate]))
        inner.remove(node)
        for start, end in permutations(neighbours[node], 2):
            if (start, node) in cut and (node, end) in cut and end != network.source and start != network.sink:
                join(start, end, gate(1, cut[start, node], cut[node, end]))
        for other in neighbours[node]:
            del neighbours[other][node]
    whole = cut.get((network.source, network.sink))
    return Vote(0, ()) if whole is None else Vote(1, (whole,))
