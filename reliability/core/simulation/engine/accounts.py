"""The passing of time, and the reckoning of the system's failures and downtime."""

from reliability.core.simulation.engine import columns
from reliability.core.simulation.engine.calendar import locate, through
from reliability.core.simulation.engine.compiled import step
from reliability.core.simulation.engine.logic import deciding_element
from reliability.core.simulation.engine.state import (
    FAILED,
    NEEDS_SPARE,
    NONE,
    OFF,
    ON,
    QUEUED,
    REMOVED,
    THE_MODE,
    THE_SYSTEM,
    Sim,
)
from reliability.core.simulation.engine.wear import is_down, note

# In place of the element that keeps a function down.
BY_PLAN = -2


@step
def period_column(sim: Sim) -> int:
    return columns.SYSTEM_COLUMNS + columns.PERIOD_COLUMNS * sim.clock.period


@step
def observe(sim: Sim) -> bool:
    """Count a failure if the needed function has one. Says whether some function has changed since it was needed."""
    clock, unobserved = sim.clock, False
    for number in range(clock.watches):
        watch = sim.watches[number]
        failed = sim.nodes[watch.node].failed
        if failed:
            watch.cause = _blame(sim, deciding_element(sim, watch.node))
        if number == sim.modes[clock.mode].watch and clock.now >= clock.outage_end:
            if not failed:
                watch.worked = True
            elif watch.worked and watch.cause != BY_PLAN:
                watch.worked = False
                _count_system_failure(sim, watch.cause)
        unobserved |= failed == watch.worked
    return unobserved


@step
def _blame(sim: Sim, number: int) -> int:
    """An element that is out only on account of another passes the blame on."""
    if number == NONE:
        return number
    element = sim.elements[number]
    if element.holds and not element.broken:
        culprit = sim.units[element.held_by].culprit
        return BY_PLAN if culprit == NONE else culprit
    while sim.elements[number].follows != NONE:
        number = sim.elements[number].follows
    return number


@step
def _count_system_failure(sim: Sim, cause: int) -> None:
    sim.tally[columns.FAILURES] += 1
    sim.tally[columns.FAILED_ONCE] = 1.0
    sim.tally[period_column(sim) + columns.PERIOD_FAILURES] += 1
    if cause != NONE:
        sim.tally[sim.elements[cause].column + columns.CAUSED_FAILURES] += 1


@step
def note_system(sim: Sim) -> None:
    clock = sim.clock
    watch = sim.modes[clock.mode].watch
    state = OFF if watch == NONE else ON
    if is_down(sim, clock.mode):
        state = REMOVED if clock.now < clock.outage_end or sim.watches[watch].cause == BY_PLAN else FAILED
    for subject, shown in ((THE_MODE, clock.mode), (THE_SYSTEM, state)):
        note(sim, subject, shown)


@step
def pass_time(sim: Sim, time: float) -> None:
    """Nothing happens on the way, but the mode may change any number of times."""
    clock, start = sim.clock, sim.clock.now
    if start < clock.outage_end or sim.nodes[clock.top].failed:
        sim.tally[columns.DOWN_AT_ALL] += time - start
    if through(time) < clock.segment_end:
        _spend(sim, clock.mode, time - start)
        clock.now = time
        return
    cycle, segment, first_mode, gone = clock.cycle, clock.segment, clock.mode, start - clock.segment_start
    clock.now = time
    locate(sim)
    # The time is spent in the state that held at its start.
    clock.now = start
    for mode in range(clock.modes):
        span = (clock.cycle - cycle) * sim.time_before[clock.segments * clock.modes + mode]
        span += sim.time_before[clock.segment * clock.modes + mode] - sim.time_before[segment * clock.modes + mode]
        span += (time - clock.segment_start if mode == clock.mode else 0.0) - (gone if mode == first_mode else 0.0)
        if span > 0:
            _spend(sim, mode, span)
    clock.now = time


@step
def _spend(sim: Sim, number: int, span: float) -> None:
    clock, mode, down = sim.clock, sim.modes[number], is_down(sim, number)
    stopped, in_outage = down and clock.stop_when_down, clock.now < clock.outage_end
    if stopped:
        clock.stops += 1
    else:
        mode.ran += span
    if mode.watch == NONE:
        return
    sim.tally[period_column(sim) + columns.PERIOD_NEEDED] += span
    if stopped or in_outage:
        clock.idles += 1
    else:
        clock.operated += span
    if down:
        cause = BY_PLAN if in_outage else sim.watches[mode.watch].cause
        sim.tally[period_column(sim) + columns.PERIOD_DOWN] += span
        sim.tally[_reason(sim, cause, mode.allows_work)] += span
        if cause >= 0:
            sim.tally[sim.elements[cause].column + columns.CAUSED_DOWN] += span


@step
def _reason(sim: Sim, cause: int, allows_work: bool) -> int:
    if cause < 0:
        return columns.PLANNED if cause == BY_PLAN else columns.NO_REPAIR
    element = sim.elements[cause]
    if element.holds:
        return columns.AT_WORK
    if element.broken and not element.seen:
        return columns.UNSEEN
    if element.repaired_as == NONE:
        return columns.NO_REPAIR
    job = sim.units[element.repaired_as].job
    if job == QUEUED:
        return columns.NO_CREW if allows_work else columns.WRONG_MODE
    return columns.NO_SPARE if job == NEEDS_SPARE else columns.AT_WORK


@step
def close_period(sim: Sim) -> None:
    tally, at = sim.tally, period_column(sim)
    tally[columns.NEEDED] += tally[at + columns.PERIOD_NEEDED]
    tally[columns.DOWN] += tally[at + columns.PERIOD_DOWN]
    tally[at + columns.PERIOD_FAILED_ONCE] = tally[columns.FAILED_ONCE]


@step
def close_accounts(sim: Sim) -> None:
    """At the end of a run, or of a batch of a long one."""
    clock, tally = sim.clock, sim.tally
    for number in range(clock.nodes):
        node = sim.nodes[number]
        if node.failed:
            tally[node.column + columns.NODE_DOWN] += clock.now - node.since
            node.since = clock.now
    unplanned = max(tally[columns.DOWN] - tally[columns.PLANNED], 0.0)
    tally[columns.DOWNTIME_COST] = (
        unplanned * clock.downtime_cost + tally[columns.PLANNED] * clock.planned_downtime_cost
    )
    tally[columns.FAILURE_COST] = tally[columns.FAILURES] * clock.failure_cost
    tally[columns.HOLDING_COST] = (clock.now - clock.row_start) * clock.holding_cost
    for column in range(columns.REPAIR_COST, columns.SYSTEM_COLUMNS):
        tally[columns.COST] += tally[column]
    clock.row_start = clock.now
