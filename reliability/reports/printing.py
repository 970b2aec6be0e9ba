"""Stored blocks as the PDF and the HTML file both show them: with their pictures drawn, and no choices left."""

import re
from dataclasses import asdict
from itertools import groupby
from typing import Any

from reliability.reports import arrangement
from reliability.reports.diagrams.sheets import sheets
from reliability.reports.paper import WARNINGS
from reliability.reports.plots.figure import pictures
from reliability.studies.base.wording import VERDICTS

Block = dict[str, Any]
# In points: an A4 page less its margins, and the gap between two plots.
WIDTH, GUTTER = 493.0, 14.0
MOST_OF_A_GROUP = 3


def printed(blocks: list[Block], stretch: bool = True) -> list[Block]:
    """With `stretch`, a plot that has no neighbour takes the whole width, which on a phone would be too small."""
    shown: list[Block] = []
    for block in arrangement.with_panels(_chosen(blocks)):
        match block["type"]:
            case "plots":
                shown += _plots(block["panels"], stretch)
            case "diagram":
                shown.append({"type": "diagram", "title": block["title"], **asdict(sheets(block))})
            case "finding":
                shown.append(block | {"words": VERDICTS[block["verdict"]].capitalize()})
            case "notes" if block["title"] == WARNINGS:
                shown.append(block | {"type": "warnings"})
            case "paragraphs":
                parts = re.split(r"\n\s*\n", block["text"].strip())
                shown.append({"type": "paragraphs", "items": [part.splitlines() for part in parts if part]})
            case _:
                shown.append(block)
    return shown


def _chosen(blocks: list[Block]) -> list[Block]:
    """Of a group of charts, the first of each kind: those with the same axes are rivals, and the best comes first."""
    kept: list[Block] = []
    for group, run in groupby(blocks, lambda block: block.get("group")):
        if not group:
            kept += run
            continue
        charts, firsts = list(run), dict[tuple[str, str], Block]()
        for chart in charts:
            firsts.setdefault((chart["x"]["title"], chart["y"]["title"]), chart)
        chosen = charts if len(charts) == 2 else list(firsts.values())[:MOST_OF_A_GROUP]
        left = f"The workbook has the data of {len(charts) - len(chosen)} more like it." * (len(chosen) < len(charts))
        for chart in chosen:
            title = re.sub(r"^1\. ", "", chart["title"])
            repeated = chart is not chosen[0] and chart["note"] == chosen[0]["note"]
            note = f"{chart['note'] * (not repeated)} {left * (chart is chosen[-1])}".strip()
            title = title if group.lower() in title.lower() else f"{arrangement.heading(group)}: {title}"
            kept.append(chart | {"title": title, "group": "", "note": note})
    return kept


def _plots(panels: list[Block], stretch: bool) -> list[Block]:
    """A block for each row of the page."""
    rows: list[list[Block]] = []
    has_room = False
    for panel in panels:
        (chart,) = panel["charts"]
        is_wide = panel["wide"] and (stretch or arrangement.is_wide(chart))
        drawn = pictures(chart, WIDTH if is_wide else (WIDTH - GUTTER) / 2)
        for part, picture in enumerate(drawn):
            title = chart["title"] + " (continued)" * bool(part)
            plot = {"title": title, "note": chart["note"] * (part == len(drawn) - 1), **asdict(picture)}
            if has_room and not panel["wide"]:
                rows[-1].append(plot)
            else:
                rows.append([plot])
            has_room = len(rows[-1]) == 1 and not panel["wide"]
    return [{"type": "plots", "plots": row} for row in rows]
