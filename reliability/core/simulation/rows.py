"""The engine's row classes as NumPy records."""

from collections.abc import Iterable, Mapping
from functools import cache
from typing import Any

import numpy as np


@cache
def row_type(row: type) -> np.dtype[Any]:
    kinds = {int: np.int64, float: np.float64, bool: np.bool_}
    return np.dtype([(name, kinds.get(kind, kind)) for name, kind in row.__annotations__.items()], align=True)


def table(row: type, given: Iterable[Mapping[str, Any]]) -> Any:
    """Every row names the same fields. The others are 0."""
    rows = list(given)
    made = np.zeros(len(rows), row_type(row))
    for name in rows[0] if rows else ():
        made[name] = [own[name] for own in rows]
    return made


def copied(array: Any) -> Any:
    """NumPy would copy records field by field, which is many times slower."""
    return array.view(np.uint8).copy().view(array.dtype)
