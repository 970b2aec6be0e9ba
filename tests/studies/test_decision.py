import math
from itertools import permutations

import numpy as np
import pytest
from scipy import stats

from tests.helpers import outcome, refusal, result, warned

CRITERIA = {
    "mtbf": {"goal": "max", "weight": 5},
    "cost": {"goal": "min", "weight": 3},
    "mass": {"goal": "min", "weight": 2, "limit": 60},
}
UNWEIGHTED = {name: {key: own for key, own in rule.items() if key != "weight"} for name, rule in CRITERIA.items()}
TABLE = {
    "single": (9000, 100, 30),
    "duplex": (21000, 190, 52),
    "derated": (15000, 135, 38),
    "legacy": (8500, 140, 41),
    "triplex": (30000, 280, 75),
}


def inputs(criteria=CRITERIA, table=TABLE, **more):
    alternatives = {name: dict(zip(criteria, row, strict=True)) for name, row in table.items()}
    return {"criteria": criteria, "alternatives": alternatives, **more}


def decide(*given, **more):
    return result("decision", **inputs(*given, **more))


def maximised(*weights):
    return {f"c{n}": {"goal": "max", "weight": weight} for n, weight in enumerate(weights)}


def scores(found, method):
    return list(found.methods[method].scores.values())


def test_limits_exclude_first_and_a_value_on_its_limit_stays():
    found = decide()
    assert (found.excluded, found.past_limits) == (["triplex"], {"triplex": ["mass"]})
    assert (found.pareto, found.dominated_by) == (["derated", "duplex", "single"], {"legacy": ["derated", "single"]})
    assert decide(CRITERIA | {"mtbf": {"goal": "max", "weight": 5, "limit": 15000}}).pareto == ["derated", "duplex"]


def test_rounding_in_the_last_digit_does_not_exclude():
    criteria = {"x": {"goal": "min", "limit": 0.3}}
    assert decide(criteria, {"on it": [0.1 + 0.2], "past it": [0.3000001]}).excluded == ["past it"]


def test_scores_agree_with_pymcdm():
    # pymcdm 1.4.0: WSM with min-max scaling, TOPSIS with vector scaling, WPM, and WSM with scaling by sums.
    found, product = decide(), np.array([0.235722811772, 0.266064852457, 0.265273207573, 0.194544469799])
    assert scores(found, "weighted_sum") == pytest.approx([0.52, 0.5, 0.570606060606, 0.266666666667])
    assert scores(found, "ideal_point") == pytest.approx(
        [0.339789825323, 0.670034446418, 0.538773488819, 0.206648655796]
    )
    assert scores(found, "weighted_product") == pytest.approx(product / product.max())
    assert scores(found, "ahp") == pytest.approx([0.249293577279, 0.286466260128, 0.265689513948, 0.198550648644])
    assert scores(found, "maximin") == pytest.approx([0.04, 0, 0.52, 0])


def reciprocal(size, *upper):
    matrix = np.ones((size, size))
    matrix[np.triu_indices(size, 1)] = upper
    return np.where(np.tri(size, dtype=bool), 1 / matrix.T, matrix).tolist()


def test_ahp_gives_the_published_choice_of_a_leader():
    # Wikipedia's example, with the figures that the manual of AHPy 2.1 prints for it.
    judged = {"experience": (1 / 4, 4, 9), "education": (3, 1 / 5, 1 / 7), "charisma": (5, 9, 4), "age": (1 / 3, 5, 9)}
    found = result(
        "decision",
        criteria={name: {"goal": "max"} for name in judged},
        alternatives={"Moll": {}, "Nell": {}, "Sue": {}},
        pairwise=reciprocal(4, 4, 3, 7, 1 / 3, 3, 5),
        comparisons={name: reciprocal(3, *upper) for name, upper in judged.items()},
        method="ahp",
    )
    assert list(found.weights.values()) == pytest.approx([0.548, 0.127, 0.270, 0.056], abs=6e-4)
    assert found.consistency_ratio == pytest.approx(0.044, abs=6e-4)
    assert scores(found, "ahp") == pytest.approx([0.358, 0.493, 0.150], abs=1e-3)
    assert found.best == "Nell"


def test_the_one_wrong_judgement_is_pointed_at_with_what_it_should_be():
    true = np.array([8, 4, 4, 2, 1])
    for row, column in permutations(range(5), 2):
        matrix = true[:, None] / true
        matrix[row, column] *= 16
        matrix[column, row] /= 16
        criteria = {f"c{n}": {"goal": "max"} for n in range(5)}
        done = outcome("decision", **inputs(criteria, {"a": [1] * 5}, pairwise=matrix.tolist()))
        worst = done.result.least_consistent
        assert (worst.first, worst.second) == (f"c{row}", f"c{column}")
        assert (worst.implied, worst.consistency_ratio_if_revised) == pytest.approx((true[row] / true[column], 0))
        assert warned(done, f"least consistent judgement: 'c{row}' against 'c{column}'")


def test_consistent_judgements_are_not_faulted_and_of_three_none_is_singled_out():
    found = decide(UNWEIGHTED, pairwise=[[1, 2, 4], ["1/2", 1, 2], ["1 / 4", 0.5, 1]])
    assert list(found.weights.values()) == pytest.approx([4 / 7, 2 / 7, 1 / 7])
    assert (found.consistency_ratio, found.least_consistent) == (0, None)
    assert warned(outcome("decision", **inputs(UNWEIGHTED, pairwise=reciprocal(3, 5, 1 / 5, 5))), "any one may be at")


def test_the_experts_concordance_is_friedmans_statistic_rescaled():
    random = np.random.default_rng(3)
    for experts in range(3, 9):
        ranks = stats.rankdata(random.integers(0, 3, (experts, 3)), axis=1)
        found, friedman = decide(UNWEIGHTED, expert_ranks=ranks.tolist()), stats.friedmanchisquare(*ranks.T)
        assert (found.concordance, found.concordance_p) == pytest.approx(
            (friedman.statistic / (2 * experts), friedman.pvalue)
        )
        assert list(found.weights.values()) == pytest.approx((4 - ranks).sum(0) / (6 * experts))


def test_ties_written_as_equal_whole_ranks_are_weighed_as_given_with_a_warning():
    done = outcome("decision", **inputs(UNWEIGHTED, expert_ranks=[[1, 1, 3], [1, 2, 3], [2, 1, 3]]))
    assert list(done.result.weights.values()) == pytest.approx([8 / 19, 8 / 19, 3 / 19])
    friedman = stats.friedmanchisquare([1, 1, 2], [1, 2, 1], [3, 3, 3])
    assert done.result.concordance == pytest.approx(friedman.statistic / 6)
    assert warned(done, "expert 1 are not places in an order")


def test_the_methods_that_follow_an_order_of_criteria():
    table = {"a": (100, 1, 1), "b": (100, 2, 0), "c": (96, 9, 1), "d": (95, 8, 5), "e": (50, 10, 9)}
    criteria = maximised(3, 2, 1)
    criteria["c0"]["concession"], criteria["c1"]["concession"] = 5, 1
    found = decide(criteria, table)
    assert found.methods["lexicographic"].ranking == ["b", "a", "c", "d", "e"]
    assert set(found.methods["dominant_criterion"].best) == {"a", "b"}
    # Conceding 5 keeps a to d; conceding 1 keeps c and d; the last criterion prefers d. Without them, a beats b on it.
    assert found.methods["successive_concessions"].ranking == ["d", "c", "a", "b", "e"]
    assert decide(criteria, table, dominant="c2", method="dominant_criterion").best == "e"


def test_electre_and_fuzzy_preference_worked_by_hand():
    table = {"a": (10, 6, 0), "b": (8, 0, 10), "c": (0, 10, 5), "d": (7, 5, 0)}
    found = decide(maximised(5, 3, 2), table, least_concordance=0.5, most_discordance=0.5)
    # a is no worse than c on half the weight and is behind by 0.4 and 0.5; so is d. b is behind d by 0.5 at most.
    assert found.outranking.outranks == {"a": ["c", "d"], "b": ["d"], "c": [], "d": ["c"]}
    assert (found.outranking.kernel, scores(found, "electre")) == (["a", "b"], [2, 1, -2, -1])
    # In the intersection a beats c by 1 - 0.5, b beats c by 0, and b beats d by 1 - 0.5.
    # The weighted sums are 0.68, 0.6, 0.4 and 0.5. But b is behind a by 0.6 at most, and a behind b by 1.
    assert scores(found, "fuzzy") == pytest.approx([0.6, 0.8, 0.5, 0.5])


def test_cost_effectiveness_of_one_effect_is_its_ratio_to_cost_and_warns_without_a_limit():
    criteria, table = {"life": {"goal": "max"}, "price": {"goal": "min"}}, {"toy": (10, 1), "real": (800, 100)}
    done = outcome("decision", **inputs(criteria, table, cost="price"))
    assert scores(done.result, "cost_effectiveness") == pytest.approx([1, 0.8])
    assert warned(done, "favours cheap designs")
    criteria["life"]["limit"] = 5
    assert not outcome("decision", **inputs(criteria, table, cost="price")).warnings
    assert "cost_effectiveness" in decide(criteria, table).not_applied


def test_methods_that_take_ratios_are_left_out_for_values_of_zero_or_less():
    table = TABLE | {"single": (9000, 100, 0)}
    assert set(decide(CRITERIA, table).not_applied) == {"weighted_product", "ahp", "cost_effectiveness"}
    assert "'mass' has a value that is not above 0" in refusal("decision", **inputs(CRITERIA, table, method="ahp"))


def test_the_weight_that_changes_the_winner_is_where_two_lines_cross():
    random = np.random.default_rng(5)
    for _ in range(6):
        values, weights = random.random((5, 3)), random.dirichlet(np.ones(3))
        found = decide(maximised(*weights), {f"a{n}": row for n, row in enumerate(values.tolist())})
        scaled = (values - values.min(0)) / np.ptp(values, axis=0)
        lead = scaled[np.argmax(scaled @ weights)] - scaled
        for column, own in enumerate(found.sensitivity.values()):
            at_zero = (lead @ weights - lead[:, column] * weights[column]) / (1 - weights[column])
            lines = enumerate(zip(at_zero, lead[:, column], strict=True))
            crossings = [(zero / (zero - one), f"a{n}") for n, (zero, one) in lines if zero * one < -1e-12]
            below = max((point for point in crossings if point[0] < weights[column]), default=None)
            above = min((point for point in crossings if point[0] > weights[column]), default=None)
            for shift, point in ((own.down, below), (own.up, above)):
                assert (shift and (shift.weight, shift.winner)) == (point and (pytest.approx(point[0]), point[1]))


def test_under_another_deciding_method_the_winner_changes_at_the_weight_shown():
    shift = decide(method="ideal_point").sensitivity["mtbf"].down
    for step, winner in ((1e-6, "duplex"), (-1e-6, shift.winner)):
        weight = shift.weight + step
        shares = (weight, 0.6 * (1 - weight), 0.4 * (1 - weight))
        criteria = {
            name: rule | {"weight": share} for (name, rule), share in zip(CRITERIA.items(), shares, strict=True)
        }
        assert decide(criteria, method="ideal_point").best == winner


def test_no_method_prefers_a_dominated_design_and_none_depends_on_units_or_on_the_order_of_rows():
    random = np.random.default_rng(7)
    for _ in range(12):
        table = {f"a{n}": row for n, row in enumerate(random.integers(1, 5, (6, 3)).tolist())}
        found = decide(CRITERIA, table)
        other = decide(CRITERIA, {name: [row[0] * 1e6, row[1] / 1024, row[2]] for name, row in reversed(table.items())})
        for key, method in found.methods.items():
            assert method.ranking[0] in found.pareto, key
            assert method.scores == pytest.approx(other.methods[key].scores), key


def test_agreement_counts_first_places():
    found = decide()
    assert found.agreement.first_by["legacy"] == []
    assert {"weighted_sum", "maximin"} <= set(found.agreement.first_by["derated"])
    assert {"ideal_point", "lexicographic", "ahp"} <= set(found.agreement.first_by["duplex"])
    assert decide(CRITERIA, {"good": (9, 1, 1), "bad": (1, 9, 9)}).agreement.concordance == pytest.approx(1)


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ({"a": (1, 1, 99)}, "No alternative is within the limits"),
        ({"a": (1, 1, 99), "b": (1, 1, 1)}, "“b” is the only alternative within the limits"),
        ({"a": (1, 1, 1), "b": (1, 1, 1)}, "“a” and “b” tie for first place"),
        ({"a": (2, 1, 1), "b": (1, 1, 1)}, "No other is better in any respect"),
        (TABLE, "“single” would win if the weight of “mtbf” fell from 50.0"),
    ],
)
def test_the_finding_says_what_kind_of_answer_it_is(table, words):
    assert words in outcome("decision", **inputs(CRITERIA, table)).blocks()[0]["text"]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"alternatives": {"a": {"mtbf": 1, "cost": 1}}}, "alternatives.a: It has no value for 'mass'"),
        ({"alternatives": {"a": {"mtbf": 1, "cots": 1}}}, "Did you mean 'cost'"),
        ({"alternatives": {"a": {"mtbf": math.inf}}}, "alternatives.a.mtbf"),
        ({"pairwise": [[1, 2], [0.5, 1]]}, "3 rows of 3 numbers"),
        ({"pairwise": [[1, 2, 2], [2, 1, 2], [0.5, 0.5, 1]]}, "the reverse must be 0.5, not 2"),
        ({"pairwise": [[1, "1/0", 0]] * 3}, "pairwise.0.1"),
        ({"expert_ranks": [[1, 2, 3], [1, 2, 4]]}, "expert_ranks.1: Give each of the 3 criteria a rank"),
        ({"expert_ranks": [[1, 2, 3]], "pairwise": [[1] * 3] * 3}, "not both"),
        ({"criteria": {name: {"goal": "max", "weight": 0} for name in CRITERIA}}, "At least one weight"),
        ({"cost": "mtbf"}, "cannot be the cost"),
        (inputs(table={"20": (1, 1, 1), "10": (2, 2, 2)}, comparisons={"mass": [[1, 2], [0.5, 1]]}), "Order matters"),
    ],
)
def test_bad_input_is_refused_by_name(change, words):
    assert words in refusal("decision", **inputs() | change)
