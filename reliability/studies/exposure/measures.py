"""The best measures for the budget, and what other budgets would buy."""

import math
from dataclasses import dataclass

import numpy as np

from reliability.core.exposure.fronts import Offer
from reliability.core.exposure.selection import MOST_WORK, Planner
from reliability.studies.base.context import Context
from reliability.studies.exposure.inputs import ExposureStudy
from reliability.studies.exposure.result import BudgetStep, MeasureWorth
from reliability.studies.exposure.scoring import Case

# Looking a budget up costs nothing, and searching for one is slow.
BUDGETS_LOOKED_UP, BUDGETS_SEARCHED = 200, 12


@dataclass(frozen=True)
class Spending:
    chosen: list[str]
    exact: bool
    worth: dict[str, MeasureWorth]
    curve: list[BudgetStep]


def _offer(study: ExposureStudy, cases: list[Case]) -> Offer:
    measures = list(study.measures.values())
    helped, gains, caps = {measure.asset for measure in measures}, [], []
    for case in (case for case in cases if case.asset in helped):
        for weakness in case.weaknesses:
            if any(points := [case.points_off(measure, weakness) for measure in measures]):
                gains.append(case.risk_per_point(weakness) * np.minimum(points, weakness.score))
                caps.append(case.risk_per_point(weakness) * weakness.score)
    costs = np.array([measure.cost for measure in measures])
    return Offer(costs, np.reshape(gains, (len(caps), len(measures))).T, np.array(caps))


def spending(study: ExposureStudy, cases: list[Case], total_risk: float, context: Context) -> Spending:
    if not study.measures:
        return Spending([], True, {}, [])
    offer, names = _offer(study, cases), list(study.measures)
    planner = Planner(offer, context.progress.part(0.0, 0.2, "Choosing the measures"))
    budget = math.inf if study.budget is None else study.budget
    best = planner.best(budget, progress=context.progress.part(0.2, 0.8, "Choosing the measures"))
    if not best.proven:
        context.warn(
            "There are too many overlapping measures to try every set. "
            "The set shown is the best that was found, and a better one may exist."
        )
    gain, worth = offer.gain(best.chosen), {}
    for measure, name in enumerate(names):
        change = abs(offer.gain(sorted(set(best.chosen) ^ {measure})) - gain)
        worth[name] = MeasureWorth(alone=offer.gain([measure]), marginal=change if change > offer.tolerance else 0)
    sets = [best.chosen, *_other_budgets(planner, context)]
    steps = [(math.fsum(offer.costs[chosen]), max(total_risk - offer.gain(chosen), 0)) for chosen in sets]
    curve: list[BudgetStep] = []
    for cost, risk in sorted(steps):
        if not curve or risk < curve[-1].residual_risk - offer.tolerance:
            curve.append(BudgetStep(cost=cost, residual_risk=risk))
    return Spending(sorted(names[measure] for measure in best.chosen), best.proven, worth, curve)


def _other_budgets(planner: Planner, context: Context) -> list[list[int]]:
    if not planner.searched:
        rows = planner.front.best_within(np.linspace(0, planner.front.costs[-1], BUDGETS_LOOKED_UP))
        return [planner.front.members(row) for row in np.unique(rows)]
    progress, work = context.progress.part(0.8, 1.0, "Trying other budgets"), MOST_WORK // 100
    ample = planner.best(math.inf, work).chosen
    budgets, sets = np.linspace(0, planner.offer.costs[ample].sum(), BUDGETS_SEARCHED, endpoint=False), [ample]
    for done, budget in enumerate(budgets):
        progress(done / len(budgets))
        sets.append(planner.best(budget, work).chosen)
    return sets
