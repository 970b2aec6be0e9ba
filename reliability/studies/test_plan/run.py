"""From a test plan's inputs to its result."""

import numpy as np

from reliability.core.plans import live
from reliability.core.plans.plan import Plan
from reliability.core.progress import Progress
from reliability.errors import InputError
from reliability.studies.base import wording
from reliability.studies.base.context import Context
from reliability.studies.base.kind import LifeSource
from reliability.studies.base.results import Assessed, Estimate
from reliability.studies.test_plan import success_run
from reliability.studies.test_plan.designing import DESIGNS, Designer, chosen
from reliability.studies.test_plan.inputs import TestPlanStudy
from reliability.studies.test_plan.observed import Record, read_record
from reliability.studies.test_plan.result import (
    CalendarTimes,
    ComparedDesign,
    GoodAndBad,
    OperatingPoint,
    TestPlanResult,
    TestSoFar,
)

# Where the operating characteristic is found, on a logarithmic scale with the bad MTBF at 0 and the good at 1.
PLACES = np.arange(-12, 29) / 16
# A risk this little above the one asked for is the same risk.
ROUNDING = 1 + 1e-6


def check(study: TestPlanStudy, context: Context) -> str | None:
    if study.design == "success_run":
        success_run.run(study)
        return None
    Designer(study).check()
    record = read_record(study, context)
    return record.time_unit if record else None


def run(study: TestPlanStudy, context: Context) -> TestPlanResult:
    if study.unused:
        context.warn(f"Not used by the {study.design} design: {wording.listed(study.unused)}.")
    if study.design == "success_run":
        return success_run.run(study)
    designer, record = Designer(study), read_record(study, context)
    plan = designer.own(context.progress.part(0, 0.25, "Designing the plan"))
    plans = designer.others(context.progress.part(0.25, 0.7, "Comparing designs")) | {chosen(study): plan}
    compared = {
        name: _compared(plans[name].trimmed(), plans.get("fixed"), designer, context.progress.part(0.7, 0.95))
        for name in ("given", *DESIGNS)
        if name in plans
    }
    own = compared[chosen(study)]
    result = TestPlanResult(
        **{name: value for name, value in vars(own).items() if name in TestPlanResult.model_fields},
        time_unit=record.time_unit if record else study.time_unit,
        accept=plan.accept.tolist(),
        reject=plan.reject.tolist(),
        designs=compared,
        calendar=_calendar(plan.trimmed(), designer),
    )
    if designer.demand:
        result.max_failures, result.max_time = designer.limits.failures, designer.longest
    _warn_of_risks(study, own, context)
    if record:
        _follow(study, plan, record, result, context)
    return result


def _compared(plan: Plan, fixed: Plan | None, designer: Designer, progress: Progress) -> ComparedDesign:
    good, bad, (producer, consumer) = plan.at(designer.good), plan.at(designer.bad), designer.risks
    usual = (fixed.at(designer.good).expected_time + fixed.at(designer.bad).expected_time) / 2 if fixed else np.nan
    saved = usual - (good.expected_time + bad.expected_time) / 2
    points = []
    for mtbf in designer.bad * (designer.good / designer.bad) ** PLACES:
        progress(0.0)
        ends = plan.at(mtbf)
        points.append(OperatingPoint(mtbf=mtbf, acceptance=ends.acceptance, expected_time=ends.expected_time))
    return ComparedDesign(
        producer_risk=good.rejection,
        consumer_risk=bad.acceptance,
        keeps_risks=good.rejection <= ROUNDING * producer and bad.acceptance <= ROUNDING * consumer,
        expected_time=GoodAndBad(good=good.expected_time, bad=bad.expected_time),
        expected_time_to_accept=good.expected_time_to_accept,
        longest_time=plan.accept[-1],
        rejects_at_failure=len(plan),
        time_saved=saved,
        share_saved=saved / usual,
        operating_characteristic=points,
    )


def _warn_of_risks(study: TestPlanStudy, own: ComparedDesign, context: Context) -> None:
    risks = {"producer": (own.producer_risk, study.producer_risk), "consumer": (own.consumer_risk, study.consumer_risk)}
    for side, (true, asked) in risks.items():
        if asked and true > ROUNDING * asked:
            shown = wording.against(Estimate(value=true), asked)[0]
            context.warn(f"The true {side}'s risk, {shown}, is above the {wording.given(asked)} asked for.")
        elif asked and true < 0.999 * asked and study.design in ("optimal", "triangular"):
            context.warn(
                f"The {side}'s risk is lower than asked for, since rejecting at the first failure already keeps it."
                if own.rejects_at_failure == 1
                else "The search did not converge. The risks shown are true, but a quicker plan may exist."
            )


def _calendar(plan: Plan, designer: Designer) -> CalendarTimes | None:
    if (units := designer.study.units) is None:
        return None
    replaced = designer.study.replaced
    accept = plan.latest_calendar_times(units, replaced)
    good, bad = (plan.at(mtbf).expected_calendar_time(units, replaced) for mtbf in (designer.good, designer.bad))
    return CalendarTimes(
        accept=accept.tolist(),
        reject=(plan.reject / units).tolist() if replaced else None,
        expected=GoodAndBad(good=good, bad=bad),
        longest=accept[-1],
    )


def _follow(study: TestPlanStudy, plan: Plan, record: Record, result: TestPlanResult, context: Context) -> None:
    standing = live.follow(plan, record.failures, record.now)
    result.decision = standing.decision
    result.observed = TestSoFar(failures=record.failures.tolist(), time=record.now, failures_counted=standing.failures)
    if standing.decision == "continue":
        result.observed.time_to_accept = needed = float(plan.accept[standing.failures]) - record.now
        result.observed.calendar_time_to_accept = needed / record.running if record.running else None
        return
    result.decided_at = standing.time
    result.mtbf = Estimate.of(live.mtbf_after(plan, standing, study.confidence))
    if late := len(record.failures) - standing.failures:
        context.warn(f"Left out of the decision and the MTBF: {wording.counted(late, 'failure')} after the test ended.")


def assessed(study: TestPlanStudy, result: TestPlanResult) -> list[Assessed]:
    """Only once the plan has ended the test. Bounds taken at a moment of the reader's choosing would not hold."""
    if (mtbf := result.mtbf) is None:
        return []
    terms = {"time_unit": result.time_unit, "confidence": study.confidence}
    return [
        Assessed(**vars(mtbf), indicator="mtbf", **terms),
        Assessed.of((1 / mtbf.value, 1 / mtbf.upper, 1 / mtbf.lower), indicator="failure_rate", **terms),
    ]


def life(study: TestPlanStudy, model: str | None, context: Context) -> LifeSource:
    """The constant failure rate that the whole record shows, whatever the plan has decided."""
    if model not in (None, "exponential"):
        raise InputError(f"A test plan gives a constant rate, so its model is exponential, not {model}.")
    if study.design == "success_run":
        raise InputError("A pass/fail test gives no life. Enter its units and failures as a test of units instead.")
    record = read_record(study, context)
    if record is None or not record.now:
        raise InputError("That test plan has no test time yet. Enter the test so far in it.")
    # Half a failure is Jeffreys' prior, which a system also gives a test whose time and failures are typed into it.
    estimate = live.constant_rate(len(record.failures) + 0.5, record.now)
    return LifeSource(record.time_unit, [estimate], record.now / (study.units or record.running or 1), context.warnings)
