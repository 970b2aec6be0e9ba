"""Excel's binary workbooks, from before 2007."""

import io
import struct
from collections.abc import Iterator
from functools import partial

import olefile
import xlrd

from reliability.errors import InputError
from reliability.formats.tables.header import Batch
from reliability.formats.tables.table import UNCALCULATED
from reliability.formats.workbooks.sheet import UNREADABLE, Sheet, put, typed_text
from reliability.formats.workbooks.styles import Style

FORMULA, BEGIN, END, SHEET = 0x0006, 0x0809, 0x000A, 0x0085
EMPTY_RESULT, EMPTY_LITERAL = b"\x03\0\0\0\0\0\xff\xff", b"\x17\x00"
# A formula that only points at a shared one, whose text is elsewhere.
SHARED = b"\x01"
BATCH = 2000


def sheets(content: bytes) -> list[Sheet]:
    stream = _stream(content)
    book = xlrd.open_workbook(
        file_contents=stream, logfile=io.StringIO(), formatting_info=True, on_demand=True, ragged_rows=True
    )
    # In the order of xlrd's sheets, which leave out charts and macros.
    entries = [body for kind, body in _records(stream, 0) if kind == SHEET and body[5] == 0]
    return [
        Sheet(name, entry[4] & 3 != 0, partial(_batches, book, number, stream, int.from_bytes(entry[:4], "little")))
        for number, (name, entry) in enumerate(zip(book.sheet_names(), entries, strict=True))
    ]


def _stream(content: bytes) -> bytes:
    """xlrd can open the container too, but never ends on one whose chain of sectors loops."""
    container = olefile.OleFileIO(io.BytesIO(content), raise_defects=olefile.DEFECT_FATAL)
    if container.exists("EncryptedPackage"):
        raise InputError("The workbook is protected by a password. Save a copy without one.")
    name = "Workbook" if container.exists("Workbook") else "Book"
    if max(container.get_size(name), getattr(container.root, "size", 0)) > len(content):
        raise InputError(UNREADABLE)
    return container.openstream(name).read()


def _records(stream: bytes, place: int) -> Iterator[tuple[int, bytes]]:
    """Of the book's own part or of one sheet, with any charts inside it."""
    depth = 0
    while True:
        kind, size = struct.unpack_from("<HH", stream, place)
        yield kind, stream[place + 4 : place + 4 + size]
        place, depth = place + 4 + size, depth + (kind == BEGIN) - (kind == END)
        if not depth:
            return


def _uncalculated(stream: bytes, start: int) -> set[tuple[int, int]]:
    """A program that does not calculate gives a formula the result "", which a formula with no "" in it cannot have."""
    return {
        struct.unpack_from("<HH", body)
        for kind, body in _records(stream, start)
        if kind == FORMULA and body[6:14] == EMPTY_RESULT and EMPTY_LITERAL not in body[22:] and body[22:23] != SHARED
    }


def _batches(book: xlrd.Book, number: int, stream: bytes, start: int) -> Iterator[Batch]:
    sheet, uncalculated = book.sheet_by_index(number), _uncalculated(stream, start)
    book.unload_sheet(number)
    styles = [
        Style.of(xf.format_key, book.format_map[xf.format_key].format_str, getattr(xf.alignment, "indent_level", 0))
        for xf in book.xf_list
    ]
    for first in range(0, sheet.nrows, BATCH):
        rows = [list[str]() for _ in range(first, min(first + BATCH, sheet.nrows))]
        for row, cells in enumerate(rows, first):
            for place, cell in enumerate(sheet.row(row)):
                text = UNCALCULATED if (row, place) in uncalculated else _text(cell, styles, bool(book.datemode))
                if text:
                    put(cells, row + 1, place, text)
        yield range(first + 1, first + 1 + len(rows)), rows


def _text(cell: xlrd.sheet.Cell, styles: list[Style], from_1904: bool) -> str:
    if cell.ctype in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
        return ""
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code.get(int(cell.value), "#ERROR!")
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return str(bool(cell.value))
    style = styles[cell.xf_index or 0]
    if cell.ctype == xlrd.XL_CELL_TEXT:
        return typed_text(str(cell.value).encode(errors="replace").decode(), style.indent)
    return style.number_text(float(cell.value), from_1904)
