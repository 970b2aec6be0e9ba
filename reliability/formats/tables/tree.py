"""A tree from a table, as a bill of materials gives it: by parents, levels, outline codes, indents or steps."""

import re
from dataclasses import dataclass, replace

from reliability.errors import InputError, suggestion
from reliability.formats.tables.limits import grouped
from reliability.formats.tables.table import Table, plain
from reliability.formats.tables.words import ITEM, listed

MOST_ITEMS, DEEPEST = 20_000, 50

PARENT = listed("part of, parent name, parent id, parent item, parent part, next higher assembly, входит в, родитель")
LEVEL = listed("lvl, bom level, indent level, indenture, indenture level, depth, уровень")
CODE = listed("wbs, outline, outline number, id, item no, item number, no, #, pos, position, код, позиция, номер")
PART_NUMBER = listed("part no, p/n, pn, tag, asset id, обозначение")
DESCRIPTION = listed("notes, note, comment, remarks, описание, примечание")
OUTLINE = re.compile(r"\d{1,9}(\.\d{1,9})*\.?", re.ASCII)
INDENT = re.compile(r"(?:[\s│├└─]|[.·•>*–-](?!\d))*")


@dataclass(frozen=True)
class Tree:
    """By row."""

    # With no indents left in its cells.
    table: Table
    names: list[str]
    parents: list[int | None]
    # The names of parents that the table itself does not hold.
    outside: dict[int, str]
    name_column: int
    # How the table says what is part of what, if it does.
    form: str | None

    def refusal(self, row: int, complaint: str) -> InputError:
        return InputError(f"Row {self.table.row_numbers[row]}, '{self.names[row][:60]}': {complaint}")

    def parts(self) -> dict[int | None, list[int]]:
        found: dict[int | None, list[int]] = {}
        for row, parent in enumerate(self.parents):
            found.setdefault(parent, []).append(row)
        return found

    def in_order(self) -> list[int]:
        """Each row, followed by its parts."""
        parts, rows = self.parts(), []
        pending = parts[None][::-1]
        while pending:
            rows.append(pending.pop())
            pending += parts.get(rows[-1], [])[::-1]
        return rows

    def depths(self) -> list[int]:
        depths = []
        for row in range(len(self.names)):
            depth, above = 0, self.parents[row]
            while above is not None:
                if above == row or depth >= DEEPEST:
                    fault = (
                        "is a part of itself." if above == row else f"lies in a loop, or over {DEEPEST} levels deep."
                    )
                    raise self.refusal(row, f"it {fault}")
                depth, above = depth + 1, self.parents[above]
            depths.append(depth)
        return depths


def read_tree(indented: Table) -> Tree:
    """Takes a table that was read with its indents."""
    if not 0 < len(indented) <= MOST_ITEMS:
        raise InputError(f"A list of parts should have from 1 to {grouped(MOST_ITEMS)} rows.")
    table = replace(indented, columns=[[cell.strip() for cell in cells] for cells in indented.columns])
    steps = [n for n, name in enumerate(table.names) if re.fullmatch(r"(level|l|уровень) ?\d+", plain(name))]
    tree = _by_steps(table, steps) if len(steps) > 1 and not table.matching("name") else _by_columns(table, indented)
    tree.depths()
    return tree


def _by_columns(table: Table, indented: Table) -> Tree:
    column = _name_column(table)
    cells = [cell.expandtabs(4) for cell in indented.columns[column]]
    bare = [INDENT.sub("", cell, count=1) for cell in cells]
    names = [" ".join(name.split()) for name in bare]
    if "" in names:
        raise table.refusal(column, names.index(""), "should hold a name.")
    flat = Tree(table, names, [None] * len(names), {}, column, None)
    if (parent := table.find("parent", PARENT)) is not None:
        return _by_parents(flat, parent)
    level = table.find("level", LEVEL)
    if level is not None and not _is_outline(table.columns[level]):
        return replace(flat, parents=_by_levels(table, level), form="level numbers")
    codes = [n for n in ([] if level is None else [level]) + _keys(table) if _is_outline(table.columns[n])]
    if codes:
        return replace(flat, parents=_by_codes(table, table.take(codes[0], "code")), form="outline codes")
    widths = [len(cell) - len(name) for cell, name in zip(cells, bare, strict=True)]
    return replace(flat, parents=_by_indents(table, column, widths), form="indents") if len(set(widths)) > 1 else flat


def _name_column(table: Table) -> int:
    if len(table.names) == 1:
        return table.take(0, "name")
    found = table.matching("name", ITEM)
    # A bill of materials numbers its rows under 'Item', and names them under 'Description'.
    worded = [n for n in found if not all(OUTLINE.fullmatch(cell) for cell in table.columns[n])]
    if "name" not in table.reading.columns and len(likely := worded or table.matching("description")) == 1:
        return table.take(likely[0], "name")
    return table.need("name", ITEM)


def _keys(table: Table) -> list[int]:
    """The columns by which one row may point at another."""
    found = table.matching("code", [*CODE, "item"]) + table.matching("part number", PART_NUMBER)
    return [column for column in found if column not in table.findings.meanings]


def _by_parents(flat: Tree, column: int) -> Tree:
    table = flat.table
    wanted = ["" if cell in ("-", "–", "—", "NA", "NULL") else plain(cell) for cell in table.columns[column]]
    indexes = {
        key: _index(flat.names if key == flat.name_column else table.columns[key])
        for key in [flat.name_column, *_keys(table)]
    }
    key = max(indexes, key=lambda key: sum(parent in indexes[key] for parent in wanted if parent))
    if key != flat.name_column:
        table.take(key, "code")
    parents, outside = list(flat.parents), {}
    for row, parent in enumerate(wanted):
        found = indexes[key].get(parent, []) if parent else []
        if len(found) > 1 and len({wanted[other] for other in found}) > 1:
            rows = " and ".join(str(table.row_numbers[other]) for other in found[:2])
            raise table.refusal(column, row, f"is in rows {rows}. Give them different names, or point at an id.")
        if found:
            parents[row] = found[0]
        elif parent and not (parent == "0" and key != flat.name_column):
            outside[row] = table.columns[column][row]
    return replace(flat, parents=parents, outside=outside, form="parents")


def _index(cells: list[str]) -> dict[str, list[int]]:
    rows: dict[str, list[int]] = {}
    for row, cell in enumerate(cells):
        rows.setdefault(plain(cell), []).append(row)
    return rows


def unknown_parent(tree: Tree, row: int) -> InputError:
    parent = tree.outside[row]
    return tree.refusal(row, f"its parent '{parent[:60]}' is not known.{suggestion(parent[:200], tree.names[:2000])}")


def _is_outline(cells: list[str]) -> bool:
    return 2 * sum(bool(OUTLINE.fullmatch(cell)) for cell in cells) > len(cells) and any(
        re.search(r"\d\.0*[1-9]", cell) for cell in cells
    )


def _by_codes(table: Table, column: int) -> list[int | None]:
    rows: dict[tuple[int, ...], int] = {}
    for row, cell in enumerate(table.columns[column]):
        if not OUTLINE.fullmatch(cell):
            raise table.refusal(column, row, "should be a code such as 1.2.3.")
        code = tuple(map(int, re.sub(r"(\.0)*\.?$", "", cell).split(".")))
        if rows.setdefault(code, row) != row:
            first = table.row_numbers[rows[code]]
            raise table.refusal(column, row, f"is also in row {first}. A spreadsheet shortens 1.10 unless it is text.")
    top = min(map(len, rows))
    for code, row in rows.items():
        if len(code) > top and code[:-1] not in rows:
            raise table.refusal(column, row, f"has no row '{'.'.join(map(str, code[:-1]))}' to be a part of.")
    return [rows.get(code[:-1]) for code in rows]


def _by_levels(table: Table, column: int) -> list[int | None]:
    levels = []
    for row, cell in enumerate(table.columns[column]):
        # Some systems pad the number with as many points.
        if not (found := re.fullmatch(r"[._ ]*[Ll]?(\d{1,3})([.,]0)?", cell, re.ASCII)):
            raise table.refusal(column, row, "should be a level: 1 for the whole, 2 for its parts, and so on.")
        levels.append(int(found[1]))
    return _nested(table, column, levels)


def _by_steps(table: Table, columns: list[int]) -> Tree:
    """One column for each level. A row may repeat the names of those above it."""
    for column in columns:
        table.take(column, "name")
    names, levels, path = [], [], list[str]()
    for row in range(len(table)):
        cells = [table.columns[column][row] for column in columns]
        if not any(cells):
            raise table.refusal(columns[0], row, "leaves the row with no name.")
        level = max(n for n, cell in enumerate(cells) if cell)
        for above, cell in enumerate(cells[:level]):
            if cell and [cell] != path[above : above + 1]:
                raise table.refusal(columns[above], row, "needs a row of its own, above its parts.")
        path = [*path[:level], cells[level]]
        names.append(" ".join(cells[level].split()))
        levels.append(level)
    return Tree(table, names, _nested(table, columns[0], levels), {}, columns[0], "a column for each level")


def _nested(table: Table, column: int, levels: list[int]) -> list[int | None]:
    parents: list[int | None] = []
    path: list[int] = []
    for row, level in enumerate(levels):
        depth = level - levels[0]
        if not 0 <= depth <= len(path):
            fault = "is above the first row's level." if depth < 0 else "skips a level, so nothing holds this row."
            raise table.refusal(column, row, fault)
        path = [*path[:depth], row]
        parents.append(path[-2] if depth else None)
    return parents


def _by_indents(table: Table, column: int, widths: list[int]) -> list[int | None]:
    levels, open_widths = [], [widths[0]]
    for row, width in enumerate(widths):
        if width > open_widths[-1]:
            open_widths.append(width)
        if width not in open_widths:
            raise table.refusal(column, row, "is indented as no row above it is.")
        del open_widths[open_widths.index(width) + 1 :]
        levels.append(len(open_widths))
    return _nested(table, column, levels)
