"""The inputs of a limit state. Risk is money per unit of time, in the same money as the costs."""

from datetime import date
from typing import Annotated, Literal, Self, get_args

from pydantic import AfterValidator, BeforeValidator, Discriminator, Field, Tag, model_validator

from reliability.formats.tables.table import SECONDS, unit_name
from reliability.studies.base.inputs import Input, LinkedStudy, Name, Number, Probability, Study, ask, refuse
from reliability.studies.base.life_input import Life, ModelName

Stress = Literal["force", "thermomechanical", "friction", "corrosion", "electromagnetic"]
STRESSES: tuple[Stress, ...] = get_args(Stress)
Amount = Annotated[Number, Field(ge=0, le=1e30)]
Size = Annotated[Number, Field(gt=0, ge=1e-30, le=1e30)]
Severity = Annotated[
    Annotated[Size, Tag("<number>")] | Annotated[Life, Tag("<model>")],
    Discriminator(lambda value: "<model>" if isinstance(value, dict) else "<number>"),
]
# A form leaves an empty set of keys behind when its fields are cleared.
Emptied = BeforeValidator(lambda value: None if value == {} else value)
CONVERSION = "If that study has another unit of time: how many of its units pass in one of this study's."


def _date(text: str) -> str:
    try:
        return date.fromisoformat(text).isoformat()
    except ValueError:
        refuse(f"Should be a date like 2004-06-30, not {text[:60]!r}.")


class FailureType(Input):
    stress: Stress | None = ask("Kind of stress", "", None)
    severity: Severity = ask("Cost of one failure", widget="severity")
    fit: LinkedStudy | None = ask("Life from a study", "Its doubt gives the dates an interval.", None, widget="study")
    life: Life | None = ask("Or a known life model", "", None, widget="life")
    max_rate: Size | None = ask("Greatest failure rate", "Of this type alone.", None, more=True)
    model: ModelName | None = ask("Model of that study", "If not its best.", None, more=True)
    conversion: Size | None = ask("Conversion", CONVERSION, None, more=True)

    @model_validator(mode="after")
    def _one_life(self) -> Self:
        if (self.life is None) == (self.fit is None):
            refuse("Give either a life model, or a fit to take it from.", "life")
        for name in ("model", "conversion"):
            if self.fit is None and getattr(self, name):
                refuse("This is only for a life that comes from a study.", name)
        return self


class RiskBands(Input):
    negligible: Amount = ask("Negligible up to")
    acceptable: Amount = ask("Acceptable up to")
    undesirable: Size = ask("Undesirable up to", "Above this, operation must stop.")

    @model_validator(mode="after")
    def _rising(self) -> Self:
        for lower, upper in (("negligible", "acceptable"), ("acceptable", "undesirable")):
            if getattr(self, upper) < getattr(self, lower):
                refuse(f"Should be at least the end of the {lower} band, {getattr(self, lower):g}.", upper)
        return self


class RepairEvent(Input):
    time: Amount = ask("At age")
    restores: Probability = ask("Share restored")


class MeasuredParameter(Input):
    stress: Stress | None = ask("Kind of stress", "", None)
    value: Number = ask("Reading now")
    min: Number | None = ask("Least allowed", "", None)
    max: Number | None = ask("Greatest allowed", "", None)
    drift: LinkedStudy | None = ask(
        "Drift from a study", "Its doubt gives the date an interval.", None, widget="study", kinds=["degradation"]
    )
    rate: Number | None = ask("Or a known drift", "The change in one unit of time; negative if it falls.", None)
    after_repair: Number | None = ask("Reading after a repair", "Empty if a repair does not restore it.", None)
    when_new: Number | None = ask("Reading when new", "If empty, it is worked out from the drift.", None, more=True)
    conversion: Size | None = ask("Conversion", CONVERSION, None, more=True)

    def allows(self, value: float) -> bool:
        return (self.min is None or value >= self.min) and (self.max is None or value <= self.max)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.min is None and self.max is None:
            refuse("Give the least or the greatest reading allowed, or both.", "max")
        if self.min is not None and self.max is not None and self.min >= self.max:
            refuse(f"Should be above the least allowed, {self.min:g}.", "max")
        if self.drift is not None and self.rate is not None:
            refuse("Give either a rate, or a study to take the drift from.", "rate")
        if self.drift is None and self.conversion:
            refuse("This is only for a drift that comes from a study.", "conversion")
        for name in ("after_repair", "when_new"):
            if (value := getattr(self, name)) is not None and not self.allows(value):
                refuse("Should itself be within the limits.", name)
        return self


class LimitingDefect(Input):
    stress: Stress | None = ask("Kind of stress", "", None)
    present: bool = ask("It has been found", "", False)
    repairable: bool = ask("A repair removes it", "", False)


class FailureRateLimits(Input):
    total: Size | None = ask("All failures", "", None)
    force: Size | None = ask("Force", "", None)
    thermomechanical: Size | None = ask("Thermomechanical", "", None)
    friction: Size | None = ask("Friction", "", None)
    corrosion: Size | None = ask("Corrosion", "", None)
    electromagnetic: Size | None = ask("Electromagnetic", "", None)


class ReplacementOffer(Input):
    cost: Amount = ask("Cost")
    life: Size | None = ask("Longest service after it", "If empty, up to the horizon's age.", None, unit="time")


class RepairOffer(ReplacementOffer):
    restores: Probability = ask("Share restored", "Of the effective age, from 0 to 1.")


class ModernisationOffer(ReplacementOffer):
    risk_factor: Size = ask("Factor on failure rates", "0.5 halves them.", 1.0)
    upkeep: Amount | None = ask("Upkeep when new", "If empty, as for the present object.", None)


class OperatingCosts(Input):
    upkeep: Amount = ask("Upkeep when new", "In one unit of time.", 0.0)
    upkeep_growth: Amount = ask("Growth of upkeep", "With each unit of effective age.", 0.0)
    budget: Amount | None = ask("Budget", "The most that can be spent now. Empty for no limit.", None)
    repair: Annotated[RepairOffer | None, Emptied] = ask("Repair", "", None)
    replace: Annotated[ReplacementOffer | None, Emptied] = ask("Replacement, like for like", "", None)
    modernise: Annotated[ModernisationOffer | None, Emptied] = ask("Modernisation", "", None)


class LimitStateStudy(Study):
    kind: Literal["limit_state"]
    time_unit: Annotated[str, Field(min_length=1, max_length=30)] = ask("Unit of time", "Such as years or km.", "h")
    age: Amount = ask("Age now", unit="time")
    horizon: Size = ask("Look ahead to age", unit="time")
    specified_life: Size | None = ask("Specified life", "", None, unit="time")
    commissioned: Annotated[str, AfterValidator(_date)] | None = ask(
        "In service since", "Such as 2004-06-30. It turns ages into dates.", None
    )
    bands: RiskBands = ask("Bands of risk", "Risk is the cost of failures in one unit of time.")
    failure_types: Annotated[dict[Name, FailureType], Field(min_length=1, max_length=50)] = ask(
        "Failure types", widget="cards", noun="failure type"
    )
    repairs: Annotated[list[RepairEvent], Field(max_length=200)] = ask(
        "Repairs, done and planned", "Each takes a share, from 0 to 1, off the effective age.", []
    )
    parameters: Annotated[dict[Name, MeasuredParameter], Field(max_length=50)] = ask(
        "Measured parameters", "", {}, widget="cards", noun="parameter"
    )
    defects: Annotated[dict[Name, LimitingDefect], Field(max_length=200)] = ask(
        "Defects that stop operation", "", {}, widget="cards", noun="defect"
    )
    obsolete: bool = ask("It is obsolete", "A limit that only modernisation cures.", False)
    max_rates: FailureRateLimits = ask(
        "Greatest failure rates", "In one unit of time, by kind of stress.", FailureRateLimits.model_construct()
    )
    costs: OperatingCosts = ask("Costs", "Leave out what is not on offer.", OperatingCosts.model_construct())
    severity_quantile: Annotated[Number, Field(gt=0, lt=1)] = ask(
        "Quantile of a failure's cost", "Used where that cost is a distribution.", 0.8, more=True
    )

    def severity(self, name: str) -> float:
        given = self.failure_types[name].severity
        return given if isinstance(given, float) else float(given.quantile(self.severity_quantile))

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.horizon <= self.age:
            refuse(f"The horizon is an age, and should be above the age now, {self.age:g}.", "horizon")
        if self.commissioned and unit_name(self.time_unit) not in SECONDS:
            refuse(f"Ages in {self.time_unit} cannot be turned into dates.", "commissioned")
        for name in self.failure_types:
            if not 0 < (severity := self.severity(name)) <= 1e30:
                message = f"Its {self.severity_quantile:g} quantile is {severity:g}, which is not a cost."
                refuse(message, "failure_types", name, "severity")
        for stress in STRESSES:
            if getattr(self.max_rates, stress) and all(own.stress != stress for own in self.failure_types.values()):
                refuse("No failure type has this kind of stress.", "max_rates", stress)
        return self
