"""Running a decision."""

import math
from contextlib import suppress
from dataclasses import replace

import numpy as np

from reliability.core.decision import methods, weights
from reliability.core.decision.choice import TIE, Choice, places
from reliability.core.decision.methods import METHODS, NotApplicable
from reliability.core.decision.sensitivity import EDGE, reweighted, turning_point
from reliability.errors import InputError
from reliability.studies.base.context import Context
from reliability.studies.base.results import judge
from reliability.studies.decision import linked, weighing
from reliability.studies.decision.inputs import DecisionCriterion, DecisionStudy, LinkedFigure
from reliability.studies.decision.result import (
    DecisionResult,
    MethodAgreement,
    MethodRanking,
    OutrankingRelation,
    WeightSensitivity,
    WeightShift,
)

CURVE_POINTS, LEADERS_DRAWN = 41, 4


def run(study: DecisionStudy, context: Context) -> DecisionResult:
    result = _prepared(study, context)
    if not (names := [name for name in study.alternatives if name not in result.excluded]):
        return result
    choice = _choice(study, result, names)
    for name, better in zip(names, choice.dominance().T, strict=True):
        if better.any():
            result.dominated_by[name] = sorted(names[row] for row in np.flatnonzero(better))
    result.pareto = sorted(set(names) - set(result.dominated_by))
    _apply_methods(result, choice, names)
    if study.method in result.not_applied:
        raise InputError(f"This method cannot decide here. {result.not_applied[study.method]}", "method")
    result.best = result.methods[study.method].ranking[0]
    result.agreement = _agreement(result, names)
    if len(names) > 1:
        result.outranking = _outranking(choice, names)
        _warn_of_cheapness(study, result, choice, context)
        _add_sensitivity(study, result, choice, names, context)
        result.could_win = _rivals_within_bounds(study, result, choice, names)
    return result


def _prepared(study: DecisionStudy, context: Context) -> DecisionResult:
    """The weights and the values, and what the limits exclude."""
    weighed = weighing.weighed(study, context)
    comparisons = {
        name: weighing.compared(matrix, list(study.alternatives), f"the alternatives under '{name}'", context)
        for name, matrix in study.comparisons.items()
    }
    taken = linked.taken(study, replace(context, progress=context.progress.part(0, 0.8)))

    def value(alternative: str, criterion: str) -> float:
        given = study.alternatives[alternative].get(criterion)
        if given is None:
            return comparisons[criterion].priorities[alternative]
        return taken[alternative][criterion].value if isinstance(given, LinkedFigure) else given

    values = {own: {name: value(own, name) for name in study.criteria} for own in study.alternatives}
    past = {own: [name for name, rule in study.criteria.items() if is_past(values[own][name], rule)] for own in values}
    past = {own: names for own, names in past.items() if names}
    for own, figures in taken.items():
        for name, figure in figures.items():
            ends = {is_past(end, study.criteria[name]) for end in (figure.lower, figure.upper) if not math.isnan(end)}
            if len(ends) > 1:
                context.warn(f"The interval of '{own}' under '{name}' spans the limit, so it may lie on either side.")
    return DecisionResult(
        **weighed, values=values, linked=taken, comparisons=comparisons, excluded=sorted(past), past_limits=past
    )


def is_past(value: float, criterion: DecisionCriterion) -> bool:
    if criterion.limit is None:
        return False
    signed = 1 if criterion.goal == "max" else -1
    return judge(signed * value, signed * value, signed * criterion.limit) == "fails"


def _choice(study: DecisionStudy, result: DecisionResult, names: list[str]) -> Choice:
    columns, rules = {name: column for column, name in enumerate(study.criteria)}, study.criteria.values()
    called_cost = (name for name, rule in study.criteria.items() if name.casefold() == "cost" and rule.goal == "min")
    return Choice(
        np.array([list(result.values[name].values()) for name in names], float),
        np.array([rule.goal == "max" for rule in rules]),
        np.array(list(result.weights.values())),
        {column: rule.concession for column, rule in enumerate(rules) if rule.concession is not None},
        {columns[key]: np.array([own.priorities[name] for name in names]) for key, own in result.comparisons.items()},
        columns.get(study.dominant or ""),
        columns.get(study.cost or next(called_cost, "")),
        math.nan if study.least_concordance is None else study.least_concordance,
        math.nan if study.most_discordance is None else study.most_discordance,
    )


def _apply_methods(result: DecisionResult, choice: Choice, names: list[str]) -> None:
    for key, method in METHODS.items():
        try:
            scores = method(choice)
        except NotApplicable as why:
            result.not_applied[key] = why.reason.format(list(result.weights)[why.column])
            continue
        result.methods[key] = MethodRanking(
            scores=dict(zip(names, scores.tolist(), strict=True)),
            ranking=[names[row] for row in choice.ranking(scores)],
            places=dict(zip(names, places(scores).tolist(), strict=True)),
        )


def _agreement(result: DecisionResult, names: list[str]) -> MethodAgreement:
    ranks = weights.mid_ranks(np.array([list(own.places.values()) for own in result.methods.values()], float))
    return MethodAgreement(
        first_by={name: [key for key, own in result.methods.items() if own.places[name] == 1] for name in names},
        mean_place=dict(zip(names, ranks.mean(0).tolist(), strict=True)),
        concordance=weights.concordance(ranks)[0],
    )


def _outranking(choice: Choice, names: list[str]) -> OutrankingRelation:
    outranks, least, most = methods.outranking(choice)
    return OutrankingRelation(
        least_concordance=least,
        most_discordance=most,
        outranks={
            name: sorted(names[n] for n in np.flatnonzero(row)) for name, row in zip(names, outranks, strict=True)
        },
        kernel=sorted(names[row] for row in np.flatnonzero(methods.kernel(outranks))),
    )


def _warn_of_cheapness(study: DecisionStudy, result: DecisionResult, choice: Choice, context: Context) -> None:
    if "cost_effectiveness" in result.methods:
        main = next(list(study.criteria)[column] for column in choice.order if column != choice.cost)
        if study.criteria[main].limit is None:
            context.warn(
                f"Cost-effectiveness favours cheap designs unless limits are set, and '{main}' has no limit.",
            )


def _add_sensitivity(
    study: DecisionStudy, result: DecisionResult, choice: Choice, names: list[str], context: Context
) -> None:
    method, ranking = METHODS[study.method], result.methods[study.method].ranking
    progress = context.progress.part(0.8, 1, "Moving the weights")
    for column, criterion in enumerate(study.criteria if len(study.criteria) > 1 else ()):
        progress(column / len(study.criteria))
        points = [turning_point(choice, method, names.index(ranking[0]), column, rising) for rising in (False, True)]
        down, up = (WeightShift(weight=point[0], winner=names[point[1]]) if point else None for point in points)
        grid = np.linspace(0, 1, CURVE_POINTS)
        grid = np.union1d(grid, [choice.weights[column], *(shift.weight for shift in (down, up) if shift)])
        curves = np.full((len(grid), len(names)), np.nan)
        with suppress(NotApplicable):
            curves = np.array([method(reweighted(choice, column, weight)) for weight in grid.clip(EDGE, 1 - EDGE)])
        drawn = [*ranking[:LEADERS_DRAWN], *(shift.winner for shift in (down, up) if shift)]
        scores = {name: curves[:, names.index(name)].tolist() for name in drawn}
        result.sensitivity[criterion] = WeightSensitivity(down=down, up=up, weights=grid.tolist(), scores=scores)


def _rivals_within_bounds(study: DecisionStudy, result: DecisionResult, choice: Choice, names: list[str]) -> list[str]:
    low, high = choice.values.copy(), choice.values.copy()
    for row, name in enumerate(names):
        for criterion, figure in result.linked.get(name, {}).items():
            cell = row, list(study.criteria).index(criterion)
            # Methods that take ratios need a bound of 0 to be just above it.
            least = figure.lower or min(1e-100, figure.value)
            low[cell], high[cell] = np.nan_to_num([least, figure.upper], nan=figure.value, posinf=1e100, neginf=-1e100)
    better, worse = np.where(choice.maximise, high, low), np.where(choice.maximise, low, high)
    winner, rivals = names.index(str(result.best)), []
    for row, name in enumerate(names):
        if row != winner and (low != high)[[row, winner]].any():
            values = choice.values.copy()
            values[winner], values[row] = worse[winner], better[row]
            with suppress(NotApplicable):
                scores = METHODS[study.method](replace(choice, values=values))
                rivals += [name] * bool(scores[row] > scores[winner] + TIE)
    return sorted(rivals)
