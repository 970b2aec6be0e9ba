"""A project at a glance: the graph from data to verdict, and how each estimate has moved."""

from typing import Any

from django.db.models import Max, Q

from reliability.projects.chain import Chain
from reliability.projects.equipment import INDICATORS, ItemInput, described
from reliability.projects.models import Item, Project, Run, Status
from reliability.projects.standing import Row, requirement_rows
from reliability.studies.base import blocks, wording
from reliability.studies.registry import KINDS

MOST_NODES, MOST_TRENDS, MOST_POINTS = 80, 8, 8


def graph(chain: Chain, requirements: list[Row]) -> dict[str, Any] | None:
    """Only what is linked to something. None if nothing is, or if there is too much to draw."""
    nodes = {
        key: {"type": "dataset", "name": dataset.name, "note": f"Data, version {dataset.version}"}
        for key, dataset in chain.datasets.items()
    }
    for key, study in chain.studies.items():
        state = "out of date" if chain.study_out_of_date(study.id) else "" if key in chain.results else "not run"
        note = ", ".join(filter(None, [KINDS[study.kind].title, state]))
        nodes[key] = {"type": "study", "name": study.name, "note": note, "state": "stale" if state else ""}
    links = [(used, key) for key, study in chain.studies.items() for used in study.uses if used in nodes]
    studies = {str(run.id): key for key, run in chain.results.items()}
    for place, row in enumerate(row for row in requirements if row["run"]):
        note = f"{row['item']}: {wording.VERDICTS[row['verdict']]}{', but out of date' * row['out_of_date']}"
        state = "stale" if row["out_of_date"] else row["verdict"]
        nodes[str(place)] = {"type": "", "name": row["requirement"], "note": note, "state": state}
        links.append((studies[row["run"]], str(place)))
    linked = {key: nodes[key] for link in links for key in link}
    return {"nodes": linked, "links": links} if 0 < len(linked) <= MOST_NODES else None


def trends(project: Project, items: list[Item]) -> list[dict[str, Any]]:
    """A chart for each requirement with more than one estimate: the last of each design stage, and the latest few."""
    succeeded = Run.objects.filter(status=Status.SUCCEEDED, project=project)
    about = project.studies.filter(equipment__in=[item for item in items if item.requirements][:100])
    stages = succeeded.filter(study__in=about).values_list("study", "design_stage").annotate(Max("number")).order_by()
    last = {(study, stage): number for study, stage, number in stages[:100]}
    near = (Q(study=study, design_stage=stage, number__range=(n - 2, n)) for (study, stage), n in last.items())
    found = succeeded.filter(Q(*near, _connector=Q.OR)) if last else succeeded.none()
    runs = {str(run.id): run for run in found.select_related("study").defer(*Run.BULK, "study__spec").order_by()}
    places = {run.id: last[run.study_id, run.design_stage] - run.number for run in runs.values()}
    groups: dict[tuple[str, str], list[tuple[Run, Row]]] = {}
    for row in requirement_rows(items, sorted(runs.values(), key=lambda run: run.created)):
        if row["run"] and row["numbers"][0] is not None:
            groups.setdefault((row["item"], row["requirement"]), []).append((runs[row["run"]], row))
    charts = []
    for points in [points for points in groups.values() if len(points) > 1][:MOST_TRENDS]:
        kept = sorted(points, key=lambda point: (places[point[0].id], -point[0].created.timestamp()))[:MOST_POINTS]
        charts.append(_trend(sorted(kept, key=lambda point: point[0].created)))
    return blocks.as_json(charts)


def _trend(points: list[tuple[Run, Row]]) -> blocks.Chart:
    first = points[0][1]
    values, lowers, uppers, _ = zip(*(row["numbers"] for _, row in points), strict=True)
    several = len({run.study_id for run, _ in points}) > 1
    series = blocks.Series(
        "Estimate and interval",
        "ranges",
        values,
        [_label(run, row, several) for run, row in points],
        x_low=[value if end is None else end for value, end in zip(values, lowers, strict=True)],
        x_high=[value if end is None else end for value, end in zip(values, uppers, strict=True)],
        labels=[row["estimate"] for _, row in points],
        in_legend=False,
    )
    indicator = next(title for title in INDICATORS.values() if first["requirement"].startswith(title))
    return blocks.Chart(
        f"{first['item']}: {indicator if indicator.isupper() else indicator.lower()}",
        blocks.Axis(indicator),
        blocks.Axis(""),
        [series],
        [blocks.Mark("x", first["numbers"][3], "Required")],
        f"{first['item']}. {first['requirement']}. The earliest result is at the top.",
        group="From stage to stage",
    )


def _label(run: Run, row: Row, with_study: bool) -> str:
    stage = described(ItemInput, "stage", run.design_stage) if run.design_stage else ""
    name = f"{run.study.name[:30]}, run {run.number}" if with_study else f"run {run.number}"
    return " · ".join(filter(None, [stage, name, "open interval" * (None in row["numbers"])]))
