"""The plan that a study asks for, and the other designs to set beside it."""

from decimal import ROUND_CEILING
from decimal import Context as Rounding

import numpy as np

from reliability.core.plans import designs
from reliability.core.plans.demand import MOST_FIXED_FAILURES, Demand, Limits
from reliability.core.plans.optimal import optimal
from reliability.core.plans.plan import Plan
from reliability.core.progress import SILENT, Progress
from reliability.errors import InputError, Problem
from reliability.studies.base.wording import counted, given
from reliability.studies.test_plan.inputs import LEAST_RISK, TITLES, TestPlanStudy

DESIGNS = ("fixed", "wald", "triangular", "optimal", "optimal_to_accept", "success_run")


def chosen(study: TestPlanStudy) -> str:
    return "optimal_to_accept" if (study.design, study.objective) == ("optimal", "time_to_accept") else study.design


def _rounded_up(time: float, digits: int = 5) -> float:
    """Upwards, so that a limit which is offered is itself enough."""
    return float(Rounding(prec=digits, rounding=ROUND_CEILING).create_decimal(float(time)))


class Designer:
    """Plans come in the study's own unit of time. `demand` is None for given boundaries that no design can match."""

    def __init__(self, study: TestPlanStudy) -> None:
        assert study.mtbf_good
        assert study.mtbf_bad
        self.study, self.good, self.bad = study, study.mtbf_good, study.mtbf_bad
        self.risks = (
            study.producer_risk or self._given().at(self.good).rejection,
            study.consumer_risk or self._given().at(self.bad).acceptance,
        )
        self.demand = self._demand()

    def _given(self) -> Plan:
        accept = np.array(self.study.accept)
        return Plan(accept, np.array(self.study.reject) if self.study.reject else 0 * accept)

    def _demand(self) -> Demand | None:
        demand = Demand(self.good / self.bad, *self.risks)
        if self.study.design == "given":
            usual = all(LEAST_RISK <= risk <= 0.5 for risk in self.risks)
            return demand if usual and demand.fixed else None
        if demand.fixed is None:
            raise InputError(
                f"Telling MTBFs so close apart at these risks takes more than {MOST_FIXED_FAILURES} failures. "
                "Move the two further apart, or allow greater risks.",
                "mtbf_good",
            )
        return demand

    @property
    def limits(self) -> Limits:
        """In units of the bad MTBF."""
        assert self.demand
        failures, time = (
            (None, None) if self.study.design == "given" else (self.study.max_failures, self.study.max_time)
        )
        limits = self.demand.limits(failures, time and time / self.bad)
        return limits if time else Limits(limits.failures, _rounded_up(limits.time * self.bad, 3) / self.bad)

    @property
    def longest(self) -> float:
        """The limit on time as it was given or chosen, without the error that scaling leaves in its last digit."""
        return float(f"{self.limits.time * self.bad:.15g}")

    def _make(self, name: str, progress: Progress) -> Plan:
        if name == "given":
            return self._given()
        assert self.demand
        if name in ("fixed", "success_run"):
            return (designs.fixed if name == "fixed" else designs.success_run)(self.demand).scaled(self.bad)
        if name == "triangular":
            return designs.triangular(self.demand, progress).scaled(self.bad)
        if name == "wald":
            plan = designs.wald(self.demand, self.limits)
        else:
            plan = optimal(self.demand, self.limits, name == "optimal_to_accept", progress)
        return plan.scaled(self.bad).stopped_at(self.longest)

    def own(self, progress: Progress = SILENT) -> Plan:
        """The chosen design. Refuses limits and numbers of units that do not allow it."""
        study = self.study
        if study.design == "optimal":
            self._check_limits()
        plan = self._make(chosen(study), progress)
        if study.design in ("fixed", "triangular"):
            self._check_fits(plan)
        if study.units and not study.replaced and study.units < (rows := len(plan.trimmed())):
            raise InputError(
                f"This plan can run to failure {rows}, so {study.units} units could run out. "
                f"Put at least {rows} on test, or replace those that fail.",
                "units",
            )
        return plan.padded(study.max_failures or 0) if study.design == "optimal" else plan

    def others(self, progress: Progress) -> dict[str, Plan]:
        if self.demand is None:
            return {}
        possible = self.demand.allows(self.limits)
        names = [name for name in DESIGNS if name != chosen(self.study) and (possible or "optimal" not in name)]
        return {
            name: self._make(name, progress.part(place / len(names), (place + 1) / len(names)))
            for place, name in enumerate(names)
        }

    def check(self) -> None:
        """Makes the plan only if a refusal can depend on it."""
        study = self.study
        if not study.replaced or (study.design in ("fixed", "triangular") and (study.max_failures or study.max_time)):
            self.own()
        elif study.design == "optimal":
            self._check_limits()

    def _needs(self, failures: int, time: float) -> str:
        return (
            f"limits of at least {counted(failures, 'failure')} and {given(_rounded_up(time))} {self.study.time_unit}"
        )

    def _check_limits(self) -> None:
        assert self.demand
        least, limits = self.demand.least, self.limits
        needs = self._needs(least.failures, least.time * self.bad)
        message = f"No plan within this limit keeps both risks. That takes {needs}, or else greater risks."
        short = {"max_failures": limits.failures < least.failures, "max_time": limits.time < least.time}
        if any(short.values()):
            raise InputError.of(Problem(message, (name,)) for name in short if short[name])

    def _check_fits(self, plan: Plan) -> None:
        for name, needed in (("max_failures", len(plan)), ("max_time", plan.accept[-1])):
            if needed > (getattr(self.study, name) or np.inf):
                design, needs = TITLES[self.study.design].lower(), self._needs(len(plan), plan.accept[-1])
                raise InputError(f"The {design} design takes {needs}. Raise the limit, or try the optimal one.", name)
