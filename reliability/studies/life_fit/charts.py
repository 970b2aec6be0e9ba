"""The plots of a life fit."""

import numpy as np

from reliability.core.arrays import Floats
from reliability.core.life.catalogue import MODELS
from reliability.core.life.compound import ExponentialWeibullMixture, Mixture
from reliability.core.life.model import LifeModel
from reliability.core.life.ranks import spread_out
from reliability.studies.base import wording
from reliability.studies.base.blocks import Axis, Chart, Series
from reliability.studies.base.paper import Paper
from reliability.studies.life_fit.inputs import LifeFitStudy
from reliability.studies.life_fit.result import Fits, LifeFitResult

MOST_OVERLAID, MOST_STEPS_DRAWN, POINTS = 4, 300, 120


def model_of(fits: Fits, name: str) -> LifeModel:
    return MODELS[name](**fits.fits[name].parameters)


def _span(fits: Fits, model: LifeModel) -> tuple[float, float]:
    if band := fits.fits[model.name].band:
        return band[0].time, band[-1].time
    if fits.positions:
        return fits.positions[0].time / 1.3, fits.positions[-1].time * 1.3
    first, last = model.quantile(np.array([0.002, 0.995]) * model.unreliability(1e300))
    return max(first, abs(last) * 1e-6), max(last, abs(last) * 1e-3)


def _on_paper(
    paper: Paper, fits: Fits, name: str, label: str, colour: int, confidence: float
) -> tuple[list[Series], Floats]:
    model = model_of(fits, name)
    times = (np.geomspace if paper.log_time else np.linspace)(*_span(fits, model), 60)
    failed = np.array([position.unreliability for position in fits.positions])
    series = [
        *paper.band(
            f"{wording.level(confidence)} bounds" if not label else f"{label}: bounds", fits.fits[name].band, colour
        ),
        paper.series(label or model.title, "line", times, model.unreliability(times), colour),
    ]
    if len(failed):
        points = [position.time for position in fits.positions]
        series.append(paper.series("Failures", "points", points, failed, colour if label else 1, in_legend=not label))
    ends = model.unreliability(times[[0, -1]])
    return series, np.concatenate(
        [failed, np.clip(ends, failed.min() / 3, 0.999) if len(failed) else np.clip(ends, 1e-6, 0.999)]
    )


def _paper_chart(title: str, group: str, paper: Paper, drawn: list[tuple[list[Series], Floats]], unit: str) -> Chart:
    shares = np.concatenate([shown for _, shown in drawn])
    series = [one for own, _ in drawn for one in own]
    return Chart(
        title,
        Axis(f"Age, {unit}", log=paper.log_time),
        paper.failed_axis(shares.min(), shares.max()),
        series,
        group=group,
    )


def papers(study: LifeFitStudy, result: LifeFitResult) -> list[Chart]:
    charts = []
    for rank, name in enumerate(result.fits, 1):
        paper = Paper(model_of(result, name))
        drawn = _on_paper(paper, result, name, "", 0, study.confidence)
        charts.append(
            _paper_chart(f"{rank}. {paper.model.title}", "Probability paper", paper, [drawn], result.time_unit)
        )
    return charts


def side_by_side(title: str, study: LifeFitStudy, result: LifeFitResult, parts: dict[str, Fits]) -> list[Chart]:
    """Several data sets or failure modes on the paper of the whole."""
    paper = Paper(model_of(result, result.best or ""))
    fitted = [(label, fits) for label, fits in parts.items() if fits.best][:6]
    drawn = [
        _on_paper(paper, fits, fits.best or "", label, colour, study.confidence)
        for colour, (label, fits) in enumerate(fitted)
    ]
    return [_paper_chart(title, "", paper, drawn, result.time_unit)] if drawn else []


def curves(study: LifeFitStudy, result: LifeFitResult) -> list[Chart]:
    models = [model_of(result, name) for name in list(result.fits)[:MOST_OVERLAID]]
    end = max([_span(result, models[0])[1], *study.times])
    times, age = np.linspace(end / 400, end, POINTS), Axis(f"Age, {result.time_unit}")

    def lines(quantity: str) -> list[Series]:
        return [
            Series(m.title, "dashed" if n else "line", times, getattr(m, quantity)(times), colour=n)
            for n, m in enumerate(models)
        ]

    hazard = lines("hazard")
    if isinstance(best := models[0], Mixture):
        names = ("Sudden failures", "Wear-out") if isinstance(best, ExponentialWeibullMixture) else ("Part 1", "Part 2")
        parts = zip(names, best.hazard_parts(times), strict=True)
        hazard = [
            hazard[0],
            *(Series(name, "dashed", times, part, colour=n) for n, (name, part) in enumerate(parts, 1)),
        ]
    top = 1.1 * max(np.nanquantile(np.nan_to_num(series.y, posinf=0), 0.98) for series in hazard)
    group, per = "The models over time", f"per {result.time_unit}"
    return [
        Chart("Reliability", age, Axis("Reliability"), [*observed(result), *lines("reliability")], group=group),
        Chart("Failure rate", age, Axis(f"Failure rate, {per}", range=(0, top)), hazard, group=group),
        Chart("Density", age, Axis(f"Density, {per}"), lines("density"), group=group),
    ]


def observed(result: LifeFitResult) -> list[Series]:
    steps = [result.nonparametric[row] for row in spread_out(len(result.nonparametric), MOST_STEPS_DRAWN)]
    if not steps:
        return []
    bounded = [step for step in steps if not np.isnan(step.lower)]
    times = np.repeat([step.time for step in bounded], 2)[1:]
    lower, upper = (np.repeat([getattr(step, end) for step in bounded], 2)[:-1] for end in ("lower", "upper"))
    return [
        Series("Observed: bounds", "band", times, lower, upper, colour=7, in_legend=False),
        Series(
            "Observed",
            "steps",
            [0, *(step.time for step in steps)],
            [1, *(step.reliability for step in steps)],
            colour=7,
        ),
    ]
