"""One-sided spectra: Welch's estimate from a record, and its gathering into points for the fit."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft

from reliability.core.arrays import Bools, Floats
from reliability.core.progress import SILENT, Progress

# Bins up to the band's low end. The window's leakage spoils those below.
BINS_BELOW_BAND = 4
# A band that is left to us leaves this many segments' length in the record, and stops short of anti-alias filters.
USUAL_SEGMENTS, USUAL_TOP = 16, 0.4
SHORTEST_SEGMENT = 64
# Mains lines need bins this narrow, in Hz. Segments are lengthened for it only while they stay quick to transform.
MAINS_RESOLUTION, LONGEST_FOR_MAINS = 2.0, 1 << 16
SAMPLES_AT_ONCE = 1 << 16
POINTS_A_DECADE = 24


@dataclass(frozen=True, eq=False)
class Spectrum:
    frequency: Floats
    density: Floats
    # The segments averaged, if it was estimated here. Of a given spectrum, neither that nor the window is known.
    segments: int | None = None

    @property
    def resolution(self) -> float | None:
        """The step between frequencies, if it is even."""
        if self.segments:
            return float(self.frequency[1] - self.frequency[0])
        steps = np.diff(self.frequency)
        return float(steps.mean()) if np.ptp(steps) < 0.2 * steps.mean() else None


def variance_of_mean(bins: Floats, segments: int) -> Floats:
    """The relative variance of the mean of neighbouring bins, for Hann windows that overlap by half.

    It comes from the correlations of power between bins 0, 1 and 2 apart, in one segment and in the next.
    """
    overlapping = 2 * (1 - 1 / segments)
    same, next_to = 1 + overlapping / 36, 4 / 9 + overlapping * 16 / (81 * math.pi**2)
    # All correlations together add up to 35/18 within a segment, and to 1/12 with the next.
    further = (35 / 18 + overlapping / 12 - same) / 2 - next_to
    return (same + 2 * next_to * (1 - 1 / bins) + 2 * further * np.maximum(1 - 2 / bins, 0)) / (bins * segments)


def usual_band(samples: int, rate: float) -> tuple[float, float]:
    length = max(samples // USUAL_SEGMENTS, SHORTEST_SEGMENT)
    return BINS_BELOW_BAND * rate / length, USUAL_TOP * rate


def segment_length(samples: int, rate: float, low: float, mains: bool = True) -> int:
    """Even, and long enough to resolve a quarter of `low`. The caller sees that the record is that long."""
    wanted = max(BINS_BELOW_BAND * rate / low, SHORTEST_SEGMENT)
    if mains:
        wanted = max(wanted, min(rate / MAINS_RESOLUTION, samples / USUAL_SEGMENTS, LONGEST_FOR_MAINS))
    return 2 * min(int(fft.next_fast_len(math.ceil(wanted / 2 - 1e-9), real=True)), samples // 2)


def welch(record: Floats, rate: float, length: int, progress: Progress = SILENT) -> Spectrum:
    """As SciPy's `welch` with `detrend="linear"`, less its first and last bins.

    It takes a few segments at a time, so it needs little memory beside the record, and can be cancelled.
    """
    segments = sliding_window_view(record, length)[:: length // 2]
    window = np.sin(np.pi * np.arange(length) / length) ** 2
    ramp = np.arange(length) - (length - 1) / 2
    ramp /= math.sqrt((ramp**2).sum())
    power, step = np.zeros(length // 2 + 1), max(SAMPLES_AT_ONCE // length, 1)
    for start in range(0, len(segments), step):
        progress(start / len(segments))
        block = segments[start : start + step]
        block = block - block.mean(axis=1, keepdims=True)
        block -= np.einsum("ij,j->i", block, ramp)[:, None] * ramp
        block *= window
        parts = fft.rfft(block, overwrite_x=True).view(float)
        squares = np.einsum("ij,ij->j", parts, parts)
        power += squares[::2] + squares[1::2]
    density = power[1:-1] * (2 / (rate * (window**2).sum() * len(segments)))
    return Spectrum(np.arange(1, length // 2, dtype=np.float64) * (rate / length), density, len(segments))


@dataclass(frozen=True, eq=False)
class Points:
    """Means over narrow ranges of frequency. They hold all that a smooth spectrum's likelihood needs."""

    frequency: Floats
    # The standard deviation of the frequencies that went into each, with the window's own width.
    spread: Floats
    density: Floats
    bins: Floats
    segments: int | None


def gathered(spectrum: Spectrum, kept: Bools) -> Points:
    frequency, density = spectrum.frequency[kept], spectrum.density[kept]
    # A narrow band gets narrower ranges, so that it still has enough points.
    decades = math.log10(frequency[-1] / frequency[0])
    edges = np.geomspace(frequency[0], frequency[-1], round(POINTS_A_DECADE * min(max(decades, 2), 12)) + 1)[1:-1]
    starts = np.unique([0, *np.searchsorted(frequency, edges)])
    if len(frequency) <= len(edges):
        starts = np.arange(len(frequency))
    bins = np.diff(starts, append=len(frequency))
    centre = np.add.reduceat(frequency, starts) / bins
    variance = np.add.reduceat((frequency - np.repeat(centre, bins)) ** 2, starts) / bins
    if spectrum.segments:
        variance += (spectrum.resolution or 0.0) ** 2 / 3
    mean = np.add.reduceat(density, starts) / bins
    return Points(centre, np.sqrt(variance), mean, bins.astype(float), spectrum.segments)
