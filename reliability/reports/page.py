"""A report as one HTML file, with no script, that asks nothing of any host."""

from base64 import b64encode
from collections.abc import Callable
from html import escape
from importlib.resources import files
from typing import Any

from reliability.reports import tables
from reliability.reports.paper import Paper
from reliability.reports.printing import printed

Block = dict[str, Any]
POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:"
MOST_ROWS = 5000
PIXELS_PER_POINT = 1.8


class Markup(str):
    """HTML that `tag` has made. All other text is escaped."""


def tag(name: str, *children: str, style: str = "", **attributes: str) -> Markup:
    """`style` is its class."""
    pairs = ({"class": style} if style else {}) | attributes
    written = "".join(f' {key.replace("_", "-")}="{escape(value)}"' for key, value in pairs.items())
    content = "".join(child if isinstance(child, Markup) else escape(str(child)) for child in children)
    return Markup(f"<{name}{written}>" + ("" if name in ("img", "meta", "br") else f"{content}</{name}>"))


def _optional(name: str, words: str, style: str = "") -> str:
    return words and tag(name, words, style=style)


def _image(picture: Block, title: str) -> Markup:
    source = f"data:image/svg+xml;base64,{b64encode(picture['svg'].encode()).decode()}"
    size = {side: f"{picture[side] * PIXELS_PER_POINT:.0f}" for side in ("width", "height")}
    return tag("img", src=source, alt=title, **size)


def _finding(block: Block) -> Markup:
    badge = tag("span", block["words"], style=f"badge {block['verdict']}") if block["verdict"] else ""
    return tag("p", badge, " ", block["text"], style=f"finding {block['verdict'] or ''}")


def _figures(block: Block) -> Markup:
    tiles = (
        tag("div", tag("dt", item["label"]), tag("dd", tag("strong", item["value"]), tag("small", item["note"])))
        for item in block["items"]
    )
    return tag("dl", *tiles, style="figures")


def _plots(block: Block) -> Markup:
    plots = (
        tag("figure", tag("h3", own["title"]), _image(own, own["title"]), _optional("figcaption", own["note"]))
        for own in block["plots"]
    )
    return tag("div", *plots, style="plots")


def _diagram(block: Block) -> Markup:
    sheets = (_image(picture, block["title"]) for picture in block["pictures"])
    return tag("figure", tag("h3", block["title"]), *sheets, tag("figcaption", block["note"]))


def _table(stored: Block) -> Markup:
    table = tables.cut_short(stored, MOST_ROWS)

    def cell(words: str, verdict: str | None, column: str) -> Markup:
        shown = tag("span", words, style=f"badge {verdict}") if verdict else words
        return tag("td", shown, style="long" * (len(words) > 22), **({"data_label": column} if judged else {}))

    judged = any(map(any, table["badges"]))
    head = tag("thead", tag("tr", *(tag("th", column) for column in table["columns"])))
    rows = (tag("tr", *map(cell, *row, table["columns"])) for row in zip(table["rows"], table["badges"], strict=True))
    body = tag("div", tag("table", head, tag("tbody", *rows), style="judged" * judged), style="scroll", tabindex="0")
    if table["folded"]:
        return tag("details", tag("summary", tag("h3", table["title"])), _optional("p", table["note"], "muted"), body)
    return tag("div", _optional("h3", table["title"]), _optional("p", table["note"], "muted"), body)


def _notes(block: Block) -> Markup:
    return tag("div", _optional("h3", block["title"]), tag("ul", *(tag("li", item) for item in block["items"])))


def _warnings(block: Block) -> Markup:
    return tag("div", *(tag("p", tag("strong", "Warning."), " ", item, style="notice") for item in block["items"]))


def _paragraphs(block: Block) -> Markup:
    return tag("div", *(tag("p", "\n".join(lines), style="written") for lines in block["items"]))


SHOWN: dict[str, Callable[[Block], Markup]] = {
    "finding": _finding,
    "figures": _figures,
    "plots": _plots,
    "diagram": _diagram,
    "table": _table,
    "notes": _notes,
    "warnings": _warnings,
    "paragraphs": _paragraphs,
}


def write(paper: Paper) -> bytes:
    head = tag(
        "head",
        tag("meta", charset="utf-8"),
        tag("meta", http_equiv="Content-Security-Policy", content=POLICY),
        Markup('<meta name="viewport" content="width=device-width, initial-scale=1">'),
        tag("title", paper.title),
        tag("style", Markup(files(__package__).joinpath("report.css").read_text("utf-8"))),
    )
    facts = (tag("div", tag("dt", name), tag("dd", value)) for name, value in paper.facts)
    sections = (
        tag(
            "section",
            _optional("h2", own.heading),
            *(SHOWN[block["type"]](block) for block in printed(own.blocks, stretch=False)),
        )
        for own in paper.sections
    )
    main = tag(
        "main",
        tag("h1", paper.title),
        _optional("p", paper.subtitle, "subtitle"),
        tag("dl", *facts, style="facts") if paper.facts else "",
        *(tag("p", tag("strong", notice), style="notice") for notice in paper.notices),
        *sections,
        _optional("footer", paper.footer),
    )
    return f"<!doctype html>\n{tag('html', head, tag('body', main), lang='en')}\n".encode()
