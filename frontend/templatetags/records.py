from typing import Any

from django import template

from reliability.projects import papers
from reliability.projects.models.base import Named
from reliability.projects.standing import Row
from reliability.studies.base.blocks import as_json

register = template.Library()
NOUNS = {"dataset": "data set"}


@register.filter
def noun(model_name: str) -> str:
    return NOUNS.get(model_name, model_name)


@register.filter
def model_name(record: Named) -> str:
    """Also what the names of its routes begin with."""
    return str(record._meta.model_name)


@register.filter
def as_table(requirements: list[Row]) -> dict[str, Any]:
    return as_json([papers.requirements_table(requirements)])[0]
