"""The life models of one or two parameters."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from reliability.core.arrays import Numeric, quiet
from reliability.core.life.model import HazardModel, LifeModel, Role, parameter

LOG_ROOT_TWO_PI = 0.5 * np.log(2 * np.pi)


@dataclass(frozen=True)
class Exponential(HazardModel):
    """H(t) = rate t: chance failures, with no ageing."""

    name, title = "exponential", "Exponential"
    rate: float = parameter(Role.RATE)

    def cumulative_hazard(self, time: Numeric) -> Numeric:
        return self.rate * time

    def log_hazard(self, time: Numeric) -> Numeric:
        return np.log(self.rate) + np.zeros_like(time)

    def time_at(self, hazard: Numeric) -> Numeric:
        return hazard / self.rate

    def mean(self) -> float:
        return 1 / self.rate


@dataclass(frozen=True)
class Weibull(HazardModel):
    """H(t) = (t / scale) ** shape: early failures below shape 1, wear-out above."""

    name, title = "weibull", "Weibull"
    shape: float = parameter(Role.SHAPE)
    scale: float = parameter(Role.TIME)

    def cumulative_hazard(self, time: Numeric) -> Numeric:
        return np.exp(self.shape * (np.log(time) - np.log(self.scale)))

    def log_hazard(self, time: Numeric) -> Numeric:
        log_ratio = np.log(np.maximum(time, 5e-324)) - np.log(self.scale)
        return np.log(self.shape / self.scale) + (self.shape - 1) * log_ratio

    def time_at(self, hazard: Numeric) -> Numeric:
        return self.scale * hazard ** (1 / self.shape)

    @quiet
    def mean(self) -> float:
        return float(self.scale * special.gamma(1 + 1 / self.shape))


@dataclass(frozen=True)
class Lognormal(LifeModel):
    """ln t is normal with mean mu and deviation sigma."""

    name, title = "lognormal", "Lognormal"
    mu: float = parameter(Role.LOG_TIME)
    sigma: float = parameter(Role.SPREAD)

    def cumulative_hazard(self, time: Numeric) -> Numeric:
        return -special.log_ndtr((self.mu - np.log(time)) / self.sigma)

    def log_density(self, time: Numeric) -> Numeric:
        log_time = np.log(time)
        return -0.5 * ((log_time - self.mu) / self.sigma) ** 2 - log_time - np.log(self.sigma) - LOG_ROOT_TWO_PI

    def time_at(self, hazard: Numeric) -> Numeric:
        return np.exp(self.mu - self.sigma * special.ndtri_exp(-hazard))

    @quiet
    def mean(self) -> float:
        return float(np.exp(self.mu + self.sigma**2 / 2))


@dataclass(frozen=True)
class Normal(LifeModel):
    """t is normal with mean mu and deviation sigma."""

    name, title = "normal", "Normal"
    mu: float = parameter(Role.LOCATION)
    sigma: float = parameter(Role.TIME)

    def cumulative_hazard(self, time: Numeric) -> Numeric:
        return -special.log_ndtr((self.mu - time) / self.sigma)

    def log_density(self, time: Numeric) -> Numeric:
        return -0.5 * ((time - self.mu) / self.sigma) ** 2 - np.log(self.sigma) - LOG_ROOT_TWO_PI

    def time_at(self, hazard: Numeric) -> Numeric:
        return self.mu - self.sigma * special.ndtri_exp(-hazard)

    def mean(self) -> float:
        return self.mu


@dataclass(frozen=True)
class Loglogistic(LifeModel):
    """R(t) = 1 / (1 + (t / scale) ** shape)."""

    name, title = "loglogistic", "Loglogistic"
    shape: float = parameter(Role.SHAPE)
    scale: float = parameter(Role.TIME)

    def cumulative_hazard(self, time: Numeric) -> Numeric:
        log_odds = self.shape * (np.log(time) - np.log(self.scale))
        return np.maximum(log_odds, 0) + np.log1p(np.exp(-np.abs(log_odds)))

    def log_density(self, time: Numeric) -> Numeric:
        distance = np.abs(self.shape * (np.log(time) - np.log(self.scale)))
        return np.log(self.shape) - np.log(time) - distance - 2 * np.log1p(np.exp(-distance))

    def time_at(self, hazard: Numeric) -> Numeric:
        return self.scale * np.expm1(hazard) ** (1 / self.shape)

    def mean(self) -> float:
        return float(self.scale / np.sinc(1 / self.shape)) if self.shape > 1 else np.inf


@dataclass(frozen=True)
class Gamma(LifeModel):
    """The time to gather `shape` shocks that come `scale` apart on average."""

    name, title = "gamma", "Gamma"
    shape: float = parameter(Role.SHAPE)
    scale: float = parameter(Role.TIME)

    def cumulative_hazard(self, time: Numeric) -> Numeric:
        shape, ratio = np.broadcast_arrays(self.shape, time / self.scale)
        failed = special.gammainc(shape, ratio)
        hazard = np.asarray(-np.log1p(-failed))
        late = failed > 0.99
        shape, ratio = shape[late], ratio[late]
        surviving = special.gammaincc(shape, ratio)
        # Past underflow, the first term of the continued fraction.
        far = ratio - shape * np.log(ratio) + special.gammaln(shape) + np.log(ratio + 1 - shape)
        hazard[late] = np.where(surviving > 1e-300, -np.log(surviving), np.where(np.isinf(ratio), np.inf, far))
        return hazard

    def log_density(self, time: Numeric) -> Numeric:
        ratio = time / self.scale
        return (self.shape - 1) * np.log(ratio) - ratio - special.gammaln(self.shape) - np.log(self.scale)

    def time_at(self, hazard: Numeric) -> Numeric:
        if np.max(hazard, initial=0) < 3:
            return self.scale * special.gammaincinv(self.shape, -np.expm1(-hazard))
        early = special.gammaincinv(self.shape, -np.expm1(-hazard))
        return self.scale * np.where(hazard < 1, early, special.gammainccinv(self.shape, np.exp(-hazard)))

    def mean(self) -> float:
        return self.shape * self.scale


@dataclass(frozen=True)
class DiffusionMonotone(LifeModel):
    """Birnbaum-Saunders: F(t) = Φ((t - mu) / (nu √(mu t))), for damage that only grows. mu is the median."""

    name, title = "dm", "DM (diffusion monotone)"
    mu: float = parameter(Role.TIME)
    nu: float = parameter(Role.SPREAD)

    def cumulative_hazard(self, time: Numeric) -> Numeric:
        root = np.sqrt(time / self.mu)
        return -special.log_ndtr((1 / root - root) / self.nu)

    def log_density(self, time: Numeric) -> Numeric:
        root = np.sqrt(time / self.mu)
        score = (root - 1 / root) / self.nu
        return np.log((root + 1 / root) / (2 * self.nu * time)) - score**2 / 2 - LOG_ROOT_TWO_PI

    def time_at(self, hazard: Numeric) -> Numeric:
        return self.mu * np.exp(2 * np.arcsinh(-self.nu * special.ndtri_exp(-hazard) / 2))

    def mean(self) -> float:
        return self.mu * (1 + self.nu**2 / 2)


@dataclass(frozen=True)
class DiffusionNonMonotone(LifeModel):
    """Inverse Gaussian: first passage of a drifting random walk. mu is the mean, nu the coefficient of variation.

    F(t) = Φ(a) + exp(2 / nu²) Φ(-b), with a, b = (t ∓ mu) / (nu √(mu t)).
    """

    name, title = "dn", "DN (diffusion non-monotone)"
    mu: float = parameter(Role.TIME)
    nu: float = parameter(Role.SPREAD)

    def cumulative_hazard(self, time: Numeric) -> Numeric:
        # b² - a² = 4 / nu², so with scaled error functions exp(2 / nu²), which overflows, never appears.
        root = np.sqrt(time / self.mu)
        a, b = (root - 1 / root) / (self.nu * np.sqrt(2)), (root + 1 / root) / (self.nu * np.sqrt(2))
        near, mirror = special.erfcx(np.abs(a)), special.erfcx(b)
        early = -np.log1p(-np.minimum(np.exp(-(a**2)) * (near + mirror) / 2, 1.0))
        return np.where(a < 0, early, a**2 - np.log(np.maximum(near - mirror, 0.0) / 2))

    def log_density(self, time: Numeric) -> Numeric:
        root = np.sqrt(time / self.mu)
        return -np.log(self.nu * time * root) - ((root - 1 / root) / self.nu) ** 2 / 2 - LOG_ROOT_TWO_PI

    def mean(self) -> float:
        return self.mu


@dataclass(frozen=True)
class ExtremeValue(HazardModel):
    """H(t) = exp((t - location) / scale): the weakest of many links."""

    name, title = "extreme_value", "Smallest extreme value"
    location: float = parameter(Role.LOCATION)
    scale: float = parameter(Role.TIME)

    def cumulative_hazard(self, time: Numeric) -> Numeric:
        return np.exp((time - self.location) / self.scale)

    def log_hazard(self, time: Numeric) -> Numeric:
        return (time - self.location) / self.scale - np.log(self.scale)

    def time_at(self, hazard: Numeric) -> Numeric:
        return self.location + self.scale * np.log(hazard)

    def mean(self) -> float:
        return float(self.location - np.euler_gamma * self.scale)
