"""From a document to its result, the same way for the command line, the worker and Python."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from reliability.core.arrays import quiet
from reliability.core.progress import SILENT, Progress
from reliability.core.spread import Spread, on_threads
from reliability.errors import InputError
from reliability.formats.documents import Document, Noted
from reliability.studies import registry
from reliability.studies.base.blocks import as_json
from reliability.studies.base.context import Context, Folder, Sources
from reliability.studies.base.inputs import Study, validated
from reliability.studies.base.kind import Kind
from reliability.studies.base.results import Result, strict


@dataclass(frozen=True)
class Outcome:
    kind: Kind[Any, Any]
    study: Study
    result: Result
    warnings: list[str]

    def as_json(self) -> dict[str, Any]:
        return {"kind": self.study.kind, "result": strict(self.result), "warnings": self.warnings}

    @quiet
    def blocks(self) -> list[dict[str, Any]]:
        return as_json(self.kind.present(self.study, self.result))

    def assessed(self) -> list[dict[str, Any]]:
        return [strict(figure) for figure in self.kind.assessed(self.study, self.result)] if self.kind.assessed else []


def expanded(document: object, sources: Sources) -> Document:
    if not isinstance(document, dict):
        raise InputError("A study is a set of keys and values, such as 'kind: system'.")
    kind = registry.load(document.get("kind"))
    return kind.expand(document, sources) if kind.expand else document


def parse(document: object, sources: Sources) -> tuple[Kind[Any, Any], Study]:
    whole = expanded(document, sources)
    kind = registry.load(whole["kind"])
    return kind, validated(kind.study, whole)


@quiet
def check(document: Document, sources: Sources) -> Study:
    """Raises InputError for whatever is wrong that can be seen without the long calculation."""
    kind, study = parse(document, sources)
    kind.check(study, Context(sources))
    return study


@quiet
def run(
    document: Document, sources: Sources | None = None, progress: Progress = SILENT, spread: Spread = on_threads
) -> Outcome:
    context = Context(sources or Folder(), progress, spread=spread)
    whole = expanded(document, context.sources)
    context.warn(*whole.notes if isinstance(whole, Noted) else ())
    kind, study = parse(whole, context.sources)
    return Outcome(kind, study, kind.run(study, context), context.warnings)


def run_file(path: str | Path) -> Outcome:
    """Run a study file, a table or an Open-PSA model."""
    linked = Folder().study(str(path))
    return run(linked.document, linked.sources)


@quiet
def calculate(document: Document, question: object, sources: Sources) -> tuple[dict[str, Any], list[dict[str, Any]]]:
    """A kind's calculator: the answer, and its blocks."""
    kind, study = parse(document, sources)
    if kind.calculator is None:
        raise InputError(f"A {study.kind} study has no calculator.")
    answer, blocks = kind.calculator.answer(study, validated(kind.calculator.question, question), Context(sources))
    return strict(answer), as_json(blocks)


@quiet
def export(document: Document, suffix: str, sources: Sources) -> tuple[bytes, list[str]]:
    """The study in another format, and warnings of what that format cannot hold."""
    kind, study = parse(document, sources)
    if suffix not in kind.exports:
        raise InputError(f"A {study.kind} study cannot be written as .{suffix}.")
    context = Context(sources)
    return kind.exports[suffix](study, context), context.warnings


@quiet
def convert(document: Document, kind: str, sources: Sources) -> tuple[Document, list[str]]:
    """A study of another kind on the same model, and warnings of what could not be carried over."""
    whole, target = expanded(document, sources), registry.load(kind)
    if target.convert is None or whole["kind"] not in registry.KINDS[kind].made_from:
        raise InputError(f"A {whole['kind']} study cannot be turned into a {kind} study.", "kind")
    parse(whole, sources)
    return target.convert(whole, sources)
