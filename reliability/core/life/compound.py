"""Life models made of parts: mixed populations and competing risks."""

from abc import abstractmethod
from dataclasses import dataclass

import numpy as np

from reliability.core.arrays import Numeric, quiet
from reliability.core.life.model import HazardModel, LifeModel, Role, hazard_from, parameter
from reliability.core.life.standard import Exponential, Weibull


class Mixture(LifeModel):
    """Two populations: R is the weighted sum of their R."""

    rugged = True

    @abstractmethod
    def populations(self) -> tuple[float, LifeModel, LifeModel]:
        """The share of the first, and both."""

    def cumulative_hazard(self, time: Numeric) -> Numeric:
        share, first, second = self.populations()
        one, two = first.cumulative_hazard(time), second.cumulative_hazard(time)
        failed = -share * np.expm1(-one) - (1 - share) * np.expm1(-two)
        return hazard_from(failed, np.logaddexp(np.log(share) - one, np.log1p(-share) - two))

    def log_density(self, time: Numeric) -> Numeric:
        return np.logaddexp(*self._log_densities(time))

    def _log_densities(self, time: Numeric) -> tuple[Numeric, Numeric]:
        share, first, second = self.populations()
        return np.log(share) + first.log_density(time), np.log1p(-share) + second.log_density(time)

    @quiet
    def hazard_parts(self, time: Numeric) -> list[Numeric]:
        """Each population's contribution to the hazard rate."""
        return [np.exp(part + self.cumulative_hazard(time)) for part in self._log_densities(time)]

    def mean(self) -> float:
        share, first, second = self.populations()
        return share * first.mean() + (1 - share) * second.mean()

    def parts(self) -> tuple[LifeModel, ...]:
        return tuple(part for part in self.populations()[1:] if isinstance(part, Weibull))


@dataclass(frozen=True)
class ExponentialWeibullMixture(Mixture):
    """A share of units fails suddenly, from production defects; the rest live to wear out."""

    name, title = "exponential_weibull_mixture", "Exponential-Weibull mixture"
    sudden_share: float = parameter(Role.SHARE)
    sudden_mean: float = parameter(Role.TIME)
    shape: float = parameter(Role.SHAPE)
    scale: float = parameter(Role.TIME)

    def populations(self) -> tuple[float, LifeModel, LifeModel]:
        return self.sudden_share, Exponential(1 / self.sudden_mean), Weibull(self.shape, self.scale)

    @property
    def design_life(self) -> float:
        """The mean life of a unit with no production defect."""
        return Weibull(self.shape, self.scale).mean()

    @property
    def separates_causes(self) -> bool:
        """Whether the Weibull part is wear-out that comes after the sudden failures, as the model means it."""
        return self.scale > self.sudden_mean and self.shape >= 1

    def misread(self) -> str | None:
        if self.separates_causes:
            return None
        return (
            "It has no maximum in which wear-out follows the sudden failures. "
            "The Weibull mixture has no such condition."
        )


@dataclass(frozen=True)
class WeibullMixture(Mixture):
    """Two Weibull populations. `share` belongs to part 1, the shorter-lived."""

    name, title = "weibull_mixture", "Weibull mixture"
    share: float = parameter(Role.SHARE)
    shape_1: float = parameter(Role.SHAPE)
    scale_1: float = parameter(Role.TIME)
    shape_2: float = parameter(Role.SHAPE)
    scale_2: float = parameter(Role.TIME)

    def populations(self) -> tuple[float, LifeModel, LifeModel]:
        return self.share, Weibull(self.shape_1, self.scale_1), Weibull(self.shape_2, self.scale_2)

    def in_order(self) -> LifeModel:
        if self.scale_1 <= self.scale_2:
            return self
        return WeibullMixture(1 - self.share, self.shape_2, self.scale_2, self.shape_1, self.scale_1)


@dataclass(frozen=True)
class WeibullLimited(LifeModel):
    """F(t) = share × the Weibull F: only `share` of the units can fail."""

    name, title, rugged = "weibull_limited", "Weibull, limited failure population", True
    share: float = parameter(Role.SHARE)
    shape: float = parameter(Role.SHAPE)
    scale: float = parameter(Role.TIME)

    def cumulative_hazard(self, time: Numeric) -> Numeric:
        inner = Weibull(self.shape, self.scale).cumulative_hazard(time)
        log_surviving = np.logaddexp(np.log1p(-self.share), np.log(self.share) - inner)
        return hazard_from(-self.share * np.expm1(-inner), log_surviving)

    def log_density(self, time: Numeric) -> Numeric:
        return np.log(self.share) + Weibull(self.shape, self.scale).log_density(time)

    def time_at(self, hazard: Numeric) -> Numeric:
        inner = -np.log1p(np.maximum(np.expm1(-hazard) / self.share, -1.0))
        return Weibull(self.shape, self.scale).time_at(np.where(self.share == 1, hazard, inner))

    def mean(self) -> float:
        return np.inf if self.share < 1 else Weibull(self.shape, self.scale).mean()


@dataclass(frozen=True)
class AdditiveWeibull(HazardModel):
    """H is the sum of two Weibull H: two causes compete in every unit. Part 1 has the lower shape."""

    name, title, rugged = "additive_weibull", "Additive Weibull", True
    shape_1: float = parameter(Role.SHAPE)
    scale_1: float = parameter(Role.TIME)
    shape_2: float = parameter(Role.SHAPE)
    scale_2: float = parameter(Role.TIME)

    def parts(self) -> tuple[Weibull, Weibull]:
        return Weibull(self.shape_1, self.scale_1), Weibull(self.shape_2, self.scale_2)

    def cumulative_hazard(self, time: Numeric) -> Numeric:
        first, second = self.parts()
        return first.cumulative_hazard(time) + second.cumulative_hazard(time)

    def log_hazard(self, time: Numeric) -> Numeric:
        first, second = self.parts()
        return np.logaddexp(first.log_hazard(time), second.log_hazard(time))

    def in_order(self) -> LifeModel:
        if self.shape_1 <= self.shape_2:
            return self
        return AdditiveWeibull(self.shape_2, self.scale_2, self.shape_1, self.scale_1)
