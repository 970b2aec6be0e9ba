"""The inputs of a system study."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from reliability.core.system.common_cause import Model as CommonCauseModel
from reliability.core.system.evidence import AnalogueInterval
from reliability.studies.base.inputs import (
    Count,
    Input,
    LinkedStudy,
    Name,
    Number,
    NumberOrFormula,
    Positive,
    Probability,
    Study,
    Text,
    ask,
    refuse,
)
from reliability.studies.base.life_input import Life, ModelName

Names = Annotated[list[Name], Field(min_length=1)]
Part = Literal["uncertainty", "importance", "cut_sets", "paths", "curve"]
SOURCES = ("reliability", "probability", "life", "analogues", "tested", "fit", "like", "expression", "state")


class Tested(Input):
    units: Annotated[Count, Field(ge=1)] | None = ask("Units tested", "Each for the whole time of the study.", None)
    time: Positive | None = ask("Total time on test", "Summed over all units.", None, unit="time")
    failures: Annotated[Count, Field(le=10**7)] = ask("Failures")

    @model_validator(mode="after")
    def _units_or_time(self) -> Self:
        if (self.units is None) == (self.time is None):
            refuse("Give either the units tested or the total time, with the failures.")
        if self.units is not None and self.failures > self.units:
            refuse(f"{self.failures} failures are more than the {self.units} units tested.", "failures")
        return self


class ElementEvidence(Input):
    """The sources of an element's figure that a system and a simulation have in common."""

    reliability: Probability | None = ask("Reliability", "The chance that it works over the whole time.", None)
    probability: Probability | None = ask("Probability of failure", "", None)
    error_factor: Annotated[Number, Field(ge=1, le=1e4)] | None = ask(
        "Error factor",
        "The 95th percentile of the failure probability over its median. Empty if it is known exactly.",
        None,
    )
    analogues: Annotated[list[Probability], Field(min_length=1)] | None = ask(
        "Reliabilities of similar items", "Over the same time, separated by spaces.", None
    )
    tested: Tested | None = ask("Test", "", None)
    fit: LinkedStudy | None = ask("Study that gives its life", "", None, widget="study")
    model: ModelName | None = ask("Model of that fit", "The best one, unless physics chooses another.", None)
    conversion: Positive | None = ask(
        "Conversion",
        "The fit's units for each unit of time here, such as 60 for km at 60 km/h. Needed if they differ.",
        None,
    )
    like: Name | None = ask(
        "Same kind as",
        "Fails independently of that element, but shares its figure and its doubt.",
        None,
        widget="element",
    )
    expression: Annotated[str, Field(min_length=1)] | None = ask(
        "Formula", "The probability of failure, from time and the parameters, such as exponential(2e-5, time).", None
    )
    state: Literal["working", "failed"] | None = ask("Set state", "A switch in the logic (a house event).", None)
    description: Text | None = ask("Description", "", None)
    location: Name | None = ask("Location", "Where it stands. An exposure study reads this.", None)

    @property
    def sources(self) -> list[str]:
        return [name for name in SOURCES if getattr(self, name) is not None]

    @property
    def needs_source(self) -> bool:
        return True

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        given = self.sources
        if given == ["analogues", "tested"]:
            if self.tested and self.tested.units is None:
                refuse("Analogues can be updated only by a test of units, not by a total time.", "tested")
        elif len(given) > 1 or (not given and self.needs_source):
            refuse(
                f"Give one source, not {' and '.join(given)}."
                if given
                else f"Give its figure: one of {', '.join(SOURCES)}."
            )
        if self.error_factor is not None and given not in (["reliability"], ["probability"]):
            refuse("An error factor goes with a reliability or a probability.", "error_factor")
        for option in ("model", "conversion"):
            if getattr(self, option) is not None and self.fit is None:
                refuse("This goes with a fit.", option)
        return self


class Element(ElementEvidence):
    life: Life | None = ask("Life model", "", None, widget="life")
    repair: Positive | None = ask("Mean time to repair", "Used when the measure is availability.", None, unit="time")


class Network(Input):
    source: Name = ask("From node", alias="from")
    sink: Name = ask("To node", alias="to")
    links: Annotated[list[tuple[Name, Name, Name]], Field(min_length=1, max_length=2000)] = ask(
        "Links", "Node, node, element."
    )
    directed: bool = ask("One-way links", "", False)


class Standby(Input):
    units: Annotated[list[Name], Field(min_length=2, max_length=20)] = ask("Units, in the order of use")
    switch: Probability = ask("Chance that a switch-over works", "", 1.0)
    dormant: Probability = ask("Pace of wear while waiting", "0 for a cold reserve, 1 for a hot one.", 0.0)


class Logic(Input):
    at_least: Annotated[Count, Field(ge=1)] | None = ask("At least", "", None)
    of: Names | None = None
    negation: Name | None = ask("Not", "", None, alias="not")
    required: Probability | None = ask("Required", "If it differs from the system's.", None)
    description: Text | None = ask("Description", "", None)

    @model_validator(mode="before")
    @classmethod
    def _groups_have_names(cls, given: object) -> object:
        for key, value in given.items() if isinstance(given, dict) else ():
            if isinstance(value, list) and any(isinstance(operand, dict) for operand in value):
                refuse("A group inside a group needs a name: define it beside this one, and list its name here.", key)
        return given

    @model_validator(mode="after")
    def _one_operator(self) -> Self:
        operators = [name for name in vars(self) if name not in ("of", "required", "description")]
        if sum(getattr(self, name) is not None for name in operators) != 1:
            refuse(
                f"Give exactly one of {', '.join(type(self).model_fields[name].alias or name for name in operators)}."
            )
        if (self.at_least is None) != (self.of is None):
            refuse("'at_least' and 'of' go together.", "of")
        if self.at_least and self.of and self.at_least > len(self.of):
            refuse(f"It asks for {self.at_least} of only {len(self.of)}.", "at_least")
        return self


class Function(Logic):
    """Says when something works."""

    all: Names | None = None
    any: Names | None = None
    network: Network | None = None
    standby: Standby | None = None


class Gate(Logic):
    """Says when something has failed."""

    either: Names | None = ask("Or", "", None, alias="or")
    both: Names | None = ask("And", "", None, alias="and")
    xor: Names | None = None


class CommonCause(Input):
    members: Annotated[list[Name], Field(min_length=2)] = ask("Members", "Elements with the same figure.")
    model: CommonCauseModel = ask(
        "Model", labels=["Beta factor", "Multiple Greek letter", "Alpha factor", "Phi factor"]
    )
    factors: Annotated[list[NumberOrFormula], Field(min_length=1)] = ask(
        "Factors", "Beta: one. MGL: β, γ, … Alpha: α₁, α₂, …"
    )


class SystemStudy(Study):
    kind: Literal["system"]
    time: Positive = ask("Time", "The mission or period that it must last.", unit="time")
    required: Probability | None = ask("Required reliability", "For example 0.99. Leave empty for no verdict.", None)
    elements: Annotated[dict[Name, Element], Field(min_length=1)] = ask("Elements", widget="model")
    functions: dict[Name, Function] = ask("Functions", "", {}, widget="none")
    gates: dict[Name, Gate] = ask("Gates", "", {}, widget="none")
    top: Name | None = ask("The whole", "Needed unless only one function is used by no other.", None, widget="none")
    measure: Literal["reliability", "availability"] = ask(
        "Measure", "Availability counts repairs.", "reliability", more=True
    )
    analogue_interval: AnalogueInterval = ask(
        "Interval from analogues",
        "Prediction takes the element as one more of the family. The others are narrower.",
        "prediction",
        more=True,
    )
    samples: Annotated[Count, Field(ge=100, le=20_000_000)] = ask("Monte Carlo samples", "", 100_000, more=True)
    compute: list[Part] = ask("Work out", "", ["uncertainty", "importance", "cut_sets", "paths", "curve"], more=True)
    listed_sets: Annotated[Count, Field(le=10_000)] = ask("Cut sets and paths to list", "", 20, more=True)
    node_budget: Annotated[Count, Field(ge=256, le=1 << 25)] = ask(
        "Node budget", "Past this size of decision diagram, bounds replace the exact answer.", 1 << 25, more=True
    )
    common_cause: dict[Name, CommonCause] = ask("Common-cause groups", "", {}, more=True)
    parameters: dict[Name, NumberOrFormula] = ask(
        "Parameters", "Named numbers or formulas, for elements' formulas.", {}, more=True
    )
    open_psa: list[str] | None = ask(
        "Open-PSA files", "Command line only. A project imports them instead.", None, widget="none"
    )

    @property
    def logic(self) -> dict[str, Function | Gate]:
        return {**self.functions, **self.gates}

    def section_of(self, name: str) -> str:
        return "functions" if name in self.functions else "gates" if name in self.gates else "elements"
