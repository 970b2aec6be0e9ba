"""A report, ready to be written in any format."""

from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Section:
    heading: str
    # As `studies.base.blocks.as_json` gives them, from this release or any earlier one.
    blocks: list[dict[str, Any]]


@dataclass(frozen=True)
class Paper:
    title: str
    sections: list[Section]
    subtitle: str = ""
    # Under the title: who prepared it, who approved it, its revision.
    facts: list[tuple[str, str]] = field(default_factory=list)
    # What a reader must see before anything else, such as that newer data exists.
    notices: list[str] = field(default_factory=list)
    # At the foot of every page, such as "Draft".
    footer: str = ""
