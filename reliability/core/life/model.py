"""What every life model offers."""

from abc import ABC, abstractmethod
from dataclasses import field, fields
from enum import Enum, auto
from typing import Any, ClassVar

import numpy as np

from reliability.core.arrays import Numeric, quiet


class Role(Enum):
    """What a parameter is, which decides its range and how a fit searches for it."""

    SHAPE = auto()  # positive, with no unit
    SPREAD = auto()  # positive, with no unit; small for a narrow distribution
    FACTOR = auto()  # positive, of any size
    TIME = auto()  # positive
    RATE = auto()  # positive, per unit of time
    SHARE = auto()  # from 0 to 1
    LOG_TIME = auto()  # any number
    LOCATION = auto()  # any time
    START = auto()  # a time before the first failure
    END = auto()  # a time after the last observation


def parameter(role: Role) -> Any:
    return field(metadata={"role": role})


class LifeModel(ABC):
    """A distribution of time to failure, as a frozen dataclass of its parameters.

    A model defines its cumulative hazard H, accurately at both ends; R = exp(-H) and F = -expm1(-H)
    then keep their digits however small. Parameters may be arrays, which broadcast against time.
    """

    __dataclass_fields__: ClassVar[dict[str, Any]]
    name: ClassVar[str]
    title: ClassVar[str]
    # Whether the likelihood can have several maxima, so that a fit needs many starts.
    rugged: ClassVar[bool] = False

    @abstractmethod
    def cumulative_hazard(self, time: Numeric) -> Numeric: ...

    @abstractmethod
    def log_density(self, time: Numeric) -> Numeric: ...

    @classmethod
    def roles(cls) -> dict[str, Role]:
        return {item.name: item.metadata["role"] for item in fields(cls)}

    @classmethod
    def time_powers(cls, values: dict[str, Numeric]) -> dict[str, Numeric]:
        """For each FACTOR whose unit depends on other parameters, the power of time in that unit."""
        return {}

    @property
    def parameters(self) -> dict[str, float]:
        return {name: float(getattr(self, name)) for name in self.roles()}

    @quiet
    def reliability(self, time: Numeric) -> Numeric:
        return np.exp(-self.cumulative_hazard(np.asarray(time, float)))

    @quiet
    def unreliability(self, time: Numeric) -> Numeric:
        return -np.expm1(-self.cumulative_hazard(np.asarray(time, float)))

    @quiet
    def density(self, time: Numeric) -> Numeric:
        return np.exp(self.log_density(np.asarray(time, float)))

    @quiet
    def hazard(self, time: Numeric) -> Numeric:
        time = np.asarray(time, float)
        return np.exp(self.log_density(time) + self.cumulative_hazard(time))

    @quiet
    def quantile(self, share: Numeric) -> Numeric:
        """The time by which this share has failed: infinite if it never does."""
        return self.time_at(-np.log1p(-np.asarray(share, float)))

    def time_at(self, hazard: Numeric) -> Numeric:
        """The inverse of H, by Newton's method on log H against log time, kept inside a bracket."""
        goal = np.log(hazard)
        now = np.log(self._typical_time()) + np.zeros_like(goal + self.cumulative_hazard(np.float64(1.0)))
        low, high, stride = np.full_like(now, -np.inf), np.full_like(now, np.inf), 1.0
        for _ in range(200):
            time = np.exp(now)
            reached = self.cumulative_hazard(time)
            miss = np.log(reached) - goal
            low, high = np.where(miss < 0, now, low), np.where(miss < 0, high, now)
            step = -miss * reached / np.exp(self.log_density(time) + reached + now)
            close = np.abs(step) < 1e-9
            stride *= 2
            sound = close | ((now + step > low) & (now + step < high) & (np.abs(step) < stride))
            fallback = np.where(np.isinf(high), now + stride, np.where(np.isinf(low), now - stride, (low + high) / 2))
            now = np.clip(np.where(sound, now + step, fallback), -700, 700)
            if (close | (high - low < 1e-13) | (low >= 700) | (high <= -700) | np.isnan(miss)).all():
                break
        return np.where(low >= 700, np.inf, np.where(high <= -700, 0.0, np.exp(now)))

    def _typical_time(self) -> Numeric:
        return next((getattr(self, name) for name, role in self.roles().items() if role in (Role.TIME, Role.END)), 1.0)

    @quiet
    def mean(self) -> float:
        """The integral of R, by Gauss's rule between quantiles, so that every piece is smooth."""
        edges = self.time_at(np.geomspace(1e-12, 200, 400))
        nodes, weights = np.polynomial.legendre.leggauss(16)
        half = np.diff(edges) / 2
        return float(edges[0] + self.reliability((edges[:-1] + half)[:, None] + half[:, None] * nodes) @ weights @ half)

    def parts(self) -> tuple["LifeModel", ...]:
        """The components of a compound model that could collapse onto a single observation."""
        return ()

    def misread(self) -> str | None:
        """Why these parameters, though valid, are not an estimate of what this model means."""
        return None

    def in_order(self) -> "LifeModel":
        """The same distribution, with interchangeable parts in their conventional order."""
        return self

    def fault(self) -> str | None:
        """What is wrong with the parameters taken together, if anything."""
        return None


class HazardModel(LifeModel):
    """A model that is simplest to write through its hazard rate."""

    @abstractmethod
    def log_hazard(self, time: Numeric) -> Numeric: ...

    def log_density(self, time: Numeric) -> Numeric:
        total = self.cumulative_hazard(time)
        return np.where(np.isinf(total), -np.inf, self.log_hazard(time) - total)

    @quiet
    def hazard(self, time: Numeric) -> Numeric:
        return np.exp(self.log_hazard(np.asarray(time, float)))


def hazard_from(unreliability: Numeric, log_reliability: Numeric) -> Numeric:
    """H from whichever of F and ln R holds its digits."""
    return np.where(unreliability < 0.5, -np.log1p(-unreliability), -log_reliability)
