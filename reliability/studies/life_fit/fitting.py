"""From a study's data to its ranked fits."""

from collections.abc import Sequence

import numpy as np

from reliability.core.life import classical
from reliability.core.life.catalogue import MODELS
from reliability.core.life.data import LifeData
from reliability.core.life.estimate import LifeEstimate
from reliability.core.life.fit import Fit, NoFit, Sample, maximum_likelihood
from reliability.core.progress import SILENT, Progress
from reliability.errors import InputError
from reliability.studies.base.context import Context
from reliability.studies.base.kind import LifeSource
from reliability.studies.base.lives import LifeTable, read_lives
from reliability.studies.life_fit.inputs import LifeFitStudy

# Models within this much AICc of the best are, by the usual rule, as well supported.
NEAR_EQUAL = 2.0
# Up to this, the data still allow them, and a system is told of them.
ALLOWED = 4.0
MOST_FAILURES_FOR_QUANTILES = 5_000_000


def check(study: LifeFitStudy, context: Context) -> str | None:
    if study.compare is not None:
        read_data(study, context, "compare")
    return None if study.data is None else read_data(study, context).time_unit


def read_data(study: LifeFitStudy, context: Context, field: str = "data") -> LifeTable:
    lives = read_lives(getattr(study, field), study, context, field)
    context.warn(*lives.table.ignoring(lives.records.used))
    data = lives.data
    if not data.last_time > 0:
        raise InputError("Every time is 0.", field)
    if study.method == "moments" and not (data.exact.all() and data.is_plain):
        raise InputError(
            "The method of moments needs complete data: every unit watched from new until it failed.", "method"
        )
    if study.method == "rank_regression" and not data.is_plain:
        raise InputError("Rank regression takes only failures and suspensions, watched from new.", "method")
    if study.method == "quantiles":
        if data.entry.any() or data.failures > MOST_FAILURES_FOR_QUANTILES:
            raise InputError("The method of quantiles is for a few failures among units watched from new.", "method")
        if data.failures and (data.earliest[~data.failed] < data.latest[data.failed].max()).any():
            context.warn(
                "Some units left before the last failure. "
                "The method of quantiles counts them as survivors, which flatters the life."
            )
    return lives


def fit_models(
    study: LifeFitStudy, data: LifeData, names: Sequence[str], progress: Progress = SILENT
) -> tuple[dict[str, Fit], dict[str, str]]:
    """The fits, best first, and the reason for each model that has none."""
    sample, fits, reasons = Sample(data), {}, {}
    for place, name in enumerate(dict.fromkeys(names)):
        progress(place / len(names))
        try:
            fits[name] = _fit(study, sample, name)
        except NoFit as reason:
            reasons[name] = str(reason)
    ranked = sorted(fits.items(), key=lambda item: (item[1].aicc, len(item[1].space.free), -item[1].log_likelihood))
    return dict(ranked), reasons


def _fit(study: LifeFitStudy, sample: Sample, name: str) -> Fit:
    family = MODELS[name]
    if study.method == "mle" or not sample.data.failures:
        return maximum_likelihood(family, sample, study.fixed)
    if study.method == "moments":
        return classical.by_moments(family, sample, study.fixed)
    if study.method == "quantiles":
        return classical.by_quantiles(family, sample, study.fixed, study.quantile_times)
    return classical.by_rank_regression(family, sample, study.fixed)


def life_source(study: LifeFitStudy, model: str | None, context: Context) -> LifeSource:
    if study.life is not None:
        return LifeSource(study.time_unit, [LifeEstimate.known(study.life)], np.inf)
    if study.method != "mle":
        raise InputError("Only a fit by maximum likelihood carries its uncertainty. Set its method to mle.")
    lives = read_data(study, context)
    data = lives.data
    if not data.failures:
        total = (data.earliest - data.entry) @ data.count
        raise InputError(
            f"Its data has no failure, so there is no model. Use a test instead: time {total:.10g}, failures 0."
        )
    fits, reasons = fit_models(study, data, [model] if model else study.models, context.progress)
    if not fits:
        raise InputError(f"No model could be fitted. {next(iter(reasons.values()))}")
    best, *others = fits.values()
    # With a handful of units AICc all but forbids a second parameter, so a better likelihood also counts.
    near = [
        best,
        *(fit for fit in others if fit.aicc - best.aicc <= ALLOWED or fit.log_likelihood > best.log_likelihood),
    ]
    return LifeSource(lives.time_unit, [fit.estimate for fit in near], data.last_time)
