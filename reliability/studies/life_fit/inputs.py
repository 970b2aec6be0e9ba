"""The inputs of a life fit."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from reliability.core.life.catalogue import DEFAULT_MODELS, MODELS
from reliability.errors import suggestion
from reliability.studies.base.inputs import (
    Count,
    Input,
    Name,
    NotNegative,
    Number,
    Percentage,
    Positive,
    TableRef,
    ask,
    refuse,
)
from reliability.studies.base.life_input import Life, ModelName, parameter_fault
from reliability.studies.base.lives import LifeStudy

Mechanism = Literal["wear", "fatigue", "corrosion", "electronics", "weakest_link", "chance", "defects", "unknown"]


def _model_list(given: object) -> object:
    if given in ("all", ["all"]):
        return list(MODELS)
    return [given] if isinstance(given, str) else given


ModelList = Annotated[
    list[ModelName],
    Field(min_length=1),
    BeforeValidator(_model_list, json_schema_input_type=list[ModelName] | Literal["all"]),
]


class Question(Input):
    """Each answer needs only its own inputs."""

    time: Positive | None = ask("Mission time", "Gives the reliability over it.", None, unit="time")
    age: NotNegative = ask("Age at its start", "", 0.0, unit="time")
    percent: Percentage | None = ask("Share failed", "Gives the B-life.", None, unit="%")
    period: Positive | None = ask("Next period", "Gives the survivors' expected failures.", None, unit="time")
    planned_cost: Positive | None = ask("Planned cost", "Of replacing a unit that works.", None)
    failure_cost: Positive | None = ask("Cost of a failure", "Gives the cheapest replacement age.", None)
    model: ModelName | None = ask("Model", "The best, if none is chosen.", None)

    @model_validator(mode="after")
    def _asks_something(self) -> Self:
        if (self.planned_cost is None) != (self.failure_cost is None):
            refuse("Give both costs.", "failure_cost" if self.planned_cost else "planned_cost")
        if not (self.time or self.percent or self.period or self.planned_cost):
            refuse("Give a time, a share, a period or the two costs.")
        return self


class LifeFitStudy(LifeStudy):
    kind: Literal["life_fit"]
    data: TableRef | None = ask(
        "Data",
        "One row for each unit, or for several equal ones with their count.",
        None,
        widget="table",
        columns=["time", "status", "count"],
        first=True,
    )
    models: ModelList = ask("Models to try", "", DEFAULT_MODELS)
    mechanism: Mechanism | None = ask(
        "How it fails", "If you know, the result says which model the physics favours.", None
    )
    method: Literal["mle", "moments", "quantiles", "rank_regression"] = ask(
        "Method",
        "Only maximum likelihood gives bounds.",
        "mle",
        more=True,
        labels=["Maximum likelihood", "Moments", "Quantiles", "Rank regression"],
    )
    fixed: dict[Name, Number] = ask("Parameters known beforehand", "For example, shape 2.", {}, more=True)
    quantile_times: Annotated[list[Positive], Field(min_length=2, max_length=2)] | None = ask(
        "Two times, for the method of quantiles", "", None, unit="time", more=True
    )
    bootstrap: Annotated[Count, Field(le=100_000)] = ask(
        "Bootstrap samples", "For Anderson-Darling and Kolmogorov-Smirnov p-values. 0 leaves them out.", 0, more=True
    )
    compare: TableRef | None = ask(
        "Second data set, to compare", "", None, widget="table", columns=["time", "status", "count"], more=True
    )
    life: Life | None = ask("Known model, in place of data", "", None, widget="life", more=True)
    calculate: Question | None = ask("Questions for the calculator", "", None, widget="none")

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if (self.data is None) == (self.life is None):
            refuse("Give either data to fit, or a known life model to explore.", "data")
        if self.life is not None and (self.fixed or self.compare is not None):
            refuse("This needs data, not a known model.", "fixed" if self.fixed else "compare")
        for name, value in self.fixed.items():
            roles = [MODELS[model].roles()[name] for model in self.models if name in MODELS[model].roles()]
            if not roles:
                known = {parameter for model in self.models for parameter in MODELS[model].roles()}
                refuse(f"None of the models has a parameter '{name}'.{suggestion(name, known)}", "fixed", name)
            if fault := next(filter(None, (parameter_fault(role, value) for role in roles)), None):
                refuse(fault, "fixed", name)
        return self
