"""How far one weight must move, with the others kept in proportion, to change the winner."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from reliability.core.arrays import Floats
from reliability.core.decision.choice import TIE, Choice
from reliability.core.decision.methods import NotApplicable

STEP, HALVINGS = 0.005, 30
# At exactly 0 or 1 criteria drop out, which is a different question.
EDGE = 1e-7


def reweighted(choice: Choice, column: int, weight: float) -> Choice:
    others = np.delete(choice.weights, column)
    shares = others / others.sum() if others.any() else np.ones(len(others)) / len(others)
    return replace(choice, weights=np.insert((1 - weight) * shares, column, weight))


def turning_point(
    choice: Choice, method: Callable[[Choice], Floats], winner: int, column: int, rising: bool
) -> tuple[float, int] | None:
    """The nearest weight on one side at which `winner` is overtaken, and by which alternative."""

    def overtaker(weight: float) -> int | None:
        moved = reweighted(choice, column, weight)
        scores = method(moved)
        return moved.ranking(scores)[0] if scores.max() > scores[winner] + TIE else None

    held, end = float(choice.weights[column]), 1 - EDGE if rising else EDGE
    if (end > held) != rising:
        return None
    for lost in np.linspace(held, end, int(abs(end - held) / STEP) + 2)[1:].tolist():
        try:
            rival = overtaker(lost)
        except NotApplicable:
            # A criterion that had no weight holds values that the method cannot take.
            return None
        if rival is not None:
            for _ in range(HALVINGS):
                middle = (held + lost) / 2
                if (found := overtaker(middle)) is None:
                    held = middle
                else:
                    lost, rival = middle, found
            return lost, rival
        held = lost
    return None
