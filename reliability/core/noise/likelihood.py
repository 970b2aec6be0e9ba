"""The likelihood of S = level / f^exponent + floor + Σ plateau / (1 + (f / corner)²), and its maximum.

A mean of periodograms is Gamma distributed about the spectrum. Any term may be absent, which puts the maximum on the
edge of the parameters' range, so this is Fisher scoring within limits and not the life engine's Newton.
"""

import math
from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reliability.core.arrays import Floats
from reliability.core.noise.spectrum import Points

# The places in a vector of parameters. Each Lorentzian then adds its plateau and the logarithm of its corner.
LEVEL, EXPONENT, FLOOR, LORENTZIANS = 0, 1, 2, 3
EXPONENTS = (0.25, 4.0)
# How far outside the band a corner may lie, as a factor.
CORNER_MARGIN = 3.0
STEPS = 200


@dataclass(frozen=True, eq=False)
class Peak:
    parameters: Floats
    deviance: float
    settled: bool


@dataclass(frozen=True, eq=False)
class Likelihood:
    points: Points
    # The level is that at this frequency. One inside the band keeps the level and the exponent apart.
    pivot: float

    @cached_property
    def _logs(self) -> Floats:
        """The mean of the spectrum at a standard deviation each side is its mean over a point, to third order."""
        return np.asarray(np.log(self.points.frequency + np.array([[-1.0], [1.0]]) * self.points.spread))

    def limits(self, size: int) -> tuple[Floats, Floats]:
        count, margin = (size - LORENTZIANS) // 2, math.log(CORNER_MARGIN)
        lowest, highest = np.log(self.points.frequency[[0, -1]])
        return (
            np.array([0, EXPONENTS[0], 0, *[0, lowest - margin] * count]),
            np.array([np.inf, EXPONENTS[1], np.inf, *[np.inf, highest + margin] * count]),
        )

    def model(self, parameters: Floats) -> tuple[Floats, Floats]:
        """The expected density at each point, and its derivatives [parameter, point]."""
        slopes = np.ones((len(parameters), *self._logs.shape))
        fall = math.log(self.pivot) - self._logs
        slopes[LEVEL] = np.exp(parameters[EXPONENT] * fall)
        slopes[EXPONENT] = parameters[LEVEL] * slopes[LEVEL] * fall
        for place in range(LORENTZIANS, len(parameters), 2):
            slopes[place] = shape = 1 / (1 + np.exp(2 * (self._logs - parameters[place + 1])))
            slopes[place + 1] = 2 * parameters[place] * shape * (1 - shape)
        mean = (slopes[:, 0] + slopes[:, 1]) / 2
        lorentzians = parameters[LORENTZIANS::2] @ mean[LORENTZIANS::2]
        return parameters[LEVEL] * mean[LEVEL] + parameters[FLOOR] + lorentzians, mean

    def deviances(self, expected: Floats) -> Floats:
        """Of each point, as if every bin were one independent periodogram."""
        ratio = self.points.density / expected
        return np.asarray(2 * self.points.bins * (ratio - 1 - np.log(ratio)))

    def scoring(self, expected: Floats, slopes: Floats) -> tuple[Floats, Floats]:
        """The gradient of the log-likelihood, and the information."""
        relative = slopes / expected
        weighted = relative * self.points.bins
        return weighted @ (self.points.density / expected - 1), weighted @ relative.T

    def climb(self, start: Floats, held: Collection[int] = ()) -> Peak:
        """Levenberg and Marquardt's steps. A parameter that is pressed against a limit stays on it."""
        low, high = self.limits(len(start))
        loose = np.array([place not in held for place in range(len(start))])
        at, damping = start, 1e-6
        expected, slopes = self.model(at)
        deviance = float(self.deviances(expected).sum())
        for _ in range(STEPS):
            if not math.isfinite(deviance):
                break
            gradient, information = self.scoring(expected, slopes)
            size = np.sqrt(information.diagonal())
            free = loose & (size > 0) & np.isfinite(size) & np.where(gradient > 0, at < high, at > low)
            scaled, pull = (information / size / size[:, None])[free][:, free], (gradient / size)[free]
            identity, tolerance = np.eye(len(pull)), 1e-7 * deviance / len(expected) + 1e-14
            if pull @ np.linalg.solve(scaled + 1e-9 * identity, pull) < tolerance:
                return Peak(at, deviance, True)
            while True:
                trial = at.copy()
                trial[free] += np.linalg.solve(scaled + damping * identity, pull) / size[free]
                trial = np.minimum(np.maximum(trial, low), high)
                expected, slopes = self.model(trial)
                if (reached := float(self.deviances(expected).sum())) < deviance:
                    break
                if (damping := max(10 * damping, 1e-5)) > 1e6:
                    return Peak(at, deviance, True)
            if deviance - reached < tolerance and damping < 1e-3:
                return Peak(trial, reached, True)
            at, deviance, damping = trial, reached, max(damping / 10, 1e-9)
        return Peak(at, deviance, False)
