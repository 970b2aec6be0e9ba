"""A study's functions and gates as rules about failure, checked for sense."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from reliability.core.logic.structure import (
    MOST_GATES,
    LoopThroughNegation,
    Name,
    Network,
    Parity,
    Rule,
    TooTangled,
    Vote,
    unrolled,
)
from reliability.errors import InputError, suggestion
from reliability.studies.base import wording
from reliability.studies.base.context import Context
from reliability.studies.system.inputs import Function, Gate, Standby, SystemStudy

# In a larger fault tree, reporting every gate would keep like gates from being merged.
MOST_GATES_REPORTED = 30
MOST_VOTE_STATES = 2_000_000


@dataclass(frozen=True)
class Structure:
    top: str
    rules: dict[str, Rule]
    # The rules with no loop and no network, each after those that it uses.
    plain: dict[Name, Vote | Parity]
    standbys: dict[str, Standby]
    # The top first, then the functions and gates that get a value of their own.
    reported: list[str]

    def under(self, names: Iterable[str]) -> dict[str, None]:
        """These names and all that they use, in the order found."""
        found = dict.fromkeys(names)
        for name in (pending := list(found)):
            inner = (
                self.rules[name].operands
                if name in self.rules
                else self.standbys[name].units
                if name in self.standbys
                else ()
            )
            new = dict.fromkeys(str(operand) for operand in inner if operand not in found)
            found |= new
            pending += new
        return found

    @property
    def monotone(self) -> bool:
        return not any(isinstance(self.rules.get(name), Parity) for name in self.under([self.top]))


def structure_of(study: SystemStudy, context: Context, simulated: bool = False) -> Structure:
    """In a model that is `simulated`, a standby unit may be a function, and an element may matter unused."""
    logic = study.logic
    for first, second in (("elements", "functions"), ("elements", "gates"), ("functions", "gates")):
        for name in sorted(getattr(study, first).keys() & getattr(study, second).keys()):
            raise InputError(f"'{name}' is also defined under {first}.", second, name)
    standbys = {name: function.standby for name, function in study.functions.items() if function.standby}
    rules = {name: _rule(definition, name) for name, definition in logic.items() if name not in standbys}
    known = study.elements.keys() | logic.keys()
    uses: Counter[Name] = Counter()
    for name, operands in [
        *((n, rule.operands) for n, rule in rules.items()),
        *((n, s.units) for n, s in standbys.items()),
    ]:
        uses.update(operands)
        if not known >= (distinct := set(operands)):
            unknown = str(next(operand for operand in operands if operand not in known))
            raise InputError(f"'{unknown}' is not defined.{suggestion(unknown, known)}", study.section_of(name), name)
        if len(distinct) < len(operands) and not isinstance(rules.get(name), Network):
            twice = Counter(operands).most_common(1)[0][0]
            context.warn(
                f"'{name}' lists '{twice}' twice. That is one item, not two: for a second unit, add an element like it."
            )
    _check_standbys(study, standbys, uses, simulated)
    try:
        plain = unrolled(rules)
    except LoopThroughNegation as loop:
        names = wording.listed([f"'{name}'" for name in loop.names[::-1]])
        message = f"The loop through {names} passes through a negation, so it has no meaning."
        raise InputError(message, study.section_of(loop.names[-1]), loop.names[-1]) from None
    except TooTangled as tangle:
        message = (
            f"It is so densely connected that it unrolls to more than {MOST_GATES} gates. Model its parts separately."
        )
        raise InputError(message, study.section_of(tangle.name), tangle.name) from None
    if (
        sum(rule.need * (len(rule.operands) - rule.need) for rule in plain.values() if isinstance(rule, Vote))
        > MOST_VOTE_STATES
    ):
        raise InputError(f"The votes are too wide: k × (n − k), summed over them, may be at most {MOST_VOTE_STATES}.")
    top = _top(study, uses)
    few = len(study.gates) <= MOST_GATES_REPORTED
    reported = [
        top,
        *study.functions,
        *(name for name, gate in study.gates.items() if few or gate.required is not None),
    ]
    structure = Structure(top, rules, plain, standbys, list(dict.fromkeys(reported)))
    templates = {element.like for element in study.elements.values()}
    used = structure.under([*structure.reported, *(name for name in logic if name not in uses)]).keys() | templates
    if not simulated and (unused := [f"'{name}'" for name in study.elements if name not in used]):
        context.warn(f"No function uses {wording.listed(unused)}.")
    return structure


def _rule(definition: Function | Gate, name: str) -> Rule:
    if definition.negation is not None:
        return Parity((definition.negation,), even=True)
    if isinstance(definition, Gate):
        if definition.xor:
            return Parity(tuple(definition.xor))
        operands = definition.either or definition.both or definition.of or []
        return Vote(definition.at_least or (len(operands) if definition.both else 1), tuple(operands))
    if given := definition.network:
        ends = tuple((start, end) for start, end, _ in given.links)
        network = Network(given.source, given.sink, ends, tuple(link[2] for link in given.links), given.directed)
        if given.source == given.sink or not any(given.sink in ends[link] for link in network.links_outwards()):
            raise InputError(
                f"No chain of links leads from '{given.source}' to another node '{given.sink}'.",
                "functions",
                name,
                "network",
            )
        return network
    operands = definition.all or definition.any or definition.of or []
    working = definition.at_least or (len(operands) if definition.all else 1)
    return Vote(len(operands) - working + 1, tuple(operands))


def _check_standbys(study: SystemStudy, standbys: dict[str, Standby], uses: Counter[Name], simulated: bool) -> None:
    """A waiting unit's life depends on the one before it, so nothing else may depend on either."""
    grouped = {member for group in study.common_cause.values() for member in group.members}
    for name, standby in standbys.items():
        if study.measure == "availability":
            raise InputError("A standby group with repairs needs a Markov chain or a simulation.", "functions", name)
        for unit in standby.units:
            if unit not in study.elements and not simulated:
                raise InputError(
                    f"A standby unit must be an element, and '{unit}' is not.", "functions", name, "standby", "units"
                )
            if uses[unit] > 1 or unit in grouped or unit == study.top:
                raise InputError(
                    f"'{unit}' is a standby unit, and cannot also be used elsewhere.",
                    "functions",
                    name,
                    "standby",
                    "units",
                )


def _top(study: SystemStudy, uses: Counter[Name]) -> str:
    known = [*study.logic, *study.elements]
    if study.top is not None:
        if study.top not in known:
            raise InputError(f"'{study.top}' is not defined.{suggestion(study.top, known)}", "top")
        return study.top
    free = [name for name in study.logic or study.elements if name not in uses]
    if len(free) != 1:
        raise InputError(f"Say which is the whole system{': one of ' + wording.listed(free) if free else ''}.", "top")
    return free[0]
