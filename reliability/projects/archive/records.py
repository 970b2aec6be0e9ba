"""What an archive holds. A later version of the format may add fields with defaults, and must still read this one."""

from dataclasses import MISSING, fields, is_dataclass
from datetime import UTC, datetime
from typing import Annotated, Any, Literal, get_args, get_origin
from uuid import UUID

from pydantic import AfterValidator, AwareDatetime, BaseModel, ConfigDict, Field, StringConstraints

from reliability.projects.equipment import Classification, Label, Maintenance, Requirement
from reliability.studies.base.results import Indicator, Verdict

FORMAT, VERSION, INDEX = "bathtub-project", 1, "project.json"
UNSET = (MISSING, MISSING)


def _in_utc(time: datetime) -> datetime:
    if not 1900 < time.year < 9000:
        raise ValueError("The year is out of range")
    return time.astimezone(UTC)


Text = Annotated[str, StringConstraints(pattern=r"^[^\x00]*$")]
Short = Annotated[Text, StringConstraints(max_length=200)]
Word = Annotated[Text, StringConstraints(max_length=40)]
Serial = Annotated[int, Field(ge=1, lt=2**30)]
Time = Annotated[AwareDatetime, AfterValidator(_in_utc)]
Person = Annotated[Text, StringConstraints(min_length=1, max_length=150)]
Stage = Literal["concept", "prototype", "pilot_batch", "in_service"]


class Stored(BaseModel):
    model_config = ConfigDict(extra="forbid", defer_build=True)


class StoredNamed(Stored):
    id: UUID
    name: Label
    created: Time
    deleted: Time | None


class StoredProject(StoredNamed):
    description: Text


class StoredItem(StoredNamed):
    parent: UUID | None
    description: Text
    stage: Stage
    effect: Literal["can_fail", "unchanging", "none"]
    time_unit: Annotated[Text, StringConstraints(max_length=30)]
    classification: Classification
    requirements: list[Requirement]
    maintenance: list[Maintenance]
    version: Serial
    detached: list[UUID]


class StoredVersion(Stored):
    number: Serial
    created: Time
    author: Person
    change: Annotated[Text, StringConstraints(max_length=300)]
    file_name: Annotated[Text, StringConstraints(max_length=255)]


class StoredDataset(StoredNamed):
    equipment: UUID | None
    description: Text
    version: Serial
    summary: Short
    versions: list[StoredVersion]


class StoredStudy(StoredNamed):
    equipment: UUID | None
    kind: Word
    spec: dict[str, Any]
    version: Serial
    uses: list[UUID]


class UsedStudy(Stored):
    name: Short
    version: Serial
    spec: dict[str, Any]


class UsedDataset(Stored):
    name: Short
    version: Serial
    summary: Short


class StoredInputs(Stored):
    spec: dict[str, Any]
    studies: dict[UUID, UsedStudy]
    datasets: dict[UUID, UsedDataset]
    version: Serial


class StoredFigure(Stored):
    value: float | None
    lower: float | None
    upper: float | None
    indicator: Indicator
    time: float | None
    time_unit: str
    confidence: float


class StoredRun(Stored):
    id: UUID
    study: UUID
    number: Serial
    author: Person
    created: Time
    started: Time | None
    finished: Time | None
    # Whether its study, and all that the study uses, were still as the run had found them.
    current: bool
    seed: Annotated[int, Field(ge=0, lt=2**63)]
    design_stage: Stage | Literal[""]
    status: Literal["succeeded", "failed", "cancelled"]
    product_version: Word
    finding: Text
    verdict: Verdict | Literal[""]
    error: Text
    warnings: list[str]
    assessed: list[StoredFigure]
    inputs: StoredInputs
    result: dict[str, Any] | None
    blocks: list[dict[str, Any]]


class StoredEntry(Stored):
    run: UUID
    title: Short
    text: Text


class StoredStanding(Stored):
    item: str
    requirement: str
    estimate: str
    verdict: Verdict | None
    study: str
    run: UUID | None
    # The estimate's value, lower and upper bounds, and what is required. Empty for a requirement not assessed.
    numbers: tuple[float | None, float | None, float | None, float] | tuple[()] = ()


class StoredClassification(Stored):
    item: str
    facts: list[tuple[str, str]]


class StoredReport(StoredNamed):
    author: Person
    approver: Person | None
    approved: Time | None
    summary: Text
    next_steps: Text
    revision: Serial
    revised: Time
    requirements: list[StoredStanding]
    classification: list[StoredClassification]
    entries: list[StoredEntry]


class StoredChange(Stored):
    user: Person
    created: Time
    action: Word
    subject_type: Literal["project", "item", "dataset", "study", "report"]
    subject: UUID
    name: Short
    details: list[str]


class Index(Stored):
    format: str
    version: int
    product_version: Word
    project: StoredProject
    equipment: list[StoredItem]
    datasets: list[StoredDataset]
    studies: list[StoredStudy]
    runs: list[UUID]
    reports: list[StoredReport]
    history: list[StoredChange]


def has_shape(value: Any, shape: Any) -> bool:
    """Whether JSON has the parts that a block needs to be shown. Its numbers and texts are taken as they come."""
    if is_dataclass(shape):
        return isinstance(value, dict) and all(
            has_shape(value[one.name], one.type) if one.name in value else (one.default, one.default_factory) != UNSET
            for one in fields(shape)
        )
    if get_origin(shape) is list:
        return isinstance(value, list) and all(has_shape(inner, get_args(shape)[0]) for inner in value)
    return shape is not str or isinstance(value, str | int | float)


def run_path(run: UUID) -> str:
    return f"runs/{run}.json"


def version_path(dataset: UUID, number: int, suffix: str) -> str:
    return f"datasets/{dataset}/{number}{suffix}"
