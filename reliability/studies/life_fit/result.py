"""The result of a life fit."""

import math

from reliability.studies.base.lives import LifeFigures, Survival, assessed_lives
from reliability.studies.base.results import Assessed, Estimate, Real, Result, TimedEstimate
from reliability.studies.life_fit.inputs import LifeFitStudy


class Goodness(Result):
    statistic: Real
    p: Real
    df: int | None = None


class FitResult(LifeFigures):
    log_likelihood: Real = math.nan
    aicc: Real = math.nan
    bic: Real = math.nan
    chi_square: Goodness | None = None
    anderson_darling: Goodness | None = None
    kolmogorov_smirnov: Goodness | None = None
    # For the exponential-Weibull mixture.
    design_life: Real = math.nan
    reading: str = ""


class Step(Result):
    time: Real
    reliability: Real
    lower: Real
    upper: Real


class Position(Result):
    time: Real
    unreliability: Real


class Fits(Result):
    units: int
    failures: int
    best: str | None
    fits: dict[str, FitResult]
    not_fitted: dict[str, str]
    nonparametric: list[Step] = []
    # Where the failures are drawn on probability paper.
    positions: list[Position] = []


class NoFailures(Result):
    shape: Real
    scale_lower: Real
    reliability: list[TimedEstimate]
    b_life: dict[str, Estimate]


class Comparison(Fits):
    """The second data set, fitted with the first one's best model. The test is of one population for both."""

    same_population: Goodness | None


class Replacement(Result):
    age: Estimate
    cost_rate: Real
    cost_rate_at_failure_only: Real


class Answers(Result):
    model: str
    reliability: Survival | None = None
    b_life: Estimate | None = None
    survivors: int | None = None
    expected_failures: Estimate | None = None
    replacement: Replacement | None = None


class LifeFitResult(Fits):
    time_unit: str
    modes: dict[str, Fits] = {}
    no_failures: NoFailures | None = None
    comparison: Comparison | None = None
    calculated: Answers | None = None


def assessed(study: LifeFitStudy, result: LifeFitResult) -> list[Assessed]:
    if result.no_failures:
        terms = {"indicator": "reliability", "time_unit": result.time_unit, "confidence": study.confidence}
        return [Assessed(**vars(point), **terms) for point in result.no_failures.reliability]
    return assessed_lives(result.fits[result.best], result.time_unit, study.confidence) if result.best else []
