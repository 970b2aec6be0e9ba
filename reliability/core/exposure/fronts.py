"""The sets of measures that no cheaper set equals, by enumeration of measures that overlap and merging of the rest."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse.csgraph import connected_components

from reliability.core.arrays import Floats, Ints
from reliability.core.progress import Progress

MOST_SETS = 1 << 20


@dataclass(frozen=True, eq=False)
class Offer:
    """Measure m removes `gains[m, k]` of the risk from weakness k, and together they remove at most `caps[k]`."""

    costs: Floats
    gains: Floats
    caps: Floats

    @property
    def tolerance(self) -> float:
        """Gains that differ by less than this differ by rounding alone."""
        return 1e-13 * float(self.caps.sum())

    def gain(self, chosen: list[int]) -> float:
        return float(np.minimum(self.gains[chosen].sum(0), self.caps).sum())

    def groups(self) -> list[Ints]:
        """Measures that can get in each other's way, by bringing one score to 0. The smallest groups come first."""
        contested = self.gains[:, self.gains.sum(0) > self.caps] > 0
        count, labels = connected_components(contested @ contested.T, directed=False)
        return sorted((np.flatnonzero(labels == label) for label in range(count)), key=len)


@dataclass(frozen=True, eq=False)
class Front:
    """Sets in rising order of both cost and gain."""

    costs: Floats
    gains: Floats
    # For each group merged in: its measures, and for each set, its bits among them and its row in the front before.
    steps: list[tuple[Ints, Ints, Ints]]

    def best_within(self, budgets: Floats) -> Ints:
        return np.searchsorted(self.costs, budgets, side="right") - 1

    def members(self, row: int) -> list[int]:
        found = []
        for group, bits, before in reversed(self.steps):
            found += [int(measure) for place, measure in enumerate(group) if bits[row] >> place & 1]
            row = before[row]
        return found


def front_of(offer: Offer, progress: Progress) -> tuple[Front, list[int]]:
    """The front of as many whole groups as memory allows, and the measures that are left out of it."""
    front, left_out, groups = Front(np.zeros(1), np.zeros(1), []), [], offer.groups()
    for done, group in enumerate(groups):
        progress(done / len(groups))
        if 1 << len(group) <= MOST_SETS:
            costs, gains = _every_set(offer, group)
            bits = _undominated(costs, gains, offer.tolerance)
            if len(bits) * len(front.costs) <= MOST_SETS:
                costs, gains = (front.costs + costs[bits, None]).ravel(), (front.gains + gains[bits, None]).ravel()
                kept = _undominated(costs, gains, offer.tolerance)
                own, before = np.divmod(kept, len(front.costs))
                step = (group, bits[own].astype(np.int32), before.astype(np.int32))
                front = Front(costs[kept], gains[kept], [*front.steps, step])
                continue
        left_out += group.tolist()
    return front, left_out


def _every_set(offer: Offer, group: Ints) -> tuple[Floats, Floats]:
    gains = np.zeros(1 << len(group))
    for weakness in np.flatnonzero(offer.gains[group].any(0)):
        gains += np.minimum(_subset_sums(offer.gains[group, weakness]), offer.caps[weakness])
    return _subset_sums(offer.costs[group]), gains


def _subset_sums(terms: Floats) -> Floats:
    sums = np.zeros(1)
    for term in terms:
        sums = np.concatenate([sums, sums + term])
    return sums


def _undominated(costs: Floats, gains: Floats, tolerance: float) -> Ints:
    order = np.argsort(costs, kind="stable")
    best_before = np.concatenate([[-np.inf], np.maximum.accumulate(gains[order])[:-1]])
    kept: Ints = order[gains[order] > best_before + tolerance]
    return kept
