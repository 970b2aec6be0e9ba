"""The criteria's weights and the alternatives' judged priorities, with what is doubtful about them."""

import math
from typing import Any

import numpy as np

from reliability.core.decision import weights
from reliability.studies.base import wording
from reliability.studies.base.context import Context
from reliability.studies.base.wording import number
from reliability.studies.decision.inputs import DecisionStudy
from reliability.studies.decision.result import PairwisePriorities, RevisedJudgement

CONSISTENT_UP_TO = 0.1


def weighed(study: DecisionStudy, context: Context) -> dict[str, Any]:
    """The fields of the result that are about weights."""
    names = list(study.criteria)
    given = [criterion.weight for criterion in study.criteria.values()]
    if (study.pairwise or study.expert_ranks) and any(weight is not None for weight in given):
        source = "pairwise comparison" if study.pairwise else "experts' ranks"
        context.warn(f"The weights come from the {source}, and those given with the criteria are not used.")
    if study.pairwise:
        judged = compared(study.pairwise, names, "the criteria", context)
        return {"weights": judged.priorities, **judged.model_dump(exclude={"priorities"})}
    if study.expert_ranks:
        return _ranked(study, context)
    missing = [f"'{name}'" for name, weight in zip(names, given, strict=True) if weight is None]
    if missing and len(missing) < len(names):
        context.warn(f"No weight is given for {wording.listed(missing)}, so 1 is used.")
    shares = np.array([1.0 if weight is None else weight for weight in given])
    return {"weights": dict(zip(names, shares / shares.sum(), strict=True))}


def _ranked(study: DecisionStudy, context: Context) -> dict[str, Any]:
    given = np.array(study.expert_ranks)
    ranks = weights.mid_ranks(given)
    if changed := [str(expert + 1) for expert in np.flatnonzero((ranks != given).any(1))]:
        context.warn(
            f"The ranks of expert{'s' * (len(changed) > 1)} {wording.listed(changed)} are not places in an order. "
            "The weights use them as given, so lower ranks count for more. For an equal say, give tied criteria the "
            "mean of their places, as in 1.5, 1.5, 3."
        )
    agreement, p = weights.concordance(ranks)
    if p > 1 - study.confidence:
        context.warn(
            f"The experts' agreement could be chance (Kendall's W = {number(agreement, 2)}, p = {number(p, 2)}), "
            "so the weights are weakly founded."
        )
    shares = dict(zip(study.criteria, weights.from_ranks(given), strict=True))
    return {"weights": shares, "concordance": agreement, "concordance_p": p}


def compared(rows: list[list[float]], names: list[str], subject: str, context: Context) -> PairwisePriorities:
    matrix = np.array(rows)
    ratio, revised = weights.consistency_ratio(matrix), None
    if worst := weights.least_consistent(matrix):
        revised = RevisedJudgement(
            first=names[worst.row],
            second=names[worst.column],
            given=matrix[worst.row, worst.column],
            implied=worst.implied,
            consistency_ratio_if_revised=weights.consistency_ratio(worst.matrix),
        )
    if math.isnan(ratio):
        context.warn(f"The comparisons of {subject} have no consistency ratio, which is defined for up to 10 items.")
    elif revised and ratio > CONSISTENT_UP_TO:
        context.warn(
            f"The comparisons of {subject} contradict each other: their consistency ratio is {number(ratio, 3)}, "
            f"and should be at most {CONSISTENT_UP_TO}. {revision_advice(revised, len(names))}"
        )
    priorities = dict(zip(names, weights.priorities(matrix), strict=True))
    return PairwisePriorities(priorities=priorities, consistency_ratio=ratio, least_consistent=revised)


def revision_advice(revised: RevisedJudgement, size: int) -> str:
    implied = number(revised.implied, 2) if revised.implied >= 0.95 else f"1/{number(1 / revised.implied, 2)}"
    said = f"'{revised.first}' against '{revised.second}' is {revised.given:.3g}, where the others imply {implied}"
    if size == 3:
        return f"Of three judgements, any one may be at fault. For example, {said}."
    after = revised.consistency_ratio_if_revised
    gain = "" if math.isnan(after) else f" That change would bring the ratio to {number(after, 2)}."
    return f"The least consistent judgement: {said}.{gain}"
