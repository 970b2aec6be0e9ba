"""From text to rows of cells."""

import csv
import io
from collections.abc import Iterator
from itertools import chain, islice

from reliability.errors import InputError
from reliability.formats.tables.aligned import Aligned
from reliability.formats.tables.cells import is_number
from reliability.formats.tables.header import Batch
from reliability.formats.tables.limits import MOST_ROWS, check_size
from reliability.formats.tables.separator import sample_of

# Rows in a larger batch outlive a young collection, and the garbage collector then walks the whole table again and
# again.
BATCH = 250
LONGEST_LINE = 1 << 20
# A last line that counts as blank. If it turns up inside a cell, a quote was left open.
LAST_LINE = "\x1e"


def batches(text: str, separator: str, indented: bool = False) -> Iterator[Batch]:
    """`indented` keeps the spaces with which a cell begins."""
    # What is far too large is refused unread, allowing for empty rows and cells.
    check_size(text.count("\n") - MOST_ROWS // 10, 1)
    check_size(0 if separator == " " else text.count(separator) // 4, 2)
    lines, first = chain.from_iterable(map(io.StringIO, _pieces(text))), 1
    if separator == " ":
        rows = map(Aligned(sample_of(text)).cells, lines)
        while batch := list(islice(rows, BATCH)):
            yield range(first, first + len(batch)), batch
            first += len(batch)
        return
    reader = csv.reader(chain(lines, [LAST_LINE]), delimiter=separator, skipinitialspace=not indented)
    lines_read = 0
    try:
        while batch := list(islice(reader, BATCH)):
            if reader.line_num - lines_read > len(batch):
                _refuse_open_quotes(first, batch, separator)
            yield range(first, first + len(batch)), batch
            first, lines_read = first + len(batch), reader.line_num
    except csv.Error:
        raise InputError(f"A cell near line {reader.line_num} is too long. A quote may have been left open.") from None


def _pieces(text: str) -> Iterator[str]:
    """Whole lines, a part at a time: StringIO takes four bytes for each character."""
    start = 0
    while start < len(text):
        end = len(text) if len(text) - start <= LONGEST_LINE else text.rfind("\n", start, start + LONGEST_LINE) + 1
        if end <= start:
            raise InputError(f"Line {text.count(chr(10), 0, start) + 1} is longer than {LONGEST_LINE >> 20} MB.")
        yield text[start:end]
        start = end


def _refuse_open_quotes(first: int, rows: list[list[str]], separator: str) -> None:
    """A stray quote makes one cell of the rows below it."""
    for number, cells in enumerate(rows, first):
        for cell in cells:
            further = [line.split(separator) for line in cell.split("\n")[1:]]
            swallowed = any(len(line) >= len(cells) > 1 and any(map(is_number, line)) for line in further)
            if swallowed or (cell.endswith(LAST_LINE) and cell != LAST_LINE):
                raise InputError(f"Row {number} opens a quote that it does not close.")
