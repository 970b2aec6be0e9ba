"""The commands of a team server. Each imports its own code, so that `bathtub run` never loads Django."""

from pathlib import Path

import click

from reliability.cli.options import data_dir

port = click.option("--port", type=click.IntRange(0, 65535), default=8000, show_default=True, envvar="BATHTUB_PORT")
host = click.option("--host", default="127.0.0.1", show_default=True, envvar="BATHTUB_HOST", help="Where to listen.")


@click.command()
@data_dir
def migrate(data_dir: Path | None) -> None:
    """Create the database's tables, or bring them up to this version."""
    from reliability.cli.team_server import migrate

    migrate(data_dir)


@click.command()
@host
@port
@click.option(
    "--threads",
    type=click.IntRange(1, 256),
    default=8,
    show_default=True,
    envvar="BATHTUB_WEB_THREADS",
    help="Requests at once. Each holds a connection to the database.",
)
@data_dir
def web(host: str, port: int, threads: int, data_dir: Path | None) -> None:
    """Serve the pages and the API, and leave the runs to workers."""
    from reliability.cli.team_server import web

    web(host, port, threads, data_dir)


@click.command()
@click.option(
    "--long-slots",
    type=click.IntRange(1, 256),
    envvar="BATHTUB_LONG_SLOTS",
    help="Long runs at once.  [default: one for each core]",
)
@click.option(
    "--short-slots",
    type=click.IntRange(1, 256),
    default=1,
    show_default=True,
    envvar="BATHTUB_SHORT_SLOTS",
    help="Further slots, which no long run may take.",
)
@click.option(
    "--split/--no-split", default=True, envvar="BATHTUB_SPLIT", help="Whether to split large runs over all workers."
)
@data_dir
def worker(long_slots: int | None, short_slots: int, split: bool, data_dir: Path | None) -> None:
    """Do runs. Start one on each machine that should calculate."""
    from reliability.cli.team_server import worker

    worker(short_slots, long_slots, split, data_dir)


@click.command()
@data_dir
def sweep(data_dir: Path | None) -> None:
    """Keep requeueing the runs whose worker or message has been lost."""
    from reliability.cli.team_server import sweep

    sweep(data_dir)


@click.command()
@click.option("--json", "as_json", is_flag=True, help="Print everything, as JSON.")
@data_dir
def status(as_json: bool, data_dir: Path | None) -> None:
    """Show the queue and the workers. The exit status is 1 if something needs attention."""
    from reliability.cli.team_status import status

    status(as_json, data_dir)


@click.command()
@click.argument("duty", type=click.Choice(["web", "worker", "sweep"]))
@host
@port
@data_dir
def health(duty: str, host: str, port: int, data_dir: Path | None) -> None:
    """Exit with status 0 if this machine's web process, worker or sweep is doing its duty."""
    from reliability.cli.team_status import health

    health(duty, host, port, data_dir)


@click.command()
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
@data_dir
def backup(file: Path, data_dir: Path | None) -> None:
    """Write everything to FILE, as it stands at one moment. The server may be running."""
    from reliability.cli.team_backups import backup

    backup(file, data_dir)


@click.command()
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option("--replace", is_flag=True, help="Discard what the database holds now.")
@data_dir
def restore(file: Path, replace: bool, data_dir: Path | None) -> None:
    """Load a backup into SQLite or PostgreSQL, wholly or not at all."""
    from reliability.cli.team_backups import restore

    restore(file, replace, data_dir)


@click.command()
@data_dir
def move(data_dir: Path | None) -> None:
    """Copy the data folder's SQLite database into the empty one at DATABASE_URL."""
    from reliability.cli.team_backups import move

    move(data_dir)


COMMANDS: list[click.Command] = [migrate, web, worker, sweep, status, health, backup, restore, move]
