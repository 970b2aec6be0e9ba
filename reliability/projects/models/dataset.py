import json
import zlib

from django.db import models

from reliability.formats.tables.table import Reading, Table
from reliability.projects.models.accounts import User
from reliability.projects.models.base import Named
from reliability.projects.models.equipment import Item
from reliability.projects.models.project import Project


class Dataset(Named):
    project = models.ForeignKey(Project, models.CASCADE, related_name="datasets")
    equipment = models.ForeignKey(Item, models.SET_NULL, null=True, blank=True, related_name="datasets")
    description = models.TextField(blank=True, max_length=5000)
    # The number of the latest version, and what that version holds.
    version = models.PositiveIntegerField(default=0)
    summary = models.CharField(max_length=200, blank=True)

    class Meta:
        ordering = ["created"]


class DatasetVersion(models.Model):
    """Never changed: runs point at these."""

    dataset = models.ForeignKey(Dataset, models.CASCADE, related_name="versions")
    number = models.PositiveIntegerField()
    created = models.DateTimeField(auto_now_add=True)
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    change = models.CharField(max_length=300)
    row_count = models.PositiveIntegerField()
    # Deflated JSON: see `pack`.
    cells = models.BinaryField()
    file_name = models.CharField(max_length=255, blank=True)
    original = models.BinaryField(default=b"")

    class Meta:
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["dataset", "number"], name="one_of_each_version")]

    def __str__(self) -> str:
        return f"{self.dataset}, version {self.number}"

    @staticmethod
    def pack(table: Table) -> bytes:
        reading = table.reading.model_dump(exclude_defaults=True)
        content = {
            "names": table.names,
            "columns": table.columns,
            "reading": reading,
            "points_may_group": table.points_may_group,
        }
        return zlib.compress(json.dumps(content).encode(), 3)

    def table(self) -> Table:
        content = json.loads(zlib.decompress(self.cells))
        rows = range(2, self.row_count + 2)
        return Table(
            content["names"], content["columns"], rows, Reading(**content["reading"]), content["points_may_group"]
        )
