"""What each row of a parts list says about an element's figure."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from reliability.core.life.catalogue import MODELS
from reliability.errors import InputError
from reliability.formats.tables import quantities
from reliability.formats.tables.cells import holds_numbers
from reliability.formats.tables.quantities import NO_FIGURE, Figures
from reliability.formats.tables.table import plain, split_unit
from reliability.formats.tables.tree import DESCRIPTION, Tree
from reliability.formats.tables.words import listed
from reliability.studies.base.life_input import IN_TIME

SHARES = {
    "reliability": listed("r, вбр, безотказность"),
    "probability": listed("probability of failure, failure probability, unreliability, вероятность отказа"),
}
TIMES = {
    "mtbf": listed("mttf, mean life, наработка на отказ"),
    "repair": listed("mttr, mean time to repair, repair time, время восстановления"),
    "test_time": listed("time on test, total time on test, total time"),
}
PLAIN = {
    "error_factor": ["ef"],
    "units": listed("units tested, tested, испытано"),
    "failures": listed("failures observed, отказы, отказов"),
    "quantity": listed("qty, count, количество, кол во"),
    "conversion": [],
}
RATE = listed("rate, lambda, λ, fpmh, failure rate per hour, интенсивность отказов")
TEXTS = {
    "model": listed("life model, distribution, распределение"),
    "like": listed("same kind as, same as"),
    "fit": ["study"],
    "expression": ["formula"],
    "state": ["set state"],
    "description": DESCRIPTION,
}
PARAMETERS = {name: list[str]() for family in MODELS.values() for name in family.roles() if name != "rate"} | {
    "shape": listed("beta, β, weibull shape"),
    "scale": listed("eta, η, weibull scale, characteristic life"),
}
TIMED_PARAMETERS = {name for family in MODELS.values() for name, role in family.roles().items() if role in IN_TIME}
MODEL_NAMES = {plain(word): name for name, family in MODELS.items() for word in (name, family.title)}
ANALOGUE = re.compile(r"(analogu?e?s?|аналоги?) ?\d*")


class Columns:
    def __init__(self, tree: Tree, time: float | None, time_unit: str, linked: Callable[[str], object]) -> None:
        self.table = table = tree.table
        self.linked, self.taken = linked, table.findings.meanings
        # Under 'FIT', numbers are failures in 10⁹ hours, and text names a fit.
        fits = [
            n for n in table.matching("fit") if holds_numbers(table.columns[n]) and "fit" not in table.reading.columns
        ]
        self.figures: dict[str, Figures] = {}
        if (column := self._find("failure_rate", RATE + ["fit"] * bool(fits))) is not None:
            self.figures["rate"] = quantities.rates(table, column, time_unit)
        for name, column in self._found(SHARES).items():
            if (period := quantities.period(table, column, time_unit)) and time and abs(period / time - 1) > 1e-9:
                raise InputError(f"Column '{table.names[column]}' is for another time than the study's {time:g}.")
            self.figures[name] = quantities.shares(table, column)
        self.figures |= {name: quantities.times(table, n, time_unit) for name, n in self._found(TIMES).items()}
        self.figures |= {name: quantities.figures(table, n) for name, n in self._found(PLAIN).items()}
        self.texts = {name: table.columns[column] for name, column in self._found(TEXTS).items()}
        self.parameters = self._parameters(time_unit)
        self.analogues = self._analogues()

    def _find(self, meaning: str, spellings: list[str]) -> int | None:
        free = set(self.table.matching(meaning, spellings)) - self.taken.keys()
        return self.table.find(meaning, spellings) if free else None

    def _found(self, meanings: dict[str, list[str]]) -> dict[str, int]:
        return {name: n for name, spellings in meanings.items() if (n := self._find(name, spellings)) is not None}

    def _parameters(self, time_unit: str) -> dict[str, Figures]:
        """Only those of the models that the table names, since 'location' or 'power' may as well describe a part."""
        models = {MODEL_NAMES.get(plain(cell)) for cell in set(self.texts.get("model", []))} | {"weibull"}
        wanted = {name for model in models if model for name in MODELS[model].roles()}
        return {
            name: quantities.times(self.table, n, time_unit)
            if name in TIMED_PARAMETERS
            else quantities.figures(self.table, n)
            for name, n in self._found({name: words for name, words in PARAMETERS.items() if name in wanted}).items()
        }

    def _analogues(self) -> list[Figures]:
        """A column for each, or a list in one cell."""
        table, found = self.table, list[Figures]()
        chosen = table.matching("analogues") if "analogues" in table.reading.columns else []
        for column, name in enumerate(table.names):
            if column in chosen or (
                ANALOGUE.fullmatch(plain(split_unit(name)[0])) and name not in table.reading.ignore
            ):
                lists = [_pieces(cell) for cell in table.columns[table.take(column, "analogues")]]
                if (longest := max(map(len, lists))) > 100:
                    raise InputError(f"Column '{name}': a cell may list at most 100 analogues.")
                for place in range(longest):
                    columns = list(table.columns)
                    columns[column] = ["".join(pieces[place : place + 1]) for pieces in lists]
                    found.append(quantities.shares(replace(table, columns=columns), column))
        return found

    def quantity(self, row: int) -> float:
        given = self.figures["quantity"][row] if "quantity" in self.figures else None
        return 1 if given is None else given

    def element(self, row: int) -> dict[str, Any]:
        """As a study would write it. Whether its parts go together is for the study's own model to judge."""
        given: dict[str, Any] = {name: own[row] for name, own in self.figures.items() if own[row] is not None}
        given |= {name: cells[row] for name, cells in self.texts.items() if cells[row] not in NO_FIGURE}
        given.pop("quantity", None)
        if "model" in given:
            given["model"] = MODEL_NAMES.get(plain(given["model"]), given["model"])
        if "state" in given:
            given["state"] = plain(given["state"])
        if "fit" in given:
            given["fit"] = self.linked(given["fit"])
        if analogues := [own[row] for own in self.analogues if own[row] is not None]:
            given["analogues"] = analogues
        keys = {"units": "units", "test_time": "time", "failures": "failures"}
        if tested := {key: given.pop(name) for name, key in keys.items() if name in given}:
            given["tested"] = tested
        return given | life if (life := self._life(row, given)) else given

    def _life(self, row: int, given: dict[str, Any]) -> dict[str, Any]:
        """Takes what belongs to a life model out of `given`."""
        parameters = {name: own[row] for name, own in self.parameters.items() if own[row] is not None}
        if "mtbf" in given:
            if not (mean := given.pop("mtbf")) > 0:
                raise InputError("its MTBF should be above 0.")
            # Lists often give both, one of them rounded.
            if abs(given.setdefault("rate", 1 / mean) * mean - 1) > 0.02:
                raise InputError("its failure rate and its MTBF disagree. Leave one column out with reading.ignore.")
        if "rate" in given:
            parameters["rate"] = given.pop("rate")
        if parameters == {"rate": 0} and "reliability" not in given:
            given.pop("model", None)
            return {"reliability": 1.0}
        if not parameters and ("model" not in given or "fit" in given):
            return {}
        return {
            "life": {"model": given.pop("model", "exponential" if "rate" in parameters else "weibull"), **parameters}
        }


def _pieces(cell: str) -> list[str]:
    cell = re.sub(r"\s%", "%", cell.strip("[]"))
    return [piece for piece in re.split(r",?[\s;]+" if "." not in cell else r"[\s;,]+", cell) if piece]
