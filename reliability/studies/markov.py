"""A Markov chain: states, and constant rates of moving between them."""

from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from reliability.core import markov
from reliability.errors import suggestion
from reliability.studies.base import wording
from reliability.studies.base.blocks import (
    Axis,
    Block,
    Chart,
    Diagram,
    Figure,
    Figures,
    Finding,
    Mark,
    Notes,
    Series,
    Table,
)
from reliability.studies.base.context import Context
from reliability.studies.base.inputs import Name, NotNegative, Positive, Probability, Study, ask, refuse
from reliability.studies.base.kind import Kind
from reliability.studies.base.results import Assessed, Real, Result, Verdict, judge
from reliability.studies.base.wording import given, number, probability

MOST_STATES = 500
CURVE_STEPS = 100


class MarkovStudy(Study):
    kind: Literal["markov"]
    transitions: Annotated[list[tuple[Name, Name, NotNegative]], Field(min_length=1)] = ask(
        "Transitions",
        "A rate is one over the mean time to that move.",
        columns=["From", "To", "Rate"],
        widget="transitions",
    )
    start: Name = ask("Starts in")
    up: Annotated[list[Name], Field(min_length=1)] = ask("States in which it works", "Separated by commas.")
    time: Positive = ask("Time", unit="time")
    required: Probability | None = ask("Required availability", "At that time. Leave empty for no verdict.", None)

    @property
    def states(self) -> list[str]:
        return list(dict.fromkeys(state for start, end, _ in self.transitions for state in (start, end)))

    @model_validator(mode="after")
    def _states_are_known(self) -> Self:
        states = self.states
        if len(states) > MOST_STATES:
            refuse(f"A chain may have at most {MOST_STATES} states, not {len(states)}.", "transitions")
        for row, (start, end, _) in enumerate(self.transitions):
            if start == end:
                refuse(f"It leads from '{start}' to itself.", "transitions", row)
        for field, name in [("start", self.start), *(("up", name) for name in self.up)]:
            if name not in states:
                refuse(f"'{name}' is in no transition.{suggestion(name, states)}", field)
        return self


class State(Result):
    up: bool
    probability: Real
    steady: Real


class Moment(Result):
    time: Real
    unavailability: Real
    unreliability: Real


class MarkovResult(Result):
    availability: Real
    unavailability: Real
    steady_availability: Real
    steady_unavailability: Real
    reliability: Real
    unreliability: Real
    mean_time_to_failure: Real
    # Failures per unit of time, in the long run.
    failure_frequency: Real
    verdict: Verdict | None
    states: dict[str, State]
    curve: list[Moment]


def run(study: MarkovStudy, context: Context) -> MarkovResult:
    states = {name: place for place, name in enumerate(study.states)}
    rates = np.zeros((len(states), len(states)))
    for source, target, rate in study.transitions:
        if rates[states[source], states[target]]:
            context.warn(f"'{source}' to '{target}' is given more than once, and the rates are added.")
        rates[states[source], states[target]] += rate
    up, start = np.array([name in study.up for name in states]), states[study.start]
    if never := [f"'{name}'" for name, place in states.items() if place != start and not rates[:, place].any()]:
        context.warn(f"No transition leads to {wording.listed(never)}. Is a name misspelt?")
    paths: list[np.ndarray] = []
    for chain in (rates, markov.absorbing(rates, up)):
        context.progress(len(paths) / 2)
        step, path = markov.transition(chain, study.time / CURVE_STEPS), [np.eye(len(states))[start]]
        for _ in range(CURVE_STEPS):
            path.append(path[-1] @ step)
        paths.append(np.array(path) / np.sum(path, axis=1, keepdims=True))
    repaired, unrepaired = paths
    steady, down = markov.steady_state(rates, start), repaired[-1, ~up].sum()
    times = np.linspace(0, study.time, CURVE_STEPS + 1)
    return MarkovResult(
        availability=min(repaired[-1, up].sum(), 1),
        unavailability=down,
        steady_availability=min(steady[up].sum(), 1),
        steady_unavailability=steady[~up].sum(),
        reliability=min(unrepaired[-1, up].sum(), 1),
        unreliability=unrepaired[-1, ~up].sum(),
        mean_time_to_failure=markov.mean_time_to_failure(rates, start, up),
        failure_frequency=steady[up] @ rates[np.ix_(up, ~up)].sum(axis=1),
        verdict=None if study.required is None else judge(-down, -down, -wording.complement(study.required)),
        states={
            name: State(up=bool(up[at]), probability=repaired[-1, at], steady=steady[at]) for name, at in states.items()
        },
        curve=[
            Moment(time=time, unavailability=now[~up].sum(), unreliability=ever[~up].sum())
            for time, now, ever in zip(times, repaired, unrepaired, strict=True)
        ],
    )


def present(study: MarkovStudy, result: MarkovResult) -> list[Block]:
    unit, when = study.time_unit, f"{given(study.time)} {study.time_unit}"
    available = probability(result.availability, result.unavailability, study.required)
    steady = probability(result.steady_availability, result.steady_unavailability)
    reliable = probability(result.reliability, result.unreliability)
    text = f"Availability at {when} is {available}, and {steady} in the long run."
    if study.required is not None:
        text += f" Required {given(study.required)}: {wording.VERDICTS[result.verdict]}."
    times = [moment.time for moment in result.curve]

    def curve(title: str, axis: str, values: list[float], marks: list[Mark]) -> Chart:
        return Chart(
            title, Axis(f"Time, {unit}"), Axis(axis), [Series(axis, "line", times, values, in_legend=False)], marks
        )

    allowed = [] if study.required is None else [Mark("y", wording.complement(study.required), "allowed")]
    return [
        Finding(f"{text} The chance of no failure by then is {reliable}.", result.verdict),
        Figures(
            [
                Figure("Availability", available, f"unavailability {number(result.unavailability)}"),
                Figure("In the long run", steady, f"{number(result.failure_frequency)} failures per {unit}"),
                Figure("Reliability", reliable, f"probability of failure {number(result.unreliability)}"),
                Figure("Mean time to first failure", wording.with_unit(number(result.mean_time_to_failure), unit)),
            ]
        ),
        Diagram("States", "states", study.model_dump(include={"transitions", "start", "up"})),
        curve("Down at this moment", "Unavailability", [moment.unavailability for moment in result.curve], allowed),
        curve(
            "Down at least once so far", "Probability of failure", [moment.unreliability for moment in result.curve], []
        ),
        Table(
            "Where it is",
            ["State", "Condition", f"At {when}", "In the long run"],
            [
                [name, "works" if s.up else "down", number(s.probability, 4), number(s.steady, 4)]
                for name, s in result.states.items()
            ],
        ),
        Notes(
            "Assumptions",
            ["Every rate is constant: nothing ages.", "The rates are taken as exactly known, so there is no interval."],
        ),
    ]


def assessed(study: MarkovStudy, result: MarkovResult) -> list[Assessed]:
    figures = [
        ("availability", study.time, result.availability),
        ("availability", None, result.steady_availability),
        ("reliability", study.time, result.reliability),
        ("mean_life", None, result.mean_time_to_failure),
    ]
    terms = {"time_unit": study.time_unit, "confidence": study.confidence}
    return [Assessed.of([value] * 3, indicator=indicator, time=time, **terms) for indicator, time, value in figures]


KIND = Kind(MarkovStudy, MarkovResult, lambda study, context: None, run, present, assessed=assessed)
