"""The result of an exposure study."""

import math

from reliability.studies.base.results import Real, Result


class ScenarioExposure(Result):
    attractiveness: Real
    vulnerability: Real
    exposure: Real
    threat: Real
    consequence: Real
    risk: Real
    residual_vulnerability: Real
    residual_risk: Real


class AssetExposure(ScenarioExposure):
    """With scenarios, the risks are their sums, and the other figures are those of the most exposed one."""

    scenarios: dict[str, ScenarioExposure]
    # The part of the risk that is due to each criterion of vulnerability.
    risk_by_criterion: dict[str, Real]


class MeasureWorth(Result):
    # The risk that it removes if it is the only measure taken.
    alone: Real
    # What the chosen set would lose without it, or gain with it.
    marginal: Real


class BudgetStep(Result):
    cost: Real
    residual_risk: Real


class SharedPart(Result):
    """Its loss alone fails these `branches` of a redundant function."""

    part: str
    function: str
    branches: list[str]
    stops_function: bool


class JointLoss(Result):
    elements: list[str]
    stops_system: bool
    # The redundant functions that it fails.
    defeats: list[str]


class RedundancyWeaknesses(Result):
    system: str
    single_points: list[str]
    shared_parts: list[SharedPart]
    critical_locations: list[str]
    locations: dict[str, JointLoss]
    common_causes: dict[str, JointLoss]
    unlocated: list[str]
    # Until the system stops, with the outside supplies lost and the stocks running out. Infinite if it never does.
    runs_unaided_for: Real = math.nan


class StockStanding(Result):
    lasts: Real
    # What more would be needed for the stated time.
    shortfall: Real
    # Whether its running out alone stops the unaided system. Null with no system, or no element that needs it.
    stops_system: bool | None = None


class FactorEffect(Result):
    # Sums of its total effects on the other factors, and of theirs on it.
    influence: Real
    dependence: Real
    on_outcome: Real


class CognitiveMap(Result):
    settles: bool
    # The spectral radius: a change grows by this factor at each step in the long run.
    feedback: Real
    loop: list[str]
    outcome: str | None
    factors: dict[str, FactorEffect] = {}
    total_effects: dict[str, dict[str, Real]] = {}

    @property
    def leverage(self) -> dict[str, float]:
        """Each factor's total effect on the outcome, or on all the others if there is no outcome."""
        others = {name: own for name, own in self.factors.items() if name != self.outcome}
        return {name: own.on_outcome if self.outcome else own.influence for name, own in others.items()}


class ExposureResult(Result):
    assets: dict[str, AssetExposure]
    ranking: list[str]
    total_risk: Real
    measures: list[str]
    cost: Real
    residual_risk: Real
    # False if the search for the best set was cut short.
    exact: bool
    measure_worth: dict[str, MeasureWorth]
    budget_curve: list[BudgetStep]
    redundancy: RedundancyWeaknesses | None
    stocks: dict[str, StockStanding]
    short_stocks: list[str]
    influences: CognitiveMap | None
