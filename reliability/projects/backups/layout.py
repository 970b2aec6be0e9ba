"""What is in a backup."""

from collections.abc import Iterable
from datetime import datetime
from typing import Any, Literal

from django.db import connection, models
from django.db.migrations.loader import MigrationLoader
from pydantic import BaseModel

from reliability.errors import InputError

MANIFEST = "manifest.json"
# Work under way, which starts again after a restore.
PASSING = {"projects_piece", "projects_process"}

Migration = tuple[str, str]
Model = type[models.Model]


class Contents(BaseModel):
    columns: list[str]
    rows: int


class Manifest(BaseModel):
    format: Literal["bathtub backup 1"] = "bathtub backup 1"
    product_version: str
    made: datetime
    # Sessions are signed with it.
    secret_key: str
    migrations: list[Migration]
    tables: dict[str, Contents] = {}

    def summary(self) -> str:
        counts = {noun: self.tables[f"projects_{noun}"].rows for noun in ("user", "project", "run")}
        return "{}, {} and {}".format(*(f"{count} {noun}{'s' * (count != 1)}" for noun, count in counts.items()))


def member(table: str) -> str:
    return f"tables/{table}.jsonl"


def tables_after(migrations: Iterable[Migration], whose: str) -> dict[str, Model]:
    """The models as those migrations left them. Such models have plain managers, so no row is hidden."""
    loader, nodes = MigrationLoader(connection), sorted(migrations)
    if not set(nodes) <= set(loader.graph.nodes):
        raise InputError(f"{whose} belongs to a newer version of Bathtub. Install that version first.")
    apps = loader.graph.make_state(nodes, real_apps=loader.unmigrated_apps).apps
    found = apps.get_models(include_auto_created=True)
    return {model._meta.db_table: model for model in found if model._meta.managed and not model._meta.proxy}


def fields_of(model: Model) -> "dict[str, models.Field[Any, Any]]":
    return {str(field.column): field for field in model._meta.local_fields}
