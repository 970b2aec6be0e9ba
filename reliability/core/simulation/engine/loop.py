"""The event loop. All its state is in the tables, so it can be left after any event and taken up again."""

from reliability.core.arrays import Floats
from reliability.core.kernels import tight_kernel
from reliability.core.simulation.engine.accounts import close_accounts, close_period, note_system, observe, pass_time
from reliability.core.simulation.engine.agenda import is_empty, next_time, take_next
from reliability.core.simulation.engine.calendar import lay_window, through
from reliability.core.simulation.engine.compiled import bare, step
from reliability.core.simulation.engine.failures import element_due
from reliability.core.simulation.engine.jobs import job_due, start_jobs
from reliability.core.simulation.engine.requests import deliver
from reliability.core.simulation.engine.start import start_run
from reliability.core.simulation.engine.state import Sim
from reliability.core.simulation.engine.tasks import foresee_task, start_tasks, task_due
from reliability.core.simulation.engine.wear import is_stopped, refresh, resume

# Compiles in the other files of this folder, digest 03c410f6. Numba's cache sees only this file, so a test keeps
# that digest current.


@tight_kernel
def simulate(tables: Sim, ends: Floats, rows: Floats, first_run: int, most_events: int) -> bool:
    """Fill `rows` with tallies, each of `clock.periods` periods. A run is over at the last of the periods' `ends`.

    Says whether it finished, or left off because the count of events had reached `most_events`.
    """
    sim = bare(tables)
    clock = sim.clock
    while clock.row < len(rows):
        if not clock.started:
            start_run(sim, first_run + clock.row)
        while clock.period < clock.periods:
            if not _run_until(sim, ends[clock.edge], most_events):
                return False
            close_period(sim)
            clock.period += 1
            clock.edge += 1
        close_accounts(sim)
        _hand_over(tables.tally, rows[clock.row])
        clock.row += 1
        clock.period = 0
        clock.started = clock.edge < len(ends)
    return True


@step
def _hand_over(tally: list[float], row: Floats) -> None:
    for column in range(len(tally)):
        row[column] = tally[column]
        tally[column] = 0.0


@step
def _run_until(sim: Sim, end: float, most_events: int) -> bool:
    """What falls exactly at `end` is left for the next period."""
    clock = sim.clock
    while through(clock.now) < end:
        if clock.events >= most_events:
            return False
        clock.events += 1
        if clock.cycle_length == 0 and clock.now >= clock.window_end:
            _next_window(sim)
        elif next_time(sim) <= through(clock.now):
            _handle(sim, take_next(sim))
        elif _settle(sim):
            pass_time(sim, min(_next_moment(sim), end))
    return True


@step
def _handle(sim: Sim, slot: int) -> None:
    clock = sim.clock
    if slot >= clock.element_slots:
        element_due(sim, slot - clock.element_slots)
    elif slot >= clock.task_slots:
        task_due(sim, slot - clock.task_slots)
    elif slot >= clock.job_slots:
        job_due(sim, slot - clock.job_slots)
    else:
        deliver(sim, slot)


@step
def _settle(sim: Sim) -> bool:
    """When the instant's events are over, begin what can begin. Says whether time may now pass.

    The system is observed before repairs begin, so that a failure counts even if its repair takes no time.
    """
    clock = sim.clock
    if clock.now < clock.outage_end <= through(clock.now):
        clock.outage_end = clock.now
    if clock.tasks_waiting:
        start_tasks(sim)
    unobserved = observe(sim)
    if clock.queued and sim.modes[clock.mode].allows_work and start_jobs(sim):
        return False
    if clock.stop_when_down and not is_stopped(sim):
        resume(sim)
    tracing = clock.logged < clock.log_size
    if tracing:
        note_system(sim)
    waiting = clock.queued > 0 or clock.tasks_waiting > 0 or not is_empty(sim, clock.paused)
    clock.awake = unobserved or waiting or tracing
    return next_time(sim) > through(clock.now)


@step
def _next_moment(sim: Sim) -> float:
    """The next time that needs attention. A change of mode does only while something waits for one."""
    clock, time = sim.clock, next_time(sim)
    if clock.awake:
        time = min(time, clock.segment_end)
    if clock.cycle_length == 0:
        time = min(time, clock.window_end)
    return min(time, clock.outage_end) if clock.now < clock.outage_end else time


@step
def _next_window(sim: Sim) -> None:
    """A window has many more segments than there are elements, so this visit to each costs little."""
    lay_window(sim)
    for number in range(sim.clock.elements):
        refresh(sim, number)
    for number in range(sim.clock.tasks):
        foresee_task(sim, number)
