"""The methods against plain loops over their textbook definitions, in exact fractions, on tables full of ties."""

import math
import random
from dataclasses import replace
from fractions import Fraction
from itertools import permutations
from statistics import mean

import numpy as np
import pytest

from reliability.core.decision import methods
from reliability.core.decision.choice import Choice, places


class Table:
    def __init__(self, seed):
        draw = random.Random(seed)
        self.rows, self.columns = range(draw.randint(2, 6)), range(draw.randint(2, 4))
        self.values = [[draw.randint(1, 6) for _ in self.columns] for _ in self.rows]
        self.maximise = [column > 0 and draw.random() < 0.6 for column in self.columns]
        points = [draw.randint(1, 4) for _ in self.columns]
        self.weights = [Fraction(own, sum(points)) for own in points]
        self.by_importance = sorted(self.columns, key=lambda column: -points[column])
        self.choice = Choice(np.array(self.values, float), np.array(self.maximise), np.array(self.weights, float))

    def lead(self, a, b, column):
        """By how much a is better than b."""
        return (self.values[a][column] - self.values[b][column]) * (1 if self.maximise[column] else -1)

    def lag(self, a, b, column):
        """By how much of the criterion's range a is worse than b."""
        span = max(self.lead(one, other, column) for one in self.rows for other in self.rows)
        return Fraction(max(self.lead(b, a, column), 0), span or 1)

    def places_by(self, beats):
        return [1 + sum(beats(other, row) for other in self.rows) for row in self.rows]


@pytest.fixture(params=range(40))
def table(request):
    return Table(request.param)


def test_in_lexicographic_order_the_most_important_difference_decides(table):
    def beats(a, b):
        return next((lead > 0 for column in table.by_importance if (lead := table.lead(a, b, column))), False)

    assert places(methods.lexicographic(table.choice)).tolist() == table.places_by(beats)


def test_a_dominant_criterion_alone_orders_the_alternatives(table):
    for named, column in [(None, table.by_importance[0]), *enumerate(table.columns)]:
        scores = methods.dominant_criterion(replace(table.choice, dominant=named))
        assert places(scores).tolist() == table.places_by(lambda a, b, column=column: table.lead(a, b, column) > 0)


@pytest.mark.parametrize("given_up", [0, 1, 2])
def test_successive_concessions_optimise_each_criterion_within_what_the_earlier_ones_give_up(table, given_up):
    def within(rows, column, allowed):
        return [a for a in rows if all(table.lead(b, a, column) <= allowed for b in rows)]

    choice = replace(table.choice, concessions=dict.fromkeys(table.columns, given_up))
    left, scores = list(table.rows), methods.successive_concessions(choice)
    for winner in choice.ranking(scores):
        feasible = left
        for column in table.by_importance[:-1]:
            feasible = within(feasible, column, given_up)
        assert winner in within(feasible, table.by_importance[-1], 0)
        left.remove(winner)
    if not given_up:
        assert scores.tolist() == methods.lexicographic(choice).tolist()


@pytest.mark.parametrize("thresholds", [None, (Fraction(1, 2), Fraction(2, 5)), (Fraction(2, 3), Fraction(1))])
def test_in_electre_one_outranks_another_with_enough_concordance_and_no_veto(table, thresholds):
    pairs = list(permutations(table.rows, 2))
    concordance = {pair: sum(table.weights[j] for j in table.columns if table.lead(*pair, j) >= 0) for pair in pairs}
    discordance = {pair: max(table.lag(*pair, j) for j in table.columns) for pair in pairs}
    least, most = thresholds or (mean(concordance.values()), mean(discordance.values()))
    arcs = {pair for pair in pairs if concordance[pair] >= least and discordance[pair] <= most}
    choice = table.choice
    if thresholds:
        choice = replace(choice, least_concordance=float(least), most_discordance=float(most))
    assert set(zip(*np.nonzero(methods.outranking(choice)[0]), strict=True)) == arcs
    assert methods.electre(choice).tolist() == [sum((a == row) - (b == row) for a, b in arcs) for row in table.rows]


def test_fuzzy_preference_is_orlovskys_non_dominance_in_both_convolutions(table):
    def intersection(a, b):
        return min(1 - table.lag(a, b, j) for j in table.columns)

    def weighted(a, b):
        return sum(table.weights[j] * (1 - table.lag(a, b, j)) for j in table.columns)

    def undominated(relation, a):
        return 1 - max(max(relation(b, a) - relation(a, b), 0) for b in table.rows)

    degrees = [float(min(undominated(intersection, row), undominated(weighted, row))) for row in table.rows]
    assert methods.fuzzy(table.choice) == pytest.approx(degrees)


def test_cost_effectiveness_is_the_effect_bought_by_one_unit_of_cost(table):
    powers = {
        j: table.weights[j] / (1 - table.weights[0]) * (1 if table.maximise[j] else -1) for j in table.columns[1:]
    }
    bought = [math.prod(row[j] ** float(power) for j, power in powers.items()) / row[0] for row in table.values]
    assert methods.cost_effectiveness(replace(table.choice, cost=0)) == pytest.approx(np.divide(bought, max(bought)))
