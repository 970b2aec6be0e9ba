"""Pass/fail tests: a batch is accepted if no more than an allowed number of its units fail."""

from bisect import bisect_left

from scipy import special

from reliability.core.arrays import Numeric

MOST_UNITS = 10**15


def acceptance(units: int, allowed: int, unreliability: Numeric) -> Numeric:
    return special.betaincc(allowed + 1, units - allowed, unreliability)


def rejection(units: int, allowed: int, unreliability: Numeric) -> Numeric:
    return special.betainc(allowed + 1, units - allowed, unreliability)


def unreliability_at(units: int, allowed: int, chance: Numeric) -> Numeric:
    """The inverse of `acceptance`."""
    return special.betainccinv(allowed + 1, units - allowed, chance)


def units_needed(unreliability: float, consumer_risk: float, allowed: int) -> int:
    """The fewest with which so poor a batch passes no more often than the risk. MOST_UNITS if none is enough."""
    sizes = range(allowed + 1, MOST_UNITS)
    # Rounding must not add a unit where the risk is met exactly.
    goal = consumer_risk * (1 + 1e-14)
    return sizes.start + bisect_left(sizes, True, key=lambda units: acceptance(units, allowed, unreliability) <= goal)
