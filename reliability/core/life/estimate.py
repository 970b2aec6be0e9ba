"""A life model with the likelihood behind it, whatever kind of data that came from."""

from collections.abc import Callable
from dataclasses import dataclass

from reliability.core import newton
from reliability.core.arrays import Floats
from reliability.core.life.model import LifeModel


@dataclass(frozen=True, eq=False)
class LifeEstimate:
    model: LifeModel
    objective: newton.Objective
    # None if the model was not found by likelihood, and so has no bounds.
    peak: newton.Peaks | None
    # From points [..., coordinate] to one model with parameters [..., 1].
    models: Callable[[Floats], LifeModel]

    @classmethod
    def known(cls, model: LifeModel) -> "LifeEstimate":
        """A model that is given, not estimated: its likelihood is flat, and it has no bounds."""
        return cls(model, lambda points, _: 0 * points[..., 0], None, lambda _: model)
