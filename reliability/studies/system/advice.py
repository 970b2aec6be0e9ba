"""What would meet the requirement."""

import numpy as np

from reliability.core.progress import Progress
from reliability.core.system.advice import WhatIf
from reliability.studies.base import wording
from reliability.studies.base.context import Context
from reliability.studies.system.result import (
    Advice,
    Remedy,
    SystemResult,
)
from reliability.studies.system.standing import Solved

# Advice reruns the Monte Carlo about a hundred times, each within this many nodes × samples.
WORK_FOR_ADVICE = 100_000_000
MOST_REMEDIES = 5


def advice(result: SystemResult, solved: Solved, context: Context, progress: Progress) -> Advice | None:
    study, model, diagram = solved.study, solved.model, solved.diagram
    samples = min(study.samples, 24_000, WORK_FOR_ADVICE // (len(diagram.nodes) + 20 * diagram.events))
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
