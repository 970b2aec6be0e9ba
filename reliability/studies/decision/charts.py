"""The plots of a decision."""

from itertools import combinations

import numpy as np

from reliability.studies.base.blocks import Axis, Chart, Mark, Series, Style
from reliability.studies.decision.inputs import DecisionStudy
from reliability.studies.decision.result import DecisionResult
from reliability.studies.decision.titles import METHOD_TITLES, in_a_sentence

MOST_ROWS, MOST_LABELS, CRITERIA_PAIRED, MOST_TABS = 10, 15, 4, 8


def charts(study: DecisionStudy, result: DecisionResult) -> list[Chart]:
    heaviest = sorted(result.weights, key=lambda name: -result.weights[name])
    pareto = [_pareto(study, result, y, x) for y, x in combinations(heaviest[:CRITERIA_PAIRED], 2)]
    if not result.sensitivity:
        return pareto
    moved = [_sensitivity(study, result, name) for name in heaviest[:MOST_TABS]]
    return [_scores(study, result), *pareto, _agreement(study, result), *moved]


def heading(study: DecisionStudy, criterion: str) -> str:
    unit = "share judged" if study.is_judged(criterion) else study.criteria[criterion].unit
    return f"{criterion}, {unit}" if unit else criterion


def _scores(study: DecisionStudy, result: DecisionResult) -> Chart:
    own = result.methods[study.method]
    names = own.ranking[:MOST_ROWS]
    series = Series("Score", "rows", [own.scores[name] for name in names], names, in_legend=False)
    return Chart(f"Scores by {in_a_sentence(study.method)}", Axis("Score (more is better)"), Axis(""), [series])


def _pareto(study: DecisionStudy, result: DecisionResult, y: str, x: str) -> Chart:
    style: Style = "labels" if len(result.values) <= MOST_LABELS else "points"
    groups = [
        ("Pareto set", result.pareto, 0),
        ("Dominated", [*result.dominated_by], 2),
        ("Excluded", result.excluded, 6),
    ]
    series = []
    if len(front := np.array(_front(study, result, x, y))) > 1:
        series.append(Series("Front of these two", "dashed", front[:, 0], front[:, 1], colour=7))
    for title, names, colour in groups:
        if names:
            xs, ys = ([result.values[name][key] for name in names] for key in (x, y))
            series.append(Series(title, style, xs, ys, colour=colour, labels=names))
    across, up = (
        Axis(f"{heading(study, key)} ({'more' if study.criteria[key].goal == 'max' else 'less'} is better)")
        for key in (x, y)
    )
    marks = [Mark("x", limit, "limit")] if (limit := study.criteria[x].limit) is not None else []
    marks += [Mark("y", limit, "limit")] if (limit := study.criteria[y].limit) is not None else []
    note = "The Pareto set is taken over all criteria, so a member may lie off the front of these two."
    return Chart(f"{y} and {x}", across, up, series, marks, note * (len(study.criteria) > 2), group="Pareto plot")


def _front(study: DecisionStudy, result: DecisionResult, x: str, y: str) -> list[tuple[float, float]]:
    signs = np.array([1 if study.criteria[key].goal == "max" else -1 for key in (x, y)])
    points = [(result.values[name][x], result.values[name][y]) for name in result.pareto]
    front: list[tuple[float, float]] = []
    for point in sorted(points, key=lambda point: tuple(-signs * point)):
        if not front or signs[1] * (point[1] - front[-1][1]) > 0:
            front.append(point)
    return front


def _agreement(study: DecisionStudy, result: DecisionResult) -> Chart:
    names = result.methods[study.method].ranking[:MOST_ROWS]
    places = np.array([[own.places[name] for own in result.methods.values()] for name in names])
    ticks = [(float(place), str(place)) for place in range(1, places.max() + 1, 1 + places.max() // 12)]
    series = Series("Place", "ranges", np.median(places, 1), names, None, places.min(1), places.max(1), in_legend=False)
    note = f"The median place over {len(result.methods)} methods, with the best and the worst."
    return Chart("Where the methods agree", Axis("Place (1 is best)", ticks=ticks), Axis(""), [series], note=note)


def _sensitivity(study: DecisionStudy, result: DecisionResult, criterion: str) -> Chart:
    own, ranking = result.sensitivity[criterion], result.methods[study.method].ranking
    weights = 100 * np.array(own.weights)
    series = [
        Series(name, "dashed" if place else "line", weights, own.scores[name], colour=place)
        for place, name in enumerate(sorted(own.scores, key=ranking.index))
    ]
    return Chart(
        criterion,
        Axis(f"Weight of {criterion}, %", range=(0, 100)),
        Axis(f"{METHOD_TITLES[study.method]} score"),
        series,
        [Mark("x", 100 * result.weights[criterion], "now")],
        "The other weights keep their proportions. The highest line wins.",
        group="If a weight moves",
    )
