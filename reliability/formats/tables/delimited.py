"""From text to rows of cells: separated by a character, or aligned with spaces."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice

from reliability.errors import InputError
from reliability.formats.tables.cells import is_number
from reliability.formats.tables.header import NUMBER_LIKE, Batch
from reliability.formats.tables.limits import MOST_CELLS, MOST_ROWS, check_size
from reliability.formats.tables.reading import Question
from reliability.formats.tables.table import UNITS, unit_name
from reliability.formats.tables.words import known_names

# No text holds a null character, so that one leaves every line whole.
SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|", "spaces": " ", "none": "\0"}
BATCH, LONGEST_LINE = 2000, 1 << 20
# A last line that counts as blank. If it turns up inside a cell, a quote was left open.
LAST_LINE = "\x1e"
WORD, PHRASE = re.compile(r'"[^"]*"(?!\S)|\S+'), re.compile(r"\S+(?: \S+)*")
Span = tuple[int, int]


def separator_of(text: str) -> str:
    lines = [line.strip(" ") for line in _sample(text)]
    bare = [re.sub(r'"([^"]*)"', lambda cell: re.sub(r"[\t;,| ]", "_", cell[1]) or "_", line) for line in lines]
    start = next((n for n, line in enumerate(bare) if re.search(r"(^|[\t;,| ])[-+]?[\d.]+($|[\t;,| +])", line)), 0)
    body = bare[max(start, len(bare) // 2) :]
    for separator in "\t;|":
        if 2 * sum(separator in line for line in body) > len(body):
            return separator
    if all(line.endswith(",") for line in bare):
        return ","
    for separator in [*"\t;|,", "  "]:
        if any(_names_columns(line, separator) for line in bare[: start + 1]):
            return separator[0]
    words = [line for line in bare if not NUMBER_LIKE.fullmatch(line)]
    several_names = any(re.search(r"\w,\w|, *\w{4}", line) and not _is_one_name(line) for line in words[-1:])
    if all(NUMBER_LIKE.fullmatch(line) for line in body) and not several_names:
        # Numbers alone, under no header of several names: a comma in them is theirs.
        if all(" " not in line or is_number(line.rstrip("+ ")) for line in body):
            _refuse_flags(bare, headed=bool(words))
            return SEPARATORS["none"]
    elif 2 * sum("," in line for line in body) >= len(body) and any("," in line for line in words):
        spaced = all(re.search(r"\S +\S", line) and not re.search(r"\D,|,\D", line) for line in body)
        return " " if spaced and "," not in words[0] else ","
    if 2 * sum(" " in line for line in body) > len(body) and not (words and _is_one_name(words[0]) and not start):
        return " "
    return "," if any("," in line and not _is_one_name(line) for line in words[:1]) else SEPARATORS["none"]


def _sample(text: str) -> list[str]:
    lines = text[:100_000].split("\n")[: -1 if len(text) > 100_000 else None]
    filled = [line[:5000] for line in lines if line.strip()]
    return [line for line in filled if not re.match(r"#(?!\d)", line)][:200] or filled[:200]


def _names_columns(line: str, separator: str) -> bool:
    return sum(bool(known_names([cell.strip()])) for cell in line.split(separator)) > 1 and not _is_one_name(line)


def _is_one_name(line: str) -> bool:
    """As 'Time to failure' and 'Time, hours' are."""
    name, _, unit = line.partition(", ")
    return "," not in name and bool(known_names([name])) and (not unit or unit_name(unit) in UNITS)


def _refuse_flags(lines: list[str], headed: bool) -> None:
    if not headed and len(lines) > 1 and all(re.fullmatch(r"\d+,[01]", line) for line in lines):
        raise Question(
            f"'{lines[0]}' could be one number with a decimal comma, or two cells.",
            "Set reading.separator to none or comma.",
            {"One number": {"separator": "none"}, "Two cells": {"separator": "comma"}},
        )


def batches(text: str, separator: str, indented: bool = False) -> Iterator[Batch]:
    """`indented` keeps the spaces with which a cell begins."""
    check_size(text.count("\n") - MOST_ROWS // 10, 0)
    if separator != " " and text.count(separator) > 2 * MOST_CELLS:
        check_size(MOST_CELLS, 2)
    lines = chain.from_iterable(map(io.StringIO, _pieces(text)))
    if separator == " ":
        rows, first = map(_Aligned(_sample(text)).cells, lines), 1
        while batch := list(islice(rows, BATCH)):
            yield range(first, first := first + len(batch)), batch
        return
    reader, first = csv.reader(chain(lines, [LAST_LINE]), delimiter=separator, skipinitialspace=not indented), 1
    try:
        while (before := reader.line_num, batch := list(islice(reader, BATCH)))[1]:
            if reader.line_num - before > len(batch):
                _refuse_open_quotes(first, batch, separator)
            yield range(first, first := first + len(batch)), batch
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


class _Aligned:
    """Cells between runs of spaces. Where a line has too few, their places tell which are empty."""

    def __init__(self, sample: list[str]) -> None:
        body = sample[len(sample) // 2 :]
        phrases = [cell for line in body for cell in PHRASE.findall(line) if " " in cell]
        padded = 2 * sum("  " in line.strip() for line in sample) > len(sample) or all(
            "  " in line.strip() for line in body
        )
        run_together = any('"' in cell or (is_number(cell.split()[0]) and not is_number(cell)) for cell in phrases)
        self.pattern = PHRASE if padded and not run_together else WORD
        found = [[match.span() for match in self.pattern.finditer(line)] for line in sample]
        counts = Counter(map(len, found[len(found) // 2 :]))
        named = [len(spans) for line, spans in zip(sample, found, strict=True) if _names_columns(line, "  ")]
        self.width = max([*counts, *named[:1]], default=1)
        full = [spans for spans in found if len(spans) == self.width]
        self.spans = [(min(a for a, _ in own), max(b for _, b in own)) for own in zip(*full, strict=True)]
        if any(left[1] > right[0] for left, right in zip(self.spans, self.spans[1:], strict=False)) or not any(
            "  " in line or line.startswith(" ") for line in sample
        ):
            self.spans = []

    def cells(self, line: str) -> list[str]:
        if line.startswith("#"):
            return [line]
        cells = self.pattern.findall(line)
        if len(cells) < self.width:
            cells = self._placed(line) or cells
        return (
            [cell[1:-1] if len(cell) > 1 and cell[0] == cell[-1] == '"' else cell for cell in cells]
            if '"' in line
            else cells
        )

    def _placed(self, line: str) -> list[str] | None:
        words = list(WORD.finditer(line))
        if len(words) == self.width and not any(is_number(word[0]) for word in words):
            return [word[0] for word in words]  # A header is often set tighter than its columns.
        cells = [""] * len(self.spans)
        for word in words if cells else ():
            overlaps = [min(word.end(), end) - max(word.start(), start) for start, end in self.spans]
            place = overlaps.index(max(overlaps))
            cells[place] = f"{cells[place]} {word[0]}".lstrip()
        return cells
