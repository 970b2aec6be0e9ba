import json
import zlib
from collections.abc import Iterator

from django.db import models

from reliability.formats.tables.table import Reading, Table
from reliability.projects.models.accounts import User
from reliability.projects.models.base import Named
from reliability.projects.models.equipment import Item
from reliability.projects.models.project import Project

FIRST_ROWS, ROWS_IN_A_LINE = 1000, 50_000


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
        """Lines of JSON, each with the columns of some rows, so that a page can show the first without the rest."""
        first = {
            "names": table.names,
            "columns": [column[:FIRST_ROWS] for column in table.columns],
            "reading": table.reading.model_dump(exclude_defaults=True),
            "points_may_group": table.points_may_group,
            "from_workbook": table.from_workbook,
        }
        packer = zlib.compressobj(1)
        pieces = [packer.compress(json.dumps(first).encode())]
        for start in range(FIRST_ROWS, len(table), ROWS_IN_A_LINE):
            columns = [column[start : start + ROWS_IN_A_LINE] for column in table.columns]
            pieces.append(packer.compress(b"\n" + json.dumps(columns, separators=(",", ":")).encode()))
        return b"".join([*pieces, packer.flush()])

    def table(self, rows: int | None = None) -> Table:
        """With `rows`, at least that many of the first rows, and perhaps not all."""
        lines = _lines(bytes(self.cells))
        first = json.loads(next(lines))
        columns: list[list[str]] = first["columns"]
        while (rows is None or len(columns[0]) < rows) and (line := next(lines, None)):
            for column, more in zip(columns, json.loads(line), strict=True):
                column += more
        return Table(
            first["names"],
            columns,
            range(2, len(columns[0]) + 2),
            Reading(**first["reading"]),
            first["points_may_group"],
            from_workbook=first.get("from_workbook", False),
        )


def _lines(packed: bytes) -> Iterator[bytes]:
    unpacker, pending = zlib.decompressobj(), list[bytes]()
    for start in range(0, len(packed), 1 << 16):
        *ended, rest = unpacker.decompress(packed[start : start + (1 << 16)]).split(b"\n")
        for piece in ended:
            yield b"".join([*pending, piece])
            pending = []
        pending.append(rest)
    if not unpacker.eof:
        raise zlib.error("The stored cells are cut short.")
    yield b"".join(pending)
