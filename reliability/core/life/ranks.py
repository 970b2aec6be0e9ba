"""Where each failure is drawn on probability paper."""

import numpy as np

from reliability.core.arrays import Floats
from reliability.core.life.data import LifeData
from reliability.core.life.nonparametric import Steps


def median_ranks(data: LifeData, most: int | None = None) -> tuple[Floats, Floats]:
    """The time and F of each failed unit in plain data: Bernard's formula on Johnson's adjusted ranks.

    With `most`, only so many, spread to keep both tails.
    """
    order = np.lexsort((~data.failed, data.earliest))
    count, failed, units = data.count[order], data.failed[order], data.count.sum()
    # With k units left, a failure takes 1 / (k + 1) of what remains of n + 1, so a run of c takes c / (k + 1).
    left, count = (units - np.cumsum(count) + count)[failed], count[failed]
    log_remaining = np.concatenate([[0.0], np.cumsum(np.log1p(-count / (left + 1)))])
    ends = np.cumsum(count)
    unit = spread_out(int(ends[-1]), most or int(ends[-1]))
    row = np.searchsorted(ends, unit, side="right")
    taken = unit + 1 - (ends - count)[row]
    rank = -(units + 1) * np.expm1(log_remaining[row] + np.log1p(-taken / (left[row] + 1)))
    return data.earliest[order][failed][row], (rank - 0.3) / (units + 0.4)


def spread_out(total: int, most: int) -> np.ndarray:
    """At most `most` places in a sorted list, closer together towards both ends."""
    if total <= most:
        return np.arange(total)
    half = np.geomspace(1, total / 2, most // 4).astype(np.int64) - 1
    return np.unique(np.concatenate([half, total - 1 - half, np.linspace(0, total - 1, most // 2).astype(np.int64)]))


def plotting_positions(data: LifeData, steps: Steps, most: int) -> tuple[Floats, Floats]:
    if data.is_plain:
        return median_ranks(data, most)
    failed = 1 - steps.reliability
    if not data.inspected.any():
        failed = (failed + np.concatenate([[0.0], failed[:-1]])) / 2
    rows = np.flatnonzero((failed > 0) & (failed < 1))
    rows = rows[spread_out(len(rows), most)]
    return steps.time[rows], failed[rows]
