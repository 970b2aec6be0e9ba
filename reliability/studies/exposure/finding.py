"""An exposure study's answer in a few sentences."""

import math

from reliability.studies.base import wording
from reliability.studies.base.wording import counted, given, number
from reliability.studies.exposure.inputs import ExposureStudy
from reliability.studies.exposure.result import CognitiveMap, ExposureResult, RedundancyWeaknesses


def finding(study: ExposureStudy, result: ExposureResult) -> str:
    sentences = [_first(result), _measures(study, result)] if result.assets else []
    if result.redundancy:
        sentences.append(_redundancy(result.redundancy))
    sentences.append(_unaided(study, result))
    if result.influences and not (result.assets and result.influences.settles):
        sentences.append(_map(result.influences))
    if result.assets or result.influences:
        sentences.append("The scores behind this are judgements, not measurements.")
    return " ".join(filter(None, sentences))


def _quoted(names: list[str]) -> str:
    return wording.listed([f"“{name}”" for name in names], 4)


def _first(result: ExposureResult) -> str:
    if not result.total_risk:
        return "As scored, no asset carries any risk."
    top = result.assets[result.ranking[0]].risk
    level = [name for name in result.ranking if math.isclose(result.assets[name].risk, top)]
    share = wording.percent(top / result.total_risk)
    return (
        f"Protect {_quoted(level)} first: {'it' if len(level) == 1 else 'each'} carries {share} "
        f"of a total risk of {number(result.total_risk)}."
    )


def _measures(study: ExposureStudy, result: ExposureResult) -> str:
    if not (study.measures and result.total_risk):
        return ""
    within = "with no limit on cost" if study.budget is None else f"within a budget of {given(study.budget)}"
    if not result.measures:
        return f"No measure lowers the risk {within}."
    names = _quoted(result.measures) if len(result.measures) <= 5 else counted(len(result.measures), "measure")
    return (
        f"The best choice {'' if result.exact else 'found '}{within} is {names}, which costs {given(result.cost)} "
        f"and lowers the risk by {wording.percent(1 - result.residual_risk / result.total_risk)}, "
        f"to {number(result.residual_risk)}."
    )


def _redundancy(found: RedundancyWeaknesses) -> str:
    points = counted(len(found.single_points), "single point") if found.single_points else "no single point"
    said = f"“{found.system}” has {points} of failure"
    if places := found.critical_locations:
        return f"{said}, and would stop with the loss of {'any one of ' * (len(places) > 1)}{_quoted(places)}."
    known = " known" * bool(found.unlocated)
    return f"{said}, and outlives the loss of any one{known} location." if found.locations else f"{said}."


def _unaided(study: ExposureStudy, result: ExposureResult) -> str:
    lasts = result.redundancy.runs_unaided_for if result.redundancy else math.nan
    if lasts == 0:
        return "Unaided, it stops at once."
    if study.unaided_time is None:
        return ""
    needed = f"{given(study.unaided_time)} {study.time_unit}"
    if not result.short_stocks:
        return f"Every stock lasts the {needed} of unaided running." if result.stocks else ""
    stops = lasts < study.unaided_time * (1 - 1e-12)
    then = f", and the system stops after {number(lasts)} {study.time_unit}" if stops else ""
    return f"Unaided, {_quoted(result.short_stocks)} would run out before {needed}{then}."


def _map(found: CognitiveMap) -> str:
    if not found.settles:
        return f"The feedback through {_quoted(found.loop)} does not settle, so the factors have no total effects."
    effects = found.leverage
    target = f"“{found.outcome}”" if found.outcome else "the other factors"
    if not any(effects.values()):
        return f"No factor has any effect on {target}."
    name = max(effects, key=lambda name: abs(effects[name]))
    return f"“{name}” has the greatest total effect on {target}: {number(effects[name])}."
