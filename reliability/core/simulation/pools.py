"""The tables that many rows share, and that grow as those rows are written."""

import hashlib
from collections.abc import Hashable, Iterable
from typing import Any, TypeVar

import numpy as np

from reliability.core.simulation.plant import Doubtful, Time

H = TypeVar("H", bound=Hashable)


def numbered(names: Iterable[H]) -> dict[H, int]:
    return {name: number for number, name in enumerate(names)}


class Pools:
    def __init__(self) -> None:
        self.laws: dict[Time | Doubtful, int] = {}
        self.paces: dict[tuple[float, ...], int] = {}
        self.ties: list[dict[str, Any]] = []
        self.keys = bytearray()
        self.link_count = 0

    def law(self, time: Time | Doubtful) -> int:
        return self.laws.setdefault(time, len(self.laws))

    def pace(self, by_mode: tuple[float, ...]) -> int:
        return self.paces.setdefault(by_mode, len(self.paces) * len(by_mode))

    def listed(self, field: str, ties: Iterable[tuple[int, float, bool]]) -> dict[str, int]:
        """The pair of fields for a range of ties."""
        start = len(self.ties)
        self.ties += ({"other": other, "value": value, "restored": restored} for other, value, restored in ties)
        return {field: start, f"{field}_end": len(self.ties)}

    def rows(self, field: str, numbers: Iterable[int]) -> dict[str, int]:
        return self.listed(field, ((number, 0.0, False) for number in numbers))

    def streams(self, name: str, count: int = 1) -> int:
        """They are keyed by name, so that adding one thing to a model leaves the draws of the others alone."""
        self.keys += hashlib.shake_128(name.encode(errors="replace")).digest(8 * count)
        return len(self.keys) // 8 - count

    def links(self, count: int = 1) -> int:
        self.link_count += count
        return self.link_count - count

    @property
    def stream_keys(self) -> Any:
        return np.frombuffer(self.keys, "<u8").astype(np.uint64)
