"""From a text file or a workbook to a table: find the separator, the header and the rows."""

import csv
import io
import re
import zipfile
from collections import Counter
from collections.abc import Iterable
from itertools import islice

from reliability.errors import InputError, suggestion
from reliability.formats.tables.table import MOST_ROWS, Reading, Table, cell_text, check_size
from reliability.formats.text import decode

SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xls", ".ods")
LARGEST_FILE = 200 << 20
LARGEST_UNPACKED = 1 << 30
NUMBER_LIKE = re.compile(r"[-+−]?[.,]?\d[\d.,\s'’:/T-]*([eE][-+]?\d+)?\s*\+?")

Rows = list[tuple[int, list[str]]]


def read_table(content: bytes, reading: Reading | None = None) -> Table:
    reading = reading or Reading()
    if len(content) > LARGEST_FILE:
        raise InputError(f"A table's file may be at most {LARGEST_FILE >> 20} MB.")
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return _table(_workbook_rows(content, reading.sheet), reading)
    text = decode(content)
    declared = re.match(r'"?sep=(.)"?[^\S\n]*\n', text, re.IGNORECASE)
    text = text[declared.end() :] if declared else text
    separator = declared[1] if declared else _separator(text)
    table = _table(_split(text, separator), reading)
    table.points_may_group = separator == ";"
    return table


def _numbered(rows: Iterable[list[str]]) -> Rows:
    """The rows that hold anything, with their numbers."""
    return [(number, cells) for number, cells in enumerate(islice(rows, MOST_ROWS + 1000), 1) if any(cells)]


def _split(text: str, separator: str) -> Rows:
    if separator == " ":
        gap = (
            r" {2,}"
            if all("  " in line.strip() for line in text.splitlines()[-5:] if line.strip() and line[0] != "#")
            else r" +"
        )
        return _numbered(re.split(gap, line.strip()) for line in text.split("\n"))
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    try:
        rows = _numbered([cell.strip() for cell in row] for row in reader)
        check_size(MOST_ROWS + 1 if next(reader, None) is not None else 0, 0)
    except csv.Error as error:
        raise InputError(f"Line {reader.line_num} cannot be read: {error}.") from None
    return rows


def _separator(text: str) -> str:
    lines = [line.strip(" ") for line in text[:100_000].split("\n")[:200] if line.strip() and not line.startswith("#")]
    bare = [re.sub(r'"[^"]*"', "q", line) for line in lines]
    start = next(
        (number for number, line in enumerate(bare) if re.search(r"(^|[\t;,| ])[-+]?[\d.]+($|[\t;,| +])", line)), 0
    )
    body = bare[max(start, len(bare) // 2) :]
    for separator in "\t;|":
        if 2 * sum(separator in line for line in body) > len(body):
            return separator
    words = [line for line in bare if not NUMBER_LIKE.fullmatch(line)]
    if all(NUMBER_LIKE.fullmatch(line) for line in body) and not any(
        re.search(r"\w,\w|, *\w{4}", line) for line in words[-1:]
    ):
        # Numbers alone, under no header of several names: a comma in them is theirs.
        if not any(
            len(re.split(r"\s+", line)) > 1 and not re.fullmatch(r"\d{1,3}(\s\d{3})+\S*\s*\+?|\S+\s+\+", line)
            for line in body
        ):
            return "\t"
    elif 2 * sum("," in line for line in body) >= len(body) and any("," in line for line in words):
        return ","
    return (
        " "
        if 2 * sum(" " in line for line in body) > len(body)
        else ","
        if any("," in line for line in words[:1])
        else "\t"
    )


def _workbook_rows(content: bytes, sheet: str | None) -> Rows:
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        if content.startswith(b"PK"):
            _check_package(zipfile.ZipFile(io.BytesIO(content)))
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        if sheet is not None and sheet not in book.sheet_names:
            raise InputError(f"The workbook has no sheet '{sheet}'.{suggestion(sheet, book.sheet_names)}")
        sheets = {}
        for name in [sheet] if sheet else book.sheet_names:
            cells = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
            if len(rows := _numbered([cell_text(cell) for cell in row] for row in cells)) > 1:
                sheets[name] = rows
    except (CalamineError, zipfile.BadZipFile, NotImplementedError):
        raise InputError("The file is not a workbook that can be read. Save it as .xlsx or .csv.") from None
    with_numbers = [name for name, rows in sheets.items() if any(_has_number(cells) for _, cells in rows)]
    if len(with_numbers) > 1:
        raise InputError(f"Sheets {', '.join(map(repr, with_numbers))} all hold data. Choose one with reading.sheet.")
    return sheets[with_numbers[0]] if with_numbers else []


def _check_package(package: zipfile.ZipFile) -> None:
    """The workbook reader gives empty text for an error or an uncalculated formula, which would drop a row unseen."""
    if sum(item.file_size for item in package.infolist()) > LARGEST_UNPACKED:
        raise InputError(f"The workbook unpacks to more than {LARGEST_UNPACKED >> 20} MB.")
    for name in package.namelist():
        if name.startswith("xl/worksheets/") and name.endswith(".xml"):
            sheet = package.read(name)
            if found := re.search(rb'<c r="(\w+)"[^>]* t="e"', sheet):
                raise InputError(f"Cell {found[1].decode()} holds an error, not a value.")
            if found := re.search(rb'<c r="(\w+)"(?![^>]* t="str")[^>]*><f[^<]*(</f>)?(<v ?/>|<v></v>)?</c>', sheet):
                raise InputError(
                    f"Cell {found[1].decode()} holds a formula with no value. Open the workbook and save it again."
                )


def _has_number(cells: list[str]) -> bool:
    return any(NUMBER_LIKE.fullmatch(cell) for cell in cells)


def _table(rows: Rows, reading: Reading) -> Table:
    # A spreadsheet's error, such as #N/A, is a cell and not a comment.
    comments = {
        n for n, cells in rows if cells[0][:1] == "#" and cells[0] != "#" and not re.match(r"#[A-ZА-Я/]{3}", cells[0])
    }
    rows = [row for row in rows if row[0] not in comments] if comments else rows
    if not rows:
        raise InputError("The table is empty.")
    start = _header_place(rows)
    if start is None:
        if any(sum(map(bool, cells)) > 1 for _, cells in rows[:100]):
            raise InputError(f"Row {rows[0][0]} should name the columns, for example: time, status, count.")
        header, body = ["time" if cell else "" for cell in rows[0][1]], rows
    else:
        header, body = rows[start][1], rows[start + 1 :]
    if not body:
        raise InputError("The table has a header but no rows.")
    width = len(header)
    check_size(len(body), sum(map(bool, header)))
    for number, cells in body:
        if len(cells) != width:
            if any(cells[width:]):
                raise InputError(f"Row {number} has more cells than the header has names: '{', '.join(cells)[:60]}'.")
            cells[:] = (cells + [""] * width)[:width]
    columns = [[cells[place] for _, cells in body] for place in range(width)]
    kept = [place for place in range(width) if header[place] or any(columns[place])]
    names = [" ".join(header[place].split()) or f"column {place + 1}" for place in kept]
    notes = [f"The header is row {rows[start][0]}; the text above it was skipped."] if start else []
    if inside := sorted(number for number in comments if number > body[0][0]):
        notes.append(f"Rows that begin with # were skipped as comments: {', '.join(map(str, inside[:10]))}.")
    return Table(names, [columns[place] for place in kept], [number for number, _ in body], reading, notes=notes)


def _header_place(rows: Rows) -> int | None:
    """Above the first full row with a number, one of the widest rows that could not be a mistyped record."""
    filled = [sum(map(bool, cells)) for _, cells in rows[:200]]
    usual = Counter(filled).most_common(1)[0][0]
    first = next((n for n, count in enumerate(filled) if count >= usual and _has_number(rows[n][1])), len(filled))
    names = [n for n in range(first) if not any(re.match(r"[-+]?\d\S*$", cell) for cell in rows[n][1])]
    if not names:
        return None
    widest = max(filled[n] for n in names)
    alike = [n for n in names if filled[n] == widest]
    # Of rows that follow each other with no gap, the first is the header: the rest may be records that lack their
    # number.
    return next(n for n in reversed(alike) if n - 1 not in alike or rows[n - 1][0] < rows[n][0] - 1)
