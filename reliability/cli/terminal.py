"""Blocks as text for a terminal. Charts and diagrams are left to the pages and to `--report`."""

import re
from typing import Any

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

MOST_ROWS = 25
COLOURS = {"meets": "green", "fails": "red", "inconclusive": "yellow"}


def _text(content: str, style: str = "") -> Text:
    """Users' text is never markup, and never moves the cursor."""
    return Text(re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", content), style)


def show(blocks: list[dict[str, Any]], warnings: list[str]) -> None:
    console = Console(highlight=False)
    if not console.is_terminal:
        console.width = 120
    if hasattr(console.file, "reconfigure"):
        console.file.reconfigure(errors="replace")
    for block in blocks:
        match block["type"]:
            case "finding":
                console.print(_text(block["text"], f"bold {COLOURS.get(block['verdict'], '')}"))
                for warning in warnings:
                    console.print(_text(f"Warning: {warning}", "yellow"))
            case "figures":
                grid = Table.grid(padding=(0, 2))
                for item in block["items"]:
                    grid.add_row(_text(item["label"]), _text(item["value"], "bold"), _text(item["note"]))
                console.print("", grid)
            case "table" if not block["folded"]:
                _table(console, block)
            case "paragraphs":
                console.print("", *map(_text, block["text"].splitlines()), sep="\n")
            case "notes":
                console.print(
                    "", _text(block["title"], "bold"), *(_text(f"- {item}") for item in block["items"]), sep="\n"
                )


def _table(console: Console, block: dict[str, Any]) -> None:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for column in block["columns"]:
        table.add_column(_text(column), overflow="fold")
    for row in block["rows"][:MOST_ROWS]:
        table.add_row(*map(_text, row))
    console.print("", _text(block["title"], "bold"), table, sep="\n")
    more = f" {len(block['rows']) - MOST_ROWS} more rows are in --json." if len(block["rows"]) > MOST_ROWS else ""
    if block["note"] or more:
        console.print(_text((block["note"] + more).strip(), "dim"))
