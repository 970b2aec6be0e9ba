"""A cognitive map: factors that raise or lower each other. Entry (i, j) is the direct effect of i on j."""

import numpy as np
from scipy.sparse.csgraph import connected_components

from reliability.core.arrays import Floats

# A loop of gain 1 never settles, and rounding must not make it seem to.
SETTLES_BELOW = 1 - 1e-6


def strongest_feedback(direct: Floats) -> tuple[float, list[int]]:
    """The factor by which a change grows at each step in the long run, and the group of loops in which it does."""
    # Group by group, since rounding gives a long chain with no loop eigenvalues far from their true 0.
    count, labels = connected_components(direct != 0, connection="strong")
    groups = [np.flatnonzero(labels == label) for label in range(count)]
    gains = [float(np.abs(np.linalg.eigvals(direct[np.ix_(group, group)])).max()) for group in groups]
    return max(gains), groups[int(np.argmax(gains))].tolist() if max(gains) > 0 else []


def total_effects(direct: Floats) -> Floats:
    """The sum over all paths, W + W² + …, of a map whose feedback settles."""
    total = np.asarray(np.linalg.solve(np.eye(len(direct)) - direct, direct), float)
    reaches = direct != 0
    for via in range(len(direct)):
        reaches |= reaches[:, via, None] & reaches[via]
    return np.where(reaches, total, 0.0)
