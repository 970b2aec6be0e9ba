"""The methods of choice. Each gives a score to every alternative, and the highest wins."""

import math
from collections.abc import Callable, Iterable
from typing import Literal

import numpy as np

from reliability.core.arrays import Bools, Floats
from reliability.core.decision.choice import TIE, Choice

Method = Literal[
    "weighted_sum",
    "maximin",
    "weighted_product",
    "ideal_point",
    "lexicographic",
    "dominant_criterion",
    "successive_concessions",
    "electre",
    "ahp",
    "fuzzy",
    "cost_effectiveness",
]


class NotApplicable(Exception):
    """The method has no meaning for this choice. `{}` in the reason stands for the criterion in `column`."""

    def __init__(self, reason: str, column: int = 0) -> None:
        super().__init__(reason)
        self.reason, self.column = reason, column


def weighted_sum(choice: Choice) -> Floats:
    return choice.scaled @ choice.weights


def maximin(choice: Choice) -> Floats:
    worst: Floats = choice.scaled.min(1)
    return worst


def _log_ratios(choice: Choice, columns: Iterable[int]) -> Floats:
    """The logarithm of each value's ratio to the best one, and 0 in the columns not asked for."""
    logs = np.zeros_like(choice.values)
    for column in columns:
        if (choice.values[:, column] <= 0).any():
            raise NotApplicable("It takes ratios, and '{}' has a value that is not above 0.", column)
        logs[:, column] = np.log(choice.values[:, column]) * (1 if choice.maximise[column] else -1)
    ratios: Floats = logs - logs.max(0)
    return ratios


def _against_best(logs: Floats) -> Floats:
    ratios: Floats = np.exp(logs - logs.max())
    return ratios


def weighted_product(choice: Choice) -> Floats:
    return _against_best(_log_ratios(choice, choice.order) @ choice.weights)


def ideal_point(choice: Choice) -> Floats:
    """TOPSIS: the distance from the worst point, over the sum of the distances from the worst and the best."""
    lengths = np.hypot.reduce(np.abs(choice.merits), axis=0)
    points = choice.weights * (choice.merits / np.where(lengths > 0, lengths, 1))
    to_best, to_worst = (np.linalg.norm(points - end, axis=1) for end in (points.max(0), points.min(0)))
    closeness: Floats = np.divide(to_worst, to_best + to_worst, out=np.ones(len(points)), where=to_best + to_worst > 0)
    return closeness


def _share_not_ahead(ahead: Floats) -> Floats:
    """For a method that only orders: from 1, with no alternative ahead, to 0, with all the others ahead."""
    return 1 - ahead / max(len(ahead) - 1, 1)


def lexicographic(choice: Choice) -> Floats:
    keys = [tuple(row) for row in choice.merits[:, choice.order].tolist()]
    falling = sorted(keys, reverse=True)
    return _share_not_ahead(np.array([falling.index(key) for key in keys], float))


def dominant_criterion(choice: Choice) -> Floats:
    """The other criteria act only through their limits, which have been applied already."""
    return choice.scaled[:, choice.main]


def successive_concessions(choice: Choice) -> Floats:
    """Each criterion in turn keeps those within its concession of the best. Winners leave, and the rest go again."""
    order = choice.order.tolist()
    # The last criterion concedes nothing, and a second pass with no concessions settles what is still level.
    allowed = [*(choice.concession(column) * (1 + 1e-9) for column in order[:-1]), *[0.0] * (len(order) + 1)]
    steps = list(zip(choice.merits.T[order * 2].tolist(), allowed, strict=True))
    left, ahead = list(range(len(choice.values))), np.zeros(len(choice.values))
    while left:
        kept = left
        for merits, concession in steps:
            least = max(merits[row] for row in kept) - concession
            if len(kept := [row for row in kept if merits[row] >= least]) == 1:
                break
        ahead[kept] = len(ahead) - len(left)
        left = [row for row in left if row not in kept]
    return _share_not_ahead(ahead)


def _shortfalls(choice: Choice) -> Floats:
    """By how much of each weighted criterion's range the first alternative is worse than the second."""
    scaled = choice.scaled[:, choice.order]
    return np.maximum(scaled - scaled[:, None], 0)


def outranking(choice: Choice) -> tuple[Bools, float, float]:
    """ELECTRE I: whether the row outranks the column, and the thresholds of concordance and discordance used."""
    shortfalls, others = _shortfalls(choice), ~np.eye(len(choice.values), dtype=bool)
    concordance, discordance = (shortfalls == 0) @ choice.weights[choice.order], shortfalls.max(2)
    least, most = (
        float(index[others].mean()) if math.isnan(given) and others.any() else given
        for index, given in ((concordance, choice.least_concordance), (discordance, choice.most_discordance))
    )
    return others & (concordance >= least - TIE) & (discordance <= most + TIE), least, most


def electre(choice: Choice) -> Floats:
    """How many it outranks, less how many outrank it."""
    outranks = outranking(choice)[0]
    return np.asarray(outranks.sum(1) - outranks.sum(0), float)


def kernel(outranks: Bools) -> Bools:
    """Those that outrank all the rest and not each other. Alternatives in a cycle count as one."""
    reaches = outranks | np.eye(len(outranks), dtype=bool)
    for via in range(len(outranks)):
        reaches |= reaches[:, via, None] & reaches[via]
    level, inside = reaches & reaches.T, np.zeros(len(outranks), bool)
    # Whatever reaches an alternative from outside its cycle is itself reached by fewer, and so is settled before it.
    for row in np.argsort(reaches.sum(0), kind="stable"):
        inside[level[row]] = not outranks[inside & ~level[row]][:, level[row]].any()
    return inside


def ahp(choice: Choice) -> Floats:
    """Priorities under each criterion are judged in pairs, or else are in the ratios of the values."""
    local = np.exp(_log_ratios(choice, (column for column in choice.order if column not in choice.judged)))
    for column, judged in choice.judged.items():
        local[:, column] = judged
    total: Floats = local / local.sum(0) @ choice.weights
    return total


def non_dominance(preference: Floats) -> Floats:
    """Orlovsky: 1 less the strongest strict preference of any other alternative over this one."""
    degrees: Floats = 1 - (preference - preference.T).max(0)
    return degrees


def fuzzy(choice: Choice) -> Floats:
    """Non-dominance both in the intersection of the criteria's relations and in their weighted sum."""
    no_worse = 1 - _shortfalls(choice)
    return np.minimum(non_dominance(no_worse.min(2)), non_dominance(no_worse @ choice.weights[choice.order]))


def cost_effectiveness(choice: Choice) -> Floats:
    """The weighted product of the other criteria, for each unit of cost."""
    if choice.cost is None:
        raise NotApplicable("No criterion is named as the cost.")
    powers = np.where(np.arange(len(choice.weights)) == choice.cost, 0, choice.weights)
    if not powers.any():
        raise NotApplicable("No criterion but '{}' has any weight.", choice.cost)
    powers /= powers.sum()
    powers[choice.cost] = 1
    return _against_best(_log_ratios(choice, np.flatnonzero(powers)) @ powers)


METHODS: dict[Method, Callable[[Choice], Floats]] = {
    "weighted_sum": weighted_sum,
    "maximin": maximin,
    "weighted_product": weighted_product,
    "ideal_point": ideal_point,
    "lexicographic": lexicographic,
    "dominant_criterion": dominant_criterion,
    "successive_concessions": successive_concessions,
    "electre": electre,
    "ahp": ahp,
    "fuzzy": fuzzy,
    "cost_effectiveness": cost_effectiveness,
}
