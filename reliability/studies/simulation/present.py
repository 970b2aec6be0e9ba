"""The page of a simulation."""

from reliability.studies.base import wording
from reliability.studies.base.blocks import Block, Figure, Figures, Finding, Notes
from reliability.studies.base.results import Estimate
from reliability.studies.base.wording import central, given, span
from reliability.studies.simulation import charts, tables
from reliability.studies.simulation.inputs import SimulationStudy
from reliability.studies.simulation.result import SimulationResult, SweptTask

SUPERLATIVES = {"cost": "least cost", "availability": "highest availability", "reliability": "highest reliability"}


def present(study: SimulationStudy, result: SimulationResult) -> list[Block]:
    sweep = result.sweep
    sentences = [_answer(study, result), _cause(result), _plans(study, result), _best(study, sweep) if sweep else ""]
    return [
        Finding(" ".join(filter(None, sentences)), result.verdict),
        _tiles(study, result),
        *tables.plans(study, result),
        *charts.compared(study, result),
        *(charts.swept(study, sweep) if sweep else []),
        *([tables.sweep(study, result, sweep)] if sweep else []),
        *charts.over_time(study, result),
        *charts.causes(study, result),
        *charts.parts_over_time(study, result),
        *tables.downtime(study, result),
        *tables.costs(result),
        *tables.spares(study, result),
        *tables.crews(study, result),
        *tables.tasks(result),
        charts.timeline(study, result),
        *tables.parts(study, result),
        tables.frequencies(study, result),
        Notes("Assumptions", _assumptions(study, result)),
    ]


def _probability(study: SimulationStudy, result: SimulationResult, measure: str) -> tuple[str, str]:
    return wording.probabilities(
        getattr(result, measure), required=study.required if measure == study.measure else None
    )


def _answer(study: SimulationStudy, result: SimulationResult) -> str:
    value, ends = _probability(study, result, study.measure)
    interval = f" ({wording.level(study.confidence)}: {ends})" if ends else ""
    over = f"{given(float(f'{result.measured_time:.10g}'))} {study.time_unit}"
    text = f"{study.measure.capitalize()} over {over} is {value}{interval}."
    if study.required is not None:
        text += f" Required {given(study.required)}: {wording.VERDICTS[result.verdict]}."
    return text


def _cause(result: SimulationResult) -> str:
    if not result.downtime.value:
        return ""
    blamed: dict[str, Estimate] = {f"“{name}”": own.system_downtime for name, own in result.elements.items()}
    causes = blamed | {"planned maintenance": result.downtime_by_reason["planned"]}
    (name, most), *others = sorted(causes.items(), key=lambda own: -own[1].value)
    if len(blamed) == 1 or not most.value:
        return ""
    share = wording.percent(min(most.value / result.downtime.value, 1))
    text = f"The largest share of the downtime, {share}, is due to {name}"
    close = [other for other, own in others if own.value and own.upper >= most.lower]
    if not close:
        return f"{text}."
    return f"{text}, but {wording.listed(close) if len(close) < 3 else f'{len(close)} others'} may cause as much."


def _plans(study: SimulationStudy, result: SimulationResult) -> str:
    if not result.plans:
        return ""
    measure = study.measure
    name, best = max(result.plans.items(), key=lambda own: getattr(own[1], measure).value)
    if (gain := getattr(best.difference, measure)).lower > 0:
        text = f"The plan “{name}” raises {measure}{' the most' * (len(result.plans) > 1)}, by {tables.change(gain)}."
    else:
        text = f"No plan is shown to raise {measure}."
    name, cheapest = min(result.plans.items(), key=lambda own: own[1].cost.value)
    if cheapest.difference.cost.upper < 0:
        text += f" The cheapest is “{name}”, which changes the cost by {tables.change(cheapest.difference.cost)}."
    elif cheapest.cost.value:
        text += " None is shown to cost less."
    return text


def _best(study: SimulationStudy, sweep: SweptTask) -> str:
    best = f"{given(sweep.best)} {study.time_unit}"
    text = f"Of the intervals tried for “{sweep.task}”, {best} gives the {SUPERLATIVES[sweep.goal]}"
    others = [given(every) for every in sweep.as_good if every != sweep.best]
    return f"{text}, but the runs cannot tell it from {wording.listed(others)}." if others else f"{text}."


def _tiles(study: SimulationStudy, result: SimulationResult) -> Figures:
    unit, between = study.time_unit, result.mean_time_between_failures
    tiles = [Figure("Availability", *_probability(study, result, "availability"))]
    if not result.batches:
        tiles.append(Figure("Reliability", *_probability(study, result, "reliability")))
    tiles.append(Figure("System failures", central(result.failures), span(result.failures)))
    if result.repaired and result.failures.value:
        tiles.append(Figure("Time between failures", central(between, unit), span(between)))
    tiles.append(Figure("Downtime", central(result.downtime, unit), span(result.downtime)))
    if result.crew_hours.value:
        tiles.append(Figure("Crew time", central(result.crew_hours, unit), span(result.crew_hours)))
    if result.cost.value:
        tiles.append(Figure("Cost", central(result.cost), span(result.cost)))
    return Figures(tiles)


def _assumptions(study: SimulationStudy, result: SimulationResult) -> list[str]:
    level = wording.level(study.confidence)
    if result.batches:
        basis = f"Figures are totals of one long run. Their {level} intervals come from its {result.batches} batches."
    else:
        basis = f"Counts, times and costs are for one run, averaged over {wording.counted(result.runs, 'run')}."
    doubt = (
        f"The {level} intervals hold the uncertainty of the lives that come from evidence, and values average over it."
        if result.uncertain_lives
        else f"The inputs are taken as exactly known: the {level} intervals show only the chance of the simulation."
    )
    notes = [basis, doubt, *["It stopped on reaching the wanted precision."] * bool(result.precision_reached)]
    if any("needs" in mode.model_fields_set for mode in study.modes.values()):
        overall = wording.estimated_probability(result.overall_availability)
        notes.append(
            f"Availability counts the modes that need something. The whole system's, in every mode, is {overall}."
        )
    ageing = "Nothing ages" if study.stop_when_down else "Elements go on ageing"
    return [*notes, f"A repair leaves an element as new. {ageing} while the system is down."]
