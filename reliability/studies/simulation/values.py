"""Inputs that can be written in more than one way: as a number, or in more detail."""

from typing import Annotated, Any, Self

from pydantic import Discriminator, Field, Tag, model_validator
from typing_extensions import TypeAliasType

from reliability.studies.base.inputs import Count, Input, Name, NotNegative, Probability, ask, refuse
from reliability.studies.base.life_input import Life

_BY_FORM = Discriminator(lambda value: "<detail>" if isinstance(value, dict | Input) else "<number>")
_NUMBER, _DETAIL = Tag("<number>"), Tag("<detail>")


class UniformAge(Input):
    uniform: tuple[NotNegative, NotNegative] = ask("Between")

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.uniform[0] > self.uniform[1]:
            refuse("Give the lower age first.", "uniform")
        return self


class Consequence(Input):
    probability: Probability = ask("Probability")
    restored: bool = ask("Restored with its cause", "It needs no repair of its own.", False)


# Named, so that a schema holds its 22 life models once and not at every use.
FixedOrRandomTime = TypeAliasType(
    "FixedOrRandomTime", Annotated[Annotated[NotNegative, _NUMBER] | Annotated[Life, _DETAIL], _BY_FORM]
)
NumberByName = Annotated[Annotated[NotNegative, _NUMBER] | Annotated[dict[Name, NotNegative], _DETAIL], _BY_FORM]
CrewSize = Annotated[Count, Field(ge=1, le=10**6)]
CrewSizes = Annotated[Annotated[CrewSize, _NUMBER] | Annotated[dict[Name, CrewSize], _DETAIL], _BY_FORM]
InitialAge = Annotated[Annotated[NotNegative, _NUMBER] | Annotated[UniformAge, _DETAIL], _BY_FORM]
Caused = Annotated[Annotated[Probability, _NUMBER] | Annotated[Consequence, _DETAIL], _BY_FORM]


def ask_with(widget: str, title: str, help: str = "", default: Any = None, **hints: Any) -> Any:
    """A field with one of the simulation's own widgets."""
    return ask(title, help, default, widget=f"simulation/{widget}", **hints)


def ask_time(title: str, help: str = "", default: Any = None, **hints: Any) -> Any:
    return ask_with("duration", title, help, default, unit="time", **hints)
