"""The commands of a team server."""

import click

COMMANDS: list[click.Command] = []
