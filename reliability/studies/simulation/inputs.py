"""The inputs of a simulation. `among` names the section of the study from which a form offers names."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, ModelWrapValidatorHandler, PrivateAttr, field_validator, model_validator

from reliability.core.simulation.plant import Basis
from reliability.core.system.evidence import AnalogueInterval
from reliability.formats.documents import Document
from reliability.studies.base.inputs import (
    Count,
    Input,
    Name,
    NotNegative,
    Number,
    NumberOrFormula,
    Positive,
    Probability,
    Study,
    StudyRef,
    ask,
    refuse,
)
from reliability.studies.simulation.parts import AccessHatch, SimulatedAssembly, SimulatedElement, SimulatedFunction
from reliability.studies.simulation.values import (
    CrewSizes,
    FixedOrRandomTime,
    NumberByName,
    ask_time,
    ask_with,
)
from reliability.studies.system.inputs import Gate

MOST_RUNS_TO_PRECISION = 1_000_000


class OperatingMode(Input):
    load: NotNegative = ask("Load", "The pace of wear.", 1.0)
    needs: Name | None = ask("Needs", "Left out: the whole system. Null: nothing.", None)


class ScheduleStage(Input):
    mode: Name = ask_with("one_name", "Mode", "", ..., among="modes")
    duration: FixedOrRandomTime = ask_time("Duration", "", ...)


class SpareStore(Input):
    stock: Annotated[Count, Field(le=10**9)] | None = ask("Stock", "Empty for unlimited.", None)
    lead_time: FixedOrRandomTime | None = ask_time("Lead time", "Empty if it is never resupplied.")
    cost: NotNegative = ask("Cost of one", "", 0.0)
    holding_cost: NotNegative = ask("Cost of stocking one", "For each unit of time.", 0.0)


class MaintenanceTask(Input):
    name: Name | None = ask("Name of the task", "", None)
    every: Positive = ask("Every", unit="time")
    by: Basis = ask("Counted in", "", "calendar", labels=["Calendar time", "Operating time", "The age of each part"])
    duration: FixedOrRandomTime = ask_time("Duration", "The system is down for it.", 0.0)
    cost: NotNegative = ask("Cost", "Each time.", 0.0)
    replace: list[Name] = ask_with("names", "Replace", "", [], among="units")
    inspect: dict[Name, Probability] = ask_with(
        "ties", "Inspect", "", {}, among="units", columns=["Chance of finding a failure"]
    )
    first: NotNegative | None = ask("First at", "If not after one interval.", None, unit="time", more=True)
    crew_hours: NotNegative = ask("Crew time", "Counted and costed, but not queued.", 0.0, unit="time", more=True)
    crew: Name | None = ask_with("one_name", "Crew", "", None, more=True, among="crews")
    any_mode: bool = ask("In any mode", "It need not wait for a mode in which work can start.", False, more=True)

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if self.by == "age" and (self.inspect or self.first is not None or not self.replace):
            refuse(
                "A task by age only replaces: it needs parts to replace, and takes no inspection or first time.", "by"
            )
        if self.by == "calendar" and isinstance(self.duration, float) and self.duration >= self.every:
            refuse("It lasts as long as its interval, so the system would never run again.", "duration")
        return self


class OperatingCosts(Input):
    failure: NotNegative = ask("Of a system failure", "", 0.0)
    downtime: NotNegative = ask("Of downtime", "For each unit of time.", 0.0)
    planned_downtime: NotNegative | None = ask("Of planned downtime", "If it differs.", None)
    crew_hour: NumberByName = ask_with("by_name", "Of a crew's work", "For each unit of time.", 0.0, among="crews")


class IntervalSweep(Input):
    task: Name = ask_with("one_name", "Task", "", ..., among="maintenance")
    every: Annotated[list[Positive], Field(min_length=2, max_length=25)] | None = ask(
        "Intervals to try", "Empty for a quarter to four times its own.", None, unit="time"
    )
    goal: Literal["cost", "availability", "reliability"] | None = ask(
        "Goal",
        "Unless chosen: cost, if there are any costs.",
        None,
        labels=["Least cost", "Highest availability", "Highest reliability"],
    )


def _with_references(value: Any) -> Any:
    if isinstance(value, dict) and list(value) == ["study"] and isinstance(value["study"], str) and value["study"]:
        return StudyRef(study=value["study"])
    return {key: _with_references(inner) for key, inner in value.items()} if isinstance(value, dict) else value


class SimulationStudy(Study):
    kind: Literal["simulation"]
    horizon: Annotated[Positive, Field(ge=1e-12, le=1e15)] = ask("Horizon", "The length of each run.", unit="time")
    runs: Annotated[Count, Field(ge=1, le=10**9)] = ask("Runs", "1 for one long run, cut into batches.", 10_000)
    measure: Literal["availability", "reliability"] = ask("Judged by", "", "availability")
    required: Probability | None = ask("Required", "For example 0.99. Leave empty for no verdict.", None)
    elements: Annotated[dict[Name, SimulatedElement], Field(min_length=1, max_length=10_000)] = ask(
        "Elements", widget="model"
    )
    functions: dict[Name, SimulatedFunction] = ask("Functions", "", {}, widget="none")
    gates: dict[Name, Gate] = ask("Gates", "", {}, widget="none")
    top: Name | None = ask("The whole", "Needed unless only one function is used by no other.", None, widget="none")
    modes: Annotated[dict[Name, OperatingMode], Field(max_length=50)] = ask_with(
        "modes", "Modes", "With none, the system always runs at a load of 1.", {}
    )
    schedule: Annotated[list[ScheduleStage], Field(max_length=5000)] = ask_with(
        "entries", "Schedule", "The modes in turn. It repeats.", [], noun="stage"
    )
    repair_in: list[Name] = ask_with("names", "Work can start in", "If none is named: any mode.", [], among="modes")
    stop_when_down: bool = ask("Nothing ages while the system is down", "", False)
    maintenance: Annotated[list[MaintenanceTask], Field(max_length=500)] = ask(
        "Scheduled maintenance", "", [], widget="cards", noun="task"
    )
    crews: CrewSizes | None = ask_with("crews", "Crews", "Jobs under way at once. Empty for unlimited.", None)
    spares: dict[Name, SpareStore] = ask_with(
        "entries", "Spares", "Types that are not listed are unlimited.", {}, noun="spare"
    )
    assemblies: dict[Name, SimulatedAssembly] = ask(
        "Assemblies", "What is fitted inside what.", {}, widget="cards", noun="assembly"
    )
    hatches: dict[Name, AccessHatch] = ask_with(
        "entries", "Hatches", "One is opened once for all the work behind it.", {}, noun="hatch"
    )
    costs: OperatingCosts = ask("Costs", "In any one currency.", OperatingCosts.model_construct())
    plans: Annotated[dict[Name, dict[str, Any]], Field(max_length=10)] = ask_with(
        "plans", "Plans to compare", "Each changes some inputs, and meets the same random events.", {}
    )
    sweep: IntervalSweep | None = ask_with("optional", "Find the best interval", "", None)
    precision: Annotated[Number, Field(gt=0, lt=0.5)] | None = ask(
        "Stop at this precision", "The half-width wanted on the judged figure. Runs is then the most.", None, more=True
    )
    periods: Annotated[Count, Field(ge=5, le=200)] = ask(
        "Periods", "Of the curves over time, and the batches of a long run.", 25, more=True
    )
    warm_up: NotNegative = ask("Warm-up", "The start of a long run, left out.", 0.0, unit="time", more=True)
    stock_confidence: Annotated[Number, Field(gt=0, le=0.9999)] = ask(
        "Confidence of a stock", "The chance that it never runs short.", 0.95, more=True
    )
    traced_run: Annotated[Count, Field(ge=1, le=10**9)] = ask("Run to trace", "", 1, more=True)
    time: Positive | None = ask(
        "Time of given reliabilities", "For elements with no life. The horizon, if empty.", None, unit="time", more=True
    )
    analogue_interval: AnalogueInterval = ask("Interval from analogues", "", "prediction", more=True)
    parameters: dict[Name, NumberOrFormula] = ask("Parameters", "For elements' formulas.", {}, more=True)

    # Plans are changes to the study as it was written.
    _document: Document = PrivateAttr(default_factory=dict)

    @model_validator(mode="wrap")
    @classmethod
    def _keep_document(cls, given: Any, handler: ModelWrapValidatorHandler[Self]) -> Self:
        study = handler(given)
        if isinstance(given, dict):
            study._document = given
        return study

    @field_validator("plans")
    @classmethod
    def _find_references(cls, plans: dict[str, Any]) -> dict[str, Any]:
        return {name: {key: _with_references(own) for key, own in plan.items()} for name, plan in plans.items()}

    @model_validator(mode="after")
    def _one_design(self) -> Self:
        if self.warm_up and self.runs > 1:
            refuse("A warm-up is for one long run: set runs to 1.", "warm_up")
        if self.warm_up > 0.9 * self.horizon:
            refuse("The warm-up leaves less than a tenth of the horizon.", "warm_up")
        if self.runs == 1 and self.measure == "reliability":
            refuse("One long run cannot measure reliability. Ask for many runs.", "measure")
        return self

    @property
    def document(self) -> Document:
        return self._document

    @property
    def most_runs(self) -> int:
        return MOST_RUNS_TO_PRECISION if self.precision and "runs" not in self.model_fields_set else self.runs

    @property
    def task_names(self) -> list[str]:
        return [task.name or f"task {number}" for number, task in enumerate(self.maintenance, 1)]
