"""Study files: YAML 1.2 or JSON, read into plain JSON values.

Values are built from the parser's events, so that keys stay as they were typed, repeated keys are
refused, dates stay text, and aliases cannot blow a small file up.
"""

import copy
import io
import json
import re
import unicodedata
from collections.abc import Iterator
from typing import Any

from ruamel.yaml import YAML, events
from ruamel.yaml.error import YAMLError

from reliability.errors import InputError

Document = dict[str, Any]

DEEPEST = 40
MOST_ALIASED_VALUES = 1_000_000
# A long text counts as one value for each so many characters.
CHARACTERS_IN_A_VALUE = 50
# The YAML parser reads about a hundredth as fast as the JSON one.
LARGEST_YAML, LARGEST_JSON = 10 << 20, 200 << 20
BROKEN_CHARACTER = re.compile("[\ud800-\udfff]")
WORDS = {
    **dict.fromkeys(["", "~", "null", "Null", "NULL"]),
    **dict.fromkeys(["true", "True", "TRUE"], True),
    **dict.fromkeys(["false", "False", "FALSE"], False),
}
INTEGER = re.compile(r"[-+]?[0-9]{1,30}")
DECIMAL = re.compile(r"[-+]?(\.[0-9]+|[0-9]+\.?[0-9]*)([eE][-+]?[0-9]+)?")


class Noted(Document):
    """A document that was made from other files, with what its reader has to say about them."""

    def __init__(self, document: Document, notes: list[str]) -> None:
        super().__init__(document)
        self.notes = notes


def read_document(text: str) -> Document:
    document = read_value(text)
    if not isinstance(document, dict):
        raise InputError("A study is a set of keys and values, such as 'kind: system'.")
    if isinstance(document.get("kind"), str):
        document["kind"] = unicodedata.normalize("NFKC", document["kind"]).lower().rstrip(". ")
    return document


def read_value(text: str) -> Any:
    if len(text) <= LARGEST_JSON and text.lstrip().startswith("{"):
        try:
            return _sound(json.loads(text, object_pairs_hook=without_repeats, parse_constant=str))
        except (ValueError, RecursionError):
            pass  # YAML's flow style starts the same way, and its errors name the line.
    if len(text) > LARGEST_YAML:
        raise InputError(
            f"A study may be at most {LARGEST_YAML >> 20} MB of YAML, or {LARGEST_JSON >> 20} MB of valid JSON. "
            "Keep long tables in files of their own."
        )
    try:
        return _sound(_Builder(YAML(typ="safe", pure=True).parse(_with_plain_spaces(text))).document())
    except (AssertionError, ValueError, OverflowError):
        # The parser lets these out for a version or an escape that it does not know.
        raise InputError("This is not valid YAML: a directive or an escape in it is not known.") from None
    except YAMLError as error:
        mark, problem = getattr(error, "problem_mark", None), getattr(error, "problem", None)
        where = f"Line {mark.line + 1}, column {mark.column + 1}: " if mark else ""
        raise InputError(f"{where}this is not valid YAML ({problem or str(error).splitlines()[0]}).") from None


def _with_plain_spaces(text: str) -> str:
    """Text from a web page has no-break spaces in its indents and after its keys, where YAML takes them as letters."""
    if "\xa0" not in text:
        return text
    return re.sub(r"(?m)(?:^|(?<=[-:,\[{]))[ \xa0]+", lambda gap: " " * len(gap[0]), text)


def _sound(whole: Any) -> Any:
    """Checks what neither JSON's parser nor an alias is held to. Level by level, so that depth costs no recursion."""
    level = [whole]
    for _ in range(DEEPEST + 1):
        if BROKEN_CHARACTER.search("".join(value for value in level if isinstance(value, str))):
            raise InputError("An escape such as \\ud800 stands for half of a character.")
        holders = (value for value in level if isinstance(value, dict | list))
        level = [inner for own in holders for inner in ([*own, *own.values()] if isinstance(own, dict) else own)]
        if not level:
            return whole
    raise InputError(f"The study is nested more than {DEEPEST} deep.")


def without_repeats(pairs: list[tuple[str, Any]]) -> Document:
    document: Document = {}
    for key, value in pairs:
        if key in document:
            raise InputError(f"The key '{key}' is given twice.")
        document[key] = value
    return document


class _Builder:
    def __init__(self, stream: Iterator[Any]) -> None:
        self.stream = stream
        self.anchors: dict[str, tuple[Any, int]] = {}
        self.values = self.aliased = 0

    def document(self) -> Any:
        found = [
            self._value(next(self.stream), 0) for event in self.stream if isinstance(event, events.DocumentStartEvent)
        ]
        found = [value for value in found if value is not None]
        if len(found) > 1:
            raise InputError("The file holds more than one YAML document.")
        return found[0] if found else None

    def _value(self, event: Any, depth: int) -> Any:
        line, before = event.start_mark.line + 1, self.values
        if depth > DEEPEST:
            raise InputError(f"Line {line}: nested more than {DEEPEST} deep.")
        if isinstance(event, events.AliasEvent):
            if event.anchor not in self.anchors:
                raise InputError(f"Line {line}: the alias '*{event.anchor}' is not defined above it.")
            value, size = self.anchors[event.anchor]
            self.values, self.aliased = self.values + size, self.aliased + size
            if self.aliased > MOST_ALIASED_VALUES:
                raise InputError(f"Line {line}: aliases expand to more than {MOST_ALIASED_VALUES} values.")
            return copy.deepcopy(_sound(value))
        self.values += 1
        if isinstance(event, events.SequenceStartEvent):
            value = [self._value(item, depth + 1) for item in self._until(events.SequenceEndEvent)]
        elif isinstance(event, events.MappingStartEvent):
            value = self._mapping(depth)
        else:
            value = event.value if event.style or str(event.tag).endswith(":str") else _plain(event.value)
            self.values += len(event.value) // CHARACTERS_IN_A_VALUE
        if event.anchor:
            self.anchors[event.anchor] = value, self.values - before
        return value

    def _mapping(self, depth: int) -> Document:
        mapping: Document = {}
        for key in self._until(events.MappingEndEvent):
            line = key.start_mark.line + 1
            if not isinstance(key, events.ScalarEvent):
                raise InputError(f"Line {line}: a key must be plain text.")
            if key.value in mapping:
                raise InputError(f"Line {line}: the key '{key.value}' is given twice.")
            self.values += len(key.value) // CHARACTERS_IN_A_VALUE
            mapping[key.value] = self._value(next(self.stream), depth + 1)
        merged = mapping["<<"] if isinstance(mapping.get("<<"), list) else [mapping.get("<<")]
        if not all(isinstance(one, dict) for one in merged):
            return mapping
        del mapping["<<"]
        return {key: value for one in [*reversed(merged), mapping] for key, value in one.items()}

    def _until(self, end: type) -> Iterator[Any]:
        while not isinstance(event := next(self.stream), end):
            yield event


def _plain(text: str) -> Any:
    if text in WORDS:
        return WORDS[text]
    if INTEGER.fullmatch(text):
        return int(text)
    return float(text) if DECIMAL.fullmatch(text) else text


def write_document(document: Document) -> str:
    writer, out = YAML(typ="safe", pure=True), io.StringIO()
    writer.default_flow_style, writer.allow_unicode, writer.width = None, True, 110
    writer.representer.sort_base_mapping_type_on_output = False
    writer.dump(json.loads(json.dumps(document)), out)
    return out.getvalue()


def override(document: Document, assignment: str) -> None:
    """Apply `a.b=value`. A name that holds a dot is matched whole, and a number picks an item of a list."""
    path, equals, text = assignment.partition("=")
    if not equals or not path:
        raise InputError(f"'{assignment}' should have the form key=value.", "--set")
    holder: Any = document
    parts = path.split(".")
    while True:
        key: str | int
        if isinstance(holder, dict):
            length = next((n for n in range(len(parts), 1, -1) if ".".join(parts[:n]) in holder), 1)
            key, parts = ".".join(parts[:length]), parts[length:]
        elif isinstance(holder, list) and parts[0].isdecimal() and int(parts[0]) < len(holder):
            key, parts = int(parts[0]), parts[1:]
        else:
            raise InputError(f"There is no place '{parts[0]}' to set in '{path}'.", "--set")
        if not parts:
            holder[key] = read_value(text)
            return
        holder = holder.setdefault(key, {}) if isinstance(holder, dict) else holder[key]
