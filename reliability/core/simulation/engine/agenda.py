"""The events to come, as a binary heap with at most one event for each slot; and queues, as rings of links."""

import math

from reliability.core.simulation.engine.compiled import step
from reliability.core.simulation.engine.state import NONE, Event, Sim


@step
def next_time(sim: Sim) -> float:
    return sim.agenda[0].time if sim.clock.agenda else math.inf


@step
def schedule(sim: Sim, slot: int, time: float) -> None:
    """Set, move or drop the slot's event. What lies past the horizon is not kept."""
    clock, place = sim.clock, sim.places[slot]
    if time < clock.horizon:
        if place == NONE:
            place = clock.agenda
            clock.agenda += 1
        _sift(sim, place, time, slot)
    elif place != NONE:
        _drop(sim, place)


@step
def take_next(sim: Sim) -> int:
    slot = sim.agenda[0].slot
    _drop(sim, sim.places[slot])
    return slot


@step
def _drop(sim: Sim, place: int) -> None:
    sim.places[sim.agenda[place].slot] = NONE
    sim.clock.agenda -= 1
    last = sim.agenda[sim.clock.agenda]
    if place < sim.clock.agenda:
        _sift(sim, place, last.time, last.slot)


@step
def _precedes(event: Event, time: float, slot: int) -> bool:
    return (event.time < time) | ((event.time == time) & (event.slot < slot))


@step
def _put(sim: Sim, place: int, time: float, slot: int) -> None:
    sim.agenda[place].time = time
    sim.agenda[place].slot = slot
    sim.places[slot] = place


@step
def _sift(sim: Sim, place: int, time: float, slot: int) -> None:
    """Move the gap at `place` up or down to where this event belongs."""
    heap, size = sim.agenda, sim.clock.agenda
    while place > 0 and not _precedes(heap[(place - 1) >> 1], time, slot):
        parent = (place - 1) >> 1
        _put(sim, place, heap[parent].time, heap[parent].slot)
        place = parent
    while 2 * place + 1 < size:
        child = 2 * place + 1
        if child + 1 < size:
            child += _precedes(heap[child + 1], heap[child].time, heap[child].slot)
        if not _precedes(heap[child], time, slot):
            break
        _put(sim, place, heap[child].time, heap[child].slot)
        place = child
    _put(sim, place, time, slot)


@step
def join(sim: Sim, queue: int, link: int) -> None:
    last = sim.links[queue].previous
    sim.links[link].previous = last
    sim.links[link].next = queue
    sim.links[last].next = link
    sim.links[queue].previous = link


@step
def leave(sim: Sim, link: int) -> None:
    """Harmless for a link that is in no queue."""
    own = sim.links[link]
    sim.links[own.previous].next = own.next
    sim.links[own.next].previous = own.previous
    own.next = own.previous = link


@step
def is_empty(sim: Sim, queue: int) -> bool:
    return sim.links[queue].next == queue
