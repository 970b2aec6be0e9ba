"""Accelerated life: one life model whose log time scale is linear in transformed stresses."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy import special

from reliability.core import newton
from reliability.core.arrays import Floats, Ints, Numeric, quiet
from reliability.core.life.data import LifeData, Likelihood
from reliability.core.life.estimate import LifeEstimate
from reliability.core.life.fit import NoFit
from reliability.core.life.model import LifeModel
from reliability.core.life.standard import Exponential, Lognormal, Weibull

Law = Literal["arrhenius", "inverse_power", "exponential"]
Family = Literal["weibull", "lognormal", "exponential"]
BOLTZMANN = 8.617333262e-5  # eV per kelvin
ZERO_CELSIUS = 273.15


def transformed(law: Law, stress: Numeric) -> Numeric:
    """Life is in proportion to exp(coefficient × this), so a positive coefficient means that stress shortens it."""
    if law == "arrhenius":
        return 1 / (BOLTZMANN * (stress + ZERO_CELSIUS))
    return -np.log(stress) if law == "inverse_power" else -stress


def _model(family: Family, log_scale: Numeric, log_shape: Numeric) -> LifeModel:
    if family == "exponential":
        return Exponential(np.exp(-log_scale))
    return (
        Weibull(np.exp(log_shape), np.exp(log_scale))
        if family == "weibull"
        else Lognormal(log_scale, np.exp(-log_shape))
    )


@dataclass(frozen=True, eq=False)
class Regression:
    """Coordinates are the weights of the design's columns, and then the log shape if the model has one."""

    family: Family
    groups: Sequence[Likelihood]
    design: Floats

    def models(self, points: Floats, row: Floats) -> LifeModel:
        return _model(self.family, (points[..., : len(row)] @ row)[..., None], points[..., -1:])

    def objective(self, points: Floats, _: Ints) -> Floats:
        return np.asarray(
            sum(group(self.models(points, row)) for group, row in zip(self.groups, self.design, strict=True))
        )

    @quiet
    def maximum(self, log_times: Floats) -> newton.Peaks:
        """`log_times` is a rough log life for each group."""
        weights = np.linalg.lstsq(self.design, log_times)[0]
        peak = newton.summits(self.objective, np.append(weights, [0.0] * (self.family != "exponential"))[None])
        if not (peak.regular & newton.falls_away(self.objective, peak))[0]:
            raise NoFit("The likelihood has no maximum. Each stress needs failures at two or more of its levels.")
        return peak

    def estimate(self, peak: newton.Peaks, row: Floats) -> LifeEstimate:
        point = peak.point[0]
        model = _model(self.family, float(point[: len(row)] @ row), float(point[-1]))
        return LifeEstimate(model, self.objective, peak, lambda points: self.models(points, row))


def rough_log_life(data: LifeData) -> float:
    total = float(np.where(data.failed, data.latest, data.earliest) @ data.count)
    return float(np.log(max(total, 1e-300) / max(data.failures, 1)))


def same_shape_test(family: Family, groups: Sequence[LifeData]) -> tuple[float, int, float] | None:
    """Likelihood ratio of a shape for each stress against one for all, each stress keeping its own scale."""
    if family == "exponential":
        return None
    usable, separate = [], 0.0
    for data in groups:
        likelihood, start = Likelihood.of(data).condensed(150), rough_log_life(data)
        try:
            if data.failures >= 2:
                separate += float(Regression(family, [likelihood], np.ones((1, 1))).maximum(np.array([start])).value[0])
                usable.append((likelihood, start))
        except NoFit:
            continue
    if not 2 <= len(usable) <= 30:
        return None
    likelihoods, starts = zip(*usable, strict=True)
    common = float(Regression(family, likelihoods, np.eye(len(usable))).maximum(np.array(starts)).value[0])
    statistic, df = max(2 * (separate - common), 0.0), len(usable) - 1
    return statistic, df, float(special.chdtrc(df, statistic))
