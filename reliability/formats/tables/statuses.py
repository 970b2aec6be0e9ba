"""Which rows are failures, by the words or flags in a status column."""

import re
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from reliability.errors import InputError
from reliability.formats.tables.table import Table, plain, split_unit
from reliability.formats.tables.words import (
    CENSOR,
    CENSORED,
    CODES,
    FAILED,
    NO,
    STATUS,
    SUSPENDED,
    UNSTATED,
    WORDS,
    YES,
)

# Under these names nothing says whether 1 is a failure.
NEUTRAL_NAMES = ("state", "result", "f/s", "состояние", "результат")
MEANINGS = {"failed": "Failed", "suspended": "Suspended", "left": "Found failed", "interval": "Failed in an interval"}


@dataclass(frozen=True)
class Statuses:
    column: int | None
    # Each distinct cell's code, or None if it is not known.
    words: dict[str, int | None]

    def codes(self, table: Table) -> NDArray[np.int64]:
        """UNSTATED where a cell is empty, or there is no such column."""
        if self.column is None:
            return np.full(len(table), UNSTATED)
        for cell, code in self.words.items():
            if code is None:
                raise self._question(table, self.column, cell)
        return np.fromiter(map(self.words.__getitem__, table.columns[self.column]), np.int64, len(table))

    def _question(self, table: Table, column: int, cell: str) -> InputError:
        row = table.columns[column].index(cell)
        if _key(cell) in YES + NO and not _numbered_from_one(set(map(_key, self.words))):
            return table.question(
                column,
                row,
                "is ambiguous, since tools differ.",
                "Set reading.censor to what 1 means: failed or suspended.",
                {
                    "1 is a failure, 0 a suspension": {"censor": "failed"},
                    "1 is a suspension, 0 a failure": {"censor": "suspended"},
                },
            )
        return table.question(
            column,
            row,
            "is not a known status.",
            f"Write failed or suspended, or map it with reading.statuses.{' '.join(cell[:60].split())}.",
            {label: {"statuses": {cell: meaning}} for meaning, label in MEANINGS.items()},
        )


def find_statuses(table: Table) -> Statuses:
    column, one = _column(table)
    if column is None:
        return Statuses(None, {})
    keys = {cell: _key(cell) for cell in dict.fromkeys(table.columns[column])}
    present, words = set(keys.values()), dict(WORDS)
    if "f" in present or table.findings.meanings[column] != "status":
        words["c"] = SUSPENDED  # Minitab's. On its own under status it may as well be 'closed'.
    if one is None and table.reading.censor:
        one = CODES[table.reading.censor]
    if one is not None and not _numbered_from_one(present):
        words |= dict.fromkeys(YES, one) | dict.fromkeys(NO, FAILED + SUSPENDED - one)
    if "t" in present:
        # Beside T, F may be R's 'false' and not 'failed'.
        del words["f"]
    words |= {_key(word): CODES[meaning] for word, meaning in table.reading.statuses.items()}
    return Statuses(column, {cell: words.get(key) if cell else UNSTATED for cell, key in keys.items()})


def _key(cell: str) -> str:
    return re.sub(r"^(\d)[.,]0+(e\+?0+)?$", r"\1", plain(cell))


def _numbered_from_one(present: set[str]) -> bool:
    """R's Surv also takes 1 for a suspension and 2 for a failure."""
    return "2" in present and "0" not in present


def _column(table: Table) -> tuple[int | None, int | None]:
    """The column, and what 1 means in it."""
    chosen = [meaning for meaning in ("censored", "censor") if meaning in table.reading.columns]
    if not chosen and (column := table.find("status", STATUS)) is not None:
        name = plain(split_unit(table.names[column])[0])
        if name in ("censored", *CENSORED):
            return column, SUSPENDED
        return column, None if name in NEUTRAL_NAMES else FAILED
    if chosen != ["censor"] and (column := table.find("censored", CENSORED)) is not None:
        return column, SUSPENDED
    if (column := table.find("censor", CENSOR)) is None and (column := _by_its_words(table)) is not None:
        table.notes.append(f"Column '{table.names[column]}' was read as the status, going by its words.")
    return column, None


def _by_its_words(table: Table) -> int | None:
    """To ignore a column that tells failures from suspensions would turn every row into a failure."""
    for column, cells in enumerate(table.columns):
        if column not in table.findings.meanings and table.names[column] not in table.reading.ignore:
            distinct = set(cells)
            if len(distinct) < 12 and {FAILED, SUSPENDED} <= {WORDS.get(plain(cell)) for cell in distinct}:
                return table.take(column, "status")
    return None
