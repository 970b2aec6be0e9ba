"""The variants of a study: its plans, and the points of its sweep."""

from collections.abc import Iterator
from contextlib import contextmanager
from copy import deepcopy
from typing import Any

from reliability.errors import InputError, Place, Problem, within
from reliability.formats.documents import Document
from reliability.studies.base.inputs import validated
from reliability.studies.simulation.inputs import SimulationStudy
from reliability.studies.simulation.structure import check_names
from reliability.studies.system.inputs import SOURCES

# What a plan may change. The rest says how the study is run, and must be the same for a fair comparison.
BY_NAME = ("elements", "assemblies", "hatches", "modes", "spares", "maintenance")
CHANGEABLE = (*BY_NAME, "functions", "gates", "top", "schedule", "repair_in", "stop_when_down", "crews", "costs")
SWEEP_FACTORS = (0.25, 0.35, 0.5, 0.7, 1.0, 1.4, 2.0, 2.8, 4.0)


def with_changes(study: SimulationStudy, changes: dict[str, Any]) -> SimulationStudy:
    """Tasks can be changed by name, as if they were a map."""
    document = _copied({key: own for key, own in study.document.items() if key not in ("plans", "sweep")})
    document["maintenance"] = dict(zip(study.task_names, document.get("maintenance", []), strict=True))
    for key, value in _copied(changes).items():
        check_names([key.partition(".")[0]], CHANGEABLE, "something that a plan can change", key)
        with within(key):
            if "." in key:
                _set_path(document, key.split("."), value)
            else:
                _change_section(document, key, value)
    if isinstance(tasks := document.get("maintenance"), dict):
        document["maintenance"] = [{"name": n, **own} if isinstance(own, dict) else own for n, own in tasks.items()]
    with tasks_by_name(list(tasks) if isinstance(tasks, dict) else []):
        return validated(SimulationStudy, document)


@contextmanager
def tasks_by_name(names: list[str]) -> Iterator[None]:
    """Place a task's problems as a plan names that task, so that a form can show them beside the change."""
    try:
        yield
    except InputError as error:
        named: dict[Place, Place] = {("maintenance", number): ("maintenance", own) for number, own in enumerate(names)}
        placed = (Problem(p.message, (*named.get(p.place[:2], p.place[:2]), *p.place[2:])) for p in error.problems)
        raise InputError.of(placed) from None


def is_unchanged(study: SimulationStudy, changed: SimulationStudy) -> bool:
    return changed.document == with_changes(study, {}).document


def _copied(value: Any) -> Any:
    """Unlike deepcopy, this parts two entries that a YAML alias made one."""
    if isinstance(value, dict):
        return {str(key): _copied(inner) for key, inner in value.items()}
    return [_copied(inner) for inner in value] if isinstance(value, list) else deepcopy(value)


def _put(holder: Document, key: str, value: Any) -> None:
    """Null takes a key out, except where null has a meaning of its own."""
    if value is None and key != "needs":
        holder.pop(key, None)
    elif (
        isinstance(value, dict) and "model" not in value and isinstance(old := holder.get(key), dict) and "model" in old
    ):
        old.update(value)
    else:
        holder[key] = value


def _change_section(document: Document, section: str, changes: Any) -> None:
    entries = document.get(section)
    if not (isinstance(changes, dict) and isinstance(entries, dict)):
        return _put(document, section, changes)
    for name, fields in changes.items():
        if fields is None and section != "costs":
            check_names([name], entries, f"among the {section}", name)
        if section in BY_NAME and isinstance(fields, dict) and isinstance(entries.get(name), dict):
            _change_entry(entries[name], fields, section == "elements")
        else:
            _put(entries, name, fields)
    return None


def _change_entry(entry: Document, fields: Document, is_element: bool) -> None:
    if is_element and any(fields.get(source) is not None and source not in entry for source in SOURCES):
        # A new source of its life takes the place of the old one.
        for key in (*SOURCES, "error_factor", "model", "conversion"):
            entry.pop(key, None)
    for key, value in fields.items():
        _put(entry, key, value)


def _set_path(holder: Any, parts: list[str], value: Any, depth: int = 0) -> None:
    """As `--set` does: a name that holds a dot is matched whole, and a number picks an item of a list."""
    if isinstance(holder, list) and parts[0].isdecimal() and int(parts[0]) < len(holder):
        if len(parts) == 1:
            holder[int(parts[0])] = value
            return None
        return _set_path(holder[int(parts[0])], parts[1:], value, depth + 1)
    if not isinstance(holder, dict) or depth > 8:
        raise InputError(f"There is no place '{parts[0]}' to set.")
    length = next((n for n in range(len(parts), 1, -1) if ".".join(parts[:n]) in holder), 1)
    key, rest = ".".join(parts[:length]), parts[length:]
    if depth == 1 and key not in holder and key.isdecimal() and int(key) < len(holder):
        key = list(holder)[int(key)]
    return _set_path(holder.setdefault(key, {}), rest, value, depth + 1) if rest else _put(holder, key, value)


def sweep_values(study: SimulationStudy) -> list[float]:
    if study.sweep is None:
        return []
    check_names([study.sweep.task], study.task_names, "a task", "sweep", "task")
    task = study.maintenance[study.task_names.index(study.sweep.task)]
    if study.sweep.every:
        return sorted(set(study.sweep.every))
    least = task.duration if isinstance(task.duration, float) and task.by == "calendar" else 0.0
    tried = (task.every if factor == 1 else float(f"{task.every * factor:.2g}") for factor in SWEEP_FACTORS)
    return sorted({every for every in tried if every > least})
