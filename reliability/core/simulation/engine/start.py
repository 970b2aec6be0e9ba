"""The state at time 0."""

import math

import numpy as np

from reliability.core.simulation.engine.calendar import lay_window
from reliability.core.simulation.engine.compiled import step
from reliability.core.simulation.engine.draws import STRIDE, draw_hazard, draw_life, mixed, survival, uniform
from reliability.core.simulation.engine.logic import propagate, reconsider
from reliability.core.simulation.engine.state import (
    CAUSE_STREAM,
    EVEN,
    IDLE,
    LIFE_STREAM,
    NONE,
    RUNNING,
    SET,
    SUDDEN_STREAM,
    VOTE,
    WAITING,
    Sim,
)
from reliability.core.simulation.engine.tasks import foresee_task
from reliability.core.simulation.engine.wear import refresh


@step
def start_run(sim: Sim, run: int) -> None:
    clock = sim.clock
    run_key = mixed(mixed(clock.seed + STRIDE) + STRIDE * np.uint64(run))
    for stream in range(clock.streams):
        sim.streams[stream] = mixed(run_key ^ sim.keys[stream])
    _clear_clock(sim)
    _clear_logic(sim)
    _clear_work(sim)
    lay_window(sim)
    for number in range(clock.elements):
        _install(sim, number)
    for number in range(clock.tasks):
        foresee_task(sim, number)
    # A negation, or an element that is set as failed, is down from the start without having failed.
    for number in range(clock.nodes - 1, -1, -1):
        node = sim.nodes[number]
        if node.kind == EVEN or (node.kind == VOTE and node.need == 0):
            reconsider(sim, number)
    clock.planning = True
    propagate(sim)
    clock.planning = False
    clock.started = True


@step
def _clear_clock(sim: Sim) -> None:
    clock = sim.clock
    for place in range(clock.agenda):
        sim.places[sim.agenda[place].slot] = NONE
    clock.now = clock.row_start = clock.outage_end = clock.operated = clock.cycle = 0.0
    clock.agenda = clock.queued = clock.tasks_waiting = clock.orders = clock.stops = clock.edge = 0
    clock.free_order = NONE
    clock.events_before_run = clock.events
    for mode in range(clock.modes):
        sim.modes[mode].ran = 0.0
    for watch in range(clock.watches):
        sim.watches[watch].worked = True


@step
def _clear_logic(sim: Sim) -> None:
    for link in range(sim.clock.links):
        sim.links[link].next = sim.links[link].previous = link
    for number in range(sim.clock.nodes):
        node = sim.nodes[number]
        node.failed = False
        node.count = 0
        node.last_period = NONE
    for number in range(sim.clock.groups):
        group = sim.groups[number]
        group.running = group.need
        for member in range(group.members, group.members_end):
            sim.members[member].role = RUNNING if member - group.members < group.need else WAITING


@step
def _clear_work(sim: Sim) -> None:
    for number in range(sim.clock.units):
        sim.units[number].job = IDLE
        sim.units[number].holding = False
    for number in range(sim.clock.hatches):
        hatch = sim.hatches[number]
        hatch.open = False
        hatch.ready = 0.0
        hatch.working = hatch.queued = 0
    for number in range(sim.clock.spares):
        sim.spares[number].on_hand = sim.spares[number].stock
        sim.spares[number].on_order = 0
    for number in range(sim.clock.crews):
        sim.crews[number].busy = 0
    for number in range(sim.clock.tasks):
        sim.tasks[number].state = SET
        sim.tasks[number].number = 0


@step
def _install(sim: Sim, number: int) -> None:
    element, stream = sim.elements[number], sim.units[number].stream
    element.age = element.least_age + (element.most_age - element.least_age) * uniform(sim, stream + CAUSE_STREAM)
    if sim.clock.row == 0:
        element.life_safe = survival(sim, element.life_law, element.age_reach)
        element.sudden_safe = math.exp(-element.sudden_reach)
    element.life = draw_life(sim, element, stream + LIFE_STREAM)
    element.hazard_left = draw_hazard(sim, element, stream + SUDDEN_STREAM)
    element.pace = element.load_mark = element.sudden_mark = 0.0
    element.broken = element.overdue = False
    element.holds = 0
    element.follows = NONE
    refresh(sim, number)
