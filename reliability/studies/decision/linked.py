"""Values that are taken from the results of other studies."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, get_args

from reliability.errors import InputError, suggestion, within
from reliability.formats.tables.table import unit_name
from reliability.studies import runner
from reliability.studies.base import wording
from reliability.studies.base.context import Context, Linked
from reliability.studies.base.results import Assessed, Estimate, Indicator
from reliability.studies.decision.inputs import DecisionStudy, LinkedFigure
from reliability.studies.decision.result import TakenFigure
from reliability.studies.registry import KINDS


def _links(study: DecisionStudy) -> list[tuple[str, str, LinkedFigure]]:
    return [
        (alternative, criterion, value)
        for alternative, values in study.alternatives.items()
        for criterion, value in values.items()
        if isinstance(value, LinkedFigure)
    ]


def _source(link: LinkedFigure, context: Context) -> Linked:
    linked = context.sources.study(link.source)
    # No other kind takes anything from a decision, so this one rule leaves no way to form a loop.
    if linked.document.get("kind") == "decision":
        raise InputError(f"'{linked.name}' is a decision. Decisions cannot feed each other, since they could loop.")
    return linked


@contextmanager
def _in(linked: Linked) -> Iterator[None]:
    """The other study's fields are not this one's, so they go into the message."""
    try:
        yield
    except InputError as error:
        raise InputError(f"In '{linked.name}': {error}") from None


def check(study: DecisionStudy, context: Context) -> None:
    results: dict[str, list[str]] = {}
    for alternative, criterion, link in _links(study):
        with within("alternatives", alternative, criterion):
            linked = _source(link, context)
            if linked.key not in results:
                with _in(linked):
                    kind, other = runner.parse(linked.document, linked.sources)
                    kind.check(other, Context(linked.sources))
                keys = [field.alias or name for name, field in kind.result.model_fields.items()]
                results[linked.key] = [*keys, *(get_args(Indicator) if kind.assessed else ())]
            if link.figure.partition(".")[0] not in results[linked.key]:
                raise _no_such(link, linked)


def taken(study: DecisionStudy, context: Context) -> dict[str, dict[str, TakenFigure]]:
    """By alternative and criterion. Each study is run once, however many values it gives."""
    check(study, context)
    links, outcomes = _links(study), {}
    found: dict[str, dict[str, TakenFigure]] = {}
    for done, (alternative, criterion, link) in enumerate(links):
        with within("alternatives", alternative, criterion):
            linked = _source(link, context)
            if linked.key not in outcomes:
                progress = context.progress.part(done / len(links), (done + 1) / len(links), f"Running {linked.name}")
                outcomes[linked.key] = _run(linked, replace(context, progress=progress))
            figure = _figure(link, linked, outcomes[linked.key])
            if first := next((own[criterion] for own in found.values() if criterion in own), None):
                _check_alike(figure, first, criterion, context)
            found.setdefault(alternative, {})[criterion] = figure
    return found


def _run(linked: Linked, context: Context) -> runner.Outcome:
    with _in(linked):
        outcome = runner.run(linked.document, linked.sources, context.progress, context.spread)
    context.warn(*(f"In '{linked.name}': {warning}" for warning in outcome.warnings))
    return outcome


def _figure(link: LinkedFigure, linked: Linked, outcome: runner.Outcome) -> TakenFigure:
    study, result = outcome.study, outcome.result.model_dump()
    assessed = outcome.kind.assessed(study, outcome.result) if outcome.kind.assessed else []
    estimate: Estimate | None
    if matching := [own for own in assessed if own.indicator == link.figure]:
        estimate = own = _at_time(matching, link, linked, getattr(study, "horizon", None))
        time = own.time
    else:
        # Such a system keeps its availability under the key `reliability`.
        misnamed = link.figure == "reliability" and getattr(study, "measure", None) == "availability"
        estimate = None if misnamed else _at_key(result, link.figure)
        time = getattr(study, "time", None) if link.figure == "unreliability" else None
        if estimate and link.time not in (None, time):
            raise InputError(f"'{linked.name}' does not give this figure at a chosen time. Leave the time out.", "time")
    if estimate is None:
        raise _no_such(link, linked)
    title = KINDS[study.kind].figures.get(link.figure, link.figure)
    if not abs(estimate.value) <= 1e100:
        raise InputError(f"'{linked.name}' gives no finite value for '{title}'. Type a value, such as a bound.")
    return TakenFigure.of(
        (estimate.value, estimate.lower, estimate.upper),
        study=linked.name,
        figure=title,
        time=time,
        time_unit=result.get("time_unit", study.time_unit),
        confidence=study.confidence,
    )


def _at_time(figures: list[Assessed], link: LinkedFigure, linked: Linked, horizon: float | None) -> Assessed:
    """With no time asked for, the figure at the study's horizon, or else the first that it gives."""
    wanted = horizon if link.time is None else link.time
    for figure in figures:
        if wanted is not None and figure.time is not None and math.isclose(figure.time, wanted):
            return figure
    if link.time is None:
        return figures[0]
    times = wording.listed([wording.given(figure.time) for figure in figures if figure.time is not None])
    has = f"only at {times} {figures[0].time_unit}" if times else "for no particular time"
    raise InputError(f"'{linked.name}' gives this figure {has}.", "time")


def _at_key(result: dict[str, Any], key: str) -> Estimate | None:
    """The number at a dotted key, with the interval that stands beside it in any of the results' usual ways."""
    holder: Any = result
    while key not in holder:
        # Names may hold dots themselves.
        head = next((name for name in holder if key.startswith(f"{name}.")), None)
        if head is None or not isinstance(inner := holder[head], dict | list):
            return None
        key = key.removeprefix(f"{head}.")
        holder = inner if isinstance(inner, dict) else {str(place): own for place, own in enumerate(inner)}
    value = holder[key]
    if isinstance(value, dict):
        return _at_key(value, "value")
    if isinstance(value, bool) or not isinstance(value, int | float | None):
        return None
    bounds = holder.get(f"{key}_bounds") or (holder.get("bounds") or {}).get(key)
    bounds = bounds or (holder if key in ("value", "reliability") else {})
    ends = [holder.get(f"{key}_{end}", bounds.get(end)) for end in ("lower", "upper")]
    return Estimate.of([math.nan if number is None else number for number in (value, *ends)])


def _no_such(link: LinkedFigure, linked: Linked) -> InputError:
    offered = KINDS[linked.document["kind"]].figures
    if link.figure in offered:
        advice = " Its result has none: see what that study is asked to work out."
    else:
        advice = suggestion(link.figure, offered) or (f" Try one of {', '.join(offered)}." if offered else "")
    return InputError(f"'{linked.name}' gives no number called '{link.figure}'.{advice}", "figure")


def _check_alike(figure: TakenFigure, first: TakenFigure, criterion: str, context: Context) -> None:
    if unit_name(figure.time_unit) != unit_name(first.time_unit):
        raise InputError(
            f"'{figure.study}' is in {figure.time_unit} and '{first.study}' in {first.time_unit}, "
            "so their figures cannot be compared."
        )
    if (figure.figure, figure.time) != (first.figure, first.time):
        context.warn(
            f"'{criterion}' compares unlike figures: {described(first)} from '{first.study}', "
            f"and {described(figure)} from '{figure.study}'."
        )


def described(figure: TakenFigure) -> str:
    return figure.figure + ("" if figure.time is None else f" at {wording.given(figure.time)} {figure.time_unit}")
