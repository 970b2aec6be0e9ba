"""Which units of a batch are noisier than the rest, and what changed between two measurements."""

import math

import numpy as np
from scipy import special

from reliability.core.arrays import Floats

# Iglewicz and Hoaglin's limit for the modified z-score.
OUTLYING = 3.5
FEWEST_UNITS = 3
# However alike the others are, no unit is rejected for less than this factor.
LEAST_FACTOR = 1.25


def outlier_limit(levels: Floats, errors: Floats) -> float:
    """The level above which a unit is an outlier. `errors` are the standard errors of the levels' logarithms."""
    logs = np.log(levels)
    centre = float(np.median(logs))
    spread = float(np.median(np.abs(logs - centre))) / special.ndtri(0.75)
    # The median deviation of a small batch runs low, and can even come out below what measuring alone must give.
    spread = max(spread * len(logs) / (len(logs) - 0.8), float(np.median(errors)))
    return float(np.exp(centre + max(OUTLYING * spread, math.log(LEAST_FACTOR))))


def difference(after: Floats, before: Floats) -> Floats:
    """(value, lower, upper) from those of two independent estimates, by recovering each side's variance (MOVER)."""
    value = after[0] - before[0]
    below, above = np.hypot(after[1:] - after[0], before[:0:-1] - before[0])
    return np.array([value, value - below, value + above])


def ratio(after: Floats, before: Floats) -> Floats:
    """The same for two amounts, either of which may be as low as 0."""
    if min(after[1], before[1]) > 0:
        return np.exp(difference(np.log(after), np.log(before)))
    # Next to 0 a logarithm tells nothing, so the bounds are set against each other, which errs on the wide side.
    return np.asarray(after / before[[0, 2, 1]])


def mean_ratio(ratios: Floats, confidence: float) -> Floats:
    """The geometric mean of two or more units' ratios, each (value, lower, upper), with Student's interval."""
    logs, uppers = np.log(ratios[:, 0]), np.log(ratios[:, 2])
    scatter = special.stdtrit(len(logs) - 1, (1 + confidence) / 2) * logs.std(ddof=1)
    # A few units can agree by chance more closely than they were measured.
    half = max(scatter, float(np.median(uppers - logs))) / math.sqrt(len(logs))
    return np.asarray(np.exp(logs.mean() + np.array([0, -half, half])))
