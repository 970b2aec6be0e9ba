"""A table made to fit a page: its columns' widths, and its parts if it is too wide."""

import re
from typing import Any

from reliability.reports.lettering import width_of
from reliability.studies.base.wording import VERDICTS, given

Block = dict[str, Any]
Cell = tuple[str, str]
# A column's widths: at which no word breaks, at which no cell wraps, and at which its title does not.
Needs = tuple[float, float, float]
SIZE, INTERVAL_SIZE, PADDING = 7.4, 6.2, 9.0
# A longer word is broken anywhere.
LONGEST_WORD = 24
# A table that a page shows only when asked is detail, and the workbook has all of it.
MOST_ROWS, MOST_FOLDED_ROWS = 1000, 20
WITH_INTERVAL = re.compile(r"(\S*\d[^ (]*) \(([^()]*\d[^()]* to [^()]*)\)")
BADGES = {words: verdict for verdict, words in VERDICTS.items() if verdict}


def cut_short(table: Block, most: int) -> Block:
    """Also squares its rows, and names for each the column and the kind of its verdict, if it has one."""
    count, note = len(table["columns"]), table["note"]
    rows = [[*map(str, row), *[""] * count][:count] for row in table["rows"][:most]]
    if len(table["rows"]) > most:
        note = f"{note} The first {given(most)} of {given(len(table['rows']))} rows; the workbook has them all."
    judged = [
        title == "Verdict" or (n > 0 and all(row[n] in (*BADGES, "–") for row in rows))
        for n, title in enumerate(table["columns"])
    ]
    badges = [[BADGES.get(cell.lower()) if judged[n] else None for n, cell in enumerate(row)] for row in rows]
    kept = {key: table[key] for key in ("type", "title", "columns", "folded")}
    return kept | {"note": note.strip(), "rows": rows, "badges": badges}


def fitted_to(stored: Block, room: float) -> Block:
    """Each cell becomes its text and an interval to print beneath it. `parts` lists each part's columns and widths."""
    table = cut_short(stored, MOST_FOLDED_ROWS if stored["folded"] else MOST_ROWS)
    rows = [[(cell, "") for cell in row] for row in table["rows"]]
    if sum(own[1] for own in _all_needs(table, rows)) > room:
        rows = [[_stacked(cell) if n else (cell, "") for n, cell in enumerate(row)] for row in table["rows"]]
    needs = _all_needs(table, rows)
    # Every part repeats the columns that tell the rows apart.
    keys = [0] if len({row[0] for row in rows}) == len(rows) or len(needs) < 3 else [0, 1]
    parts = [list(keys)] if needs else []
    for column in range(len(keys), len(needs)):
        if len(parts[-1]) > len(keys) and sum(needs[own][0] for own in [*parts[-1], column]) > room:
            parts.append(list(keys))
        parts[-1].append(column)
    fitted = [{"columns": own, "widths": _widths([needs[n] for n in own], room)} for own in parts]
    return table | {"rows": rows, "parts": fitted}


def _stacked(cell: str) -> Cell:
    found = WITH_INTERVAL.fullmatch(cell) if len(cell) < 80 else None
    return (found[1], found[2]) if found else (cell, "")


def _all_needs(table: Block, rows: list[list[Cell]]) -> list[Needs]:
    return [
        _needs(title, [row[n] for row in rows], any(row[n] for row in table["badges"]))
        for n, title in enumerate(table["columns"])
    ]


def _needs(title: str, cells: list[Cell], badged: bool) -> Needs:
    def widest(texts: list[str], size: float = SIZE) -> float:
        return max((width_of(text, size) for text in set(texts)), default=0) + PADDING + 1

    texts, intervals = [text[:300] for text, _ in cells], [interval for _, interval in cells]
    words = [word[:LONGEST_WORD] for text in [title, *texts, *intervals] for word in text.split(" ")]
    whole = max(widest(texts) + 17 * badged, widest(intervals, INTERVAL_SIZE))
    # A sentence is unreadable at a word a line, and a badge cannot wrap.
    least = max(widest(words), whole if badged else min(whole, 56))
    return least, max(least, whole), max(least, whole, widest([title]))


def _widths(needs: list[Needs], room: float) -> list[float]:
    """Spare room goes first to the columns that need little to stop wrapping, so that intervals stay on one line."""
    widths = [own[0] for own in needs]
    for level in (1, 2):
        order = sorted(range(len(needs)), key=lambda column: needs[column][level] - widths[column])
        for done, column in enumerate(order):
            fair = max(room - sum(widths), 0) / (len(order) - done)
            widths[column] += min(needs[column][level] - widths[column], fair)
    return [round(width * room / sum(widths), 2) for width in widths]
