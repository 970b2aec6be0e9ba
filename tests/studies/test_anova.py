import math
from itertools import product

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from statsmodels.formula.api import ols
from statsmodels.stats.anova import anova_lm
from statsmodels.stats.oneway import anova_oneway

from reliability.core.anova import residuals
from reliability.core.anova.model import Cells, Model
from tests.helpers import outcome, refusal, result, warned


def experiment(seed, shape, least=2, most=5, without=(), deviations=None):
    random, rows = np.random.default_rng(seed), []
    for cell in product(*map(range, shape)):
        mean = 0.7 * cell[0] + 0.5 * cell[0] * cell[-1] + random.normal(0, 0.3)
        for _ in range(0 if cell in without else random.integers(least, most + 1)):
            levels = {factor: f"{factor}{level}" for factor, level in zip("abc", cell, strict=False)}
            rows.append(levels | {"y": random.normal(mean, deviations[cell[0]] if deviations else 1)})
    return rows


def analysed(rows, **more):
    return outcome(
        "anova", **{"data": rows, "response": "y", "factors": [key for key in "abc" if key in rows[0]]} | more
    )


def samples(rows):
    return [group.to_numpy() for _, group in pd.DataFrame(rows).groupby("a")["y"]]


def assert_table_is(found, formula, rows):
    table = anova_lm(ols(formula, pd.DataFrame(rows)).fit(), typ=2)
    assert set(found.terms) == set(table.index) - {"Residual"}
    for name, term in found.terms.items():
        assert [term.sum_squares, term.df, term.f, term.p] == pytest.approx(list(table.loc[name]), rel=1e-7)
    assert [found.residual.sum_squares, found.residual.df] == pytest.approx(list(table.loc["Residual"])[:2])


@pytest.mark.parametrize(("seed", "shape"), list(enumerate([(4,), (2, 3), (5, 4), (2, 2, 2), (3, 4, 2)])))
def test_unbalanced_tables_are_those_of_statsmodels(seed, shape):
    rows = experiment(seed, shape, least=1)
    assert_table_is(analysed(rows).result, "y ~ " + "*".join("abc"[: len(shape)]), rows)


@pytest.mark.parametrize(("interactions", "formula"), [("none", "y ~ a + b + c"), ("pairs", "y ~ (a + b + c)**2")])
def test_interactions_that_are_left_out_are_pooled(interactions, formula):
    rows = experiment(7, (3, 2, 3))
    assert_table_is(analysed(rows, interactions=interactions).result, formula, rows)


@pytest.mark.parametrize(("shape", "formula"), [((4, 3), "y ~ a + b"), ((3, 3, 2), "y ~ (a + b + c)**2")])
def test_with_no_replication_the_highest_interaction_is_the_residual(shape, formula):
    done = analysed(rows := experiment(2, shape, 1, 1))
    assert_table_is(done.result, formula, rows)
    assert warned(done, "must serve as the residual")


def test_a_latin_square_gets_its_main_effects():
    done = analysed(
        rows := [row for row in experiment(3, (4, 4, 4), 1, 1) if sum(int(row[k][1]) for k in "abc") % 4 == 0]
    )
    assert_table_is(done.result, "y ~ a + b + c", rows)


def test_empty_cells_cost_the_interaction_its_degrees_of_freedom():
    done = analysed(rows := experiment(4, (3, 4), without=[(0, 0), (2, 1)]))
    frame = pd.DataFrame(rows).assign(cell=lambda own: own.a + own.b)
    fits = {terms: ols(f"y ~ {terms}", frame).fit() for terms in ("a", "b", "a + b", "cell")}
    for name, (less, more) in {"a": ("b", "a + b"), "b": ("a", "a + b"), "a:b": ("a + b", "cell")}.items():
        assert done.result.terms[name].sum_squares == pytest.approx(fits[less].ssr - fits[more].ssr)
        assert done.result.terms[name].df == fits[less].df_resid - fits[more].df_resid
    pair = next(own for own in done.result.differences["a"] if (own.level, own.minus) == ("a1", "a0"))
    assert pair.value == pytest.approx(fits["a + b"].params["a[T.a1]"])
    assert warned(done, "no rows for 2 combinations")


def test_factors_that_change_together_get_a_reason_and_no_test():
    done = analysed(experiment(5, (2, 2), without=[(0, 1), (1, 0)]))
    assert [(own.df, math.isnan(own.p)) for own in done.result.terms.values()] == [(0, True)] * 3
    assert math.isnan(done.result.differences["a"][0].value)
    assert "the factors change together" in done.blocks()[0]["text"]


def test_differences_have_the_intervals_of_scipys_tukey_test():
    found = analysed(rows := experiment(6, (4,), 4, 9), confidence=0.95).result
    theirs = stats.tukey_hsd(*samples(rows)).confidence_interval(0.95)
    assert len(found.differences["a"]) == 6
    for own in found.differences["a"]:
        place = int(own.level[1]), int(own.minus[1])
        assert (own.lower, own.upper) == pytest.approx((theirs.low[place], theirs.high[place]))


@pytest.mark.parametrize(("interactions", "formula"), [("all", "y ~ a*b"), ("none", "y ~ a + b")])
def test_adjusted_means_are_the_mean_prediction_over_the_other_factor(interactions, formula):
    found = analysed(rows := experiment(8, (3, 4), 2, 7), interactions=interactions).result
    fit = ols(formula, frame := pd.DataFrame(rows)).fit()
    design = pd.DataFrame(fit.model.exog).groupby([frame.a, frame.b]).mean().groupby(level=0).mean()
    for name, level in found.levels["a"].items():
        test, own = fit.t_test(design.loc[name].to_numpy()), level.adjusted_mean
        assert (own.value, own.lower, own.upper) == pytest.approx((test.effect[0], *test.conf_int(0.1)[0]))
        assert found.means["a"][name] == pytest.approx(frame.y[frame.a == name].mean())


def test_unequal_variances_are_allowed_for_as_statsmodels_and_welch_do():
    done = analysed(rows := experiment(9, (3,), 8, 15, deviations=[0.3, 1, 4]))
    assert warned(done, "variances differ widely with a")
    assert done.result.terms["a"].p_unequal == pytest.approx(anova_oneway(samples(rows), use_var="bf").pvalue)
    first, _, last = samples(rows)
    welch = stats.ttest_ind(last, first, equal_var=False).confidence_interval(0.9 ** (1 / 3))
    assert (done.result.differences["a"][1].lower, done.result.differences["a"][1].upper) == pytest.approx(welch)


def test_the_test_for_unequal_variances_keeps_its_level_where_the_f_test_does_not():
    random, counts = np.random.default_rng(0), [4, 4, 12, 12, 12, 12]
    levels = [np.repeat([0, 0, 1, 1, 2, 2], counts), np.repeat([0, 1] * 3, counts)]
    draws = random.normal(size=(600, sum(counts))) * np.where(levels[0] == 0, 4, 1)
    effects = [Model(Cells.of(levels, draw), 2).effect((0,)) for draw in draws]
    assert np.mean([own.p < 0.1 for own in effects]) > 0.3
    assert np.mean([own.p_unequal < 0.1 for own in effects]) == pytest.approx(0.1, abs=0.04)


def test_variances_are_compared_by_bartletts_test_and_equal_ones_seldom_draw_a_warning():
    random, levels = np.random.default_rng(1), np.repeat([0, 1, 2], [5, 8, 6])
    models = [Model(Cells.of([levels], draw), 1) for draw in random.normal(size=(400, len(levels)))]
    groups = [models[0].cells.response[levels == level] for level in range(3)]
    assert residuals.scatter(models[0], (0,)).p == pytest.approx(stats.bartlett(*groups).pvalue)
    assert np.mean([residuals.widest_scatter(own) is not None for own in models]) < 0.08


def test_effect_sizes_and_residuals_are_those_of_the_regression():
    found = analysed(rows := experiment(10, (3,), 5, 8)).result
    fit, term = ols("y ~ a", pd.DataFrame(rows)).fit(), found.terms["a"]
    assert (term.eta_squared, term.partial_eta_squared, found.r_squared) == pytest.approx([fit.rsquared] * 3)
    assert term.omega_squared == pytest.approx(2 * (fit.fvalue - 1) / (2 * (fit.fvalue - 1) + len(rows)))
    studentised = fit.get_influence().resid_studentized_internal
    assert [own.standardised for own in found.residuals] == pytest.approx(
        [studentised[own.row - 2] for own in found.residuals]
    )


def test_constant_leading_digits_cost_no_precision_and_are_not_rounded_away():
    rows = [row | {"y": round(row["y"] * 64) / 64} for row in experiment(11, (3, 2))]
    done = analysed([row | {"y": row["y"] + 2.0**40} for row in rows])
    assert_table_is(done.result, "y ~ a*b", rows)
    assert f"{done.result.levels['b']['b1'].adjusted_mean.value:.2f}" in done.blocks()[0]["text"]


def test_the_ceramic_example_gives_its_means_and_warns_of_its_variances():
    done = outcome("anova", data="ceramic_scratches.csv", response="chipless_depth", factors=["surface", "depth_rank"])
    assert done.result.means["surface"] == pytest.approx({"ground": 14.3, "polished": 3.6}, abs=0.05)
    assert done.result.terms["surface"].f == pytest.approx(99.9, abs=0.05)
    assert [own.significant for own in done.result.terms.values()] == [True, False, False]
    assert warned(done, "variances differ widely with surface")


def test_a_derived_response_is_the_same_as_a_column_worked_out_by_hand():
    marks = [{"a": row["a"], "mark length (mm)": 5 + row["y"] / 3, "yield": 2} for row in experiment(12, (3,))]
    depths = [{"a": row["a"], "y": 2 * (100 - math.sqrt(40_000 - row["mark length (mm)"] ** 2) / 2)} for row in marks]
    derived = {"R": 100, "depth": "R − √(4*R² − mark_length^2)/2"}
    found = analysed(marks, derived=derived, response="yield * depth").result
    assert found.means["a"] == pytest.approx(analysed(depths).result.means["a"])


def test_missing_responses_are_left_out_and_a_stray_one_is_named():
    rows = experiment(13, (2, 2), 12, 12)
    done = analysed([rows[0] | {"y": None}, *rows[1:]], response="2*y")
    assert done.result.terms["a"].f == pytest.approx(analysed(rows[1:]).result.terms["a"].f)
    assert warned(done, "missing in 1 row, left out: 2")
    assert analysed([rows[0] | {"y": "NA"}, *rows[1:]]).result.rows == len(rows) - 1
    assert warned(analysed([*rows, rows[0] | {"y": 7}]), "Row 50 lies further")


def test_levels_that_are_numbers_go_by_size_however_they_are_written():
    rows = [{"a": level, "y": y} for y, level in enumerate(["10", "9", "10.0", "9", "100", "100"])]
    assert list(analysed(rows).result.means["a"].items()) == [("9", 2), ("10", 1), ("100", 4.5)]


def test_codes_that_are_the_same_number_are_not_joined_in_silence():
    done = analysed([{"a": level, "y": y} for y, level in enumerate(["1.1", "1.10", "1e1", "1E1"] * 2)])
    assert warned(done, "joined: '1.10' with '1.1' and '1E1' with '1e1'")
    assert not warned(done, "kept apart")


def test_an_exact_fit_gives_sums_of_squares_and_no_test():
    done = analysed([{"a": a, "b": b, "y": 0.1 * a + 0.7 * b} for a, b in product(range(3), repeat=2)])
    assert (done.result.residual.sum_squares, done.result.terms["a"].sum_squares) == (0, pytest.approx(0.06))
    assert math.isnan(done.result.terms["a"].p)
    assert warned(done, "fits every row exactly")


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"response": "yy"}, "response: The table has no column 'yy'"),
        ({"response": "a"}, "Row 2, column 'a': 'a0' is not a number"),
        ({"response": "sqrt(y - 99)"}, "response: Row 2"),
        ({"response": "y.real"}, "is not arithmetic"),
        ({"response": "0 * y"}, "does not vary"),
        ({"derived": {"z": "z + 1"}}, "derived.z: 'z' is not defined"),
        ({"derived": {"y": 1}}, "has a column of this name"),
        ({"factors": ["a", "A"]}, "named twice"),
        ({"factors": ["y"]}, "cannot be a factor too"),
        ({"data": [{"a": "p", "y": 1}, {"a": "q", "y": 2}]}, "Repeat some measurements"),
        ({"data": [{"a": "p", "y": 1}, {"a": "p", "y": 2}]}, "only one level"),
        ({"data": [{"a": "p", "y": 1}, {"y": 2}]}, "Row 3, column 'a': the empty cell should name a level"),
        ({"data": [{"a": row, "y": row} for row in range(2001)]}, "combinations of levels"),
    ],
)
def test_bad_input_is_refused_by_name(changes, words):
    assert words in refusal("anova", **{"data": experiment(0, (2,)), "response": "y", "factors": ["a"]} | changes)


def test_a_single_factor_is_judged_at_the_studys_confidence():
    rows = [{"a": a, "y": y} for a, own in {"p": [1, 2, 3, 4], "q": [3, 4, 5, 6]}.items() for y in own]  # p is 0.07
    found = [result("anova", data=rows, response="y", factors=["a"], confidence=own) for own in (0.9, 0.95)]
    assert [(own.terms["a"].significant, own.differences["a"][0].lower > 0) for own in found] == [
        (True,) * 2,
        (False,) * 2,
    ]
