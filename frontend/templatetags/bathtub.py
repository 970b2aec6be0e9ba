from typing import Any

from django import template

from reliability.reports import arrangement, cells
from reliability.studies.base.wording import VERDICTS
from reliability.studies.registry import KINDS

register = template.Library()
Block = dict[str, Any]
# A page shows no more. The table's CSV has every row.
MOST_ROWS = 500


@register.filter
def verdict_words(verdict: Any) -> str:
    return VERDICTS[verdict].capitalize()


@register.filter
def kind_title(kind: str) -> str:
    return KINDS[kind].title


@register.filter
def panels(blocks: list[Block]) -> list[Block]:
    return arrangement.with_panels(blocks)


@register.filter
def with_lights(table: Block) -> list[tuple[list[str], list[str] | None]]:
    return list(zip(table["rows"], table.get("lights") or [None] * len(table["rows"]), strict=True))[:MOST_ROWS]


@register.filter
def as_grid(table: Block) -> Block:
    """What a table's CSV holds."""
    grid = cells.of_table(table)
    return {"title": table["title"], "rows": [grid.header, *grid.rows]}
