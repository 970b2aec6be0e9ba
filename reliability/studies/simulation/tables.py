"""The tables of a simulation."""

import math
from collections.abc import Mapping

import numpy as np

from reliability.studies.base import wording
from reliability.studies.base.blocks import Table
from reliability.studies.base.results import Estimate
from reliability.studies.base.wording import estimated, estimated_probability, given, number, percent
from reliability.studies.simulation.charts import MEASURES, REASONS, largest
from reliability.studies.simulation.inputs import SimulationStudy
from reliability.studies.simulation.result import SimulatedGroup, SimulatedHeadline, SimulationResult, SweptTask

AS_GIVEN = "As given"
MANY_ROWS = 15
COSTS = {
    "repairs": "Repairs",
    "maintenance": "Scheduled maintenance",
    "spares": "Spares used",
    "holding": "Keeping the stock",
    "crews": "Crews",
    "failures": "System failures",
    "downtime": "Downtime",
}


def amount(estimate: Estimate) -> str:
    """What is the same in every run needs no interval."""
    if estimate.upper - estimate.lower <= 1e-9 * abs(estimate.value):
        return given(float(f"{estimate.value:.6g}"))
    return estimated(estimate)


def change(estimate: Estimate) -> str:
    """A difference, to two digits of its half-width."""
    half = (estimate.upper - estimate.lower) / 2
    if not 1e-9 * abs(estimate.value) < half < math.inf:
        return amount(estimate)
    decimals = 1 - math.floor(math.log10(half))
    value, lower, upper = (
        f"{round(own, decimals):+,.{max(decimals, 0)}f}".replace("-", "−").replace(",", wording.SPACE)
        for own in (estimate.value, estimate.lower, estimate.upper)
    )
    return wording.worded(
        f"{value} ({lower} to {upper})", value=estimate.value, lower=estimate.lower, upper=estimate.upper
    )


def _columns(study: SimulationStudy, result: SimulationResult, variants: list[SimulatedHeadline]) -> dict[str, str]:
    titles = MEASURES | {"crew_hours": f"Crew time, {study.time_unit}", "spares_used": "Spares used"}
    shown = {name for name in titles if any(getattr(own, name).value for own in variants)} | {
        "availability",
        "failures",
    }
    shown = shown - {"reliability"} if result.batches else shown | {"reliability"}
    return {name: title for name, title in titles.items() if name in shown}


def _cell(own: SimulatedHeadline, name: str) -> str:
    return (estimated_probability if name in ("availability", "reliability") else amount)(getattr(own, name))


def plans(study: SimulationStudy, result: SimulationResult) -> list[Table]:
    if not result.plans:
        return []
    variants: list[SimulatedHeadline] = [result, *result.plans.values()]
    columns = _columns(study, result, variants)
    rows = [
        [name, *(_cell(own, key) for key in columns)]
        for name, own in zip([AS_GIVEN, *result.plans], variants, strict=True)
    ]
    if study.required is not None:
        for row, verdict in zip(rows, [result.verdict, *(own.verdict for own in result.plans.values())], strict=True):
            row.append(wording.VERDICTS[verdict])
    differences = [
        [name, other, *(change(getattr(own, key)) for key in columns)]
        for name, plan in result.plans.items()
        for other, own in [(AS_GIVEN, plan.difference), *plan.versus.items()]
    ]
    note = "The plans meet the same random events, so a difference is known better than the two intervals suggest."
    return [
        Table("Plans side by side", ["Plan", *columns.values(), *["Requirement"] * (study.required is not None)], rows),
        Table("Differences between plans", ["Plan", "Against", *columns.values()], differences, note),
    ]


def sweep(study: SimulationStudy, result: SimulationResult, swept: SweptTask) -> Table:
    columns = {key: title for key, title in _columns(study, result, [*swept.points]).items() if key in MEASURES}
    rows = [
        [
            given(own.every),
            *(_cell(own, key) for key in columns),
            "best" if own.every == swept.best else change(own.from_best),
        ]
        for own in swept.points
    ]
    titles = [f"Interval, {study.time_unit}", *columns.values(), f"{MEASURES[swept.goal]} against the best"]
    return Table(f"Intervals tried for {swept.task}", titles, rows, folded=True)


def _shares(title: str, columns: list[str], parts: Mapping[str, Estimate], total: float) -> list[Table]:
    rows = [[name, amount(own), percent(min(own.value / total, 1))] for name, own in largest(parts).items()]
    return [Table(title, [*columns, "Share"], rows)] if rows else []


def downtime(study: SimulationStudy, result: SimulationResult) -> list[Table]:
    reasons = {REASONS[key]: own for key, own in result.downtime_by_reason.items()}
    return _shares("Why it was down", ["Reason", f"Downtime, {study.time_unit}"], reasons, result.downtime.value)


def costs(result: SimulationResult) -> list[Table]:
    return _shares(
        "Costs", ["Kind", "Cost"], {COSTS[key]: own for key, own in result.cost_by_kind.items()}, result.cost.value
    )


def spares(study: SimulationStudy, result: SimulationResult) -> list[Table]:
    limited, many = any(own.stock is not None for own in result.spares.values()), not result.batches
    columns, rows = ["Spare", "Used"], [[name, amount(own.used)] for name, own in result.spares.items()]
    if many:
        columns += ["Used in 95 % of runs, at most", f"Stock that suffices at {wording.level(study.stock_confidence)}"]
    if limited:
        columns += ["Stock", "Waits for one", *["Chance that the stock suffices"] * many]
    for row, own in zip(rows, result.spares.values(), strict=True):
        if many:
            row += [given(own.used.quantiles["0.95"]), given(own.stock_needed or 0)]
        if limited:
            stocked = own.stock is not None
            row += [given(own.stock or 0), amount(own.shortages)] if stocked else ["unlimited", "–"]
            row += [percent(own.chance_of_enough)] * many
    note = (
        "A stock suffices if no job ever waits for that spare, at its lead time. With none, it must last the whole run."
    )
    return [Table("Spares", columns, rows, note * many, folded=len(rows) > 2 * MANY_ROWS)] if rows else []


def crews(study: SimulationStudy, result: SimulationResult) -> list[Table]:
    rows = [
        [
            name,
            "unlimited" if own.size is None else given(own.size),
            amount(own.hours),
            number(own.hours.quantiles.get("0.95")),
            percent(own.utilisation),
        ]
        for name, own in result.crews.items()
        if own.hours.value or own.size
    ]
    columns = ["Crew", "Number", f"Work, {study.time_unit}", "In 95 % of runs, at most", "Busy"]
    return [Table("Crews", columns, rows)] if rows else []


def tasks(result: SimulationResult) -> list[Table]:
    rows = [[name, amount(own.done), amount(own.found)] for name, own in result.maintenance.items()]
    return [Table("Scheduled maintenance", ["Task", "Times done", "Latent failures found"], rows)] if rows else []


def frequencies(study: SimulationStudy, result: SimulationResult) -> Table:
    """Every part, where the plots show only the most frequent. Periods are joined, so that it fits a page."""
    times, unit = result.curves.times, study.time_unit
    groups = [own.tolist() for own in np.array_split(np.arange(len(times) - 1), 5)]
    every: dict[str, SimulatedGroup] = {**result.elements, **result.functions, **result.assemblies}
    rows = [
        [name, *(number(sum(own.failure_frequency.value[at] for at in group) / len(group), 2) for group in groups)]
        for name, own in every.items()
    ]
    spans = [f"{number(times[group[0]])} to {number(times[group[-1] + 1])} {unit}" for group in groups]
    return Table("Failure frequency of every part", ["Part", *spans], rows, f"Failures per {unit}.", folded=True)


def parts(study: SimulationStudy, result: SimulationResult) -> list[Table]:
    def row(name: str, own: SimulatedGroup, *more: Estimate) -> list[str]:
        return [name, amount(own.failures), estimated_probability(own.availability), *map(amount, more)]

    worst_first = sorted(result.elements.items(), key=lambda own: -own[1].system_downtime.value)
    tables = {
        "Elements": (
            ["Element", "Planned replacements", "System failures caused", f"Downtime caused, {study.time_unit}"],
            [row(name, own, own.replacements, own.system_failures, own.system_downtime) for name, own in worst_first],
        ),
        "Assemblies": (
            ["Assembly", "Replaced after a failure", "Planned replacements"],
            [row(name, own, own.repairs, own.replacements) for name, own in result.assemblies.items()],
        ),
        "Functions": (["Function"], [row(name, own) for name, own in result.functions.items()]),
    }
    note = "Availability here is over the whole horizon, in every mode."
    return [
        Table(title, [first, "Failures", "Availability", *rest], rows, note, folded=len(rows) > MANY_ROWS)
        for title, ([first, *rest], rows) in tables.items()
        if rows
    ]
