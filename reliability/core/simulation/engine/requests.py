"""A job before it starts: it is asked for, gets its spare, and queues for a crew."""

from reliability.core.simulation.engine.agenda import is_empty, join, leave, schedule
from reliability.core.simulation.engine.columns import MOST_DRAWN, SHORTAGES
from reliability.core.simulation.engine.compiled import step
from reliability.core.simulation.engine.draws import draw_time
from reliability.core.simulation.engine.state import AGE, IDLE, NEEDS_SPARE, NONE, QUEUED, WORKING, Sim, Spare, Unit


@step
def ask_repair(sim: Sim, element: int) -> None:
    """The element's failure is now known."""
    sim.elements[element].seen = True
    number = sim.elements[element].repaired_as
    if number != NONE and not _is_in_hand(sim, number):
        unit = sim.units[number]
        if unit.job == IDLE or unit.culprit == NONE:
            unit.culprit = element
            _ask(sim, unit)


@step
def ask_replacement(sim: Sim, number: int, task: int) -> None:
    """A task by the calendar or by operating time also takes over a repair that has its spare and has not begun."""
    unit = sim.units[number]
    if not _is_in_hand(sim, number) and (unit.job == IDLE or (unit.job == QUEUED and sim.tasks[task].basis != AGE)):
        unit.culprit = NONE
        unit.task = task
        _ask(sim, unit)


@step
def _is_in_hand(sim: Sim, number: int) -> bool:
    """Whether work that will renew the unit is under way."""
    while number != NONE and sim.units[number].job < WORKING:
        number = sim.units[number].parent
    return number != NONE


@step
def _crew_for(sim: Sim, unit: Unit) -> int:
    """The last crew has no limit and no hours: it stands for none."""
    return unit.crew if unit.culprit != NONE or unit.handled else sim.clock.crews - 1


@step
def _ask(sim: Sim, unit: Unit) -> None:
    if unit.job == QUEUED and unit.job_crew != _crew_for(sim, unit):
        unqueue(sim, unit)
        _queue(sim, unit)
    elif unit.job == IDLE and (unit.spare == NONE or _draw_spare(sim, unit.spare)):
        _queue(sim, unit)
    elif unit.job == IDLE:
        unit.job = NEEDS_SPARE
        join(sim, sim.spares[unit.spare].queue, unit.link)


@step
def _queue(sim: Sim, unit: Unit) -> None:
    unit.job = QUEUED
    unit.job_crew = _crew_for(sim, unit)
    join(sim, sim.crews[unit.job_crew].queue, unit.link)
    sim.clock.queued += 1
    for at in range(unit.hatches, unit.hatches_end):
        sim.hatches[sim.ties[at].other].queued += 1


@step
def unqueue(sim: Sim, unit: Unit) -> None:
    leave(sim, unit.link)
    sim.clock.queued -= 1
    for at in range(unit.hatches, unit.hatches_end):
        sim.hatches[sim.ties[at].other].queued -= 1


@step
def first_in(sim: Sim, queue: int) -> int:
    return sim.links[queue].next - sim.units[0].link


@step
def withdraw(sim: Sim, unit: Unit) -> None:
    """Drop a job that has not begun, and give its spare back."""
    if unit.job == NEEDS_SPARE:
        leave(sim, unit.link)
        sim.spares[unit.spare].on_hand += 1
        unit.job = IDLE
    elif unit.job == QUEUED:
        unqueue(sim, unit)
        unit.job = IDLE
        for at in range(unit.hatches, unit.hatches_end):
            hatch = sim.hatches[sim.ties[at].other]
            hatch.open = hatch.open and hatch.working + hatch.queued > 0
        if unit.spare != NONE:
            _shelve(sim, sim.spares[unit.spare])


@step
def _draw_spare(sim: Sim, number: int) -> bool:
    """Claim one and order one. Says whether there was one on the shelf."""
    spare = sim.spares[number]
    spare.on_hand -= 1
    most = spare.column + MOST_DRAWN
    sim.tally[most] = max(sim.tally[most], float(spare.stock - spare.on_hand))
    sim.tally[spare.column + SHORTAGES] += spare.on_hand < 0
    if spare.on_hand + spare.on_order < spare.stock:
        spare.on_order += 1
        arrival = sim.clock.now + draw_time(sim, spare.lead_law, spare.stream)
        if arrival < sim.clock.horizon:
            _expect(sim, number, arrival)
    return spare.on_hand >= 0


@step
def _expect(sim: Sim, spare: int, arrival: float) -> None:
    clock, slot = sim.clock, sim.clock.free_order
    if slot != NONE:
        clock.free_order = sim.orders[slot]
    elif clock.orders < clock.job_slots:
        slot = clock.orders
        clock.orders += 1
    else:
        clock.too_many_orders = spare
        return
    sim.orders[slot] = spare
    schedule(sim, slot, arrival)


@step
def deliver(sim: Sim, slot: int) -> None:
    spare = sim.spares[sim.orders[slot]]
    sim.orders[slot] = sim.clock.free_order
    sim.clock.free_order = slot
    spare.on_order -= 1
    _shelve(sim, spare)


@step
def _shelve(sim: Sim, spare: Spare) -> None:
    spare.on_hand += 1
    if not is_empty(sim, spare.queue):
        unit = sim.units[first_in(sim, spare.queue)]
        leave(sim, unit.link)
        _queue(sim, unit)
