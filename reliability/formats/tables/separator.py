"""What separates a text's cells. Commas and spaces also occur inside numbers, so each is tried on the first lines."""

import csv
import re

from reliability.formats.tables.aligned import Aligned
from reliability.formats.tables.cells import is_number
from reliability.formats.tables.dates import looks_like_date
from reliability.formats.tables.header import header_place
from reliability.formats.tables.reading import Question
from reliability.formats.tables.table import UNITS, unit_name
from reliability.formats.tables.words import known_names

# No text holds a null character, so that one leaves every line whole.
SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|", "spaces": " ", "none": "\0"}
NONE = SEPARATORS["none"]
SAMPLED_LINES, SAMPLED_TEXT = 200, 100_000


def sample_of(text: str) -> list[str]:
    """The first lines, but for empty ones and comments."""
    lines = text[:SAMPLED_TEXT].split("\n")[: -1 if len(text) > SAMPLED_TEXT else None]
    filled = [line[:5000] for line in lines if line.strip()]
    return ([line for line in filled if not re.match(r"#(?!\d|[\t;,|]|  )", line)] or filled)[:SAMPLED_LINES]


def separator_of(text: str) -> str:
    lines = sample_of(text)
    bare = [re.sub(r'"[^"]*"', "q", line).strip(" ") for line in lines]
    body = bare[len(bare) // 2 :]
    for separator in "\t;|":
        if 2 * sum(separator in line for line in body) > len(body) and not _is_in_notes(separator, bare):
            return separator
    for separator in "\t;|":
        # Rows may leave out their last cells.
        if any(known_names(line.replace('"', "").split(separator)) > 1 and separator in line for line in lines[:50]):
            return separator
    if not lines:
        return NONE
    best = min((NONE, ",", " "), key=lambda separator: _misfit(lines[:60], separator))
    if best == NONE and len(lines) > 1 and all(re.fullmatch(r"\d+,[01]", line) for line in lines):
        raise Question(
            f"'{lines[0]}' could be one number with a decimal comma, or two cells.",
            "Set reading.separator to none or comma.",
            {"One number": {"separator": "none"}, "Two cells": {"separator": "comma"}},
        )
    return best


def _is_in_notes(separator: str, lines: list[str]) -> bool:
    """Whether a header with commas does without it."""
    return any(known_names(line.split(",")) > 1 and separator not in line and "," in line for line in lines[:1])


def _misfit(lines: list[str], separator: str) -> tuple[float, int]:
    """How badly the lines make a table, and then how few of its names are familiar."""
    split = Aligned(lines).cells if separator == " " else lambda line: next(csv.reader([line], delimiter=separator))
    cut = ([cell.strip() for cell in split(line.replace(', "', ',"'))] for line in lines)
    rows = [(number, cells) for number, cells in enumerate(cut) if any(cells)]
    if not rows:
        return 9, 0
    place = header_place(rows)
    names, body = ([], rows) if place is None else (rows[place][1], rows[place + 1 :] or rows)
    # R leaves the name of the first column out.
    width = len(names) + (separator == " " and body[0][1][0] == "1" and len(body) > 1) if names else 1
    faults = sum(any(cells[width:]) / 2 + (not any(map(_is_value, cells))) for _, cells in body) / len(body)
    faults += any(_holds_several(name, separator) for name in names)
    whole = separator == NONE and known_names(names)
    return faults, -100 if whole else -known_names(names)


def _is_value(cell: str) -> bool:
    return is_number(cell.rstrip("+-% ")) or looks_like_date(cell)


def _holds_several(name: str, separator: str) -> bool:
    """'Time, hours' is one name, and 'time,x' two."""
    before, comma, after = name.partition(",")
    is_unit = unit_name(after) in UNITS and (after.startswith(" ") or not before.isascii())
    if separator == "," or not comma or is_unit:
        return "  " in name
    return not after.startswith(" ") or len(after) > 4 or bool(known_names([after.strip()]))
