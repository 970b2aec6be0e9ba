"""Telling the user when Numba is compiling, which takes some seconds once after each install."""

from collections.abc import Callable
from contextvars import ContextVar
from typing import Any

MESSAGE = "Compiling the engine. This happens once after installing, and takes up to half a minute."

# Whom to tell about a compilation in this thread.
announcer: ContextVar[Callable[[], None] | None] = ContextVar("announcer", default=None)


def watch() -> None:
    """Called once by the code that holds kernels, so that studies with none never import Numba."""
    from numba.core import event

    class Listener(event.Listener):  # type: ignore[misc]
        def on_start(self, _: Any) -> None:
            if announce := announcer.get():
                announce()

        def on_end(self, _: Any) -> None:
            pass

    event.register("numba:compile", Listener())
