"""Telling the user when Numba is compiling, which takes some seconds once after each install."""

import time
from collections.abc import Callable

MESSAGE = "Compiling the engine. This happens once after installing, and takes up to half a minute."

# Each is called whenever a compilation starts.
listeners: list[Callable[[], object]] = []
_state = {"depth": 0.0, "ended": -1.0}


def under_way() -> bool:
    """Counts the short gaps between one kernel and the next."""
    return _state["depth"] > 0 or time.monotonic() - _state["ended"] < 0.3


def started() -> None:
    _state["depth"] += 1
    for listener in listeners:
        listener()


def ended() -> None:
    _state.update(depth=_state["depth"] - 1, ended=time.monotonic())
