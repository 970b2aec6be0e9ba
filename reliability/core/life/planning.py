"""What a life model says about operation: failures to come, and when to replace."""

import numpy as np

from reliability.core.arrays import Floats, Numeric, quiet
from reliability.core.life.bounds import Quantities
from reliability.core.life.model import LifeModel

NODES, WEIGHTS = np.polynomial.legendre.leggauss(48)
# Cubing crowds the nodes towards time 0, where R may have a kink.
SHARES, SHARE_WEIGHTS = ((NODES + 1) / 2) ** 3, WEIGHTS * 1.5 * ((NODES + 1) / 2) ** 2
SEARCHED = np.geomspace(1e-9, 15, 60)


def failures_among(ages: Floats, counts: Floats, period: float) -> Quantities:
    """The number of these survivors expected to fail in the next period, with none replaced."""

    def log_expected(model: LifeModel, zero: Numeric) -> Numeric:
        failing = -np.expm1(model.cumulative_hazard(ages) - model.cumulative_hazard(ages + period))
        return np.log(failing @ counts)[..., None] + zero

    return Quantities(log_expected, np.zeros(1))


def _time_in_use(model: LifeModel, age: Numeric) -> Numeric:
    """The integral of R up to `age`, which has a last axis of length 1."""
    return age * (model.reliability(age * SHARES) @ SHARE_WEIGHTS)[..., None]


@quiet
def cost_rate(model: LifeModel, age: Numeric, cost_ratio: Numeric) -> Numeric:
    """Cost per unit of time of replacing at `age` or at failure, in failure costs. `cost_ratio` is planned over
    failure.
    """
    return (cost_ratio * model.reliability(age) + model.unreliability(age)) / _time_in_use(model, age)


def replacement_ages(cost_ratio: float) -> Quantities:
    """The age with the least `cost_rate`: infinite if replacing early never pays."""

    def log_age(model: LifeModel, ratio: Numeric) -> Numeric:
        ages = np.clip(model.time_at(SEARCHED) + 0 * ratio, 1e-300, 1e300)
        costs = np.concatenate([cost_rate(model, ages[..., n : n + 1], ratio) for n in range(len(SEARCHED))], axis=-1)
        best = np.nan_to_num(costs, nan=np.inf).argmin(axis=-1, keepdims=True)
        low, high = (
            np.log(np.take_along_axis(ages, np.clip(best + side, 0, len(SEARCHED) - 1), -1)) for side in (-1, 1)
        )
        for _ in range(48):
            # The cost is least where it equals the cost of running on for one more moment.
            middle = (low + high) / 2
            early = (1 - ratio) * model.hazard(np.exp(middle)) < cost_rate(model, np.exp(middle), ratio)
            low, high = np.where(early, middle, low), np.where(early, high, middle)
        pays = (np.take_along_axis(costs, best, -1) < costs[..., -1:] * (1 - 1e-5)) & (ages[..., -1:] < 1e300)
        return np.where(pays, low, np.inf)

    return Quantities(log_age, np.array([cost_ratio]))
