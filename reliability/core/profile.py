"""Profile likelihood: how far any function of the parameters can move before the data object.

To profile g, maximise the log-likelihood less a spring that pulls g towards a chosen centre. Whatever
the centre, the maximum lies exactly on g's profile, and the spring's tension is the profile's slope.
So no model needs to be solved for any quantity, and all quantities are traced in one batch.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from reliability.core import newton
from reliability.core.arrays import Floats, Ints, quiet

STIFFNESS = 8.0  # of the spring, in units of the profile's own curvature at the maximum
FARTHEST = 600.0  # quantities are logarithms or the like: past this they overflow, and count as unbounded
REMOTE = 15.0  # a profile that has levelled off this far out never comes down
ROUNDS = 30


@dataclass(frozen=True)
class Crossings:
    """For each request, where the signed root of the likelihood ratio reaches its score.

    `value` is infinite if the data set no bound on that side, and NaN if the search did not converge.
    """

    value: Floats
    point: Floats
    # Add this to the score for the one that a posterior, flat in the coordinates, gives the same value (r*).
    score_shift: Floats


@quiet
def crossings(objective: newton.Objective, peak: newton.Peaks, quantity: newton.Objective, scores: Floats) -> Crossings:
    """Request i asks where `quantity(points, [i])` is `scores[i]` standard deviations from its estimate."""
    found = _follow(objective, peak, quantity, scores, STIFFNESS)
    if len(lost := np.flatnonzero(np.isnan(found.value))):
        # A soft spring can snap across a bend in the profile. A stiff one is slower, but holds.
        again = _follow(
            objective, peak, lambda points, rows: quantity(points, lost[rows]), scores[lost], 100 * STIFFNESS
        )
        for name in ("value", "point", "score_shift"):
            getattr(found, name)[lost] = getattr(again, name)
    return found


def _follow(
    objective: newton.Objective, peak: newton.Peaks, quantity: newton.Objective, scores: Floats, stiffness: float
) -> Crossings:
    everyone = np.arange(len(scores))
    top, side, goal = float(peak.value[0]), np.sign(scores), np.abs(scores)
    reach = newton.difference_reach(top)
    inside = peak.take(np.zeros(len(scores), int))
    estimate, gradient, _ = newton.derivatives(quantity, inside, everyone, reach)
    direction = gradient @ (peak.axes[0] / peak.curvature[0]) @ peak.axes[0].T
    deviation = np.sqrt((direction * gradient).sum(axis=1))

    def distance(points: Floats, rows: Ints) -> Floats:
        """From the estimate, outwards, in standard deviations."""
        return np.asarray((quantity(points, rows) - estimate[rows, None]) * (side / deviation)[rows, None])

    # A quantity that is constant or infinite at the estimate has no profile.
    rows: Ints = everyone[np.isfinite(deviation) & (deviation > 0)]
    value = np.where(deviation == 0, estimate, np.nan)
    centre, near, far = goal * (1 + 1 / stiffness), np.zeros(len(scores)), np.full(len(scores), np.inf)
    # Each search starts from its last point, moved along the path's last known direction.
    latest, last_centre = inside.take(everyone), np.zeros(len(scores))
    heading = direction * (side / deviation / (1 + 1 / stiffness))[:, None]
    tension, roots = np.full((2, len(scores)), np.nan)

    for _ in range(ROUNDS):
        if not len(rows):
            break

        def pulled(points: Floats, which: Ints, rows: Ints = rows) -> Floats:
            stretch = distance(points, rows[which]) - centre[rows[which], None]
            total = objective(points, which) - stiffness / 2 * stretch**2
            return np.where(np.isnan(total), -np.inf, total)

        trial = latest.take(rows)
        ahead = trial.point + heading[rows] * (centre - last_centre)[rows, None]
        options = np.stack([ahead, (ahead + trial.point) / 2, trial.point, inside.point[rows]], axis=1)
        each = np.arange(len(rows))
        trial.point = options[each, pulled(options, each).argmax(axis=1)]
        newton.climb(pulled, trial, reach, max(1e-5, 1e-13 * abs(top)), steps=30)
        gone = distance(trial.point[:, None, :], rows)[:, 0]
        pull = stiffness * (centre[rows] - gone)
        root = np.sqrt(2 * np.maximum(top - trial.value - pull**2 / (2 * stiffness), 1e-12))
        heading[rows] = np.nan_to_num((trial.point - latest.point[rows]) / (centre - last_centre)[rows, None])
        latest.put(rows, trial)
        last_centre[rows], tension[rows], roots[rows] = centre[rows], pull, root

        short = root < goal[rows]
        inside.put(rows[short], trial.take(each[short]))
        near[rows[short]], far[rows[~short]] = centre[rows[short]], centre[rows[~short]]
        remaining = (goal[rows] - root) * root / np.maximum(pull, 1e-12)
        done = (np.abs(goal[rows] - root) < 2e-3) & (np.abs(remaining) < 3e-3 * np.abs(gone)) & trial.settled
        value[rows[done]] = (estimate[rows] + (side * deviation)[rows] * (gone + remaining))[done]
        level = (gone * deviation[rows] > REMOTE) & (pull * gone < 1e-3)
        endless = short & ~done & (level | (gone * deviation[rows] > FARTHEST))
        value[rows[endless]] = side[rows[endless]] * np.inf

        proposed = np.minimum(gone + remaining + pull * goal[rows] / root / stiffness, 4 * centre[rows])
        bracketed = (proposed > near[rows]) & (proposed < far[rows])
        centre[rows] = np.where(bracketed, proposed, np.minimum((near + far)[rows] / 2, 2 * centre[rows]))
        rows = rows[~done & ~endless & (far[rows] - near[rows] > 1e-4 * centre[rows])]

    # Where the path broke off, the last point inside shows that the bound is at least that far out.
    # If that is already beyond all practical size, the data set no bound.
    reached = distance(inside.point[:, None, :], everyone)[:, 0] * deviation
    value = np.where(np.isnan(value) & (reached > REMOTE), side * np.inf, value)
    shift = _score_shift(quantity, peak, latest, tension / deviation, roots, reach)
    return Crossings(value, latest.point, side * shift)


def _score_shift(
    quantity: newton.Objective, peak: newton.Peaks, at: newton.Peaks, slope: Floats, roots: Floats, reach: float
) -> Floats:
    """r* - r = ln(q / r) / r. The spring adds curvature along g's gradient alone, which drops out of q."""
    gradient = newton.derivatives(quantity, at, np.arange(len(roots)), reach)[1]
    along = (gradient[:, None, :] @ at.axes)[:, 0, :]
    across = (at.curvature / peak.curvature).prod(axis=1) * (along**2 / at.curvature).sum(axis=1)
    return np.asarray(np.log(slope * np.sqrt(across) / roots) / roots)


def intervals(
    objective: newton.Objective, peak: newton.Peaks, functions: Sequence[Callable[[Floats], Floats]], confidence: float
) -> Floats:
    """Rows of (value, lower, upper) for a few functions of points [..., coordinate]."""

    def quantity(points: Floats, rows: Ints) -> Floats:
        return np.array([functions[row // 2](own) for row, own in zip(rows, points, strict=True)]).reshape(
            points.shape[:2]
        )

    scores = np.tile([-1.0, 1.0], len(functions)) * special.ndtri((1 + confidence) / 2)
    ends = crossings(objective, peak, quantity, scores).value.reshape(-1, 2)
    return np.column_stack([[function(peak.point[0]) for function in functions], ends])
