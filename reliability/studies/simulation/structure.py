"""A simulation's two trees: the logic of what must work, and the assemblies of what is fitted inside what."""

from collections import defaultdict
from collections.abc import Collection, Iterable

from reliability.core.logic.structure import Name, Parity, Rule, Vote, loops_and_singles, unrolled
from reliability.core.simulation.plant import Reserve, inside
from reliability.errors import InputError, suggestion
from reliability.studies.simulation.inputs import SimulationStudy
from reliability.studies.system.logic import Structure

DEEPEST = 100


def check_names(names: Iterable[str], known: Collection[str], what: str, *place: str | int) -> None:
    for name in names:
        if name not in known:
            listing = f" There are: {', '.join(known)}." if 0 < len(known) <= 8 else ""
            raise InputError(f"'{name}' is not {what}.{suggestion(name, known) or listing}", *place)


def enclosures(study: SimulationStudy) -> dict[str, list[str]]:
    """For every element and assembly, the assemblies around it, outermost first."""
    units, parents = dict.fromkeys([*study.elements, *study.assemblies]), dict[str, str]()
    for name, assembly in study.assemblies.items():
        if name in study.elements:
            raise InputError(f"'{name}' is also an element.", "assemblies", name)
        check_names(assembly.parts, units, "an element or an assembly", "assemblies", name, "parts")
        for part in assembly.parts:
            if part in parents:
                raise InputError(f"'{part}' is already inside '{parents[part]}'.", "assemblies", name, "parts")
            parents[part] = name
    around = {}
    for name in units:
        path = [name]
        while path[-1] in parents:
            if parents[path[-1]] in path:
                raise InputError(f"'{path[-1]}' is inside itself.", "assemblies", path[-1], "parts")
            if len(path) > DEEPEST:
                raise InputError(f"Assemblies may be nested {DEEPEST} deep at most.", "assemblies", path[-1])
            path.append(parents[path[-1]])
        around[name] = path[:0:-1]
    return around


def logic_of(study: SimulationStudy, structure: Structure, needed: list[str]) -> dict[Name, Vote | Parity | Reserve]:
    """An assembly works as the function of its name does, or else when all its parts work."""
    rules: dict[str, Rule] = {**structure.rules, **{n: Vote(1, tuple(s.units)) for n, s in structure.standbys.items()}}
    rules |= {name: Vote(1, tuple(own.parts)) for name, own in study.assemblies.items() if name not in rules}
    for group in loops_and_singles(rules):
        if len(group) > 1 or group[0] in rules[group[0]].operands:
            for name in sorted(structure.standbys.keys() & group):
                raise InputError("A standby group cannot be part of a loop.", "functions", name)
    users = defaultdict(set)
    for name in structure.under(needed):
        for operand in rules[name].operands if name in rules else ():
            users[str(operand)].add(name)
    logic: dict[Name, Vote | Parity | Reserve] = dict(unrolled(rules))
    for name, function in study.functions.items():
        if standby := function.standby:
            members = {unit: _waiting_with(unit, structure, users, study) for unit in standby.units}
            logic[name] = Reserve(members, standby.need, standby.switch, standby.dormant)
    return logic


def _waiting_with(unit: str, structure: Structure, users: dict[str, set[str]], study: SimulationStudy) -> list[str]:
    """The elements that serve only this unit. One that something else uses too keeps running."""
    own = structure.under([unit])
    while shared := [name for name in own if name != unit and not users[name] <= own.keys()]:
        for name in shared:
            del own[name]
    return [name for name in own if name in study.elements]


def elements_in(study: SimulationStudy, unit: str) -> list[str]:
    tree = {name: assembly.parts for name, assembly in study.assemblies.items()} if unit in study.assemblies else {}
    return [name for name in inside(tree, unit) if name in study.elements]
