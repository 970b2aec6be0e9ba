"""Units held against the limits, against each other, and against their own earlier measurement."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
from scipy import special

from reliability.core.arrays import Floats
from reliability.core.noise import screening
from reliability.studies.base.results import Estimate
from reliability.studies.noise.inputs import NoiseStudy
from reliability.studies.noise.result import NoiseChange, NoiseComparison, NoiseUnit

Units = dict[str, NoiseUnit]


def _row(unit: NoiseUnit, name: str) -> Floats:
    return np.array([getattr(unit, name), unit.bounds[name].lower, unit.bounds[name].upper])


def compare(before: Units, after: Units, confidence: float) -> NoiseComparison:
    changes = {}
    for name in (name for name in before if name in after):
        ratio = Estimate.of(screening.ratio(_row(after[name], "level"), _row(before[name], "level")))
        changes[name] = NoiseChange(
            level_ratio=ratio,
            exponent_change=Estimate.of(
                screening.difference(_row(after[name], "exponent"), _row(before[name], "exponent"))
            ),
            floor_ratio=Estimate.of(screening.ratio(_row(after[name], "floor"), _row(before[name], "floor"))),
            direction="rose" if ratio.lower > 1 else "fell" if ratio.upper < 1 else "none",
        )
    ratios = [own.level_ratio for name, own in changes.items() if before[name].flicker and after[name].flicker]
    if len(ratios) > 1:
        whole = Estimate.of(
            screening.mean_ratio(np.array([(own.value, own.lower, own.upper) for own in ratios]), confidence)
        )
    elif ratios or len(changes) == 1:
        whole = ratios[0] if ratios else next(iter(changes.values())).level_ratio
    else:
        whole = Estimate(value=math.nan)
    return NoiseComparison(level_ratio=whole, units=changes)


def level_limit(study: NoiseStudy, units: Units) -> float:
    """NaN if none is given, and the batch is too small to have outliers."""
    if study.max_level or len(units) < screening.FEWEST_UNITS:
        return study.max_level or math.nan
    # A unit with no clear 1/f noise stands in by the most that it could have.
    levels = np.array([own.level if own.flicker else own.bounds["level"].upper for own in units.values()])
    uppers = np.array([own.bounds["level"].upper for own in units.values()])
    errors = np.nan_to_num(np.log(uppers / levels), posinf=0) / special.ndtri((1 + study.confidence) / 2)
    known = levels[np.isfinite(levels)]
    return screening.outlier_limit(known, errors) if len(known) >= screening.FEWEST_UNITS else math.nan


@dataclass
class Screen:
    study: NoiseStudy
    reasons: dict[str, list[str]] = field(default_factory=dict)
    doubtful: set[str] = field(default_factory=set)
    # Whether any unit is past a given limit with its whole interval.
    clearly_failed: bool = False

    def units(self, units: Units, when: str = "") -> None:
        limit = level_limit(self.study, units)
        for name, unit in units.items():
            if not self.study.max_level and unit.flicker and unit.level > limit:
                self.reasons.setdefault(name, []).append(f"level far above the batch{when}")
            for term, most in self._limits(unit):
                self.hold(name, unit.estimate(term), most, f"{term} above its limit{when}")

    def hold(self, name: str, estimate: Estimate, most: float, reason: str) -> None:
        if estimate.value > most:
            self.reasons.setdefault(name, []).append(reason)
        if estimate.lower > most:
            self.clearly_failed = True
        elif not estimate.upper <= most:
            self.doubtful.add(name)

    def _limits(self, unit: NoiseUnit) -> Iterator[tuple[str, float]]:
        exponent = self.study.max_exponent if unit.flicker else None
        limits = {"level": self.study.max_level, "exponent": exponent, "floor": self.study.max_floor}
        return ((term, most) for term, most in limits.items() if most)
