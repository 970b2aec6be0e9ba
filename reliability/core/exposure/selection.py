"""The set of measures within a budget that removes the most risk.

Most measures go into one front, where the best set for any budget is a look-up. Those that do not fit there are
searched by branch and bound, many branches at a time. SciPy's `milp` is not used: it prints to standard output on some
inputs, cannot be cancelled, and takes a cost within 1e-6 of the budget as within it.
"""

from dataclasses import dataclass, replace

import numpy as np

from reliability.core.arrays import Floats, Numeric
from reliability.core.exposure.fronts import Offer, front_of
from reliability.core.progress import SILENT, Progress

# Work is counted in array cells, not in seconds, so that results repeat. This is about half a minute.
MOST_WORK = 2_000_000_000
CELLS_AT_ONCE, BOUND_ROUNDS = 200_000, 5
# So that 0.1 + 0.2 is within a budget of 0.3.
SLACK = 1 + 1e-13


@dataclass(frozen=True)
class Selection:
    chosen: list[int]
    # False if the search ran out of work, so that a better set may exist.
    proven: bool


@dataclass(frozen=True)
class _Branches:
    """Partial sets, each of which has settled the first `depth` of the searched measures."""

    depth: int
    taken: Numeric
    money: Floats
    # The risk still there to remove, by weakness.
    left: Floats
    # The multipliers that gave the lowest bound so far, by weakness.
    prices: Floats

    def __getitem__(self, rows: Numeric) -> "_Branches":
        return _Branches(self.depth, self.taken[rows], self.money[rows], self.left[rows], self.prices[rows])


class Planner:
    def __init__(self, offer: Offer, progress: Progress = SILENT) -> None:
        self.offer = offer = _condensed(offer)
        self.front, left_out = front_of(offer, progress)
        self.searched = _greedy_order(offer, left_out)
        order = self.searched + sorted(set(range(len(offer.costs))) - set(left_out))
        self.costs, self.gains = offer.costs[order], offer.gains[order]

    def best(self, budget: float, work: int = MOST_WORK, progress: Progress = SILENT) -> Selection:
        """Of sets that remove the same risk, the cheapest that is found."""
        offer = self.offer
        chosen, spare = self._search(min(budget, offer.costs.sum()) * SLACK, -np.inf, work, progress.part(0, 0.9))
        assert chosen is not None
        proven, floor, spare = spare > 0, offer.gain(chosen) - 2 * offer.tolerance, min(spare, work // 10)
        while spare > 0 and self.searched and (cost := offer.costs[chosen].sum()) > 0:
            cheaper, spare = self._search(cost * (1 - 1e-9), floor, spare, progress.part(0.9, 0.9))
            if cheaper is None:
                break
            chosen = cheaper
        for measure in sorted(chosen, key=lambda measure: -offer.costs[measure]):
            if offer.gain(without := [other for other in chosen if other != measure]) >= floor:
                chosen = without
        return Selection(sorted(chosen), proven)

    def _search(self, budget: float, floor: float, work: int, progress: Progress) -> tuple[list[int] | None, int]:
        """The best set that gains more than `floor`, if there is one, and the work left over."""
        caps, best, spare = self.offer.caps, None, work
        taken = np.zeros((1, len(self.searched)), bool)
        stack = [_Branches(0, taken, np.array([budget]), caps[None], np.ones((1, len(caps))))]
        at_once = max(CELLS_AT_ONCE // max(self.gains.size, 1), 1)
        while stack and spare > 0:
            progress(1 - spare / work)
            branches = stack.pop()
            gained, rest = (caps - branches.left).sum(1), self.front.best_within(branches.money)
            totals = gained + self.front.gains[rest]
            if totals[row := int(np.argmax(totals))] > floor:
                best = [self.searched[place] for place in np.flatnonzero(branches.taken[row])]
                best, floor = best + self.front.members(rest[row]), totals[row] + self.offer.tolerance
            if branches.depth == len(self.searched):
                continue
            bounds, branches, cells = self._bounds(branches, floor - gained)
            spare -= cells
            hopeful = np.argsort(-(gained + bounds), kind="stable")[: np.count_nonzero(gained + bounds > floor)]
            children = self._children(branches[hopeful])
            stack += [children[start : start + at_once] for start in range(0, len(children.money), at_once)][::-1]
        return best, 0 if stack else max(spare, 1)

    def _children(self, branches: _Branches) -> _Branches:
        """Each with the next measure, if it is affordable and adds anything, and then without."""
        depth, gains = branches.depth, self.gains[branches.depth]
        children, taking = branches[np.repeat(np.arange(len(branches.money)), 2)], slice(None, None, 2)
        useful = np.ones(len(children.money), bool)
        useful[taking] = (branches.money >= self.costs[depth]) & (np.minimum(branches.left, gains).sum(1) > 0)
        children.taken[taking, depth] = True
        children.money[taking] -= self.costs[depth]
        children.left[taking] = np.maximum(branches.left - gains, 0)
        return replace(children[useful], depth=depth + 1)

    def _bounds(self, branches: _Branches, needed: Floats) -> tuple[Floats, _Branches, int]:
        """The most that each branch can still gain, the branches with better multipliers, and the work done.

        For any p from 0 to 1, min(removed, left) ≤ p removed + (1 - p) left, which leaves a plain knapsack. Its
        fractional answer is a bound, and subgradient steps on p lower that towards what is `needed`.
        """
        costs, money = self.costs[branches.depth :], branches.money[:, None]
        gains = np.minimum(self.gains[branches.depth :], branches.left[:, None]) * (costs <= money)[:, :, None]
        lowest, kept, prices = branches.left.sum(1), branches.prices.copy(), branches.prices
        # With one weakness there is no overlap, and p = 1 is the best.
        rounds = BOUND_ROUNDS if gains.shape[2] > 1 else 1
        for _ in range(rounds):
            shares = _fractional_knapsack((gains @ prices[:, :, None])[:, :, 0], costs, money)
            excess = (shares[:, None] @ gains)[:, 0] - branches.left
            bounds = (branches.left + prices * excess).sum(1)
            lower = bounds < lowest
            lowest[lower], kept[lower] = bounds[lower], prices[lower]
            excess[((prices >= 1) & (excess < 0)) | ((prices <= 0) & (excess > 0))] = 0
            step = 1.5 * (np.maximum(bounds - needed, 0) + 1e-3 * bounds) / (np.square(excess).sum(1) + 1e-200)
            prices = np.clip(prices - step[:, None] * excess, 0, 1)
        # Sorting costs as much as ten further weaknesses would, and each call has a cost of its own.
        return lowest, replace(branches, prices=kept), rounds * (gains.size + 10 * gains[:, :, 0].size + 20_000)


def _fractional_knapsack(worth: Floats, costs: Floats, money: Floats) -> Floats:
    """For each row, the share of each item that is taken."""
    costs = np.maximum(costs, 1e-200)
    order = np.argsort(-worth / costs, axis=1)
    before = np.cumsum(costs[order], axis=1) - costs[order]
    shares = np.empty_like(worth)
    np.put_along_axis(shares, order, np.clip((money + 1e-190 - before) / costs[order], 0, 1), axis=1)
    return shares


def _condensed(offer: Offer) -> Offer:
    """On a scale of 1, and with one column for all the weaknesses that no set of measures can exhaust."""
    gains = np.minimum(offer.gains, offer.caps)
    contested = gains.sum(0) > offer.caps
    free = gains[:, ~contested].sum(1, keepdims=True)
    caps = np.append(offer.caps[contested], free.sum() * (1 + 1e-9))
    scale = caps.sum() or 1.0
    return Offer(offer.costs, np.hstack([gains[:, contested], free]) / scale, caps / scale)


def _greedy_order(offer: Offer, measures: list[int]) -> list[int]:
    """The most gain for its cost first, given those before it: the first branch tried is then a good one."""
    order, waiting, left = [], list(measures), offer.caps
    while waiting:
        added = np.minimum(offer.gains[waiting], left).sum(1) + 1e-3 * offer.gains[waiting].sum(1)
        order.append(waiting.pop(int(np.argmax(added / np.maximum(offer.costs[waiting], 1e-200)))))
        left = np.maximum(left - offer.gains[order[-1]], 0)
    return order
