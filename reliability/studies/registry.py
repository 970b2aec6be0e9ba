"""Every kind of study. Each has a card in `cards/`, and a module of the same name that is loaded only when used."""

import tomllib
from collections.abc import Sequence
from dataclasses import dataclass, field
from importlib import import_module
from pathlib import Path
from typing import Any

from reliability.errors import InputError, suggestion
from reliability.formats.documents import Document, read_document
from reliability.studies.base.kind import Kind

# A wheel carries the examples inside this package; a checkout has them at its top.
EXAMPLES = next(folder for parent in Path(__file__).parents[:3] if (folder := parent / "examples").is_dir())


@dataclass(frozen=True)
class Entry:
    title: str
    question: str
    summary: str
    # The titles of its worked examples, by their files' names under EXAMPLES.
    examples: dict[str, str]
    # Whether an element of a system can take its life from such a study.
    gives_life: bool = False
    # One of GROUPS, and its place there.
    group: str = "supporting"
    order: int = 0
    # The kinds whose studies can be turned into one of this kind.
    made_from: Sequence[str] = ()
    # What a decision's form offers from such a study: titles by indicator, or by the dotted key of a result.
    figures: dict[str, str] = field(default_factory=dict)


GROUPS = {
    "life": "The life of a part",
    "system": "The system",
    "testing": "Tests",
    "operation": "Operation and maintenance",
    "supporting": "Design and process",
}


def _cards() -> dict[str, Entry]:
    files = Path(__file__).with_name("cards").glob("*.toml")
    entries = {file.stem: Entry(**tomllib.loads(file.read_text(encoding="utf-8"))) for file in files}
    return dict(sorted(entries.items(), key=lambda card: (list(GROUPS).index(card[1].group), card[1].order, card[0])))


KINDS = _cards()


def load(name: object) -> Kind[Any, Any]:
    if not isinstance(name, str) or name not in KINDS:
        said = (
            "This is required." if name is None else f"'{name}' is not a kind of study.{suggestion(str(name), KINDS)}"
        )
        raise InputError(f"{said} The kinds are {', '.join(KINDS)}.", "kind")
    kind: Kind[Any, Any] = import_module(f"reliability.studies.{name}").KIND
    return kind


def example(name: str) -> Document:
    """A worked example by its file's name, with its table as rows so that it stands alone."""
    from reliability.formats.tables.read import read_table

    document = read_document((EXAMPLES / f"{name}.yaml").read_text(encoding="utf-8"))
    if isinstance(document.get("data"), str):
        table = read_table((EXAMPLES / document["data"]).read_bytes())
        document["data"] = [dict(zip(table.names, row, strict=True)) for row in table.rows()]
    return document
