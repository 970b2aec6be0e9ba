"""An analysis of variance, as blocks."""

import math

from reliability.studies.anova import charts
from reliability.studies.anova.charts import term_title
from reliability.studies.anova.inputs import AnovaStudy
from reliability.studies.anova.result import AnovaResult, AnovaTerm
from reliability.studies.base import wording
from reliability.studies.base.blocks import Block, Figure, Figures, Finding, Notes, Table
from reliability.studies.base.results import Estimate
from reliability.studies.base.wording import given, listed, number, percent

MOST_UNFOLDED = 10
# A mean this many times its scatter is written out in full, since a power of ten would hide what differs.
CONSTANT_DIGITS = 1e5


def _p(p: float, study: AnovaStudy) -> str:
    """Two digits, or more if those would hide which side of the threshold it is on."""
    threshold = wording.complement(study.confidence)
    return wording.against(Estimate(value=p), threshold)[0] if abs(p / threshold - 1) < 0.1 else number(p, 2)


def _mean(value: float, result: AnovaResult) -> str:
    """With the digits that the scatter calls for, however many leading ones are constant."""
    scatter = math.sqrt(result.total_sum_squares / result.rows)
    if abs(value) > CONSTANT_DIGITS * scatter:
        return wording.fixed(value, max(2 - math.floor(math.log10(scatter)), 0))
    return wording.central(Estimate(value=value, lower=value - scatter, upper=value + scatter))


def _ends(mean: Estimate, result: AnovaResult) -> str:
    if math.isnan(mean.lower):
        return "–"
    ends = f"{_mean(mean.lower, result)} to {_mean(mean.upper, result)}"
    return wording.worded(ends, lower=mean.lower, upper=mean.upper)


def _named(term: AnovaTerm) -> str:
    return term.factors[0] if len(term.factors) == 1 else f"the interaction of {listed(term.factors)}"


def _contrast(study: AnovaStudy, result: AnovaResult, factor: str) -> str:
    """The two levels that lie furthest apart."""
    known = [own for own in result.differences.get(factor, []) if not math.isnan(own.value)]
    if not known:
        return ""
    widest = max(known, key=lambda own: abs(own.value))
    high, low = (widest.level, widest.minus) if widest.value > 0 else (widest.minus, widest.level)
    lower, upper = (widest.lower, widest.upper) if widest.value > 0 else (-widest.upper, -widest.lower)
    gap = wording.estimated(Estimate(value=abs(widest.value), lower=lower, upper=upper), confidence=study.confidence)
    top, bottom = (_mean(result.levels[factor][own].adjusted_mean.value, result) for own in (high, low))
    return f" By {factor}, it averages {top} for {high} and {bottom} for {low}, a difference of {gap}."


def _finding(study: AnovaStudy, result: AnovaResult) -> Finding:
    tested = sorted((own for own in result.terms.values() if not math.isnan(own.p)), key=lambda own: -own.sum_squares)
    if not tested:
        why = "the factors change together" if result.residual.sum_squares else "the model fits each row exactly"
        return Finding(f"No effect on {result.response} can be tested in these {given(result.rows)} rows, since {why}.")

    def evidence(term: AnovaTerm) -> str:
        p = _p(term.p_unequal if result.unequal_variances_used else term.p, study)
        return f"{_named(term)} (p = {p}, {percent(term.eta_squared)} of the variation)"

    clear, rest = ([own for own in tested if own.significant == wanted] for wanted in (True, False))
    if not clear:
        return Finding(
            f"No factor has a clear effect on {result.response}. The largest is {evidence(tested[0])}. "
            "More rows could still show one."
        )
    text = f"The response, {result.response}, depends on {listed([evidence(own) for own in clear])}."
    if result.unequal_variances_used:
        text += " This allows for unequal variances."
    if main := next((own.factors[0] for own in clear if len(own.factors) == 1), None):
        text += _contrast(study, result, main)
    if any(len(own.factors) > 1 for own in clear):
        text += " Where factors interact, the effect of one depends on the level of the other."
    if quiet := [own.factors[0] for own in rest if len(own.factors) == 1]:
        text += f" There is no clear effect of {listed(quiet)} alone."
    return Finding(text)


def _terms(study: AnovaStudy, result: AnovaResult) -> Table:
    unequal, residual = result.unequal_variances_used, result.residual
    columns = ["Source", "Sum of squares", "df", "Mean square", "F", "p", *["p, unequal variances"] * unequal]
    columns += ["η²", "Partial η²", "ω²"]
    rows = [
        [
            term_title(own),
            *(number(own.sum_squares, 4), given(own.df), number(own.mean_square, 4), number(own.f)),
            *(_p(p, study) for p in [own.p, *[own.p_unequal] * unequal]),
            *(number(size, 2) for size in (own.eta_squared, own.partial_eta_squared, own.omega_squared)),
        ]
        for own in result.terms.values()
    ]
    rows.append(["Residual", number(residual.sum_squares, 4), given(residual.df), number(residual.mean_square, 4)])
    rows.append(["Total", number(result.total_sum_squares, 4), given(result.rows - 1)])
    note = (
        "Type II sums of squares. η² is a term's share of the total, partial η² its share beside the residual alone, "
        "and ω² is η² less what chance would give."
    )
    return Table("Analysis of variance", columns, [row + [""] * (len(columns) - len(row)) for row in rows], note)


def _factor(study: AnovaStudy, result: AnovaResult, factor: str) -> list[Table]:
    interval, levels = f"{wording.level(study.confidence)} interval", result.levels[factor]
    rows = [
        [
            *(name, given(own.rows), _mean(result.means[factor][name], result)),
            *(_mean(own.adjusted_mean.value, result), _ends(own.adjusted_mean, result)),
            number(own.residual_deviation),
        ]
        for name, own in levels.items()
    ]
    columns = ["Level", "Rows", "Mean", "Adjusted mean", interval, "Residual standard deviation"]
    tables = [Table(f"Levels of {factor}", columns, rows, folded=len(rows) > MOST_UNFOLDED)]
    pairs = [
        [
            *(own.level, own.minus, wording.central(own), wording.span(own) or "–"),
            "–" if math.isnan(own.lower) else "yes" if own.lower > 0 or own.upper < 0 else "no",
        ]
        for own in result.differences.get(factor, [])
    ]
    method = "Tamhane's" if result.unequal_variances_used else "Tukey's"
    note = f"{method} intervals for the adjusted means, which hold for all pairs together." if len(pairs) > 1 else ""
    if pairs:
        columns = ["Level", "Less level", "Difference", interval, "Clear of 0"]
        tables.append(Table(f"Differences by {factor}", columns, pairs, note, folded=len(pairs) > MOST_UNFOLDED))
    return tables


def present(study: AnovaStudy, result: AnovaResult) -> list[Block]:
    cells = [[*own.levels, given(own.rows), _mean(own.mean, result), number(own.deviation)] for own in result.cells]
    scatter = number(math.sqrt(result.residual.mean_square))
    return [
        _finding(study, result),
        Figures(
            [
                Figure("Variation explained", percent(result.r_squared), "by all terms together"),
                Figure("Residual standard deviation", scatter, f"on {given(result.residual.df)} df"),
                Figure("Rows", given(result.rows), f"in {wording.counted(len(cells), 'cell')}"),
            ]
        ),
        charts.shares(result),
        *charts.means(result, study.confidence),
        *charts.interactions(result),
        *charts.residuals(result),
        _terms(study, result),
        *(table for factor in result.levels for table in _factor(study, result, factor)),
        Table("Cells", [*result.levels, "Rows", "Mean", "Standard deviation"], cells, folded=True),
        Notes(
            "Assumptions",
            [
                f"An effect is called clear if p is below {given(wording.complement(study.confidence))}, which is 1 "
                "less the confidence. Each term is tested by itself.",
                "Rows are independent, and the residuals are about normal. Repeated readings of one piece are not "
                "independent: use their mean.",
                "Factors are fixed: the result is about these levels, and a number is only a level's name.",
            ],
        ),
    ]
