"""A table of measurements, and which of its columns play which part."""

from typing import Annotated, Literal

from pydantic import Field

from reliability.studies.base.inputs import Name, NumberOrFormula, TableRef, TableStudy, ask


class AnovaStudy(TableStudy):
    kind: Literal["anova"]
    response: Name = ask("Response", "The column that was measured, a derived name, or a formula.")
    factors: Annotated[list[Name], Field(min_length=1, max_length=3)] = ask(
        "Factors", "One to three columns, separated by commas."
    )
    interactions: Literal["all", "pairs", "none"] = ask(
        "Interactions",
        "Those left out are pooled into the residual.",
        "all",
        labels=["All", "Of two factors only", "None"],
    )
    derived: Annotated[dict[Name, NumberOrFormula], Field(max_length=20)] = ask(
        "Derived values",
        "Numbers, or formulas of the columns and of the names above, such as R - sqrt(4*R^2 - length^2)/2.",
        {},
        columns=["Derived name", "Number or formula"],
    )
    data: TableRef = ask(
        "Measurements",
        "A row for each, with a column for each factor. Paste a sheet with its header to keep its own column names.",
        widget="named_table",
        columns=["factor A", "factor B", "response"],
    )
