"""The path to a decision, and its dates, in words."""

import math
from datetime import date, timedelta

from reliability.core.limits.economy import Action
from reliability.formats.tables.table import SECONDS, unit_name
from reliability.studies.base import wording
from reliability.studies.base.results import Estimate
from reliability.studies.base.wording import given, number
from reliability.studies.limit_state.inputs import LimitStateStudy
from reliability.studies.limit_state.result import DecisionStep, LimitStateResult, RemedyOffer

ACTIONS: dict[Action, str] = {
    "continue": "Continue",
    "extend_life": "Extend the life",
    "repair": "Repair",
    "replace": "Replace",
    "modernise": "Modernise",
    "withdraw": "Withdraw",
}
NOUNS = {"repair": "a repair", "replace": "a replacement", "modernise": "a modernisation"}


def per(study: LimitStateStudy) -> str:
    """'per year', whether the unit was written as year or years."""
    unit = study.time_unit
    return f"per {unit.removesuffix('s') if unit in (*SECONDS, 'cycles', 'miles') and unit != 's' else unit}"


def day_of(study: LimitStateStudy, age: float) -> date | None:
    if not study.commissioned or not math.isfinite(age):
        return None
    try:
        return date.fromisoformat(study.commissioned) + timedelta(seconds=age * SECONDS[unit_name(study.time_unit)])
    except OverflowError:
        return None


def month_of(study: LimitStateStudy, age: float) -> str:
    return f"{day:%B} {day.year}" if (day := day_of(study, age)) else ""


def age_text(study: LimitStateStudy, age: float) -> str:
    """With enough digits to tell it from the age now."""
    if math.isinf(age):
        return f"past {given(study.horizon)}"
    return given(age) if age == study.age else wording.against(Estimate(value=age), study.age)[0]


def interval(study: LimitStateStudy, age: Estimate) -> str:
    if math.isnan(age.lower) or math.isinf(age.lower):
        return ""
    text = f"{age_text(study, age.lower)} to {age_text(study, age.upper)}"
    return wording.worded(text, lower=age.lower, upper=age.upper)


def when(study: LimitStateStudy, age: Estimate) -> str:
    """'age 40.1 years (August 2044; 90 %: 35.2 to 47.0)'."""
    span = interval(study, age)
    details = "; ".join(
        filter(None, [month_of(study, age.value), span and f"{wording.level(study.confidence)}: {span}"])
    )
    lead = f"beyond age {given(study.horizon)}" if math.isinf(age.value) else f"age {age_text(study, age.value)}"
    return f"{lead} {study.time_unit}{f' ({details})' if details else ''}"


def risk_text(study: LimitStateStudy, result: LimitStateResult) -> tuple[str, str]:
    """The risk and its span, never rounded across the nearest end of a band."""
    edge = min(vars(study.bands).values(), key=lambda end: abs(end - result.risk))
    value, span = wording.against(Estimate(value=result.risk, **vars(result.risk_bounds)), edge)
    return value, "" if math.isnan(result.risk_bounds.lower) else span


def cost_text(study: LimitStateStudy, result: LimitStateResult) -> str:
    running = wording.against(Estimate(value=result.running_cost), result.renewed_cost)[0]
    renewed = wording.against(Estimate(value=result.renewed_cost), result.running_cost)[0]
    return f"Upkeep and risk cost {running} {per(study)}, against {renewed} for a renewed object."


def _step(question: str, yes: bool, reason: str) -> DecisionStep:
    return DecisionStep(question=question, answer="yes" if yes else "no", reason=reason)


def _limit_steps(study: LimitStateStudy, result: LimitStateResult) -> list[DecisionStep]:
    risk, *others = result.limits
    passed = [limit.name for limit in others if limit.exceeded]
    steps = [
        _step(
            "Is the risk unacceptable?",
            risk.exceeded,
            f"It is {risk_text(study, result)[0]} {per(study)}, and the limit is {given(study.bands.undesirable)}.",
        ),
        _step(
            "Is another limit passed?",
            bool(passed),
            f"Passed: {wording.listed(passed)}." if passed else f"{wording.counted(len(others), 'limit')} checked.",
        ),
    ]
    if risk.exceeded or passed:
        return steps
    question = "Does running on cost more than renewal?"
    if math.isnan(result.renewed_cost):
        return [*steps, DecisionStep(question=question, answer="unknown", reason="No renewal has been given a cost.")]
    if math.isinf(result.renewed_cost):
        return [*steps, _step(question, False, "No renewal on offer would keep the limits.")]
    falling = not result.limit_reached and result.running_cost > result.renewed_cost
    return [
        *steps,
        _step(question, result.limit_reached, cost_text(study, result) + " But they are falling." * falling),
    ]


def _offer_step(study: LimitStateStudy, name: str, offer: RemedyOffer | None) -> DecisionStep:
    question = f"Is {NOUNS[name]} possible?"
    if offer is None:
        return _step(question, False, "It has not been given a cost.")
    if not offer.cures:
        return _step(question, False, f"It would not cure: {wording.listed(offer.leaves)}.")
    if not offer.affordable:
        return _step(
            question, False, f"It costs {given(offer.cost)}, over the budget of {given(study.costs.budget or 0)}."
        )
    return _step(
        question,
        True,
        f"It costs {number(offer.cost_per_time)} {per(study)} over {number(offer.service_life)} {study.time_unit}.",
    )


def reasons(study: LimitStateStudy, result: LimitStateResult) -> list[DecisionStep]:
    steps = _limit_steps(study, result)
    if result.limit_reached:
        offers = {str(name): offer for name, offer in result.options.items()}
        steps += [_offer_step(study, name, offers.get(name)) for name in NOUNS]
    if result.decision in NOUNS:
        why = f"Of what is possible, it costs the least {per(study)}."
    elif result.decision == "withdraw":
        why = "A limit is passed, and no remedy is possible."
    else:
        life = study.specified_life
        told = (
            f"The age is {given(study.age)}, and the life {given(life)} {study.time_unit}."
            if life
            else "None is given."
        )
        steps.append(_step("Is the specified life used up?", result.decision == "extend_life", told))
        why = "It is still safe, and no remedy is possible." if result.limit_reached else "No limit is reached."
    return [*steps, DecisionStep(question="Decision", answer=ACTIONS[result.decision].lower(), reason=why)]
