"""The inputs of a decision."""

import re
from collections.abc import Iterable
from itertools import combinations
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Discriminator, Field, Tag, model_validator

from reliability.core.decision.methods import Method
from reliability.errors import suggestion
from reliability.studies.base.inputs import (
    Input,
    LinkedStudy,
    Name,
    NotNegative,
    Number,
    Probability,
    Study,
    ask,
    refuse,
)
from reliability.studies.decision.titles import METHOD_TITLES
from reliability.studies.registry import KINDS

MOST_CRITERIA, MOST_ALTERNATIVES, MOST_COMPARED, MOST_EXPERTS = 30, 200, 30, 500
# Lets 0.33 stand for 1/3, and 0.13 for 1/8.
RECIPROCAL_WITHIN = 0.05


def _fraction(value: object) -> object:
    if value is None:
        refuse("This judgement is missing.")
    if isinstance(value, str) and (parts := re.fullmatch(r"\s*(\d+(?:\.\d+)?)\s*/\s*(\d+(?:\.\d+)?)\s*", value)):
        return float(parts[1]) / float(parts[2]) if float(parts[2]) else value
    return value


Ratio = Annotated[Number, Field(ge=1e-3, le=1e3), BeforeValidator(_fraction)]
Matrix = Annotated[list[list[Ratio]], Field(max_length=MOST_COMPARED)]


class DecisionCriterion(Input):
    goal: Literal["max", "min"] = ask("Goal", labels=["More is better", "Less is better"])
    weight: NotNegative | None = ask("Weight", "On any scale: the weights are scaled to sum to 1.", None)
    limit: Number | None = ask("Limit", "An alternative that is worse than this is excluded.", None)
    concession: NotNegative | None = ask(
        "Concession", "What may be given up for lesser criteria. By default, a tenth of the range.", None
    )
    unit: Annotated[str, Field(max_length=30)] = ask("Unit", "A label.", "")


class LinkedFigure(Input):
    source: LinkedStudy = ask("Study", alias="from")
    figure: Name = ask("Figure", "An indicator, such as mtbf, or the dotted key of a number in its result.")
    time: NotNegative | None = ask("At time", "If the study gives the figure at several times.", None)


CriterionValue = Annotated[
    Annotated[Number, Tag("<number>")] | Annotated[LinkedFigure, Tag("<linked>")],
    Discriminator(lambda value: "<linked>" if isinstance(value, dict | LinkedFigure) else "<number>"),
]


class DecisionStudy(Study):
    kind: Literal["decision"]
    criteria: Annotated[dict[Name, DecisionCriterion], Field(min_length=1, max_length=MOST_CRITERIA)] = ask(
        "Criteria",
        "An alternative that is worse than a limit is excluded. A concession is what you would give up for lesser "
        "criteria (by default, a tenth of the range).",
        widget="decision",
        # As pairs, since a schema sorts the keys of its maps.
        figures={kind: list(card.figures.items()) for kind, card in KINDS.items() if card.figures},
    )
    alternatives: Annotated[
        dict[Name, dict[Name, CriterionValue]], Field(min_length=1, max_length=MOST_ALTERNATIVES)
    ] = ask("Alternatives", "Each one's value under each criterion.", widget="none")
    pairwise: Matrix | None = ask(
        "Pairwise comparison", "How many times the row's criterion outweighs the column's.", None, widget="none"
    )
    expert_ranks: Annotated[list[list[Number]], Field(min_length=1, max_length=MOST_EXPERTS)] | None = ask(
        "Experts' ranks",
        "A list for each expert, in the criteria's order. 1 is the most important.",
        None,
        widget="none",
    )
    comparisons: dict[Name, Matrix] = ask(
        "Alternatives compared in pairs",
        "By criterion: how many times the row's alternative is better than the column's.",
        {},
        widget="none",
    )
    method: Method = ask(
        "Deciding method", "The others are shown beside it.", "weighted_sum", labels=list(METHOD_TITLES.values())
    )
    dominant: Name | None = ask("Dominant criterion", "By default, the heaviest.", None, widget="none")
    cost: Name | None = ask("Cost criterion", "By default, the one called cost.", None, widget="none")
    least_concordance: Probability | None = ask(
        "ELECTRE: least concordance", "The weight that must be in favour. By default, the mean.", None, more=True
    )
    most_discordance: Probability | None = ask(
        "ELECTRE: most discordance", "The share of a range that may be against. By default, the mean.", None, more=True
    )

    def is_judged(self, criterion: str) -> bool:
        """Whether it has no values, and comparisons in their place."""
        return criterion in self.comparisons and not any(criterion in own for own in self.alternatives.values())

    @model_validator(mode="after")
    def _names_are_criteria(self) -> Self:
        named = [(self.dominant, ("dominant",)), (self.cost, ("cost",))]
        for name, place in [
            *named,
            *((name, ("comparisons", name)) for name in self.comparisons),
            *((name, ("alternatives", own, name)) for own, values in self.alternatives.items() for name in values),
        ]:
            if name is not None and name not in self.criteria:
                refuse(f"'{name}' is not a criterion.{suggestion(name, self.criteria)}", *place)
        if self.cost is not None and self.criteria[self.cost].goal != "min":
            refuse(f"'{self.cost}' cannot be the cost, since more of it is better.", "cost")
        return self

    @model_validator(mode="after")
    def _values_are_complete(self) -> Self:
        for name, criterion in self.criteria.items():
            if not self.is_judged(name):
                for alternative in (own for own, values in self.alternatives.items() if name not in values):
                    refuse(f"It has no value for '{name}'.", "alternatives", alternative)
            elif criterion.goal != "max" or criterion.limit is not None:
                refuse("It is judged in pairs, so more is better, and it can have no limit.", "criteria", name)
        for name, matrix in self.comparisons.items():
            _check_matrix(matrix, list(self.alternatives), "comparisons", name)
        return self

    @model_validator(mode="after")
    def _weights_make_sense(self) -> Self:
        size = len(self.criteria)
        if self.pairwise is not None and self.expert_ranks is not None:
            refuse("Give either pairwise comparisons or experts' ranks, not both.", "expert_ranks")
        if self.pairwise is not None:
            _check_matrix(self.pairwise, list(self.criteria), "pairwise")
        elif self.expert_ranks is not None:
            _check_order(self.criteria, "expert_ranks")
            for expert, ranks in enumerate(self.expert_ranks):
                if len(ranks) != size or not all(1 <= rank <= size for rank in ranks):
                    refuse(f"Give each of the {size} criteria a rank from 1 to {size}.", "expert_ranks", expert)
        elif all(criterion.weight == 0 for criterion in self.criteria.values()):
            refuse("At least one weight must be above 0.", "criteria")
        return self


def _check_matrix(matrix: list[list[float]], names: list[str], *place: str) -> None:
    _check_order(names, *place)
    if len(matrix) != len(names) or any(len(row) != len(names) for row in matrix):
        refuse(f"It needs {len(names)} rows of {len(names)} numbers, in the order {', '.join(names)}.", *place)
    for row, name in enumerate(names):
        if matrix[row][row] != 1:
            refuse(f"'{name}' against itself must be 1, not {matrix[row][row]:g}.", *place, row)
    for row, column in combinations(range(len(names)), 2):
        there, back = matrix[row][column], matrix[column][row]
        if abs(there * back - 1) > RECIPROCAL_WITHIN:
            message = f"'{names[row]}' against '{names[column]}' is {there:g}, so the reverse must be {1 / there:.3g}"
            refuse(f"{message}, not {back:g}.", *place, column)


def _check_order(names: Iterable[str], *place: str) -> None:
    """JavaScript moves keys that are whole numbers to the front, which would silently shuffle a matrix's meaning."""
    listed = list(names)
    numbers = sorted((name for name in listed if re.fullmatch("0|[1-9][0-9]{0,9}", name)), key=int)
    if listed[: len(numbers)] != numbers:
        refuse("Order matters here, so names that are whole numbers must come first and rise. Or add a letter.", *place)
