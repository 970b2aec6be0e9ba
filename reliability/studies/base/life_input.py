"""A life model as an input: `{model: weibull, shape: 2, scale: 1000}`."""

from typing import Annotated, Any

from pydantic import AfterValidator, PlainSerializer, PlainValidator, WithJsonSchema

from reliability.core.life.catalogue import MODELS
from reliability.core.life.model import LifeModel, Role
from reliability.errors import suggestion
from reliability.studies.base.inputs import refuse

ANY_SIGN = (Role.LOG_TIME, Role.LOCATION, Role.START)
IN_TIME = (Role.TIME, Role.LOCATION, Role.START, Role.END)


def known_model(name: str, *place: str | int) -> str:
    if name.lower() not in MODELS:
        refuse(
            f"'{name}' is not a life model.{suggestion(name, MODELS) or ' Known: ' + ', '.join(MODELS) + '.'}", *place
        )
    return name.lower()


def parameter_fault(role: Role, value: object) -> str | None:
    if isinstance(value, bool) or not isinstance(value, int | float) or not abs(value) < 1e300:
        return f"Should be a number, not {str(value)[:60]!r}."
    if role is Role.SHARE:
        return None if 0 <= value <= 1 else f"Should be a share from 0 to 1, not {value:g}."
    return None if value > 0 or role in ANY_SIGN else f"Should be above 0, not {value:g}."


def _life_model(given: object) -> LifeModel:
    if not isinstance(given, dict) or not isinstance(given.get("model"), str):
        refuse("A life model is written like {model: weibull, shape: 2, scale: 1000}.")
    family = MODELS[known_model(given["model"], "model")]
    roles = family.roles()
    for key in given.keys() - {"model", *roles}:
        refuse(f"Unknown key '{key}'.{suggestion(key, roles)} The {family.name} model takes {', '.join(roles)}.", key)
    for name, role in roles.items():
        if fault := parameter_fault(role, given[name]) if name in given else "This is required.":
            refuse(fault, name)
    model = family(**{name: float(given[name]) for name in roles})
    if fault := model.fault():
        refuse(fault)
    return model


def _schema(family: type[LifeModel]) -> dict[str, Any]:
    numbers = {
        name: {"type": "number", **({"x-form": {"unit": "time"}} if role in IN_TIME else {})}
        for name, role in family.roles().items()
    }
    return {
        "type": "object",
        "title": family.title,
        "properties": {"model": {"type": "string", "enum": [family.name]}, **numbers},
        "required": ["model", *numbers],
        "additionalProperties": False,
    }


Life = Annotated[
    LifeModel,
    PlainValidator(_life_model),
    PlainSerializer(lambda model: {"model": model.name, **model.parameters}),
    WithJsonSchema({"oneOf": [_schema(family) for family in MODELS.values()]}),
]
ModelName = Annotated[
    str,
    AfterValidator(lambda name: known_model(name)),
    WithJsonSchema({"type": "string", "enum": list(MODELS), "x-titles": [family.title for family in MODELS.values()]}),
]
