"""Newton's method on many small maximisations at once.

A fit has a few parameters, but needs hundreds of maximisations for its starts and bounds. SciPy's
optimisers take them one by one; here each step of all of them is one NumPy call.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from itertools import combinations

import numpy as np

from reliability.core.arrays import Bools, Floats, Ints, quiet

# Takes points [problem, point, coordinate] and the problems' numbers; gives values [problem, point].
Objective = Callable[[Floats, Ints], Floats]

STRIDES = np.array([1.0, 3.0, 0.4, 0.1, 1e-2, 1e-4])
LONGEST_STEP = 3.0
# Coordinates are logarithms or the like, so less curvature means "unknown within a factor of e^100".
LEAST_CURVATURE = 1e-4


@dataclass
class Peaks:
    """Where each search stands. `axes` (columns) and `curvature` are the eigensystem of minus the Hessian."""

    point: Floats
    value: Floats
    axes: Floats
    curvature: Floats
    settled: Bools

    @property
    def regular(self) -> Bools:
        """Which searches ended on a true summit, not on a plateau, a ridge or a slope."""
        return np.asarray(self.settled & (self.curvature.min(axis=1) > LEAST_CURVATURE))

    def take(self, rows: Ints) -> "Peaks":
        return Peaks(self.point[rows], self.value[rows], self.axes[rows], self.curvature[rows], self.settled[rows])

    def put(self, rows: Ints, other: "Peaks") -> None:
        for name in ("point", "value", "axes", "curvature", "settled"):
            getattr(self, name)[rows] = getattr(other, name)


def starting_at(points: Floats) -> Peaks:
    count, size = points.shape
    axes = np.tile(np.eye(size), (count, 1, 1))
    return Peaks(points.copy(), np.full(count, -np.inf), axes, np.ones((count, size)), np.zeros(count, bool))


@cache
def _stencil(size: int) -> tuple[Floats, Floats, Floats]:
    """Offsets for central differences, and the weights that turn their values into a gradient and a Hessian."""
    unit = np.eye(size)
    pairs = list(combinations(range(size), 2))
    offsets = np.array(
        [0 * unit[0], *unit, *-unit, *(sign * (unit[i] + unit[j]) for i, j in pairs for sign in (1, -1))]
    )
    pick = np.eye(len(offsets))
    forward, backward = pick[1 : size + 1], pick[size + 1 : 2 * size + 1]
    hessian = np.zeros((size, size, len(offsets)))
    hessian[range(size), range(size)] = forward + backward - 2 * pick[0]
    for number, (i, j) in enumerate(pairs):
        diagonal = pick[2 * size + 1 + 2 * number] + pick[2 * size + 2 + 2 * number] - 2 * pick[0]
        hessian[i, j] = hessian[j, i] = (diagonal - hessian[i, i] - hessian[j, j]) / 2
    return offsets, (forward - backward).T / 2, hessian.reshape(size * size, -1).T


def derivatives(objective: Objective, at: Peaks, rows: Ints, reach: float) -> tuple[Floats, Floats, Floats]:
    """Value, gradient and Hessian, by differences along the last known axes, each scaled to its own width."""
    size = at.point.shape[1]
    offsets, first, second = _stencil(size)
    axes = at.axes[rows]
    spacing = reach / np.sqrt(np.maximum(np.abs(at.curvature[rows]), 1.0))[:, None, :]
    values = objective(at.point[rows, None, :] + offsets @ (axes * spacing).mT, rows)
    rises = values - values[:, :1]
    back = axes / spacing
    gradient = (back @ (rises @ first)[:, :, None])[:, :, 0]
    return values[:, 0], gradient, back @ (rises @ second).reshape(-1, size, size) @ back.mT


@quiet
def falls_away(objective: Objective, peaks: Peaks) -> Bools:
    """Whether the function drops alike on both sides, as its curvature promises. Rounding or an edge can fake that."""
    curvature = np.abs(peaks.curvature)
    lengths = np.minimum(0.01 / np.sqrt(curvature), 0.05)
    moves = (peaks.axes * lengths[:, None, :]).mT
    around = objective(peaks.point[:, None, :] + np.concatenate([moves, -moves], axis=1), np.arange(len(moves)))
    ratio = (peaks.value[:, None] - around) / np.tile(curvature * lengths**2 / 2, 2)
    ahead, behind = np.split(ratio, 2, axis=1)
    return np.asarray((np.minimum(ahead, behind) > 0.2 * np.maximum(np.maximum(ahead, behind), 1)).all(axis=1))


def difference_reach(magnitude: float) -> float:
    """The spacing that balances rounding against truncation, for a function of this size."""
    return float((1e-16 * max(abs(magnitude), 100.0)) ** 0.25)


def summits(objective: Objective, starts: Floats, steps: int = 300) -> Peaks:
    """Climb from each of the starts, to the precision that rounding allows."""
    values = np.abs(objective(starts[:, None, :], np.arange(len(starts))))
    magnitude = float(values.min()) if np.isfinite(values).any() else 1.0
    tolerance = max(1e-10, 1e-15 * magnitude)
    return climb(objective, starting_at(starts), difference_reach(magnitude), tolerance, steps)


@quiet
def climb(objective: Objective, peaks: Peaks, reach: float, tolerance: float, steps: int) -> Peaks:
    """Move `peaks` uphill in place, each until Newton's step promises a gain below `tolerance`."""
    rows: Ints = np.arange(len(peaks.point))
    peaks.settled[:] = False
    for _ in range(steps):
        if not len(rows):
            break
        value, gradient, hessian = derivatives(objective, peaks, rows, reach)
        peaks.value[rows] = value
        usable = np.isfinite(hessian).all(axis=(1, 2))
        retry = rows[:0]
        if not usable.all():
            # The differences crossed the edge of the domain: try again with closer ones.
            retry = rows[~usable & np.isfinite(value) & (np.abs(peaks.curvature[rows]).min(axis=1) < 1e16)]
            peaks.curvature[retry] = np.maximum(np.abs(peaks.curvature[retry]), 1.0) * 1e4
            rows, value, gradient, hessian = rows[usable], value[usable], gradient[usable], hessian[usable]
        if len(rows):
            rows = _step(objective, peaks, rows, value, gradient, hessian, tolerance)
        rows = np.concatenate([rows, retry])
    return peaks


def _step(
    objective: Objective, peaks: Peaks, rows: Ints, value: Floats, gradient: Floats, hessian: Floats, tolerance: float
) -> Ints:
    """Take one step for each of `rows`, and return those that have further to go."""
    curvature, axes = np.linalg.eigh(-hessian)
    slope = (gradient[:, None, :] @ axes)[:, 0, :]
    along = np.clip(slope / np.maximum(np.abs(curvature), 1e-12), -LONGEST_STEP, LONGEST_STEP)
    promised = (along * slope).sum(axis=1)
    trials = peaks.point[rows, None, :] + STRIDES[:, None] * (axes @ along[:, :, None]).mT
    reached = objective(trials, rows)
    arrived = promised < tolerance
    # Near the top the gain is below rounding, and the plain Newton step is the best there is.
    plain = arrived & (reached[:, 0] >= value - tolerance)
    best = np.where(plain, 0, reached.argmax(axis=1))
    each = np.arange(len(rows))
    gained = plain | (reached[each, best] > value)
    peaks.point[rows[gained]] = trials[each, best][gained]
    peaks.value[rows[gained]] = reached[each, best][gained]
    rescaled = np.abs(curvature).max(axis=1) > 100 * np.maximum(np.abs(peaks.curvature[rows]).max(axis=1), 1.0)
    peaks.axes[rows], peaks.curvature[rows] = axes, curvature
    peaks.settled[rows] = arrived | (~gained & (promised < 1e3 * tolerance))
    return np.asarray(rows[rescaled | (gained & ~arrived)])
