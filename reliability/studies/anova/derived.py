"""The response: a column, or arithmetic on columns."""

import keyword
import re
import unicodedata

import numpy as np

from reliability.core import formula
from reliability.core.arrays import Floats, Numeric
from reliability.errors import InputError, within
from reliability.formats.tables.cells import numbers, without
from reliability.formats.tables.table import Table, plain, split_unit
from reliability.studies.anova.inputs import AnovaStudy

SIGNS = str.maketrans({"√": "sqrt", "²": "^2", "³": "^3", "−": "-", "×": "*", "·": "*"})
FUNCTIONS = formula.ARITHMETIC | {"ln": formula.ARITHMETIC["log"]}
LARGEST = 1e100


def _variable(name: str) -> str:
    """As the parser sees it. A column may be called `yield`, which the parser would take for a word of its own."""
    word = re.sub(r"\W+", "_", unicodedata.normalize("NFKC", name)).strip("_")
    return word + "_" * keyword.iskeyword(word)


class Responses:
    """A row that lacks a number which a formula needs is missing. One where the arithmetic fails is refused."""

    def __init__(self, table: Table) -> None:
        self.table, self.used = table, set[int]()
        self.columns: dict[str, set[int]] = {}
        for column, name in enumerate(table.names):
            for spelling in (name, split_unit(name)[0]):
                self.columns.setdefault(_variable(spelling), set()).add(column)
        # Each with whether a cell that it needs is empty.
        self.known: dict[str, tuple[Numeric, Numeric]] = {} if "pi" in self.columns else {"pi": (np.pi, False)}

    def column(self, column: int) -> Floats:
        self.used.add(column)
        return numbers(self.table, column, without(self.table.columns[column]), required=False)

    def define(self, name: str, term: float | str) -> None:
        if not name.isidentifier():
            raise InputError("A derived name must be one word of letters, digits and _, and start with a letter.")
        if _variable(name) in self.columns:
            raise InputError("The table has a column of this name. Choose another.")
        self.known[_variable(name)] = self.evaluate(term) if isinstance(term, str) else (np.float64(term), False)

    def evaluate(self, text: str) -> tuple[Numeric, Numeric]:
        names = self.known.keys() | self.columns.keys()
        written = re.sub(
            r"\w+",
            lambda word: word[0] + "_" * (keyword.iskeyword(word[0]) and f"{word[0]}_" in names),
            text.translate(SIGNS),
        )
        term = formula.parse(written, FUNCTIONS, names)
        needed = {name: self._value(name) for name in formula.walk(term) if isinstance(name, str)}
        values = formula.evaluate(
            term,
            lambda call, arguments: FUNCTIONS[call.name].apply(*arguments),
            {name: value for name, (value, _) in needed.items()},
        )
        missing = np.zeros(len(self.table), bool)
        for _, own in needed.values():
            missing |= own
        if (failed := ~missing & ~np.isfinite(values)).any():
            raise InputError(
                f"Row {self.table.row_numbers[int(failed.argmax())]}: '{text[:60]}' gives no finite number. "
                "Look for a division by 0, or a root or logarithm of a negative number."
            )
        return np.where(missing, np.nan, values), missing

    def _value(self, name: str) -> tuple[Numeric, Numeric]:
        if name not in self.known:
            if len(self.columns[name]) > 1:
                raise InputError(f"'{name}' could be more than one column. Rename one of them.")
            values = self.column(*self.columns[name])
            self.known[name] = values, np.isnan(values)
        return self.known[name]


def column_called(table: Table, name: str) -> int | None:
    """By its whole name, or else by its name without the unit."""
    for spelling in (lambda own: own, lambda own: split_unit(own)[0]):
        found = [column for column, own in enumerate(table.names) if plain(spelling(own)) == plain(name)]
        found = [column for column in found if table.names[column] == name] or found
        if len(found) > 1:
            raise InputError(f"'{name}' could be more than one column. Rename one of them.")
        if found:
            return found[0]
    return None


def response_of(study: AnovaStudy, table: Table) -> tuple[str, Floats, set[int]]:
    """Its title, its value in each row (NaN where missing), and the columns that it came from."""
    responses = Responses(table)
    for name, term in study.derived.items():
        with within("derived", name):
            responses.define(name, term)
    with within("response"):
        column = None if study.response in study.derived else column_called(table, study.response)
        if column is None and study.response not in study.derived and re.fullmatch(r"[\w ]+", study.response):
            column = table.named(study.response)
        values = responses.evaluate(study.response)[0] if column is None else responses.column(column)
        if (huge := np.abs(values) > LARGEST).any():
            raise InputError(f"Row {table.row_numbers[int(huge.argmax())]}: the response is too large to square.")
    return study.response if column is None else table.names[column], values, responses.used
