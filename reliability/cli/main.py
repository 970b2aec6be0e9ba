"""The command's arguments. Each subcommand imports its own code, so that `run` never loads Django."""

import os
import sys
from pathlib import Path

import click

from reliability import __version__
from reliability.cli import projects, team
from reliability.cli.options import data_dir, overrides
from reliability.errors import InputError


@click.group()
@click.version_option(__version__)
def bathtub() -> None:
    """Reliability assessment, from test record to verdict."""


@bathtub.command()
@click.argument("study")
@click.option("--json", "as_json", is_flag=True, help="Print the whole result as JSON.")
@click.option(
    "--report",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Also write a report: a .pdf, .xlsx or .html file.",
)
@overrides
def run(study: str, as_json: bool, report: Path | None, overrides: tuple[str, ...]) -> None:
    """Run STUDY: a YAML or JSON file, a table of life data, or an Open-PSA model."""
    from reliability.cli.run import run_study

    run_study(study, overrides, as_json, report)


@bathtub.command()
@click.argument("study")
@click.argument("target", type=click.Path(dir_okay=False, path_type=Path))
@click.option("--as", "kind", metavar="KIND", help="Turn it into another kind first: a system into a simulation.")
@overrides
def export(study: str, target: Path, overrides: tuple[str, ...], kind: str | None) -> None:
    """Write STUDY to TARGET: .xml for Open-PSA, or .yaml for a study file that can be edited."""
    from reliability.cli.run import export_study

    export_study(study, overrides, target, kind)


@bathtub.command()
@click.option("--port", type=click.IntRange(0, 65535), default=8000, show_default=True, help="0 takes any free port.")
@data_dir
@click.option("--user", default="engineer", show_default=True, help="Whose sign-in link to print.")
def serve(port: int, data_dir: Path | None, user: str) -> None:
    """Start the web application and its worker, on this machine only."""
    from reliability.cli.serve import serve

    serve(port, data_dir, user)


for command in [*projects.COMMANDS, *team.COMMANDS]:
    bathtub.add_command(command)


def main() -> None:
    # Bathtub spreads its own work over threads. Threads inside BLAS would only compete, and change the last digits.
    for variable in ("OPENBLAS_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"):
        os.environ[variable] = "1"
    try:
        bathtub()
    except InputError as error:
        click.echo("\n".join(f"Error: {problem}" for problem in error.problems), err=True)
        sys.exit(2)
