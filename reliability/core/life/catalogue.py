"""Every life model, by the name that studies use."""

from reliability.core.life import bathtub, bounded, compound, standard
from reliability.core.life.model import LifeModel

_USUAL: tuple[type[LifeModel], ...] = (
    standard.Exponential,
    standard.Weibull,
    standard.Lognormal,
    standard.Normal,
    standard.Loglogistic,
    standard.Gamma,
    standard.DiffusionMonotone,
    standard.DiffusionNonMonotone,
)
_FURTHER: tuple[type[LifeModel], ...] = (
    bounded.Weibull3,
    standard.ExtremeValue,
    compound.ExponentialWeibullMixture,
    compound.WeibullMixture,
    compound.WeibullLimited,
    bathtub.ModifiedWeibull,
    bathtub.WeibullExtension,
    compound.AdditiveWeibull,
    bathtub.NadarajahKotz,
    bathtub.ExponentiatedWeibull,
    bathtub.PowerGeneralisedWeibull,
    bounded.LogWeibull,
    bounded.Kies,
    bounded.Phani,
)

MODELS = {model.name: model for model in _USUAL + _FURTHER}
DEFAULT_MODELS = [model.name for model in _USUAL]
