"""Calculations with no server."""

import gc
import json
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from pathlib import Path

import click

from reliability.core import compilation
from reliability.core.progress import SILENT, Progress
from reliability.errors import InputError
from reliability.formats.documents import override, write_document
from reliability.studies import runner
from reliability.studies.base.context import Folder, Linked


def _open(path: str, overrides: Sequence[str]) -> Linked:
    study = Folder().study(path)
    for assignment in overrides:
        override(study.document, assignment)
    return study


def run_study(path: str, overrides: Sequence[str], as_json: bool) -> None:
    # Most of a short run is imports, whose objects all stay: looking for garbage among them is wasted time.
    gc.set_threshold(200_000)
    study = _open(path, overrides)
    compilation.listeners.append(cache(lambda: print(compilation.MESSAGE, file=sys.stderr)))
    with _progress_bar(sys.stderr.isatty() and not as_json) as progress:
        outcome = runner.run(study.document, study.sources, progress)
    if as_json:
        click.echo(json.dumps(outcome.as_json(), allow_nan=False))
    else:
        from reliability.cli.terminal import show

        show(outcome.blocks(), outcome.warnings)
    gc.freeze()


def export_study(path: str, overrides: Sequence[str], target: Path) -> None:
    study = _open(path, overrides)
    if target.suffix.lower() in (".yaml", ".yml"):
        content, warnings = write_document(runner.expanded(study.document, study.sources)).encode(), list[str]()
    else:
        content, warnings = runner.export(study.document, target.suffix.lower().lstrip("."), study.sources)
    try:
        target.write_bytes(content)
    except OSError as error:
        raise InputError(f"Cannot write '{target}': {error.strerror}.") from None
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
