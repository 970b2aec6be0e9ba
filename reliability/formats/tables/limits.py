"""How large a table may be. docs/tables.md states these."""

from reliability.errors import InputError

LARGEST_FILE = 400 << 20
LARGEST_UNPACKED = 1 << 30
MOST_ROWS, MOST_COLUMNS, MOST_CELLS = 20_000_000, 500, 30_000_000
MOST_LIFE_ROWS = 2_000_000
MOST_SHEET_ROWS, MOST_SHEETS = 1 << 20, 500
LONGEST_CELL = 32_767


def check_size(rows: int, columns: int, characters: int = 0) -> None:
    if rows > MOST_ROWS or columns > MOST_COLUMNS or rows * columns > MOST_CELLS:
        raise InputError(
            f"A table may have at most {grouped(MOST_ROWS)} rows, {MOST_COLUMNS} columns "
            f"and {grouped(MOST_CELLS)} cells."
        )
    if characters > LARGEST_FILE:
        raise InputError(f"A table's cells may hold at most {LARGEST_FILE >> 20} MB of text.")


def grouped(count: int) -> str:
    return f"{count:,}".replace(",", " ")
