"""Among the first rows of a file, the one that names the columns."""

import re
from collections import Counter
from collections.abc import Sequence

from reliability.formats.tables.cells import holds_numbers
from reliability.formats.tables.dates import looks_like_date
from reliability.formats.tables.table import ERROR_CELL, LONGEST_NAME, MISSING, UNITS, plain, unit_name
from reliability.formats.tables.words import WORDS, known_names

Row = tuple[int, list[str]]
# Rows' numbers, and their cells.
Batch = tuple[Sequence[int], list[list[str]]]

NUMBER_LIKE = re.compile(r"[-+−]?[.,]?\d[\d.,\s'’:/T-]*+([eE][-+]?\d+)?\s*\+?")
RULE = re.compile(r"[-=+:| ]*+")
UNIT = re.compile(r"[(\[].*[)\]]|[-–—%#]|°? ?[CFK]|[µμmnk]?[mVAWNg]|[kMG]?(Pa|Hz)|1/\w+|pcs|units?|шт\.?|FIT")


def has_number(cells: list[str]) -> bool:
    return any(NUMBER_LIKE.fullmatch(cell) or looks_like_date(cell) for cell in cells)


def is_comment(cells: list[str]) -> bool:
    """Not so a spreadsheet's error, a serial number such as #12, or a column called #."""
    first = cells[0]
    if not first.startswith("#") or ERROR_CELL.fullmatch(first):
        return False
    return not any(cells[1:]) or not re.fullmatch(r"#+|#\S*\d\S*|# (of|in) .*", first)


def is_rule(cells: list[str]) -> bool:
    """A line drawn under a header, as Markdown and databases do."""
    return any("---" in cell or "===" in cell for cell in cells) and all(map(RULE.fullmatch, cells))


def header_place(rows: list[Row]) -> int | None:
    filled = [sum(map(bool, cells)) for _, cells in rows]
    usual = Counter(filled[len(filled) // 2 :]).most_common(1)[0][0]
    first = next((n for n, count in enumerate(filled) if count >= usual and has_number(rows[n][1])), len(filled))
    by_names = _best_named(rows, filled, usual)
    if first == len(rows) and not any(has_number(cells) for _, cells in rows):
        # Words alone: every record looks like a header, so take the first that is as wide as most.
        return next(n for n, count in enumerate(filled) if count >= usual) if by_names is None else by_names
    by_shape = _widest(rows[:first], filled)
    if by_shape is None or by_names is None:
        return by_names if by_shape is None else by_shape
    # A title cut at its spaces or commas can be wider than the table.
    too_wide = filled[by_shape] > max(filled[by_shape + 1 :], default=0) and by_shape < by_names
    return by_names if known_names(rows[by_names][1]) + too_wide > known_names(rows[by_shape][1]) else by_shape


def _could_name(cells: list[str]) -> bool:
    filled = [cell for cell in cells if cell]
    if len(filled) == 1 and (filled[0] in MISSING or re.fullmatch(r"(?i)n/a|nan|inf|\[.*\d\]", filled[0])):
        return False
    return not any(
        re.match(r"[-+−]?[.,]?\d\S*$", cell) or has_number([cell]) or ERROR_CELL.fullmatch(cell) for cell in filled
    )


def _widest(above: list[Row], filled: list[int]) -> int | None:
    """Above the first full record, one of the widest rows that could not be a mistyped record."""
    names = [n for n, (_, cells) in enumerate(above) if _could_name(cells)]
    widest = max((filled[n] for n in names), default=0)
    alike = [n for n in names if filled[n] == widest]
    # Of rows that follow each other with no gap, the first is the header: the rest may be records that lack their
    # number.
    return next((n for n in reversed(alike) if n - 1 not in alike or above[n - 1][0] < above[n][0] - 1), None)


def _best_named(rows: list[Row], filled: list[int], usual: int) -> int | None:
    """The first row with the most familiar names. Details of the export may stand above it, but no records."""
    scores = {}
    for n, (_, cells) in enumerate(rows[:-1][:50]):
        given = [cell for cell in cells if cell]
        # The first row may be a title that begins with a year.
        if has_number(given[:1]) and (n or len(" ".join(given).split()) < 3 or has_number(given[1:])):
            break
        if _could_name(cells) and filled[n] >= max(usual - 1, min(usual, 2)):
            scores[n] = known_names(cells), filled[n] <= max(filled[n + 1 :])
    best = max(scores, key=scores.__getitem__, default=None)
    return best if best is not None and scores[best][0] else None


def commented_header(comments: list[Row], width: int) -> Row | None:
    """NumPy and many loggers write the header as the last comment above the numbers."""
    for number, cells in comments[-1:]:
        names = [cells[0].lstrip("# "), *cells[1:]]
        names = names[0].split() if len(names) == 1 < width else names
        if len(names) == width and _could_name(names) and (width > 1 or known_names(names)):
            return number, names
    return None


def units_row(rows: list[Row]) -> bool:
    """Whether the first of these rows, which follow the header, gives the units of the numbers below it."""
    given = {place: cell for place, cell in enumerate(rows[0][1]) if cell}
    if has_number(rows[0][1]) or not all(UNIT.fullmatch(cell) or unit_name(cell) in UNITS for cell in given.values()):
        return False
    numeric = [place for place in given if holds_numbers([own[place] for _, own in rows[1:] if place < len(own)])]
    if any(plain(cell) in WORDS for place, cell in given.items() if place not in numeric):
        return False
    # A lone dash, or a dash beside a status, is a record that lacks its number.
    return bool(numeric) and (len(numeric) == len(given) > 1 or any(given[place] not in "-–—" for place in numeric))


def column_names(header: list[str], units: list[str]) -> list[str]:
    """Each different from the others."""
    names: dict[str, None] = {}
    for place, cell in enumerate(header):
        name = " ".join(cell[:LONGEST_NAME].split()) or f"column {place + 1}"
        if unit := "".join(units[place : place + 1]).strip("()[]-–— "):
            name += f" ({unit[:30]})"
        while name in names:
            name += f" ({place + 1})"
        names[name] = None
    return list(names)
