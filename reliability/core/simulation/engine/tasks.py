"""Scheduled maintenance: when it falls due, and what it does."""

from reliability.core.simulation.engine.agenda import schedule
from reliability.core.simulation.engine.calendar import time_to_gain
from reliability.core.simulation.engine.columns import CREW_COST, CREW_HOURS, DONE, FOUND, HOURS, TASK_COST
from reliability.core.simulation.engine.compiled import step
from reliability.core.simulation.engine.draws import draw_time, uniform
from reliability.core.simulation.engine.requests import ask_repair, ask_replacement
from reliability.core.simulation.engine.state import (
    CALENDAR,
    DUE,
    INSPECTION_STREAM,
    NONE,
    OPERATING,
    PAUSED,
    SET,
    Crew,
    Sim,
    Task,
)
from reliability.core.simulation.engine.wear import is_stopped


@step
def _next_due(task: Task) -> float:
    return task.first + task.number * task.every


@step
def foresee_task(sim: Sim, number: int) -> None:
    clock, task = sim.clock, sim.tasks[number]
    if task.basis == CALENDAR:
        schedule(sim, clock.task_slots + number, _next_due(task))
    elif task.basis == OPERATING:
        task.idles_seen = clock.idles
        time = time_to_gain(sim, clock.operating_paces, _next_due(task) - clock.operated)
        schedule(sim, clock.task_slots + number, time)


@step
def task_due(sim: Sim, number: int) -> None:
    """One that falls due again while it still waits for its mode is done once."""
    clock, task = sim.clock, sim.tasks[number]
    clock.tasks_waiting += task.state == SET
    if task.basis == OPERATING and task.idles_seen != clock.idles:
        # The system stood idle after this was foreseen.
        task.state = DUE if task.state == DUE else PAUSED
    else:
        task.state = DUE
        task.number += 1
        foresee_task(sim, number)


@step
def start_tasks(sim: Sim) -> None:
    clock = sim.clock
    for number in range(clock.tasks):
        task = sim.tasks[number]
        starts = task.state == DUE and (task.any_mode or sim.modes[clock.mode].allows_work)
        if starts or (task.state == PAUSED and clock.now >= clock.outage_end and not is_stopped(sim)):
            task.state = SET
            clock.tasks_waiting -= 1
            foresee_task(sim, number)
        if starts:
            begin_task(sim, task)
            _inspect(sim, task)
            for at in range(task.replaces, task.replaces_end):
                ask_replacement(sim, sim.ties[at].other, number)


@step
def begin_task(sim: Sim, task: Task) -> None:
    task.ends = sim.clock.now + draw_time(sim, task.duration_law, task.stream)
    sim.clock.outage_end = max(sim.clock.outage_end, task.ends)
    sim.tally[task.column + DONE] += 1
    sim.tally[TASK_COST] += task.cost
    book_hours(sim, sim.crews[task.crew], task.crew_hours)


@step
def book_hours(sim: Sim, crew: Crew, hours: float) -> None:
    sim.tally[crew.column + HOURS] += hours
    sim.tally[CREW_HOURS] += hours
    sim.tally[CREW_COST] += hours * crew.hourly_cost


@step
def _inspect(sim: Sim, task: Task) -> None:
    for at in range(task.inspects, task.inspects_end):
        number = sim.ties[at].other
        element = sim.elements[number]
        hidden = element.broken and not element.seen and element.follows == NONE and not element.holds
        if hidden and uniform(sim, sim.units[number].stream + INSPECTION_STREAM) < sim.ties[at].value:
            sim.tally[task.column + FOUND] += 1
            ask_repair(sim, number)
