"""How charts share a page."""

from itertools import groupby
from typing import Any

Block = dict[str, Any]
# More categories than this need the whole width for their names.
MOST_NARROW_CATEGORIES = 14


def with_panels(blocks: list[Block]) -> list[Block]:
    """Neighbouring charts become one `plots` block: a list of panels, each with its alternative `charts`."""
    laid_out: list[Block] = []
    for is_chart, run in groupby(blocks, lambda block: block["type"] == "chart"):
        if is_chart:
            groups = [list(charts) for _, charts in groupby(run, lambda chart: chart["group"] or id(chart))]
            panels = [
                {"title": heading(charts[0]["group"]) or charts[0]["title"], "charts": charts, "wide": wide}
                for charts, wide in zip(groups, widths([any(map(is_wide, own)) for own in groups]), strict=True)
            ]
            laid_out.append({"type": "plots", "panels": panels})
        else:
            laid_out += run
    return laid_out


def heading(group: str) -> str:
    return group[:1].upper() + group[1:]


def is_wide(chart: Block) -> bool:
    styles = {series["style"] for series in chart["series"]}
    return "timeline" in styles or ("bars" in styles and len(chart["x"]["ticks"] or []) > MOST_NARROW_CATEGORIES)


def widths(wanted: list[bool]) -> list[bool]:
    """Which panels take a whole row: those that want it, and those left with no neighbour."""
    wide: list[bool] = []
    for wants, run in groupby(wanted):
        count = len(list(run))
        wide += [wants or (count % 2 == 1 and place == count - 1) for place in range(count)]
    return wide
