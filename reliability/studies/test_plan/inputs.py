"""The inputs of a test plan. A field's `designs` hint names the designs that use it, for the form and the warnings."""

from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from reliability.core.plans.demand import MOST_ROWS
from reliability.studies.base.inputs import Count, Input, Number, TableRef, TableStudy, ask, refuse

Design = Literal["optimal", "triangular", "wald", "fixed", "given", "success_run"]
TITLES = {
    "optimal": "Optimal",
    "triangular": "Triangular",
    "wald": "Truncated Wald",
    "fixed": "Fixed-length",
    "given": "Given boundaries",
    "success_run": "Success run (pass/fail)",
}
LEAST_RISK, GREATEST_RATIO = 1e-9, 1e6


def _only(*designs: Design) -> dict[str, Any]:
    return {"designs": list(designs), "first": True}


TIMED = _only("optimal", "triangular", "wald", "fixed", "given")
LIMITED = _only("optimal", "triangular", "wald", "fixed")
OPTIMAL, GIVEN, PASS_FAIL = _only("optimal"), _only("given"), _only("success_run")

Time = Annotated[Number, Field(ge=0, le=1e30)]
Duration = Annotated[Number, Field(gt=0, ge=1e-30, le=1e30)]
Risk = Annotated[Number, Field(ge=LEAST_RISK, le=0.5)]
Share = Annotated[Number, Field(gt=0, lt=1)]
Boundary = Annotated[list[Time], Field(max_length=MOST_ROWS)]


class ObservedTest(Input):
    failures: Annotated[list[Duration], Field(max_length=10 * MOST_ROWS)] = ask(
        "Failures at", "Separated by spaces.", [], unit="time"
    )
    time: Time | None = ask("Time now", "Leave empty if nothing has run since the last entry.", None, unit="time")
    clock: Literal["total", "calendar", "age"] | None = ask(
        "These times are",
        "If left empty: total time when typed here, and ages in a table.",
        None,
        labels=["Total time over all units", "Calendar time since the start", "Each unit's own age"],
    )
    data: TableRef | None = ask(
        "Or a table of the test",
        "A row for each unit, failed or still running. For a unit put on later, 'started' is the calendar time then.",
        None,
        widget="table",
        columns=["time", "status", "count", "started"],
    )

    @property
    def is_empty(self) -> bool:
        return not self.failures and self.time is None and self.data is None

    @property
    def scale(self) -> str:
        return self.clock or ("total" if self.data is None else "age")

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if self.failures and self.data is not None:
            refuse("Give the failures here or in the table, not in both.", "failures")
        if self.scale == "age" and self.data is None and not self.is_empty:
            refuse("Ages need a table, with the units that are still running.", "clock")
        if self.scale == "age" and self.time is not None:
            refuse("A table of ages itself says how far the test has run. Leave this empty.", "time")
        return self


class PassFailCounts(Input):
    passed: Count = ask("Units that passed", "", 0)
    failed: Count = ask("Units that failed", "", 0)


class TestPlanStudy(TableStudy):
    kind: Literal["test_plan"]
    design: Design = ask(
        "Design",
        "The others are shown beside it.",
        "optimal",
        labels=list(TITLES.values()),
        widget="plan_design",
        first=True,
    )
    mtbf_good: Duration | None = ask("Good MTBF", "Such a batch should pass.", None, unit="time", **TIMED)
    mtbf_bad: Duration | None = ask("Bad MTBF", "Such a batch should be rejected.", None, unit="time", **TIMED)
    producer_risk: Risk | None = ask("Producer's risk", "Of rejecting a good batch, such as 0.1.", None, **TIMED)
    consumer_risk: Risk | None = ask("Consumer's risk", "Of accepting a bad batch, such as 0.1.", None, **TIMED)
    objective: Literal["mean_time", "time_to_accept"] = ask(
        "Make shortest",
        "",
        "mean_time",
        labels=["The mean time to a decision", "The time to accept a good batch"],
        **OPTIMAL,
    )
    max_failures: Annotated[Count, Field(ge=1, le=MOST_ROWS)] | None = ask(
        "Most failures", "This failure always rejects. Chosen if left empty.", None, **LIMITED
    )
    max_time: Duration | None = ask(
        "Longest total time", "Over all units. Chosen if left empty.", None, unit="time", **LIMITED
    )
    accept: Boundary = ask(
        "Accept at", "Total times for 0, 1, 2… failures, separated by spaces.", [], unit="time", **GIVEN
    )
    reject: Boundary = ask(
        "Reject by", "Likewise, starting with 0. Empty if only the last rejects.", [], unit="time", **GIVEN
    )
    units: Annotated[Count, Field(ge=1)] | None = ask(
        "Units on test", "To turn total time into calendar time.", None, **TIMED
    )
    replaced: bool = ask("Failed units are replaced", "Or repaired, at once.", True, **TIMED)
    reliability: Share | None = ask("Reliability to show", "In one trial.", None, **PASS_FAIL)
    confidence: Annotated[float, Field(ge=0.5, le=0.999999)] = ask(
        "Confidence", "One-sided for a success run; else of the MTBF's two-sided interval.", 0.9
    )
    allowed_failures: Annotated[Count, Field(le=10**6)] = ask("Failures allowed", "", 0, **PASS_FAIL)
    reliability_good: Share | None = ask(
        "Reliability of a good batch", "Optional. It gives the producer's risk.", None, **PASS_FAIL
    )
    observed: ObservedTest | None = ask(
        "The test so far", "Leave empty until it starts.", None, designs=TIMED["designs"]
    )
    trials: PassFailCounts | None = ask(
        "The trials so far", "Leave empty until they start.", None, designs=PASS_FAIL["designs"]
    )

    @property
    def unused(self) -> list[str]:
        """The inputs that were given, but belong to other designs."""
        hints: dict[str, Any] = {name: own.json_schema_extra or {} for name, own in type(self).model_fields.items()}
        return [
            name
            for name, extra in hints.items()
            if name in self.model_fields_set and self.design not in extra.get("x-form", {}).get("designs", TITLES)
        ]

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.accept and "design" not in self.model_fields_set:
            refuse("With boundaries of your own, the design is 'given'.", "design")
        risks = ["producer_risk", "consumer_risk"]
        needed = {"success_run": ["reliability"], "given": ["mtbf_good", "mtbf_bad", "accept"]}
        for name in needed.get(self.design, ["mtbf_good", "mtbf_bad", *risks]):
            if not getattr(self, name):
                refuse("This is required for this design.", name)
        if self.design == "success_run":
            if self.reliability_good and self.reliability and self.reliability_good <= self.reliability:
                refuse(f"Should be above the reliability to show, {self.reliability:.12g}.", "reliability_good")
            return self
        self._check_aims()
        if self.design == "given":
            self._check_boundaries()
        if self.observed and self.observed.scale == "calendar" and self.units is None:
            refuse("Calendar times need the number of units on test.", "units")
        return self

    def _check_aims(self) -> None:
        assert self.mtbf_good
        assert self.mtbf_bad
        if self.mtbf_good <= self.mtbf_bad:
            refuse(f"Should be longer than the bad MTBF, {self.mtbf_bad:g}. Are the two swapped?", "mtbf_good")
        if self.mtbf_good > GREATEST_RATIO * self.mtbf_bad:
            refuse("Should be at most a million times the bad MTBF.", "mtbf_good")
        if self.producer_risk == self.consumer_risk == 0.5:
            refuse("Tossing a coin has these risks. Lower one of them.", "consumer_risk")

    def _check_boundaries(self) -> None:
        if self.reject and len(self.reject) != len(self.accept):
            refuse(f"Should hold as many times as there are to accept, {len(self.accept)}, starting with 0.", "reject")
        if self.accept[0] == 0:
            refuse("The first time should be above 0, or the test accepts before it starts.", "accept", 0)
        if self.reject and self.reject[0] != 0:
            refuse("The first time is for no failure, and should be 0.", "reject", 0)
        for name in ("accept", "reject"):
            for row, (before, time) in enumerate(pairwise(getattr(self, name)), 1):
                if time < before:
                    refuse(
                        f"The boundary falls at failure {row}, to {time:.12g}. It should be at least {before:.12g}.",
                        name,
                        row,
                    )
        for row, (accept, reject) in enumerate(zip(self.accept, self.reject, strict=False)):
            if reject > accept:
                refuse(
                    f"The boundaries cross at failure {row}: {reject:.12g} should be at most the time to accept, "
                    f"{accept:.12g}.",
                    "reject",
                    row,
                )
