"""Running a system study."""

from dataclasses import replace

import numpy as np

from reliability.core.logic.compiler import Budget, compile_graph
from reliability.core.logic.importance import importance
from reliability.core.progress import Progress
from reliability.core.system import lifetime
from reliability.core.system.advice import WhatIf
from reliability.errors import InputError
from reliability.studies.base import wording
from reliability.studies.base.context import Context
from reliability.studies.system import insight
from reliability.studies.system.elements import Elements, Known
from reliability.studies.system.inputs import SystemStudy
from reliability.studies.system.logic import structure_of
from reliability.studies.system.model import formula_of, model_of
from reliability.studies.system.result import (
    Advice,
    CurvePoint,
    EventResult,
    JointEvent,
    Remedy,
    SystemResult,
    failure_rate,
    inverse,
)
from reliability.studies.system.standing import Solved, standings

SAMPLES_FOR_RIVALS = 20_000
# Advice reruns the Monte Carlo about a hundred times, each within this many nodes × samples.
WORK_FOR_ADVICE = 100_000_000
MOST_REMEDIES = 5


def run(study: SystemStudy, context: Context) -> SystemResult:
    progress = context.progress
    progress.part(0.0, 0.05, "Reading the elements")
    elements = Elements(study, context)
    model = model_of(structure_of(study, context), elements)
    budget = Budget(1 << (study.node_budget.bit_length() - 1))
    diagram = compile_graph(
        *formula_of(model, study), model.chances, budget, progress.part(0.05, 0.3, "Building the logic")
    )
    solved = Solved(study, model, diagram)
    functions, histogram = standings(
        solved, model.structure.reported, study.samples, progress.part(0.3, 0.85, "Monte Carlo")
    )
    whole = functions[model.structure.top]
    rate = (
        failure_rate(whole.reliability, whole.unreliability, study.time) if study.measure == "reliability" else np.nan
    )
    result = SystemResult(
        **vars(whole),
        top=model.structure.top,
        exact=whole.reliability_bounds is None,
        failure_rate=rate,
        mean_time_between_failures=inverse(rate),
        functions={name: functions[name] for name in (*study.logic, model.structure.top) if name in functions},
        elements={name: _event(known, elements.score) for name, known in model.elements.items()},
        events={
            name: JointEvent(**vars(_event(known, elements.score)), members=model.members_of(name))
            for name, known in model.events.items()
            if name not in model.elements
        },
        histogram=histogram,
        diagram_nodes=len(diagram.nodes),
    )
    if not result.exact:
        context.warn(
            "The model is too large for the node budget, "
            "so its reliability is given as guaranteed bounds, not as a value. "
            "Importance, cut sets, paths and the curve are left out."
        )
        return result
    _add_detail(result, solved, context, progress.part(0.85, 0.95, "Importance, cut sets and paths"))
    if "uncertainty" in study.compute:
        _try_rivals(result, solved, elements, context, progress.part(0.95, 0.97, "Trying other life models"))
        if result.verdict in ("fails", "inconclusive") and "importance" in study.compute:
            result.advice = _advice(result, solved, context, progress.part(0.97, 1.0, "Finding what would help"))
    return result


def _event(known: Known, score: float) -> EventResult:
    figure = known.figure
    event = EventResult(
        reliability=figure.success, unreliability=figure.failure, half_width=known.half_width, source=known.source
    )
    if len(figure.draws) == 1:
        event.lower, event.upper = sorted(figure.sample({figure.draws[0]: np.array([score, -score])})[1].tolist())
    return event


def _add_detail(result: SystemResult, solved: Solved, context: Context, progress: Progress) -> None:
    compute = solved.study.compute
    if "importance" in compute:
        measures = vars(importance(solved.diagram, solved.root, *solved.model.chances))
        variances = solved.variances(solved.root)
        measures["uncertainty_share"] = variances / variances.sum() if variances.sum() > 0 else 0 * variances
        for number, name in enumerate(solved.model.events):
            for measure, values in measures.items():
                setattr(result.elements.get(name) or result.events[name], measure, float(values[number]) + 0.0)
        result.shared_elements, result.unreliability_if_independent = insight.sharing(solved)
    if "cut_sets" in compute:
        result.cut_sets = insight.sets(solved, True, context, progress.part(0.1, 0.5))
    if "paths" in compute:
        result.paths = insight.sets(solved, False, context, progress.part(0.5, 0.9))
        result.logic_function, result.polynomial = insight.written_out(solved)
    if "curve" in compute:
        _add_curve(result, solved)


def _add_curve(result: SystemResult, solved: Solved) -> None:
    model, time = solved.model, solved.study.time
    used = model.structure.under([model.structure.top])
    figures = [known.figure for name, known in model.events.items() if name in used]
    if not all(figure.curve for figure in figures):
        return
    curve = lifetime.curve_of(solved.diagram, solved.root, model.figures)
    if all(figure.is_life for figure in figures) and model.structure.monotone:
        result.mean_life = lifetime.mean_life(curve, time)
    end = float(np.clip(2 * result.mean_life, 1.25 * time, 20 * time)) if np.isfinite(result.mean_life) else 2 * time
    times = np.union1d(np.linspace(0, end, 161), [time])
    result.curve = [CurvePoint(time=t, value=r, unreliability=q) for t, q, r in zip(times, *curve(times), strict=True)]


def _try_rivals(result: SystemResult, solved: Solved, elements: Elements, context: Context, progress: Progress) -> None:
    """The interval leaves out the choice of life model, so say when that choice decides the verdict."""
    if result.verdict is None:
        return
    elements.context = replace(context, warnings=[])
    samples = min(solved.study.samples, SAMPLES_FOR_RIVALS)

    def verdict(rivals: dict[str, int]) -> str | None:
        elements.rivals = rivals
        try:
            other = replace(solved, model=model_of(solved.model.structure, elements))
        except InputError:
            return None  # this rival cannot stand in, as with a repair time beside a Weibull life
        standing = standings(other, [result.top], samples, progress)[0][result.top]
        return wording.VERDICTS[standing.verdict] if standing.verdict not in (None, result.verdict) else None

    for draw, (name, source) in list(elements.fits.items()):
        titles = [candidate.model.title for candidate in source.candidates]
        if others := [f"{titles[n]} ({other})" for n in range(1, len(titles)) if (other := verdict({draw: n}))]:
            context.warn(
                f"The verdict depends on the choice of life model in '{name}'. It uses {titles[0]}, but the data "
                f"support these almost as well, and they give another verdict: {wording.listed(others)}."
            )


def _advice(result: SystemResult, solved: Solved, context: Context, progress: Progress) -> Advice | None:
    study, model, diagram = solved.study, solved.model, solved.diagram
    samples = min(study.samples, 8192, WORK_FOR_ADVICE // (len(diagram.nodes) + 20 * diagram.events))
    if solved.uncertain and samples < min(study.samples, 500):
        context.warn("The model is too large to work out what would meet the requirement.")
        return None
    allowed = wording.complement(result.required or 0)
    what_if = WhatIf(diagram, solved.root, model.figures, allowed, study.confidence, samples, study.seed)
    events = {name: result.elements.get(name) or result.events[name] for name in model.events}
    ranked = sorted(
        events, key=lambda name: -max(np.nan_to_num([events[name].uncertainty_share, events[name].criticality]))
    )
    remedies = []
    for place, name in enumerate([name for name in ranked if events[name].criticality > 0][:MOST_REMEDIES]):
        progress(place / MOST_REMEDIES)
        figure = model.elements.get(name, model.events[name]).figure
        failure = what_if.failure_allowed(list(events).index(name))
        remedies.append(
            Remedy(
                element=name,
                tests=None if figure.log_odds is None else what_if.tests_needed(figure),
                reliability_needed=np.nan if failure is None else 1 - failure,
                unreliability_allowed=np.nan if failure is None else failure,
            )
        )
    factor = what_if.common_factor() if model.structure.monotone else None
    allocation = (
        {} if factor is None else {name: 1 - factor * known.figure.failure for name, known in model.elements.items()}
    )
    return Advice(remedies=remedies, common_factor=np.nan if factor is None else factor, allocation=allocation)
