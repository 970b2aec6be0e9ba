"""From rows of cells to a table: its header, its records, and a note on whatever else there was."""

import re
from array import array
from collections.abc import Iterator, Sequence
from itertools import chain

from reliability.errors import InputError
from reliability.formats.tables import header
from reliability.formats.tables.cells import counts_rows
from reliability.formats.tables.header import Batch, Row
from reliability.formats.tables.limits import check_size
from reliability.formats.tables.reading import Findings, Question, Reading
from reliability.formats.tables.table import Table, plain
from reliability.formats.tables.words import TOTAL

OPENING = 200
# A row whose first cell is empty or begins so may be blank, a comment or a rule.
NEEDS_A_LOOK = re.compile(r"\n(?:[\n#=]|[-+:]--)")


def opening_rows(batches: Iterator[Batch]) -> tuple[list[Row], Iterator[Batch]]:
    """The first rows that hold anything, and all the batches again."""
    rows: list[Row] = []
    kept: list[Batch] = []
    for numbers, batch in batches:
        places = [n for n, cells in enumerate(batch) if any(map(str.strip, cells))]
        kept.append(([numbers[n] for n in places], [batch[n] for n in places]))
        rows += [(numbers[n], [cell.strip() for cell in batch[n]]) for n in places[: OPENING - len(rows)]]
        if len(rows) == OPENING:
            break
    return rows, chain(kept, batches)


def assemble(
    batches: Iterator[Batch], reading: Reading, findings: Findings, indented: bool = False, row_names: bool = False
) -> Table:
    """`row_names` allows for R's write.table, which gives its first column no name."""
    findings.opening, batches = opening_rows(batches)
    for _, cells in findings.opening:
        check_size(0, max(place for place, cell in enumerate(cells) if cell) + 1)
    rows = [row for row in findings.opening if not header.is_comment(row[1]) and not header.is_rule(row[1])]
    if not rows:
        raise InputError("The table is empty.")
    findings.header_row, names = _header(rows, reading, findings)
    below = [row for row in rows if row[0] > findings.header_row]
    units = below.pop(0) if findings.header_row and below and header.units_row(below) else (findings.header_row, [])
    if row_names and _has_row_names(names, below):
        names = ["", *names]
    body = _Body(len(names), units[0] + 1, reading.last_row, indented)
    for numbers, batch in batches:
        body.add(numbers, batch)
    if not body.numbers:
        raise InputError("The table has a header but no rows.")
    if reading.last_row is None:
        body.drop_totals()
    findings.last_row = body.numbers[-1]
    places = [place for place, name in enumerate(names) if name or any(body.columns[place])]
    names, notes = header.column_names(names, units[1]), body.notes
    if units[1]:
        notes.insert(0, f"Row {units[0]} was read as the columns' units.")
    if rows[0][0] < findings.header_row:
        notes.insert(0, f"The header is row {findings.header_row}; the text above it was skipped.")
    columns = [body.columns[place] for place in places]
    return Table([names[n] for n in places], columns, body.numbers, reading, False, notes, False, places, findings)


def _header(rows: list[Row], reading: Reading, findings: Findings) -> Row:
    """Row 0 if the table has none."""
    width = max(len(cells) for _, cells in rows)
    comments = [row for row in findings.opening if row[0] < rows[0][0]]
    if reading.header_row:
        for number, cells in findings.opening:
            if number == reading.header_row:
                return header.commented_header([(number, cells)], width) or (number, cells)
        raise InputError(f"Row {reading.header_row} is empty, or not among the first {OPENING}: it is not the header.")
    if reading.header_row is None:
        if (place := header.header_place(rows)) is not None:
            return rows[place]
        if commented := header.commented_header(comments, width):
            return commented
    if all(sum(map(bool, cells)) == 1 for _, cells in rows):
        return 0, ["time" if cell else "" for cell in rows[0][1]]
    if reading.header_row is None:
        raise Question(
            f"Row {rows[0][0]} should name the columns, for example: time, status, count.",
            "If it does, set reading.header_row to that row. If no row does, set it to 0, and use reading.columns.",
            {"There is no header": {"header_row": 0}, f"Row {rows[0][0]} is the header": {"header_row": rows[0][0]}},
        )
    return 0, [""] * width


def _has_row_names(names: list[str], rows: list[Row]) -> bool:
    firsts = [cells[0] for _, cells in rows]
    numbered = counts_rows(firsts) or (all(names) and len(set(firsts)) == len(firsts))
    return len(rows) > 1 and numbered and all(len(cells) == len(names) + 1 and cells[-1] for _, cells in rows)


class _Body:
    """The rows below the header, gathered into columns."""

    def __init__(self, width: int, first: int, last: int | None, indented: bool) -> None:
        self.columns: list[list[str]] = [[] for _ in range(width)]
        self.numbers = array("l")
        self.first, self.last, self.strip = first, last, str.rstrip if indented else str.strip
        self.comments: list[int] = []
        self.totals: list[int] = []
        self.past_the_end = self.characters = 0

    def add(self, numbers: Sequence[int], rows: list[list[str]]) -> None:
        self.characters += sum(map(len, chain.from_iterable(rows)))
        check_size(len(self.numbers), len(self.columns), self.characters)
        if not rows or not self._all_records(numbers, rows):
            kept = [(n, record) for n, cells in zip(numbers, rows, strict=True) if (record := self._record(n, cells))]
            numbers, rows = [n for n, _ in kept], [record for _, record in kept]
        self.numbers.extend(numbers)
        for column, cells in zip(self.columns, zip(*rows, strict=True), strict=False):
            column.extend(map(self.strip, cells))
        check_size(len(self.numbers), len(self.columns))

    def _all_records(self, numbers: Sequence[int], rows: list[list[str]]) -> bool:
        """A quick test that spares most batches a look at each row."""
        return (
            numbers[0] >= self.first
            and (self.last is None or numbers[-1] <= self.last)
            and set(map(len, rows)) == {len(self.columns)}
            and not NEEDS_A_LOOK.search("\n".join(["", *[cells[0].strip() for cells in rows], ""]))
        )

    def _record(self, number: int, given: list[str]) -> list[str] | None:
        cells, width = [cell.strip() for cell in given], len(self.columns)
        if number < self.first or not any(cells) or header.is_rule(cells):
            return None
        if self.last is not None and number > self.last:
            self.past_the_end += 1
            return None
        if header.is_comment(cells):
            self.comments.append(number)
            return None
        if any(cells[width:]):
            shown = ", ".join(cell for cell in cells if cell)[:60]
            raise InputError(f"Row {number} has more cells than the header has names: '{shown}'.")
        return (given + [""] * width)[:width]

    def drop_totals(self) -> None:
        """Last rows that begin with a word such as Total, which no row above them uses."""
        while len(self.numbers) > 1 and len(self.totals) < 5:
            column = next(column for column in self.columns if column[-1])
            if not TOTAL.fullmatch(plain(column[-1])) or column.count(column[-1]) > 1:
                return
            self.totals.insert(0, self.numbers.pop())
            for own in self.columns:
                own.pop()

    @property
    def notes(self) -> list[str]:
        def listed(numbers: list[int]) -> str:
            return ", ".join(map(str, numbers[:10])) + (f" and {len(numbers) - 10} more" if len(numbers) > 10 else "")

        # In a table of one column, an empty row may be a value that is missing.
        gaps = self.numbers[-1] - self.numbers[0] + 1 - len(self.numbers) - len(self.comments)
        notes = [
            len(self.columns) == 1 and gaps > 0 and f"Empty rows between the values were skipped: {gaps}.",
            self.comments and f"Rows that begin with # were skipped as comments: {listed(self.comments)}.",
            self.totals and f"Rows were skipped as totals: {listed(self.totals)}.",
            self.past_the_end and f"Rows below row {self.last} were left out: {self.past_the_end}.",
        ]
        return [note for note in notes if isinstance(note, str)]
