"""The result of a test plan."""

from reliability.core.plans.live import Decision
from reliability.studies.base.results import Estimate, Real, Result, Verdict

VERDICTS: dict[Decision | None, Verdict] = {"accept": "meets", "reject": "fails", "continue": "inconclusive"}


class GoodAndBad(Result):
    good: Real
    bad: Real


class OperatingPoint(Result):
    mtbf: Real
    acceptance: Real
    expected_time: Real


class PassFailPoint(Result):
    reliability: Real
    acceptance: Real


class ComparedDesign(Result):
    producer_risk: Real
    consumer_risk: Real
    keeps_risks: bool
    expected_time: GoodAndBad
    expected_time_to_accept: Real
    longest_time: Real
    rejects_at_failure: int
    # Against the fixed-length test, in the mean of the two expected times.
    time_saved: Real
    share_saved: Real
    operating_characteristic: list[OperatingPoint]


class PassFailOption(Result):
    allowed_failures: int
    units: int
    consumer_risk: Real
    producer_risk: Real
    # The reliability that passes as often as the confidence says.
    likely_to_pass: Real


class CalendarTimes(Result):
    """If failed units are not replaced, `accept` holds the latest times, and there is no `reject`."""

    accept: list[Real]
    reject: list[Real] | None
    expected: GoodAndBad
    longest: Real


class TestSoFar(Result):
    """In total time, however it was entered."""

    failures: list[Real]
    time: Real
    # Those up to the decision.
    failures_counted: int
    # While the test continues: the failure-free time still needed, in total and on the calendar.
    time_to_accept: Real | None = None
    calendar_time_to_accept: Real | None = None


class TestPlanResult(Result):
    time_unit: str
    producer_risk: Real
    consumer_risk: Real
    operating_characteristic: list[OperatingPoint] | list[PassFailPoint]
    accept: list[Real] | None = None
    reject: list[Real] | None = None
    expected_time: GoodAndBad | None = None
    expected_time_to_accept: Real | None = None
    # The limits within which the optimal and Wald's designs were made.
    max_failures: int | None = None
    max_time: Real | None = None
    designs: dict[str, ComparedDesign] = {}
    calendar: CalendarTimes | None = None
    observed: TestSoFar | None = None
    decision: Decision | None = None
    decided_at: Real | None = None
    mtbf: Estimate | None = None
    # For a success run.
    units: int | None = None
    options: list[PassFailOption] = []
