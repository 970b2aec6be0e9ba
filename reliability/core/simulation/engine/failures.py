"""What happens when an element's event comes up."""

from reliability.core.simulation.engine.agenda import join
from reliability.core.simulation.engine.compiled import step
from reliability.core.simulation.engine.draws import draw_hazard, uniform
from reliability.core.simulation.engine.elements import changed
from reliability.core.simulation.engine.logic import count_failure, propagate
from reliability.core.simulation.engine.requests import ask_repair, ask_replacement
from reliability.core.simulation.engine.state import AGE_LIMIT, CAUSE_STREAM, CHANCE_FAILURE, NONE, SUDDEN_STREAM, Sim
from reliability.core.simulation.engine.wear import catch_up, is_stopped, refresh


@step
def element_due(sim: Sim, number: int) -> None:
    element = sim.elements[number]
    if element.stops_seen != sim.clock.stops:
        # It was foreseen before a stop, and so too early.
        if is_stopped(sim):
            join(sim, sim.clock.paused, element.link)
        else:
            refresh(sim, number)
    elif element.meets == AGE_LIMIT:
        element.overdue = True
        refresh(sim, number)
        ask_replacement(sim, element.age_unit, element.age_task)
    else:
        was_chance = element.meets == CHANCE_FAILURE
        _fail(sim, number)
        if was_chance:
            element.hazard_left = draw_hazard(sim, element, sim.units[number].stream + SUDDEN_STREAM)


@step
def _fail(sim: Sim, first: int) -> None:
    """Fail the element, and all that it brings down, at one instant."""
    _break(sim, first)
    sim.chain[0] = first
    done, count = 0, 1
    while done < count:
        number = sim.chain[done]
        element = sim.elements[number]
        done += 1
        if not element.latent and element.follows == NONE:
            ask_repair(sim, number)
        for at in range(element.causes, element.causes_end):
            tie = sim.ties[at]
            if uniform(sim, sim.units[number].stream + CAUSE_STREAM) < tie.value and not sim.nodes[tie.other].failed:
                _break(sim, tie.other)
                sim.elements[tie.other].follows = number if tie.restored else NONE
                sim.chain[count] = tie.other
                count += 1
    propagate(sim)


@step
def _break(sim: Sim, number: int) -> None:
    element = sim.elements[number]
    catch_up(sim, element)
    element.broken = True
    element.seen = False
    count_failure(sim, sim.nodes[number])
    changed(sim, number)
