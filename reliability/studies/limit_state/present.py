"""A limit state as a page: the decision, the path to it, the risk, the limits and the costs."""

import math

from reliability.studies.base import wording
from reliability.studies.base.blocks import Block, Figure, Figures, Finding, Notes, Table
from reliability.studies.base.results import Estimate, Verdict
from reliability.studies.base.wording import given, number
from reliability.studies.limit_state import charts
from reliability.studies.limit_state.inputs import STRESSES, LimitStateStudy
from reliability.studies.limit_state.reasons import (
    ACTIONS,
    age_text,
    cost_text,
    interval,
    month_of,
    per,
    risk_text,
    when,
)
from reliability.studies.limit_state.result import LimitCheck, LimitStateResult


def _unacceptable(result: LimitStateResult) -> Estimate:
    return Estimate(value=result.unacceptable_at, **vars(result.unacceptable_at_bounds))


def _finding(study: LimitStateStudy, result: LimitStateResult) -> Finding:
    passed = [limit.name for limit in result.limits if limit.exceeded]
    (risk, span), parts = risk_text(study, result), [f"{ACTIONS[result.decision]}."]
    if passed:
        parts.append(f"A limit is passed: {wording.listed(passed)}.")
    elif result.limit_reached:
        parts.append(cost_text(study, result))
    if result.limit_reached:
        parts.append(_remedy(study, result))
    bounds = f" ({wording.level(study.confidence)}: {span})" if span else ""
    parts.append(f"The risk is {result.band}, at {risk} {per(study)}{bounds}.")
    if passed:
        return Finding(" ".join(parts), "fails")
    first = min(result.limits, key=lambda limit: limit.reached_at.value if limit.reached_at else math.inf)
    planned = any(study.age < repair.time <= min(result.safe_until.value, study.horizon) for repair in study.repairs)
    subject = "With the planned repairs, operation" if planned else "Operation"
    safe = f"{subject} is safe until {when(study, result.safe_until)}"
    parts.append(f"{safe}, when {first.name} reaches its limit." if result.safe_until.value < math.inf else f"{safe}.")
    if result.pays_until > study.age:
        lead = "On cost alone it could run" if result.pays_until > result.safe_until.value else "Running on pays"
        parts.append(f"{lead} until {when(study, Estimate(value=result.pays_until))}.")
    doubtful: Verdict | None = "inconclusive" if result.safe_until.lower == study.age else None
    return Finding(" ".join(parts), doubtful)


def _remedy(study: LimitStateStudy, result: LimitStateResult) -> str:
    for name, offer in result.options.items():
        if name == result.decision:
            return f"This is the cheapest possible remedy, at {number(offer.cost_per_time)} {per(study)}."
    return (
        "No remedy is both effective and within the budget." if result.options else "No remedy has been given a cost."
    )


def _date_tile(study: LimitStateStudy, label: str, at: Estimate) -> Figure:
    note = "now" if at.value == study.age else month_of(study, at.value)
    notes = "; ".join(filter(None, [note, interval(study, at)]))
    return Figure(f"{label}, {study.time_unit}", age_text(study, at.value), notes)


def _tiles(study: LimitStateStudy, result: LimitStateResult) -> Figures:
    risk, span = risk_text(study, result)
    tiles = [
        Figure(f"Risk now, {per(study)}", risk, "; ".join(filter(None, [result.band, span]))),
        Figure(f"Effective age, {study.time_unit}", number(result.effective_age), f"at an age of {given(study.age)}"),
        _date_tile(study, "Unacceptable at age", _unacceptable(result)),
    ]
    if len(result.limits) > 1:
        tiles.append(_date_tile(study, "Safe until age", result.safe_until))
    if not math.isnan(result.pays_until):
        tiles.append(_date_tile(study, "Pays until age", Estimate(value=result.pays_until)))
    return Figures(tiles)


def _limit_row(study: LimitStateStudy, limit: LimitCheck) -> list[str]:
    ends = [f"{sign} {given(end)}" for sign, end in (("≥", limit.min), ("≤", limit.max)) if end is not None]
    if limit.value is None:
        value = "present" if limit.exceeded else "absent"
    elif limit.measure == "parameter":
        value = given(limit.value)
    else:
        value = wording.against(Estimate(value=limit.value), limit.max or 0)[0]
    at = limit.reached_at
    return [
        (limit.stress or "general").capitalize(),
        limit.name,
        value,
        " and ".join(ends) or "absent",
        "passed" if limit.exceeded else "kept",
        "now" if limit.exceeded else age_text(study, at.value) if at else "not forecast",
        (interval(study, at) if at else "") or "–",
    ]


def _limits(study: LimitStateStudy, result: LimitStateResult) -> Table:
    ordered = sorted(result.limits, key=lambda limit: (None, *STRESSES).index(limit.stress))
    columns = ["Stress", "Limit", "Now", "Allowed", "State", f"Reached at, {study.time_unit}"]
    columns.append(f"{wording.level(study.confidence)} interval")
    rows = [_limit_row(study, limit) for limit in ordered]
    kept = len(columns) - all(row[-1] == "–" for row in rows)
    return Table("Limits, by kind of stress", columns[:kept], [row[:kept] for row in rows])


def _types(study: LimitStateStudy, result: LimitStateResult) -> Table:
    rows = [
        [
            name,
            study.failure_types[name].stress or "–",
            own.source,
            *map(number, (own.failure_rate, own.severity, own.risk)),
            wording.percent(own.share),
        ]
        for name, own in sorted(result.failure_types.items(), key=lambda item: -item[1].risk)
    ]
    columns = ["Type", "Stress", "Life", f"Rate, {per(study)}", "Cost of one", f"Risk, {per(study)}", "Share"]
    return Table("Failure types now", columns, rows)


def _remedies(study: LimitStateStudy, result: LimitStateResult) -> list[Table]:
    rows = [
        [
            ACTIONS[name],
            given(own.cost),
            "yes" if own.affordable else "no",
            "yes" if own.cures else f"no: {wording.listed(own.leaves)}",
            *(number(value) if own.cures else "–" for value in (own.safe_life, own.service_life, own.cost_per_time)),
        ]
        for name, own in result.options.items()
    ]
    unit = study.time_unit
    columns = ["Remedy", "Cost", "In budget", "Keeps the limits", f"Safe for, {unit}", f"Kept for, {unit}"]
    note = "The last column is the remedy's cost with the upkeep and risk after it, over the cheapest safe service."
    return [Table("Remedies, if made now", [*columns, f"Cost, {per(study)}"], rows, note)] if rows else []


def _notes(study: LimitStateStudy, result: LimitStateResult) -> Notes:
    items = ["A failure is mended without changing the effective age. A repair sets it back for every failure type."]
    if any(not isinstance(own.severity, float) for own in study.failure_types.values()):
        items.append(f"An uncertain cost of failure is taken at its {given(study.severity_quantile)} quantile.")
    if unknown := [limit.name for limit in result.limits if limit.reached_at is None]:
        items.append(f"The dates leave out what is not forecast, which must be inspected: {wording.listed(unknown)}.")
    if result.options:
        items.append("Costs are not discounted, and a remedy is judged without the repairs that are planned.")
    items.append("Intervals hold only the doubt of linked studies. Typed figures are taken as exact.")
    return Notes("Assumptions", items)


def present(study: LimitStateStudy, result: LimitStateResult) -> list[Block]:
    steps = [[given(place), own.question, own.answer, own.reason] for place, own in enumerate(result.reasons, 1)]
    return [
        _finding(study, result),
        _tiles(study, result),
        charts.risk(study, result),
        *[charts.shares(study, result)] * (len(study.failure_types) > 1),
        *charts.dates(study, result),
        *charts.costs(study, result),
        Table("The path to the decision", ["Step", "Question", "Answer", "Why"], steps),
        _limits(study, result),
        _types(study, result),
        *_remedies(study, result),
        _notes(study, result),
    ]
