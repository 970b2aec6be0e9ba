"""Goodness of fit: does the model describe the data at all?"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from reliability.core.arrays import Floats, quiet
from reliability.core.life.data import LifeData
from reliability.core.life.fit import Fit, NoFit, Sample, maximum_likelihood
from reliability.core.life.model import LifeModel
from reliability.core.life.nonparametric import kaplan_meier
from reliability.core.montecarlo import stream
from reliability.core.progress import Progress

FAILURES_IN_A_BIN, MOST_BINS = 5, 20


@dataclass(frozen=True)
class Test:
    statistic: float
    p: float
    df: int | None = None


@quiet
def chi_square(fit: Fit) -> Test | None:
    """Pearson's test, on bins that hold about equal numbers of failures. None if the data are too few, or cannot be
    binned.

    Where units leave or enter along the way, a bin's expected count is the hazard that its units were exposed to.
    """
    data, model = fit.sample.data, fit.model
    edges = _edges(data)
    observed = np.bincount(np.searchsorted(edges, data.latest[data.failed]), data.count[data.failed], len(edges) + 1)
    survivors = data.earliest[~data.failed]
    if not data.entry.any() and (survivors >= data.latest[data.failed].max()).all() and len(np.unique(survivors)) <= 1:
        shares = np.diff(model.unreliability(np.concatenate([edges, survivors[:1]])), prepend=0.0, append=1.0)
        observed = np.append(observed, data.count[~data.failed].sum())[: len(shares)]
        expected, lost = data.units * shares, 1
    elif data.inspected.any():
        return None
    else:
        exposure = [_exposure(fit, edge) for edge in (*edges, np.inf)]
        expected, lost = np.diff(exposure, prepend=0.0), 0
    df = len(observed) - lost - len(fit.space.free)
    if df < 1 or not len(edges):
        return None
    statistic = float(((observed - expected) ** 2 / expected).sum())
    return Test(statistic, float(special.chdtrc(df, statistic)), df)


def _exposure(fit: Fit, until: float) -> float:
    terms = fit.sample.fine
    parts = ((terms.failures, 1), (terms.survivals, 1), (terms.entries, -1))
    return float(
        sum(
            sign * fit.model.cumulative_hazard(np.minimum(time, until)) @ weight
            for (time, weight), sign in parts
            if len(time)
        )
    )


def _edges(data: LifeData) -> Floats:
    """Times that split the failures evenly, and cut through no inspection interval."""
    failed = data.take(data.failed)
    failed = failed.take(np.argsort(failed.latest, kind="stable"))
    later_start = np.minimum.accumulate(failed.earliest[::-1])[::-1][1:]
    clean = np.flatnonzero((later_start >= failed.latest[:-1]) & (failed.latest[1:] > failed.latest[:-1]))
    so_far, total = np.cumsum(failed.count)[clean], failed.count.sum()
    each = max(FAILURES_IN_A_BIN, total / min(MOST_BINS, 2 * total**0.4))
    edges, last = [], 0.0
    while (place := int(np.searchsorted(so_far, last + each))) < len(clean) and total - so_far[
        place
    ] >= FAILURES_IN_A_BIN:
        edges.append((failed.latest[clean[place]] + later_start[clean[place]]) / 2)
        last = so_far[place]
    return np.array(edges)


@quiet
def distances(data: LifeData, model: LifeModel) -> tuple[float, float]:
    """Anderson-Darling and Kolmogorov-Smirnov, between the model and Kaplan-Meier, up to the last time seen."""
    steps = kaplan_meier(data, 0.9)
    hazard = np.clip(model.cumulative_hazard(np.append(steps.time, data.last_time)), 1e-300, 700)
    failed, level = -np.expm1(-hazard), np.concatenate([[0.0], 1 - steps.reliability])
    # The integral of (level - F)² / (F (1 - F)) dF over each step.
    area = level**2 * np.diff(np.log(failed), prepend=0.0) + (1 - level) ** 2 * np.diff(hazard, prepend=0.0)
    # If every unit has failed, the last step runs on for ever.
    tail = -np.log(failed[-1]) - 1 if level[-1] == 1 else -failed[-1]
    widest = max(np.abs(failed - level).max(), np.abs(failed[:-1] - level[1:]).max())
    return float(data.units * (area.sum() + tail)), float(widest)


@quiet
def bootstrap(fit: Fit, repeats: int, seed: int, progress: Progress) -> tuple[Test, Test]:
    """p-values for `distances`, from samples drawn from the fit, censored as the data were, and fitted again."""
    data, random = fit.sample.data, stream(seed, 0)
    each = data.take(np.repeat(np.arange(len(data.count)), data.count.astype(int)))
    time, failed = each.earliest, each.failed
    # A failed unit would have been withdrawn at some later time: draw it from the withdrawals' own Kaplan-Meier.
    leaving = kaplan_meier(LifeData.of(time, ~failed), 0.9)
    staying = np.concatenate([[1.0], leaving.reliability])[np.searchsorted(leaving.time, time)]
    seen, drawn = np.array(distances(data, fit.model)), []
    for repeat in range(repeats):
        progress(repeat / repeats)
        withdrawal = np.searchsorted(-leaving.reliability, -random.random(len(time)) * staying)
        until = np.where(failed, np.append(leaving.time, np.inf)[withdrawal], time)
        lives = fit.model.time_at(fit.model.cumulative_hazard(np.zeros(1)) + random.exponential(size=len(time)))
        again = LifeData.of(np.minimum(np.minimum(lives, until), 1e300), lives < until)
        try:
            drawn.append(
                distances(again, maximum_likelihood(type(fit.model), Sample(again), fit.space.fixed, fit.model).model)
            )
        except NoFit:
            continue
    p = (
        (1 + (np.reshape(drawn, (-1, 2)) >= seen).sum(axis=0)) / (1 + len(drawn))
        if 2 * len(drawn) >= repeats
        else [np.nan] * 2
    )
    return Test(seen[0], p[0]), Test(seen[1], p[1])
