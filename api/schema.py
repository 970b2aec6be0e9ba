"""The kinds' own input and result models, as parts of the OpenAPI schema."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from pydantic import BaseModel
from pydantic.json_schema import models_json_schema
from rest_framework import serializers

from reliability.formats.tables.table import Reading
from reliability.projects.equipment import Classification, Maintenance, Requirement
from reliability.studies import registry
from reliability.studies.base.results import strict

COMPONENT = "#/components/schemas/{model}"


def described_by(name: str, many: bool = False, **options: Any) -> serializers.JSONField:
    """A field that a service validates with a Pydantic model, and that the schema shows as that model."""
    reference = {"$ref": COMPONENT.format(model=name)}
    field = type("Described", (serializers.JSONField,), {})
    return extend_schema_field({"type": "array", "items": reference} if many else reference)(field)(**options)  # type: ignore[no-any-return]


def add_models(result: dict[str, Any], **_: Any) -> dict[str, Any]:
    kinds = [registry.load(name) for name in registry.KINDS]
    unions: dict[str, list[type[BaseModel]]] = {
        "StudySpec": [kind.study for kind in kinds],
        "StudyResult": [kind.result for kind in kinds],
        "CalculatorQuestion": [kind.calculator.question for kind in kinds if kind.calculator],
    }
    models: list[type[BaseModel]] = [
        Reading,
        Classification,
        Maintenance,
        Requirement,
        *(model for group in unions.values() for model in group),
    ]
    references, definitions = models_json_schema([(model, "validation") for model in models], ref_template=COMPONENT)
    schemas = result["components"]["schemas"]
    if clashes := schemas.keys() & definitions["$defs"].keys():
        raise ValueError(f"A serializer and a study model have the same name: {clashes}")
    schemas |= strict(definitions["$defs"])
    schemas |= {name: {"anyOf": [references[model, "validation"] for model in group]} for name, group in unions.items()}
    return result


def add_refusals(result: dict[str, Any], **_: Any) -> dict[str, Any]:
    """Every route refuses in the same ways: see `api.errors`."""
    text = {"type": "string"}
    by_field = {"type": "object", "additionalProperties": {"type": "array", "items": text}}
    problem = {"title": text, "status": {"type": "integer"}, "detail": text, "errors": by_field}
    result["components"]["schemas"] |= {
        "Refusal": {"anyOf": [by_field, {"type": "object", "properties": {"detail": text}, "required": ["detail"]}]},
        "ProblemDetails": {"type": "object", "properties": problem, "required": list(problem)},
    }
    shapes = {"application/json": "Refusal", "application/problem+json": "ProblemDetails"}
    result["components"]["responses"] = {
        "Refused": {
            "description": "400 bad input, 401 no token, 403 not allowed, 404 not found, 409 conflict, 429 too fast.",
            "content": {media: {"schema": {"$ref": COMPONENT.format(model=name)}} for media, name in shapes.items()},
        }
    }
    for operation in (operation for path in result["paths"].values() for operation in path.values()):
        operation["responses"]["4XX"] = {"$ref": "#/components/responses/Refused"}
    return result
