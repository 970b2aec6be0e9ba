"""Zip files of Bathtub's own, and a table as the JSON that they hold."""

import io
import json
import lzma
import zipfile
import zlib
from collections.abc import Iterable
from typing import Any, Self

from pydantic import BaseModel, ConfigDict, ValidationError, model_validator

from reliability.errors import InputError
from reliability.formats.tables.table import Reading, Table, check_size

TABLE_SUFFIX = ".table.json"
MOST_FILES, MOST_IN_A_FILE, MOST_IN_ALL = 200_000, 500 << 20, 4 << 30
DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, ValueError, RuntimeError)


def write_zip(files: Iterable[tuple[str, bytes]]) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
        for name, data in files:
            archive.writestr(name, data)
    return content.getvalue()


class Zip:
    """Read in memory and by name: nothing is unpacked to disk."""

    def __init__(self, content: bytes) -> None:
        try:
            self._archive = zipfile.ZipFile(io.BytesIO(content))
        except DAMAGE:
            raise InputError("This is not a zip file, or it has been cut short.") from None
        sizes = [entry.file_size for entry in self._archive.infolist()]
        if len(sizes) > MOST_FILES or sum(sizes) > MOST_IN_ALL or max(sizes, default=0) > MOST_IN_A_FILE:
            raise InputError(
                f"It unpacks to too much. The limits are {MOST_FILES} files, "
                f"{MOST_IN_A_FILE >> 20} MB in one, and {MOST_IN_ALL >> 30} GB in all."
            )
        self.names = set(self._archive.namelist())

    def read(self, name: str) -> bytes:
        if name not in self.names:
            raise InputError(f"The zip file holds no '{name}'.")
        entry = self._archive.getinfo(name)
        # Other methods are unpacked with no regard to the size that the file declares.
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise InputError(f"'{name}' is packed by a method other than deflate.")
        try:
            with self._archive.open(entry) as file:
                return file.read(entry.file_size + 1)
        except DAMAGE:
            raise InputError(f"'{name}' in the zip file is damaged or locked by a password.") from None

    def json(self, name: str) -> Any:
        try:
            value = json.loads(self.read(name))
            json.dumps(value, allow_nan=False, ensure_ascii=False).encode()
        except (ValueError, RecursionError):
            raise InputError(f"'{name}' is not sound JSON.") from None
        return value


class _Cells(BaseModel):
    model_config = ConfigDict(extra="forbid", defer_build=True)

    names: list[str]
    reading: Reading
    points_may_group: bool
    from_workbook: bool = False
    columns: list[list[str]]

    @model_validator(mode="after")
    def _square(self) -> Self:
        if len(self.names) != len(self.columns) or len({len(column) for column in self.columns}) != 1:
            raise ValueError("Its columns differ in length.")
        return self


def table_as_json(table: Table) -> bytes:
    """The cells as text, with the answers to how they are read, so that nothing is left to be guessed again."""
    content = {
        "names": table.names,
        "reading": table.reading.model_dump(exclude_defaults=True),
        "points_may_group": table.points_may_group,
        "from_workbook": table.from_workbook,
        "columns": [list(column) for column in table.columns],
    }
    return json.dumps(content, ensure_ascii=False).encode(errors="replace")


def table_from_json(content: bytes) -> Table:
    try:
        cells = _Cells.model_validate_json(content)
    except ValidationError as error:
        raise InputError(f"This is not a table as Bathtub writes one. {error.errors()[0]['msg']}") from None
    check_size(rows := len(cells.columns[0]), len(cells.names))
    numbers = range(2, rows + 2)
    return Table(
        cells.names, cells.columns, numbers, cells.reading, cells.points_may_group, from_workbook=cells.from_workbook
    )
