from itertools import groupby
from typing import Any

from django import template

from reliability.studies.base.wording import VERDICTS
from reliability.studies.registry import KINDS

register = template.Library()
Block = dict[str, Any]


@register.filter
def verdict_words(verdict: Any) -> str:
    return VERDICTS[verdict].capitalize()


@register.filter
def kind_title(kind: str) -> str:
    return KINDS[kind].title


@register.filter
def panels(blocks: list[Block]) -> list[Block]:
    """Neighbouring charts become one `plots` block: a list of panels, each a list of alternative charts."""
    laid_out: list[Block] = []
    for is_chart, run in groupby(blocks, lambda block: block["type"] == "chart"):
        if is_chart:
            groups = groupby(run, lambda chart: chart["group"] or id(chart))
            laid_out.append({"type": "plots", "panels": [list(charts) for _, charts in groups]})
        else:
            laid_out += run
    return laid_out


@register.filter
def with_lights(table: Block) -> list[tuple[list[str], list[str] | None]]:
    return list(zip(table["rows"], table["lights"] or [None] * len(table["rows"]), strict=True))
