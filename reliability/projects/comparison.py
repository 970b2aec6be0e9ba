"""Two runs side by side: what went in differently, and what came out."""

from dataclasses import dataclass
from typing import Any

from reliability.errors import InputError
from reliability.projects.differences import Difference, differences
from reliability.projects.models import Run, Status


@dataclass(frozen=True)
class Comparison:
    earlier: Run
    later: Run
    inputs: list[Difference]
    # Every headline figure, changed or not.
    figures: list[Difference]
    new_warnings: list[str]
    past_warnings: list[str]


def compare(one: Run, other: Run) -> Comparison:
    if one.project_id != other.project_id or one.study.kind != other.study.kind:
        raise InputError("Only runs of one kind of study, in one project, can be compared.", "with")
    if {one.status, other.status} != {Status.SUCCEEDED}:
        raise InputError("Both runs must have a result.", "with")
    earlier, later = sorted((one, other), key=lambda run: run.created)
    names = {
        key: f"“{used['name']}”"
        for run in (earlier, later)
        for section in ("studies", "datasets")
        for key, used in run.inputs[section].items()
    }
    before, after = _figures(earlier), _figures(later)
    return Comparison(
        earlier,
        later,
        [_named(found, names) for found in differences(_inputs(earlier), _inputs(later))],
        [Difference(label, before.get(label, ""), after.get(label, "")) for label in before | after],
        [warning for warning in later.warnings if warning not in earlier.warnings],
        [warning for warning in earlier.warnings if warning not in later.warnings],
    )


def _inputs(run: Run) -> dict[str, Any]:
    data = {f"Data set {key}": f"version {d['version']} ({d['summary']})" for key, d in run.inputs["datasets"].items()}
    linked = {f"Study {key}": used["spec"] for key, used in run.inputs["studies"].items()}
    return {**run.inputs["spec"], **linked, **data, "Version of Bathtub": run.product_version}


def _named(found: Difference, names: dict[str, str]) -> Difference:
    texts = [found.place, found.before, found.after]
    for key, name in names.items():
        texts = [text.replace(key, name) for text in texts]
    return Difference(*texts)


def _figures(run: Run) -> dict[str, str]:
    items = (item for block in run.blocks if block["type"] == "figures" for item in block["items"])
    return {item["label"]: f"{item['value']} ({item['note']})" if item["note"] else item["value"] for item in items}
