"""What is recorded of a piece of equipment, and which indicators its classification suggests."""

from typing import Annotated, Literal, Self, get_args
from uuid import UUID

from pydantic import StringConstraints, model_validator

from reliability.studies.base.inputs import Input, NotNegative, Positive, ask, refuse
from reliability.studies.base.results import Indicator

Label = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=200, pattern=r"^[^\x00]*$")]
Paragraph = Annotated[str, StringConstraints(max_length=5000, pattern=r"^[^\x00]*$")]
YesNo = Literal["yes", "no"]

_TITLES = ["Reliability", "Availability", "MTBF", "Mean life", "B10 life", "Failure rate"]
INDICATORS: dict[Indicator, str] = dict(zip(get_args(Indicator), _TITLES, strict=True))


class Classification(Input):
    purpose: Literal["specific", "general"] | None = ask(
        "Purpose", "", None, labels=["One specific use", "General purpose"]
    )
    states: Literal["two", "several"] | None = ask(
        "States", "", None, labels=["Works or has failed", "Can also work in part"]
    )
    use: Literal["continuous", "cyclic", "single"] | None = ask(
        "Mode of use", "", None, labels=["Continuous", "Repeated missions", "Used once"]
    )
    consequences: Literal["catastrophic", "losses", "minor"] | None = ask(
        "Consequences of failure", "", None, labels=["Danger to life or the environment", "Material losses", "Minor"]
    )
    restorable: YesNo | None = ask("Restored after a failure", "", None)
    deterioration: Literal["ageing", "wear", "both"] | None = ask(
        "Deteriorates by", "", None, labels=["Ageing", "Wear", "Ageing and wear"]
    )
    renewal: Literal["none", "pooled_parts", "own_parts"] | None = ask(
        "How its life is restored",
        "",
        None,
        labels=["It is not", "Overhaul with pooled parts", "Overhaul with its own parts"],
    )
    maintained: YesNo | None = ask("Maintained in service", "", None)
    checked_before_use: YesNo | None = ask("Checked before use", "", None)
    computing: YesNo | None = ask("Holds computing hardware", "", None)


class Requirement(Input):
    indicator: Indicator = ask("Indicator", labels=_TITLES)
    value: Positive = ask("Value", "The least allowed; for a failure rate, the most.")
    time: Positive | None = ask("Over time", "", None, unit="time")

    @model_validator(mode="after")
    def _sensible(self) -> Self:
        if self.indicator in ("reliability", "availability") and self.value > 1:
            refuse("Should be at most 1. Write a share, not a percentage.", "value")
        if self.indicator == "reliability" and self.time is None:
            refuse("A reliability needs its time.", "time")
        return self


class Maintenance(Input):
    action: Label = ask("Action")
    every: Positive = ask("Every", unit="time")
    duration: NotNegative | None = ask("Takes", "", None, unit="time")


class ItemInput(Input):
    name: Label = ask("Name")
    parent: UUID | None = ask("Part of", "", None, widget="equipment")
    stage: Literal["concept", "prototype", "pilot_batch", "in_service"] = ask("Design stage", "", "concept")
    effect: Literal["can_fail", "unchanging", "none"] = ask(
        "Effect on the system", "", "can_fail", labels=["Can fail it", "Unchanging over the period", "No effect"]
    )
    time_unit: Annotated[Label, StringConstraints(max_length=30)] = ask("Unit of time", "", "h")
    description: Paragraph = ask("Description", "", "")
    requirements: list[Requirement] = ask("Requirements", "Studies attached to this item are held against these.", [])
    maintenance: list[Maintenance] = ask("Maintenance cycle", "", [])
    classification: Classification = ask(
        "Classification", "It suggests which indicators to require.", Classification.model_construct()
    )


def described(model: type[Input], field: str, value: str) -> str:
    """A choice as its form shows it."""
    info = model.model_fields[field]
    choices = next(
        options for kind in (info.annotation, *get_args(info.annotation)) if value in (options := get_args(kind))
    )
    labels = (info.json_schema_extra or {}).get("x-form", {}).get("labels")  # type: ignore[union-attr]
    return str(labels[choices.index(value)]) if isinstance(labels, list) else value.replace("_", " ").capitalize()


def classified(stage: str, classification: dict[str, str | None]) -> list[tuple[str, str]]:
    """The design stage, and each attribute that has been given, in words."""
    fields: list[tuple[type[Input], str, str | None]] = [(ItemInput, "stage", stage)]
    fields += [(Classification, *given) for given in classification.items()]
    return [(model.model_fields[name].title or name, described(model, name, own)) for model, name, own in fields if own]


def suggested_indicators(kind: Classification) -> list[tuple[str, str]]:
    """Indicators worth requiring, each with its reason."""
    rules = [
        (
            kind.consequences == "catastrophic",
            "Reliability",
            "A single failure is dangerous, so averages are not enough.",
        ),
        (kind.use in ("cyclic", "single"), "Reliability", "It must get through each mission."),
        (kind.restorable == "no", "Reliability", "Its first failure is its last."),
        (kind.restorable == "yes" and kind.use != "single", "Availability", "It is repaired, so downtime matters."),
        (
            kind.checked_before_use == "yes" and kind.use != "continuous",
            "Availability",
            "It must be found ready when called for.",
        ),
        (kind.restorable == "yes" and kind.use != "single", "MTBF", "It sets how often repairs are needed."),
        (kind.restorable == "no" and kind.purpose == "general", "Failure rate", "Those who build it in need a rate."),
        (kind.computing == "yes", "Failure rate", "Count transient faults as well as lasting failures."),
        (
            kind.deterioration is not None and kind.consequences == "catastrophic",
            "B10 life",
            "It must be withdrawn before wear-out.",
        ),
        (
            kind.deterioration is not None and kind.maintained == "no",
            "B10 life",
            "Nobody will notice it deteriorating.",
        ),
        (kind.renewal in ("pooled_parts", "own_parts"), "Mean life", "It sets the time to overhaul."),
        (kind.deterioration is not None, "Mean life", "It deteriorates, so its life is limited."),
        (
            kind.states == "several",
            "Reliability of each mode",
            "It can work in part: give each function its own requirement.",
        ),
    ]
    return list({indicator: reason for applies, indicator, reason in reversed(rules) if applies}.items())[::-1]
