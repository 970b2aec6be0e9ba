"""The result of a system study."""

import math

from reliability.studies.base.results import Assessed, Estimate, Real, Result, Verdict
from reliability.studies.system.inputs import SystemStudy


class Guaranteed(Result):
    """For a model too large to be exact: the true figure at the elements' values lies between these."""

    lower: Real
    upper: Real


class Chance(Result):
    """Both sides, since the small one alone keeps its digits. The value is null where only bounds are known."""

    reliability: Real
    unreliability: Real
    lower: Real = math.nan
    upper: Real = math.nan
    unreliability_lower: Real = math.nan
    unreliability_upper: Real = math.nan
    half_width: Real = math.nan

    @property
    def sides(self) -> tuple[Estimate, Estimate]:
        return (
            Estimate(value=self.reliability, lower=self.lower, upper=self.upper),
            Estimate(value=self.unreliability, lower=self.unreliability_lower, upper=self.unreliability_upper),
        )


class Standing(Chance):
    """Of a function or of the whole."""

    required: float | None = None
    verdict: Verdict | None = None
    probability_of_meeting: Real = math.nan
    reliability_bounds: Guaranteed | None = None
    unreliability_bounds: Guaranteed | None = None


class EventResult(Chance):
    source: str
    birnbaum: Real = math.nan
    criticality: Real = math.nan
    diagnostic: Real = math.nan
    raw: Real = math.nan
    rrw: Real = math.nan
    uncertainty_share: Real = math.nan


class JointEvent(EventResult):
    """A standby group or a common-cause failure, which the logic treats as a single event."""

    members: list[str]


class ListedSet(Result):
    elements: list[str]
    probability: Real


class Sets(Result):
    count: int
    by_order: dict[str, int]
    top: list[ListedSet]


class Histogram(Result):
    """Of the samples' unreliability, or of their reliability where that is the small side."""

    of_unreliability: bool
    logarithmic: bool
    edges: list[Real]
    shares: list[Real]


class CurvePoint(Result):
    time: Real
    value: Real
    unreliability: Real


class Remedy(Result):
    element: str
    # Further units that must last the whole time with no failure.
    tests: int | None
    # Known for certain, and with the other elements as they are.
    reliability_needed: Real
    unreliability_allowed: Real


class Advice(Result):
    remedies: list[Remedy]
    # Every failure probability, with its uncertainty, would have to be multiplied by this.
    common_factor: Real
    allocation: dict[str, Real]


class SystemResult(Standing):
    top: str
    exact: bool
    failure_rate: Real
    mean_time_between_failures: Real
    mean_life: Real = math.nan
    functions: dict[str, Standing]
    elements: dict[str, EventResult]
    events: dict[str, JointEvent]
    shared_elements: list[str] = []
    unreliability_if_independent: Real = math.nan
    cut_sets: Sets | None = None
    paths: Sets | None = None
    logic_function: str | None = None
    polynomial: str | None = None
    curve: list[CurvePoint] | None = None
    histogram: Histogram | None = None
    advice: Advice | None = None
    diagram_nodes: int


def failure_rate(reliability: float, unreliability: float, time: float) -> float:
    if reliability == 0:
        return math.inf
    return (-math.log1p(-unreliability) if unreliability < 0.5 else -math.log(reliability)) / time


def inverse(rate: float) -> float:
    return 1 / rate if rate else math.inf


def assessed(study: SystemStudy, result: SystemResult) -> list[Assessed]:
    good, bad = result.sides
    terms = {"time_unit": study.time_unit, "confidence": study.confidence, "time": study.time}
    figures = [Assessed.of((good.value, good.lower, good.upper), indicator=study.measure, **terms)]
    if study.measure == "reliability":
        pairs = ((good.value, bad.value), (good.upper, bad.lower), (good.lower, bad.upper))
        rate, least, most = (failure_rate(*pair, study.time) for pair in pairs)
        figures.append(Assessed.of((rate, least, most), indicator="failure_rate", **terms))
        figures.append(Assessed.of((inverse(rate), inverse(most), inverse(least)), indicator="mtbf", **terms))
    return figures
