"""Figures from evidence: similar items, pass/fail tests, tests by time, and judgement."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from scipy import special

from reliability.core.arrays import Floats, Numeric, quiet
from reliability.core.life.standard import Exponential
from reliability.core.system.figure import (
    SCORES,
    Chances,
    Figure,
    fixed,
    from_hazard,
    log_odds_of,
    of_life,
    uncertain,
)

AnalogueInterval = Literal["prediction", "mean", "mean_deviation"]
TAILS = special.ndtr(-np.abs(SCORES))


def two_sided_score(confidence: float) -> float:
    return float(special.ndtri((1 + confidence) / 2))


@dataclass(frozen=True)
class Beta:
    """A belief about a reliability, as counts of successes and failures."""

    successes: float
    failures: float

    @classmethod
    def matching(cls, mean: float, deviation: float) -> "Beta | None":
        size = mean * (1 - mean) / deviation**2 - 1
        return cls(mean * size, (1 - mean) * size) if size > 0 else None

    @classmethod
    def widest_single_peaked(cls, mean: float) -> "Beta":
        size = 1 / min(mean, 1 - mean)
        return cls(mean * size, (1 - mean) * size)

    def after(self, units: int, failures: int) -> "Beta":
        return Beta(self.successes + units - failures, self.failures + failures)

    def surprise(self, units: int, failures: int) -> float:
        """The chance, under this belief, of a test result as far out as this one on its side."""
        k = np.arange(failures + 1)
        ways = -np.log(units + 1) - special.betaln(k + 1, units - k + 1)
        fit = special.betaln(self.failures + k, self.successes + units - k) - special.betaln(
            self.failures, self.successes
        )
        chances = np.exp(ways + fit)
        return float(min(chances.sum(), 1 - chances[:-1].sum()))

    def figure(self, draw: str) -> Figure:
        a, b = self.successes, self.failures
        failing = np.where(SCORES < 0, special.betaincinv(b, a, TAILS), special.betainccinv(b, a, TAILS))
        working = np.where(SCORES < 0, special.betainccinv(a, b, TAILS), special.betaincinv(a, b, TAILS))
        # Far out in a very skewed Beta the inverse can fail; the limit there is certainty.
        table = np.nan_to_num(log_odds_of((failing, working)), nan=0.0) + 700 * np.sign(SCORES) * np.isnan(
            failing + working
        )
        deviation = float(np.sqrt(a * b / (a + b + 1)) / (a + b))
        return uncertain(Figure(b / (a + b), a / (a + b)), draw, np.maximum.accumulate(table), deviation)


JEFFREYS = Beta(0.5, 0.5)


def analogue_half_width(values: Floats, interval: AnalogueInterval, confidence: float) -> float:
    count = len(values)
    if np.ptp(values) == 0:
        return 0.0
    spread = {
        "prediction": values.std(ddof=1) * np.sqrt(1 + 1 / count),
        "mean": values.std(ddof=1) / np.sqrt(count),
        "mean_deviation": np.abs(values - values.mean()).mean(),
    }[interval]
    return float(special.stdtrit(count - 1, (1 + confidence) / 2) * spread)


def lognormal_probability(mean: float, error_factor: float, draw: str) -> Figure:
    """`error_factor` is the 95th percentile over the median. Draws above 1 count as 1."""
    if mean == 0 or error_factor == 1:
        return fixed(mean, 1 - mean)
    sigma = np.log(error_factor) / special.ndtri(0.95)
    failing = np.minimum(mean * np.exp(sigma * SCORES - sigma**2 / 2), 1 - 1e-16)
    deviation = float(mean * np.sqrt(np.expm1(sigma**2))) if failing[-20] < 0.999 else None
    return uncertain(Figure(mean, 1 - mean), draw, log_odds_of((failing, 1 - failing)), deviation)


def gamma_quantiles(shape: Numeric, scores: Numeric) -> Numeric:
    tails = special.ndtr(-np.abs(scores))
    return np.where(scores < 0, special.gammaincinv(shape, tails), special.gammainccinv(shape, tails))


def tested_by_time(total_time: float, failures: int, time: float, draw: str) -> Figure:
    """A constant rate, which is Gamma(failures + ½, total_time)."""
    shape = failures + 0.5

    def life_at(score: float | None) -> Exponential:
        return Exponential(float(shape if score is None else gamma_quantiles(shape, score)) / total_time)

    table = log_odds_of(from_hazard(gamma_quantiles(shape, SCORES) * time / total_time))
    return uncertain(replace(of_life(life_at(None), time), life_at=life_at), draw, table)


@quiet
def repaired(figure: Figure, repair_time: float, time: float) -> Figure:
    """The unavailability of an element with a constant failure rate and an exponential repair, starting as new."""
    assert figure.life_at is not None
    life_at = figure.life_at

    def chances(rate: Numeric, times: Numeric) -> Chances:
        total = rate + 1 / repair_time
        return -rate / total * np.expm1(-total * times), (1 / repair_time + rate * np.exp(-total * times)) / total

    rate = float(life_at(None).hazard(time))
    failure, success = chances(rate, time)
    estimate = Figure(float(failure), float(success), curve=lambda times: chances(rate, times))
    if not figure.draws:
        return estimate
    rates = np.array([life_at(score).hazard(time) for score in SCORES])
    # Tests count failures, not downtime, so they cannot update this table.
    return replace(uncertain(estimate, figure.draws[0], log_odds_of(chances(rates, time))), log_odds=None)
