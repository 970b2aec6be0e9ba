"""Running a life fit."""

from collections.abc import Sequence

import numpy as np
from scipy import special

from reliability.core.arrays import Floats
from reliability.core.life import bounds, goodness, nonparametric, ranks
from reliability.core.life.compound import ExponentialWeibullMixture
from reliability.core.life.data import LifeData
from reliability.core.life.estimate import LifeEstimate
from reliability.core.life.fit import Fit
from reliability.core.progress import Progress
from reliability.errors import InputError, within
from reliability.formats.tables.table import unit_name
from reliability.studies.base import wording
from reliability.studies.base.context import Context
from reliability.studies.base.lives import BAND_POINTS, LifeTable, life_figures
from reliability.studies.base.results import Estimate, TimedEstimate
from reliability.studies.life_fit import calculator, reading
from reliability.studies.life_fit.fitting import fit_models, read_data
from reliability.studies.life_fit.inputs import LifeFitStudy
from reliability.studies.life_fit.result import (
    Comparison,
    FitResult,
    Fits,
    Goodness,
    LifeFitResult,
    NoFailures,
    Position,
    Step,
)

MOST_STEPS, MOST_POSITIONS, MOST_MODES = 2000, 400, 50
MOST_UNITS_FOR_BOOTSTRAP = 100_000


def run(study: LifeFitStudy, context: Context) -> LifeFitResult:
    if study.life is not None:
        estimate, data = LifeEstimate.known(study.life), None
        shown = {study.life.name: _described(study, estimate, study.time_unit, np.empty(0), {})}
        result = LifeFitResult(
            units=0, failures=0, best=study.life.name, fits=shown, not_fitted={}, time_unit=study.time_unit
        )
        _warn_of_negative_times(estimate, context)
    else:
        context.progress.part(0.0, 0.1, "Reading the data")
        lives = read_data(study, context)
        data = lives.data
        summary, fits = _summary(
            study, data, study.models, lives.time_unit, context, context.progress.part(0.1, 0.7, "Fitting")
        )
        result = LifeFitResult(**vars(summary), time_unit=lives.time_unit)
        if not data.failures:
            result.no_failures = _no_failures(study, data, context)
        if not fits:
            if data.failures:
                context.warn("No model could be fitted.")
            return result
        estimate = next(iter(fits.values())).estimate
        _cautions(study, data, result, fits, context)
        result.modes = _modes(study, lives, context, context.progress.part(0.7, 0.8, "Fitting each failure mode"))
        _bootstrap(study, result, fits, context, context.progress.part(0.8, 1.0, "Bootstrap"))
        if study.compare is not None:
            result.comparison = _comparison(study, lives, next(iter(fits.values())), context)
    if study.calculate:
        with within("calculate"):
            result.calculated = (
                calculator.calculate(study, study.calculate, context)[0]
                if study.calculate.model
                else calculator.answer(study.calculate, estimate, data, study.confidence)
            )
    return result


def _described(
    study: LifeFitStudy, estimate: LifeEstimate, unit: str, band: Floats, free: dict[str, bounds.Quantities]
) -> FitResult:
    model = estimate.model
    described = FitResult(**life_figures(estimate, study, band, free))
    described.reading = reading.read(model, described, unit, study.life is None)
    if isinstance(model, ExponentialWeibullMixture) and model.separates_causes:
        described.design_life = model.design_life
    return described


def _summary(
    study: LifeFitStudy, data: LifeData, models: Sequence[str], unit: str, context: Context, progress: Progress
) -> tuple[Fits, dict[str, Fit]]:
    fits, reasons = fit_models(study, data, models, progress.part(0.0, 0.4))
    summary = Fits(units=data.units, failures=data.failures, best=next(iter(fits), None), fits={}, not_fitted=reasons)
    if not data.failures:
        return summary, fits
    steps = nonparametric.estimate(data, study.confidence)
    if not steps.converged:
        context.warn("Turnbull's estimate did not fully converge, so its steps are approximate.")
    if len(steps.time) > MOST_STEPS:
        context.warn(
            f"The nonparametric estimate has {len(steps.time)} steps, of which at most {MOST_STEPS} are listed."
        )
    rows = np.column_stack([steps.time, steps.reliability, steps.lower, steps.upper])[
        ranks.spread_out(len(steps.time), MOST_STEPS)
    ]
    summary.nonparametric = [
        Step(time=time, reliability=r, lower=low, upper=high) for time, r, low, high in rows.tolist()
    ]
    times, failed = ranks.plotting_positions(data, steps, MOST_POSITIONS)
    summary.positions = [
        Position(time=time, unreliability=share) for time, share in zip(times.tolist(), failed.tolist(), strict=True)
    ]
    band = np.geomspace(data.latest.min() / 1.3, data.last_time * 1.3, BAND_POINTS)
    for place, (name, fit) in enumerate(fits.items()):
        progress(0.4 + 0.6 * place / len(fits))
        own = summary.fits[name] = _described(
            study, fit.estimate, unit, band if fit.peak else band[:0], bounds.parameters(fit.space)
        )
        own.log_likelihood, own.aicc, own.bic = fit.log_likelihood, fit.aicc, fit.bic
        own.chi_square = Goodness(**vars(test)) if (test := goodness.chi_square(fit)) else None
    return summary, fits


def _warn_of_negative_times(estimate: LifeEstimate, context: Context) -> None:
    if (before := float(estimate.model.unreliability(0.0))) > 0.005:
        context.warn(
            f"The {estimate.model.title} model puts {wording.number(100 * before, 2)} % of its "
            "probability below time 0."
        )


def _cautions(
    study: LifeFitStudy, data: LifeData, result: LifeFitResult, fits: dict[str, Fit], context: Context
) -> None:
    best = next(iter(fits.values()))
    for fit in fits.values():
        own = result.fits[fit.model.name]
        _warn_of_negative_times(fit.estimate, context)
        found = [*own.bounds.values(), *(e for e in (*own.b_life.values(), *own.reliability) if np.isfinite(e.value))]
        if fit.peak and any(np.isnan(item.lower) or np.isnan(item.upper) for item in found):  # type: ignore[attr-defined]
            context.warn(
                f"The search for some bounds of the {fit.model.title} model did not converge, and they are left out."
            )
    if study.method != "mle":
        context.warn("This method gives no bounds. Maximum likelihood does.")
    elif data.failures < 5 and best.peak:
        context.warn(
            f"With {wording.counted(data.failures, 'failure')}, the bounds are rough, "
            "and the data can hardly choose a model."
        )
    if (test := result.fits[best.model.name].chi_square) and test.p < 0.01:
        context.warn(
            f"Even the best model, {best.model.title}, fits poorly (χ² test, "
            f"p = {wording.number(test.p, 1)}). Look at the plot."
        )
    if far := [time for time in study.times if time > 2 * data.last_time]:
        context.warn(
            f"{wording.given(far[0])} {result.time_unit} is far beyond the data, "
            f"which end at {wording.number(data.last_time)}. "
            "The choice of model decides the figure there."
        )


def _no_failures(study: LifeFitStudy, data: LifeData, context: Context) -> NoFailures:
    """The scale at which seeing no failure would have been as unlikely as the confidence allows (Weibayes)."""
    shape, last = study.fixed.get("shape", 1.0), data.last_time
    exposure = ((data.earliest / last) ** shape - (data.entry / last) ** shape) @ data.count
    scale = float(last * (exposure / -np.log((1 - study.confidence) / 2)) ** (1 / shape))
    if "shape" not in study.fixed:
        context.warn(
            "With no failure, the bounds assume a constant failure rate. "
            "They do not hold beyond the data if the item wears."
        )
    times = study.times or [last]
    lives = {f"{p:.12g}": scale * (-np.log1p(-p / 100)) ** (1 / shape) for p in study.b_lives}
    return NoFailures(
        shape=shape,
        scale_lower=scale,
        reliability=[
            TimedEstimate(time=t, value=np.nan, lower=np.exp(-(np.divide(t, scale) ** shape)), upper=1) for t in times
        ],
        b_life={percent: Estimate(value=np.nan, lower=life, upper=np.inf) for percent, life in lives.items()},
    )


def _modes(study: LifeFitStudy, lives: LifeTable, context: Context, progress: Progress) -> dict[str, Fits]:
    data = lives.data
    if not any(lives.records.modes or ()):
        return {}
    modes = np.array([mode or "unstated" for mode in lives.records.modes or ()])[lives.counted]
    names = [str(name) for name in np.unique(modes[data.failed])]
    if len(names) > MOST_MODES:
        raise InputError(
            f"The mode column has {len(names)} different values, and at most {MOST_MODES} can be fitted.", "data"
        )
    if study.method in ("moments", "quantiles") and len(names) > 1:
        context.warn(
            "Failure modes are not fitted apart, since this method cannot take the other modes as suspensions."
        )
        return {}
    if len(names) > 1 and data.inspected.any():
        context.warn(
            "For each mode, a unit found failed by another counts as suspended at its last good "
            "inspection, which is cautious."
        )
    parts = [progress.part(place / len(names), (place + 1) / len(names)) for place in range(len(names))]
    return {
        name: _summary(study, data.suspending(modes != name), study.models, lives.time_unit, context, part)[0]
        for name, part in zip(names, parts, strict=True)
    }


def _bootstrap(
    study: LifeFitStudy, result: LifeFitResult, fits: dict[str, Fit], context: Context, progress: Progress
) -> None:
    for place, (name, fit) in enumerate(fits.items() if study.bootstrap else ()):
        if study.method != "mle" or not fit.sample.data.is_plain or result.units > MOST_UNITS_FOR_BOOTSTRAP:
            context.warn(
                "The bootstrap needs maximum likelihood, "
                f"and at most {MOST_UNITS_FOR_BOOTSTRAP} failures and suspensions."
            )
            return
        tests = goodness.bootstrap(
            fit, study.bootstrap, study.seed, progress.part(place / len(fits), (place + 1) / len(fits))
        )
        result.fits[name].anderson_darling, result.fits[name].kolmogorov_smirnov = (
            Goodness(**vars(test)) for test in tests
        )


def _comparison(study: LifeFitStudy, lives: LifeTable, first: Fit, context: Context) -> Comparison:
    other, name = read_data(study, context, "compare"), first.model.name
    if unit_name(other.time_unit) != unit_name(lives.time_unit):
        raise InputError(f"It is in {other.time_unit}, and the first data set in {lives.time_unit}.", "compare")
    summary, fits = _summary(study, other.data, [name], other.time_unit, context, context.progress.part(1.0, 1.0))
    columns = ("earliest", "latest", "count", "entry")
    pooled = fit_models(
        study, LifeData(*(np.concatenate([getattr(d, c) for d in (lives.data, other.data)]) for c in columns)), [name]
    )[0]
    test = None
    if fits and pooled and first.peak:
        statistic = max(2 * (first.log_likelihood + fits[name].log_likelihood - pooled[name].log_likelihood), 0.0)
        test = Goodness(
            statistic=statistic, df=len(first.space.free), p=special.chdtrc(len(first.space.free), statistic)
        )
    return Comparison(**vars(summary), same_population=test)
