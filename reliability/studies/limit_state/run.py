"""From a limit state's inputs to its result."""

import math
from dataclasses import replace

import numpy as np

from reliability.core.limits.ageing import stretches
from reliability.core.limits.economy import RENEWALS, decide
from reliability.core.limits.risk import HazardSum
from reliability.studies.base import wording
from reliability.studies.base.context import Context
from reliability.studies.base.lives import Range
from reliability.studies.base.results import Estimate
from reliability.studies.base.wording import number
from reliability.studies.limit_state.asset import Asset
from reliability.studies.limit_state.inputs import LimitStateStudy
from reliability.studies.limit_state.reasons import NOUNS, day_of, per, reasons
from reliability.studies.limit_state.result import Band, FailureTypeRisk, LimitCheck, LimitStateResult, RiskCurve

CURVE_POINTS = 240
FAR_BEYOND = 2.0


def run(study: LimitStateStudy, context: Context) -> LimitStateResult:
    asset = Asset(study, context)
    context.progress(0.6)
    limits, now = asset.checks(), np.array([asset.effective_age])
    context.progress(0.8)
    options = {remedy: asset.priced(remedy) for remedy in asset.offers}
    renewed = min((options[name].cost_per_time for name in RENEWALS if name in options), default=math.nan)
    pays_until = math.nan if math.isnan(renewed) else asset.running.pays_until(renewed, asset.ahead, asset.ages)
    past_limit, uneconomic = any(limit.exceeded for limit in limits), pays_until == study.age
    risk, unacceptable = float(asset.risk(now)[0]), limits[0].reached_at
    assert unacceptable
    lower, upper = (asset.risk(now, side)[0] if asset.risk.is_uncertain else math.nan for side in (-1, 1))
    result = LimitStateResult(
        effective_age=asset.effective_age,
        risk=risk,
        risk_bounds=Range(lower=lower, upper=upper),
        band=_band(study, risk),
        unacceptable_at=unacceptable.value,
        unacceptable_at_bounds=Range(lower=unacceptable.lower, upper=unacceptable.upper),
        failure_types=_types(asset, risk),
        limits=limits,
        safe_until=_earliest(limits),
        running_cost=asset.running(now)[0],
        renewed_cost=renewed,
        pays_until=pays_until,
        options=options,
        limit_reached=past_limit or uneconomic,
        decision=decide(past_limit, uneconomic, study.age >= (study.specified_life or math.inf), options),
        curve=_curve(asset),
    )
    result.reasons = reasons(study, result)
    if study.commissioned:
        ages = {"unacceptable_at": unacceptable.value, "safe_until": result.safe_until.value, "pays_until": pays_until}
        result.dates = {name: day.isoformat() if (day := day_of(study, age)) else None for name, age in ages.items()}
    _warn_of_decision(asset, result, context)
    _warn_of_fits(asset, result, context)
    return result


def _band(study: LimitStateStudy, risk: float) -> Band:
    names: tuple[Band, ...] = ("negligible", "acceptable", "undesirable")
    return next((name for name in names if risk <= getattr(study.bands, name) * (1 + 1e-12)), "unacceptable")


def _types(asset: Asset, total: float) -> dict[str, FailureTypeRisk]:
    found = {}
    for (name, life), term in zip(asset.lives.items(), asset.risk.terms, strict=True):
        risk = term(asset.effective_age)
        found[name] = FailureTypeRisk(
            source=life.description,
            severity=term.weight,
            failure_rate=life.term(asset.effective_age),
            risk=risk,
            share=risk / np.float64(total),
        )
    return found


def _earliest(limits: list[LimitCheck]) -> Estimate:
    """Each end is the earliest of the limits' own. A date with no interval is its own two ends."""
    dates = np.array([[own.value, own.lower, own.upper] for limit in limits if (own := limit.reached_at)])
    if np.isnan(dates[:, 1:]).all():
        return Estimate(value=dates[:, 0].min())
    value, lower, upper = np.where(np.isnan(dates), dates[:, :1], dates).min(axis=0)
    return Estimate(value=value) if lower == upper < math.inf else Estimate.of([value, lower, upper])


def _curve(asset: Asset) -> RiskCurve:
    horizon, times, ages = asset.study.horizon, [], []
    for span in stretches(asset.repairs, 0.0, horizon):
        length = span.end - span.start
        passed = np.linspace(0, length, math.ceil(CURVE_POINTS * length / horizon) + 2)
        times.append(span.start + passed)
        ages.append(span.age + passed)
    age, risk = np.concatenate(ages), asset.risk
    total = risk(age)
    return RiskCurve(
        time=np.concatenate(times).tolist(),
        risk=total.tolist(),
        lower=risk(age, -1).tolist() if risk.is_uncertain else None,
        upper=risk(age, 1).tolist() if risk.is_uncertain else None,
        running_cost=asset.running(age).tolist(),
        shares={name: (term(age) / total).tolist() for name, term in zip(asset.lives, risk.terms, strict=True)},
    )


def _warn_of_decision(asset: Asset, result: LimitStateResult, context: Context) -> None:
    study, unit = asset.study, asset.study.time_unit
    doubtful = [own.name for own in result.limits if own.reached_at and own.reached_at.lower == study.age]
    if doubtful and not any(limit.exceeded for limit in result.limits):
        context.warn(
            f"The data do not rule out that a limit is already passed: {wording.listed(doubtful)}. "
            "The decision follows the estimates."
        )
    if late := [repair.time for repair in study.repairs if repair.time > study.horizon]:
        context.warn(f"Repairs past the horizon are left out, from {wording.given(min(late))} {unit} on.")
    if (
        asset.risk.after_run_in(study.horizon).passes(study.bands.undesirable, asset.ahead, asset.ages)
        > result.unacceptable_at
    ):
        context.warn(
            "The risk is unacceptable through early failures of an object that is as new. It falls with age, so a "
            "run-in may cure it where a renewal cannot."
        )
    if result.limit_reached and (cut := [NOUNS[name] for name, own in result.options.items() if own.cut_by_horizon]):
        context.warn(
            f"The horizon cuts short the service after {wording.listed(cut)}, which overstates the cost {per(study)} "
            "and can change the choice. Look further ahead, or give the longest service after each remedy."
        )
    remedy = next((own for name, own in result.options.items() if name == result.decision), None)
    if remedy and remedy.cost_per_time > result.running_cost and not any(own.exceeded for own in result.limits):
        context.warn(
            f"What the budget allows costs more than running on does now ({number(remedy.cost_per_time)} against "
            f"{number(result.running_cost)}). It may be better to wait for the money to renew."
        )


def _warn_of_fits(asset: Asset, result: LimitStateResult, context: Context) -> None:
    study, bounds = asset.study, result.unacceptable_at_bounds
    until = min(result.safe_until.value, study.horizon)
    oldest = max(span.last_age for span in stretches(asset.repairs, study.age, until))
    for life in asset.lives.values():
        context.progress(0.9)
        if not (life.link and life.source and (doubt := life.term.doubt)):
            continue
        name = life.link.name
        if oldest * life.term.pace > FAR_BEYOND * life.source.reach:
            context.warn(
                f"'{name}' is used up to {number(oldest * life.term.pace)} {life.source.time_unit}, far beyond its "
                f"data, which end at {number(life.source.reach)}. The choice of model decides the date there."
            )
        if doubt.lost[..., doubt.ages <= study.horizon * life.term.pace].any():
            context.warn(f"At some ages no bound was found on the hazard of '{name}', so it is taken as unbounded.")
        for rival in life.source.candidates[1:]:
            terms = [replace(own, life=rival.model) if own.doubt is doubt else own for own in asset.risk.terms]
            date = HazardSum(terms).passes(study.bands.undesirable, asset.ahead, asset.ages)
            if date < bounds.lower:
                context.warn(
                    f"The {rival.model.title} model fits '{name}' about as well, and makes the risk unacceptable "
                    f"before the interval begins, at {number(date)} {study.time_unit}."
                )
