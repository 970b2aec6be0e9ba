"""The plots of an exposure study."""

import numpy as np

from reliability.studies.base.blocks import Axis, Chart, Mark, Series, Style
from reliability.studies.exposure.inputs import ExposureStudy
from reliability.studies.exposure.result import CognitiveMap, ExposureResult

MOST_ROWS, MOST_LABELS = 10, 15
CONTOURS = (0.1, 0.25, 0.5)


def charts(study: ExposureStudy, result: ExposureResult) -> list[Chart]:
    drawn = [_map(result), _risks(result)] if result.assets else []
    if len(result.budget_curve) > 1:
        drawn.append(_budgets(study, result))
    if result.influences and result.influences.settles:
        drawn.append(_effects(result.influences))
    return drawn


def _map(result: ExposureResult) -> Chart:
    series = []
    for level in CONTOURS:
        across = np.geomspace(level, 1, 40)
        title = f"Exposure {', '.join(map(str, CONTOURS))}"
        series.append(Series(title, "dashed", across, level / across, colour=7, in_legend=level == CONTOURS[0]))
    assets = [result.assets[name] for name in result.ranking]
    if moved := [asset for asset in assets if asset.residual_vulnerability < asset.vulnerability]:
        for asset in moved[:MOST_LABELS]:
            ends = [asset.vulnerability, asset.residual_vulnerability]
            series.append(Series("Change", "line", ends, [asset.attractiveness] * 2, colour=2, in_legend=False))
        after = [asset.residual_vulnerability for asset in moved], [asset.attractiveness for asset in moved]
        series.append(Series("After the measures", "points", *after, colour=2))
    style: Style = "labels" if len(assets) <= MOST_LABELS else "points"
    now = [asset.vulnerability for asset in assets], [asset.attractiveness for asset in assets]
    series.append(Series("Now", style, *now, labels=result.ranking))
    note = "Exposure is their product, and grows towards the top right."
    if any(asset.scenarios for asset in assets):
        note += " An asset with scenarios stands at its most exposed one."
    axes = (Axis(title, range=(-0.03, 1.06)) for title in ("Vulnerability", "Attractiveness"))
    return Chart("Attractiveness and vulnerability", next(axes), next(axes), series, note=note)


def _risks(result: ExposureResult) -> Chart:
    names = result.ranking[:MOST_ROWS]
    series = [
        Series("Now", "rows", [result.assets[name].risk for name in names], names, in_legend=bool(result.measures))
    ]
    if result.measures:
        left = [result.assets[name].residual_risk for name in names]
        series.append(Series("After the measures", "rows", left, names, colour=2))
    return Chart("Risk by asset", Axis("Risk: threat × vulnerability × consequence"), Axis(""), series)


def _budgets(study: ExposureStudy, result: ExposureResult) -> Chart:
    costs, risks = zip(*((step.cost, step.residual_risk) for step in result.budget_curve), strict=True)
    series = [
        Series("Best set found", "steps", costs, risks),
        Series("Chosen", "points", [result.cost], [result.residual_risk], colour=1),
    ]
    marks = [Mark("x", study.budget, "budget")] if study.budget is not None and study.budget <= costs[-1] else []
    return Chart("What a budget buys", Axis("Cost of the measures"), Axis("Risk left"), series, marks)


def _effects(found: CognitiveMap) -> Chart:
    effects = found.leverage
    names = sorted(effects, key=lambda name: -abs(effects[name]))[:MOST_ROWS]
    series = Series("Total effect", "rows", [effects[name] for name in names], names, in_legend=False)
    title = f"Total effect on {found.outcome or 'all other factors'}"
    note = "Through every chain of influences, feedback included. A bar to the left lowers it."
    return Chart(title, Axis("For a rise of 1 in the factor"), Axis(""), [series], note=note)
