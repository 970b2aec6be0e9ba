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
