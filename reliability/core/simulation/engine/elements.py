"""An element's passage out of service and back."""

from reliability.core.simulation.engine.compiled import step
from reliability.core.simulation.engine.draws import draw_life
from reliability.core.simulation.engine.logic import flip
from reliability.core.simulation.engine.state import LIFE_STREAM, NONE, Sim
from reliability.core.simulation.engine.wear import catch_up, refresh


@step
def changed(sim: Sim, number: int) -> None:
    """Pass on a change of `broken` or `holds`, to the logic and to the elements that it stresses."""
    element = sim.elements[number]
    if (element.broken or element.holds > 0) != sim.nodes[number].failed:
        flip(sim, number)
        for at in range(element.stresses, element.stresses_end):
            refresh(sim, sim.ties[at].other)
    refresh(sim, number)


@step
def renew(sim: Sim, first: int) -> None:
    """Make it as new, and with it those that its failure brought down and that need no repair of their own."""
    sim.chain[0] = first
    left = 1
    while left:
        left -= 1
        number = sim.chain[left]
        element = sim.elements[number]
        # Chance failures have no memory, so what is left of `hazard_left` serves the new element too.
        catch_up(sim, element)
        element.age = 0.0
        element.life = draw_life(sim, element, sim.units[number].stream + LIFE_STREAM)
        element.broken = element.overdue = False
        element.follows = NONE
        changed(sim, number)
        for at in range(element.causes, element.causes_end):
            if sim.elements[sim.ties[at].other].follows == number:
                sim.chain[left] = sim.ties[at].other
                left += 1
