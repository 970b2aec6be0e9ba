"""Life models under which nothing fails before a certain age, and some under which nothing outlives another."""

from dataclasses import dataclass

import numpy as np

from reliability.core.arrays import Numeric
from reliability.core.life.model import HazardModel, Role, parameter
from reliability.core.life.standard import Weibull


@dataclass(frozen=True)
class Weibull3(HazardModel):
    """The Weibull model in t - location."""

    name, title, rugged = "weibull_3", "Three-parameter Weibull", True
    shape: float = parameter(Role.SHAPE)
    scale: float = parameter(Role.TIME)
    location: float = parameter(Role.START)

    def cumulative_hazard(self, time: Numeric) -> Numeric:
        return Weibull(self.shape, self.scale).cumulative_hazard(np.maximum(time - self.location, 0.0))

    def log_hazard(self, time: Numeric) -> Numeric:
        return np.where(time > self.location, Weibull(self.shape, self.scale).log_hazard(time - self.location), -np.inf)

    def time_at(self, hazard: Numeric) -> Numeric:
        return self.location + Weibull(self.shape, self.scale).time_at(hazard)

    def mean(self) -> float:
        return self.location + Weibull(self.shape, self.scale).mean()


@dataclass(frozen=True)
class LogWeibull(HazardModel):
    """H(t) = (ln t / scale)^shape from t = 1 on. It alone depends on the unit of time."""

    name, title, rugged = "log_weibull", "Log-Weibull", True
    shape: float = parameter(Role.SHAPE)
    scale: float = parameter(Role.FACTOR)

    def cumulative_hazard(self, time: Numeric) -> Numeric:
        return Weibull(self.shape, self.scale).cumulative_hazard(np.maximum(np.log(time), 0.0))

    def log_hazard(self, time: Numeric) -> Numeric:
        return np.where(time > 1, Weibull(self.shape, self.scale).log_hazard(np.log(time)) - np.log(time), -np.inf)

    def time_at(self, hazard: Numeric) -> Numeric:
        return np.exp(Weibull(self.shape, self.scale).time_at(hazard))

    def mean(self) -> float:
        return super().mean() if self.shape > 1 or (self.shape == 1 and self.scale < 1) else np.inf


@dataclass(frozen=True)
class Phani(HazardModel):
    """H(t) = (t - start)^shape_1 / (scale (end - t)^shape_2)."""

    name, title, rugged = "phani", "Phani", True
    shape_1: float = parameter(Role.SHAPE)
    shape_2: float = parameter(Role.SPREAD)
    scale: float = parameter(Role.FACTOR)
    start: float = parameter(Role.START)
    end: float = parameter(Role.END)

    @classmethod
    def time_powers(cls, values: dict[str, Numeric]) -> dict[str, Numeric]:
        return {"scale": values["shape_1"] - values["shape_2"]}

    def _log_cumulative(self, time: Numeric) -> Numeric:
        since, until = np.maximum(time - self.start, 0.0), np.maximum(self.end - time, 0.0)
        return self.shape_1 * np.log(since) - self.shape_2 * np.log(until) - np.log(self.scale)

    def cumulative_hazard(self, time: Numeric) -> Numeric:
        return np.exp(self._log_cumulative(time))

    def log_hazard(self, time: Numeric) -> Numeric:
        growth = np.log(self.shape_1 / (time - self.start) + self.shape_2 / (self.end - time))
        return np.where(
            time <= self.start, -np.inf, np.where(time < self.end, self._log_cumulative(time) + growth, np.inf)
        )

    def time_at(self, hazard: Numeric) -> Numeric:
        # In x, the log odds of the way from start to end, ln H has a slope between the two shapes and
        # bends one way only, so Newton's method converges from anywhere.
        span = self.end - self.start
        goal = np.log(hazard * self.scale) - (self.shape_1 - self.shape_2) * np.log(span)
        x = np.zeros_like(goal)
        for _ in range(60):
            log_gone, log_left = -np.logaddexp(0.0, -x), -np.logaddexp(0.0, x)
            slope = self.shape_1 * np.exp(log_left) + self.shape_2 * np.exp(log_gone)
            step = (goal - self.shape_1 * log_gone + self.shape_2 * log_left) / slope
            x = np.where(np.isinf(goal), goal, x + step)
            if not (np.abs(step) > 1e-9).any():
                break
        return self.start + span / (1 + np.exp(-x))

    def fault(self) -> str | None:
        return None if self.start < self.end else "end must be later than start."


@dataclass(frozen=True)
class Kies(HazardModel):
    """H(t) = ((t - start) / (end - t))^shape / scale: Phani's model with equal shapes."""

    name, title, rugged = "kies", "Kies", True
    shape: float = parameter(Role.SHAPE)
    scale: float = parameter(Role.FACTOR)
    start: float = parameter(Role.START)
    end: float = parameter(Role.END)

    def _general(self) -> Phani:
        return Phani(self.shape, self.shape, self.scale, self.start, self.end)

    def cumulative_hazard(self, time: Numeric) -> Numeric:
        return self._general().cumulative_hazard(time)

    def log_hazard(self, time: Numeric) -> Numeric:
        return self._general().log_hazard(time)

    def time_at(self, hazard: Numeric) -> Numeric:
        return self.start + (self.end - self.start) / (1 + (hazard * self.scale) ** (-1 / self.shape))

    def fault(self) -> str | None:
        return self._general().fault()
