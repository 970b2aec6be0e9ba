"""Running a system study."""

import numpy as np

from reliability.core.logic.compiler import Budget, compile_graph
from reliability.core.logic.importance import importance
from reliability.core.progress import Progress
from reliability.core.system import lifetime
from reliability.studies.base.context import Context
from reliability.studies.system import insight
from reliability.studies.system.advice import advice
from reliability.studies.system.elements import Elements, Known
from reliability.studies.system.inputs import SystemStudy
from reliability.studies.system.logic import structure_of
from reliability.studies.system.model import formula_of, model_of
from reliability.studies.system.result import (
    CurvePoint,
    EventResult,
    JointEvent,
    SystemResult,
    failure_rate,
    inverse,
)
from reliability.studies.system.rivals import warn_of_rivals
from reliability.studies.system.standing import Solved, standings


def run(study: SystemStudy, context: Context) -> SystemResult:
    progress = context.progress
    progress.part(0.0, 0.05, "Reading the elements")
    elements = Elements(study, context)
    model = model_of(structure_of(study, context), elements)
    budget = Budget(1 << (study.node_budget.bit_length() - 1))
    diagram = compile_graph(
        *formula_of(model, study), model.chances, budget, progress.part(0.05, 0.3, "Building the logic")
    )
    solved = Solved(study, model, diagram, context.spread)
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
    _warn_if_on_the_edge(result, study, context)
    _add_detail(result, solved, context, progress.part(0.85, 0.95, "Importance, cut sets and paths"))
    if "uncertainty" in study.compute:
        warn_of_rivals(result, solved, elements, context, progress.part(0.95, 0.97, "Trying other life models"))
        if result.verdict in ("fails", "inconclusive") and "importance" in study.compute:
            result.advice = advice(result, solved, context, progress.part(0.97, 1.0, "Finding what would help"))
    return result


def _warn_if_on_the_edge(result: SystemResult, study: SystemStudy, context: Context) -> None:
    tail, share = (1 - study.confidence) / 2, result.probability_of_meeting
    if result.histogram and abs(min(share, 1 - share) - tail) < 3 * np.sqrt(tail * (1 - tail) / study.samples):
        context.warn(
            "A bound is within Monte Carlo error of the requirement, "
            "so another seed could change the verdict. Use more samples."
        )


def _event(known: Known, score: float) -> EventResult:
    figure = known.figure
    event = EventResult(
        reliability=figure.success, unreliability=figure.failure, half_width=known.half_width, source=known.source
    )
    if len(figure.draws) == 1:
        failing, working = np.sort(figure.sample({figure.draws[0]: np.array([score, -score])})).tolist()
        (event.unreliability_lower, event.unreliability_upper), (event.lower, event.upper) = failing, working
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
