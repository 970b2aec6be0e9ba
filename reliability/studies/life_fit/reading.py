"""A fit read for the user: what it says of the failures, and what physics says of the choice of model."""

import numpy as np

from reliability.core.life.catalogue import MODELS
from reliability.core.life.compound import ExponentialWeibullMixture, WeibullLimited, WeibullMixture
from reliability.core.life.model import LifeModel
from reliability.core.life.standard import Exponential, Weibull
from reliability.studies.base.lives import LifeFigures, parameter_estimate
from reliability.studies.base.results import Estimate
from reliability.studies.base.wording import estimated, number
from reliability.studies.life_fit.fitting import ALLOWED
from reliability.studies.life_fit.inputs import Mechanism
from reliability.studies.life_fit.result import Fits

PHYSICS: dict[Mechanism, tuple[str, str]] = {
    "wear": ("dm", "Wear only accumulates"),
    "fatigue": ("dm", "Fatigue damage only accumulates"),
    "corrosion": ("dm", "Corrosion only accumulates"),
    "electronics": ("dn", "In electronics, damage drifts both ways"),
    "unknown": ("dn", "With an unknown mechanism, damage is best allowed to drift both ways"),
    "weakest_link": ("weibull", "The worst of many flaws decides"),
    "chance": ("exponential", "Outside shocks do not depend on age"),
    "defects": (
        "exponential_weibull_mixture",
        "Production defects fail a share of the units early, and the rest wear out",
    ),
}


def _share(figures: LifeFigures, name: str) -> str:
    return estimated(Estimate.of([100 * value for value in vars(parameter_estimate(figures, name)).values()]), "%")


def read(model: LifeModel, figures: LifeFigures, unit: str, estimated_from_data: bool) -> str:
    match model:
        case Exponential():
            return "The failure rate is taken as constant: chance failures, with no ageing."
        case Weibull():
            return _weibull(parameter_estimate(figures, "shape"), "shape" in figures.bounds and estimated_from_data)
        case ExponentialWeibullMixture() if model.separates_causes:
            return (
                f"{_share(figures, 'sudden_share')} of the units fail suddenly, from production defects, after "
                f"{number(model.sudden_mean)} {unit} on average. "
                f"The design itself allows {number(model.design_life, 5)} {unit}."
            )
        case ExponentialWeibullMixture():
            return (
                "Its Weibull part is not wear-out that follows the sudden failures, "
                "so its share cannot be read as defects."
            )
        case WeibullLimited():
            return f"Only {_share(figures, 'share')} of the units can fail this way: a weak subpopulation."
        case WeibullMixture():
            return (
                f"There are two populations, and {_share(figures, 'share')} of the units are in the shorter-lived one."
            )
    return _hazard_shape(model)


def _weibull(shape: Estimate, is_estimate: bool) -> str:
    lead = f"The Weibull shape is {estimated(shape)}"
    if is_estimate and np.isnan(shape.lower + shape.upper):
        return f"{lead}. With no bounds on it, early failures, chance and wear-out cannot be told apart."
    lower, upper = (shape.lower, shape.upper) if is_estimate else (shape.value, shape.value)
    if upper < 1:
        return (
            f"{lead}: early failures. The rate falls with age, so screening or burn-in helps, "
            "and early replacement harms."
        )
    if lower > 1:
        return f"{lead}: wear-out. The rate rises with age, so replacing by age can pay."
    if lower > 0.7 and upper < 1.4:
        return f"{lead}: chance failures, at a rate that hardly changes with age."
    return f"{lead}: consistent with chance failures, though the data cannot rule out early failures or wear-out."


def _hazard_shape(model: LifeModel) -> str:
    ages = model.quantile(np.linspace(0.005, 0.97, 60))
    hazard = model.hazard(ages[(ages > 0) & np.isfinite(ages)])
    if len(hazard) < 3:
        return ""
    if hazard.min() < 0.8 * min(hazard[0], hazard[-1]):
        return "Its failure rate falls and then rises with age: a bathtub."
    if hazard.max() > 1.1 * max(hazard[0], hazard[-1]):
        return "Its failure rate rises to a peak, and then falls."
    return f"Its failure rate {'rises' if hazard[-1] > hazard[0] else 'falls'} with age."


def physics_advice(mechanism: Mechanism | None, fits: Fits) -> str:
    if mechanism is None:
        return (
            "Where the data cannot choose, physics can: DM for damage that only grows (wear, fatigue), "
            "DN for electronics or an unknown mechanism."
        )
    name, reason = PHYSICS[mechanism]
    lead = f"{reason}, which points to the {MODELS[name].title} model"
    if name not in fits.fits or fits.best is None:
        return (
            f"{lead}, but "
            f"{'it has no estimate on this data' if name in fits.not_fitted else 'it was not among those tried'}."
        )
    behind = fits.fits[name].aicc - fits.fits[fits.best].aicc
    if name == fits.best:
        return f"{lead}, and the data agree."
    return f"{lead}. " + (
        "The data allow it, so prefer it beyond their range."
        if behind <= ALLOWED
        else "The data speak against it: check the mechanism."
    )
