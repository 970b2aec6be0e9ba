"""The commands for accounts and project archives."""

from pathlib import Path
from typing import BinaryIO

import click

from reliability.cli.options import data_dir
from reliability.errors import InputError

as_user = click.option("--user", default="engineer", show_default=True, help="Whose project it is.")


@click.command()
@click.argument("name")
@click.option("--label", default="Command line", show_default=True, help="What the token is for.")
@click.option("--read-only", is_flag=True, help="The token can change nothing.")
@data_dir
def token(name: str, data_dir: Path | None, label: str, read_only: bool) -> None:
    """Print a new API token for NAME, who is created if need be."""
    from reliability.cli.accounts import new_token

    click.echo(new_token(name, data_dir, label, read_only))


@click.command()
@click.argument("name")
@click.option("--port", type=int, default=8000, show_default=True)
@click.option("--admin", is_flag=True, help="Let NAME manage accounts and see the queue.")
@data_dir
def link(name: str, port: int, data_dir: Path | None, admin: bool) -> None:
    """Print a sign-in link for NAME, who is created if need be."""
    from reliability.cli.accounts import new_link

    click.echo(new_link(name, port, data_dir, admin))


@click.command("export-project")
@click.argument("project")
@click.argument("target", type=click.File("wb", atomic=True, lazy=True))
@as_user
@data_dir
def export_project(project: str, target: BinaryIO, user: str, data_dir: Path | None) -> None:
    """Write PROJECT, given by its name or id, to the archive TARGET."""
    from reliability.cli.accounts import open_database

    open_database(data_dir)
    from reliability.projects import access, archive
    from reliability.projects.models import Project, User

    if (owner := User.objects.filter(username=user).first()) is None:
        raise InputError(f"There is no user '{user}'.", "--user")
    own = list(access.visible(Project, owner))
    found = [one for one in own if project in (one.name, str(one.id))]
    if len(found) != 1:
        offered = "; ".join(f"{one.name} ({one.id})" for one in found or own[:20]) or "none"
        raise InputError(f"{user} has {len(found) or 'no'} projects called '{project}'. There are: {offered}.")
    target.write(archive.export_project(owner, found[0]))


@click.command("import-project")
@click.argument("archive", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@as_user
@data_dir
def import_project(archive: Path, user: str, data_dir: Path | None) -> None:
    """Make a new project from ARCHIVE, and print its id."""
    from reliability.cli.accounts import open_database

    open_database(data_dir)
    from reliability.projects.archive import import_project
    from reliability.projects.services import accounts

    click.echo(import_project(accounts.user_named(user), archive.read_bytes()).id)


COMMANDS = [token, link, export_project, import_project]
