"""Options that several commands share."""

from pathlib import Path

import click

overrides = click.option(
    "--set", "overrides", multiple=True, metavar="KEY=VALUE", help="Override one input. The value is YAML."
)
data_dir = click.option(
    "--data-dir",
    type=click.Path(file_okay=False, path_type=Path),
    envvar="BATHTUB_DATA_DIR",
    help="Where everything is stored.  [default: ~/.bathtub]",
)
