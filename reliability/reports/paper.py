"""A report, ready to be written in any format."""

from dataclasses import dataclass, field
from typing import Any

# Notes with this title stand out.
WARNINGS = "Warnings"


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
    # A role and a name, which may be empty. Each gets a line at the end of a PDF, to sign and date.
    signatures: list[tuple[str, str]] = field(default_factory=list)


def with_warnings(blocks: list[dict[str, Any]], warnings: list[str]) -> list[dict[str, Any]]:
    """A run's blocks, with its warnings straight after the finding."""
    return [*blocks[:1], {"type": "notes", "title": WARNINGS, "items": warnings}, *blocks[1:]] if warnings else blocks
