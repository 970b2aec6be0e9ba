"""A table as it was sent, and a look at how it would be read."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from reliability.errors import InputError, within
from reliability.formats.tables.read import read_table
from reliability.formats.tables.reading import FILE_OPTIONS, Findings, Reading
from reliability.formats.tables.table import Table
from reliability.studies.base.inputs import validated

Records = Sequence[Mapping[str, Any]]


@dataclass(frozen=True)
class Upload:
    """One of a file, pasted text, rows, or the cells of a stored version."""

    file: tuple[str, bytes] | None = None
    text: str = ""
    rows: Records | None = None
    reading: object = None
    stored: Table | None = None

    @property
    def field(self) -> str:
        return "reading" if self.stored else "file" if self.file else "text" if self.rows is None else "rows"

    @property
    def original(self) -> tuple[str, bytes] | None:
        return self.file or (("pasted.txt", self.text.encode(errors="replace")) if self.text.strip() else None)

    def options(self) -> Reading:
        with within("reading"):
            reading = validated(Reading, self.reading or {})
            try:
                reading.model_dump_json()
            except ValueError:
                raise InputError("It holds a broken character.") from None
        return reading

    def table(self, indented: bool = False) -> Table:
        reading = self.options()
        with within(self.field):
            return self.read(reading, Findings(), indented)

    def read(self, reading: Reading, findings: Findings, indented: bool) -> Table:
        if self.stored:
            for option in FILE_OPTIONS:
                if getattr(reading, option) not in (None, getattr(self.stored.reading, option)):
                    raise InputError(f"These rows were edited or typed, so there is no file for {option} to apply to.")
            return replace(self.stored, reading=reading, findings=findings)
        if sum([self.file is not None, bool(self.text.strip()), self.rows is not None]) != 1:
            raise InputError("Give the table in one way: as a file, as pasted text, or as rows.")
        if self.original:
            return read_table(self.original[1], reading, findings, indented)
        return replace(Table.from_records(self.rows or [], indented), reading=reading, findings=findings)


@dataclass(frozen=True)
class Understood:
    """What a table would become."""

    summary: str
    notes: list[str]
    # Each part's depth, name and figures.
    outline: list[tuple[int, str, str]] = field(default_factory=list)


@dataclass
class Preview:
    reading: Reading = field(default_factory=Reading)
    findings: Findings = field(default_factory=Findings)
    table: Table | None = None
    understood: Understood | None = None
    # A Question, if an answer would settle it.
    refusal: InputError | None = None


def preview(upload: Upload, understand: Callable[[Table], Understood], indented: bool = False) -> Preview:
    """Goes as far as the table allows, and saves nothing."""
    found = Preview()
    try:
        found.reading = upload.options()
        found.table = upload.read(found.reading, found.findings, indented)
        found.understood = understand(found.table)
    except InputError as error:
        found.refusal = error
    return found
