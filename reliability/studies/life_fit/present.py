"""A life fit in words and tables."""

import numpy as np

from reliability.core.life.catalogue import MODELS
from reliability.studies.base import lives, wording
from reliability.studies.base.blocks import Axis, Block, Chart, Figure, Figures, Finding, Notes, Series, Table
from reliability.studies.base.wording import counted, given, number
from reliability.studies.life_fit import calculator, charts
from reliability.studies.life_fit.fitting import ALLOWED, NEAR_EQUAL
from reliability.studies.life_fit.inputs import LifeFitStudy
from reliability.studies.life_fit.reading import physics_advice
from reliability.studies.life_fit.result import Fits, Goodness, LifeFitResult, NoFailures

METHODS = {
    "mle": (
        "Maximum likelihood, with likelihood-ratio bounds. The bounds hold for a model, "
        "and leave out the choice among models."
    ),
    "moments": "The method of moments: the model has the sample's mean and variance.",
    "quantiles": "The method of quantiles: the model passes through the observed shares of failures.",
    "rank_regression": "Regression of time on median rank, by Bernard's formula with Johnson's adjusted ranks.",
}


def present(study: LifeFitStudy, result: LifeFitResult) -> list[Block]:
    unit = result.time_unit
    if result.no_failures:
        return _no_failures(study, result, result.no_failures)
    if result.best is None:
        plot = Chart("Observed reliability", Axis(f"Age, {unit}"), Axis("Reliability"), charts.observed(result))
        return [Finding(f"No model could be fitted to {_counts(result)}."), plot, *_not_fitted(result)]
    best = result.fits[result.best]
    blocks: list[Block] = [_finding(study, result), lives.life_tiles(best, unit)]
    if result.calculated and study.calculate:
        blocks.append(calculator.tiles(study.calculate, result.calculated, unit))
    blocks += [*charts.papers(study, result), *charts.curves(study, result), *_parts(study, result)]
    if study.life is None:
        blocks.append(_ranking(study, result))
    blocks += [*_not_fitted(result), *lives.reliability_table(best, unit, study.confidence), _parameters(study, result)]
    if study.life is None:
        blocks.append(Notes("Reading the fits", _readings(study, result)))
        independence = "The units are alike and independent, and none was withdrawn because it was about to fail."
        blocks.append(Notes("Assumptions", [independence, METHODS[study.method]]))
    return blocks


def _counts(fits: Fits) -> str:
    return f"{counted(fits.failures, 'failure')} among {counted(fits.units, 'unit')}"


def _finding(study: LifeFitStudy, result: LifeFitResult) -> Finding:
    assert result.best is not None
    best, title = result.fits[result.best], MODELS[result.best].title
    text = lives.headline(best, result.time_unit, study.confidence)
    if study.life is not None:
        return Finding(f"{text} {best.reading}".strip())
    near = [name for name, fit in result.fits.items() if name != result.best and fit.aicc - best.aicc <= NEAR_EQUAL]
    text += (
        f" This is by the {title} model, {'the best fit' if len(result.fits) > 1 else 'fitted'} to {_counts(result)}"
    )
    text += f"; {counted(len(near), 'other')} {'fits' if len(near) == 1 else 'fit'} about as well." if near else "."
    telling = (
        "weibull" if "weibull" in result.fits and result.fits["weibull"].aicc - best.aicc <= ALLOWED else result.best
    )
    return Finding(f"{text} {result.fits[result.best if MODELS[result.best].rugged else telling].reading}".strip())


def _p(test: Goodness | None) -> str:
    if test is None:
        return "–"
    return wording.worded("under 0.001", value=test.p) if test.p < 0.001 else number(test.p, 2)


def _ranking(study: LifeFitStudy, result: LifeFitResult) -> Table:
    least = min(fit.aicc for fit in result.fits.values())
    percent = "10" if 10 in study.b_lives else next((f"{p:.12g}" for p in study.b_lives), None)
    tests = {"chi_square": "χ² p"} | (
        {"anderson_darling": "AD p", "kolmogorov_smirnov": "KS p"} if study.bootstrap else {}
    )
    columns = ["Model", "AICc above the best", "Log-likelihood", *tests.values()]
    columns += [f"B{percent} life, {result.time_unit}"] * bool(percent) + [
        f"Reliability at {given(t)}" for t in study.times[:1]
    ]
    rows = [
        [
            MODELS[name].title,
            wording.fixed(fit.aicc - least, 1) if np.isfinite(fit.aicc) else "too few units",
            wording.fixed(fit.log_likelihood, 2),
        ]
        + [_p(getattr(fit, test)) for test in tests]
        + ([wording.estimated(fit.b_life[percent])] if percent else [])
        + [wording.estimated_probability(own) for own in fit.reliability[:1]]
        for name, fit in result.fits.items()
    ]
    note = (
        f"Models within {NEAR_EQUAL:g} of the best are as well supported. "
        "A p below 0.05 speaks against a model; a dash means too few failures to test."
    )
    return Table("Models, best first", columns, rows, note)


def _parameters(study: LifeFitStudy, result: LifeFitResult) -> Table:
    rows = [
        [
            MODELS[name].title,
            parameter,
            number(value, 4),
            wording.span(lives.parameter_estimate(fit, parameter)) or ("–" if parameter in fit.bounds else "given"),
        ]
        for name, fit in result.fits.items()
        for parameter, value in fit.parameters.items()
    ]
    return Table(
        "Parameters",
        ["Model", "Parameter", "Value", f"{wording.level(study.confidence)} interval"],
        rows,
        folded=len(rows) > 8,
    )


def _not_fitted(result: LifeFitResult) -> list[Notes]:
    return (
        [Notes("Not fitted", [f"{MODELS[name].title}: {why}" for name, why in result.not_fitted.items()])]
        if result.not_fitted
        else []
    )


def _readings(study: LifeFitStudy, result: LifeFitResult) -> list[str]:
    told = [
        name
        for place, name in enumerate(result.fits)
        if place < 3 or name in ("weibull", "exponential_weibull_mixture")
    ]
    return [
        *(f"{MODELS[name].title}: {result.fits[name].reading}" for name in told),
        physics_advice(study.mechanism, result),
    ]


def _parts(study: LifeFitStudy, result: LifeFitResult) -> list[Block]:
    blocks: list[Block] = []
    if len(result.modes) > 1:
        blocks += _side_by_side(
            "Failure modes", study, result, result.modes, "Each mode is fitted with the others as suspensions."
        )
    if other := result.comparison:
        note = "The two could not be tested for a difference."
        if test := other.same_population:
            verdict = "differ" if test.p < 1 - study.confidence else "show no clear difference"
            note = f"The two data sets {verdict} (likelihood-ratio test, p {'=' * (test.p >= 0.001)} {_p(test)})."
        blocks += _side_by_side("Two data sets", study, result, {"First": result, "Second": other}, note)
    return blocks


def _side_by_side(
    title: str, study: LifeFitStudy, result: LifeFitResult, parts: dict[str, Fits], note: str
) -> list[Block]:
    rows = [
        [label, given(fits.failures), MODELS[fits.best].title if fits.best else "none could be fitted"]
        + [wording.estimated(fits.fits[fits.best].b_life[f"{p:.12g}"]) if fits.best else "–" for p in study.b_lives[:3]]
        for label, fits in parts.items()
    ]
    columns = ["Part", "Failures", "Model", *(f"B{p:.12g} life, {result.time_unit}" for p in study.b_lives[:3])]
    return [Table(title, columns, rows, note), *charts.side_by_side(f"{title} on one paper", study, result, parts)]


def _no_failures(study: LifeFitStudy, result: LifeFitResult, shown: NoFailures) -> list[Block]:
    unit, sure, first = result.time_unit, wording.level((1 + study.confidence) / 2), shown.reliability[0]
    premise = "a constant failure rate" if shown.shape == 1 else f"a Weibull shape of {given(shown.shape)}"
    tiles = [
        Figure(f"Reliability at {given(own.time)} {unit}", wording.at_least(wording.probability(own.lower)))
        for own in shown.reliability[:3]
    ]
    tiles += [
        Figure(f"B{percent} life", wording.at_least(number(life.lower), unit))
        for percent, life in list(shown.b_life.items())[:3]
    ]
    times = np.linspace(0, 1.5 * max(own.time for own in shown.reliability), 80)
    least = np.exp(-((times / shown.scale_lower) ** shown.shape))
    return [
        Finding(
            f"None of {counted(result.units, 'unit')} failed. With {premise}, "
            f"reliability at {given(first.time)} {unit} "
            f"is at least {wording.probability(first.lower)}, with {sure} confidence."
        ),
        Figures([*tiles, Figure("Weibull scale", wording.at_least(number(shown.scale_lower), unit))]),
        Chart(
            "What the data show",
            Axis(f"Age, {unit}"),
            Axis("Reliability"),
            [Series("Lower bound", "line", times, least)],
        ),
        Notes("Assumptions", [f"With no failure there is no estimate, only a bound, and it rests on {premise}."]),
    ]
