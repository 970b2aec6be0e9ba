"""The pass/fail design: how many units, and how it is shown."""

import numpy as np

from reliability.core.plans import pass_fail
from reliability.errors import InputError
from reliability.studies.base import wording
from reliability.studies.base.blocks import Axis, Block, Chart, Figure, Figures, Finding, Mark, Notes, Series, Table
from reliability.studies.base.wording import complement, counted, given, number
from reliability.studies.test_plan.inputs import TestPlanStudy
from reliability.studies.test_plan.result import VERDICTS, PassFailOption, PassFailPoint, TestPlanResult

NEIGHBOURS = 5


def _option(study: TestPlanStudy, allowed: int) -> PassFailOption:
    assert study.reliability
    bad, good = complement(study.reliability), study.reliability_good
    units = pass_fail.units_needed(bad, complement(study.confidence), allowed)
    if units == pass_fail.MOST_UNITS:
        raise InputError("No number of units that could be tested shows so high a reliability.", "reliability")
    return PassFailOption(
        allowed_failures=allowed,
        units=units,
        consumer_risk=pass_fail.acceptance(units, allowed, bad),
        producer_risk=pass_fail.rejection(units, allowed, complement(good)) if good else np.nan,
        likely_to_pass=1 - pass_fail.unreliability_at(units, allowed, study.confidence),
    )


def run(study: TestPlanStudy) -> TestPlanResult:
    allowed = study.allowed_failures
    options = {own: _option(study, own) for own in range(max(allowed - NEIGHBOURS, 0), allowed + NEIGHBOURS + 1)}
    own = options[allowed]
    worst, best = pass_fail.unreliability_at(own.units, allowed, [min(own.consumer_risk / 5, 0.01), 0.999])
    result = TestPlanResult(
        time_unit=study.time_unit,
        units=own.units,
        producer_risk=own.producer_risk,
        consumer_risk=own.consumer_risk,
        options=list(options.values()),
        operating_characteristic=[
            PassFailPoint(reliability=1 - share, acceptance=pass_fail.acceptance(own.units, allowed, share))
            for share in np.linspace(worst, best, 60)
        ],
    )
    if (trials := study.trials) and trials.passed + trials.failed:
        if trials.passed + trials.failed > own.units:
            raise InputError(f"The plan ends after {own.units} units. Count only the first {own.units}.", "trials")
        # Once so many have passed, the rest cannot change the outcome.
        enough = trials.passed >= own.units - allowed
        result.decision = "reject" if trials.failed > allowed else "accept" if enough else "continue"
    return result


def _standing(study: TestPlanStudy, result: TestPlanResult) -> str:
    if not (study.trials and result.decision and result.units):
        return ""
    passed, failed = study.trials.passed, study.trials.failed
    text = f"{result.decision.capitalize()}: {given(passed)} passed and {given(failed)} failed. "
    needed = result.units - study.allowed_failures - passed
    return f"{text}{given(needed)} more must pass. " if result.decision == "continue" else text


def present(study: TestPlanStudy, result: TestPlanResult) -> list[Block]:
    assert result.units
    assert study.reliability
    allowed, level, good = study.allowed_failures, wording.level(study.confidence), study.reliability_good
    text = (
        f"{_standing(study, result)}The plan tests {counted(result.units, 'unit')}, and accepts if "
        f"{f'at most {given(allowed)} of them' if allowed else 'none'} fail{'s' * (allowed < 2)}. Passing it shows a "
        f"reliability of at least {given(study.reliability)} with {level} confidence."
    )
    tiles = [
        Figure("Units to test", given(result.units), f"with {counted(allowed, 'failure')} allowed"),
        Figure("True consumer's risk", number(result.consumer_risk), f"at a reliability of {given(study.reliability)}"),
    ]
    marks = [Mark("x", study.reliability, "to show")]
    if good:
        tiles.append(Figure("True producer's risk", number(result.producer_risk), f"at a reliability of {given(good)}"))
        marks.append(Mark("x", good, "good"))
    points = [point for point in result.operating_characteristic if isinstance(point, PassFailPoint)]
    curve = Series("This plan", "line", [own.reliability for own in points], [own.acceptance for own in points])
    columns = ["Failures allowed", "Units", "Consumer's risk", f"Reliability that passes {level} of the time"]
    rows = [
        [given(own.allowed_failures), given(own.units), number(own.consumer_risk)]
        + [wording.probability(own.likely_to_pass)]
        + [number(own.producer_risk)] * bool(good)
        for own in result.options
    ]
    return [
        Finding(text, VERDICTS.get(result.decision)),
        Figures(tiles),
        Chart("Operating characteristic", Axis("True reliability"), Axis("Probability of accepting"), [curve], marks),
        Table(
            "Plans that show the same reliability",
            columns + ["Producer's risk"] * bool(good),
            rows,
            "Allowing more failures takes more units, and is fairer to a good batch.",
        ),
        Notes("Assumptions", ["Units are drawn at random from a large batch, and pass or fail independently."]),
    ]
