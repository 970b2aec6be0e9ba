"""The options that settle how a table is read, and the questions that ask for them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field

from reliability.errors import InputError

Status = Literal["failed", "suspended", "left", "interval"]
Encoding = Literal["utf-8", "utf-16", "cp1251", "cp1252", "cp1250", "cp866", "gbk", "cp932", "cp949"]
Separator = Literal["comma", "semicolon", "tab", "bar", "spaces", "none"]
Dates = Literal["day_first", "month_first", "serial", "meter", "ages"]
RowNumber = Annotated[int, Field(ge=0, le=10**9)]

# These cut a file into cells. The other options say what the cells mean.
FILE_OPTIONS = frozenset({"encoding", "separator", "sheet", "header_row", "last_row"})


class Reading(BaseModel):
    """Answers to what a file leaves open. Nothing here is needed for an unambiguous file."""

    model_config = ConfigDict(extra="forbid", coerce_numbers_to_str=True, defer_build=True)

    decimal: Literal["point", "comma"] | None = Field(None, title="Decimal mark")
    dates: Dates | None = Field(None, title="How dates are written")
    censor: Literal["failed", "suspended"] | None = Field(None, title="What 1 means in a column called censor")
    statuses: dict[str, Status] = Field(default_factory=dict, title="Further status words")
    columns: dict[str, str] = Field(default_factory=dict, title="Column for each meaning")
    sheet: str | None = Field(None, title="Sheet of a workbook")
    encoding: Encoding | None = Field(None, title="Encoding of a text file")
    separator: Separator | None = Field(None, title="Separator of a text file")
    header_row: RowNumber | None = Field(None, title="Row that names the columns, or 0 for none")
    last_row: RowNumber | None = Field(None, title="Last row of the table")
    ignore: list[str] = Field(default_factory=list, title="Columns to leave out")
    as_of: str | None = Field(None, title="Date up to which units with no end date have run")
    holds: Literal["life", "other"] | None = Field(None, title="Whether a data set is checked as life data")

    def over(self, other: "Reading") -> "Reading":
        merged = {"statuses": other.statuses | self.statuses, "columns": other.columns | self.columns}
        return other.model_copy(update=self.model_dump(exclude_defaults=True) | merged)


class Question(InputError):
    """A table can be read in more than one way. The message names the option; a page offers the answers."""

    def __init__(self, cause: str, advice: str, answers: Mapping[str, Mapping[str, Any]]) -> None:
        super().__init__(f"{cause} {advice}")
        self.cause = cause
        # By label: what each adds to the reading.
        self.answers = answers


@dataclass
class Findings:
    """What the reader made of a file. It is filled in along the way, so that a refused file can be shown too."""

    encoding: str | None = None
    separator: str | None = None
    sheet: str | None = None
    sheets: list[str] = field(default_factory=list)
    header_row: int | None = None
    last_row: int | None = None
    # The first rows that hold anything, with their numbers.
    opening: list[tuple[int, list[str]]] = field(default_factory=list)
    decimal: str | None = None
    dates: str | None = None
    # By column.
    meanings: dict[int, str] = field(default_factory=dict)
