"""One unit's record or spectrum, masked and fitted."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from reliability.core.arrays import Bools, quiet
from reliability.core.noise import spectrum as spectra
from reliability.core.noise.fit import LEAST_DF, NoiseFit, fit_spectrum
from reliability.core.noise.likelihood import EXPONENTS, LORENTZIANS
from reliability.core.noise.lines import Lines, find_lines, within
from reliability.core.noise.spectrum import Points, Spectrum
from reliability.core.progress import SILENT, Progress
from reliability.errors import InputError
from reliability.studies.base.results import Estimate
from reliability.studies.noise.inputs import NoiseStudy
from reliability.studies.noise.reading import SMALLEST_DENSITY, Record
from reliability.studies.noise.result import Lorentzian, NoiseBounds, NoiseLine, NoiseSpectrum, NoiseUnit

FEWEST_POINTS = LORENTZIANS + LEAST_DF
FEW_SEGMENTS = 5
MOST_LINES = 40
# Hooge's law is one of 1/f noise, and the level at 1 Hz is a long way from a band that starts this high.
HOOGE_EXPONENTS, FAR_FROM_ONE_HERTZ = (0.8, 1.2), 100.0


@dataclass(frozen=True)
class Masked:
    spectrum: Spectrum
    lines: Lines
    # The bins of the band: those to fit, and those left out.
    kept: Bools
    left_out: Bools


def _spectrum(study: NoiseStudy, source: Record | Spectrum, progress: Progress) -> tuple[Spectrum, float, float]:
    if isinstance(source, Spectrum):
        low, high = study.band or (0.0, math.inf)
        return source, low, high
    samples = len(source.values)
    low, high = study.band or spectra.usual_band(samples, source.rate)
    length = spectra.segment_length(samples, source.rate, low, study.mask_lines)
    spectrum = spectra.welch(source.values, source.rate, length, progress)
    # What is left of a constant or a straight line is the rounding of its digits.
    rounding = (1e-15 * float(np.abs(source.values[:: max(samples // 1000, 1)]).max())) ** 2 / source.rate
    if not (np.median(spectrum.density) > rounding and spectrum.density.min() > SMALLEST_DENSITY):
        raise InputError("The record holds no noise: it is constant, or too regular for its digits to show any.")
    return spectrum, low, high


@quiet
def masked(study: NoiseStudy, source: Record | Spectrum, progress: Progress = SILENT) -> Masked:
    spectrum, low, high = _spectrum(study, source, progress)
    frequency = spectrum.frequency
    inside = (frequency >= low * (1 - 1e-9)) & (frequency <= high * (1 + 1e-9))
    lines = Lines(frequency[:0], frequency[:0], None, np.zeros(len(frequency), bool))
    if study.mask_lines and inside.sum() >= FEWEST_POINTS:
        lines = find_lines(spectrum, study.mains)
    hidden = lines.masked | within(frequency, *np.array(study.mask).reshape(-1, 2).T)
    kept = inside & ~hidden
    if (count := len(spectra.gathered(spectrum, kept).bins) if kept.sum() > 1 else kept.sum()) < FEWEST_POINTS:
        raise InputError(
            f"The fit needs at least {FEWEST_POINTS} separate frequencies in the band, and has {count}"
            f"{' that are not masked' if (inside & hidden).any() else ''}. Widen the band, or give more."
        )
    return Masked(spectrum, lines, kept, inside & hidden)


def _plotted(data: Masked, points: Points) -> NoiseSpectrum:
    frequency, density = data.spectrum.frequency[data.left_out], data.spectrum.density[data.left_out]
    ranges = np.floor(2 * spectra.POINTS_A_DECADE * np.log10(frequency))
    order = np.lexsort((-density, ranges))
    highest = order[np.unique(ranges[order], return_index=True)[1]]
    return NoiseSpectrum(
        frequency=points.frequency.tolist(),
        density=points.density.tolist(),
        masked_frequency=frequency[highest].tolist(),
        masked_density=density[highest].tolist(),
    )


def _cautions(study: NoiseStudy, data: Masked, fit: NoiseFit, band: tuple[float, float]) -> Iterator[str]:
    bounds = [fit.level, fit.floor, *[fit.exponent] * fit.flicker, *(row for own in fit.lorentzians for row in own)]
    if not fit.settled or np.isnan(bounds).any():
        yield "The fit or one of its bounds did not converge, so do not rely on it."
    if fit.misfit:
        yield (
            "The spectrum departs from the model by more than chance explains, so the intervals were widened. "
            "Look for a filter's roll-off or for interference, and narrow the band or mask it."
        )
    if fit.hinted:
        yield "The spectrum hints at a Lorentzian term that is not clear enough to fit. The intervals allow for it."
    if not fit.flicker:
        yield "No 1/f noise stands out in the band. The level is that for an exponent of 1: go by its upper bound."
    elif fit.exponent[0] in EXPONENTS:
        yield "The exponent ran to the end of its range, so this is not 1/f noise. Look for drift or for a filter."
    elif study.carriers and not HOOGE_EXPONENTS[0] <= fit.exponent[0] <= HOOGE_EXPONENTS[1]:
        yield "The exponent is far from 1, so the Hooge parameter holds only at 1 Hz."
    if fit.flicker and band[0] > FAR_FROM_ONE_HERTZ:
        yield "The level is the density at 1 Hz, far below the band, so a small error in the exponent moves it much."
    if any(not band[0] < corner[0] < band[1] / 2 for _, corner in fit.lorentzians):
        yield "A Lorentzian's corner is near the edge of the band or past it. It may be drift, or a filter's roll-off."
    if (data.spectrum.segments or FEW_SEGMENTS) < FEW_SEGMENTS:
        yield f"The record gives fewer than {FEW_SEGMENTS} segments for this band, so the intervals are rough."
    if not data.lines.resolved:
        yield "The frequencies are too far apart to mask every harmonic of the mains. Only lines that stand out were."


@quiet
def measure(study: NoiseStudy, source: Record | Spectrum, progress: Progress = SILENT) -> tuple[NoiseUnit, list[str]]:
    """The unit's figures, and what to warn of."""
    data = masked(study, source, progress)
    points = spectra.gathered(data.spectrum, data.kept)
    fit = fit_spectrum(points, study.confidence, study.lorentzians)
    terms = {"level": fit.level, "exponent": fit.exponent, "floor": fit.floor}
    if study.carriers and study.voltage:
        terms["hooge"] = fit.level * study.carriers / study.voltage**2
    low, high = data.spectrum.frequency[data.kept | data.left_out][[0, -1]]
    shown = np.flatnonzero((data.lines.frequency >= low) & (data.lines.frequency <= high))
    shown = np.sort(shown[np.argsort(-data.lines.height[shown], kind="stable")[:MOST_LINES]])
    unit = NoiseUnit(
        **{name: row[0] for name, row in terms.items()},
        bounds={name: NoiseBounds(lower=row[1], upper=row[2]) for name, row in terms.items()},
        flicker=fit.flicker,
        knee=(fit.level[0] / fit.floor[0]) ** (1 / fit.exponent[0]) if fit.flicker else math.nan,
        lorentzians=[
            Lorentzian(plateau=Estimate.of(plateau), corner=Estimate.of(corner), time_constant=0.5 / np.pi / corner[0])
            for plateau, corner in fit.lorentzians
        ],
        band=(low, high),
        segments=data.spectrum.segments,
        resolution=data.spectrum.resolution or math.nan,
        mains=data.lines.mains or math.nan,
        lines=[NoiseLine(frequency=data.lines.frequency[own], height=data.lines.height[own]) for own in shown],
        spectrum=_plotted(data, points),
    )
    return unit, list(_cautions(study, data, fit, (low, high)))
