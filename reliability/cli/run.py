"""Calculations with no server."""

import gc
import json
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

import click

from reliability.core import compilation
from reliability.core.progress import SILENT, Progress
from reliability.errors import InputError, within
from reliability.formats.documents import override, write_document
from reliability.studies import runner
from reliability.studies.base.context import Folder, Linked, Sources


def _open(path: str, overrides: Sequence[str], sources: Sources | None = None) -> Linked:
    study = (sources or Folder()).study(path)
    for assignment in overrides:
        override(study.document, assignment)
    return study


def run_study(path: str, overrides: Sequence[str], as_json: bool, report: Path | None = None) -> None:
    # Most of a short run is imports, whose objects all stay: looking for garbage among them is wasted time.
    gc.set_threshold(200_000)
    compilation.listeners.append(cache(lambda: print(compilation.MESSAGE, file=sys.stderr)))
    with _progress_bar(sys.stderr.isatty() and not as_json) as progress:
        if report is None:
            study = _open(path, overrides)
            outcome = runner.run(study.document, study.sources, progress)
        else:
            outcome = _run_into(report, path, overrides, progress)
    if as_json:
        click.echo(json.dumps(outcome.as_json(), allow_nan=False))
    else:
        from reliability.cli.terminal import show

        show(outcome.blocks(), outcome.warnings)
    gc.freeze()


def _run_into(report: Path, path: str, overrides: Sequence[str], progress: Progress) -> runner.Outcome:
    from reliability.cli.report import Recorded, paper_of
    from reliability.reports.writing import format_of, write

    # A run may be long, so whatever would stop its report is looked for first.
    with within("--report"):
        suffix = format_of(report.suffix or report.name)
        if not os.access(report.parent, os.W_OK):
            raise InputError(f"Cannot write '{report}': its folder is missing or read-only.")
    study = _open(path, overrides, recorded := Recorded(Folder()))
    outcome = runner.run(study.document, study.sources, progress)
    if recorded.has_read(report):
        raise InputError(f"'{report}' is one of the study's own files. Give the report another name.", "--report")
    _write_whole(report, write(paper_of(study.name, outcome, recorded.files, overrides), suffix))
    return outcome


def _write_whole(target: Path, content: bytes) -> None:
    """The file appears complete or not at all, and an earlier one stays until then."""
    draft = target.resolve().with_name(f".bathtub-{os.getpid()}.part")
    try:
        draft.write_bytes(content)
        draft.replace(target.resolve())
    except OSError as error:
        raise InputError(f"Cannot write '{target}': {error.strerror}.") from None
    finally:
        with suppress(OSError):
            draft.unlink()


def export_study(path: str, overrides: Sequence[str], target: Path, kind: str | None = None) -> None:
    study = _open(path, overrides)
    document, warnings = runner.convert(study.document, kind, study.sources) if kind else (study.document, [])
    if target.suffix.lower() in (".yaml", ".yml"):
        content = write_document(runner.expanded(document, study.sources)).encode()
    else:
        content, warnings = runner.export(document, target.suffix.lower().lstrip("."), study.sources)
    _write_whole(target, content)
    for warning in warnings:
        click.echo(f"Warning: {warning}", err=True)


@contextmanager
def _progress_bar(shown: bool) -> Iterator[Progress]:
    if not shown:
        yield SILENT
        return
    from rich import console, progress

    columns = (
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.TaskProgressColumn(),
    )
    with progress.Progress(*columns, console=console.Console(stderr=True), transient=True) as bar:
        task = bar.add_task("Starting", total=1)
        yield Progress(lambda share, stage: bar.update(task, completed=share, description=stage))
