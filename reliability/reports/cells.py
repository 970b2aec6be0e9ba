"""Blocks as spreadsheet cells: numbers unrounded, and each end of an interval in a column of its own."""

import re
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import Any

from reliability.studies.base.wording import SPACE, SUPERSCRIPT

Block = dict[str, Any]
Cell = str | float | None
Numbers = dict[str, Any]

PARTS = ("value", "lower", "upper")
ENDINGS = {"": "", "_low": ": from", "_high": ": to"}
ENDINGS |= {f"{key}_place": f"{words} (place on the plot's scale)" for key, words in ENDINGS.items()}
BLANKS = ("", "–")
PLAIN_POWER = {raised: sign for sign, raised in SUPERSCRIPT.items()}
NUMBER = rf"−?\d[\d{SPACE}]*(?:\.\d+)?(?:×10[⁻⁰¹²³⁴-⁹]+)?"
WRITTEN = [
    re.compile(rf"(?P<value>{NUMBER})(?:\s(?P<unit>[^\d\s(]+))?(?: \((?P<lower>{NUMBER}) to (?P<upper>{NUMBER})\))?"),
    re.compile(rf"(?P<lower>{NUMBER}) to (?P<upper>{NUMBER})"),
]


@dataclass(frozen=True)
class Grid:
    header: list[str]
    rows: list[list[Cell]]
    # Row and column of each share that reads best in per cent.
    shares: set[tuple[int, int]] = field(default_factory=set)


def read_back(text: str) -> Numbers | None:
    """The rounded numbers in a text, for runs stored before blocks kept the exact ones."""
    found = next(filter(None, (pattern.fullmatch(text) for pattern in WRITTEN)), None)
    if found is None:
        return None
    parts = {part: written for part, written in found.groupdict().items() if written}
    unit = parts.pop("unit", "")
    numbers: Numbers = {}
    for part, written in parts.items():
        mantissa, _, power = written.replace(SPACE, "").replace("−", "-").partition("×10")
        exponent = int(power.translate(PLAIN_POWER) or 0) - 2 * (unit == "%")
        numbers[part] = float(f"{mantissa}e{exponent}")
    return numbers | {"unit": unit} if unit else numbers


def values_of(table: Block) -> list[list[Numbers | None]]:
    if (values := table.get("values")) is not None:
        return list(values)
    # The first column may hold users' names, however like numbers they look.
    named = not table["columns"][0].startswith("Age, ")
    found = [[None if named and not n else read_back(cell) for n, cell in enumerate(row)] for row in table["rows"]]
    # A unit stands in a column's title, so a word after a number makes the cell a phrase.
    return [[own if own and own.get("unit", "%") == "%" else None for own in row] for row in found]


def of_table(table: Block) -> Grid:
    values, header, shares = values_of(table), list[str](), set[tuple[int, int]]()
    columns: list[list[Cell]] = []
    for place, title in enumerate(table["columns"]):
        texts = [row[place] if place < len(row) else "" for row in table["rows"]]
        numbers = [(row[place] if place < len(row) else None) or {} for row in values]
        for name, column in _split(title, texts, numbers):
            shares |= {(row, len(columns)) for row, own in enumerate(numbers) if own.get("unit") == "%"}
            header.append(name)
            columns.append(column)
    return Grid(header, [list(row) for row in zip(*columns, strict=True)], shares)


def _split(title: str, texts: list[str], numbers: list[Numbers]) -> list[tuple[str, list[Cell]]]:
    """One column of a table as one for each of its parts. Words among numbers stay in the first."""
    parts = [part for part in PARTS if any(part in own for own in numbers)]
    if not parts:
        return [(title, list(texts))]
    units = [own.get("unit", "").replace("%", "") for own in numbers]
    used = {unit for unit, own in zip(units, numbers, strict=True) if own}
    if len(used) == 1 and (unit := min(used)) and not title.endswith(f", {unit}"):
        title = f"{title}, {unit}"
    columns: list[tuple[str, list[Cell]]] = [
        (title if part == "value" else f"{title}: {part}", [own.get(part) for own in numbers]) for part in parts
    ]
    for row, text in enumerate(texts):
        if not numbers[row] and text not in BLANKS:
            columns[0][1][row] = text
    return [*columns, (f"{title}: unit", list(units))] if len(used) > 1 else columns


def of_figures(figures: Block) -> Grid:
    rows: list[list[Cell]] = []
    shares = set[tuple[int, int]]()
    for row, item in enumerate(figures["items"]):
        if "numbers" in item:
            numbers = item["numbers"] or {}
        else:
            ends = read_back(item["note"]) or {}
            numbers = ({} if "value" in ends else ends) | (read_back(item["value"]) or {})
        unit = numbers.get("unit", "")
        shares |= {(row, column) for column in (1, 2, 3) if unit == "%"}
        rows.append([item["label"], *map(numbers.get, PARTS), unit.replace("%", ""), item["value"], item["note"]])
    return Grid(["Figure", "Value", "Lower", "Upper", "Unit", "As shown", "Note"], rows, shares)


def of_diagram(diagram: Block) -> Grid:
    content = diagram["content"]
    if diagram["form"] == "states":
        return Grid(
            ["From", "To", "Rate"], [[str(start), str(end), rate] for start, end, rate in content["transitions"]]
        )
    rows: list[list[Cell]] = []
    for section, verb in (("functions", "works"), ("gates", "fails")):
        for name, definition in (content.get(section) or {}).items():
            rows += [[name, f"{verb}: {rule}", member] for rule, member in _members(definition)]
    return Grid(["Group", "Logic", "Member"], rows)


def _members(definition: Block) -> list[tuple[str, str]]:
    if network := definition.get("network"):
        ends = f"network from {network['from']} to {network['to']}"
        return [(f"{ends}, link {start} to {end}", str(member)) for start, end, member in network["links"]]
    rules = {key: (key, definition.get(key)) for key in ("all", "any", "and", "or", "xor")}
    rules["of"] = f"at least {definition.get('at_least')}", definition.get("of")
    rules["not"] = "not", [definition["not"]] if definition.get("not") else None
    rules["standby"] = "standby", (definition.get("standby") or {}).get("units")
    return [(rule, str(member)) for rule, members in rules.values() for member in members or []]


def of_chart(chart: Block) -> Grid:
    """A row for each point of each series."""
    in_rows = any(series["style"] in ("rows", "ranges", "timeline") for series in chart["series"])
    x, y = chart["x"]["title"] or "x", chart["y"]["title"] or ("Row" if in_rows else "y")
    titles = {f"{side}{key}": title + words for side, title in (("x", x), ("y", y)) for key, words in ENDINGS.items()}
    titles["labels"] = "Label"
    plotted = [(series["name"], _plotted(series, chart)) for series in chart["series"]]
    kept = [key for key in titles if any(own.get(key) for _, own in plotted)]
    rows: list[list[Cell]] = [
        [name, *point] for name, own in plotted for point in zip_longest(*(own.get(key) or [] for key in kept))
    ]
    return Grid(["Series", *(titles[key] for key in kept)], rows)


def _plotted(series: Block, chart: Block) -> Block:
    own = dict(series)
    if series.get("y_read"):
        own |= {"y": series["y_read"], "y2": series["y2_read"]}
    if series["style"] == "band":
        own |= {"y": None, "y_low": own["y"], "y_high": own["y2"]}
    if series["style"] == "timeline":
        own["x"] = None
    for side in "xy":
        names = dict(chart[side]["ticks"] or [])
        if own[side] and all(place in names for place in own[side]) and not series.get(f"{side}_read"):
            own[side] = [names[place] for place in own[side]]
        elif names and not series.get(f"{side}_read"):
            # These are places on the page, and must not pass for what the axis's title names.
            own |= {f"{side}{end}_place": own.pop(f"{side}{end}", None) for end in ("", "_low", "_high")}
    return own
