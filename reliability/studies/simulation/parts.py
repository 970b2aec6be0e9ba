"""The inputs that describe the parts: elements, reserves, assemblies and hatches."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from reliability.studies.base.inputs import (
    Count,
    Input,
    Name,
    NotNegative,
    Text,
    ask,
    refuse,
)
from reliability.studies.simulation.values import (
    Caused,
    FixedOrRandomTime,
    InitialAge,
    NumberByName,
    ask_time,
    ask_with,
)
from reliability.studies.system.inputs import ElementEvidence, Function, Names, Standby


class Serviced(Input):
    """How an element or an assembly is worked on."""

    repair: FixedOrRandomTime | None = ask_time("Repair", "Afterwards it is as new.")
    spare: Name | None = ask("Spare", "The type that each repair or replacement takes.", None)
    crew: Name | None = ask_with("one_name", "Crew", "", None, among="crews")
    access: list[Name] = ask_with("names", "Behind the hatches", "Outermost first.", [], more=True, among="hatches")
    removal: FixedOrRandomTime | None = ask_time("Removal", "Also for a planned replacement.", more=True)
    installation: FixedOrRandomTime | None = ask_time("Installation", more=True)
    adjustment: FixedOrRandomTime | None = ask_time("Adjustment", more=True)
    repair_cost: NotNegative = ask("Cost of a repair", "Besides the spare and the crew.", 0.0, more=True)
    replacement_cost: NotNegative = ask("Cost of a planned replacement", "", 0.0, more=True)

    @property
    def has_times(self) -> bool:
        return any(time is not None for time in (self.repair, self.removal, self.installation, self.adjustment))


class SimulatedElement(ElementEvidence, Serviced):
    life: FixedOrRandomTime | None = ask_time("Life", "Until wear-out, at a load of 1.")
    sudden_rate: NumberByName | None = ask_with(
        "by_name", "Rate of chance failures", "Load does not scale it.", None, among="modes"
    )
    latent: bool = ask("Latent", "Its failure is unseen until an inspection finds it.", False)
    load: NumberByName | None = ask_with(
        "by_name", "Its own load", "In place of the mode's.", None, more=True, among="modes"
    )
    initial_age: InitialAge = ask_with("age", "Age at the start", "One age, or two for a range.", 0.0, more=True)
    causes: dict[Name, Caused] = ask_with("ties", "Its failure fails", "", {}, more=True, among="elements")
    stresses: dict[Name, Annotated[NotNegative, Field(le=1e12)]] = ask_with(
        "ties", "While it is out, it stresses", "", {}, more=True, among="elements", columns=["Factor"]
    )

    @property
    def needs_source(self) -> bool:
        return self.sudden_rate is None


class SimulatedStandby(Standby):
    units: Annotated[list[Name], Field(min_length=2, max_length=200)] = ask("Units, in the order of use")
    need: Annotated[Count, Field(ge=1)] = ask("Units that must run", "The others are a shared reserve.", 1)

    @model_validator(mode="after")
    def _enough_units(self) -> Self:
        if self.need > len(self.units):
            refuse(f"It asks for {self.need} of only {len(self.units)}.", "need")
        return self


class SimulatedFunction(Function):
    standby: SimulatedStandby | None = None


class SimulatedAssembly(Serviced):
    parts: Names = ask_with("names", "Parts", "Elements, and other assemblies.", ..., among="units", first=True)
    replace_whole: bool = ask("Replaced whole", "When any part fails, which renews them all.", False, first=True)
    description: Text | None = ask("Description", "", None, more=True)


class AccessHatch(Input):
    opening: FixedOrRandomTime = ask_time("Opening", "", 0.0)
    closing: FixedOrRandomTime = ask_time("Closing", "", 0.0)
