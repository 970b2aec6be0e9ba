"""Each element's wear, which is brought up to date only when something happens to that element."""

import math

from reliability.core.simulation.engine.agenda import is_empty, leave, schedule
from reliability.core.simulation.engine.calendar import exposure, time_to_gain
from reliability.core.simulation.engine.compiled import step
from reliability.core.simulation.engine.state import (
    AGE_LIMIT,
    CHANCE_FAILURE,
    DEGRADED,
    FAILED,
    NONE,
    OFF,
    ON,
    REMOVED,
    RUNNING,
    WEAR_OUT,
    Element,
    Sim,
)


@step
def note(sim: Sim, subject: int, state: int) -> None:
    """Write to the log, if this run is traced."""
    clock = sim.clock
    if clock.logged < clock.log_size:
        entry = sim.log[clock.logged]
        entry.time = clock.now
        entry.subject = subject
        entry.state = state
        clock.logged += 1


@step
def is_down(sim: Sim, mode: int) -> bool:
    watch = sim.modes[mode].watch
    return sim.clock.now < sim.clock.outage_end or (watch != NONE and sim.nodes[sim.watches[watch].node].failed)


@step
def is_stopped(sim: Sim) -> bool:
    return sim.clock.stop_when_down and is_down(sim, sim.clock.mode)


@step
def catch_up(sim: Sim, element: Element) -> None:
    load, sudden = exposure(sim, element.loads), exposure(sim, element.sudden_rates)
    element.age += element.pace * (load - element.load_mark)
    if not element.broken:
        element.hazard_left -= element.pace * (sudden - element.sudden_mark)
    element.load_mark = load
    element.sudden_mark = sudden


@step
def refresh(sim: Sim, number: int) -> None:
    """After any change to the element or to what bears on it: set its pace, and foresee its next event."""
    element = sim.elements[number]
    if sim.clock.now > 0:
        catch_up(sim, element)
    pace, shown = 1.0, ON
    for at in range(element.stressed_by, element.stressed_by_end):
        if sim.nodes[sim.ties[at].other].failed:
            pace *= sim.ties[at].value
            shown = DEGRADED if sim.ties[at].value > 1 else shown
    for at in range(element.reserves, element.reserves_end):
        if sim.members[sim.ties[at].other].role != RUNNING:
            pace *= sim.ties[at].value
            shown = OFF if sim.ties[at].value < 1 else shown
    element.pace = 0.0 if element.holds else min(pace, 1e150)
    element.stops_seen = sim.clock.stops
    if sim.clock.stop_when_down:
        leave(sim, element.link)
    schedule(sim, sim.clock.element_slots + number, _foresee(sim, element) if element.pace > 0 else math.inf)
    note(sim, number, REMOVED if element.holds else FAILED if element.broken else shown)


@step
def _foresee(sim: Sim, element: Element) -> float:
    """A failed element still comes due for replacement by age, since its failure may not be known."""
    life = math.inf if element.broken else element.life
    limit = math.inf if element.overdue else element.age_limit
    element.meets = AGE_LIMIT if limit <= life else WEAR_OUT
    time = math.inf
    if min(life, limit) < math.inf:
        time = time_to_gain(sim, element.loads, (min(life, limit) - element.age) / element.pace)
    if not element.broken and element.hazard_left < math.inf:
        sudden = time_to_gain(sim, element.sudden_rates, element.hazard_left / element.pace)
        element.meets = CHANCE_FAILURE if sudden < time else element.meets
        time = min(time, sudden)
    return time


@step
def resume(sim: Sim) -> None:
    """A stop only delays events. So they stay on the agenda, and those that came up during it are foreseen again."""
    paused = sim.clock.paused
    while not is_empty(sim, paused):
        refresh(sim, sim.links[paused].next - sim.elements[0].link)
