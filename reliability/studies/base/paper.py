"""Probability paper: scales on which a family's distribution is a straight line."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from reliability.core.arrays import Numeric, quiet
from reliability.core.life.model import LifeModel
from reliability.studies.base import wording
from reliability.studies.base.blocks import Axis, Series, Style
from reliability.studies.base.results import TimedEstimate

TICKS = [50, 10, 1, 90, 99, 0.1, 0.01, 99.9, 0.001, 99.99, 1e-4, 1e-5, 1e-6, 5, 20, 2, 70, 0.5, 0.2, 30, 0.05, 0.02, 95]


@dataclass(frozen=True)
class Paper:
    """Gamma, DM and DN have a paper for each shape. The extensions of Weibull's model are drawn on his."""

    model: LifeModel

    @property
    def log_time(self) -> bool:
        return self.model.name not in ("normal", "extreme_value")

    @quiet
    def height(self, failed: Numeric) -> Numeric:
        failed = np.clip(np.asarray(failed, float), 1e-15, 1 - 1e-12)
        if self.model.name in ("lognormal", "normal"):
            return special.ndtri(failed)
        if self.model.name in ("gamma", "dm", "dn"):
            return np.log(self.model.quantile(np.nan_to_num(failed, nan=0.5))) + 0 * failed
        return special.logit(failed) if self.model.name == "loglogistic" else np.log(-np.log1p(-failed))

    def failed_axis(self, least: float, most: float) -> Axis:
        low, high = self.height([least, most]).tolist()
        low, high = low - 0.08 * (high - low) - 1e-6, high + 0.08 * (high - low) + 1e-6
        ticks: list[tuple[float, str]] = []
        for percent, place in zip(TICKS, self.height(np.array(TICKS) / 100).tolist(), strict=True):
            if low <= place <= high and all(abs(place - other) > (high - low) / 16 for other, _ in ticks):
                ticks.append((place, f"{percent:g}"))
        return Axis("Failed, %", ticks=sorted(ticks), range=(low, high))

    def series(
        self, name: str, style: Style, times: Numeric, failed: Numeric, colour: int = 0, in_legend: bool = True
    ) -> Series:
        labels = [
            f"{wording.number(100 * share)} % by {wording.number(time)}"
            for time, share in zip(times, failed, strict=True)
        ]
        heights, read = self.height(failed), 100 * np.asarray(failed)
        return Series(name, style, times, heights, colour=colour, labels=labels, in_legend=in_legend, y_read=read)

    def band(self, name: str, band: list[TimedEstimate], colour: int = 0) -> list[Series]:
        known = [point for point in band if not np.isnan(point.lower + point.upper)]
        if len(known) < 2:
            return []
        times, lower, upper = np.array([(point.time, point.lower, point.upper) for point in known]).T
        heights = self.height(lower), self.height(upper)
        return [Series(name, "band", times, *heights, colour=colour, y_read=100 * lower, y2_read=100 * upper)]
