"""What a running study can reach: its tables and linked studies, its progress, and its list of warnings."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from reliability.core.progress import SILENT, Progress
from reliability.core.spread import Spread, on_threads
from reliability.errors import InputError
from reliability.formats.archive import TABLE_SUFFIX, Zip, table_from_json
from reliability.formats.documents import Document, read_document
from reliability.formats.tables.limits import LARGEST_FILE
from reliability.formats.tables.read import SUFFIXES, read_table
from reliability.formats.tables.table import Reading, Table
from reliability.formats.text import decode
from reliability.studies.base.inputs import DatasetRef, StudyRef

MAIN_STUDY = "study.yaml"


@dataclass(frozen=True)
class Linked:
    """Another study. Links with the same `key` are the same study, and share one draw of its uncertainty."""

    key: str
    name: str
    document: Document
    sources: "Sources"


class Sources(ABC):
    """Where references lead: to files on the command line, and to a project's records on the server."""

    @abstractmethod
    def file(self, path: str) -> bytes: ...

    @abstractmethod
    def dataset(self, reference: DatasetRef) -> Table: ...

    @abstractmethod
    def study(self, reference: StudyRef | str) -> Linked: ...

    def table(self, reference: list[dict[str, Any]] | str | DatasetRef, reading: Reading) -> Table:
        if not isinstance(reference, str):
            table = Table.from_records(reference) if isinstance(reference, list) else self.dataset(reference)
        elif reference.endswith(TABLE_SUFFIX):
            table = table_from_json(self.file(reference))
        else:
            return read_table(self.file(reference), reading)
        return replace(table, reading=reading.over(table.reading))


@dataclass(frozen=True)
class Folder(Sources):
    """Paths lead to files, relative to this folder."""

    path: Path = Path()

    def file(self, path: str) -> bytes:
        try:
            if (self.path / path).stat().st_size > LARGEST_FILE:
                raise InputError(f"'{path}' is larger than the limit of {LARGEST_FILE >> 20} MB.")
            return (self.path / path).read_bytes()
        except (OSError, ValueError) as error:
            raise InputError(f"Cannot read '{path}': {getattr(error, 'strerror', None) or error}.") from None

    def dataset(self, reference: DatasetRef) -> Table:
        raise InputError("{dataset: ID} works only in a project. Give a path or a list of rows.")

    def study(self, reference: StudyRef | str) -> Linked:
        if not isinstance(reference, str):
            raise InputError("{study: ID} works only in a project. Give the path of a study file.")
        content, path = self.file(reference), self.path / reference
        if path.suffix.lower() == ".zip":
            return replace(Bundle(Zip(content), str(path.resolve())).study(MAIN_STUDY), name=path.stem)
        if path.suffix.lower() in SUFFIXES:
            document: Document = {"kind": "life_fit", "data": path.name}
        elif path.suffix.lower() == ".xml":
            document = {"kind": "system", "open_psa": [path.name]}
        else:
            document = read_document(decode(content))
        return Linked(str(path.resolve()), path.stem, document, Folder(path.parent))


@dataclass(frozen=True)
class Bundle(Sources):
    """Paths lead to the files of a zip: a study that was downloaded with its data."""

    archive: Zip
    origin: str

    def file(self, path: str) -> bytes:
        return self.archive.read(path)

    def dataset(self, reference: DatasetRef) -> Table:
        return Folder().dataset(reference)

    def study(self, reference: StudyRef | str) -> Linked:
        if not isinstance(reference, str):
            return Folder().study(reference)
        document = read_document(decode(self.file(reference)))
        return Linked(f"{self.origin}/{reference}", Path(reference).stem, document, self)


@dataclass(frozen=True)
class Context:
    sources: Sources = field(default_factory=Folder)
    progress: Progress = SILENT
    warnings: list[str] = field(default_factory=list)
    spread: Spread = on_threads

    def warn(self, *messages: str) -> None:
        self.warnings.extend(message for message in messages if message not in self.warnings)
