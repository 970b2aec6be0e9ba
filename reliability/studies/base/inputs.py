"""The pieces of input models. A field's title, help and unit here are also its form's."""

from collections.abc import Iterator
from functools import cache
from typing import Annotated, Any, Literal, NoReturn, TypeVar, Union, get_args, get_origin

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Discriminator,
    Field,
    StringConstraints,
    Tag,
    ValidationError,
    model_validator,
)
from pydantic_core import ErrorDetails, InitErrorDetails, PydanticCustomError

from reliability.errors import InputError, Problem, suggestion
from reliability.formats.tables.table import Reading

M = TypeVar("M", bound=BaseModel)


def ask(title: str, help: str = "", default: Any = ..., *, unit: str = "", more: bool = False, **hints: Any) -> Any:
    """A field. `unit="time"` stands for the study's unit; `more` puts it among the further options of the form."""
    names = {key: hints.pop(key) for key in ("alias", "min_length", "max_length") if key in hints}
    form = {key: value for key, value in {"unit": unit, "more": more, **hints}.items() if value}
    return Field(
        default, title=title, description=help or None, json_schema_extra={"x-form": form} if form else None, **names
    )


def refuse(message: str, *place: str | int) -> NoReturn:
    """From inside a validator, put an error at a field below the one being validated."""
    error = PydanticCustomError("refused", "{message}", {"message": message})
    raise ValidationError.from_exception_data("study", [InitErrorDetails(type=error, loc=place, input=None)])


def _no_flag(value: object) -> object:
    if isinstance(value, bool):
        refuse("A number is needed here, not true or false.")
    return value


Number = Annotated[float, Field(ge=-1e100, le=1e100), BeforeValidator(_no_flag)]
Positive = Annotated[float, Field(gt=0, le=1e100), BeforeValidator(_no_flag)]
NotNegative = Annotated[float, Field(ge=0, le=1e100), BeforeValidator(_no_flag)]
Probability = Annotated[float, Field(ge=0, le=1), BeforeValidator(_no_flag)]
Percentage = Annotated[float, Field(gt=0, lt=100), BeforeValidator(_no_flag)]
Count = Annotated[int, Field(ge=0, le=10**15), BeforeValidator(_no_flag)]
Name = Annotated[str, StringConstraints(min_length=1, max_length=300)]
Text = Annotated[str, StringConstraints(max_length=2000)]


class Input(BaseModel):
    model_config = ConfigDict(extra="forbid", allow_inf_nan=False, coerce_numbers_to_str=True, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _known_keys_only(cls, given: object) -> object:
        if isinstance(given, dict) and not given.keys() <= _keys(cls).keys():
            key = str(next(key for key in given if key not in _keys(cls)))
            refuse(
                f"Unknown key '{key}'.{suggestion(key, _keys(cls)) or ' Known keys: ' + ', '.join(_keys(cls)) + '.'}",
                key,
            )
        if isinstance(given, dict) and (keywords := _keywords(cls)):
            written = {key: given[key].lower() for key in keywords.keys() & given.keys() if isinstance(given[key], str)}
            return given | {key: word for key, word in written.items() if word in keywords[key]}
        return given


@cache
def _keywords(model: type[BaseModel]) -> dict[str, set[object]]:
    """The fields that take one of a few words, which may then be written in any letter case."""
    found = {}
    for key, name in _keys(model).items():
        annotation = model.model_fields[name].annotation
        options = get_args(annotation) if get_origin(annotation) is Union else [annotation]
        if words := {word for option in options if get_origin(option) is Literal for word in get_args(option)}:
            found[key] = words
    return found


@cache
def _keys(model: type[BaseModel]) -> dict[str, str]:
    return {field.alias or name: name for name, field in model.model_fields.items()}


class Study(Input):
    kind: str
    confidence: Annotated[float, Field(ge=0.5, le=0.9999)] = ask(
        "Confidence", "Of every two-sided interval.", 0.9, more=True
    )
    time_unit: Annotated[str, StringConstraints(min_length=1, max_length=30)] = ask(
        "Unit of time", "A label, such as h, days, cycles or km.", "h", more=True
    )
    seed: Count = ask("Seed", "The same seed gives the same random draws.", 0, more=True)


class DatasetRef(Input):
    dataset: Name


class StudyRef(Input):
    study: Name


def _table_form(value: object) -> str | None:
    return (
        "<rows>"
        if isinstance(value, list)
        else "<path>"
        if isinstance(value, str)
        else "<dataset>"
        if isinstance(value, dict | DatasetRef)
        else None
    )


TableRef = Annotated[
    Annotated[list[dict[str, Any]], Tag("<rows>")]
    | Annotated[str, Tag("<path>")]
    | Annotated[DatasetRef, Tag("<dataset>")],
    Discriminator(
        _table_form, custom_error_type="table", custom_error_message="Give a list of rows, a path, or {dataset: ID}"
    ),
]
LinkedStudy = Annotated[
    Annotated[str, Tag("<path>")] | Annotated[StudyRef, Tag("<study>")],
    Discriminator(lambda value: "<path>" if isinstance(value, str) else "<study>"),
]
NumberOrFormula = Annotated[
    Annotated[Number, Tag("<number>")] | Annotated[str, Tag("<text>")],
    Discriminator(lambda value: "<text>" if isinstance(value, str) else "<number>"),
]


class TableStudy(Study):
    reading: Reading = ask(
        "How to read the table",
        "Only for a file that can be read in two ways.",
        Reading.model_construct(),
        widget="none",
    )


def references(value: object) -> Iterator[DatasetRef | StudyRef]:
    """Every data set and study that an input points at."""
    if isinstance(value, DatasetRef | StudyRef):
        yield value
    elif isinstance(value, BaseModel | dict):
        for inner in (vars(value) if isinstance(value, BaseModel) else value).values():
            yield from references(inner)
    elif isinstance(value, list | tuple):
        # A table's rows are plain dictionaries, hold no reference, and may be very many.
        for inner in value:
            if isinstance(inner, BaseModel):
                yield from references(inner)


def validated(model: type[M], document: object) -> M:
    try:
        return model.model_validate(document)
    except ValidationError as error:
        raise InputError.of(map(_problem, error.errors()[:20])) from None


def _problem(error: ErrorDetails) -> Problem:
    place = tuple(part for part in error["loc"] if not (isinstance(part, str) and part[:1] + part[-1:] in ("<>", "[]")))
    given, limit = error["input"], next(iter(error.get("ctx", {}).values()), 0)
    bounds = {
        "greater_than": "above",
        "greater_than_equal": "at least",
        "less_than": "below",
        "less_than_equal": "at most",
    }
    match error["type"]:
        case "refused":
            return Problem(error["msg"], place)
        case "missing":
            return Problem("This is required.", place)
        case "model_type" | "dict_type":
            message = "Should be a set of keys and values"
        case "float_parsing" | "float_type":
            message = "Should be a number"
        case kind if kind in bounds:
            message = f"Should be {bounds[kind]} {limit:g}"
        case _:
            message = error["msg"].replace("Input should", "Should").replace(" after validation", "")
    if isinstance(given, str | int | float):
        hint = (
            " Write a share, not a percentage."
            if error["type"].startswith("less") and limit <= 1 and 1 < float(given) <= 100
            else ""
        )
        return Problem(f"{message}, not {str(given)[:60]!r}.{hint}", place)
    return Problem(f"{message}.", place)
