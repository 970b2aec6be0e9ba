"""Each element's life, from whichever source it names. Uncertain sources are drawn anew for each block of runs."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy import special

from reliability.core.arrays import quiet
from reliability.core.life.estimate import LifeEstimate
from reliability.core.life.model import LifeModel
from reliability.core.life.standard import Exponential
from reliability.core.simulation.plant import Doubtful, Time
from reliability.core.simulation.posterior import Posterior, posterior, stratified
from reliability.core.system.figure import Chances, Figure, Paced, of_life
from reliability.errors import within
from reliability.studies.base import wording
from reliability.studies.base.context import Context
from reliability.studies.base.kind import LifeSource
from reliability.studies.simulation.inputs import SimulationStudy
from reliability.studies.simulation.parts import SimulatedElement
from reliability.studies.system.elements import FAR_BEYOND, NOTICEABLE, Elements
from reliability.studies.system.inputs import Element, ElementEvidence, SystemStudy

FEW_POINTS = 100
# What `like` does not pass on: these are about one element's place in the model.
OWN = {"like", "causes", "stresses", "description"}


def as_system(study: SimulationStudy, time: float) -> SystemStudy:
    """The same model, for the code that reads a system's logic and evidence."""
    shared = ("functions", "gates", "top", "confidence", "time_unit", "analogue_interval", "parameters")
    elements = {
        name: Element.model_construct(**{key: getattr(own, key) for key in ElementEvidence.model_fields})
        for name, own in study.elements.items()
    }
    return SystemStudy.model_construct(
        kind="system", time=time, elements=elements, **{key: getattr(study, key) for key in shared}
    )


class _Evidence(Elements):
    """A system asks a fit for its reliability at one time. Here the whole estimate is wanted."""

    def of(self, name: str) -> Figure:
        self.draw = ""
        with within("elements", name):
            return self._from_source(name, self.study.elements[name]).figure

    def _check_start(self, name: str, model: LifeModel) -> None:
        pass

    def _with_doubt(self, name: str, estimate: LifeEstimate, pace: float, draw: str) -> Figure:
        self.draw = draw
        return of_life(estimate.model, self.study.time, pace)


class Lives:
    """One serves a study and all its plans, so that each fit is made once and they all meet the same draws."""

    def __init__(self, seed: int, context: Context, quick: bool) -> None:
        self.seed, self.context, self.quick = seed, context, quick
        self.fits: dict[str, tuple[str, LifeSource]] = {}
        self.posteriors: dict[str, Posterior] = {}
        self.sources: dict[str, int] = {}

    def elements(self, study: SimulationStudy) -> dict[str, tuple[SimulatedElement, Time | Doubtful]]:
        """Each element with what it takes from those that it is like, and its life."""
        given = _Evidence(as_system(study, study.time or study.horizon), self.context, self.quick)
        # A fit's reach is judged here by the ages that elements get to, so the system's judgement is given no time.
        fitted = _Evidence(given.study.model_copy(update={"time": 1e-100}), self.context, self.quick)
        fitted.fits = self.fits
        lives: dict[str, Time | Doubtful] = {}
        for name, element in study.elements.items():
            if element.like is None:
                lives[name] = self._fit(name, fitted, study) if element.fit else self._life(name, element, given)
                self._check_start(name, lives[name])
        if assumed := [f"'{name}'" for name, own in study.elements.items() if _is_bare_figure(own)]:
            self.context.warn(
                f"With no life model, a constant failure rate is assumed for {wording.listed(assumed)}, "
                f"to match the figure given over {wording.given(given.study.time)} {study.time_unit}."
            )
        chains = {name: given.chain(name) for name in study.elements}
        return {name: (_inherited(study, chain), lives[chain[-1]]) for name, chain in chains.items()}

    def _life(self, name: str, element: SimulatedElement, given: _Evidence) -> Time | Doubtful:
        if element.life is not None or element.state or not element.sources:
            return math.inf if element.life is None else element.life
        figure, time = given.of(name), given.study.time
        estimate = _constant_rate((figure.failure, figure.success), time)
        if not figure.draws:
            return estimate
        shares = {own: self._shares(own) for own in figure.draws}

        def drawn(draw: int, draws: int) -> LifeModel:
            scores = {own: special.ndtri(np.array([share(draw, draws)])) for own, share in shares.items()}
            return _constant_rate(figure.sample(scores), time)

        return Doubtful(estimate, drawn)

    def _fit(self, name: str, fitted: _Evidence, study: SimulationStudy) -> Time | Doubtful:
        figure = fitted.of(name)
        if self.quick:
            return math.inf
        assert figure.life_at is not None
        life = figure.life_at(None)
        assert isinstance(life, Paced)
        if not (draw := fitted.draw):
            return life
        title, source = self.fits[draw]
        oldest = study.horizon * life.pace
        if oldest > FAR_BEYOND * source.reach and life.model.reliability(FAR_BEYOND * source.reach) > 0.05:
            self.context.warn(
                f"Elements from '{title}' can live far beyond its data, which end at {wording.number(source.reach)} "
                f"{source.time_unit}. The choice of model decides what happens there."
            )
        if draw not in self.posteriors:
            self.posteriors[draw] = posterior(source.candidates[0], min(oldest, float(life.model.quantile(0.5))))
        if (known := self.posteriors[draw]).worth < FEW_POINTS:
            self.context.warn(f"The uncertainty of '{title}' could be sampled only roughly, so intervals are rough.")
        if len(source.candidates) > 1:
            self.context.warn(
                f"Other life models fit the data of '{title}' almost as well as the {life.model.title} model. "
                "The intervals leave that choice out: try them in plans, with the element's 'model'."
            )
        share = self._shares(draw.rpartition(" ")[0])
        return Doubtful(life, lambda number, draws: replace(life, model=known.at(share(number, draws))))

    def _shares(self, draw: str) -> Callable[[int, int], float]:
        source = self.sources.setdefault(draw, len(self.sources))
        return lambda number, draws: stratified(self.seed, source, number, draws)

    def _check_start(self, name: str, life: Time | Doubtful) -> None:
        model = life.estimate if isinstance(life, Doubtful) else life
        if isinstance(model, LifeModel) and (before := float(model.unreliability(0.0))) > NOTICEABLE:
            self.context.warn(
                f"The life model of '{name}' puts a probability of {wording.number(before, 2)} below time 0. "
                "Such an element fails as soon as it runs."
            )


@quiet
def _constant_rate(chances: Chances, time: float) -> LifeModel:
    return Exponential(float(np.minimum(np.log1p(np.divide(*chances)), 1e12).item()) / time)


def _is_bare_figure(element: SimulatedElement) -> bool:
    if element.reliability == 1 or element.probability == 0 or (element.tested and element.tested.time):
        return False
    return bool({"reliability", "probability", "analogues", "tested", "expression"} & set(element.sources))


def _inherited(study: SimulationStudy, chain: list[str]) -> SimulatedElement:
    element = study.elements[chain[0]]
    for other in (study.elements[name] for name in chain[1:]):
        taken = other.model_fields_set - element.model_fields_set - OWN
        element = element.model_copy(update={key: getattr(other, key) for key in taken})
    return element
