"""Running an exposure study."""

import math

import numpy as np

from reliability.core.exposure import influence
from reliability.studies.base import wording
from reliability.studies.base.context import Context
from reliability.studies.exposure import measures, redundancy, scoring
from reliability.studies.exposure.inputs import ExposureStudy
from reliability.studies.exposure.result import CognitiveMap, ExposureResult, FactorEffect

STRONG_FEEDBACK = 0.9


def check(study: ExposureStudy, context: Context) -> None:
    scoring.cases_of(study, context)
    redundancy.plant_of(study, context)


def run(study: ExposureStudy, context: Context) -> ExposureResult:
    cases, plant = scoring.cases_of(study, context), redundancy.plant_of(study, context)
    total = math.fsum(case.threat * case.vulnerability() * case.consequence for case in cases)
    spending = measures.spending(study, cases, total, context)
    taken = [study.measures[name] for name in spending.chosen]
    assets, stocks = scoring.exposures(cases, taken), redundancy.stock_standings(study, plant)
    return ExposureResult(
        assets=assets,
        ranking=sorted(assets, key=lambda name: (-float(f"{assets[name].risk:.12e}"), -assets[name].exposure)),
        total_risk=total,
        measures=spending.chosen,
        cost=math.fsum(measure.cost for measure in taken),
        residual_risk=math.fsum(asset.residual_risk for asset in assets.values()),
        exact=spending.exact,
        measure_worth=spending.worth,
        budget_curve=spending.curve,
        redundancy=redundancy.weaknesses(study, plant, context) if plant else None,
        stocks=stocks,
        short_stocks=sorted(name for name, stock in stocks.items() if stock.shortfall),
        influences=_cognitive_map(study, context) if study.influences else None,
    )


def _cognitive_map(study: ExposureStudy, context: Context) -> CognitiveMap:
    places = {name: place for place, name in enumerate(study.factors)}
    names, direct = list(places), np.zeros((len(places), len(places)))
    for source, target, strength in study.influences:
        direct[places[source], places[target]] = strength
    ends = [name for name in names if not direct[places[name]].any()]
    outcome = study.outcome or (ends[0] if len(ends) == 1 else None)
    gain, loop = influence.strongest_feedback(direct)
    found = CognitiveMap(
        settles=gain < influence.SETTLES_BELOW, feedback=gain, loop=[names[place] for place in loop], outcome=outcome
    )
    through = wording.listed([f"'{name}'" for name in found.loop])
    if not found.settles:
        context.warn(
            f"The feedback through {through} does not settle: a change is multiplied by {wording.number(gain)} at "
            "each step, so it never dies away and has no total effect. Weaken or remove an influence among them, "
            "until that factor is below 1."
        )
        return found
    if gain > STRONG_FEEDBACK:
        context.warn(
            f"The feedback through {through} barely settles, so the total effects hang on its exact strengths."
        )
    total = influence.total_effects(direct)
    on_others = total - np.diag(np.diag(total))
    for name, place in places.items():
        found.total_effects[name] = dict(zip(names, total[place].tolist(), strict=True))
        found.factors[name] = FactorEffect(
            influence=on_others[place].sum(),
            dependence=on_others[:, place].sum(),
            on_outcome=total[place, places[outcome]] if outcome else math.nan,
        )
    return found
