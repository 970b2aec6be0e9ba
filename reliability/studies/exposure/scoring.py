"""From the questionnaire's answers to each asset's exposure and risk."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from reliability.errors import InputError, within
from reliability.studies.base import wording
from reliability.studies.base.context import Context
from reliability.studies.exposure.inputs import Aspect, ExposureStudy, ProtectiveMeasure, ThreatScenario, names_in
from reliability.studies.exposure.result import AssetExposure, ScenarioExposure

TOP_SCORE, MOST_SCORES = 10, 10_000


@dataclass(frozen=True)
class Answer:
    """One score. `part` is the criterion itself, if that was scored as a whole."""

    criterion: str
    part: str
    score: float
    # What a point of it adds to the aspect's value on the scale from 0 to 1.
    share: float


@dataclass(frozen=True)
class Case:
    """An asset under one scenario."""

    asset: str
    scenario: str
    attractiveness: float
    threat: float
    consequence: float
    weaknesses: list[Answer]

    def points_off(self, measure: ProtectiveMeasure, weakness: Answer) -> float:
        """A measure on a criterion lowers each of its parts."""
        if measure.asset != self.asset or (measure.scenarios and self.scenario not in measure.scenarios):
            return 0.0
        return sum(measure.reduces.get(name, 0.0) for name in {weakness.criterion, weakness.part})

    def vulnerability(self, measures: Iterable[ProtectiveMeasure] = ()) -> float:
        own = [measure for measure in measures if measure.asset == self.asset]
        return math.fsum(
            weakness.share * max(weakness.score - sum(self.points_off(measure, weakness) for measure in own), 0)
            for weakness in self.weaknesses
        )

    def risk_per_point(self, weakness: Answer) -> float:
        return self.threat * weakness.share * self.consequence


def _shares(names: Iterable[str], weights: dict[str, float]) -> dict[str, float]:
    own = {name: weights.get(name, 1.0) for name in names}
    if not (total := sum(own.values())):
        raise InputError(f"All of these have a weight of 0: {wording.listed(list(own))}.")
    return {name: weight / total for name, weight in own.items()}


def _answers(scores: Aspect, weights: dict[str, float]) -> list[Answer]:
    answers = []
    for criterion, share in _shares(scores, weights).items():
        if isinstance(given := scores[criterion], dict):
            parts = _shares(given, weights if share else {}).items()
            answers += [Answer(criterion, part, given[part], share * own / TOP_SCORE) for part, own in parts]
        else:
            answers.append(Answer(criterion, criterion, given, share / TOP_SCORE))
    return answers


def _mean(scores: Aspect, weights: dict[str, float]) -> float:
    return math.fsum(answer.score * answer.share for answer in _answers(scores, weights))


def _case(asset: str, scenario: str, given: ThreatScenario, weights: dict[str, float]) -> Case:
    assert given.threat is not None
    assert given.consequence is not None
    threat = _mean({**given.threat}, weights) if isinstance(given.threat, dict) else given.threat
    attractiveness = _mean(given.attractiveness, weights)
    return Case(asset, scenario, attractiveness, threat, given.consequence, _answers(given.vulnerability, weights))


def cases_of(study: ExposureStudy, context: Context) -> list[Case]:
    cases, everything, scores = [], [], 0
    for name, asset in study.assets.items():
        for scenario, given in asset.cases.items():
            with within("assets", name):
                cases.append(_case(name, scenario, given, study.weights))
            everything.append(given)
            if (scores := scores + len(cases[-1].weaknesses)) > MOST_SCORES:
                most = wording.given(MOST_SCORES)
                raise InputError(f"A study may hold {most} scores of vulnerability, over all scenarios.", "assets")
    if len({isinstance(given.threat, dict) for given in everything}) > 1:
        context.warn(
            "Some threats are scored and others are given as numbers. A scored threat is an index from 0 to 1, not a "
            "frequency, so the risks can be compared only if the numbers are on that scale too."
        )
    weaknesses = {name for given in everything for name in names_in(given.vulnerability)}
    if idle := [f"'{name}'" for name, own in study.measures.items() if not own.reduces.keys() <= weaknesses]:
        context.warn(
            f"Risk does not depend on attractiveness, so what {wording.listed(idle)} would take off it is ignored."
        )
    return cases


def exposures(cases: list[Case], taken: list[ProtectiveMeasure]) -> dict[str, AssetExposure]:
    by_asset = defaultdict(list)
    for case in cases:
        by_asset[case.asset].append(case)
    return {name: _asset(own, taken) for name, own in by_asset.items()}


def _asset(cases: list[Case], taken: list[ProtectiveMeasure]) -> AssetExposure:
    scenarios = {case.scenario: _scenario(case, taken) for case in cases}
    sums = {key: math.fsum(getattr(own, key) for own in scenarios.values()) for key in ("risk", "residual_risk")}
    by_criterion: dict[str, float] = defaultdict(float)
    for case in cases:
        for weakness in case.weaknesses:
            by_criterion[weakness.criterion] += weakness.score * case.risk_per_point(weakness)
    return AssetExposure(
        **vars(max(scenarios.values(), key=lambda own: (own.exposure, own.risk))) | sums,
        scenarios={name: own for name, own in scenarios.items() if name},
        risk_by_criterion=by_criterion,
    )


def _scenario(case: Case, taken: list[ProtectiveMeasure]) -> ScenarioExposure:
    before, after = case.vulnerability(), case.vulnerability(taken)
    return ScenarioExposure(
        attractiveness=case.attractiveness,
        vulnerability=before,
        exposure=case.attractiveness * before,
        threat=case.threat,
        consequence=case.consequence,
        risk=case.threat * before * case.consequence,
        residual_vulnerability=after,
        residual_risk=case.threat * after * case.consequence,
    )
