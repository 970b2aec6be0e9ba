"""What is known of one event: its probability, and how unsure that is.

Every uncertain input is a function of a named standard normal score. Figures that name the same
score share one draw of the uncertainty, which is how two elements known from one test stay tied.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np

from reliability.core.arrays import Floats, Numeric, quiet
from reliability.core.kernels import kernel
from reliability.core.life.model import LifeModel
from reliability.core.life.standard import Exponential
from reliability.core.montecarlo import stream

# The probabilities of having failed and of working, each computed directly.
Chances: TypeAlias = tuple[Numeric, Numeric]
Scores: TypeAlias = Mapping[str, Floats]

# The draws of fitted models are named with this in front.
FIT = "fit "

SCORES = np.linspace(-8, 8, 161)
SCORE_WEIGHTS = np.exp(-(SCORES**2) / 2) / np.exp(-(SCORES**2) / 2).sum()
SUREST = 700.0  # log odds past which exp overflows


@dataclass(frozen=True, eq=False)
class Figure:
    failure: float
    success: float
    deviation: float = 0.0
    draws: tuple[str, ...] = ()
    sampler: Callable[[Scores], Chances] | None = None
    # The log odds of failure at each of SCORES, for a figure with one draw that further tests could update.
    log_odds: Floats | None = None
    # The chances at other times, where they are known, and whether they are those of a life with no repair.
    curve: Callable[[Floats], Chances] | None = None
    is_life: bool = False
    # The life model at a value of its score, or at the estimate for None.
    life_at: Callable[[float | None], LifeModel] | None = None

    def sample(self, scores: Scores) -> Chances:
        return self.sampler(scores) if self.sampler else (self.failure, self.success)

    def scaled(self, share: float) -> "Figure":
        """An event that takes this share of the failure probability, as the events of a common cause do."""

        def scale(chances: Chances) -> Chances:
            return share * chances[0], 1 - share + share * chances[1]

        curve = self.curve
        return Figure(
            *scale((self.failure, self.success)),
            deviation=share * self.deviation,
            draws=self.draws,
            sampler=(lambda scores: scale(self.sample(scores))) if self.sampler else None,
            curve=(lambda times: scale(curve(times))) if curve else None,
        )


@quiet
def from_hazard(hazard: Numeric) -> Chances:
    return -np.expm1(-hazard), np.exp(-hazard)


@quiet
def log_odds_of(chances: Chances) -> Floats:
    return np.asarray(np.clip(np.log(chances[0]) - np.log(chances[1]), -SUREST, SUREST))


def from_log_odds(log_odds: Numeric) -> Chances:
    odds = np.exp(log_odds)
    success = 1 / (1 + odds)
    return odds * success, success


def fixed(failure: float, success: float) -> Figure:
    """A plain number says nothing of other times, unless it is certain to work."""
    if failure > 0:
        return Figure(failure, success)
    return of_life(Exponential(0.0), 1.0)


def of_life(model: LifeModel, time: float, pace: float = 1.0) -> Figure:
    """`pace` is the model's time that passes in one unit of the system's."""

    @quiet
    def curve(times: Numeric) -> Chances:
        return from_hazard(model.cumulative_hazard(np.asarray(pace * times, float)))

    failure, success = curve(time)
    return Figure(float(failure), float(success), curve=curve, is_life=True, life_at=lambda _: Paced(model, pace))


def uncertain(estimate: Figure, draw: str, log_odds: Floats, deviation: float | None = None) -> Figure:
    """The estimate, with its uncertainty as a table over SCORES."""
    if deviation is None:
        small = from_log_odds(log_odds)[estimate.failure > 0.5]
        deviation = float(np.sqrt(SCORE_WEIGHTS @ (small - SCORE_WEIGHTS @ small) ** 2))
    return replace(
        estimate,
        deviation=deviation,
        draws=(draw,),
        log_odds=log_odds,
        sampler=lambda scores: from_log_odds(_look_up(log_odds, scores[draw])),
    )


def sampled_deviation(sampler: Callable[[Scores], Chances], draws: Sequence[str]) -> float:
    scores = stream(0, 0).standard_normal((len(draws), 8192))
    return float(np.std(sampler(dict(zip(draws, scores, strict=True)))[0]))


@kernel
def _look_up(table: Floats, scores: Floats) -> Floats:
    """Linear interpolation over SCORES. Their even spacing saves the search that np.interp would do."""
    values = np.zeros(len(scores))
    for i in range(len(scores)):
        place = min(max((scores[i] - SCORES[0]) / (SCORES[1] - SCORES[0]), 0.0), len(table) - 1.000001)
        below = int(place)
        values[i] = table[below] + (place - below) * (table[below + 1] - table[below])
    return values


@dataclass(frozen=True)
class Paced(LifeModel):
    """A life model on another clock."""

    model: LifeModel
    pace: float

    def cumulative_hazard(self, time: Numeric) -> Numeric:
        return self.model.cumulative_hazard(self.pace * time)

    def log_density(self, time: Numeric) -> Numeric:
        return self.model.log_density(self.pace * time) + np.log(self.pace)
