"""Extensions of the Weibull model whose hazard can fall and then rise."""

from dataclasses import dataclass

import numpy as np

from reliability.core.arrays import Numeric
from reliability.core.life.model import HazardModel, LifeModel, Role, parameter
from reliability.core.life.standard import Weibull


def _log_one_minus_exp(negative: Numeric) -> Numeric:
    return np.where(negative < -0.7, np.log1p(-np.exp(negative)), np.log(-np.expm1(negative)))


@dataclass(frozen=True)
class ModifiedWeibull(HazardModel):
    """Lai, Xie and Murthy: H(t) = a t^shape exp(t / scale)."""

    name, title, rugged = "modified_weibull", "Modified Weibull", True
    a: float = parameter(Role.FACTOR)
    shape: float = parameter(Role.SHAPE)
    scale: float = parameter(Role.TIME)

    @classmethod
    def time_powers(cls, values: dict[str, Numeric]) -> dict[str, Numeric]:
        return {"a": -values["shape"]}

    def cumulative_hazard(self, time: Numeric) -> Numeric:
        return np.exp(np.log(self.a) + self.shape * np.log(time) + time / self.scale)

    def log_hazard(self, time: Numeric) -> Numeric:
        ratio = time / self.scale
        return np.log(self.a) + (self.shape - 1) * np.log(time) + ratio + np.log(self.shape + ratio)


@dataclass(frozen=True)
class WeibullExtension(HazardModel):
    """Xie, Tang and Goh: H(t) = rate scale (exp((t / scale)^shape) - 1)."""

    name, title, rugged = "weibull_extension", "Weibull extension", True
    rate: float = parameter(Role.RATE)
    shape: float = parameter(Role.SHAPE)
    scale: float = parameter(Role.TIME)

    def cumulative_hazard(self, time: Numeric) -> Numeric:
        return self.rate * self.scale * np.expm1(Weibull(self.shape, self.scale).cumulative_hazard(time))

    def log_hazard(self, time: Numeric) -> Numeric:
        inner = Weibull(self.shape, self.scale)
        return np.log(self.rate * self.scale) + inner.log_hazard(time) + inner.cumulative_hazard(time)

    def time_at(self, hazard: Numeric) -> Numeric:
        return Weibull(self.shape, self.scale).time_at(np.log1p(hazard / (self.rate * self.scale)))


@dataclass(frozen=True)
class NadarajahKotz(HazardModel):
    """H(t) = a t^b (exp(c t^d) - 1)."""

    name, title, rugged = "nadarajah_kotz", "Nadarajah-Kotz", True
    a: float = parameter(Role.FACTOR)
    b: float = parameter(Role.SPREAD)
    c: float = parameter(Role.FACTOR)
    d: float = parameter(Role.SHAPE)

    @classmethod
    def time_powers(cls, values: dict[str, Numeric]) -> dict[str, Numeric]:
        return {"a": -values["b"], "c": -values["d"]}

    def _inner(self, time: Numeric) -> Numeric:
        return np.exp(np.log(self.c) + self.d * np.log(time))

    def cumulative_hazard(self, time: Numeric) -> Numeric:
        return np.exp(np.log(self.a) + self.b * np.log(time)) * np.expm1(self._inner(time))

    def log_hazard(self, time: Numeric) -> Numeric:
        inner = self._inner(time)
        return np.log(self.a) + (self.b - 1) * np.log(time) + inner + np.log(self.d * inner - self.b * np.expm1(-inner))


@dataclass(frozen=True)
class ExponentiatedWeibull(LifeModel):
    """F(t) is the Weibull F raised to `power`."""

    name, title, rugged = "exponentiated_weibull", "Exponentiated Weibull", True
    shape: float = parameter(Role.SHAPE)
    scale: float = parameter(Role.TIME)
    power: float = parameter(Role.SPREAD)

    def _log_inner_failed(self, time: Numeric) -> tuple[Numeric, Numeric]:
        """ln F and H of the inner Weibull. With a large shape and a small power its F underflows, yet matters."""
        log_inner = self.shape * (np.log(time) - np.log(self.scale))
        inner = np.exp(log_inner)
        return np.where(log_inner < -40, log_inner, _log_one_minus_exp(-inner)), inner

    def cumulative_hazard(self, time: Numeric) -> Numeric:
        log_failed, inner = self._log_inner_failed(time)
        return np.where(inner > 600, inner - np.log(self.power), -_log_one_minus_exp(self.power * log_failed))

    def log_density(self, time: Numeric) -> Numeric:
        inner = Weibull(self.shape, self.scale).log_density(time)
        return np.log(self.power) + (self.power - 1) * self._log_inner_failed(time)[0] + inner

    def time_at(self, hazard: Numeric) -> Numeric:
        log_failed = _log_one_minus_exp(-hazard) / self.power
        log_inner = np.where(log_failed < -40, log_failed, np.log(-_log_one_minus_exp(log_failed)))
        return self.scale * np.exp(log_inner / self.shape)


@dataclass(frozen=True)
class PowerGeneralisedWeibull(HazardModel):
    """H(t) = (1 + (t / scale)^shape)^(1 / k) - 1."""

    name, title, rugged = "power_generalised_weibull", "Power generalised Weibull", True
    shape: float = parameter(Role.SHAPE)
    scale: float = parameter(Role.TIME)
    k: float = parameter(Role.SHAPE)

    def _log_base(self, time: Numeric) -> Numeric:
        return np.logaddexp(0.0, self.shape * (np.log(time) - np.log(self.scale)))

    def cumulative_hazard(self, time: Numeric) -> Numeric:
        return np.expm1(self._log_base(time) / self.k)

    def log_hazard(self, time: Numeric) -> Numeric:
        inner = Weibull(self.shape, self.scale).log_hazard(time)
        return inner - np.log(self.k) + (1 / self.k - 1) * self._log_base(time)

    def time_at(self, hazard: Numeric) -> Numeric:
        log_base = self.k * np.log1p(hazard)
        return self.scale * np.exp((log_base + _log_one_minus_exp(-log_base)) / self.shape)
