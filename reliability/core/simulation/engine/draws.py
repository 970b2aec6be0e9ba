"""Random numbers and random times.

Every source of chance has a SplitMix64 stream of its own, started from the seed, the run's number and the source's
name. So a run is the same wherever it is made, and two plans meet the same lives in the same order.
"""

import math

import numpy as np

from reliability.core.simulation.engine.compiled import step
from reliability.core.simulation.engine.state import GUIDE_CELLS, GUIDE_SCALE, Element, Law, Sim

STRIDE = np.uint64(0x9E3779B97F4A7C15)


@step
def mixed(word: np.uint64) -> np.uint64:
    word = (word ^ (word >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    word = (word ^ (word >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return word ^ (word >> np.uint64(31))


@step
def uniform(sim: Sim, stream: int) -> float:
    """Never 0 or 1."""
    sim.streams[stream] += STRIDE
    return (float(np.int64(mixed(sim.streams[stream]) >> np.uint64(12))) + 0.5) * 2.0**-52


@step
def exponential(sim: Sim, stream: int) -> float:
    return -math.log(uniform(sim, stream))


@step
def draw_time(sim: Sim, number: int, stream: int) -> float:
    law = sim.laws[number]
    return law.shift if law.scale == 0 else _time_at(sim, law, exponential(sim, stream))


@step
def survival(sim: Sim, number: int, age: float) -> float:
    """The chance of outliving this age, or 0 for a fixed life."""
    law = sim.laws[number]
    return 0.0 if law.scale == 0 else math.exp(-_hazard_at(sim, law, age))


@step
def draw_life(sim: Sim, element: Element, stream: int) -> float:
    """Its whole life, given that it has survived to its age. One that the run cannot use up is not worked out."""
    law, share = sim.laws[element.life_law], uniform(sim, stream)
    if law.scale == 0 or share < element.life_safe:
        return law.shift if law.scale == 0 else math.inf
    life = _time_at(sim, law, -math.log(share))
    if life > element.age or element.age == 0:
        return life
    return _time_at(sim, law, _hazard_at(sim, law, element.age) + exponential(sim, stream))


@step
def draw_hazard(sim: Sim, element: Element, stream: int) -> float:
    """The cumulative hazard at which its next chance failure comes."""
    share = uniform(sim, stream)
    return math.inf if share < element.sudden_safe else -math.log(share)


@step
def _time_at(sim: Sim, law: Law, hazard: float) -> float:
    if law.knots == law.knots_end:
        return law.scale * hazard
    if hazard >= sim.knots[law.knots_end - 1].hazard:
        return law.beyond
    cell = law.guide + int(min(hazard * GUIDE_SCALE, GUIDE_CELLS - 1.0))
    low, high = law.knots + sim.guide[cell], law.knots + sim.guide[cell + 1] + 1
    while high - low > 1:
        middle = (low + high) >> 1
        low, high = (middle, high) if sim.knots[middle].hazard <= hazard else (low, middle)
    left, right = sim.knots[low], sim.knots[low + 1]
    time = left.time + (right.time - left.time) * (hazard - left.hazard) / (right.hazard - left.hazard)
    return max(law.shift + law.scale * time, 0.0)


@step
def _hazard_at(sim: Sim, law: Law, age: float) -> float:
    time, low, high = (age - law.shift) / law.scale, law.knots, law.knots_end - 1
    if law.knots == law.knots_end:
        return time
    if time >= sim.knots[high].time:
        return sim.knots[high].hazard
    while high - low > 1:
        middle = (low + high) >> 1
        low, high = (middle, high) if sim.knots[middle].time <= time else (low, middle)
    left, right = sim.knots[low], sim.knots[high]
    return left.hazard + (right.hazard - left.hazard) * max(time - left.time, 0.0) / (right.time - left.time)
