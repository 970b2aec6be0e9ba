"""A report in the format that a file's suffix names."""

import re
from dataclasses import fields, is_dataclass, replace
from importlib import import_module
from typing import Any

from reliability.errors import InputError
from reliability.reports.paper import Paper

# Each is loaded only when used: Matplotlib and typst are slow to import.
WRITERS = {"pdf": "pdf", "xlsx": "workbook", "html": "page"}
MEDIA_TYPES = {
    "pdf": "application/pdf",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "html": "text/html; charset=utf-8",
}
# What XML cannot hold, and the overrides that would make the figures beside a name read backwards.
UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def format_of(suffix: str) -> str:
    name = suffix.lower().removeprefix(".")
    if (name := "html" if name == "htm" else name) not in WRITERS:
        raise InputError(f"A report is written as .pdf, .xlsx or .html, not as '{suffix}'.")
    return name


def write(paper: Paper, suffix: str) -> bytes:
    """The same paper gives the same bytes. It may be called from several threads at once."""
    writer = import_module(f"{__package__}.{WRITERS[format_of(suffix)]}")
    return bytes(writer.write(_printable(paper)))


def _printable(value: Any) -> Any:
    if isinstance(value, str):
        return UNPRINTABLE.sub(" ", value.replace("\r\n", "\n"))
    if isinstance(value, list | tuple):
        return [_printable(inner) for inner in value]
    if isinstance(value, dict):
        return {_printable(key): _printable(inner) for key, inner in value.items()}
    if is_dataclass(value) and not isinstance(value, type):
        return replace(value, **{own.name: _printable(getattr(value, own.name)) for own in fields(value)})
    return value
