"""What differs between two documents, in words that a person can check."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice, zip_longest

MOST, LONGEST = 40, 120


@dataclass(frozen=True)
class Difference:
    """A side is empty where the document has nothing."""

    place: str
    before: str
    after: str

    def __str__(self) -> str:
        if self.before and self.after:
            return f"{self.place}: {self.before} → {self.after}"
        return f"{self.place}: {f'added {self.after}' if self.after else f'removed {self.before}'}"


def differences(before: object, after: object) -> list[Difference]:
    found = list(islice(_walk(before, after, ()), MOST + 1))
    return found if len(found) <= MOST else [*found[:MOST], Difference("…", "", "further changes")]


def _walk(before: object, after: object, place: tuple[str, ...]) -> Iterator[Difference]:
    if isinstance(before, dict) and isinstance(after, dict):
        for key in before | after:
            yield from _walk(before.get(key), after.get(key), (*place, str(key)))
        # The order of elements decides the random draws.
        if before.keys() == after.keys() and list(before) != list(after) and place[-1:] == ("elements",):
            yield Difference(f"the order of {' › '.join(place)}", _short(list(before)), _short(list(after)))
    elif isinstance(before, list) and isinstance(after, list) and (_by_rows(before) or _by_rows(after)):
        yield from _rows(before, after, place)
    elif isinstance(before, str) and isinstance(after, str) and before != after:
        yield Difference(" › ".join(place), *_from_where_they_part(before, after))
    elif before != after and (_short(before) or _short(after)):
        yield Difference(" › ".join(place), _short(before), _short(after))


def _by_rows(values: list[object]) -> bool:
    """A list that would be cut short could look the same before and after."""
    return any(isinstance(value, dict | list) for value in values) or len(_short(values)) == LONGEST


def _from_where_they_part(before: str, after: str) -> list[str]:
    same = next(place for place, (one, other) in enumerate(zip_longest(before, after)) if one != other)
    start = same - 20 if max(len(before), len(after)) > LONGEST else 0
    return [_short(f"…{text[start:]}" if start > 0 else text) for text in (before, after)]


def _rows(before: list[object], after: list[object], place: tuple[str, ...]) -> Iterator[Difference]:
    """The rows that both lists end with are set aside, so that one inserted row does not shift all the others."""
    same = 0
    while same < min(len(before), len(after)) and before[-1 - same] == after[-1 - same]:
        same += 1
    old, new = before[: len(before) - same], after[: len(after) - same]
    for row in range(max(len(old), len(new))):
        yield from _walk(
            old[row] if row < len(old) else None, new[row] if row < len(new) else None, (*place, f"entry {row + 1}")
        )


def _short(value: object) -> str:
    if value in (None, "", [], {}):
        return ""
    text = str(value) if not isinstance(value, dict | list | bool) else json.dumps(value, ensure_ascii=False)
    text = text.replace('"', "") if isinstance(value, dict | list) else text
    return text if len(text) <= LONGEST else f"{text[: LONGEST - 1]}…"
