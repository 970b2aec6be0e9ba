"""A report as a workbook: a first sheet to read, then a sheet for each table, and the data of each section's plots."""

import io
import math
import re
from datetime import datetime
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.utility import xl_rowcol_to_cell

from reliability.reports import cells
from reliability.reports.cells import Cell, Grid
from reliability.reports.paper import WARNINGS, Paper
from reliability.studies.base.wording import VERDICTS

Block = dict[str, Any]
Style = dict[str, Any]
Sheet = Any

TITLE: Style = {"bold": True, "font_size": 16}
HEADING: Style = {"bold": True, "font_size": 13, "font_color": "#17608A"}
BOLD: Style = {"bold": True}
MUTED: Style = {"font_color": "#566471"}
WARNING: Style = {"bg_color": "#FFF4D9"}
LINK: Style = {"font_color": "#17608A", "underline": 1}
HEADER: Style = {"bold": True, "bg_color": "#E9F1F6", "bottom": 1, "text_wrap": True, "valign": "top"}
# The first sheet's columns, in letters.
WIDTHS = (42, 16, 16, 16, 8, 18, 40)
# Excel's limits.
LONGEST_NAME, LONGEST_TEXT, TALLEST_ROW = 31, 32_767, 409
# The same report gives the same bytes, so it bears the earliest date that its zip file can.
NO_DATE = datetime(1980, 1, 1)


class Book:
    def __init__(self, target: io.BytesIO) -> None:
        self.file = Workbook(target, {"in_memory": True})
        self.formats: dict[tuple[Any, ...], Any] = {}
        # Excel keeps this name for itself.
        self.names = {"history"}
        self.front, self.row = self.sheet("Report"), 0
        self.front.hide_gridlines(2)
        for column, width in enumerate(WIDTHS):
            self.front.set_column(column, column, width)

    def sheet(self, title: str) -> Sheet:
        words = " ".join(re.sub(r"[\[\]:*?/\\'\U00010000-\U0010ffff]", " ", title).split()) or "Table"
        name, count = words[:LONGEST_NAME].strip(), 1
        while name.casefold() in self.names:
            count += 1
            name = f"{words[: LONGEST_NAME - len(str(count)) - 3].strip()} ({count})"
        self.names.add(name.casefold())
        sheet = self.file.add_worksheet(name)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        return sheet

    def format(self, style: Style) -> Any:
        if (key := tuple(style.items())) not in self.formats:
            self.formats[key] = self.file.add_format(style)
        return self.formats[key]

    def put(self, sheet: Sheet, row: int, column: int, cell: Cell, style: Style | None = None) -> None:
        """Text is written as text, and never left for XlsxWriter to take for a formula, a link or a number."""
        style = style or {}
        if isinstance(cell, int | float):
            # Excel's general format would show it as 1.
            near_one = {"num_format": "0.000000000000000"} if 0 < abs(1 - cell) < 1e-8 else {}
            sheet.write_number(row, column, cell, self.format(style | near_one))
        elif cell:
            # The prefix keeps it text even after it has been edited.
            look = self.format(style | {"quote_prefix": True} if cell[0] in "=+-@" else style)
            if cell.startswith("<r>"):
                # XlsxWriter takes a whole string in such tags for its own XML.
                sheet.write_rich_string(row, column, cell[0], cell[1], cell[2:LONGEST_TEXT], look)
            else:
                sheet.write_string(row, column, cell[:LONGEST_TEXT], look)

    def grid(self, sheet: Sheet, top: int, left: int, grid: Grid) -> None:
        for column, title in enumerate(grid.header):
            numeric = any(isinstance(row[column], int | float) for row in grid.rows[:200])
            self.put(sheet, top, left + column, title, HEADER | {"align": "right" if numeric else "left"})
        for row, own in enumerate(grid.rows):
            for column, cell in enumerate(own):
                share = {"num_format": "0.0###%"} if (row, column) in grid.shares else None
                self.put(sheet, top + 1 + row, left + column, cell, share)

    def titled_grid(self, sheet: Sheet, left: int, title: str, note: str, grid: Grid) -> None:
        """Also links to it from the first sheet."""
        self.put(sheet, 0, left, title, HEADING)
        self.put(sheet, 1, left, note, MUTED)
        self.grid(sheet, 2, left, grid)
        sheet.freeze_panes(3, 0)
        for column, name in enumerate(grid.header):
            longest = max((len(str(row[column] or "")) for row in grid.rows[:200]), default=0)
            sheet.set_column(left + column, left + column, min(max(longest, len(name) * 0.6, 10) + 2, 60))
        target = f"internal:'{sheet.name}'!{xl_rowcol_to_cell(0, left)}"
        self.front.write_url(self.row, 0, target, self.format(LINK), "Table")
        self.put(self.front, self.row, 0, title, LINK)
        self.row += 1

    def say(self, words: str, style: Style | None = None) -> None:
        """Across the first sheet. Excel does not fit the height of merged cells to their text."""
        style = (style or {}) | {"text_wrap": True, "valign": "top"}
        size = style.get("font_size", 11)
        lines = sum(math.ceil(len(line) * size / 11 / sum(WIDTHS)) or 1 for line in words.split("\n"))
        if words:
            self.front.merge_range(self.row, 0, self.row, len(WIDTHS) - 1, "", self.format(style))
            self.front.set_row(self.row, min(lines * (size + 4) + 1, TALLEST_ROW))
            self.put(self.front, self.row, 0, words, style)
            self.row += 1

    def section(self, heading: str, blocks: list[Block], prefix: str) -> None:
        self.row += 1
        self.say(heading, HEADING)
        for block in blocks:
            self._words(block)
        listed = [block for block in blocks if block["type"] in ("table", "diagram")]
        charts = [block for block in blocks if block["type"] == "chart"]
        self.say("On other sheets" * bool(listed or charts), BOLD)
        for block in listed:
            grid = cells.of_table(block) if block["type"] == "table" else cells.of_diagram(block)
            title = block["title"] or heading
            self.titled_grid(self.sheet(prefix + title), 0, title, block.get("note", ""), grid)
        sheet, left = self.sheet(f"{prefix}Data of the plots") if charts else None, 0
        for chart in charts:
            grid, title = cells.of_chart(chart), ": ".join(filter(None, [chart["group"], chart["title"]]))
            self.titled_grid(sheet, left, f"Plot: {title}", chart["note"], grid)
            left += len(grid.header) + 1

    def _words(self, block: Block) -> None:
        match block["type"]:
            case "finding":
                verdict = f"{VERDICTS[block['verdict']].capitalize()}. " if block["verdict"] else ""
                self.say(verdict + block["text"], BOLD)
            case "figures":
                self.grid(self.front, self.row, 0, cells.of_figures(block))
                self.row += len(block["items"]) + 2
            case "notes":
                self.say(block["title"], BOLD)
                for item in block["items"]:
                    self.say(item, WARNING if block["title"] == WARNINGS else None)
                self.row += 1
            case "paragraphs":
                for paragraph in re.split(r"\n\s*\n", block["text"]):
                    self.say(paragraph.strip())


def write(paper: Paper) -> bytes:
    book = Book(target := io.BytesIO())
    book.file.set_properties({"title": paper.title, "created": NO_DATE})
    book.say(paper.title, TITLE)
    book.say(paper.subtitle, MUTED)
    book.say(paper.footer, MUTED)
    for name, value in paper.facts:
        book.put(book.front, book.row, 0, name, MUTED)
        book.put(book.front, book.row, 1, value)
        book.row += 1
    for notice in paper.notices:
        book.say(notice, WARNING | BOLD)
    numbered = len(paper.sections) > 1
    for number, section in enumerate(paper.sections, 1):
        prefix = f"{number}. " * numbered
        book.section(section.heading and prefix + section.heading, section.blocks, prefix)
    book.file.close()
    return target.getvalue()
