"""A chain of standby units with any life models, by numerical convolution.

Unit j waits until the one before has failed, at time s, and has then aged `dormant` × s. If it is dead
by then it is passed over. Otherwise it takes over with probability `switch`, and runs to the end of its life.
"""

from collections.abc import Callable, Sequence
from itertools import product

import numpy as np
from scipy import special
from scipy.interpolate import PchipInterpolator, RegularGridInterpolator

from reliability.core.arrays import Floats, Numeric, quiet
from reliability.core.life.model import LifeModel
from reliability.core.life.standard import Exponential
from reliability.core.system.figure import Chances, Figure, Scores, from_log_odds, log_odds_of, sampled_deviation

# The uncertainty is tabulated on a grid with one axis for each draw, so their number must stay small.
GRID_POINTS = {1: 41, 2: 17, 3: 11}
MOST_DRAWS = max(GRID_POINTS)


@quiet
def _chances(lives: Sequence[LifeModel], switch: float, dormant: float, times: Floats, cells: int) -> Floats:
    """Rows of F and R. Cells of s crowd at both ends, where densities can be singular."""
    shares = special.expit(np.pi * np.sinh(np.linspace(-3, 3, 2 * cells + 1)))
    edges, middles = np.concatenate([[0.0], shares[2:-1:2], [1.0]]), shares[1::2]
    grid = np.geomspace(times.min() * 1e-4, times.max(), cells)
    spent: Callable[[Floats], Floats] = lives[0].unreliability
    lost, running = np.zeros(len(times)), lives[0].reliability(times)
    for number, life in enumerate(lives[1:], 2):
        last = number == len(lives)
        at = (times if last else np.concatenate([times, grid]))[:, None]
        so_far = spent(at * edges)
        so_far[:, 0] = 0
        handover = np.diff(so_far)
        waited = life.cumulative_hazard(dormant * at * middles) if dormant else np.zeros(1)
        aged = life.cumulative_hazard(at * (1 - (1 - dormant) * middles))
        ended = -(handover * ((1 - switch) * np.expm1(-waited) + switch * np.expm1(-aged))).sum(axis=1)
        lost += (1 - switch) * (handover * np.exp(-waited)).sum(axis=1)[: len(times)]
        running = running + switch * (handover * np.exp(-aged)).sum(axis=1)[: len(times)]
        if last:
            return np.array([lost + ended, running])
        spent = _smooth(grid, ended[len(times) :])
    return np.array([lives[0].unreliability(times), running])


def _smooth(times: Floats, values: Floats) -> Callable[[Floats], Floats]:
    """A cubic in logarithms, continued below the first time as a power law."""
    x, y = np.log(times), np.log(np.maximum(values, 1e-300))
    curve, power = PchipInterpolator(x, y), max((y[1] - y[0]) / (x[1] - x[0]), 1e-3)
    return lambda at: np.exp(curve(np.clip(np.log(at), x[0], x[-1])) + power * np.minimum(np.log(at) - x[0], 0))


def standby_chances(lives: Sequence[LifeModel], switch: float, dormant: float, times: Numeric, cells: int) -> Floats:
    """Richardson's extrapolation from `cells` and twice as many."""
    times = np.maximum(np.atleast_1d(np.asarray(times, float)), 1e-300)
    coarse, fine = (_chances(lives, switch, dormant, times, count) for count in (cells, 2 * cells))
    return np.asarray(np.clip(fine + np.clip((fine - coarse) / 3, -fine / 2, fine), 0, 1))


@quiet
def _life_at(unit: Figure, time: float, scores: dict[str, float]) -> LifeModel:
    """A unit known only by its probability at `time` is taken to fail at a constant rate."""
    score = scores.get(unit.draws[0]) if unit.draws else None
    if unit.life_at:
        return unit.life_at(score)
    failure, success = (
        (unit.failure, unit.success) if score is None else unit.sample({unit.draws[0]: np.array([score])})
    )
    return Exponential(float(np.minimum(np.log1p(np.divide(failure, success)), 700).item()) / time)


def standby(units: Sequence[Figure], switch: float, dormant: float, time: float) -> tuple[Figure, float]:
    """The figure of the whole group, and the relative error that may remain in the smaller of its F and R."""

    def solve(scores: dict[str, float], times: Numeric, cells: int) -> Floats:
        return standby_chances([_life_at(unit, time, scores) for unit in units], switch, dormant, times, cells)

    cells, value = 256, solve({}, time, 128)[:, 0]
    while True:
        before, value = value, solve({}, time, cells)[:, 0]
        error = float(np.abs(value - before)[value.argmin()] / max(value.min(), 1e-12 if value[1] < 0.5 else 1e-280))
        if error < 1e-6 or cells >= (1 << 15 if len(units) == 2 else 1 << 10):
            break
        cells *= 2

    def curve(times: Floats) -> Chances:
        pieces = np.array_split(times, len(times) // 500 + 1)
        return tuple(np.hstack([solve({}, piece, min(cells, 256)) for piece in pieces]))

    draws = tuple(dict.fromkeys(draw for unit in units for draw in unit.draws))
    sampler, deviation = None, 0.0
    if draws:
        axis = np.sinh(np.linspace(-1.5, 1.5, GRID_POINTS[len(draws)])) * 4.5 / np.sinh(1.5)
        points = [dict(zip(draws, point, strict=True)) for point in product(axis, repeat=len(draws))]
        table = log_odds_of(tuple(np.hstack([solve(point, time, 64) for point in points])))
        look_up = RegularGridInterpolator([axis] * len(draws), table.reshape([len(axis)] * len(draws)))

        def sampler(scores: Scores) -> Chances:
            return from_log_odds(look_up(np.clip(np.column_stack([scores[draw] for draw in draws]), axis[0], axis[-1])))

        deviation = sampled_deviation(sampler, draws)
    whole_life = all(unit.life_at for unit in units)
    return Figure(value[0], value[1], deviation, draws, sampler, None, curve if whole_life else None, whole_life), error
