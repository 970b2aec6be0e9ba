"""Life models drawn from what a fit's data allow: its likelihood, with a prior that is flat in its coordinates."""

from dataclasses import dataclass

import numpy as np

from reliability.core.arrays import Floats, quiet
from reliability.core.life.estimate import LifeEstimate
from reliability.core.life.model import LifeModel
from reliability.core.montecarlo import stream

# Points are proposed from Student's t, wider than the peak, until their weights are worth this many equal ones.
FREEDOM, WIDENING = 3, 1.3
WANTED, AT_A_TIME, MOST_POINTS = 1500, 128, 1 << 16


@dataclass(frozen=True)
class Posterior:
    estimate: LifeEstimate
    # From the longest-lived to the shortest, with the share of the weight up to each.
    points: Floats
    shares: Floats
    worth: float

    def at(self, share: float) -> LifeModel:
        model = self.estimate.models(self.points[min(int(np.searchsorted(self.shares, share)), len(self.points) - 1)])
        return type(model)(**{name: float(np.ravel(getattr(model, name))[0]) for name in model.roles()})


@quiet
def posterior(estimate: LifeEstimate, age: float) -> Posterior:
    """By importance sampling. The points are put in order of their hazard at `age`, so that draws can be stratified."""
    assert estimate.peak is not None
    peak, random = estimate.peak, stream(0, 0)
    size = peak.point.shape[1]
    axes = WIDENING * peak.axes[0] / np.sqrt(peak.curvature[0])
    found, logs, worth = [], np.zeros(0), 0.0
    while worth < WANTED and len(logs) < MOST_POINTS:
        scores = random.standard_normal((AT_A_TIME, size)) / np.sqrt(
            random.chisquare(FREEDOM, (AT_A_TIME, 1)) / FREEDOM
        )
        found.append(peak.point[0] + (scores[:, None, :] * axes).sum(axis=2))
        likelihood = estimate.objective(found[-1][None], np.zeros(1, int))[0] - peak.value[0]
        proposal = -(FREEDOM + size) / 2 * np.log1p((scores**2).sum(axis=1) / FREEDOM)
        logs = np.append(logs, np.where(np.isfinite(likelihood), np.minimum(likelihood, 0) - proposal, -np.inf))
        weights = np.exp(logs - logs.max())
        # Where the likelihood levels off, one remote point could take all the weight (Ionides's truncation).
        weights = np.minimum(weights, weights.sum() / np.sqrt(len(weights)))
        worth = float(np.nan_to_num(weights.sum() ** 2 / (weights**2).sum()))
    points, weights = np.concatenate(found)[weights > 0], weights[weights > 0]
    order = np.argsort(estimate.models(points).cumulative_hazard(np.array([age]))[..., 0], kind="stable")
    return Posterior(estimate, points[order], np.cumsum(weights[order]) / weights.sum(), worth)


def stratified(seed: int, source: int, draw: int, draws: int) -> float:
    """A share for one source of doubt. Each round of so many draws has one in each stratum: a Latin hypercube."""
    rounds, place = divmod(draw, draws)
    random = np.random.Generator(np.random.SFC64(np.random.SeedSequence(seed, spawn_key=(source, rounds))))
    return float(np.clip((random.permutation(draws) + random.random(draws))[place] / draws, 1e-9, 1 - 1e-9))
