"""A study as events with figures, and the formula over them."""

from dataclasses import dataclass
from itertools import combinations
from math import comb, isclose

import numpy as np

from reliability.core.arrays import Floats
from reliability.core.logic.graph import FALSE, TRUE, Graph
from reliability.core.logic.structure import Name, Network, Vote
from reliability.core.system import common_cause
from reliability.core.system.figure import Figure
from reliability.errors import InputError, suggestion, within
from reliability.studies.base import wording
from reliability.studies.base.context import Context
from reliability.studies.system.elements import Elements, Known
from reliability.studies.system.inputs import CommonCause, Standby, SystemStudy
from reliability.studies.system.logic import Structure, structure_of

MOST_JOINT_EVENTS = 5000


@dataclass(frozen=True)
class Model:
    structure: Structure
    elements: dict[str, Known]
    # The independent events: elements (for a common-cause member, its own failures), standby groups and joint failures.
    events: dict[str, Known]
    # For each element in a common-cause group, the joint events that fail it.
    joint: dict[str, list[str]]

    def members_of(self, event: str) -> list[str]:
        if event in self.structure.standbys:
            return self.structure.standbys[event].units
        return [member for member, causes in self.joint.items() if event in causes]

    @property
    def figures(self) -> list[Figure]:
        return [known.figure for known in self.events.values()]

    @property
    def chances(self) -> tuple[Floats, Floats]:
        return np.array([f.failure for f in self.figures]), np.array([f.success for f in self.figures])


def check(study: SystemStudy, context: Context) -> None:
    model_of(structure_of(study, context), Elements(study, context, quick=True))


def model_of(structure: Structure, elements: Elements) -> Model:
    study, known = elements.study, elements.all()
    waiting = {unit for standby in structure.standbys.values() for unit in standby.units}
    events = {name: figure for name, figure in known.items() if name not in waiting}
    for name, standby in structure.standbys.items():
        with within("functions", name, "standby"):
            events[name] = _standby(name, standby, known, elements)
    joint: dict[str, list[str]] = {}
    for name, group in study.common_cause.items():
        with within("common_cause", name):
            _check_members(group, known, joint, study)
            whole = known[group.members[0]]
            joint |= {member: [] for member in group.members}
            for size, share in _shares(group, elements).items():
                part = Known(whole.figure.scaled(share), "common cause", share * whole.half_width)
                for members in combinations(group.members, size):
                    if size == 1:
                        events[members[0]] = part
                    elif share > 0:
                        label = f"{name} [{', '.join(members)}]"
                        events[label] = part
                        for member in members:
                            joint[member].append(label)
    return Model(structure, known, events, joint)


def formula_of(model: Model, study: SystemStudy) -> tuple[Graph, list[int]]:
    """The graph, and the failure literal of each reported name."""
    graph = Graph(len(model.events))
    literals: dict[Name, int] = {name: graph.event(index) for index, name in enumerate(model.events)}
    for name, element in study.elements.items():
        if element.state is not None:
            literals[name] = TRUE if element.state == "failed" else FALSE
        elif name in model.joint:
            literals[name] = graph.any_of([literals[cause] for cause in (name, *model.joint[name])])
    for key, rule in model.structure.plain.items():
        operands = [literals[operand] for operand in rule.operands]
        literals[key] = (
            graph.at_least(rule.need, operands) if isinstance(rule, Vote) else graph.odd_of(operands) ^ rule.even
        )
    for network in model.structure.rules.values():
        if isinstance(network, Network):
            graph.hints += [literals[network.operands[link]] for link in network.links_outwards()]
    return graph, [literals[name] for name in model.structure.reported]


def _standby(name: str, standby: Standby, known: dict[str, Known], elements: Elements) -> Known:
    # Its interpolation is slow to import, and most models have no standby.
    from reliability.core.system import standby as chain

    units = [known[unit].figure for unit in standby.units]
    if len({draw for unit in units for draw in unit.draws}) > chain.MOST_DRAWS:
        raise InputError(
            f"Its units may have at most {chain.MOST_DRAWS} separate uncertain sources. Use 'like' for equal units."
        )
    if any(len(unit.draws) > 1 for unit in units):
        raise InputError("A standby unit's formula may hold at most one deviate.")
    if elements.quick:
        return known[standby.units[0]]
    if assumed := [f"'{unit}'" for unit in standby.units if known[unit].figure.life_at is None]:
        elements.context.warn(
            f"In the standby group '{name}', a constant failure rate is assumed for {wording.listed(assumed)}."
        )
    figure, error = chain.standby(units, standby.switch, standby.dormant, elements.study.time)
    if error > 1e-4:
        elements.context.warn(
            f"The standby group '{name}' converged only to a relative error of about {wording.number(error, 1)}."
        )
    return elements.known(figure, "standby group")


def _check_members(
    group: CommonCause, known: dict[str, Known], taken: dict[str, list[str]], study: SystemStudy
) -> None:
    for member in group.members:
        if member not in known:
            raise InputError(f"'{member}' is not an element.{suggestion(member, known)}", "members")
        if member in taken or group.members.count(member) > 1 or study.elements[member].state:
            raise InputError(f"'{member}' can be in one group once, and not with a set state.", "members")
        first, own = known[group.members[0]].figure, known[member].figure
        if not (
            isclose(first.failure, own.failure, rel_tol=1e-9) and isclose(first.deviation, own.deviation, rel_tol=0.2)
        ):
            raise InputError(
                f"Members must have one figure, but '{member}' differs from '{group.members[0]}'. Use 'like'.",
                "members",
            )


def _shares(group: CommonCause, elements: Elements) -> dict[int, float]:
    with within("factors"):
        figures = [elements.formulas.figure(str(factor), elements.study.time) for factor in group.factors]
    if any(figure.draws for figure in figures):
        elements.context.warn("Common-cause factors are taken at their means: their own uncertainty is left out.")
    shares = common_cause.shares(group.model, [figure.failure for figure in figures], len(group.members))
    if sum(comb(len(group.members), size) for size in shares) > MOST_JOINT_EVENTS:
        raise InputError(
            f"It would need more than {MOST_JOINT_EVENTS} joint events. Give fewer factors, or use the beta model."
        )
    return shares
