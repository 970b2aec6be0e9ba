"""A system's reliability over time, and its mean life."""

from collections.abc import Callable, Sequence

import numpy as np

from reliability.core.arrays import Floats, quiet
from reliability.core.logic.batch import Batch
from reliability.core.logic.diagram import Diagram
from reliability.core.system.figure import Figure

# Times to rows of F and R.
Curve = Callable[[Floats], Floats]


def curve_of(diagram: Diagram, root: int, figures: Sequence[Figure]) -> Curve:
    """A figure with no curve of its own is held at its value."""
    batch = Batch(diagram, [root, root ^ 1])

    def curve(times: Floats) -> Floats:
        own = {f: f.curve(times) if f.curve else (f.failure, f.success) for f in dict.fromkeys(figures)}
        chances = np.empty((2, len(figures), len(times)))
        for event, figure in enumerate(figures):
            chances[0, event], chances[1, event] = own[figure]
        return batch(*chances)

    return curve


@quiet
def mean_life(curve: Curve, typical_time: float) -> float:
    """The integral of R, by Gauss's rule on ever more panels of log time. Infinite if R does not die away."""
    scan = typical_time * np.geomspace(1e-14, 1e22, 145)
    failed, working = curve(scan)
    # Rounding leaves a numerical convolution a floor of about this size.
    area = scan * np.where(working > 1e-14, working, 0.0)
    if not area.any():
        return 0.0
    if area[-1] > 0:
        return np.inf
    peak = int(area.argmax())
    first = int(np.flatnonzero((scan * np.minimum(failed, 1) < 1e-9 * area[peak]) | (scan == scan[0]))[-1])
    last = int(np.flatnonzero(area > 1e-10 * area[peak])[-1]) + 1
    nodes, weights = np.polynomial.legendre.leggauss(8)
    total = np.nan
    for panels in (32, 64, 128, 256, 512):
        edges, width = np.linspace(np.log(scan[first]), np.log(scan[last]), panels, endpoint=False, retstep=True)
        times = np.exp(edges[:, None] + width * (nodes + 1) / 2).ravel()
        before, total = (
            total,
            scan[first] * working[first] + (times * curve(times)[1]) @ np.tile(weights, panels) * width / 2,
        )
        if abs(total - before) < 1e-7 * total:
            break
    return float(total)
