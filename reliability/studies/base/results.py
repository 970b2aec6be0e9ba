"""The pieces of result models, and their way into strict JSON."""

import math
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, ConfigDict, WithJsonSchema

# In Python a number that is infinite or undefined is inf or NaN, so that arithmetic carries on. In JSON it is null.
Real = Annotated[float, WithJsonSchema({"type": ["number", "null"]})]
Verdict = Literal["meets", "fails", "inconclusive"]
Indicator = Literal["reliability", "availability", "mtbf", "mean_life", "b10_life", "failure_rate"]


class Result(BaseModel):
    model_config = ConfigDict(extra="forbid", defer_build=True, validate_by_name=True, serialize_by_alias=True)


class Estimate(Result):
    """A bound is infinite if the data set none on that side, and NaN if it was not or could not be found."""

    value: Real
    lower: Real = math.nan
    upper: Real = math.nan

    @classmethod
    def of(cls, row: Any, **more: Any) -> Self:
        return cls(value=row[0], lower=row[1], upper=row[2], **more)


class TimedEstimate(Estimate):
    time: Real


class Assessed(Estimate):
    """A figure that can be held against a requirement of the equipment."""

    indicator: Indicator
    time: float | None = None
    time_unit: str
    confidence: float


def judge(lower: float, upper: float, required: float) -> Verdict:
    """For a figure that must be at least `required`. Rounding in the last digits does not decide."""
    least = required - 1e-12 * min(abs(required), abs(1 - required)) - 4e-16 * abs(required)
    return "meets" if lower >= least else "fails" if upper < least else "inconclusive"


def strict(value: Any) -> Any:
    """The same data with null for every number that JSON cannot hold."""
    if isinstance(value, BaseModel):
        return strict(value.model_dump())
    if isinstance(value, dict):
        return {key: strict(inner) for key, inner in value.items()}
    if isinstance(value, list | tuple):
        return [strict(inner) for inner in value]
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    return value
