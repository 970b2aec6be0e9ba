"""Quick questions on a fitted model, each answered with likelihood bounds."""

import numpy as np

from reliability.core.life import bounds, planning
from reliability.core.life.data import LifeData, Likelihood
from reliability.core.life.estimate import LifeEstimate
from reliability.errors import InputError
from reliability.studies.base import wording
from reliability.studies.base.blocks import Block, Figure, Figures, Notes
from reliability.studies.base.context import Context
from reliability.studies.base.lives import Survival
from reliability.studies.base.results import Estimate
from reliability.studies.base.wording import given, number
from reliability.studies.life_fit.fitting import fit_models, read_data
from reliability.studies.life_fit.inputs import LifeFitStudy, Question
from reliability.studies.life_fit.result import Answers, Replacement


def calculate(study: LifeFitStudy, question: Question, context: Context) -> tuple[Answers, list[Block]]:
    if study.life is not None:
        estimate, data, unit = LifeEstimate.known(study.life), None, study.time_unit
    else:
        lives = read_data(study, context)
        data, unit = lives.data, lives.time_unit
        fits, reasons = fit_models(study, data, [question.model] if question.model else study.models)
        if not fits:
            raise InputError(next(iter(reasons.values())), "model")
        estimate = next(iter(fits.values())).estimate
    answers = answer(question, estimate, data, study.confidence)
    blocks: list[Block] = [tiles(question, answers, unit)]
    notes = [
        f"By the {estimate.model.title} model"
        + (f", with {wording.level(study.confidence)} intervals." if estimate.peak else ".")
    ]
    if data is not None and _furthest_age(question, answers, data) > 2 * data.last_time:
        notes.append(
            f"This reaches far beyond the data, which end at {number(data.last_time)} {unit}: "
            "the choice of model decides it."
        )
    return answers, [*blocks, Notes("", notes)]


def _furthest_age(question: Question, answers: Answers, data: LifeData) -> float:
    found = [answers.b_life, answers.replacement.age if answers.replacement else None]
    ages = [question.age + (question.time or 0), data.last_time + (question.period or 0)]
    return max(ages + [estimate.value for estimate in found if estimate and np.isfinite(estimate.value)])


def answer(question: Question, estimate: LifeEstimate, data: LifeData | None, confidence: float) -> Answers:
    def bounded(quantity: bounds.Quantities) -> np.ndarray:
        return np.asarray(bounds.bounds(estimate, [quantity], confidence)[0][0])

    model, answers = estimate.model, Answers(model=estimate.model.name)
    if question.time:
        if model.reliability(question.age) == 0:
            raise InputError("By this model, no unit reaches that age.", "age")
        hazards = bounded(bounds.cumulative_hazards([question.age + question.time], question.age))
        answers.reliability = Survival.from_hazards(question.time, hazards)
    if question.percent:
        answers.b_life = Estimate.of(bounded(bounds.quantiles(model, [question.percent / 100])))
    if question.period:
        if data is None or data.failed.all():
            raise InputError("The data has no survivors.", "period")
        ages, counts = Likelihood.of(data).condensed(150).survivals
        answers.survivors = data.units - data.failures
        answers.expected_failures = Estimate.of(bounded(planning.failures_among(ages, counts, question.period)))
    if question.planned_cost and question.failure_cost:
        ratio = question.planned_cost / question.failure_cost
        age = Estimate.of(bounded(planning.replacement_ages(ratio)))
        unplanned = question.failure_cost / model.mean()
        planned = (
            planning.cost_rate(model, np.array([age.value]), ratio)[0] * question.failure_cost
            if age.value < np.inf
            else unplanned
        )
        answers.replacement = Replacement(age=age, cost_rate=planned, cost_rate_at_failure_only=unplanned)
    return answers


def tiles(question: Question, answers: Answers, unit: str) -> Figures:
    items = []
    if (own := answers.reliability) is not None:
        since = f" from age {given(question.age)}" if question.age else ""
        items.append(
            Figure(f"Reliability over {given(own.time)} {unit}{since}", *wording.probabilities(own, own.unreliability))
        )
    if answers.b_life and question.percent:
        items.append(
            Figure(
                f"B{given(question.percent)} life", wording.central(answers.b_life, unit), wording.span(answers.b_life)
            )
        )
    if (failures := answers.expected_failures) and question.period:
        label = f"Mean failures among {given(answers.survivors or 0)} survivors in {given(question.period)} {unit}"
        items.append(Figure(label, wording.central(failures), wording.span(failures)))
    if (replacement := answers.replacement) and np.isinf(replacement.age.value):
        items.append(Figure("Cheapest replacement age", "at failure", "replacing early does not pay"))
    elif replacement:
        saving = f"against {number(replacement.cost_rate_at_failure_only)} if run to failure"
        items.append(
            Figure("Cheapest replacement age", wording.central(replacement.age, unit), wording.span(replacement.age))
        )
        items.append(Figure(f"Cost per {unit}", number(replacement.cost_rate), saving))
    return Figures(items)
