"""Narrow lines, from the mains or other interference, which must be kept out of the fit."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import ndimage, special

from reliability.core.arrays import Bools, Floats
from reliability.core.noise.spectrum import Spectrum, variance_of_mean

MAINS = (50.0, 60.0)
HARMONICS = 40
# How far the mains may be off its frequency, as a share.
WANDER = 0.002
# A bin is held against the median of those this near. That median is as steady as a mean of STEADY_AS bins.
NEIGHBOURS, STEADY_AS = 20, 8
# The chance of finding a line in a spectrum that has none.
FALSE_ALARM = 1e-3
MAIN_LOBE = 2.5
# A strong line is masked until its skirt is below this share of the spectrum.
SKIRT = 0.01


@dataclass(frozen=True)
class Lines:
    # The peaks that stand out, and how many times higher each is than the spectrum round it.
    frequency: Floats
    height: Floats
    mains: float | None
    masked: Bools
    # Whether the bins are narrow enough to leave anything between the harmonics.
    resolved: bool = True


def _baseline(density: Floats) -> Floats:
    """A running median, which follows any falling or rising spectrum exactly."""
    baseline: Floats = ndimage.median_filter(density, 2 * NEIGHBOURS + 1, mode="mirror")
    for place in range(min(NEIGHBOURS, len(density))):
        # Near the start the window is short, so a line must also stand above the bins before it.
        before = density[: max(place, 1)]
        baseline[place] = max(np.median(density[: 2 * place + 1]), np.median(before) if place > 2 else np.inf)
    # A spectrum that rises to its end must not seem to end in a line.
    baseline[-NEIGHBOURS:] = np.maximum(baseline, np.minimum(density, np.roll(density, 3)))[-NEIGHBOURS:]
    return baseline


def _threshold(spectrum: Spectrum) -> float:
    """The height over the median that noise alone seldom reaches anywhere in the spectrum."""
    if spectrum.segments:
        shape, least = 1 / float(variance_of_mean(np.ones(1), spectrum.segments)[0]), 1.1
    else:
        # Second differences drop the trend; three bins apart, they are free of the window's correlation.
        logs = np.log(spectrum.density)
        bends = np.abs(logs[:-6] - 2 * logs[3:-3] + logs[6:])
        deviation = 1.4826 * float(np.median(bends)) / math.sqrt(6) if len(bends) else 1.0
        shape, least = 1 / max(deviation, 1e-3) ** 2 + 0.3, 2.0
    ratio = special.fdtri(2 * shape, 2 * shape * STEADY_AS, 1 - FALSE_ALARM / len(spectrum.density))
    return max(float(ratio * shape / special.gammaincinv(shape, 0.5)), least)


def _mains_of(peaks: Floats, slack: float) -> float | None:
    """The mains that explains most peaks, if it explains one as one of its first three harmonics."""
    scores = {}
    for mains in MAINS:
        harmonic = np.round(peaks / mains)
        near = (np.abs(peaks - harmonic * mains) <= slack + WANDER * peaks) & (harmonic >= 1)
        if (near & (harmonic <= 3)).any():
            scores[mains] = float((1 / harmonic[near]).sum())
    return max(scores, key=lambda mains: scores[mains], default=None)


def within(frequency: Floats, lows: Floats, highs: Floats) -> Bools:
    """Which frequencies lie in any of the ranges."""
    edges = np.zeros(len(frequency) + 1, np.int32)
    np.add.at(edges, np.searchsorted(frequency, lows), 1)
    np.add.at(edges, np.searchsorted(frequency, highs, side="right"), -1)
    return np.cumsum(edges[:-1]) > 0


def find_lines(spectrum: Spectrum, mains: float | None = None) -> Lines:
    """Mask what stands out, and the harmonics of the mains: the one given, or else the one that shows."""
    frequency, step = spectrum.frequency, spectrum.resolution or 0.0
    height = spectrum.density / _baseline(spectrum.density)
    high = np.flatnonzero(height > _threshold(spectrum))
    around = np.pad(spectrum.density, 2)
    peaks = high[np.all([around[high + 2] >= around[high + shift] for shift in (0, 1, 3, 4)], axis=0)]
    # The side lobes of a Hann window fall as 1/(π bins³) in amplitude.
    reach = step * np.maximum((np.sqrt(height[peaks] / SKIRT) / np.pi) ** (1 / 3), MAIN_LOBE)
    masked = within(frequency, frequency[peaks] - reach, frequency[peaks] + reach)
    masked[high] = True
    mains = mains or _mains_of(frequency[peaks], 0.6 * step or 1.0)
    resolved = not mains or 2 * MAIN_LOBE * step <= 0.7 * mains
    if mains and resolved:
        harmonics = mains * np.arange(1, HARMONICS + 1)
        reach = (MAIN_LOBE * step or 1.0) + WANDER * harmonics
        masked |= within(frequency, harmonics - reach, harmonics + reach)
    return Lines(frequency[peaks], height[peaks], mains, masked, resolved)
