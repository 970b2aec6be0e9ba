"""The model that the data can bear, its tests, and the means of the levels."""

import math
from itertools import combinations, islice, product

import numpy as np
from scipy import special

from reliability.core.anova import residuals
from reliability.core.anova.means import Adjusted
from reliability.core.anova.model import Model, Term
from reliability.core.life.ranks import spread_out
from reliability.errors import InputError
from reliability.studies.anova.inputs import AnovaStudy
from reliability.studies.anova.reading import Experiment, read
from reliability.studies.anova.result import (
    AnovaCell,
    AnovaDifference,
    AnovaLevel,
    AnovaPoint,
    AnovaResidual,
    AnovaResult,
    AnovaTerm,
)
from reliability.studies.base.context import Context
from reliability.studies.base.results import Estimate
from reliability.studies.base.wording import counted, given, listed, number

ORDERS = {"none": 1, "pairs": 2, "all": 3}
MOST_COMPARED, MOST_POINTS = 30, 1000


def check(study: AnovaStudy, context: Context) -> None:
    _model(study, read(study, context), context)


def _model(study: AnovaStudy, experiment: Experiment, context: Context) -> Model:
    """The fullest that was asked for, and that leaves something to measure the scatter by."""
    asked = min(ORDERS[study.interactions], len(study.factors))
    for order in range(asked, 0, -1):
        if (model := Model(experiment.cells, order)).df:
            break
    else:
        raise InputError(
            "The factors use up every row, so nothing is left to tell their effects from chance. "
            "Repeat some measurements, or use fewer factors or levels.",
            "factors",
        )
    if order < asked:
        pooled = "the interaction" if asked == 2 else "the interactions" if order == 1 else "the three-way interaction"
        context.warn(
            f"No combination of levels was measured twice, so {pooled} cannot be tested, and must serve as the "
            "residual. If there is a real interaction, the tests understate the factors."
        )
    if not model.sum_squares:
        context.warn("The model fits every row exactly, so there is no scatter to test the effects against.")
    return model


def _warn_of_empty_cells(experiment: Experiment, context: Context) -> None:
    cells = experiment.cells
    filled = {tuple(experiment.cell_name(cell)) for cell in range(len(cells.count))}
    empty = islice((own for own in product(*experiment.levels.values()) if own not in filled), 3)
    context.warn(
        f"There are no rows for {counted(cells.empty, 'combination')} of levels "
        f"({'; '.join(' / '.join(own) for own in empty)}{' and others' * (cells.empty > 3)}). Interactions are tested "
        "on the rest, and the adjusted means take the factors' effects to add."
    )


def _variance_warning(experiment: Experiment, wide: residuals.Scatter, allowed_for: bool) -> str:
    groups = experiment.cells.groups(wide.term)

    def group(place: int) -> str:
        levels = experiment.cell_name(int((groups == place).argmax()))
        return f"{number(math.sqrt(wide.variance[place]), 2)} for {' / '.join(levels[own] for own in wide.term)}"

    factors = listed([list(experiment.levels)[own] for own in wide.term])
    remedy = (
        "The finding and the intervals therefore use each cell's own variance."
        if allowed_for
        else "Some cells have one row, so this cannot be allowed for, and the p-values and intervals are rough."
    )
    return (
        f"The variances differ widely with {factors}: the residual standard deviation is "
        f"{group(int(np.nanargmax(wide.variance)))} and {group(int(np.nanargmin(wide.variance)))}. The F test assumes "
        f"that they are equal. {remedy} The logarithm of the response may even them out."
    )


def _term(study: AnovaStudy, model: Model, term: Term, total: float, unequal: bool) -> AnovaTerm:
    effect = model.effect(term)
    squares, error = effect.sum_squares if effect.df else math.nan, model.sum_squares / model.df
    return AnovaTerm(
        **vars(effect),
        factors=[study.factors[own] for own in term],
        mean_square=squares / max(effect.df, 1),
        significant=(effect.p_unequal if unequal else effect.p) < 1 - study.confidence,
        eta_squared=squares / total,
        partial_eta_squared=np.divide(squares, squares + model.sum_squares),
        omega_squared=np.maximum(squares - effect.df * error, 0) / (total + error),
    )


def _levels(
    model: Model, factor: int, names: list[str], adjusted: Adjusted, confidence: float
) -> dict[str, AnovaLevel]:
    rows = np.bincount(model.cells.levels[factor], model.cells.count)
    deviations = np.sqrt(residuals.scatter(model, (factor,)).variance)
    return {
        name: AnovaLevel(rows=int(count), adjusted_mean=Estimate.of(mean), residual_deviation=deviation)
        for name, count, mean, deviation in zip(names, rows, adjusted.means(confidence), deviations, strict=True)
    }


def _points(experiment: Experiment, model: Model) -> list[AnovaPoint]:
    scaled = residuals.standardised(model)
    order = np.argsort(scaled, kind="stable")[: np.isfinite(scaled).sum()]
    # Blom's plotting positions.
    scores = special.ndtri((np.arange(len(order)) + 0.625) / (len(order) + 0.25))
    return [
        AnovaPoint(
            row=experiment.row_numbers[order[rank]],
            fitted=model.fitted[model.cells.of_row[order[rank]]] + model.cells.origin,
            residual=model.residuals[order[rank]],
            standardised=scaled[order[rank]],
            normal_score=scores[rank],
        )
        for rank in (spread_out(len(order), MOST_POINTS) if len(order) else [])
    ]


def _diagnose(experiment: Experiment, model: Model, context: Context) -> tuple[bool, bool]:
    """Whether the variances differ widely, and whether that can be allowed for."""
    if experiment.cells.empty:
        _warn_of_empty_cells(experiment, context)
    wide, row = residuals.widest_scatter(model), residuals.stray(model)
    # One mistyped value can pass for a wide variance, and a wide variance for a stray value.
    if row is not None and not (wide and residuals.widest_scatter(model.without(row))):
        context.warn(f"Row {experiment.row_numbers[row]} lies further from its fitted value than chance explains.")
    unequal = wide is not None and bool(experiment.cells.count.min() > 1 and experiment.cells.variance.any())
    if wide:
        context.warn(_variance_warning(experiment, wide, unequal))
    return wide is not None, unequal


def run(study: AnovaStudy, context: Context) -> AnovaResult:
    experiment = read(study, context)
    cells, model = experiment.cells, _model(study, experiment, context)
    differ, unequal = _diagnose(experiment, model, context)
    total = float(((cells.response - cells.response.mean()) ** 2).sum())
    terms = {}
    for done, term in enumerate(model.terms):
        context.progress(done / (len(model.terms) + 1))
        terms[":".join(study.factors[own] for own in term)] = _term(study, model, term, total, unequal)
    if lost := [" × ".join(own.factors) for own in terms.values() if not own.df]:
        context.warn(f"The filled cells cannot tell these from the other terms, so they have no test: {listed(lost)}.")
    means, levels, differences = {}, {}, {}
    for factor, (name, names) in enumerate(experiment.levels.items()):
        adjusted = Adjusted.of(model, factor, unequal)
        levels[name] = _levels(model, factor, names, adjusted, study.confidence)
        sums = np.bincount(cells.levels[factor], cells.mean * cells.count)
        means[name] = {own: sums[place] / levels[name][own].rows + cells.origin for place, own in enumerate(names)}
        if len(names) > MOST_COMPARED:
            context.warn(f"'{name}' has more than {given(MOST_COMPARED)} levels, so they are not compared in pairs.")
            continue
        pairs = zip(combinations(names, 2), adjusted.differences(study.confidence), strict=True)
        differences[name] = [AnovaDifference.of(row, level=later, minus=earlier) for (earlier, later), row in pairs]
    return AnovaResult(
        response=experiment.response,
        rows=len(cells.response),
        terms=terms,
        residual=AnovaResidual(sum_squares=model.sum_squares, df=model.df, mean_square=model.sum_squares / model.df),
        total_sum_squares=total,
        r_squared=max(1 - model.sum_squares / total, 0),
        means=means,
        levels=levels,
        differences=differences,
        cells=[
            AnovaCell(levels=experiment.cell_name(cell), rows=rows, mean=mean + cells.origin, deviation=np.sqrt(own))
            for cell, (rows, mean, own) in enumerate(zip(cells.count, cells.mean, cells.variance, strict=True))
        ],
        empty_cells=cells.empty,
        variances_differ=differ,
        unequal_variances_used=unequal,
        residuals=_points(experiment, model),
    )
