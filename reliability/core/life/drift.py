"""Life from a drifting parameter: the first passage of a limit. Readings are signed so that the drift is upwards."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from reliability.core import newton
from reliability.core.arrays import Floats, Ints, quiet
from reliability.core.life.estimate import LifeEstimate
from reliability.core.life.model import LifeModel

POSTERIOR_NODES = 20
# A passage is searched for within this many e-folds of the time at the mean pace.
FARTHEST = 25.0


@dataclass(frozen=True, eq=False)
class Path:
    """One unit's readings, in time order."""

    time: Floats
    value: Floats

    @property
    def pace(self) -> float:
        return float((self.value[-1] - self.value[0]) / (self.time[-1] - self.time[0]))


@dataclass(frozen=True)
class Drift:
    rate: float
    rate_error: float
    nu: float
    # The number of observations behind the spread, and the power of the rate with which nu moves at a given spread.
    observations: int
    nu_power: float

    def nu_over(self, share: float) -> float:
        """For a share of the distance. A random walk's spread grows as the root of the way to go; a spread of paces
        grows in proportion to it.
        """
        return float(self.nu * share**self.nu_power)

    @quiet
    def passage_times(self, family: type[LifeModel], distance: float, left: float, shares: Floats) -> Floats:
        """Quantiles of the time that one unit takes to go `left`, with its own scatter and the error of the estimates.

        The life model is averaged over the posterior of the spread and the rate. A quantile is infinite if the drift
        may well not be towards the limit at all.
        """
        scores, weights = np.polynomial.hermite_e.hermegauss(POSTERIOR_NODES)
        freedom = max(self.observations - 1, 1)
        wider = np.sqrt(self.observations / special.chdtri(freedom, special.ndtr(scores)))[:, None]
        faster = 1 + wider * scores * self.rate_error / self.rate
        nu = self.nu_over(left / distance) * wider * np.abs(faster) ** self.nu_power
        lives = family(**{"mu": 1 / np.abs(faster), "nu": nu})
        weight = np.outer(weights, weights) * (faster > 0) / weights.sum() ** 2
        low, high = np.full(len(shares), -FARTHEST), np.full(len(shares), FARTHEST)
        for _ in range(36):
            middle = (low + high) / 2
            passed = (np.nan_to_num(lives.unreliability(np.exp(middle)[:, None, None])) * weight).sum(axis=(1, 2))
            low, high = np.where(passed < shares, middle, low), np.where(passed < shares, high, middle)
        return np.asarray(np.where(high == FARTHEST, np.inf, np.exp(high)) * left / self.rate)

    def estimate(self, family: type[LifeModel], distance: float) -> LifeEstimate:
        """The normal likelihood of the rate and the spread. Coordinates are the logarithms of both over their
        estimates.
        """

        def objective(points: Floats, _: Ints) -> Floats:
            miss = np.expm1(points[..., 0]) * self.rate / self.rate_error
            return np.asarray(
                -self.observations * points[..., 1] - (self.observations + miss**2) / 2 * np.exp(-2 * points[..., 1])
            )

        def model(faster: Floats, wider: Floats) -> LifeModel:
            values = {
                "mu": distance / self.rate * np.exp(-faster),
                "nu": self.nu * np.exp(wider + self.nu_power * faster),
            }
            return family(**values)

        peak = newton.summits(objective, np.zeros((1, 2)))
        return LifeEstimate(
            model(*np.zeros(2)), objective, peak, lambda points: model(points[..., :1], points[..., 1:])
        )


def _increments(paths: Sequence[Path]) -> tuple[Floats, Floats]:
    return np.concatenate([np.diff(path.time) for path in paths]), np.concatenate(
        [np.diff(path.value) for path in paths]
    )


def wiener(paths: Sequence[Path], distance: float) -> Drift:
    spans, changes = _increments(paths)
    rate = changes.sum() / spans.sum()
    variance = np.mean((changes - rate * spans) ** 2 / spans)
    return Drift(rate, np.sqrt(variance / spans.sum()), np.sqrt(variance / (rate * distance)), len(spans), -0.5)


def two_point(first: Floats, second: Floats, span: float) -> Drift:
    """From each unit's change since new, at two times `span` apart."""
    paces = (second - first) / span
    nu = (first.std(ddof=1) / first.mean() + second.std(ddof=1) / second.mean()) / 2
    return Drift(
        paces.mean(), max(paces.std(), 1e-6 * nu * abs(paces.mean())) / np.sqrt(len(paces)), nu, len(paces), 0.0
    )


def same_pace_p(paths: Sequence[Path]) -> float:
    """The F test that all units drift at one pace, as a single Wiener process requires."""
    spans, changes = _increments(paths)
    own = np.concatenate([np.full(len(path.time) - 1, path.pace) for path in paths])
    between, within = (
        ((own - changes.sum() / spans.sum()) ** 2 * spans).sum(),
        ((changes - own * spans) ** 2 / spans).sum(),
    )
    df = len(paths) - 1, len(spans) - len(paths)
    return float(special.fdtrc(*df, between / df[0] / (within / df[1]))) if min(df) > 0 else np.nan
