"""Excel's Office Open XML workbooks."""

import posixpath
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache, partial

from reliability.errors import InputError
from reliability.formats.tables.header import Batch
from reliability.formats.tables.table import ERROR_CELL, UNCALCULATED
from reliability.formats.workbooks.package import Attributes, Package, local
from reliability.formats.workbooks.sheet import UNREADABLE, Sheet, put, typed_text
from reliability.formats.workbooks.styles import Style

PLAIN = Style()


@dataclass(frozen=True)
class _Book:
    package: Package
    strings: list[str]
    styles: dict[str | None, Style]
    from_1904: bool
    # A program that does not calculate asks Excel to do so on loading, and gives each formula the value 0.
    uncalculated: bool


def sheets(package: Package) -> list[Sheet]:
    main = next((path for kind, path in _links(package, "").values() if kind == "officeDocument"), "xl/workbook.xml")
    links, listed = _links(package, main), package.elements(main, "sheet", "workbookPr", "calcPr")
    paths = dict(links.values())
    settings = {key: value in ("1", "true") for _, attributes in listed for key, value in attributes.items()}
    book = _Book(
        package,
        _strings(package, paths.get("sharedStrings", "xl/sharedStrings.xml")),
        _styles(package, paths.get("styles", "xl/styles.xml")),
        settings.get("date1904", False),
        settings.get("fullCalcOnLoad", False),
    )
    return [
        Sheet(sheet["name"], sheet.get("state", "visible") != "visible", partial(_batches, book, links[sheet["id"]][1]))
        for tag, sheet in listed
        if tag == "sheet" and links[sheet["id"]][0] == "worksheet"
    ]


def _links(package: Package, part: str) -> dict[str, tuple[str, str]]:
    """By id, the kind and the path of each part that this one points at."""
    folder, name = posixpath.split(part)
    return {
        link["Id"]: (
            link["Type"].rpartition("/")[2],
            posixpath.normpath(posixpath.join(folder, link["Target"])).lstrip("/"),
        )
        for _, link in package.elements(posixpath.join(folder, "_rels", f"{name}.rels"), "Relationship")
    }


def _styles(package: Package, part: str) -> dict[str | None, Style]:
    codes: dict[str, str] = {}
    formats: list[tuple[str, int]] = []
    section = ""
    for tag, given in package.elements(part, "numFmts", "cellXfs", "cellStyleXfs", "dxfs", "numFmt", "xf", "alignment"):
        if tag.endswith("s"):
            section = tag
        elif (section, tag) == ("numFmts", "numFmt"):
            codes[given["numFmtId"]] = given["formatCode"]
        elif (section, tag) == ("cellXfs", "xf"):
            formats.append((given.get("numFmtId", "0"), 0))
        elif (section, tag) == ("cellXfs", "alignment"):
            formats[-1] = (formats[-1][0], int(given.get("indent", 0)))
    return {str(n): Style.of(int(number), codes.get(number), indent) for n, (number, indent) in enumerate(formats)}


class _Text:
    """Gathers the text of <t> and <v> elements, but for phonetic guides."""

    def __init__(self) -> None:
        self.pieces: list[str] = []
        self.value: str | None = None
        self.phonetic = False

    def open(self, tag: str) -> None:
        self.pieces.clear()
        self.phonetic |= tag == "rPh"

    def close(self, tag: str) -> None:
        if tag == "rPh":
            self.phonetic = False
        elif tag == "t" and not self.phonetic:
            self.value = typed_text((self.value or "") + _unescaped("".join(self.pieces)))


def _unescaped(text: str) -> str:
    return re.sub(r"_x(00[0-9A-F]{2})_", lambda code: chr(int(code[1], 16)), text) if "_x" in text else text


def _strings(package: Package, part: str) -> list[str]:
    strings, text = list[str](), _Text()

    def end(tag: str) -> None:
        if local(tag) == "si":
            strings.append(text.value or "")
            text.value = None
        text.close(local(tag))

    if part in package:
        for _ in package.parse(part, lambda tag, _: text.open(local(tag)), end, text.pieces.append):
            continue
    return strings


@lru_cache(maxsize=1 << 15)
def _place(letters: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError(letters)
    return sum(26**power * (ord(letter) - ord("A") + 1) for power, letter in enumerate(reversed(letters))) - 1


class _Rows(_Text):
    def __init__(self, book: _Book) -> None:
        super().__init__()
        self.book = book
        self.numbers: list[int] = []
        self.rows: list[list[str]] = []
        self.cells: list[str] = []
        self.cell: Attributes = {}
        self.number, self.place, self.formula = 0, -1, False

    def start(self, name: str, attributes: Attributes) -> None:
        tag = local(name)
        if tag == "c":
            self.cell, self.value, self.formula = attributes, None, False
            self.place = _place(attributes["r"].rstrip("0123456789")) if "r" in attributes else self.place + 1
        elif tag == "v":
            self.pieces.clear()
        elif tag == "row":
            if (number := int(attributes.get("r", self.number + 1))) <= self.number:
                raise InputError(UNREADABLE)
            self.number, self.place, self.cells = number, -1, []
        else:
            self.formula |= tag == "f"
            self.open(tag)

    def end(self, name: str) -> None:
        tag = local(name)
        if tag == "v":
            self.value = "".join(self.pieces)
        elif tag == "c":
            if text := self._text():
                put(self.cells, self.number, self.place, text)
        elif tag != "row":
            self.close(tag)
        elif self.cells:
            self.numbers.append(self.number)
            self.rows.append(self.cells)

    def _text(self) -> str:
        kind, value, style = self.cell.get("t", "n"), self.value, self.book.styles.get(self.cell.get("s"), PLAIN)
        if self.formula and (
            value is None or (kind == "n" and (not value or (value == "0" and self.book.uncalculated)))
        ):
            return UNCALCULATED
        if kind == "e":
            return value if value and ERROR_CELL.fullmatch(value) else "#ERROR!"
        if not value:
            return ""
        if kind == "n":
            return style.number_text(float(value), self.book.from_1904)
        if kind == "s":
            shared = self.book.strings[abs(int(value))]
            return typed_text(shared, style.indent) if style.indent else shared
        return str(value not in ("0", "false")) if kind == "b" else typed_text(value, style.indent)


def _batches(book: _Book, part: str) -> Iterator[Batch]:
    found = _Rows(book)
    for _ in book.package.parse(part, found.start, found.end, found.pieces.append):
        yield found.numbers, found.rows
        found.numbers, found.rows = [], []
