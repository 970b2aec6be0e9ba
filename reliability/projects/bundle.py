"""A study with all that it rests on, as a zip file that `bathtub run` takes, packed or unpacked."""

import re
from collections.abc import Callable, Iterator
from typing import Any

from reliability.formats.archive import TABLE_SUFFIX, table_as_json, write_zip
from reliability.formats.documents import write_document
from reliability.projects.chain import Snapshot, canonical
from reliability.studies.base.context import MAIN_STUDY
from reliability.studies.base.inputs import DatasetRef

NOT_IN_FILE_NAMES = re.compile(r'[\x00-\x1f<>:"/\\|?*]|^\.|^(?=(con|prn|aux|nul|com\d|lpt\d)(\.|$))', re.IGNORECASE)


def with_references(value: Any, replace: Callable[[str, str], Any]) -> Any:
    """A copy of a spec, with each `{dataset: ID}` and `{study: ID}` replaced. It stays where `replace` gives None."""
    if isinstance(value, list):
        return [with_references(inner, replace) for inner in value]
    if not isinstance(value, dict):
        return value
    match list(value.items()):
        case [("dataset" | "study" as sort, str(key))] if found := replace(sort, canonical(key)):
            return found
    return {key: with_references(inner, replace) for key, inner in value.items()}


def bundle(snapshot: Snapshot) -> bytes:
    return write_zip(_files(snapshot))


def _files(snapshot: Snapshot) -> Iterator[tuple[str, bytes]]:
    inputs, paths = snapshot.inputs, dict[str, str]()
    for section, suffix in (("studies", ".yaml"), ("datasets", TABLE_SUFFIX)):
        for key, used in inputs[section].items():
            paths[key] = _free_name(used["name"], suffix, [MAIN_STUDY, *paths.values()])
    specs = {MAIN_STUDY: inputs["spec"]} | {paths[key]: used["spec"] for key, used in inputs["studies"].items()}
    for path, spec in specs.items():
        yield path, write_document(with_references(spec, lambda _, key: paths.get(key))).encode()
    for key in inputs["datasets"]:
        yield paths[key], table_as_json(snapshot.dataset(DatasetRef(dataset=key)))


def _free_name(name: str, suffix: str, taken: list[str]) -> str:
    """Results quote a linked study by its file's name, so that stays as near to the study's as a file system allows."""
    stem, used = NOT_IN_FILE_NAMES.sub("_", name).encode()[:200].decode(errors="ignore"), {p.lower() for p in taken}
    candidates = (f"{stem}{f' {number}' * (number > 1)}{suffix}" for number in range(1, len(taken) + 2))
    return next(candidate for candidate in candidates if candidate.lower() not in used)
