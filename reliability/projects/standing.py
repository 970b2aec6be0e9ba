"""The equipment's requirements, held against runs."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import Any
from uuid import UUID

from django.db.models import prefetch_related_objects

from reliability.formats.tables.table import unit_name
from reliability.projects.equipment import INDICATORS
from reliability.projects.models import Item, Run
from reliability.studies.base import wording
from reliability.studies.base.results import Estimate, Verdict, judge

Row = dict[str, Any]


def requirement_rows(items: Iterable[Item], runs: Sequence[Run]) -> list[Row]:
    """A row for each requirement and each of the item's runs that assesses it, or one row saying that none does."""
    rows, runs_about = [], defaultdict[UUID | None, list[Run]](list)
    for run in runs:
        runs_about[run.study.equipment_id].append(run)
    for item, name in _named([item for item in items if item.requirements]):
        for requirement in item.requirements:
            base = {"item": name, "requirement": requirement_text(requirement, item.time_unit)}
            found = [
                {**base, **_judged(requirement, figure), "study": run.study.name, "run": str(run.id)}
                for run in runs_about[item.id]
                for figure in run.assessed
                if _answers(figure, requirement, item.time_unit)
            ]
            rows += found or [{**base, "estimate": "", "verdict": None, "study": "", "run": None}]
    return rows


def _named(items: list[Item]) -> list[tuple[Item, str]]:
    """Each under a name of its own, since requirements are told apart and counted by it."""
    counts, seen, named = Counter(item.name for item in items), Counter[str](), []
    prefetch_related_objects([item for item in items if counts[item.name] > 1], "parent")
    for item in items:
        name = f"{item.parent.name} › {item.name}" if counts[item.name] > 1 and item.parent else item.name
        seen[name] += 1
        named.append((item, f"{name} ({seen[name]})" if seen[name] > 1 else name))
    return named


def requirement_text(requirement: Row, unit: str) -> str:
    indicator, value = requirement["indicator"], wording.given(requirement["value"])
    when = (
        f" {'at' if indicator == 'availability' else 'over'} {wording.given(requirement['time'])} {unit}"
        if requirement["time"]
        else ""
    )
    limit = {"reliability": f"≥ {value}", "availability": f"≥ {value}", "failure_rate": f"≤ {value} per {unit}"}
    return f"{INDICATORS[indicator]}{when} {limit.get(indicator, f'≥ {value} {unit}')}"


def _answers(figure: Row, requirement: Row, unit: str) -> bool:
    if figure["indicator"] != requirement["indicator"] or unit_name(figure["time_unit"]) != unit_name(unit):
        return False
    timeless = requirement["indicator"] not in ("reliability", "availability") and None in (
        figure["time"],
        requirement["time"],
    )
    return timeless or bool(figure["time"] == requirement["time"])


def _judged(requirement: Row, figure: Row) -> Row:
    """A missing bound shows nothing: it can never make a verdict of met or not met."""
    value, lower, upper = (math.nan if figure[key] is None else figure[key] for key in ("value", "lower", "upper"))
    estimate, required = Estimate(value=value, lower=lower, upper=upper), requirement["value"]
    verdict: Verdict = (
        judge(-upper, -lower, -required)
        if requirement["indicator"] == "failure_rate"
        else judge(lower, upper, required)
    )
    if requirement["indicator"] in ("reliability", "availability"):
        central, span = wording.probabilities(estimate, required=required)
    else:
        central, span = wording.against(estimate, required)
    if math.isnan(lower) and math.isnan(upper):
        span = "no interval"
    elif span:
        span = f"{wording.level(figure['confidence'])}: {span}"
    text = f"{central} ({span})" if span else central
    if figure["time"] and not requirement["time"]:
        # With redundancy or ageing, the average over a short mission says little of a longer one.
        text += f", averaged over {wording.given(figure['time'])} {figure['time_unit']}"
    numbers = [figure["value"], figure["lower"], figure["upper"], required]
    return {"estimate": text, "verdict": verdict, "numbers": numbers}
