"""From a text file or a workbook to a table."""

import re

from reliability.errors import InputError, suggestion
from reliability.formats import text as texts
from reliability.formats.tables import delimited, header
from reliability.formats.tables.assemble import assemble, opening_rows
from reliability.formats.tables.limits import LARGEST_FILE
from reliability.formats.tables.reading import Findings, Question, Reading
from reliability.formats.tables.separator import SEPARATORS, separator_of
from reliability.formats.tables.table import Table
from reliability.formats.tables.words import known_names
from reliability.formats.workbooks import SIGNATURES, Sheet, sheets_of

SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".prn", ".xlsx", ".xlsm", ".xls", ".ods")
SEPARATOR_NAMES = {character: name for name, character in SEPARATORS.items()}


def read_table(
    content: bytes, reading: Reading | None = None, findings: Findings | None = None, indented: bool = False
) -> Table:
    """`indented` keeps the spaces before a cell's text, and turns a workbook's indents into spaces."""
    reading, findings = reading or Reading(), findings or Findings()
    if len(content) > LARGEST_FILE:
        raise InputError(f"A table's file may be at most {LARGEST_FILE >> 20} MB.")
    read = _from_workbook if content.startswith(SIGNATURES) else _from_text
    return read(content, reading, findings, indented)


def _from_text(content: bytes, reading: Reading, findings: Findings, indented: bool) -> Table:
    findings.encoding = reading.encoding or texts.encoding_of(content)
    text = texts.decode_as(content, findings.encoding)
    if re.match(r"(?i)\s{0,100}<(\?xml|!doctype|html|table)", text):
        raise InputError("The file is a web page or XML, whatever its name. Open it and save it as .xlsx or .csv.")
    declared = re.match(r'(?i)"?sep=([^"\n])"?[^\w\n]*\n', text)
    text = text[declared.end() :] if declared else text
    separator = SEPARATORS.get(reading.separator or "") or (declared[1] if declared else separator_of(text))
    findings.separator = SEPARATOR_NAMES.get(separator, separator)
    row_names = text.startswith('"') or separator in "\t "
    table = assemble(delimited.batches(text, separator, indented), reading, findings, indented, row_names)
    table.points_may_group = separator == ";"
    if not reading.encoding and findings.encoding.startswith("cp") and texts.looks_garbled(text):
        table.notes.append("Some letters look wrong. If they are, name the file's code page with reading.encoding.")
    return table


def _from_workbook(content: bytes, reading: Reading, findings: Findings, indented: bool) -> Table:
    sheets = sheets_of(content)
    findings.sheets = [sheet.name for sheet in sheets]
    if reading.sheet is None:
        sheet, others = _sheet_with_data(sheets)
    elif reading.sheet in findings.sheets:
        sheet, others = sheets[findings.sheets.index(reading.sheet)], []
    else:
        raise InputError(f"The workbook has no sheet '{reading.sheet}'.{suggestion(reading.sheet, findings.sheets)}")
    findings.sheet = sheet.name
    table = assemble(sheet.batches(), reading, findings, indented)
    table.from_workbook = True
    if others:
        table.notes.append(f"The table is from sheet '{sheet.name}'. These were not read: {_named(others)}.")
    return table


def _sheet_with_data(sheets: list[Sheet]) -> tuple[Sheet, list[Sheet]]:
    """Also the others that hold numbers."""
    if len(sheets) == 1:
        return sheets[0], []
    openings = {sheet: rows for sheet in sheets if len(rows := opening_rows(sheet.batches())[0]) > 1}
    numeric = {sheet: sum(header.has_number(cells) for _, cells in rows) for sheet, rows in openings.items()}
    shown = [sheet for sheet in openings if not sheet.hidden] or list(openings)
    with_numbers = [sheet for sheet in shown if numeric[sheet]]
    # A sheet of notes may hold a date or two, but has no header and few rows.
    likely = [sheet for sheet in with_numbers if numeric[sheet] > 3 or _has_header(openings[sheet])]
    found = likely or with_numbers or [sheet for sheet in shown if _has_header(openings[sheet])] or shown
    if not found:
        raise InputError("The table is empty.")
    if len(found) > 1:
        answers = {sheet.name: {"sheet": sheet.name} for sheet in found}
        raise Question(f"Sheets {_named(found)} all hold data.", "Choose one with reading.sheet.", answers)
    return found[0], [sheet for sheet in openings if numeric[sheet] and sheet is not found[0]]


def _has_header(rows: list[header.Row]) -> bool:
    place = header.header_place(rows)
    return place is not None and bool(known_names(rows[place][1]))


def _named(sheets: list[Sheet]) -> str:
    return ", ".join(repr(sheet.name) for sheet in sheets[:20])
