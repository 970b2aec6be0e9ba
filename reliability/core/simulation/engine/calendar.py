"""The schedule of modes, known ahead of time, so that a change of mode need not be an event.

A window of segments holds the time spent in each mode so far. Wear at any pace by mode is a weighted sum of those
times, so the moment at which it reaches a limit is found by search. A fixed schedule is one window that repeats.
Random durations are drawn a window at a time.
"""

import math

import numpy as np

from reliability.core.simulation.engine.compiled import step
from reliability.core.simulation.engine.draws import draw_time
from reliability.core.simulation.engine.state import Sim

# A limit of 100 hours is reached as the tenth flight of 10 hours ends. Rounding must not put it off to the eleventh.
SLACK = 1e-10
# Times that differ by less than this share are one instant, as 0.1 + 0.2 and 0.3 are meant to be.
INSTANT = 1e-13


@step
def through(time: float) -> float:
    """The latest time that is still the same instant."""
    return time * (1 + INSTANT)


@step
def lay_window(sim: Sim) -> None:
    """From now on. A window holds whole rounds of the schedule."""
    clock, modes = sim.clock, sim.clock.modes
    count, length = 0, 0.0
    while count < clock.window_size and (clock.cycle_length > 0 or clock.now + length < clock.horizon):
        stage = sim.stages[count % clock.stages]
        duration = min(draw_time(sim, stage.duration_law, clock.schedule_stream), 2 * clock.horizon)
        sim.segments[count].mode = stage.mode
        sim.segments[count].start = length
        for mode in range(modes):
            sim.time_before[(count + 1) * modes + mode] = sim.time_before[count * modes + mode]
        sim.time_before[(count + 1) * modes + stage.mode] += duration
        count, length = count + 1, length + duration
    clock.events += count
    clock.segments = count
    clock.origin = clock.now
    clock.window_end = clock.now + length
    locate(sim)


@step
def locate(sim: Sim) -> None:
    """Find the segment that holds the present. A segment includes its start, and not its end."""
    clock, length, now = sim.clock, sim.clock.cycle_length, through(sim.clock.now)
    if length > 0:
        cycle = np.floor(now / length)
        cycle += ((cycle + 1) * length <= now) - (cycle * length > now)
        clock.cycle = cycle
        clock.origin = cycle * length
        clock.window_end = (cycle + 1) * length
    low, high = 0, clock.segments
    while high - low > 1:
        middle = (low + high) >> 1
        low, high = (middle, high) if clock.origin + sim.segments[middle].start <= now else (low, middle)
    clock.segment = low
    clock.mode = sim.segments[low].mode
    clock.segment_start = clock.origin + sim.segments[low].start
    clock.segment_end = clock.window_end
    if high < clock.segments:
        clock.segment_end = min(clock.origin + sim.segments[high].start, clock.window_end)


@step
def exposure(sim: Sim, paces: int) -> float:
    """Since the run began, at these paces by mode."""
    total = 0.0
    for mode in range(sim.clock.modes):
        total += sim.paces[paces + mode] * sim.modes[mode].ran
    return total


@step
def _exposure_before(sim: Sim, paces: int, segment: int) -> float:
    total, modes = 0.0, sim.clock.modes
    for mode in range(modes):
        total += sim.paces[paces + mode] * sim.time_before[segment * modes + mode]
    return total


@step
def time_to_gain(sim: Sim, paces: int, amount: float) -> float:
    """When the exposure will have grown by this much, if nothing stops. Infinite if that is past the window."""
    clock, pace = sim.clock, sim.paces[paces + sim.clock.mode]
    if pace > 0 and amount <= pace * (clock.segment_end - clock.now):
        return clock.now + max(amount, 0.0) / pace
    whole = _exposure_before(sim, paces, clock.segments)
    goal = _exposure_before(sim, paces, clock.segment) + pace * (clock.now - clock.segment_start) + amount
    if whole == 0 or (goal > whole and clock.cycle_length == 0):
        return math.inf
    slack = SLACK * whole
    cycles = max(np.ceil((goal - slack) / whole) - 1, 0.0)
    origin = (clock.cycle + cycles) * clock.cycle_length if cycles else clock.origin
    if origin >= clock.horizon:
        return math.inf
    goal = min(goal - cycles * whole, whole)
    low, high, reached = 0, clock.segments, 0.0
    while high - low > 1:
        middle = (low + high) >> 1
        before = _exposure_before(sim, paces, middle)
        low, high, reached = (middle, high, before) if before < goal - slack else (low, middle, reached)
    pace = sim.paces[paces + sim.segments[low].mode]
    into = sim.segments[low].start + ((goal - reached) / pace if pace > 0 else 0.0)
    return max(origin + (min(into, sim.segments[high].start) if high < clock.segments else into), clock.now)
