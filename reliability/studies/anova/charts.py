"""The plots of an analysis of variance."""

from collections import defaultdict
from itertools import combinations

import numpy as np

from reliability.studies.anova.result import AnovaResult, AnovaTerm
from reliability.studies.base import wording
from reliability.studies.base.blocks import Axis, Chart, Mark, Series

MOST_LEVELS, MOST_LINES = 60, 7


def term_title(term: AnovaTerm) -> str:
    return " × ".join(term.factors)


def _levels_axis(factor: str, result: AnovaResult) -> Axis:
    names = list(result.levels[factor])
    return Axis(factor, ticks=list(enumerate(names)), range=(-0.5, len(names) - 0.5))


def shares(result: AnovaResult) -> Chart:
    rows = {term_title(own): own.eta_squared for own in result.terms.values() if own.df}
    names, values = [*rows, "Residual scatter"], 100 * np.array([*rows.values(), 1 - result.r_squared])
    series = Series("Share", "rows", values, names, in_legend=False)
    note = "" if abs(values.sum() - 100) < 0.5 else "The data are unbalanced, so the shares need not add up to 100 %."
    return Chart(
        "Where the variation comes from", Axis("Share of the sum of squares, %"), Axis(""), [series], note=note
    )


def means(result: AnovaResult, confidence: float) -> list[Chart]:
    charts = []
    for factor, levels in result.levels.items():
        value, lower, upper = np.array([list(vars(own.adjusted_mean).values()) for own in levels.values()]).T
        if len(levels) <= MOST_LEVELS and np.isfinite(value).any():
            series = Series("Mean", "points", range(len(levels)), value, y_low=lower, y_high=upper, in_legend=False)
            note = f"Means with any other factors held even, and their {wording.level(confidence)} intervals."
            axes = _levels_axis(factor, result), Axis(result.response)
            charts.append(Chart(f"By {factor}", *axes, [series], note=note, group="Means"))
    return charts


def _interaction(result: AnovaResult, across: str, lines: str) -> Chart:
    factors = list(result.levels)
    cells = defaultdict(list)
    for cell in result.cells:
        cells[cell.levels[factors.index(lines)], cell.levels[factors.index(across)]].append(cell.mean)
    series = []
    for colour, line in enumerate(result.levels[lines]):
        values = [np.mean(cells.get((line, level), np.nan)) for level in result.levels[across]]
        series.append(Series(line, "line", range(len(values)), values, colour=colour, in_legend=False))
        series.append(Series(f"{lines}: {line}", "points", range(len(values)), values, colour=colour))
    note = "Means of the cells. Lines that are not parallel show an interaction."
    axes = _levels_axis(across, result), Axis(result.response)
    return Chart(f"{lines} × {across}", *axes, series, note=note, group="Interactions")


def interactions(result: AnovaResult) -> list[Chart]:
    """The factor with fewer levels gives the lines."""
    pairs = (sorted(pair, key=lambda own: len(result.levels[own])) for pair in combinations(result.levels, 2))
    return [
        _interaction(result, across, lines)
        for lines, across in pairs
        if len(result.levels[lines]) <= MOST_LINES and len(result.levels[across]) <= MOST_LEVELS
    ]


def residuals(result: AnovaResult) -> list[Chart]:
    if not result.residuals:
        return []

    def points(x: str, y: str) -> Series:
        along, up = ([getattr(own, key) for own in result.residuals] for key in (x, y))
        labels = [f"Row {own.row}" for own in result.residuals]
        return Series("Rows", "points", along, up, labels=labels, in_legend=False)

    ends = [result.residuals[0].normal_score, result.residuals[-1].normal_score]
    return [
        Chart(
            "Against fitted values",
            Axis(f"Fitted {result.response}"),
            Axis("Residual"),
            [points("fitted", "residual")],
            [Mark("y", 0, "")],
            "The scatter should be about as wide everywhere.",
            "Residuals",
        ),
        Chart(
            "Normal plot",
            Axis("Normal score"),
            Axis("Standardised residual"),
            [Series("Normal", "line", ends, ends, colour=7, in_legend=False), points("normal_score", "standardised")],
            note="Normal residuals lie along the line.",
            group="Residuals",
        ),
    ]
