"""The optimal test plan, against SciPy's SLSQP with numerical gradients on the same exact evaluation.

python -m benchmarks.plans
"""

from functools import lru_cache, partial

import numpy as np
from scipy import optimize

from benchmarks import timing
from reliability.core.arrays import Floats
from reliability.core.plans import designs
from reliability.core.plans.demand import Demand, Limits
from reliability.core.plans.optimal import optimal
from reliability.core.plans.plan import Plan

CASES = [
    (Demand(2.0, 0.2, 0.2), Limits(8, 9.74)),
    (Demand(2.0, 0.1, 0.1), Limits(16, 20.6)),
    (Demand(1.5, 0.1, 0.1), Limits(41, 49.5)),
]


def mean_time(demand: Demand, plan: Plan) -> float:
    return (plan.at(demand.ratio).expected_time + plan.at(1.0).expected_time) / 2


def by_slsqp(demand: Demand, limits: Limits) -> Plan:
    """From Wald's lines. The objective and the constraints share each evaluation, which halves SLSQP's work."""
    rows = limits.failures

    def plan_of(point: Floats) -> Plan:
        accept, reject = np.maximum.accumulate(point[:rows]), np.maximum.accumulate(np.append(0.0, point[rows:]))
        return Plan(accept, np.minimum(reject, accept))

    @lru_cache(maxsize=4 * rows)
    def figures(point: bytes) -> Floats:
        plan = plan_of(np.frombuffer(point))
        good, bad = plan.at(demand.ratio), plan.at(1.0)
        margins = 1 - good.rejection / demand.producer_risk, 1 - bad.acceptance / demand.consumer_risk
        return np.array([(good.expected_time + bad.expected_time) / 2, *margins])

    start = designs.wald(demand, limits)
    rising = np.delete(np.diff(np.eye(2 * rows - 1), axis=0), rows - 1, axis=0)
    found = optimize.minimize(
        lambda point: figures(point.tobytes())[0],
        np.append(start.accept, start.reject[1:]),
        method="SLSQP",
        bounds=[(0, limits.time)] * (2 * rows - 1),
        constraints=[
            {"type": "ineq", "fun": lambda point: figures(point.tobytes())[1:]},
            optimize.LinearConstraint(rising, 0),
        ],
        options={"maxiter": 1000},
    )
    return plan_of(found.x)


def main() -> None:
    print("Times of the plans are in units of the bad MTBF.")
    timing.header(
        *("Ratio", "Risks", "Failures", "Longest", "Bathtub, ms", "SLSQP, ms", "Times faster"),
        *("Bathtub's mean time", "SLSQP's mean time", "SLSQP's risks"),
    )
    for demand, limits in CASES:
        works = [partial(design, demand, limits) for design in (optimal, by_slsqp)]
        ours, theirs = timing.in_turns(works, 5)
        plans = [work() for work in works]
        assert demand.is_met_by(plans[0])
        timing.row(
            [
                *(demand.ratio, demand.producer_risk, limits.failures, limits.time),
                *(1000 * ours, round(1000 * theirs), round(theirs / ours)),
                *(f"{mean_time(demand, plan):.4f}" for plan in plans),
                ", ".join(f"{risk:.6f}" for risk in demand.risks(plans[1])),
            ]
        )


if __name__ == "__main__":
    main()
