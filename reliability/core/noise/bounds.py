"""Likelihood-ratio bounds on the terms of a spectrum."""

import math
from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np

from reliability.core.arrays import Floats
from reliability.core.noise.likelihood import EXPONENT, FLOOR, LEVEL, LORENTZIANS, Likelihood, Peak

ATTEMPTS = 60
# An amplitude that can move by this many factors of e is unbounded on that side.
REMOTE = 40.0


@dataclass(frozen=True, eq=False)
class Profile:
    likelihood: Likelihood
    peak: Peak
    # Of the deviance, at a bound.
    rise: float
    held: Collection[int] = ()

    def estimate(self, place: int) -> Floats:
        """(value, lower, upper), with the level at 1 Hz. A bound is NaN if its search did not converge."""
        if place == LEVEL and self.likelihood.pivot != 1:
            moved = self.peak.parameters.copy()
            moved[LEVEL] *= self.likelihood.pivot ** moved[EXPONENT]
            likelihood, peak = replace(self.likelihood, pivot=1.0), replace(self.peak, parameters=moved)
            return replace(self, likelihood=likelihood, peak=peak).estimate(place)
        return np.array([self.peak.parameters[place], self._bound(place, -1), self._bound(place, 1)])

    def _bound(self, place: int, side: int) -> float:
        parameters = self.peak.parameters
        start, limit = parameters[place], self.likelihood.limits(len(parameters))[side > 0][place]
        amplitude = place in (LEVEL, FLOOR, *range(LORENTZIANS, len(parameters), 2))
        # A search that runs into a limit of the exponent or of a corner has found no bound in the data.
        endless = float(limit) if amplitude else side * math.inf
        if start == limit:
            return endless
        information = self.likelihood.scoring(*self.likelihood.model(parameters))[1][place, place]
        step = 2 * math.sqrt(self.rise / information) if information > 0 else 1.0
        # An amplitude moves by factors, since its bounds can be decades away. Upwards it must be able to leave 0.
        unit = (max(start, step) if side > 0 else start) if amplitude else 1.0
        distance, inside = min(step / unit, 1.0), parameters
        near, far = (0.0, 0.0), (math.inf, math.inf)
        for attempt in range(ATTEMPTS):
            value = start + side * distance
            if amplitude:
                value = start + unit * math.expm1(distance) if side > 0 else start * math.exp(-distance)
            value = min(value, limit) if side > 0 else max(value, limit)
            found = self._at(inside, place, value)
            rise = found.deviance - self.peak.deviance
            root = math.sqrt(max(rise, 0) / self.rise) if math.isfinite(rise) else 1e3
            if abs(root - 1) < 2e-3 or far[0] - near[0] < 1e-4 * distance:
                return float(value)
            if root < 1 and (value == limit or distance > REMOTE):
                return endless
            if root < 1:
                inside, near = found.parameters, (distance, root)
            else:
                far = (distance, root)
            distance = _next_distance(near, far, halve=attempt % 3 == 2)
        return math.nan

    def _at(self, start: Floats, place: int, value: float) -> Peak:
        trial = start.copy()
        trial[place] = value
        return self.likelihood.climb(trial, [*self.held, place])


def _next_distance(near: tuple[float, float], far: tuple[float, float], halve: bool) -> float:
    """From the last points inside and outside, each a distance and the root of its share of the rise."""
    if math.isinf(far[0]):
        return near[0] * min(max(1 / max(near[1], 1e-9), 1.3 if halve else 1.001), 3)
    return near[0] + (far[0] - near[0]) * (0.5 if halve else (1 - near[1]) / (far[1] - near[1]))
