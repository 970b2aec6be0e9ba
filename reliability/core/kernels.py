"""Numba's decorator as Bathtub uses it: cached on disk, free of the GIL, and keeping the function's type."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba import njit
from numba.core import event

from reliability.core import compilation

F = TypeVar("F", bound=Callable[..., Any])


def kernel(function: F) -> F:
    return cast(F, njit(cache=True, nogil=True)(function))


def tight_kernel(function: F) -> F:
    """For an inner loop that makes no array. It is spared Numba's reference counting, which can take a third of its
    time.
    """
    return cast(F, njit(cache=True, nogil=True, _nrt=False)(function))


def inlined(function: F) -> F:
    return cast(F, njit(inline="always")(function))


class _Listener(event.Listener):  # type: ignore[misc]
    def on_start(self, _: Any) -> None:
        compilation.started()

    def on_end(self, _: Any) -> None:
        compilation.ended()


event.register("numba:compile", _Listener())
