"""What a worker and its engines say to each other."""

from dataclasses import dataclass
from typing import Any
from uuid import UUID


@dataclass(frozen=True)
class Span:
    call: str
    start: int
    stop: int


@dataclass(frozen=True)
class Order:
    """Calculate a run, or only one span of one of its calls."""

    run: UUID
    inputs: dict[str, Any]
    # The long slots that a large call could be spread over.
    slots: int
    has_pieces: bool
    span: Span | None = None


@dataclass(frozen=True)
class Report:
    share: float = 0.0
    stage: str = "Starting"
    compiling: bool = False
    warming: bool = False

    @property
    def preparing(self) -> bool:
        """Time that is not held against the run."""
        return self.compiling or self.warming


@dataclass(frozen=True)
class Succeeded:
    fields: dict[str, Any]


@dataclass(frozen=True)
class Failed:
    error: str


@dataclass(frozen=True)
class Split:
    """The run wants a call's indexes from `start` on, in pieces of `size`."""

    call: str
    start: int
    count: int
    size: int
    stage: str


@dataclass(frozen=True)
class Packed:
    """A span's arrays."""

    arrays: bytes


@dataclass(frozen=True)
class Stopped:
    """It was told to stop. If the job is still wanted, it goes back to the queue."""

    too_long: bool = False


@dataclass(frozen=True)
class Lost:
    """Worth another try, but not for ever."""

    reason: str


Ending = Succeeded | Failed | Split | Packed | Stopped | Lost


def fault(error: Exception) -> Failed:
    return Failed(f"A fault in Bathtub, not in the study: {error!r:.300}")
