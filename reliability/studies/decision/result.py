"""The result of a decision."""

import math

from reliability.core.decision.methods import Method
from reliability.studies.base.results import Estimate, Real, Result


class TakenFigure(Estimate):
    """A value that came from another study, with that study's interval."""

    study: str
    figure: str
    time: float | None
    time_unit: str
    confidence: float


class RevisedJudgement(Result):
    """`first` was judged to be `given` times `second`, where the other judgements imply `implied`."""

    first: str
    second: str
    given: Real
    implied: Real
    consistency_ratio_if_revised: Real


class PairwisePriorities(Result):
    priorities: dict[str, Real]
    consistency_ratio: Real
    least_consistent: RevisedJudgement | None


class MethodRanking(Result):
    scores: dict[str, Real]
    ranking: list[str]
    # Tied alternatives share the better place.
    places: dict[str, int]

    @property
    def best(self) -> list[str]:
        return [name for name in self.ranking if self.places[name] == 1]


class OutrankingRelation(Result):
    least_concordance: Real
    most_discordance: Real
    outranks: dict[str, list[str]]
    kernel: list[str]


class MethodAgreement(Result):
    # For each alternative, the methods that put it first, alone or in a tie.
    first_by: dict[str, list[Method]]
    mean_place: dict[str, Real]
    # Kendall's W of the methods' rankings.
    concordance: Real


class WeightShift(Result):
    weight: Real
    winner: str


class WeightSensitivity(Result):
    """The nearest weights, below and above the present one, at which another alternative wins."""

    down: WeightShift | None
    up: WeightShift | None
    # The leading alternatives' scores at these weights, for the plot.
    weights: list[Real]
    scores: dict[str, list[Real]]


class DecisionResult(Result):
    # By the deciding method. Null if every alternative is excluded.
    best: str | None = None
    weights: dict[str, Real]
    consistency_ratio: Real = math.nan
    least_consistent: RevisedJudgement | None = None
    concordance: Real = math.nan
    concordance_p: Real = math.nan
    values: dict[str, dict[str, Real]]
    linked: dict[str, dict[str, TakenFigure]]
    comparisons: dict[str, PairwisePriorities]
    excluded: list[str]
    # For each excluded alternative, the criteria whose limits it is past.
    past_limits: dict[str, list[str]]
    pareto: list[str] = []
    dominated_by: dict[str, list[str]] = {}
    methods: dict[Method, MethodRanking] = {}
    not_applied: dict[Method, str] = {}
    outranking: OutrankingRelation | None = None
    agreement: MethodAgreement | None = None
    sensitivity: dict[str, WeightSensitivity] = {}
    # Those that would overtake the best with their linked values at the better bounds, and its own at the worse.
    could_win: list[str] = []
