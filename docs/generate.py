"""Writes what is generated from the code: `python docs/generate.py`. A test fails while any of it is stale."""

import json
import os
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import django

from reliability.studies import registry

ROOT = Path(__file__).parents[1]
Schema = dict[str, Any]
TYPES = {"integer": "whole number", "string": "text", "boolean": "true or false"}
# These are on the page of study files.
COMMON = ("kind", "confidence", "time_unit", "seed", "reading")


def _type(schema: Schema) -> str:
    if reference := schema.get("$ref"):
        name = reference.rpartition("/")[2]
        return {"DatasetRef": "`{dataset: ID}`", "StudyRef": "`{study: ID}`"}.get(name, f"*{name}*")
    if options := schema.get("anyOf") or schema.get("oneOf"):
        if all("model" in option.get("properties", {}) for option in options):
            return "life model"
        return " or ".join(dict.fromkeys(_type(option) for option in options if option.get("type") != "null"))
    if values := schema.get("enum") or ("const" in schema and [schema["const"]]):
        return "name of a life model" if "x-titles" in schema else ", ".join(f"`{value}`" for value in values)
    if schema.get("type") == "array":
        items = schema.get("prefixItems")
        return f"[{', '.join(map(_type, items))}]" if items else f"list of {_type(schema.get('items', {}))}"
    if schema.get("type") == "object":
        inner = schema.get("additionalProperties")
        return f"names to {_type(inner)}" if isinstance(inner, dict) else "keys and values"
    return str(TYPES.get(schema.get("type", ""), schema.get("type", "anything")))


def _table(schema: Schema, skipped: tuple[str, ...] = ()) -> Iterator[str]:
    yield "| Key | Takes | Default | Meaning |\n|---|---|---|---|"
    for key, field in schema["properties"].items():
        if key not in skipped:
            default = "" if field.get("default") in (None, [], {}, "") else f"`{json.dumps(field['default'])}`"
            meaning = " ".join(f"{field.get('title', '')}. {field.get('description', '')}".split()).lstrip(". ")
            cells = [f"`{key}`", _type(field), "required" if key in schema.get("required", ()) else default, meaning]
            yield "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"
    yield ""


def inputs() -> str:
    lines = [
        "# Inputs of every kind\n",
        "Generated from the input models by `python docs/generate.py`. The keys that all kinds share are under",
        "[Study files](study-files.md), and the keys of results are in the [OpenAPI schema](openapi.json).\n",
    ]
    told = {"DatasetRef", "StudyRef", "Reading"}
    for name, entry in registry.KINDS.items():
        schema = registry.load(name).study.model_json_schema()
        lines += [f"## `{name}`\n", f"[{entry.question}](kinds/{name}.md)\n", *_table(schema, COMMON)]
        for title, part in schema.get("$defs", {}).items():
            if title not in told and "properties" in part:
                told.add(title)
                lines += [f"### {title}\n", *_table(part)]
    return "\n".join(lines)


def kinds() -> str:
    lines = ["# Kinds of study\n", "Generated from the kinds' cards by `python docs/generate.py`."]
    for group, title in registry.GROUPS.items():
        lines += [f"\n## {title}\n", "| Question | Kind | Does |\n|---|---|---|"]
        lines += [
            f"| [{entry.question}](kinds/{name}.md) | `{name}` | {entry.summary} |"
            for name, entry in registry.KINDS.items()
            if entry.group == group
        ]
    return "\n".join(lines) + "\n"


def openapi() -> str:
    """One line for each route and each model, so that a change shows as itself."""
    from drf_spectacular.generators import SchemaGenerator
    from drf_spectacular.renderers import OpenApiJsonRenderer

    made = SchemaGenerator().get_schema(public=True)  # type: ignore[no-untyped-call]
    schema = json.loads(OpenApiJsonRenderer().render(made, renderer_context={}))

    def written(value: Any, depth: int) -> str:
        if depth == 0 or not isinstance(value, dict):
            return json.dumps(value, ensure_ascii=False)
        lines = (f"{json.dumps(key)}: {written(inner, depth - 1)}" for key, inner in value.items())
        return "{\n" + ",\n".join(lines) + "\n}"

    return written(schema, 3) + "\n"


GENERATED = {ROOT / "docs/kinds.md": kinds, ROOT / "docs/inputs.md": inputs, ROOT / "docs/openapi.json": openapi}

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(BATHTUB_DATA_DIR=folder, DJANGO_SETTINGS_MODULE="reliability.site.settings")
        django.setup()
        for path, make in GENERATED.items():
            path.write_text(make(), encoding="utf-8")
