"""Where each figure lies in the tally of a run."""

from dataclasses import dataclass

import numpy as np

from reliability.core.arrays import Ints
from reliability.core.simulation.engine import columns
from reliability.core.simulation.plant import Plant


@dataclass(frozen=True)
class Layout:
    """The first column of each thing's figures. Add one of `engine.columns` to get a figure's own."""

    periods: Ints
    nodes: Ints
    elements: Ints
    units: Ints
    spares: Ints
    crews: Ints
    tasks: Ints
    # Where the gates that have no name, and the crew that stands for none, write what nobody reads.
    scrap: int

    @property
    def width(self) -> int:
        return self.scrap + columns.NODE_COLUMNS


def layout_of(plant: Plant, periods: int) -> Layout:
    sections = [
        (periods, columns.PERIOD_COLUMNS),
        (len(plant.named), columns.NODE_COLUMNS),
        (len(plant.parts), columns.ELEMENT_COLUMNS),
        (len(plant.units), columns.UNIT_COLUMNS),
        (len(plant.spares), columns.SPARE_COLUMNS),
        (len(plant.crews), columns.CREW_COLUMNS),
        (len(plant.tasks), columns.TASK_COLUMNS),
    ]
    starts, end = [], columns.SYSTEM_COLUMNS
    for count, width in sections:
        starts.append(end + width * np.arange(count))
        end += count * width
    by_period, nodes, elements, units, spares, crews, tasks = starts
    return Layout(by_period, nodes, elements, units, spares, crews, tasks, end)
