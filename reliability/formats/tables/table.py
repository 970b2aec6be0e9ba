"""A table of text cells, and the options that settle how an ambiguous one is read."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, Self

from pydantic import BaseModel, ConfigDict, Field

from reliability.errors import InputError, suggestion

MOST_ROWS, MOST_COLUMNS = 2_000_000, 200

Status = Literal["failed", "suspended", "left", "interval"]
UNIT_SUFFIX = re.compile(r"(.+?)\s*(?:[(\[]\s*(.*?)\s*[)\]]|[,/]\s*(.*))$")


class Reading(BaseModel):
    """Answers to what a file leaves open. Nothing here is needed for an unambiguous file."""

    model_config = ConfigDict(extra="forbid", defer_build=True)

    decimal: Literal["point", "comma"] | None = Field(None, title="Decimal mark")
    dates: Literal["day_first", "month_first"] | None = Field(None, title="Order of dates")
    censor: Literal["failed", "suspended"] | None = Field(None, title="What 1 means in a column called censor")
    statuses: dict[str, Status] = Field(default_factory=dict, title="Further status words")
    columns: dict[str, str] = Field(default_factory=dict, title="Column for each meaning")
    sheet: str | None = Field(None, title="Sheet of a workbook")

    def over(self, other: "Reading") -> "Reading":
        return other.model_copy(update=self.model_dump(exclude_defaults=True))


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

    def __len__(self) -> int:
        return len(self.row_numbers)

    @classmethod
    def from_records(cls, records: Sequence[Mapping[str, Any]]) -> Self:
        names = list(dict.fromkeys(name for record in records for name in record))
        check_size(len(records), len(names))
        return cls(
            names, [[cell_text(record.get(name)) for record in records] for name in names], range(2, len(records) + 2)
        )

    def written(self, value: object) -> str:
        """A new cell, with a number's decimal mark as this table has it."""
        text = cell_text(value)
        if not isinstance(value, float) or self.reading.decimal == "point":
            return text
        commas = any(
            re.fullmatch(r"[-+]?[\d\s.]+,(\d{1,2}|\d{4,})", cell) for column in self.columns for cell in column[:1000]
        )
        return text.replace(".", ",") if commas or self.reading.decimal == "comma" else text

    def rows(self, start: int = 0, stop: int | None = None) -> list[tuple[str, ...]]:
        return list(zip(*(column[start:stop] for column in self.columns), strict=True))

    def find(self, meaning: str, spellings: Iterable[str] = ()) -> int | None:
        """The column with this meaning: the one named in the reading, else its clean name, else a known spelling."""
        if meaning in self.reading.columns:
            return self.named(self.reading.columns[meaning])
        keys = [(plain(name), plain(split_unit(name)[0])) for name in self.names]
        taken = {plain(name) for name in self.reading.columns.values()}
        for wanted in ({plain(meaning)}, {plain(spelling) for spelling in spellings}):
            found = [number for number, key in enumerate(keys) if wanted.intersection(key) and key[0] not in taken]
            if len(found) > 1:
                listed = " and ".join(f"'{self.names[number]}'" for number in found)
                raise InputError(
                    f"Columns {listed} could each be the {meaning}. Choose one with reading.columns.{meaning}."
                )
            if found:
                return found[0]
        return None

    def named(self, name: str) -> int:
        for number, own in enumerate(self.names):
            if plain(own) == plain(name):
                return number
        raise InputError(f"The table has no column '{name}'.{suggestion(name, self.names)}")

    def need(self, meaning: str, spellings: Iterable[str] = ()) -> int:
        if (column := self.find(meaning, spellings)) is None:
            raise InputError(
                f"The table needs a '{meaning}' column, and has {', '.join(map(repr, self.names))}. "
                f"Rename one, or choose it with reading.columns.{meaning}."
            )
        return column

    def refusal(self, column: int, row: int, complaint: str) -> InputError:
        cell = self.columns[column][row]
        quoted = f"'{cell[:60]}'" if cell else "the empty cell"
        return InputError(f"Row {self.row_numbers[row]}, column '{self.names[column]}': {quoted} {complaint}")

    def ignoring(self, used: Iterable[int | None]) -> list[str]:
        """The reader's notes, with one on the columns that were not used."""
        unused = [f"'{self.names[number]}'" for number in sorted(set(range(len(self.names))) - set(used))]
        return self.notes + ([f"These columns were ignored: {', '.join(unused)}."] if unused else [])


def check_size(rows: int, columns: int) -> None:
    if rows > MOST_ROWS or columns > MOST_COLUMNS:
        raise InputError(f"A table may have at most {MOST_ROWS} rows and {MOST_COLUMNS} columns.")


def cell_text(value: object) -> str:
    if isinstance(value, float):
        text = repr(float(value)).removesuffix(".0")
        # A true number must not look as if its point might separate thousands.
        return text + "0" if text[-4:-3] == "." and "e" not in text else text
    return "" if value is None else str(value).strip()


def plain(name: str) -> str:
    return " ".join(name.casefold().replace("_", " ").replace("-", " ").replace("ё", "е").split())


def split_unit(name: str) -> tuple[str, str]:
    """'Age (h)', 'Age [h]' and 'Age, h' as the name and the unit; also 'age_h', for a known unit."""
    if found := UNIT_SUFFIX.match(name):
        return found[1], found[2] or found[3] or ""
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
        "months": "mo month months мес",
        "years": "y yr year years год лет",
        "cycles": "cycle cycles цикл циклы циклов",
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
