"""The criteria that the questionnaire offers, by aspect. A study may add criteria of its own."""

import tomllib
from collections.abc import Iterable
from difflib import get_close_matches
from pathlib import Path
from typing import Any

SCALES: dict[str, dict[str, dict[str, Any]]] = tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))
TITLES: dict[str, str] = {name: own["title"] for criteria in SCALES.values() for name, own in criteria.items()}


def title(criterion: str) -> str:
    return TITLES.get(criterion, criterion)


def misspelt(name: str, offered: Iterable[str]) -> str | None:
    """The offered criterion that this name was most likely meant to be. Spaces and capitals are not mistakes."""
    plain = name.casefold().replace(" ", "_")
    near = get_close_matches(plain, list(offered), n=1, cutoff=0.87)
    return near[0] if near and near[0] != plain and not plain.startswith(f"{near[0]}_") else None
