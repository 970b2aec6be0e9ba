"""Importance measures of the events for one failure."""

from dataclasses import dataclass

import numpy as np

from reliability.core.arrays import Floats, quiet
from reliability.core.logic.diagram import Diagram


@dataclass(frozen=True)
class Importance:
    birnbaum: Floats
    criticality: Floats
    diagnostic: Floats
    raw: Floats
    rrw: Floats


@quiet
def importance(diagram: Diagram, root: int, failed: Floats, working: Floats) -> Importance:
    values = diagram.values(failed, working)
    total, birnbaum = values[root], diagram.slopes(values, root)

    def given(state: float, estimate: Floats) -> Floats:
        """The failure's probability with each event certain. Where subtraction lost it, evaluate it afresh."""
        for event in np.flatnonzero(estimate < 1e-5 * total):
            true, false = failed.copy(), working.copy()
            true[event], false[event] = state, 1 - state
            estimate[event] = diagram.values(true, false)[root]
        return estimate

    if_failed, if_working = given(1.0, total + working * birnbaum), given(0.0, total - failed * birnbaum)
    return Importance(
        birnbaum, failed * birnbaum / total, failed * if_failed / total, if_failed / total, total / if_working
    )
