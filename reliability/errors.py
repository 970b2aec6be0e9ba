"""The one way in which bad input is reported, whichever layer finds it."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Self

Place = tuple[str | int, ...]


@dataclass(frozen=True)
class Problem:
    message: str
    place: Place = ()

    @property
    def field(self) -> str:
        return ".".join(map(str, self.place))

    def __str__(self) -> str:
        return f"{self.field}: {self.message}" if self.place else self.message


class InputError(Exception):
    """Input that the user can mend: exit status 2 on the command line, HTTP 400 on the server."""

    def __init__(self, message: str, *place: str | int) -> None:
        super().__init__(message)
        self.problems = [Problem(message, place)]

    @classmethod
    def of(cls, problems: Iterable[Problem]) -> Self:
        error = cls("")
        error.problems = list(problems)
        return error

    def by_field(self, whole: str) -> dict[str, list[str]]:
        """Messages by dotted field name; those about no single field go under `whole`."""
        fields: dict[str, list[str]] = {}
        for problem in self.problems:
            fields.setdefault(problem.field or whole, []).append(problem.message)
        return fields

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


@contextmanager
def within(*place: str | int) -> Iterator[None]:
    """Place any problem found in the block inside the given field."""
    try:
        yield
    except InputError as error:
        raise InputError.of(Problem(p.message, (*place, *p.place)) for p in error.problems) from None


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known word, with a leading space; empty if none is near."""
    by_lower = {name.lower(): name for name in known}
    near = get_close_matches(word.lower(), by_lower, n=1)
    return f" Did you mean '{by_lower[near[0]]}'?" if near else ""
