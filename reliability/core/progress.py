"""How a long calculation reports, and how it is stopped."""

from collections.abc import Callable
from dataclasses import dataclass, replace


class Cancelled(Exception):
    """Raised by a progress listener to stop the calculation that called it."""


@dataclass(frozen=True)
class Progress:
    """Called with the share of a task that is done. A part of the task reports within its own span."""

    listener: Callable[[float, str], None] | None = None
    start: float = 0.0
    end: float = 1.0
    stage: str = ""

    def __call__(self, share: float) -> None:
        if self.listener:
            self.listener(self._at(share), self.stage)

    def part(self, start: float, end: float, stage: str = "") -> "Progress":
        part = replace(self, start=self._at(start), end=self._at(end), stage=stage or self.stage)
        part(0.0)
        return part

    def _at(self, share: float) -> float:
        return self.start + share * (self.end - self.start)


SILENT = Progress()
