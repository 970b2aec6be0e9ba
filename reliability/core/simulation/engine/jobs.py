"""A job under way: access, removal, repair, installation, adjustment, and closing up."""

from reliability.core.simulation.engine.agenda import is_empty, schedule
from reliability.core.simulation.engine.columns import (
    REPAIR_COST,
    REPAIRS,
    REPLACEMENTS,
    SPARE_COST,
    SPARES_USED,
    TASK_COST,
    USED,
)
from reliability.core.simulation.engine.compiled import step
from reliability.core.simulation.engine.draws import draw_time
from reliability.core.simulation.engine.elements import changed, renew
from reliability.core.simulation.engine.logic import propagate
from reliability.core.simulation.engine.requests import first_in, unqueue, withdraw
from reliability.core.simulation.engine.state import AGE, CLOSING, IDLE, NONE, WORK_STREAM, WORKING, Sim, Unit
from reliability.core.simulation.engine.tasks import begin_task, book_hours


@step
def start_jobs(sim: Sim) -> bool:
    """First come, first served. Says whether any began."""
    began = False
    for number in range(sim.clock.crews):
        crew = sim.crews[number]
        while crew.busy < crew.size and not is_empty(sim, crew.queue):
            crew.busy += 1
            _start(sim, first_in(sim, crew.queue))
            began = True
    return began


@step
def _start(sim: Sim, number: int) -> None:
    unit, end = sim.units[number], sim.clock.now
    unqueue(sim, unit)
    unit.job = WORKING
    _book(sim, unit)
    if unit.culprit == NONE and sim.tasks[unit.task].basis == AGE:
        begin_task(sim, sim.tasks[unit.task])
    if unit.culprit != NONE or unit.handled:
        end = _open_hatches(sim, unit) + _working_time(sim, unit)
        book_hours(sim, sim.crews[unit.job_crew], min(end, sim.clock.horizon) - sim.clock.now)
    else:
        end = sim.tasks[unit.task].ends
    for at in range(unit.inner, unit.inner_end):
        withdraw(sim, sim.units[sim.ties[at].other])
    if not _lasts_until(sim, number, end):
        job_due(sim, number)


@step
def _book(sim: Sim, unit: Unit) -> None:
    if unit.culprit != NONE:
        sim.tally[unit.column + REPAIRS] += 1
        sim.tally[REPAIR_COST] += unit.repair_cost
    else:
        sim.tally[unit.column + REPLACEMENTS] += 1
        sim.tally[TASK_COST] += unit.replacement_cost
    if unit.spare != NONE:
        sim.tally[sim.spares[unit.spare].column + USED] += 1
        sim.tally[SPARES_USED] += 1
        sim.tally[SPARE_COST] += sim.spares[unit.spare].cost


@step
def _working_time(sim: Sim, unit: Unit) -> float:
    time = draw_time(sim, unit.repair_law, unit.stream + WORK_STREAM) if unit.culprit != NONE else 0.0
    if unit.handled:
        for law in (unit.removal_law, unit.installation_law, unit.adjustment_law):
            time += draw_time(sim, law, unit.stream + WORK_STREAM)
    return time


@step
def _open_hatches(sim: Sim, unit: Unit) -> float:
    """When the way in is clear. A hatch that is open, or being opened, is not opened again."""
    time = sim.clock.now
    for at in range(unit.hatches, unit.hatches_end):
        hatch = sim.hatches[sim.ties[at].other]
        hatch.working += 1
        if not hatch.open:
            hatch.open = True
            hatch.ready = max(time, hatch.ready) + draw_time(sim, hatch.opening_law, hatch.stream)
        time = max(time, hatch.ready)
    return time


@step
def _close_hatches(sim: Sim, unit: Unit) -> float:
    """When they are closed. A hatch is left open for other work that is under way behind it, or only needs a crew."""
    time, allowed = sim.clock.now, sim.modes[sim.clock.mode].allows_work
    for at in range(unit.hatches_end - 1, unit.hatches - 1, -1):
        hatch = sim.hatches[sim.ties[at].other]
        hatch.working -= 1
        if not hatch.working and not (hatch.queued and allowed):
            time += draw_time(sim, hatch.closing_law, hatch.stream)
            hatch.open = False
            hatch.ready = time
    return time


@step
def _lasts_until(sim: Sim, number: int, end: float) -> bool:
    """Whether the job takes time. Only then is everything in the unit taken out of service."""
    clock, unit = sim.clock, sim.units[number]
    if end <= clock.now:
        return False
    schedule(sim, clock.job_slots + number, end)
    if not unit.holding:
        unit.holding = True
        clock.planning = unit.culprit == NONE
        for at in range(unit.elements, unit.elements_end):
            element = sim.elements[sim.ties[at].other]
            element.holds += 1
            element.held_by = number
            changed(sim, sim.ties[at].other)
        propagate(sim)
        clock.planning = False
    return True


@step
def job_due(sim: Sim, number: int) -> None:
    unit = sim.units[number]
    if unit.job == WORKING and unit.hatches < unit.hatches_end:
        unit.job = CLOSING
        end = _close_hatches(sim, unit)
        book_hours(sim, sim.crews[unit.job_crew], min(end, sim.clock.horizon) - sim.clock.now)
        if _lasts_until(sim, number, end):
            return
    for at in range(unit.elements, unit.elements_end):
        sim.elements[sim.ties[at].other].holds -= unit.holding
        renew(sim, sim.ties[at].other)
    unit.job = IDLE
    unit.holding = False
    sim.crews[unit.job_crew].busy -= 1
    propagate(sim)
