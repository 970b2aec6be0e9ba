"""A decision's result in words and tables."""

import math

from reliability.studies.base import wording
from reliability.studies.base.blocks import Block, Figure, Figures, Finding, Notes, Table
from reliability.studies.base.wording import counted, given, number
from reliability.studies.decision.charts import charts, heading
from reliability.studies.decision.inputs import DecisionStudy
from reliability.studies.decision.linked import described
from reliability.studies.decision.result import DecisionResult, OutrankingRelation, TakenFigure, WeightShift
from reliability.studies.decision.titles import METHOD_TITLES, in_a_sentence
from reliability.studies.decision.weighing import CONSISTENT_UP_TO, revision_advice

MOST_COLUMNS = 8


def present(study: DecisionStudy, result: DecisionResult) -> list[Block]:
    blocks: list[Block] = [Finding(_finding(study, result)), _figures(study, result), *charts(study, result)]
    blocks += [_alternatives(study, result), _weights(study, result)]
    if result.outranking:
        blocks += [*_methods(study, result), _outranking(result.outranking)]
    if result.linked:
        blocks.append(_linked(result))
    return [*blocks, Notes("How to read this", _notes(study, result))]


def _quoted(names: list[str], most: int = 4) -> str:
    return wording.listed([f"“{name}”" for name in names], most)


def _finding(study: DecisionStudy, result: DecisionResult) -> str:
    if result.best is None or result.agreement is None:
        broken = list(dict.fromkeys(name for names in result.past_limits.values() for name in names))
        return (
            f"No alternative is within the limits, so there is nothing to choose. The limits broken: {_quoted(broken)}."
        )
    if len(result.values) - len(result.excluded) == 1:
        return f"“{result.best}” is the only alternative{' within the limits' * bool(result.excluded)}."
    method, first_by = in_a_sentence(study.method), result.agreement.first_by
    if len(tied := result.methods[study.method].best) > 1:
        return f"{_quoted(tied)} tie for first place by {method}. " + _rival(result, result.best, always=True)
    votes, methods = len(first_by[result.best]), len(result.methods)
    support = f"all {methods}" if votes == methods else f"{votes} of {methods}"
    sentences = [f"“{result.best}” is best by {method}, and comes first under {support} methods."]
    sentences += [_rival(result, result.best), _margin(result)]
    if result.could_win:
        sentences.append(f"Within the intervals of the linked figures, {_quoted(result.could_win)} could overtake it.")
    return " ".join(filter(None, sentences))


def _rival(result: DecisionResult, best: str, always: bool = False) -> str:
    """The alternative that most methods put first. Unless `always`, the best itself is passed over."""
    assert result.agreement is not None
    votes = {name: len(keys) for name, keys in result.agreement.first_by.items() if always or name != best}
    most = max(votes.values())
    names = [name for name, count in votes.items() if count == most]
    verb = "comes" if len(names) == 1 else "each come"
    return f"{_quoted(names)} {verb} first under {counted(most, 'method')}." if most else ""


def _nearest(result: DecisionResult) -> tuple[str, WeightShift] | None:
    shifts = [(name, shift) for name, own in result.sensitivity.items() for shift in (own.down, own.up) if shift]
    return min(shifts, key=lambda found: abs(found[1].weight - result.weights[found[0]]), default=None)


def _share(weight: float) -> str:
    return wording.fixed(100 * weight, 1)


def _margin(result: DecisionResult) -> str:
    if result.pareto == [result.best]:
        return "No other is better in any respect."
    if not (nearest := _nearest(result)):
        return "No change to one weight would change the winner." if result.sensitivity else ""
    name, shift = nearest
    now, then = _share(result.weights[name]), _share(shift.weight)
    rises = shift.weight > result.weights[name]
    move = f"from {now}{wording.SPACE}% to {then}{wording.SPACE}%" if now != then else "by a hair"
    return f"“{shift.winner}” would win if the weight of “{name}” {'rose' if rises else 'fell'} {move}."


def _figures(study: DecisionStudy, result: DecisionResult) -> Figures:
    tiles = [
        Figure("Best", result.best or "none", f"by {in_a_sentence(study.method)}"),
        Figure(
            "Pareto set",
            given(len(result.pareto)),
            f"of {counted(len(result.values), 'alternative')}, with {len(result.excluded) or 'none'} excluded",
        ),
    ]
    if result.agreement and not math.isnan(agreement := result.agreement.concordance):
        tiles.append(Figure("Agreement of the methods", number(agreement, 2), "Kendall's W: 0 is none, 1 is full"))
    if not math.isnan(result.consistency_ratio):
        note = f"should be at most {CONSISTENT_UP_TO}"
        tiles.append(Figure("Consistency ratio", number(result.consistency_ratio), note))
    if not math.isnan(result.concordance):
        note = f"Kendall's W, p = {number(result.concordance_p, 2)}"
        tiles.append(Figure("Agreement of the experts", number(result.concordance, 2), note))
    return Figures(tiles)


def _shown(figure: TakenFigure, limit: float | None = None) -> tuple[str, str]:
    """A linked value and its interval. One near 1 is most likely a probability, whose nines all matter."""
    if 0.9 < figure.value <= 1 and not figure.upper > 1:
        return wording.probabilities(figure, required=limit if limit is not None and 0 <= limit <= 1 else None)
    value = wording.central(figure) if limit is None else wording.against(figure, limit)[0]
    return value, wording.span(figure) if figure.lower != figure.upper else ""


def _alternatives(study: DecisionStudy, result: DecisionResult) -> Table:
    def cell(name: str, criterion: str) -> str:
        if figure := result.linked.get(name, {}).get(criterion):
            return _shown(figure, study.criteria[criterion].limit)[0]
        return (number if study.is_judged(criterion) else given)(result.values[name][criterion])

    def standing(name: str) -> str:
        if name in result.past_limits:
            return f"Excluded: past the limit on {wording.listed(result.past_limits[name])}"
        return (
            f"Dominated by {wording.listed(better, 3)}" if (better := result.dominated_by.get(name)) else "Pareto set"
        )

    ranked = result.methods[study.method].ranking if result.methods else []
    rows = [[name, *(cell(name, key) for key in study.criteria), standing(name)] for name in ranked + result.excluded]
    columns = ["Alternative", *(heading(study, key) for key in study.criteria), "Standing"]
    note = "The best first. An alternative is dominated if another is nowhere worse, and somewhere better."
    return Table("Alternatives", columns, rows, note)


def _weights(study: DecisionStudy, result: DecisionResult) -> Table:
    rows = []
    for name, rule in study.criteria.items():
        limit = "–" if rule.limit is None else given(rule.limit)
        rows.append(
            [heading(study, name), "more" if rule.goal == "max" else "less", limit, _share(result.weights[name])]
        )
        if own := result.sensitivity.get(name):
            for shift in (own.down, own.up):
                rows[-1] += [_share(shift.weight), shift.winner] if shift else ["–", "–"]
    columns = ["Criterion", "Better is", "Limit", "Weight, %"]
    note = _origin(study)
    if result.sensitivity:
        columns += ["If it falls below, %", "The winner is", "If it rises above, %", "The winner is"]
        note += f" Each is moved alone, with the others in proportion, under {in_a_sentence(study.method)}."
    return Table("Weights", columns, rows, note)


def _origin(study: DecisionStudy) -> str:
    if study.pairwise:
        return "From pairwise comparison."
    if study.expert_ranks:
        return f"From the ranks of {counted(len(study.expert_ranks), 'expert')}."
    return "As given." if any(rule.weight is not None for rule in study.criteria.values()) else "Equal: none was given."


def _methods(study: DecisionStudy, result: DecisionResult) -> list[Table]:
    names = result.methods[study.method].ranking
    leading, by_method = names[:MOST_COLUMNS], result.methods.items()
    places = [
        [METHOD_TITLES[key], wording.listed(own.best, 3), *(given(own.places[name]) for name in leading)]
        for key, own in by_method
    ]
    notes = [f"Only the leading {MOST_COLUMNS} have a column."] * (len(names) > MOST_COLUMNS)
    notes += [f"{METHOD_TITLES[key]} is left out. {why}" for key, why in result.not_applied.items()]
    scores = [
        [
            name,
            *(given(int(own.scores[name])) if key == "electre" else number(own.scores[name]) for key, own in by_method),
        ]
        for name in names
    ]
    return [
        Table("Places by method", ["Method", "First", *leading], places, " ".join(["Ties share a place.", *notes])),
        Table(
            "Scores by method",
            ["Alternative", *(METHOD_TITLES[key] for key in result.methods)],
            scores,
            "More is better. Scores can be compared only within a method.",
            folded=True,
        ),
    ]


def _outranking(own: OutrankingRelation) -> Table:
    rows = [
        [name, wording.listed(below) or "–", "yes" if name in own.kernel else "no"]
        for name, below in own.outranks.items()
    ]
    note = (
        f"One outranks another if it is no worse on {wording.percent(own.least_concordance)} of the weight, and "
        f"nowhere worse by more than {wording.percent(own.most_discordance)} of a criterion's range. "
        "The kernel is the short list."
    )
    return Table("ELECTRE: what outranks what", ["Alternative", "Outranks", "In the kernel"], rows, note, folded=True)


def _linked(result: DecisionResult) -> Table:
    rows = []
    for name, figures in result.linked.items():
        for criterion, figure in figures.items():
            value, span = _shown(figure)
            level = wording.level(figure.confidence) if span else "–"
            rows.append([name, criterion, figure.study, described(figure), value, span or "none", level])
    columns = ["Alternative", "Criterion", "Study", "Figure", "Value", "Interval", "Confidence"]
    return Table("Values from other studies", columns, rows, "The methods use the values, not the intervals.")


def _notes(study: DecisionStudy, result: DecisionResult) -> list[str]:
    notes = []
    if result.least_consistent:
        notes.append(f"Weights. {revision_advice(result.least_consistent, len(study.criteria))}")
    for name, own in result.comparisons.items():
        advice = f" {revision_advice(own.least_consistent, len(study.alternatives))}" if own.least_consistent else ""
        ratio = number(own.consistency_ratio)
        notes.append(
            f"Under “{name}” the alternatives are compared in pairs, with a consistency ratio of {ratio}.{advice}"
        )
    return [
        *notes,
        "Weights are judgements, and each method trades the criteria off in its own way. The count of methods is not a "
        "vote: it shows how much the choice depends on the method.",
        "Most methods scale the values by the alternatives in the running, so adding one can reorder the rest.",
    ]
