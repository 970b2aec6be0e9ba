"""The functions, kept up to date by counting failed operands: a change goes only as far as it matters."""

from reliability.core.simulation.engine.agenda import is_empty, join, leave
from reliability.core.simulation.engine.columns import NODE_DOWN, NODE_FAILURES
from reliability.core.simulation.engine.compiled import step
from reliability.core.simulation.engine.draws import uniform
from reliability.core.simulation.engine.state import (
    FAILED,
    NONE,
    ODD,
    ON,
    OUT,
    REMOVED,
    RUNNING,
    STANDBY,
    VOTE,
    WAITING,
    Group,
    Member,
    Node,
    Sim,
)
from reliability.core.simulation.engine.wear import note, refresh


@step
def count_failure(sim: Sim, node: Node) -> None:
    clock = sim.clock
    sim.tally[node.column + NODE_FAILURES] += 1
    node.in_period = node.in_period + 1 if node.last_period == clock.period else 1
    node.last_period = clock.period
    at = node.curve + 2 * clock.period
    sim.curves[at] += 1
    sim.curves[at + 1] += 2 * node.in_period - 1  # n² less (n - 1)²


@step
def flip(sim: Sim, number: int) -> None:
    """Turn the node from working to failed or back, and tell those that use it. `propagate` does the rest."""
    node = sim.nodes[number]
    node.failed = not node.failed
    if node.failed:
        node.since = sim.clock.now
    else:
        sim.tally[node.column + NODE_DOWN] += sim.clock.now - node.since
    for edge in range(node.edges, node.edges_end):
        user = sim.nodes[sim.edges[edge].user]
        if node.failed:
            user.count += 1
            join(sim, user.queue, edge)
        else:
            user.count -= 1
            leave(sim, edge)
        if user.kind != VOTE or (user.count >= user.need) != user.failed:
            reconsider(sim, sim.edges[edge].user)


@step
def reconsider(sim: Sim, number: int) -> None:
    """The pending nodes are kept in order, so that each is settled once, after its operands."""
    if sim.nodes[number].pending:
        return
    sim.nodes[number].pending = True
    place = sim.clock.pending
    sim.clock.pending += 1
    while place > 0 and sim.pending[place - 1] < number:
        sim.pending[place] = sim.pending[place - 1]
        place -= 1
    sim.pending[place] = number


@step
def propagate(sim: Sim) -> None:
    clock = sim.clock
    while clock.pending:
        clock.pending -= 1
        number = sim.pending[clock.pending]
        node = sim.nodes[number]
        node.pending = False
        if node.kind == VOTE:
            failed = node.count >= node.need
        elif node.kind == STANDBY:
            failed = not _switch_over(sim, sim.groups[node.group])
        else:
            failed = (node.count % 2 == 1) == (node.kind == ODD)
        if failed != node.failed:
            flip(sim, number)
            note(sim, number, ON if not failed else REMOVED if clock.planning and clock.started else FAILED)
            if failed and not clock.planning:
                count_failure(sim, node)


@step
def _switch_over(sim: Sim, group: Group) -> bool:
    """Whether enough members run. A place that a switch-over failed to fill stays empty until a member is restored."""
    vacated = 0
    for number in range(group.members, group.members_end):
        member = sim.members[number]
        failed = sim.nodes[member.node].failed
        if failed and member.role != OUT:
            vacated += member.role == RUNNING
            _set_role(sim, group, member, OUT)
        elif not failed and member.role == OUT:
            _set_role(sim, group, member, RUNNING if group.running + vacated < group.need else WAITING)
    for number in range(group.members, group.members_end):
        if vacated and sim.members[number].role == WAITING:
            vacated -= 1
            if uniform(sim, group.stream) < group.switch:
                _set_role(sim, group, sim.members[number], RUNNING)
    return group.running >= group.need


@step
def _set_role(sim: Sim, group: Group, member: Member, role: int) -> None:
    group.running += int(role == RUNNING) - int(member.role == RUNNING)
    member.role = role
    for at in range(member.elements, member.elements_end):
        refresh(sim, sim.ties[at].other)


@step
def deciding_element(sim: Sim, number: int) -> int:
    """Under a failed node, the element that tipped it: at a vote that k failures fail, follow the k-th."""
    while number >= sim.clock.elements:
        node = sim.nodes[number]
        if is_empty(sim, node.queue):
            return NONE
        edge = sim.links[node.queue].previous
        if node.kind == VOTE and node.count > node.need:
            edge = sim.links[node.queue].next
            for _ in range(node.need - 1):
                edge = sim.links[edge].next
        number = sim.edges[edge].operand
    return number
