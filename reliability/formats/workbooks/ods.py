"""OpenDocument spreadsheets."""

import re
from collections.abc import Iterator
from functools import partial

from reliability.formats.tables.header import Batch
from reliability.formats.tables.limits import LONGEST_CELL, MOST_COLUMNS, MOST_SHEETS, check_size
from reliability.formats.tables.table import ERROR_CELL, UNCALCULATED, cell_text
from reliability.formats.workbooks.package import Attributes, Package, local
from reliability.formats.workbooks.sheet import Sheet, duration_text, put, typed_text

CELLS = ("table-cell", "covered-table-cell")
# Comments and drawings hold text, and even tables, of their own.
ASIDES = ("annotation", "frame", "shapes", "custom-shape", "tracked-changes", "dde-links")
DURATION = re.compile(r"P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
BATCH = 2000


def sheets(package: Package) -> list[Sheet]:
    """All sheets are in one part, so it is read once. Repeated rows are kept as one until they are asked for."""
    content = _Content()
    for _ in package.parse("content.xml", content.start, content.end, content.text):
        if len(content.sheets) > MOST_SHEETS:
            break
    return [Sheet(name, hidden, partial(_batches, runs)) for name, hidden, runs in content.sheets]


# The number of a row, how many times it is repeated, and its cells.
Run = tuple[int, int, list[str]]


def _batches(runs: list[Run]) -> Iterator[Batch]:
    numbers, rows = list[int](), list[list[str]]()
    for first, times, cells in runs:
        for number in range(first, first + times):
            numbers.append(number)
            rows.append(cells)
            if len(rows) == BATCH:
                yield numbers, rows
                numbers, rows = [], []
    yield numbers, rows


def _times(attributes: Attributes, name: str) -> int:
    if (times := int(attributes.get(name, 1))) < 1:
        raise ValueError(times)
    return times


class _Content:
    def __init__(self) -> None:
        self.sheets: list[tuple[str, bool, list[Run]]] = []
        self.hidden_styles: set[str] = set()
        self.indents: dict[str, int] = {}
        self.cells: list[str] = []
        self.cell: Attributes = {}
        self.style = self.written = ""
        self.number = self.rows = self.place = self.asides = self.paragraphs = self.size = self.characters = 0
        self.in_paragraph = False

    def start(self, name: str, attributes: Attributes) -> None:
        tag = local(name)
        if self.asides or tag in ASIDES:
            self.asides += tag in ASIDES
        elif tag in CELLS:
            self.cell, self.written, self.paragraphs = attributes, "", 0
        elif tag == "p":
            self.written += "\n" * bool(self.paragraphs)
            self.paragraphs, self.in_paragraph = self.paragraphs + 1, True
        elif tag == "table-row":
            self.cells, self.place, self.rows = [], 0, _times(attributes, "table:number-rows-repeated")
        elif tag in ("s", "tab", "line-break"):
            self.text(" " * min(int(attributes.get("text:c", 1)), LONGEST_CELL + 1))
        elif tag == "table":
            hidden = attributes.get("table:style-name") in self.hidden_styles
            self.sheets.append((attributes.get("table:name", f"Sheet{len(self.sheets) + 1}"), hidden, []))
            self.number = 1
        else:
            self._style(tag, attributes)

    def _style(self, tag: str, attributes: Attributes) -> None:
        if tag == "style":
            self.style = attributes.get("style:name", "")
        elif tag == "table-properties" and attributes.get("table:display") == "false":
            self.hidden_styles.add(self.style)
        elif margin := re.fullmatch(r"(\d+\.?\d*)(cm|mm|in|pt)", attributes.get("fo:margin-left", "")):
            # One step of indent is 10 points.
            self.indents[self.style] = round(
                float(margin[1]) * {"cm": 2.835, "mm": 0.2835, "in": 7.2}.get(margin[2], 0.1)
            )

    def text(self, piece: str) -> None:
        if self.in_paragraph and not self.asides:
            self.written = typed_text(self.written + piece)

    def end(self, name: str) -> None:
        tag = local(name)
        if self.asides:
            self.asides -= tag in ASIDES
        elif tag == "p":
            self.in_paragraph = False
        elif tag in CELLS:
            times, text = _times(self.cell, "table:number-columns-repeated"), self._value()
            for place in range(self.place, self.place + min(times, MOST_COLUMNS + 1)) if text else ():
                put(self.cells, self.number + self.rows - 1, place, text)
            self.place += times
        elif tag == "table-row":
            if self.cells:
                self.size += self.rows * len(self.cells)
                self.characters += self.rows * sum(map(len, self.cells))
                check_size(self.size // 2, 2, self.characters)
                self.sheets[-1][2].append((self.number, self.rows, self.cells))
            self.number += self.rows

    def _value(self) -> str:
        cell, kind = self.cell, self.cell.get("office:value-type")
        formula = "table:formula" in cell
        if (
            cell.get("calcext:value-type") == "error"
            or (formula and ERROR_CELL.fullmatch(self.written))
            or kind == "error"
        ):
            return self.written if ERROR_CELL.fullmatch(self.written) else "#ERROR!"
        if kind in ("float", "percentage", "currency") and "office:value" in cell:
            return cell_text(float(cell["office:value"]))
        if kind == "date" and "office:date-value" in cell:
            return cell["office:date-value"].replace("T", " ").removesuffix(" 00:00:00")
        if kind == "time" and (parts := DURATION.fullmatch(cell.get("office:time-value", ""))):
            sizes = zip(parts.groups("0"), (86400, 3600, 60, 1), strict=True)
            return duration_text(sum(float(part) * size for part, size in sizes))
        if kind == "boolean" and "office:boolean-value" in cell:
            return str(cell["office:boolean-value"].lower() in ("true", "1"))
        if formula and not self.paragraphs and "office:string-value" not in cell:
            return UNCALCULATED
        text = cell.get("office:string-value") or self.written
        return typed_text(text, self.indents.get(cell.get("table:style-name", ""), 0))
