"""The inputs of an exposure study."""

from collections import Counter
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Discriminator, Field, Tag, model_validator

from reliability.errors import suggestion
from reliability.studies.base.inputs import (
    Input,
    LinkedStudy,
    Name,
    NotNegative,
    Number,
    Positive,
    Study,
    ask,
    refuse,
)
from reliability.studies.exposure.scales import SCALES, misspelt

MOST_ASSETS, MOST_SCENARIOS, MOST_CRITERIA, MOST_MEASURES, MOST_FACTORS = 500, 20, 30, 200, 100

Score = Annotated[Number, Field(ge=0, le=10)]
Amount = Annotated[Number, Field(ge=0, le=1e30)]
Scores = Annotated[dict[Name, Score], Field(min_length=1, max_length=MOST_CRITERIA)]
_FORM = Discriminator(lambda value: "<scores>" if isinstance(value, dict) else "<number>")
ScoreOrParts = Annotated[Annotated[Score, Tag("<number>")] | Annotated[Scores, Tag("<scores>")], _FORM]
Answers = Annotated[dict[Name, ScoreOrParts], Field(max_length=MOST_CRITERIA)]
Threat = Annotated[Annotated[Amount, Tag("<number>")] | Annotated[Scores, Tag("<scores>")], _FORM]
Aspect = dict[str, float | dict[str, float]]


def names_in(answers: Aspect) -> list[str]:
    """Its criteria and their parts."""
    return [*answers, *(part for score in answers.values() if isinstance(score, dict) for part in score)]


class ThreatScenario(Input):
    """What it leaves out is taken from its asset."""

    attractiveness: Answers = ask("Attractiveness", "Scores from 0 to 10, by criterion.", {})
    vulnerability: Answers = ask("Vulnerability", "Scores from 0 to 10, by criterion or by its parts.", {})
    threat: Threat | None = ask("Threat", "Events expected in a year, or scores from 0 to 10 by criterion.", None)
    consequence: Amount | None = ask("Consequence", "The loss if harm is done, in one unit for all assets.", None)

    @model_validator(mode="after")
    def _criteria_are_spelt_right(self) -> Self:
        for aspect, offered in SCALES.items():
            answers = getattr(self, aspect)
            for name in names_in(answers) if isinstance(answers, dict) else ():
                if meant := misspelt(name, offered):
                    refuse(f"Unknown criterion '{name}'. Did you mean '{meant}'?", aspect)
        return self

    @property
    def criteria(self) -> list[str]:
        scored = self.threat if isinstance(self.threat, dict) else {}
        return [*names_in(self.attractiveness), *names_in(self.vulnerability), *scored]

    def over(self, asset: "ThreatScenario") -> "ThreatScenario":
        return ThreatScenario.model_construct(
            attractiveness=_merged(asset.attractiveness, self.attractiveness),
            vulnerability=_merged(asset.vulnerability, self.vulnerability),
            threat=_overridden(asset.threat, self.threat),
            consequence=_overridden(asset.consequence, self.consequence),
        )


def _overridden(usual: object, own: object) -> Any:
    if isinstance(usual, dict) and isinstance(own, dict):
        return usual | own
    return usual if own is None else own


def _merged(usual: Aspect, own: Aspect) -> Aspect:
    return {name: _overridden(usual.get(name), own.get(name)) for name in usual | own}


class ProtectedAsset(ThreatScenario):
    """Its risk is the sum over its scenarios, if it has any."""

    scenarios: Annotated[dict[Name, ThreatScenario], Field(max_length=MOST_SCENARIOS)] = ask(
        "Threat scenarios", "Each gives only what differs from the asset's own answers.", {}
    )

    @property
    def cases(self) -> dict[str, ThreatScenario]:
        """Each scenario in full. An asset with none is one case, with an empty name."""
        return {name: scenario.over(self) for name, scenario in self.scenarios.items()} or {"": self}

    @model_validator(mode="after")
    def _each_case_is_whole(self) -> Self:
        for name, case in self.cases.items():
            place = ("scenarios", name) if name else ()
            for aspect in ("attractiveness", "vulnerability"):
                if not getattr(case, aspect):
                    refuse("Score at least one criterion.", *place, aspect)
                if twice := [key for key, count in Counter(names_in(getattr(case, aspect))).items() if count > 1]:
                    refuse(f"'{twice[0]}' is scored twice.", *place, aspect)
            for figure in ("threat", "consequence"):
                if getattr(case, figure) is None:
                    refuse("This is required.", *place, figure)
        return self


class ProtectiveMeasure(Input):
    asset: Name = ask("Asset")
    cost: Amount = ask("Cost")
    reduces: Annotated[dict[Name, NotNegative], Field(min_length=1)] = ask("Lowers", "Points, by criterion.")
    scenarios: list[Name] = ask("Scenarios", "Those against which it helps. By default, all.", [])


class UnaidedStock(Input):
    amount: NotNegative = ask("Amount held")
    use: Positive = ask("Used per unit of time")
    feeds: list[Name] = ask("Elements that need it", "Separated by commas.", [])


def _three(row: object) -> object:
    if not isinstance(row, list | tuple):
        refuse("Write an influence as a list of a factor, the one it acts on, and a strength: [haste, errors, 0.5].")
    return row


Influence = Annotated[tuple[Name, Name, Annotated[Number, Field(ge=-100, le=100)]], BeforeValidator(_three)]


class ExposureStudy(Study):
    kind: Literal["exposure"]
    assets: Annotated[dict[Name, ProtectedAsset], Field(max_length=MOST_ASSETS)] = ask(
        "Assets",
        "Score each from 0 to 10, where more is worse for you. Leave out what does not apply. The scores are your "
        "judgements: use the same criteria for every asset. A weight holds for all assets.",
        {},
        widget="exposure",
        # As pairs, since a schema sorts the keys of its maps.
        scales={aspect: list(criteria.items()) for aspect, criteria in SCALES.items()},
    )
    weights: dict[Name, NotNegative] = ask("Weights", "By criterion. The default is 1.", {}, widget="none")
    measures: Annotated[dict[Name, ProtectiveMeasure], Field(max_length=MOST_MEASURES)] = ask(
        "Measures", "What could be done, and by how many points it would lower an asset's scores.", {}, widget="none"
    )
    budget: Amount | None = ask("Budget", "In the unit of the costs. Empty for no limit.", None)
    system: LinkedStudy | None = ask(
        "System model",
        "To find the weaknesses of its redundancy. Give its elements a location.",
        None,
        widget="study",
        kinds=["system"],
    )
    unaided_time: Positive | None = ask(
        "Must run unaided for", "With no deliveries and no outside supplies.", None, unit="time"
    )
    outside: list[Name] = ask("Outside supplies", "Elements of the system that are then lost, separated by commas.", [])
    stocks: Annotated[dict[Name, UnaidedStock], Field(max_length=200)] = ask(
        "Stocks", "Fuel, water or materials that run down while the facility is unaided.", {}
    )
    influences: Annotated[list[Influence], Field(max_length=MOST_FACTORS**2)] = ask(
        "Influences",
        "A cognitive map: by how much a rise of 1 in one factor directly raises another, usually from −1 to 1.",
        [],
        columns=["Factor", "Acts on", "Strength"],
    )
    outcome: Name | None = ask("Factor of interest", "By default, the one that acts on no other.", None)

    @property
    def factors(self) -> list[str]:
        return list(dict.fromkeys(name for source, target, _ in self.influences for name in (source, target)))

    @model_validator(mode="after")
    def _something_is_asked(self) -> Self:
        if not (self.assets or self.system or self.stocks or self.influences):
            refuse("Give at least one asset, or else a system, stocks or influences.", "assets")
        if self.stocks and self.unaided_time is None:
            refuse("Say how long the stocks must last.", "unaided_time")
        if self.outside and not self.system:
            refuse("These are elements of a system model, so choose one.", "outside")
        return self

    @model_validator(mode="after")
    def _names_are_known(self) -> Self:
        scored = {key for asset in self.assets.values() for case in asset.cases.values() for key in case.criteria}
        known = sorted(scored.union(*SCALES.values()))
        for name in (name for name in self.weights if name not in known):
            refuse(f"'{name}' is not a criterion.{suggestion(name, known)}", "weights", name)
        for name, measure in self.measures.items():
            if measure.asset not in self.assets:
                message = f"'{measure.asset}' is not an asset.{suggestion(measure.asset, self.assets)}"
                refuse(message, "measures", name, "asset")
            _check_measure(measure, self.assets[measure.asset], "measures", name)
        return self

    @model_validator(mode="after")
    def _map_is_sound(self) -> Self:
        seen, factors = set(), self.factors
        for row, (source, target, _) in enumerate(self.influences):
            if (source, target) in seen:
                refuse(f"The influence of '{source}' on '{target}' is given twice.", "influences", row)
            seen.add((source, target))
        if len(factors) > MOST_FACTORS:
            refuse(f"A map may have at most {MOST_FACTORS} factors, not {len(factors)}.", "influences")
        if self.outcome is not None and self.outcome not in factors:
            refuse(f"'{self.outcome}' is not in the influences.{suggestion(self.outcome, factors)}", "outcome")
        return self


def _check_measure(measure: ProtectiveMeasure, asset: ProtectedAsset, *place: str) -> None:
    for name in (name for name in measure.scenarios if name not in asset.scenarios):
        refuse(f"'{measure.asset}' has no scenario '{name}'.{suggestion(name, asset.scenarios)}", *place, "scenarios")
    cases = [case for name, case in asset.cases.items() if not measure.scenarios or name in measure.scenarios]
    scored = sorted({key for case in cases for key in (*names_in(case.vulnerability), *names_in(case.attractiveness))})
    for name in (name for name in measure.reduces if name not in scored):
        message = f"'{measure.asset}' has no score of vulnerability for '{name}'.{suggestion(name, scored)}"
        refuse(message, *place, "reduces")
