"""A run of the command as a report file."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from hashlib import sha256
from pathlib import Path

from reliability import __version__
from reliability.formats.tables.table import Table
from reliability.reports.paper import Paper, Section, with_warnings
from reliability.studies.base.blocks import Notes, as_json
from reliability.studies.base.context import Linked, Sources
from reliability.studies.base.inputs import DatasetRef, StudyRef
from reliability.studies.registry import KINDS
from reliability.studies.runner import Outcome


@dataclass(frozen=True)
class Recorded(Sources):
    """Notes each file that a study reads, so that a report can say which data it rests on."""

    sources: Sources
    # By each file's SHA-256, its path.
    files: dict[str, str] = field(default_factory=dict)

    def file(self, path: str) -> bytes:
        content = self.sources.file(path)
        self.files.setdefault(sha256(content).hexdigest(), path)
        return content

    def has_read(self, path: Path) -> bool:
        try:
            return sha256(path.read_bytes()).hexdigest() in self.files
        except OSError:
            return False

    def dataset(self, reference: DatasetRef) -> Table:
        return self.sources.dataset(reference)

    def study(self, reference: StudyRef | str) -> Linked:
        linked = self.sources.study(reference)
        if isinstance(reference, str):
            self.file(reference)
        return replace(linked, sources=Recorded(linked.sources, self.files))


def paper_of(name: str, outcome: Outcome, files: dict[str, str], overrides: Sequence[str]) -> Paper:
    """It bears no date, so that the same study gives the same file."""
    origin = [f"Calculated by Bathtub {__version__}, with seed {outcome.study.seed}."]
    origin += [f"File “{Path(path).name}”, whose SHA-256 begins {digest[:16]}." for digest, path in files.items()]
    origin += [f"Set on the command line: {assignment}" for assignment in overrides]
    blocks = [*with_warnings(outcome.blocks(), outcome.warnings), *as_json([Notes("Where this comes from", origin)])]
    return Paper(
        name[:1].upper() + name[1:].replace("_", " "),
        [Section("", blocks)],
        KINDS[outcome.study.kind].title,
        signatures=[("Prepared by", ""), ("Approved by", "")],
    )
