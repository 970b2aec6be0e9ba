"""The figures that only the study as given gets: for each part, spare, crew and task, and over time."""

from typing import Any

import numpy as np

from reliability.core.arrays import Floats, Ints, Numeric
from reliability.core.simulation.engine import columns
from reliability.core.simulation.experiment import Findings, tallied_columns
from reliability.core.simulation.plant import Plant
from reliability.core.simulation.pools import numbered
from reliability.studies.simulation.headline import Headlines, complement
from reliability.studies.simulation.inputs import SimulationStudy
from reliability.studies.simulation.result import (
    SimulatedCrew,
    SimulatedCurve,
    SimulatedCurves,
    SimulatedFigure,
    SimulatedGroup,
    SimulatedPart,
    SimulatedSpare,
    SimulatedTask,
    SimulatedUnit,
    SimulatedUsage,
)

REASONS = ("unseen", "no_repair", "spare", "mode", "crew", "work", "planned")
COSTS = ("repairs", "maintenance", "spares", "holding", "crews", "failures", "downtime")
QUANTILES = [0.05, 0.5, 0.9, 0.95, 0.99]
STOCK_LEVELS = [0.5, 0.8, 0.9, 0.95, 0.99]


def _curve(rows: Floats) -> SimulatedCurve:
    return SimulatedCurve(value=rows[:, 0].tolist(), lower=rows[:, 1].tolist(), upper=rows[:, 2].tolist())


class Details:
    def __init__(self, study: SimulationStudy, plant: Plant, findings: Findings, headlines: Headlines) -> None:
        self.study, self.plant, self.findings, self.headlines = study, plant, findings, headlines
        self.sample, self.layout, self.intervals = findings.sample, findings.layout, headlines.intervals
        self.time = float(findings.times[-1] - findings.times[0])
        self.period = self.time / len(findings.periods)
        self.tallied = numbered(tallied_columns(self.layout).tolist())

    def fields(self) -> dict[str, Any]:
        down, down_at_all = self._totals([columns.DOWN], self.time)[0], self._available([columns.DOWN_AT_ALL])[0]
        return {
            "measured_time": self.time,
            "overall_availability": down_at_all,
            "downtime": down,
            "downtime_by_reason": dict(zip(REASONS, self._totals(list(columns.REASONS)), strict=True)),
            "crew_hours": self._usage(columns.CREW_HOURS),
            "cost": self._usage(columns.COST),
            "cost_by_kind": dict(zip(COSTS, self._totals(list(columns.COSTS)), strict=True)),
            **self._tree(),
            "spares": {name: self._spare(number, name) for number, name in enumerate(self.plant.spares)},
            "crews": {name: self._crew(number, name) for number, name in enumerate(self.plant.crews)},
            "maintenance": self._tasks(),
            "curves": self._curves(),
        }

    def _totals(self, places: Ints | list[int], jump: Numeric = 0.0) -> list[SimulatedFigure]:
        """`jump` is what one occurrence could add to a run's total, should none have been seen."""
        scale = self.headlines.scale
        rows = self.intervals.amount(self.sample.columns(places).times(scale), jump)
        return [SimulatedFigure.of(row) for row in rows.tolist()]

    def _counts(self, places: Ints) -> list[SimulatedFigure]:
        return self._totals(places, self.headlines.scale)

    def _available(self, places: Ints | list[int]) -> list[SimulatedFigure]:
        down = self.sample.columns(places).times(self.headlines.scale / self.time)
        return [SimulatedFigure.of(row) for row in complement(self.intervals.share_of_time(down)).tolist()]

    def _frequency(self, places: Ints) -> Floats:
        return self.intervals.amount(self.sample.columns(places).times(1 / self.period), 1 / self.period)

    def _usage(self, column: int) -> SimulatedUsage:
        levels = [] if self.headlines.long else QUANTILES
        values = self.sample.quantiles(self.tallied[column], levels)
        return SimulatedUsage(
            **vars(self._totals([column])[0]), quantiles=dict(zip(map(str, levels), values, strict=True))
        )

    def _tree(self) -> dict[str, Any]:
        plant, layout = self.plant, self.layout

        def by_name(names: list[str], **figures: list[Any]) -> dict[str, dict[str, Any]]:
            return {name: {key: own[at] for key, own in figures.items()} for at, name in enumerate(names)}

        nodes = by_name(
            plant.named,
            failures=self._counts(layout.nodes + columns.NODE_FAILURES),
            availability=self._available(layout.nodes + columns.NODE_DOWN),
            failure_frequency=[_curve(rows) for rows in self._frequency(self.findings.curves)],
        )
        units = by_name(
            plant.units,
            repairs=self._totals(layout.units + columns.REPAIRS),
            replacements=self._totals(layout.units + columns.REPLACEMENTS),
        )
        blame = by_name(
            list(plant.parts),
            system_failures=self._counts(layout.elements + columns.CAUSED_FAILURES),
            system_downtime=self._totals(layout.elements + columns.CAUSED_DOWN, self.time),
        )
        return {
            "elements": {name: SimulatedPart(**nodes[name], **units[name], **blame[name]) for name in plant.parts},
            "assemblies": {name: SimulatedUnit(**nodes[name], **units[name]) for name in plant.assemblies},
            "functions": {name: SimulatedGroup(**nodes[name]) for name in (*self.study.functions, *self.study.gates)},
        }

    def _spare(self, number: int, name: str) -> SimulatedSpare:
        column, stock = int(self.layout.spares[number]), self.plant.spares[name].stock
        needed, enough = dict[str, int](), np.nan
        if not self.headlines.long:
            drawn, levels = len(self.tallied) + number, sorted({*STOCK_LEVELS, self.study.stock_confidence})
            needed = dict(zip(map(str, levels), map(int, self.sample.quantiles(drawn, levels)), strict=True))
            values, below = self.sample.distribution(drawn)
            enough = np.nan if stock is None else below[values <= stock].max(initial=0.0)
        return SimulatedSpare(
            used=self._usage(column + columns.USED),
            shortages=self._totals([column + columns.SHORTAGES], self.headlines.scale * (stock is not None))[0],
            stock=stock,
            stock_needed=needed.get(str(self.study.stock_confidence)),
            stock_by_confidence=needed,
            chance_of_enough=enough,
        )

    def _crew(self, number: int, name: str) -> SimulatedCrew:
        size, hours = self.plant.crews[name].size, self._usage(int(self.layout.crews[number]) + columns.HOURS)
        return SimulatedCrew(size=size, hours=hours, utilisation=hours.value / size / self.time if size else np.nan)

    def _tasks(self) -> dict[str, SimulatedTask]:
        done, found = (self._totals(self.layout.tasks + column) for column in (columns.DONE, columns.FOUND))
        return {name: SimulatedTask(done=done[at], found=found[at]) for at, name in enumerate(self.plant.tasks)}

    def _curves(self) -> SimulatedCurves:
        periods = self.findings.periods
        needed = self.sample.mean[periods + columns.PERIOD_NEEDED]
        down = self.sample.columns(periods + columns.PERIOD_DOWN).times(np.where(needed > 0, 1 / needed, np.nan))
        failed = self.intervals.share_of_runs(self.sample.columns(periods + columns.PERIOD_FAILED_ONCE))
        return SimulatedCurves(
            times=self.findings.times.tolist(),
            availability=_curve(complement(self.intervals.share_of_time(down))),
            reliability=_curve(failed * np.nan if self.headlines.long else complement(failed)),
            failure_frequency=_curve(self._frequency(periods + columns.PERIOD_FAILURES)),
        )
