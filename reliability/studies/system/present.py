"""A system's result in words and tables."""

import math

from reliability.studies.base import wording
from reliability.studies.base.blocks import Block, Diagram, Figure, Figures, Finding, Notes, Table
from reliability.studies.base.results import Estimate
from reliability.studies.base.wording import given, number, percent, probabilities, probability, with_unit
from reliability.studies.system.charts import charts
from reliability.studies.system.inputs import SystemStudy
from reliability.studies.system.result import Chance, EventResult, Sets, Standing, SystemResult


def present(study: SystemStudy, result: SystemResult) -> list[Block]:
    blocks: list[Block | None] = [
        _finding(study, result),
        _figures(study, result),
        _next_steps(study, result),
        *charts(study, result),
        _functions(study, result),
        _diagram(study, result),
        _sets("Minimal cut sets", "fail it by failing together", result.cut_sets, folded=False),
        _elements(study, result),
        _remedies(study, result),
        _importance(result),
        _sets("Shortest paths", "keep it working by themselves", result.paths, folded=True),
        _logic_notes(result),
        _assumptions(study, result),
    ]
    return [block for block in blocks if block]


def _value(standing: Standing) -> tuple[str, str]:
    if standing.reliability_bounds and standing.unreliability_bounds:
        good, bad = standing.reliability_bounds, standing.unreliability_bounds
        between = probabilities(
            Estimate(value=good.lower, **vars(good)), Estimate(value=bad.upper, **vars(bad)), standing.required
        )[1]
        sampled = probabilities(*standing.sides, standing.required)[1] if standing.lower != good.lower else ""
        return wording.reworded(f"from {between}", between) if between else probability(good.lower, bad.upper), sampled
    return probabilities(*standing.sides, standing.required)


def _finding(study: SystemStudy, result: SystemResult) -> Finding:
    value, span = _value(result)
    lead = "Reliability over" if study.measure == "reliability" else "Availability at"
    text = f"{lead} {given(study.time)} {study.time_unit} is {'' if result.exact else 'guaranteed to lie '}{value}"
    text += f" ({wording.level(study.confidence)}: {span})." if span else "."
    if result.required is not None:
        verdict = wording.VERDICTS[result.verdict] if result.verdict else "no verdict without the uncertainty"
        text += f" Required {given(result.required)}: {verdict}."
    events = result.elements | result.events
    if span and (doubt := _largest(events, "uncertainty_share")):
        text += (
            f" {'Most' if events[doubt].uncertainty_share > 0.5 else 'The largest part'} of the doubt is in “{doubt}”."
        )
    elif len(events) > 1 and (risk := _largest(events, "criticality")):
        text += f" No element matters more than “{risk}”."
    short = [name for name, own in result.functions.items() if own.verdict == "fails" and name != result.top]
    if short and result.verdict != "fails" and len(result.functions) <= 10:
        text += f" Below the requirement on {'its' if len(short) == 1 else 'their'} own: {wording.listed(short)}."
    return Finding(text, result.verdict)


def _largest(events: dict[str, EventResult], measure: str) -> str | None:
    values = {name: getattr(event, measure) for name, event in events.items() if getattr(event, measure) > 0}
    return max(values, key=values.__getitem__, default=None)


def _figures(study: SystemStudy, result: SystemResult) -> Figures:
    (value, span), failure, unit = _value(result), result.sides[1], study.time_unit
    items = [Figure(study.measure.capitalize(), value, span if result.exact else "guaranteed bounds")]
    label = "Probability of failure" if study.measure == "reliability" else "Unavailability"
    if bounds := result.unreliability_bounds:
        between = f"{number(bounds.lower)} to {number(bounds.upper)}"
        items.append(
            Figure(label, wording.worded(between, lower=bounds.lower, upper=bounds.upper), "guaranteed bounds")
        )
    else:
        items.append(Figure(label, number(failure.value), wording.span(failure) if span else ""))
    if span and not math.isnan(result.probability_of_meeting):
        items.append(
            Figure(
                "Chance that it meets",
                percent(result.probability_of_meeting, (1 + study.confidence) / 2),
                f"{wording.level((1 + study.confidence) / 2)} is needed",
            )
        )
    if 0 < result.failure_rate < math.inf:
        rate = f"mean failure rate {number(result.failure_rate)} per {unit}"
        items.append(Figure("Equivalent MTBF", with_unit(number(result.mean_time_between_failures), unit), rate))
    if not math.isnan(result.mean_life):
        items.append(Figure("Mean life", with_unit(number(result.mean_life), unit), "at the elements' estimates"))
    return Figures(items)


def _next_steps(study: SystemStudy, result: SystemResult) -> Notes | None:
    if not (advice := result.advice):
        return None
    steps = []
    if testable := [remedy for remedy in advice.remedies if remedy.tests]:
        best = min(testable, key=lambda remedy: remedy.tests or 0)
        tests, own = best.tests or 0, result.elements[best.element]
        chance = " Its present figure makes such a clean run unlikely." if tests * own.unreliability > 3 else ""
        steps.append(
            f"Test “{best.element}”: about {wording.counted(tests, 'more unit')}, each lasting "
            f"{given(study.time)} {study.time_unit} with no failure, would show that the requirement is met.{chance}"
        )
    if improvable := [remedy for remedy in advice.remedies if not math.isnan(remedy.reliability_needed)]:
        needed = probability(improvable[0].reliability_needed, improvable[0].unreliability_allowed)
        steps.append(
            f"Replace “{improvable[0].element}” by one whose {study.measure} is known to be at least {needed}."
        )
    if not math.isnan(advice.common_factor):
        steps.append(f"Make every element's probability of failure {number(1 / advice.common_factor)} times smaller.")
    return Notes("Any one of these would meet the requirement", steps, advice=True) if steps else None


def _remedies(study: SystemStudy, result: SystemResult) -> Table | None:
    if not result.advice or not result.advice.remedies:
        return None
    events, rows = result.elements | result.events, []
    for remedy in result.advice.remedies:
        event, alone = events[remedy.element], not math.isnan(remedy.reliability_needed)
        rows.append(
            [
                remedy.element,
                probability(event.reliability, event.unreliability),
                given(remedy.tests) if remedy.tests else "–",
                probability(remedy.reliability_needed, remedy.unreliability_allowed)
                if alone
                else "not enough even if perfect",
                probability(result.advice.allocation.get(remedy.element, math.nan)),
            ]
        )
    columns = ["Element", "Now", "Failure-free tests needed", "Needed, improved alone", "Needed, all improved alike"]
    return Table("What would meet the requirement", columns, rows)


def _functions(study: SystemStudy, result: SystemResult) -> Table | None:
    if len(result.functions) < 2:
        return None
    rows = [
        [
            name + " (the whole)" * (name == result.top),
            *_value(own),
            number(own.unreliability),
            "–" if own.required is None else given(own.required),
            wording.VERDICTS[own.verdict],
        ]
        for name, own in result.functions.items()
    ]
    columns = [
        "Function",
        study.measure.capitalize(),
        f"{wording.level(study.confidence)} interval",
        "Failure",
        "Required",
        "Verdict",
    ]
    return Table("Functions and operating modes", columns, rows, folded=len(rows) > 20)


def _ranked(result: SystemResult) -> list[tuple[str, EventResult]]:
    events = list((result.elements | result.events).items())
    return sorted(events, key=lambda item: 0 if math.isnan(item[1].criticality) else -abs(item[1].criticality))


def _elements(study: SystemStudy, result: SystemResult) -> Table:
    rows = [
        [
            name,
            own.source,
            *probabilities(*own.sides),
            percent(own.criticality),
            percent(own.uncertainty_share),
        ]
        for name, own in _ranked(result)
    ]
    columns = [
        "Element",
        "Source",
        study.measure.capitalize(),
        f"{wording.level(study.confidence)} interval",
        "Share of risk",
        "Share of doubt",
    ]
    return Table("Elements", columns, rows, folded=len(rows) > 20)


def _importance(result: SystemResult) -> Table | None:
    rows = [
        [name, *(number(value) for value in (own.birnbaum, own.criticality, own.diagnostic, own.raw, own.rrw))]
        for name, own in _ranked(result)
        if not math.isnan(own.birnbaum)
    ]
    note = (
        "Birnbaum: the change in the whole for a unit change in the element. Diagnostic: "
        "the chance that it has failed, "
        "given that the whole has. RAW and RRW: how many times the risk rises with it failed, "
        "and falls with it perfect."
    )
    columns = ["Element", "Birnbaum", "Criticality", "Diagnostic", "RAW", "RRW"]
    return Table("Importance measures", columns, rows, note, folded=True) if rows else None


def _sets(title: str, meaning: str, sets: Sets | None, folded: bool) -> Table | None:
    if sets is None:
        return None

    def amount(count: int) -> str:
        return given(count) if count < 10**15 else number(float(min(count, 10**300)))

    orders = wording.listed([f"{amount(count)} of size {order}" for order, count in sets.by_order.items()])
    note = f"The smallest groups that {meaning}. There {'is' if sets.count == 1 else 'are'} {amount(sets.count)}"
    note += (
        f" in all: {orders}."
        if len(sets.by_order) > 1
        else f", of size {next(iter(sets.by_order))}."
        if orders
        else "."
    )
    if sets.count > len(sets.top):
        note += " The most probable are listed."
    rows = [
        [", ".join(own.elements) or "(none is needed)", given(len(own.elements)), number(own.probability)]
        for own in sets.top
    ]
    return Table(title, ["Elements", "Size", "Probability"], rows, note, [own.elements for own in sets.top], folded)


def _diagram(study: SystemStudy, result: SystemResult) -> Diagram:
    logic = study.model_dump(by_alias=True, exclude_none=True, include={"functions", "gates"})
    everything: dict[str, Chance] = {**result.elements, **result.events, **result.functions}
    return Diagram(
        "The model",
        "logic",
        {
            **logic,
            "top": result.top,
            "stands_for": {name: own.members for name, own in result.events.items() if own.members},
            "elements": {name: {"description": element.description} for name, element in study.elements.items()},
            "values": {
                name: [probability(own.reliability, own.unreliability), number(own.unreliability)]
                for name, own in everything.items()
            },
            "importance": {
                name: abs(own.criticality) for name, own in _ranked(result) if not math.isnan(own.criticality)
            },
        },
    )


def _logic_notes(result: SystemResult) -> Notes | None:
    notes = []
    naive = result.unreliability_if_independent
    if result.shared_elements and not math.isclose(naive, result.unreliability, rel_tol=1e-9):
        note = f"Shared by more than one branch, and counted once: {wording.listed(result.shared_elements)}."
        if not math.isnan(naive):
            note += f" Treating the branches as independent would wrongly give {probability(1 - naive, naive)}."
        notes.append(note)
    if result.logic_function:
        notes.append(f"{result.top} works when: {result.logic_function}")
    if result.polynomial:
        notes.append(f"R({result.top}) = {result.polynomial}")
    return Notes("The logic", notes) if notes else None


def _assumptions(study: SystemStudy, result: SystemResult) -> Notes:
    apart = ", apart from the common-cause groups" if study.common_cause else ""
    items = [f"Elements fail independently of each other{apart}."]
    if study.measure == "reliability":
        items.append(
            "Nothing is repaired during the time. "
            "The equivalent MTBF is that of a constant rate with the same reliability."
        )
    else:
        items.append(
            "Everything starts as new, and each repair has its own crew. An element with no repair time stays failed."
        )
    if exact := [name for name, own in result.elements.items() if own.half_width == 0 and 0 < own.unreliability < 1]:
        items.append(f"Taken as exactly known, so adding nothing to the interval: {wording.listed(exact)}.")
    if any(element.analogues for element in study.elements.values()):
        rule = {
            "prediction": "one more of their family",
            "mean": "their mean",
            "mean_deviation": "their mean absolute deviation",
        }
        items.append(
            "Analogues stand for the element over the same time. "
            f"The interval is that of {rule[study.analogue_interval]}."
        )
    if any(element.fit for element in study.elements.values()):
        items.append("A fit carries the uncertainty of its parameters, but not that of the choice of life model.")
    return Notes("Assumptions", items)
