"""Maximum likelihood: find the highest regular maximum, or say that there is none."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reliability.core import newton
from reliability.core.arrays import Floats, Ints, quiet
from reliability.core.life.data import LifeData, Likelihood
from reliability.core.life.estimate import LifeEstimate
from reliability.core.life.model import LifeModel
from reliability.core.life.space import Space
from reliability.core.life.standard import Weibull
from reliability.core.life.weibull import estimate_weibull

# Numbers in one array of the likelihood's terms: small enough to stay in the processor's cache.
CHUNK = 30_000
# A part of a compound model that accounts for fewer distinct failure times is a spike, not a population.
LEAST_TIMES_IN_A_PART = 3


class NoFit(Exception):
    """The model has no estimate on this data. The message gives the reason."""


class Sample:
    """A data set prepared for fitting, so that several models can share the preparation."""

    def __init__(self, data: LifeData) -> None:
        self.data = data
        self.exact = Likelihood.of(data)
        self.fine = self.exact.condensed(150)

    @cached_property
    def coarse(self) -> Likelihood:
        return self.fine.condensed(20) if self.fine.terms == self.exact.terms else self.exact.condensed(20)


def over_space(likelihood: Likelihood, space: Space) -> newton.Objective:
    def objective(points: Floats, _: Ints) -> Floats:
        flat = points.reshape(-1, points.shape[-1])
        size = max(1, CHUNK // likelihood.terms)
        values = [likelihood(space.models(flat[at : at + size])) for at in range(0, len(flat), size)]
        return np.concatenate(values).reshape(points.shape[:-1])

    return objective


@dataclass(frozen=True, eq=False)
class Fit:
    """An estimate, with the shape of the likelihood around it. `peak` is None if every parameter was fixed."""

    model: LifeModel
    log_likelihood: float
    sample: Sample
    space: Space
    peak: newton.Peaks | None

    @property
    def estimate(self) -> LifeEstimate:
        return LifeEstimate(self.model, over_space(self.sample.fine, self.space), self.peak, self.space.models)

    @property
    def aicc(self) -> float:
        """Akaike's criterion corrected for small samples: infinite if there are too few units to correct it."""
        free, units = len(self.space.free), self.sample.data.units
        if free and units <= free + 1:
            return np.inf
        return -2 * self.log_likelihood + (2 * free * units / (units - free - 1) if free else 0)

    @property
    def bic(self) -> float:
        return float(-2 * self.log_likelihood + len(self.space.free) * np.log(self.sample.data.units))


@quiet
def maximum_likelihood(
    family: type[LifeModel], sample: Sample, fixed: Mapping[str, float] | None = None, near: LifeModel | None = None
) -> Fit:
    """Raises NoFit unless there is a regular interior maximum. Given `near`, look only around that model."""
    if not sample.data.failures:
        raise NoFit("There are no failures, so the likelihood has no maximum.")
    space = Space(family, sample.fine, fixed or {})
    if not space.free:
        return given(space.model(np.empty(0)), sample, space)
    if family is Weibull and not space.fixed and sample.data.is_plain:
        near = estimate_weibull(sample.data)
        if near is None:
            raise NoFit(
                "No failure comes before the last time, so the likelihood rises without end as the shape grows."
            )
    objective = over_space(sample.fine, space)
    peaks = newton.summits(objective, _starts(sample, space) if near is None else space.point(near)[None])
    true = peaks.regular & newton.falls_away(objective, peaks)
    found = [row for row in np.argsort(-peaks.value) if true[row]]
    objections = {row: _objection(space.model(peaks.point[row]), space) for row in found}
    sound = [row for row, objection in objections.items() if objection is None]
    if not sound:
        raise NoFit(next(iter(objections.values()), None) or _reason(space, peaks))
    model = space.model(peaks.point[sound[0]])
    peak = peaks.take(np.array(sound[:1]))
    if not space.fixed and model.in_order() is not model:
        model = model.in_order()
        peak = newton.summits(objective, space.point(model)[None])
    return Fit(model, float(sample.exact(model)), sample, space, peak)


def given(model: LifeModel, sample: Sample, space: Space) -> Fit:
    """A model that was not found by likelihood, set beside the data."""
    log_likelihood = float(sample.exact(model))
    if not np.isfinite(log_likelihood):
        raise NoFit("With these parameters, some of the observations would be impossible.")
    return Fit(model, log_likelihood, sample, space, None)


def _starts(sample: Sample, space: Space) -> Floats:
    """The most promising points of a fixed cloud; for a rugged model, the distinct summits reached from many."""
    rugged = space.family.rugged
    objective = over_space(sample.coarse, space)
    cloud = space.cloud(1000 * len(space.free) if rugged else 64)
    values = objective(cloud[:, None, :], np.arange(len(cloud)))[:, 0]
    ranked = cloud[np.argsort(-values, kind="stable")]
    if not rugged:
        return ranked[[0, 3, 9]]
    # The best points crowd into one basin, so take ever sparser ones down the ranking.
    picks = np.unique(np.geomspace(1, len(cloud) // 3, 14 * len(space.free)).astype(int)) - 1
    peaks = newton.summits(objective, ranked[picks], steps=120)
    order = np.lexsort((-peaks.value, ~peaks.regular))
    distinct = np.abs(np.diff(peaks.value[order], prepend=np.inf)) > 1e-6
    return peaks.point[order[distinct][:10]] if distinct.any() else ranked[:1]


def _objection(model: LifeModel, space: Space) -> str | None:
    for part in model.parts():
        first, last = part.quantile([0.001, 0.999])
        inside = np.count_nonzero((space.failure_times >= first) & (space.failure_times <= last))
        if last < 2 * first and inside < LEAST_TIMES_IN_A_PART:
            return "Its only maxima are spikes, where one part of the model collapses onto one or two failure times."
    return model.misread()


def _reason(space: Space, peaks: newton.Peaks) -> str:
    if not np.isfinite(peaks.value).any():
        return "Some of the observations are impossible under this model, whatever its parameters."
    best = int(np.argmax(peaks.value))
    runaway = list(space.free)[int(np.argmax(np.abs(peaks.point[best])))]
    return (
        f"The likelihood has no maximum on this data: it keeps rising, or stays level, as {runaway} goes to its limit."
    )
