"""Setting the two knobs of a family of plans so that both true risks are those asked for."""

from collections.abc import Callable
from functools import cache
from math import log

from scipy import optimize

from reliability.core.plans.demand import Demand
from reliability.core.plans.plan import Plan
from reliability.core.progress import Progress

# A risk is tuned to between 1 - 2 × this and 1 times the one asked for. The inner search must be the finer.
PRODUCER_SLACK, CONSUMER_SLACK = 1e-8, 1e-10
FARTHEST = 64.0


def _root(falling: Callable[[float], float], start: float, stride: float) -> float:
    """Where a falling function reaches 0. If it does not, the farthest point tried."""
    falling = cache(falling)
    side = 1.0 if falling(start) > 0 else -1.0
    while falling(start) != 0 and stride < FARTHEST:
        ahead = start + side * stride
        if side * falling(ahead) <= 0:
            return float(optimize.brentq(falling, start, ahead, xtol=1e-14, disp=False))
        start, stride = ahead, 3 * stride
    return start


def _miss(risk: float, asked: float, slack: float) -> float:
    miss = log(max(risk, 1e-300) / asked) + slack
    return 0.0 if abs(miss) < slack else miss


def _consumer_miss(demand: Demand, plan: Plan) -> float:
    return _miss(plan.at(1.0).acceptance, demand.consumer_risk, CONSUMER_SLACK)


def _between(demand: Demand, lax: Plan, strict: Plan) -> Plan:
    """The blend of two plans that has the consumer's risk asked for."""
    lax, strict = lax.padded(len(strict)), strict.padded(len(lax))

    def blend(share: float) -> Plan:
        return Plan((1 - share) * lax.accept + share * strict.accept, (1 - share) * lax.reject + share * strict.reject)

    def miss(share: float) -> float:
        return _consumer_miss(demand, blend(share))

    return blend(optimize.brentq(miss, 0, 1, xtol=1e-14, disp=False)) if miss(0) > 0 > miss(1) else strict


def tuned(
    demand: Demand, family: Callable[[float, float], Plan], start: tuple[float, float], progress: Progress
) -> Plan:
    """The first knob must lower the producer's risk, and the second the consumer's. Both have a scale of about 1.

    One search is nested in the other, so each is of a monotone function and keeps a bracket. Newton's method on both
    would stall where a row of the plan opens or closes.
    """
    found: dict[float, float] = {}

    def guess(first: float) -> tuple[float, float]:
        """The second knob, on the line through the two nearest that were found, and how far off it may be."""
        if len(found) < 2:
            return next(iter(found.values()), start[1]), 0.2
        near, far = sorted(found, key=lambda tried: abs(tried - first))[:2]
        move = (found[far] - found[near]) / (far - near) * (first - near)
        return found[near] + move, min(max(0.1 * abs(first - near), 1e-9), 1.0)

    def balanced(first: float) -> Plan:
        def consumer(second: float) -> float:
            progress(len(found) / (len(found) + 5))
            return _consumer_miss(demand, family(first, second))

        if first not in found:
            found[first] = _root(consumer, *guess(first))
        plan = family(first, found[first])
        if _consumer_miss(demand, plan) == 0:
            return plan
        # Within very tight limits, the last row opens faster than the knob's last digits can follow.
        return _between(demand, family(first, found[first] - 1e-12), family(first, found[first] + 1e-12))

    def producer(first: float) -> float:
        return _miss(balanced(first).at(demand.ratio).rejection, demand.producer_risk, PRODUCER_SLACK)

    plan = balanced(_root(producer, start[0], 0.4))
    if demand.is_met_by(plan):
        return plan.trimmed()
    # The risk is so steep here that the search ended on the wrong side of it.
    return next(filter(demand.is_met_by, map(balanced, sorted(found))), plan).trimmed()
