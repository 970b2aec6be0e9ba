"""The result of a limit state. Times are ages of the object, and are infinite if they lie past the horizon."""

from typing import Literal

from reliability.core.limits.economy import Action, Remedy
from reliability.studies.base.lives import Range
from reliability.studies.base.results import Estimate, Real, Result
from reliability.studies.limit_state.inputs import Stress

Band = Literal["negligible", "acceptable", "undesirable", "unacceptable"]


class FailureTypeRisk(Result):
    source: str
    severity: Real
    failure_rate: Real
    risk: Real
    share: Real


class LimitCheck(Result):
    name: str
    measure: Literal["risk", "failure_rate", "parameter", "defect", "obsolescence"]
    stress: Stress | None = None
    value: Real | None = None
    min: Real | None = None
    max: Real | None = None
    exceeded: bool
    # None if it is not exceeded, and nothing says how it will change.
    reached_at: Estimate | None


class RemedyOffer(Result):
    cost: Real
    affordable: bool
    cures: bool
    # The limits that would still be exceeded after it.
    leaves: list[str]
    # How long the object would then stay within its limits, and how long it would be cheapest to keep it.
    safe_life: Real
    service_life: Real
    # It would be kept longer, at a lower cost, if the horizon were later.
    cut_by_horizon: bool = False
    cost_per_time: Real


class DecisionStep(Result):
    question: str
    answer: str
    reason: str


class RiskCurve(Result):
    """The time of a repair comes twice: just before it, and after."""

    time: list[Real]
    risk: list[Real]
    lower: list[Real] | None
    upper: list[Real] | None
    running_cost: list[Real]
    shares: dict[str, list[Real]]


class LimitStateResult(Result):
    effective_age: Real
    risk: Real
    risk_bounds: Range
    band: Band
    unacceptable_at: Real
    unacceptable_at_bounds: Range
    failure_types: dict[str, FailureTypeRisk]
    limits: list[LimitCheck]
    safe_until: Estimate
    running_cost: Real
    # These two are undefined unless a replacement or a modernisation is on offer.
    renewed_cost: Real
    pays_until: Real
    options: dict[Remedy, RemedyOffer]
    limit_reached: bool
    decision: Action
    reasons: list[DecisionStep] = []
    # Of `unacceptable_at`, `safe_until` and `pays_until`, if the date of commissioning is known.
    dates: dict[str, str | None] = {}
    curve: RiskCurve
