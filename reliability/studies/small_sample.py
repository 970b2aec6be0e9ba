"""A constant failure rate from a short test of a few units."""

from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from reliability.core.arrays import Floats
from reliability.core.life.short_test import Correction, Plan, mtbf_bounds
from reliability.core.montecarlo import stream
from reliability.studies.base import wording
from reliability.studies.base.blocks import Axis, Block, Chart, Figure, Figures, Finding, Notes, Series, Table
from reliability.studies.base.context import Context
from reliability.studies.base.inputs import Count, Positive, Study, ask, refuse
from reliability.studies.base.kind import Kind
from reliability.studies.base.results import Assessed, Estimate, Real, Result
from reliability.studies.base.wording import counted, given, number

SIMULATED_TESTS, FEWEST_USABLE, MOST_FAILURES_SIMULATED = 10_000, 300, 500
# Up to this many units, the least share of failures for which the correction was validated.
VALIDATED = {9: 0.5, 19: 0.3, 50: 0.2}
PLACES = {"below": "A quarter of the low end", "inside": "Inside the range", "above": "Four times the high end"}


class SmallSampleStudy(Study):
    kind: Literal["small_sample"]
    units: Annotated[Count, Field(ge=1)] = ask("Units on test")
    failures: list[Positive] = ask(
        "Times of the failures", "From the start of the test, separated by spaces.", [], unit="time"
    )
    duration: Positive | None = ask(
        "Duration", "Leave empty if the test stopped at the last failure.", None, unit="time"
    )
    replaced: bool = ask("Failed units were replaced", "", False)
    expected_rate: Annotated[list[Positive], Field(min_length=2, max_length=2)] | None = ask(
        "Expected failure rate: low, high",
        "Prior knowledge. It adds a corrected estimate, which is worse if the range is wrong.",
        None,
    )

    @property
    def plan(self) -> Plan:
        return Plan(self.units, self.replaced, self.duration, len(self.failures))

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if not self.failures and self.duration is None:
            refuse("With no failure, the duration is needed.", "duration")
        if len(self.failures) > self.units and not self.replaced:
            refuse(
                f"{len(self.failures)} failures are more than the {self.units} units, which were not replaced.",
                "failures",
            )
        if self.duration and max(self.failures, default=0) > self.duration:
            refuse(f"The failure at {max(self.failures):g} comes after the test's end.", "failures")
        if self.expected_rate and self.expected_rate[0] > self.expected_rate[1]:
            refuse("Give the low end first.", "expected_rate")
        if self.expected_rate and self.plan.most_failures(4 * self.expected_rate[1]) > MOST_FAILURES_SIMULATED:
            refuse("At such rates this is no small sample, and needs no correction.", "expected_rate")
        return self


class Errors(Result):
    """Relative root-mean-square errors."""

    plain: Real
    corrected: Real


class Corrected(Result):
    rate: Real


class SmallSampleResult(Result):
    total_time: Real
    rate: Real
    mtbf: Estimate
    corrected: Corrected | None = None
    accuracy: dict[str, Errors] | None = None


def run(study: SmallSampleStudy, context: Context) -> SmallSampleResult:
    times, failures = np.sort([study.failures], axis=1), len(study.failures)
    total = float(study.plan.total_time(times)[0])
    bounds = mtbf_bounds(total, failures, study.duration is not None, study.confidence)
    result = SmallSampleResult(
        total_time=total, rate=failures / total, mtbf=Estimate.of([total / failures if failures else np.inf, *bounds])
    )
    if study.expected_rate and not failures:
        context.warn("With no failure there is no estimate to correct.")
    elif study.expected_rate:
        _correct(study, times, result, context)
    return result


def _correct(study: SmallSampleStudy, times: Floats, result: SmallSampleResult, context: Context) -> None:
    plan, random, (low, high) = study.plan, stream(study.seed, 0), study.expected_rate or []

    def tests(least: float, most: float) -> tuple[Floats, Floats]:
        return plan.simulate(np.exp(random.uniform(np.log(least), np.log(most), SIMULATED_TESTS)), random)

    training = tests(low, high)
    if len(training[1]) < FEWEST_USABLE:
        context.warn(
            "At the expected rates such a test almost never has a failure, so there is no correction. "
            "Is the range right?"
        )
        return
    correction = Correction.learnt(plan, *training)
    result.corrected, result.accuracy = Corrected(rate=correction.rate(times)[0]), {}
    for place, ends in zip(PLACES, ((low / 4, low / 4), (low, high), (4 * high, 4 * high)), strict=True):
        context.progress(len(result.accuracy) / len(PLACES))
        simulated, rates = tests(*ends)
        plain, corrected = (
            np.sqrt(np.sum((estimator(simulated) / rates - 1) ** 2) / len(rates))
            for estimator in (plan.rate, correction.rate)
        )
        result.accuracy[place] = Errors(plain=plain, corrected=corrected)
    least = next((share for most, share in VALIDATED.items() if study.units <= most), None)
    if least is None or len(study.failures) < least * study.units:
        needed = "up to 50 units" if least is None else f"at least {least:.0%} of this many units failing"
        context.warn(f"The correction was validated only for {needed}.")
    if not (1 / result.mtbf.upper <= high and low <= 1 / result.mtbf.lower):
        context.warn("The test itself contradicts the expected range, so the corrected rate is not to be trusted.")


def present(study: SmallSampleStudy, result: SmallSampleResult) -> list[Block]:
    unit, mtbf = study.time_unit, result.mtbf
    lead = f"{counted(len(study.failures), 'failure')} in {given(result.total_time)} {unit} of testing"
    rate = Estimate(value=result.rate, lower=1 / mtbf.upper, upper=1 / mtbf.lower)
    if study.failures:
        text = f"With {lead}, the MTBF is {wording.estimated(mtbf, unit, study.confidence)}."
        tiles = [
            Figure("MTBF", wording.central(mtbf, unit), wording.span(mtbf)),
            Figure(f"Failure rate, per {unit}", number(rate.value), wording.span(rate)),
        ]
    else:
        text = (
            f"With {lead}, the MTBF is at least {number(mtbf.lower)} {unit}, "
            f"with {wording.level((1 + study.confidence) / 2)} confidence."
        )
        tiles = [
            Figure("MTBF", wording.at_least(number(mtbf.lower), unit)),
            Figure(f"Failure rate, per {unit}", wording.at_most(number(rate.upper))),
        ]
    times = np.linspace(0, 1.5 * (study.duration or max(study.failures)), 80)
    series = [
        Series(
            f"{wording.level(study.confidence)} bounds",
            "band",
            times,
            np.exp(-times * rate.upper),
            np.exp(-times * rate.lower),
        )
    ]
    series += [Series("Estimate", "line", times, np.exp(-times * rate.value))] * bool(study.failures)
    extra: list[Block] = []
    assumptions = ["The failure rate is constant. A test this short cannot show wear-out."]
    if result.corrected and result.accuracy:
        corrected = result.corrected.rate
        text += (
            " If the true rate does lie in the expected range, "
            f"{number(corrected)} per {unit} is the corrected estimate."
        )
        tiles.append(Figure(f"Corrected rate, per {unit}", number(corrected), "only if the expected range is right"))
        series.append(Series("Corrected", "dashed", times, np.exp(-times * corrected), colour=1))
        plain, better = (
            [100 * getattr(result.accuracy[place], which) for place in PLACES] for which in ("plain", "corrected")
        )
        names = list(PLACES.values())
        bars = [Series("Plain", "rows", plain, names), Series("Corrected", "rows", better, names, colour=1)]
        rows = [
            [name, *(wording.worded(f"{error:.0f} %", "%", value=error / 100) for error in errors)]
            for name, *errors in zip(names, plain, better, strict=True)
        ]
        extra = [
            Chart("Error of each estimate, by where the true rate lies", Axis("Relative RMS error, %"), Axis(""), bars),
            Table(
                "Accuracy in simulated tests",
                ["True rate", "Plain", "Corrected"],
                rows,
                "Tests with no failure are left out.",
            ),
        ]
        assumptions.append(
            "The correction is prior knowledge in disguise: it pulls every result towards the expected range."
        )
    curve = Chart("Reliability over time", Axis(f"Time, {unit}"), Axis("Reliability"), series)
    return [Finding(text), Figures(tiles), curve, *extra, Notes("Assumptions", assumptions)]


def assessed(study: SmallSampleStudy, result: SmallSampleResult) -> list[Assessed]:
    mtbf, terms = result.mtbf, {"time_unit": study.time_unit, "confidence": study.confidence}
    return [
        Assessed(**vars(mtbf), indicator="mtbf", **terms),
        Assessed.of((result.rate, 1 / mtbf.upper, 1 / mtbf.lower), indicator="failure_rate", **terms),
    ]


KIND = Kind(SmallSampleStudy, SmallSampleResult, lambda study, context: None, run, present, assessed=assessed)
