"""A table's preview, laid out for its page: what was found, and a control for each thing that can be corrected."""

import json
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from reliability.errors import InputError
from reliability.formats.tables.life import is_life_table, life_records
from reliability.formats.tables.reading import Question
from reliability.formats.tables.statuses import MEANINGS, find_statuses
from reliability.formats.tables.table import Table
from reliability.formats.tables.words import CODES
from reliability.projects.services.uploads import Preview

ROWS_SHOWN, WORDS_SHOWN, PARTS_SHOWN, LONGEST_CELL = 12, 30, 200, 80

ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16": "UTF-16",
    "cp1251": "Windows-1251",
    "cp1252": "Windows-1252",
    "cp1250": "Windows-1250",
    "cp866": "DOS Cyrillic",
    "gbk": "Chinese (GBK)",
    "cp932": "Japanese (Shift JIS)",
    "cp949": "Korean",
}
SEPARATORS = {
    "comma": "Comma",
    "semicolon": "Semicolon",
    "tab": "Tab",
    "bar": "Bar",
    "spaces": "Spaces",
    "none": "None: one column",
}
DECIMALS = {"point": "Point: 1,234.5", "comma": "Comma: 1.234,5"}
DATES = {
    "day_first": "Day first",
    "month_first": "Month first",
    "serial": "Day numbers",
    "meter": "Meter readings",
    "ages": "Ages",
}
COLUMN_MEANINGS = {
    "time": "Time or age",
    "status": "Status",
    "count": "Count of units",
    "mode": "Failure mode",
    "censored": "1 if suspended",
    "censor": "Censoring code",
    "time_end": "End of interval",
    "last_inspected": "Last inspected",
    "entry": "Age at entry",
    "start": "Start or installed",
    "end": "End or removed",
    "failures": "Times of failures",
    "suspensions": "Times of suspensions",
    "unit": "Name of the unit",
    "value": "Measured value",
    "frequency": "Frequency, Hz",
    "density": "Spectral density",
}
HOLDS = {"life": "Life data", "other": "Other data"}


@dataclass(frozen=True)
class Control:
    """A list to choose from, or else a box of the given type."""

    option: str
    label: str
    value: object
    found: object = None
    choices: dict[str, str] | None = None
    type: str = "number"

    @property
    def automatic(self) -> str:
        """What an empty control stands for."""
        if self.found is None or self.value is not None:
            return "Work it out"
        return f"{(self.choices or {}).get(str(self.found), self.found)} (found)"


def laid_out(
    preview: Preview, meanings: dict[str, str], holds: str | None, optional: Question | None
) -> dict[str, Any]:
    """`holds` is what a data set was taken for, and None for any other table."""
    question = preview.refusal if isinstance(preview.refusal, Question) else optional
    understood = preview.understood
    return {
        "understood": understood,
        "outline": understood and understood.outline[:PARTS_SHOWN],
        "holds": holds,
        "problems": []
        if question or not preview.refusal
        else [problem.message for problem in preview.refusal.problems],
        "question": question and question.cause,
        "answers": [(label, json.dumps(patch)) for label, patch in question.answers.items() if label]
        if question
        else [],
        "asks_date": question and any("as_of" in patch for patch in question.answers.values()),
        "controls": _controls(preview, holds),
        "corrected": bool(preview.reading.model_dump(exclude_defaults=True)),
        "meanings": meanings,
        "columns": _columns(preview, holds),
        "rows": _rows(preview),
        "row_count": len(preview.table) if preview.table else 0,
        "words": _words(preview.table) if preview.table and holds == "life" else [],
        "statuses": MEANINGS,
    }


def column_meanings(table: Table) -> list[tuple[str, str]]:
    """A saved table's names, each with the words for its meaning, if it has one."""
    with suppress(InputError):
        if is_life_table(table):
            life_records(table)
    chosen = {name: meaning for meaning, name in table.reading.columns.items()}
    meanings = (table.findings.meanings.get(n) or chosen.get(name, "") for n, name in enumerate(table.names))
    unused = "Not used" if table.findings.meanings else ""
    return [(name, COLUMN_MEANINGS.get(own, own) or unused) for name, own in zip(table.names, meanings, strict=True)]


def _controls(preview: Preview, holds: str | None) -> list[Control]:
    reading, found = preview.reading, preview.findings
    controls = []
    if found.sheets:
        controls.append(Control("sheet", "Sheet", reading.sheet, found.sheet, {name: name for name in found.sheets}))
    if found.encoding:
        encoding = found.encoding.removesuffix("-le").removesuffix("-be")
        controls.append(Control("encoding", "Encoding", reading.encoding, encoding, ENCODINGS))
        controls.append(Control("separator", "Separator", reading.separator, found.separator, SEPARATORS))
    if found.sheets or found.encoding:
        header = "None" if found.header_row == 0 else found.header_row
        controls.append(Control("header_row", "Header row", reading.header_row, header))
        controls.append(Control("last_row", "Last row", reading.last_row, found.last_row))
    controls.append(Control("decimal", "Decimal mark", reading.decimal, found.decimal, DECIMALS))
    if "start" in found.meanings.values() or reading.dates:
        controls.append(Control("dates", "Dates", reading.dates, found.dates, DATES))
    if reading.as_of:
        controls.append(Control("as_of", "In service as of", reading.as_of, type="date"))
    if holds:
        controls.append(Control("holds", "The table holds", reading.holds, holds, HOLDS))
    return controls


def _columns(preview: Preview, holds: str | None) -> list[tuple[str, str]]:
    """Each name, with its meaning: 'ignore' if it is not used, and empty if that is not known yet."""
    chosen = {name: meaning for meaning, name in preview.reading.columns.items()}
    chosen |= dict.fromkeys(preview.reading.ignore, "ignore")
    rest = "ignore" if preview.understood and holds != "other" else ""
    names = preview.table.names if preview.table else []
    return [(name, preview.findings.meanings.get(n) or chosen.get(name, rest)) for n, name in enumerate(names)]


def _rows(preview: Preview) -> list[tuple[int, list[str]]]:
    """The table's first rows; or the file's, if it has not got as far as a table."""
    if table := preview.table:
        rows = list(zip(table.row_numbers, map(list, table.rows(0, ROWS_SHOWN)), strict=False))
    else:
        rows = preview.findings.opening[:ROWS_SHOWN]
    return [(number, [cell[:LONGEST_CELL] for cell in cells[:500]]) for number, cells in rows]


def _words(table: Table) -> list[tuple[str, int, str]]:
    """Each status word, how many rows have it, and what it is taken to mean."""
    with suppress(InputError):
        statuses, names = find_statuses(table), {code: name for name, code in CODES.items()}
        if statuses.column is not None:
            cells = table.columns[statuses.column]
            words = [(word, code) for word, code in statuses.words.items() if word][:WORDS_SHOWN]
            return [(word, cells.count(word), "" if code is None else names[code]) for word, code in words]
    return []
