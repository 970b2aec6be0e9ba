"""A test plan as a page: the decision or the plan, its staircase, the other designs, and a table for the bench."""

import math
from dataclasses import dataclass

import numpy as np

from reliability.core.plans.plan import Plan
from reliability.studies.base import wording
from reliability.studies.base.blocks import Block, Figure, Figures, Finding, Notes, Table
from reliability.studies.base.results import Estimate
from reliability.studies.base.wording import counted, given, number
from reliability.studies.test_plan import charts, success_run
from reliability.studies.test_plan.designing import chosen
from reliability.studies.test_plan.inputs import TestPlanStudy
from reliability.studies.test_plan.result import VERDICTS, TestPlanResult

PLANS = {
    "optimal": "The optimal plan",
    "triangular": "The triangular plan",
    "wald": "Wald's truncated plan",
    "fixed": "The fixed-length plan",
    "given": "This plan",
}


@dataclass(frozen=True)
class Dial:
    """Times to about a thousandth of a typical time between failures. Boundaries are rounded towards testing on."""

    typical: float

    def _rounded(self, time: float, up: bool) -> str:
        decimals = 3 - round(math.log10(self.typical))
        steps = round(time * 10.0**decimals, 6)
        whole = math.ceil(steps) if up else math.floor(steps)
        return number(whole / 10.0**decimals, min(len(str(whole)), 15))

    def up(self, time: float) -> str:
        return self._rounded(time, up=True)

    def down(self, time: float) -> str:
        return self._rounded(time, up=False)


def _risk(true: float, asked: float | None) -> str:
    """Never rounded down onto the risk that it exceeds."""
    return wording.against(Estimate(value=true), asked)[0] if asked and true > asked * (1 + 1e-6) else number(true)


class Page:
    def __init__(self, study: TestPlanStudy, result: TestPlanResult) -> None:
        assert study.mtbf_bad
        self.study, self.result, self.unit = study, result, result.time_unit
        self.plan, self.own = (
            Plan(np.array(result.accept), np.array(result.reject)).trimmed(),
            result.designs[chosen(study)],
        )
        typical = min(study.mtbf_bad, self.plan.accept[0])
        self.total, self.calendar = Dial(typical), Dial(typical / (study.units or 1))

    def about_plan(self) -> str:
        study, own, unit = self.study, self.own, self.unit
        text = (
            f"{PLANS[study.design]} takes {number(own.expected_time.good)} {unit} of total test time on average for a "
            f"good batch, {number(own.expected_time.bad)} {unit} for a bad one, and "
            f"{self.total.up(own.longest_time)} {unit} at most."
        )
        # Any test is quicker at greater risks, so that is no saving.
        if not own.keeps_risks:
            text += " It does not keep the risks asked for."
        elif abs(own.share_saved) >= 0.005:
            change = "less" if own.share_saved > 0 else "more"
            share = f"{100 * abs(own.share_saved):.0f}{wording.SPACE}%"
            text += f" That is {share} {change} than a fixed-length test, on average."
        return f"{text} {self.about_risks()}"

    def about_risks(self) -> str:
        return (
            f"The plan's true risks are {_risk(self.own.producer_risk, self.study.producer_risk)} of rejecting a good "
            f"batch and {_risk(self.own.consumer_risk, self.study.consumer_risk)} of accepting a bad one."
        )

    def about_test(self) -> str:
        result, seen, unit = self.result, self.result.observed, self.unit
        assert seen
        count, failures = seen.failures_counted, counted(seen.failures_counted, "failure")
        if result.mtbf and result.decided_at is not None:
            lead = (
                f"Accept: the test reached {self.total.up(result.decided_at)} {unit} of total time with {failures}."
                if result.decision == "accept"
                else f"Reject: failure {count} came at {self.total.down(result.decided_at)} {unit} of total time."
            )
            return f"{lead} {self.about_mtbf(result.mtbf)} {self.about_risks()}"
        assert seen.time_to_accept
        text = (
            f"Continue: {failures} in {self.total.down(seen.time)} {unit} of total time. Acceptance needs "
            f"{self.total.up(seen.time_to_accept)} {unit} more without a failure"
        )
        if seen.calendar_time_to_accept:
            text += f", which is {self.calendar.up(seen.calendar_time_to_accept)} {unit} on the calendar"
        if count + 1 == len(self.plan):
            return f"{text}. The next failure rejects."
        if (danger := self.plan.reject[count + 1]) > seen.time:
            return f"{text}. A failure by {self.total.down(danger)} {unit} of total time rejects."
        return f"{text}. One more failure would not reject."

    def about_mtbf(self, mtbf: Estimate) -> str:
        if math.isinf(mtbf.value):
            level = wording.level((1 + self.study.confidence) / 2)
            return f"The MTBF is at least {number(mtbf.lower)} {self.unit}, with {level} confidence."
        return f"The MTBF is {wording.estimated(mtbf, self.unit, self.study.confidence)}."

    def tiles(self) -> Figures:
        study, own, unit, tiles = self.study, self.own, self.unit, []
        if (seen := self.result.observed) and seen.time_to_accept:
            tiles.append(Figure(f"Still needed, {unit}", self.total.up(seen.time_to_accept), "without a failure"))
        if (mtbf := self.result.mtbf) and math.isfinite(mtbf.value):
            tiles.append(Figure(f"MTBF, {unit}", wording.central(mtbf), wording.span(mtbf)))
        for side, true, asked in (
            ("producer", own.producer_risk, study.producer_risk),
            ("consumer", own.consumer_risk, study.consumer_risk),
        ):
            tiles.append(Figure(f"True {side}'s risk", _risk(true, asked), f"{given(asked)} asked" if asked else ""))
        tiles += [
            Figure(
                f"Expected total time, {unit}",
                number(own.expected_time.good),
                f"if good; {number(own.expected_time.bad)} if bad",
            ),
        ]
        if not seen:
            tiles.append(Figure(f"Time to accept, {unit}", number(own.expected_time_to_accept), "expected, if good"))
        if calendar := self.result.calendar:
            note = f"expected if good; {number(calendar.expected.bad)} if bad; {number(calendar.longest)} at most"
            tiles.append(Figure(f"Calendar time, {unit}", number(calendar.expected.good), note))
        return Figures(tiles)

    def comparison(self) -> list[Table]:
        study, unit = self.study, self.unit
        rows = [
            [
                charts.NAMES[name] + (" (chosen)" if own is self.own else ""),
                _risk(own.producer_risk, study.producer_risk),
                _risk(own.consumer_risk, study.consumer_risk),
                "yes" if own.keeps_risks else "no",
                *map(number, (own.expected_time.good, own.expected_time.bad, own.expected_time_to_accept)),
                number(own.longest_time),
                given(own.rejects_at_failure),
                number(own.time_saved),
                given(round(100 * own.share_saved)),
            ]
            for name, own in self.result.designs.items()
            if "fixed" in self.result.designs
        ]
        columns = ["Design", "Producer's risk", "Consumer's risk", "Keeps both"]
        columns += [f"{title}, {unit}" for title in ("If good", "If bad", "To accept", "Longest")]
        columns += ["Most failures", f"Saved, {unit}", "Saved, %"]
        note = (
            "Risks are the true ones, and times are expected total times. The saving is in the mean of the times if "
            "good and if bad, against the fixed-length test."
        )
        if not (study.producer_risk and study.consumer_risk):
            note += " The other designs are made for the given plan's true risks."
        return [Table("Designs side by side", columns, rows, note)] if rows else []

    def bench(self) -> Table:
        plan, calendar, unit = self.plan, self.result.calendar, self.unit
        exact = self.study.design == "given"
        up, down = (given, given) if exact else (self.total.up, self.total.down)
        columns = {
            "Failures": [given(count) for count in range(len(plan) + 1)],
            f"Reject by, total {unit}": [down(time) if time else "–" for time in plan.reject] + ["any time"],
            f"Accept at, total {unit}": [*map(up, plan.accept), "–"],
        }
        note = "Reject if that failure comes by the first time. Accept on reaching the second with no further failure."
        if calendar and calendar.reject:
            times = [self.calendar.down(time) if time else "–" for time in calendar.reject]
            columns[f"Reject by, calendar {unit}"] = [*times, "any time"]
            note += f" Calendar times are for {counted(self.study.units or 0, 'unit')} running throughout."
        elif calendar:
            note += " Failed units are not replaced, so decide by total time: calendar times are the latest possible."
        if calendar:
            columns[f"Accept at, calendar {unit}"] = [*map(self.calendar.up, calendar.accept), "–"]
        rows = [list(row) for row in zip(*columns.values(), strict=True)]
        return Table("The plan, for the test bench", list(columns), rows, note)

    def notes(self) -> Notes:
        study, result = self.study, self.result
        items = ["The failure rate is constant, and units fail independently. Such a test cannot show wear-out."]
        if result.max_failures and result.max_time:
            left_out = study.design == "given" or not (study.max_failures and study.max_time)
            items.append(
                f"The optimal and Wald's designs are limited to {counted(result.max_failures, 'failure')} and "
                f"{given(result.max_time)} {self.unit}.{' Limits not given were chosen.' * left_out}"
            )
            if "optimal" not in result.designs:
                items.append("No plan within those limits keeps both risks, so there is no optimal one.")
            elif result.designs["triangular"].share_saved > result.designs["optimal"].share_saved + 1e-3:
                items.append("The triangular design is quicker than the optimal one because it runs past those limits.")
        if result.observed:
            items.append("The risks hold only if the plan was fixed before the test, and is followed to its end.")
        if result.observed and study.observed and study.observed.scale == "age":
            items.append("The table's units went on test together, unless it gives dates or a column 'started'.")
        if result.mtbf:
            items.append("The MTBF and its bounds allow for the stopping rule, which those of a life fit do not.")
        return Notes("Assumptions", items)

    def next_step(self) -> list[Notes]:
        text = "To carry this test into a system, set an element's figure to 'Fitted from data', and pick this study."
        return [Notes("What next", [text])] if self.result.mtbf else []


def present(study: TestPlanStudy, result: TestPlanResult) -> list[Block]:
    if study.design == "success_run":
        return success_run.present(study, result)
    page = Page(study, result)
    return [
        Finding(page.about_test() if result.observed else page.about_plan(), VERDICTS.get(result.decision)),
        page.tiles(),
        charts.staircase(page.plan, result),
        *charts.curves(study, result),
        *page.comparison(),
        page.bench(),
        *page.next_step(),
        page.notes(),
    ]
