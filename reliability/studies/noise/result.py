"""What a noise study gives. Densities are in the signal's unit squared per Hz."""

import math
from typing import Literal

from reliability.studies.base.results import Estimate, Real, Result, Verdict


class NoiseBounds(Result):
    lower: Real
    upper: Real


class Lorentzian(Result):
    plateau: Estimate
    corner: Estimate
    # 1 / (2π corner), in seconds.
    time_constant: Real


class NoiseLine(Result):
    frequency: Real
    # Over the spectrum round it.
    height: Real


class NoiseSpectrum(Result):
    """Means over narrow ranges of frequency, and the highest masked bin in each such range."""

    frequency: list[Real]
    density: list[Real]
    masked_frequency: list[Real]
    masked_density: list[Real]


class NoiseTerms(Result):
    level: Real
    exponent: Real
    floor: Real
    hooge: Real = math.nan
    bounds: dict[str, NoiseBounds] = {}

    def estimate(self, name: str) -> Estimate:
        return Estimate(value=getattr(self, name), **(vars(self.bounds[name]) if name in self.bounds else {}))


class NoiseUnit(NoiseTerms):
    # Whether the 1/f term is significant. If not, there is no exponent, and the level is that for an exponent of 1.
    flicker: bool
    # Where the 1/f term equals the floor.
    knee: Real
    lorentzians: list[Lorentzian]
    band: tuple[Real, Real]
    # Of a record.
    segments: int | None
    resolution: Real
    mains: Real
    lines: list[NoiseLine]
    spectrum: NoiseSpectrum


class NoiseChange(Result):
    level_ratio: Estimate
    exponent_change: Estimate
    floor_ratio: Estimate
    direction: Literal["rose", "fell", "none"]


class NoiseComparison(Result):
    # For a batch, the geometric mean over its units.
    level_ratio: Estimate
    units: dict[str, NoiseChange]


class NoiseResult(NoiseTerms):
    """The terms are those of the one measurement, or a batch's medians."""

    lorentzians: list[Lorentzian]
    # A table with no unit column has one, named "sample".
    units: dict[str, NoiseUnit]
    rejected: list[str]
    reasons: dict[str, list[str]]
    # Units, rejected or not, whose interval reaches across a limit that was given.
    doubtful: list[str]
    # The limit on the level: the one given, or else that for outliers.
    level_limit: Real
    verdict: Verdict | None
    after: dict[str, NoiseUnit]
    comparison: NoiseComparison | None
