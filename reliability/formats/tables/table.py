"""A table of text cells, and how its columns are found by name."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Self

from reliability.errors import InputError, suggestion
from reliability.formats.tables.limits import MOST_COLUMNS as MOST_COLUMNS
from reliability.formats.tables.limits import MOST_ROWS as MOST_ROWS
from reliability.formats.tables.limits import check_size as check_size
from reliability.formats.tables.reading import Findings, Question
from reliability.formats.tables.reading import Reading as Reading
from reliability.formats.tables.reading import Status as Status
from reliability.formats.text import cleaned

UNIT_SUFFIX = re.compile(r"([^(\[]+?) ?[(\[](.*)[)\]]$|([^,/]+?) ?[,/](.*)$")
# What a workbook reader puts in place of a formula that was saved with no value.
UNCALCULATED = "#FORMULA!"
ERROR_CELL = re.compile(r"#[A-ZА-ЯÄÖÜ¡¿/0_.]{2,20}[!?]|#(N/[ADB]|Н/Д|NV|GETTING_DATA)|Err:\d{3}")
# How R, Minitab, pandas and databases write that there is no value.
MISSING = frozenset({"", "*", "NA", "<NA>", "NULL", "NaT"})
LONGEST_NAME = 200


@dataclass
class Table:
    names: list[str]
    columns: list[list[str]]
    # As a spreadsheet numbers them.
    row_numbers: Sequence[int]
    reading: Reading = field(default_factory=Reading)
    # Whether `1.234` may be a thousand and more, as in the locales that separate cells by semicolons.
    points_may_group: bool = False
    notes: list[str] = field(default_factory=list)
    # Whether true numbers, which are written here with a point, stand beside text of any locale.
    from_workbook: bool = False
    # Where each column stood in its file, counted from 0.
    places: Sequence[int] = ()
    findings: Findings = field(default_factory=Findings)

    def __len__(self) -> int:
        return len(self.row_numbers)

    @classmethod
    def from_records(cls, records: Sequence[Mapping[str, Any]], indented: bool = False) -> Self:
        names = list(dict.fromkeys(name for record in records for name in record))
        check_size(len(records), len(names))
        text = _indented_text if indented else cell_text
        columns = [[text(record.get(name)) for record in records] for name in names]
        return cls([cleaned(name) for name in names], columns, range(2, len(records) + 2))

    def written(self, value: object) -> str:
        """A new cell, with a number's decimal mark as this table has it."""
        text = cell_text(value)
        return text.replace(".", ",") if isinstance(value, float) and self.has_decimal_commas() else text

    def has_decimal_commas(self) -> bool:
        if self.reading.decimal:
            return self.reading.decimal == "comma"
        return any(
            re.fullmatch(r"[-+]?([\d\s.]+,(\d{1,2}|\d{4,})|(0|[\d\s.]{4,}),\d+)\+?", cell)
            for column in self.columns
            for cell in column[:1000]
        )

    def rows(self, start: int = 0, stop: int | None = None) -> list[tuple[str, ...]]:
        return list(zip(*(column[start:stop] for column in self.columns), strict=True))

    def matching(self, meaning: str, spellings: Iterable[str] = ()) -> list[int]:
        """The column named in the reading, else those with the clean name, else those with a known spelling."""
        if meaning in self.reading.columns:
            return [self._number(self.reading.columns[meaning])]
        keys = [(plain(name), plain(split_unit(name)[0])) for name in self.names]
        taken = {plain(name) for name in [*self.reading.columns.values(), *self.reading.ignore]}
        for wanted in ({plain(meaning)}, {plain(spelling) for spelling in spellings}):
            if found := [number for number, key in enumerate(keys) if wanted.intersection(key) and key[0] not in taken]:
                return found
        return []

    def find(self, meaning: str, spellings: Iterable[str] = ()) -> int | None:
        """The one column with this meaning, if there is any."""
        found = self.matching(meaning, spellings)
        if len(found) > 1:
            listed = " and ".join(f"'{self.names[number]}'" for number in found)
            raise Question(
                f"Columns {listed} could each be the {meaning.replace('_', ' ')}.",
                f"Choose one with reading.columns.{meaning}.",
                self._as_answers(meaning, found),
            )
        return self.take(found[0], meaning) if found else None

    def need(self, meaning: str, spellings: Iterable[str] = ()) -> int:
        if (column := self.find(meaning, spellings)) is None:
            raise Question(
                f"The table needs a '{meaning}' column, and has {', '.join(map(repr, self.names[:30]))}.",
                f"Rename one, or choose it with reading.columns.{meaning}.",
                self._as_answers(meaning, range(len(self.names))[:30]),
            )
        return column

    def named(self, name: str) -> int:
        self.refuse_errors(column := self._number(name))
        return column

    def take(self, column: int, meaning: str) -> int:
        self.findings.meanings[column] = meaning
        self.refuse_errors(column)
        return column

    def _number(self, name: str) -> int:
        if name in self.names:
            return self.names.index(name)
        for number, own in enumerate(self.names):
            if plain(own) == plain(name):
                return number
        raise InputError(f"The table has no column '{name}'.{suggestion(name, self.names)}")

    def _as_answers(self, meaning: str, columns: Iterable[int]) -> dict[str, dict[str, Any]]:
        return {self.names[column]: {"columns": {meaning: self.names[column]}} for column in columns}

    def refuse_errors(self, column: int) -> None:
        cells = self.columns[column]
        if "#" not in (whole := "".join(cells)) and "Err:" not in whole:
            return
        for row in (row for row, cell in enumerate(cells) if ERROR_CELL.fullmatch(cell)):
            where = f"Cell {address(self.row_numbers[row], self.places[column])}" if self.places else "The cell"
            fault = "a formula that was never calculated. Open the workbook and save it again"
            raise self.refusal(
                column, row, f"is not a value. {where} holds {fault if cells[row] == UNCALCULATED else 'an error'}."
            )

    def refusal(self, column: int, row: int, complaint: str) -> InputError:
        cell = self.columns[column][row]
        quoted = f"'{cell[:60]}'" if cell else "the empty cell"
        return InputError(f"Row {self.row_numbers[row]}, column '{self.names[column]}': {quoted} {complaint}")

    def question(
        self, column: int, row: int, doubt: str, advice: str, answers: Mapping[str, Mapping[str, Any]]
    ) -> Question:
        return Question(str(self.refusal(column, row, doubt)), advice, answers)

    def ignoring(self, used: Iterable[int | None]) -> list[str]:
        """The reader's notes, with one on the columns that were not used."""
        unused = [f"'{self.names[number]}'" for number in sorted(set(range(len(self.names))) - set(used))]
        return list(dict.fromkeys(self.notes)) + (
            [f"These columns were ignored: {', '.join(unused)}."] if unused else []
        )


def address(row: int, place: int) -> str:
    """As in A1."""
    letters = ""
    while place >= 0:
        letters, place = chr(ord("A") + place % 26) + letters, place // 26 - 1
    return f"{letters}{row}"


def cell_text(value: object) -> str:
    if isinstance(value, float):
        text = repr(float(value)).removesuffix(".0")
        # A true number must not look as if its point might separate thousands.
        return text + "0" if text[-4:-3] == "." and "e" not in text else text
    return "" if value is None else cleaned(str(value)).strip()


def _indented_text(value: object) -> str:
    return cleaned(value).rstrip() if isinstance(value, str) else cell_text(value)


def plain(name: str) -> str:
    """A name or a word without its case and punctuation. R writes 'State End Time' as 'State.End.Time'."""
    folded = unicodedata.normalize("NFKC", name).casefold().replace("ё", "е")
    return " ".join(re.sub(r"_|(?<!^)-|-(?!\d)|(?<!\d)\.|\.(?!\d)|:$", " ", folded).split())


def split_unit(name: str) -> tuple[str, str]:
    """'Age (h)', 'Age [h]' and 'Age, h' as the name and the unit; also 'age_h', for a known unit."""
    if found := UNIT_SUFFIX.match(name[:LONGEST_NAME]):
        return found[1] or found[3], (found[2] or found[4] or "").strip()
    words = plain(name).split()
    if len(words) > 1 and words[-1] in UNITS:
        return " ".join(words[:-1]).removesuffix(" in"), words[-1]
    return name, ""


UNITS = {
    spelling: unit
    for unit, spellings in {
        "s": "s sec second seconds с сек",
        "min": "min minute minutes мин",
        "h": "h hr hrs hour hours ч час часы часов",
        "days": "d day days сут сутки дни дней",
        "weeks": "wk week weeks нед",
        "months": "mo mon month months мес",
        "years": "y yr yrs year years год лет",
        "cycles": "cyc cycle cycles цикл циклы циклов",
        "km": "km км",
        "miles": "mi mile miles",
    }.items()
    for spelling in spellings.split()
}
SECONDS = {"s": 1, "min": 60, "h": 3600, "days": 86400, "weeks": 604800, "months": 2629800, "years": 31557600}


def unit_name(written: str) -> str:
    """One spelling for each unit, so that 'hours' and 'h' compare equal."""
    key = written.casefold().strip(" .")
    return UNITS.get(key, key)
