"""The plan with the least expected time. Times are in units of the bad MTBF.

Put a price on each wrong decision, and the cheapest plan follows by backward induction, one number of failures at a
time. If the prices are such that its true risks are those asked for, no plan within those risks is quicker. The
induction runs on a grid, but the risks are exact: a boundary's error costs time only in the second order.
"""

from math import ceil, exp, expm1, log

import numpy as np

from reliability.core.arrays import Floats
from reliability.core.kernels import kernel
from reliability.core.plans import designs
from reliability.core.plans.demand import Demand, Limits
from reliability.core.plans.plan import Plan
from reliability.core.plans.tuning import tuned
from reliability.core.progress import SILENT, Progress

# The grid's steps in one bad MTBF, and in the time that moves the log-likelihood ratio by 1: the coarser is used.
STEPS_PER_MTBF, STEPS_PER_LOG = 12, 80
# Time to acceptance alone gives no reason ever to reject early, so the mean time keeps this much weight.
TIE_BREAK = 0.003


def optimal(demand: Demand, limits: Limits, to_accept: bool = False, progress: Progress = SILENT) -> Plan:
    """Minimises the mean of the two expected times, or else the expected time to acceptance at the good MTBF.

    The limits must allow a plan.
    """
    if len(simple := designs.fixed(demand)) == 1:
        return simple
    # No plan goes on once the likelihood ratio is below e^-60.
    end = min(limits.time, demand.slope * limits.failures + 60 / demand.decay)
    steps = ceil(end * min(STEPS_PER_MTBF, STEPS_PER_LOG * demand.decay))
    weights = (TIE_BREAK / 2, 1.0) if to_accept else (0.5, 0.0)

    def family(first: float, second: float) -> Plan:
        # The second knob is the ratio of the prices, which moves little as the first is searched.
        prices = exp(first), exp(first + second)
        return Plan(*_induce(float(demand.ratio), limits.failures, float(end), steps, prices, weights))

    scale = simple.accept[0] / -log(demand.producer_risk * demand.consumer_risk)
    start = log(2 * scale / demand.producer_risk), log(demand.producer_risk / demand.consumer_risk)
    plan = tuned(demand, family, start, progress)
    # Limits that are all but impossible leave no room for any other plan.
    return plan if demand.is_met_by(plan) else designs.shortest(demand)


@kernel
def _step(ratio: float, span: float) -> tuple[float, float, float, float, float]:
    """Over one span at the good MTBF: the chance of no failure; the weights of the next row's costs at the span's
    start and end, exact for both costs of stopping; and the expected time run at the good and at the bad MTBF.
    """
    good, bad = -expm1(-span / ratio), -expm1(-span)
    late = (good - bad / ratio) / -expm1(-span * (1 - 1 / ratio)) if span > 1e-6 else good / 2
    return 1 - good, good - late, late, good * ratio, bad


@kernel
def _induce(
    ratio: float, rows: int, end: float, steps: int, prices: tuple[float, float], weights: tuple[float, float]
) -> tuple[Floats, Floats]:
    """Costs are expectations at the good MTBF, so those that arise at the bad one carry the likelihood ratio, `odds`.

    Rejecting costs `prices[0]`, and accepting `prices[1] × odds + weights[1] × time`. Running costs
    `weights[0] × (1 + odds)` in each unit of time.
    """
    (rejecting, accepting), (running, waiting) = prices, weights
    span, decay = end / steps, 1 - 1 / ratio
    whole, growth = _step(ratio, span), exp(decay * span)
    accept, reject = np.zeros(rows), np.zeros(rows)
    # The cost from each grid time on, with one failure more than the row in hand. That row overwrites it.
    cost = np.full(steps + 1, rejecting)
    size, last, first = rows, steps, steps
    for row in range(rows - 1, -1, -1):
        # Accept once the chance of learning from a failure no longer pays for the wait.
        even = (row * log(ratio) + log(accepting / rejecting)) / decay
        k = int(min(max(even / span, 0.0), last)) if row else 0
        odds, time, before = exp(min(row * log(ratio) - decay * k * span, 600.0)), k * span, 0.0
        while True:
            gain = (waiting * k * span + accepting * odds * ratio - cost[k]) / ratio - running * (1 + odds) - waiting
            if gain <= 0 or k == last:
                time = (k - gain / (gain - before)) * span if gain <= 0 < before else k * span
                break
            k, odds, before = k + 1, odds / growth, gain
        time = min(time, accept[row + 1] if row + 1 < size else end)
        value = waiting * time + accepting * exp(min(row * log(ratio) - decay * time, 600.0))
        accept[row] = time
        if row == 0:
            break
        if value >= rejecting or k == 0:
            if k == 0 and value < rejecting:
                return np.zeros(1), np.zeros(1)
            cost[first : last + 1] = rejecting
            size, last, first = row, steps, steps
            continue

        # Go back in time from there, until running on costs more than rejecting.
        share = max(time / span - (k - 1), 0.0)
        after, step = cost[k - 1] + share * (cost[k] - cost[k - 1]), _step(ratio, share * span)
        cost[k], last = waiting * k * span + accepting * odds, k
        while k > 0:
            k, odds = k - 1, odds * growth
            earlier = step[0] * value + step[1] * cost[k] + step[2] * after + running * (step[3] + step[4] * odds)
            if earlier >= rejecting:
                reject[row] = time - (time - k * span) * (rejecting - value) / (earlier - value)
                cost[first : k + 1] = rejecting
                break
            after, cost[k], value, time, step = cost[k], earlier, earlier, k * span, whole
        first = k
        if row + 1 < size:
            reject[row] = min(reject[row], reject[row + 1])
    return accept[:size], reject[:size]
