"""The object under study: where it stands against each limit, and where it would after each remedy."""

from dataclasses import dataclass, replace

import numpy as np

from reliability.core.arrays import Floats
from reliability.core.limits.ageing import Stretch, search_ages, stretches
from reliability.core.limits.economy import Remedy, Running
from reliability.core.limits.risk import HazardSum
from reliability.studies.base.context import Context
from reliability.studies.base.results import Estimate
from reliability.studies.limit_state import links
from reliability.studies.limit_state.inputs import (
    STRESSES,
    LimitStateStudy,
    ModernisationOffer,
    RepairOffer,
    ReplacementOffer,
    Stress,
)
from reliability.studies.limit_state.result import LimitCheck, RemedyOffer

RISK, OBSOLESCENCE = "risk", "obsolescence"


@dataclass(frozen=True)
class Ceiling:
    """A limit on the risk, or on a failure rate."""

    name: str
    total: HazardSum
    limit: float
    stress: Stress | None = None


class Asset:
    def __init__(self, study: LimitStateStudy, context: Context) -> None:
        self.study, costs = study, study.costs
        self.repairs = [(repair.time, repair.restores) for repair in study.repairs]
        self.ahead = stretches(self.repairs, study.age, study.horizon)
        self.effective_age, oldest = self.ahead[0].age, max(span.last_age for span in self.ahead)
        traced = np.array([self.effective_age, *oldest * np.array([0.01, 0.05, *np.linspace(0.125, 1, 8)])])
        self.lives = links.type_lives(study, traced, context)
        self.forecasts = {name: links.forecast(name, study, context) for name in study.parameters}
        self.risk = HazardSum([replace(own.term, weight=study.severity(name)) for name, own in self.lives.items()])
        self.running = Running(self.risk, costs.upkeep, costs.upkeep_growth)
        offers: dict[Remedy, ReplacementOffer | None] = {
            "repair": costs.repair,
            "replace": costs.replace,
            "modernise": costs.modernise,
        }
        self.offers = {name: offer for name, offer in offers.items() if offer}
        self.ages = self.search_ages(study.horizon)
        self.ceilings = self._ceilings()

    def search_ages(self, oldest: float) -> Floats:
        return search_ages(((term.life, term.pace) for term in self.risk.terms), oldest)

    def _ceilings(self) -> list[Ceiling]:
        study, types = self.study, self.study.failure_types
        found = [Ceiling(RISK, self.risk, study.bands.undesirable)]
        for stress in (None, *STRESSES):
            if limit := getattr(study.max_rates, stress or "total"):
                terms = [own.term for name, own in self.lives.items() if stress in (None, types[name].stress)]
                found.append(Ceiling(f"rate of {stress or 'all'} failures", HazardSum(terms), limit, stress))
        for name, own in types.items():
            if own.max_rate:
                found.append(Ceiling(f"rate of {name}", HazardSum([self.lives[name].term]), own.max_rate, own.stress))
        return found

    def checks(self) -> list[LimitCheck]:
        """The risk comes first."""
        study, now = self.study, Estimate(value=self.study.age)
        found = [*map(self._ceiling_check, self.ceilings), *map(self._parameter_check, study.parameters)]
        found += [
            LimitCheck(
                name=name,
                measure="defect",
                stress=own.stress,
                exceeded=own.present,
                reached_at=now if own.present else None,
            )
            for name, own in study.defects.items()
        ]
        if study.obsolete:
            found.append(LimitCheck(name=OBSOLESCENCE, measure="obsolescence", exceeded=True, reached_at=now))
        return found

    def _ceiling_check(self, ceiling: Ceiling) -> LimitCheck:
        total, limit = ceiling.total, ceiling.limit
        reached = Estimate(value=total.passes(limit, self.ahead, self.ages))
        if total.is_uncertain:
            # The upper bound of the curve gives the earlier date.
            reached.lower, reached.upper = (total.passes(limit, self.ahead, self.ages, side) for side in (1, -1))
        return LimitCheck(
            name=ceiling.name,
            measure="risk" if total is self.risk else "failure_rate",
            stress=ceiling.stress,
            value=total(np.array([self.effective_age]))[0],
            max=limit,
            exceeded=reached.value == self.study.age,
            reached_at=reached,
        )

    def _parameter_check(self, name: str) -> LimitCheck:
        own, forecast = self.study.parameters[name], self.forecasts[name]
        exceeded = not own.allows(own.value)
        reached = self.study.age + forecast.time_left(own.value)
        if own.after_repair is not None:
            restored = forecast.time_left(own.after_repair)
            for planned in self.ahead[1:]:
                reached = np.where(reached >= planned.start, planned.start + restored, reached)
        reached[reached > self.study.horizon] = np.inf
        return LimitCheck(
            name=name,
            measure="parameter",
            stress=own.stress,
            value=own.value,
            min=own.min,
            max=own.max,
            exceeded=exceeded,
            reached_at=Estimate.of(reached) if exceeded or forecast.rate is not None else None,
        )

    def _times_left(self, remedy: Remedy, age: float, longest: float, factor: float) -> list[tuple[str, float]]:
        """After a remedy, the time to each limit. Planned repairs are left out, so that each is judged alone."""
        study, ages, service = self.study, self.search_ages(age + longest), [Stretch(0.0, longest, age)]
        left = [
            (own.name, own.total.after_run_in(longest).passes(own.limit / factor, service, ages))
            for own in self.ceilings
        ]
        for name, own in study.parameters.items():
            repaired = own.value if own.after_repair is None else own.after_repair
            value = repaired if remedy == "repair" else self.forecasts[name].when_new(study.age)
            left.append((name, np.inf if value is None else float(self.forecasts[name].time_left(value)[0])))
        if remedy == "repair":
            left += [(name, 0.0) for name, own in study.defects.items() if own.present and not own.repairable]
        return left + [(OBSOLESCENCE, 0.0)] * (study.obsolete and remedy != "modernise")

    def priced(self, remedy: Remedy) -> RemedyOffer:
        offer, budget, running, factor = self.offers[remedy], self.study.costs.budget, self.running, 1.0
        age = self.effective_age * (1 - offer.restores) if isinstance(offer, RepairOffer) else 0.0
        if isinstance(offer, ModernisationOffer):
            factor, upkeep = offer.risk_factor, running.upkeep if offer.upkeep is None else offer.upkeep
            running = Running(self.risk.times(factor), upkeep, running.growth)
        longest = offer.life or self.study.horizon - age
        left = self._times_left(remedy, age, longest, factor)
        safe = min(longest, *(time for _, time in left))
        cost, service = running.least_cost(offer.cost, age, safe) if safe > 0 else (np.inf, 0.0)
        return RemedyOffer(
            cost=offer.cost,
            affordable=budget is None or offer.cost <= budget,
            cures=safe > 0,
            leaves=[name for name, time in left if time <= 0],
            safe_life=safe,
            service_life=service,
            cut_by_horizon=offer.life is None and service == longest,
            cost_per_time=cost,
        )
