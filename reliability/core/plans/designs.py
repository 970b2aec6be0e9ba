"""Plans with straight boundaries. Times are in units of the bad MTBF."""

from math import ceil, exp, log

import numpy as np
from scipy import special

from reliability.core.plans.demand import MOST_ROWS, Demand, Limits
from reliability.core.plans.plan import Plan
from reliability.core.plans.tuning import tuned
from reliability.core.progress import SILENT, Progress


def fixed(demand: Demand) -> Plan:
    assert demand.fixed is not None
    return Plan.fixed(demand.fixed.time, demand.fixed.failures)


def success_run(demand: Demand) -> Plan:
    """The shortest test that protects the consumer: it allows no failure, whatever that costs the producer."""
    return Plan.fixed(-log(demand.consumer_risk), 1)


def shortest(demand: Demand) -> Plan:
    """The one plan that keeps both risks in the least possible time: see `Demand.least`."""
    rows, time = demand.least.failures, demand.least.time
    plan = Plan.fixed(time, rows)
    if rows > 1:
        fewer, all_accepted = special.gammaincc([rows - 1, rows], time)
        refused = max(all_accepted - demand.consumer_risk, 0.0) / (all_accepted - fewer)
        plan.reject[-1] = time * refused ** (1 / (rows - 1))
    return plan


def wald(demand: Demand, limits: Limits) -> Plan:
    producer, consumer = demand.producer_risk, demand.consumer_risk
    middle = demand.slope * np.arange(limits.failures)
    accept = middle + log((1 - producer) / consumer) / demand.decay
    reject = middle - log((1 - consumer) / producer) / demand.decay
    return Plan(accept, np.maximum(reject, 0.0)).stopped_at(limits.time)


def triangular(demand: Demand, progress: Progress = SILENT) -> Plan:
    """Lorden's two one-sided tests: of a middle MTBF against the bad one, and against the good one.

    The middle MTBF is the one that is hardest to decide. It fixes both slopes, and the intercepts are tuned.
    """
    if len(simple := fixed(demand)) == 1:
        return simple
    middle, good = 1 / demand.slope, 1 / demand.ratio
    accept_slope, reject_slope = -log(middle) / (1 - middle), log(middle / good) / (middle - good)

    def family(first: float, second: float) -> Plan:
        lead, lag = exp(second) / (1 - middle), first / (middle - good)
        apex = (lead + lag) / (reject_slope - accept_slope)
        failures = np.arange(min(max(ceil(apex), 1), MOST_ROWS))
        reject = np.maximum(reject_slope * failures - lag, 0.0) * (failures > 0)
        return Plan(lead + accept_slope * failures, reject)

    start = -log(2 * demand.producer_risk), log(0.1 - log(2 * demand.consumer_risk))
    return tuned(demand, family, start, progress)
