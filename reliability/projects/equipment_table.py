"""Equipment and its requirements, from a bill of materials."""

from dataclasses import dataclass
from typing import Any

from reliability.errors import InputError, Problem
from reliability.formats.tables import quantities
from reliability.formats.tables.table import Table, plain, unit_name
from reliability.formats.tables.tree import DESCRIPTION, Tree, read_tree
from reliability.formats.tables.words import listed
from reliability.projects.equipment import INDICATORS, ItemInput
from reliability.studies.base.inputs import validated

REQUIRED = {
    "reliability": listed("required reliability, reliability requirement, r, required, вбр, безотказность"),
    "availability": listed("required availability, коэффициент готовности, кг"),
    "mtbf": listed("required mtbf, наработка на отказ"),
    "mean_life": listed("required mean life, mttf, средний ресурс"),
    "b10_life": listed("b10, l10, required b10 life, required b10"),
    "failure_rate": listed("required failure rate, failure rate per hour, lambda, λ, fit, fpmh, интенсивность отказов"),
}
TEXTS = {
    "stage": listed("design stage, стадия"),
    "effect": listed("effect on the system"),
    "time_unit": listed("unit of time"),
    "description": DESCRIPTION,
    "indicator": listed("requirement, показатель"),
}
OVER_TIME = listed("over time, mission time, mission, over, время")
# Choices as the form words them, where that differs from how they are stored.
CHOICES = {
    "can fail it": "can_fail",
    "unchanging over the period": "unchanging",
    "no effect": "none",
    "b10": "b10_life",
}


@dataclass(frozen=True)
class Listed:
    tree: Tree
    # By row, with no parent.
    items: list[ItemInput]
    # Whether an item with several requirements takes a row for each.
    repeats: bool
    notes: list[str]


def read_equipment(indented: Table) -> Listed:
    tree = read_tree(indented)
    table = tree.table
    texts = {
        field: table.columns[column]
        for field, spellings in TEXTS.items()
        if table.matching(field, spellings) != [tree.name_column]
        and (column := table.find(field, spellings)) is not None
    }
    requirements = _Requirements(table, texts.pop("indicator", None))
    items, problems = [], []
    for row, name in enumerate(tree.names):
        given: dict[str, Any] = {field: cells[row] for field, cells in texts.items() if cells[row]}
        given |= {field: _choice(given[field]) for field in ("stage", "effect") if field in given}
        given["time_unit"] = unit = given.get("time_unit") or requirements.unit
        given |= {"name": name, "requirements": requirements.of(row, unit)}
        try:
            items.append(validated(ItemInput, given))
        except InputError as error:
            problems += [Problem(str(tree.refusal(row, f"{_subject(p, given)}: {p.message}"))) for p in error.problems]
    if problems:
        raise InputError.of(problems[:20])
    return Listed(tree, items, requirements.indicators is not None, table.ignoring(table.findings.meanings))


def _choice(cell: str) -> str:
    return CHOICES.get(plain(cell), plain(cell).replace(" ", "_"))


def _subject(problem: Problem, given: dict[str, Any]) -> str:
    if problem.place[0] != "requirements" or len(problem.place) < 2:
        return str(problem.place[0]).replace("_", " ")
    indicator = given["requirements"][problem.place[1]]["indicator"]
    return f"required {INDICATORS.get(indicator, 'indicator')}"


class _Requirements:
    """A column for each indicator, or the columns indicator and value."""

    def __init__(self, table: Table, indicators: list[str] | None) -> None:
        self.table, self.indicators = table, indicators
        self.columns = {
            name: column for name, spellings in REQUIRED.items() if (column := table.find(name, spellings)) is not None
        }
        self.values = [] if indicators is None else quantities.shares(table, table.need("value", ["значение"]))
        self.time = table.find("time", OVER_TIME) if self.columns or indicators else None
        named = (quantities.named_unit(table, n) for n in [self.time, *self.columns.values()] if n is not None)
        self.unit = next(filter(None, named), "h")
        self.in_unit: dict[str, dict[str, quantities.Figures]] = {}

    def _figures(self, unit: str) -> dict[str, quantities.Figures]:
        if (key := unit_name(unit)) not in self.in_unit:
            if len(self.in_unit) > 20:
                raise InputError("The table has more than 20 different units of time.")
            columns = self.columns | ({} if self.time is None else {"time": self.time})
            self.in_unit[key] = {name: self._read(name, column, unit) for name, column in columns.items()}
        return self.in_unit[key]

    def _read(self, name: str, column: int, unit: str) -> quantities.Figures:
        if name in ("reliability", "availability"):
            return quantities.shares(self.table, column)
        return (quantities.rates if name == "failure_rate" else quantities.times)(self.table, column, unit)

    def of(self, row: int, unit: str) -> list[dict[str, Any]]:
        figures = {name: column[row] for name, column in self._figures(unit).items()}
        time = figures.pop("time", None)
        found = [
            {"indicator": name, "value": value}
            | (
                {"time": quantities.period(self.table, self.columns[name], unit) or time}
                if name == "reliability"
                else {}
            )
            for name, value in figures.items()
            if value is not None
        ]
        if self.indicators and (self.indicators[row] or self.values[row] is not None):
            found.append({"indicator": _choice(self.indicators[row]), "value": self.values[row], "time": time})
        return found
