"""A table made to fit a page: its columns' widths, and its parts if it is too wide."""

from typing import Any

from reliability.reports.lettering import width_of
from reliability.studies.base.wording import VERDICTS, given

Block = dict[str, Any]
SIZE, PADDING = 7.4, 9.0
# A longer word is broken anywhere.
LONGEST_WORD = 24
# A table that a page shows only when asked is detail, and the workbook has all of it.
MOST_ROWS, MOST_FOLDED_ROWS = 1000, 20
BADGES = {words: verdict for verdict, words in VERDICTS.items() if verdict}


def cut_short(table: Block, most: int) -> Block:
    """Also squares its rows, and names for each the column and the kind of its verdict, if it has one."""
    count, note = len(table["columns"]), table["note"]
    rows = [[*map(str, row), *[""] * count][:count] for row in table["rows"][:most]]
    if len(table["rows"]) > most:
        note = f"{note} The first {given(most)} of {given(len(table['rows']))} rows; the workbook has them all."
    judged = [title == "Verdict" for title in table["columns"]]
    badges = [[BADGES.get(cell.lower()) if judged[n] else None for n, cell in enumerate(row)] for row in rows]
    kept = {key: table[key] for key in ("type", "title", "columns", "folded")}
    return kept | {"note": note.strip(), "rows": rows, "badges": badges}


def fitted_to(stored: Block, room: float) -> Block:
    """`parts` lists the columns and the widths of each part. Every part begins with the first column."""
    table = cut_short(stored, MOST_FOLDED_ROWS if stored["folded"] else MOST_ROWS)
    needs = [_needs(title, [row[n] for row in table["rows"]]) for n, title in enumerate(table["columns"])]
    parts = [[0]] if needs else []
    for column in range(1, len(needs)):
        if len(parts[-1]) > 1 and sum(needs[own][0] for own in [*parts[-1], column]) > room:
            parts.append([0])
        parts[-1].append(column)
    return table | {"parts": [{"columns": own, "widths": _widths([needs[n] for n in own], room)} for own in parts]}


def _needs(title: str, cells: list[str]) -> tuple[float, float, float]:
    """The width at which no word breaks, that at which no cell wraps, and that at which the title does not."""

    def widest(texts: list[str]) -> float:
        return max((width_of(text, SIZE) for text in set(texts)), default=0) + PADDING + 1

    words = [word[:LONGEST_WORD] for text in [title, *cells] for word in text.split(" ")]
    whole = widest([cell[:300] for cell in cells]) + 20 * (title == "Verdict")
    # A sentence is unreadable at a word a line, and a badge cannot wrap.
    least = max(widest(words), whole if title == "Verdict" else min(whole, 62))
    return least, max(least, whole), max(least, whole, widest([title]))


def _widths(needs: list[tuple[float, float, float]], room: float) -> list[float]:
    """Spare room goes first to the columns that need little to stop wrapping, so that intervals stay on one line."""
    widths = [own[0] for own in needs]
    for level in (1, 2):
        order = sorted(range(len(needs)), key=lambda column: needs[column][level] - widths[column])
        for done, column in enumerate(order):
            fair = max(room - sum(widths), 0) / (len(order) - done)
            widths[column] += min(needs[column][level] - widths[column], fair)
    return [round(width * room / sum(widths), 2) for width in widths]
