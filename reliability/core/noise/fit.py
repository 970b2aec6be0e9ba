"""Which terms a spectrum has, and their likelihood-ratio bounds."""

import math
from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from reliability.core.arrays import Floats, quiet
from reliability.core.noise.likelihood import EXPONENT, EXPONENTS, FLOOR, LEVEL, LORENTZIANS, Likelihood, Peak
from reliability.core.noise.spectrum import Points, variance_of_mean

# A term is kept if noise alone would improve the fit as much with less than this chance.
SIGNIFICANT = 1e-3
MISFIT = 1e-4
# No measured spectrum is taken to be smoother than this relative scatter, or rounding would pass for structure.
LEAST_SCATTER = 1e-3
LEAST_DF = 4


@dataclass(frozen=True, eq=False)
class NoiseFit:
    """Each estimate is (value, lower, upper)."""

    level: Floats
    exponent: Floats
    floor: Floats
    # The plateau and the corner of each, by rising corner.
    lorentzians: list[tuple[Floats, Floats]]
    # Whether the 1/f term is significant. If not, the level is that for an exponent of 1.
    flicker: bool
    # The scatter about the fit over what the record's length explains, in variance, if that is clearly above 1.
    misfit: float | None
    settled: bool


@dataclass(frozen=True)
class Yardstick:
    """What a unit of deviance is worth. `df` is infinite if that is known and not estimated."""

    dispersion: float
    df: float
    misfit: float | None = None

    def significant(self, gain: float) -> bool:
        """For a term that adds two parameters."""
        needed = -2 * math.log(SIGNIFICANT) if math.isinf(self.df) else 2 * special.fdtri(2, self.df, 1 - SIGNIFICANT)
        return bool(gain / self.dispersion > needed)


def _yardstick(likelihood: Likelihood, peak: Peak) -> Yardstick:
    points = likelihood.points
    expected, df = likelihood.model(peak.parameters)[0], len(points.bins) - len(peak.parameters)
    if points.segments:
        shape = 1 / variance_of_mean(points.bins, points.segments)
        usual = 2 * (np.log(shape) - special.digamma(shape))
        excess = float((likelihood.deviances(expected) / points.bins / usual).sum()) / df
        known = 1e9 * float(variance_of_mean(np.array([1e9]), points.segments)[0])
        # Neighbouring points are correlated, so they count for fewer in the test.
        if special.chdtrc(df / 1.5, excess * df / 1.5) > MISFIT:
            return Yardstick(known, math.inf)
        return Yardstick(known * excess, df, excess)
    residuals = np.sqrt(points.bins) * (points.density / expected - 1)
    squares = float((residuals**2).sum())
    # An analyser's window ties each bin to the next. Fitting alone leaves a correlation of about -parameters/points.
    correlation = (residuals[1:] * residuals[:-1]).sum() / max(squares, 1e-300) + len(peak.parameters) / len(residuals)
    inflation = 1 + 2 * max(float(correlation), 0.0)
    return Yardstick(max(inflation * squares / df, LEAST_SCATTER**2), df)


def _best(likelihood: Likelihood, starts: list[Floats], held: Collection[int] = ()) -> Peak:
    peaks = [likelihood.climb(start, held) for start in starts]
    return min(peaks, key=lambda peak: peak.deviance if math.isfinite(peak.deviance) else math.inf)


def _plain_starts(likelihood: Likelihood) -> list[Floats]:
    points = likelihood.points
    few = max(len(points.bins) // 6, 2)
    lifted = points.density[:few] * (points.frequency[:few] / likelihood.pivot) ** np.array([[1.0], [2.0]])
    floor = float(np.median(points.density[-few:])) / 2
    return [np.array([np.median(own), exponent, floor]) for exponent, own in enumerate(lifted, 1)]


def _with_lorentzian(likelihood: Likelihood, peak: Peak) -> Peak:
    """One more, from a start in each half of a decade: the likelihood has a peak wherever the spectrum bulges."""
    points = likelihood.points
    low, high = math.log(points.frequency[0]), math.log(points.frequency[-1])
    corners = np.linspace(low, high, min(round(2 * (high - low) / math.log(10)), 12) + 3)[1:-1]
    plateaus = np.interp(corners, np.log(points.frequency), likelihood.model(peak.parameters)[0]) / 2
    return _best(likelihood, [np.array([*peak.parameters, *own]) for own in zip(plateaus, corners, strict=True)])


def _without_flicker(likelihood: Likelihood, peak: Peak) -> Peak:
    start = peak.parameters.copy()
    start[[LEVEL, EXPONENT, FLOOR]] = 0, 1, max(start[FLOOR], likelihood.points.density.min())
    return likelihood.climb(start, [LEVEL, EXPONENT])


def _terms(likelihood: Likelihood, most: int) -> Peak:
    """Add Lorentzians while each is significant. Two can hide each other, so look one further before stopping."""
    kept = latest = _best(likelihood, _plain_starts(likelihood))
    for _ in range(most):
        if len(likelihood.points.bins) - len(latest.parameters) - 2 < LEAST_DF:
            break
        wider = _with_lorentzian(likelihood, latest)
        yardstick = _yardstick(likelihood, wider)
        if yardstick.significant(latest.deviance - wider.deviance):
            kept = wider
        elif latest is not kept or wider.deviance > 0.7 * latest.deviance:
            break
        latest = wider
    return kept


def _bound(likelihood: Likelihood, peak: Peak, place: int, side: int, rise: float, held: Collection[int]) -> float:
    """Where the profile deviance has risen by `rise`: the parameter's limit if it never does, and NaN if it is lost."""
    start, size = peak.parameters[place], len(peak.parameters)
    limit = likelihood.limits(size)[side > 0][place]
    information = likelihood.scoring(*likelihood.model(peak.parameters))[1][place, place]
    # A positive amplitude moves by factors, since its bounds can be decades away.
    amplitude = start > 0 and place in (LEVEL, FLOOR, *range(LORENTZIANS, size, 2))
    distance = min(2 * math.sqrt(rise / information) / (start if amplitude else 1), 1.0) if information > 0 else 1.0
    if start == 0 and information > 0:
        distance = math.sqrt(rise / information)
    inside, near, far = peak.parameters, (0.0, 0.0), (math.inf, math.inf)
    for attempt in range(60):
        value = start * math.exp(side * distance) if amplitude else start + side * distance
        value = min(value, limit) if side > 0 else max(value, limit)
        trial = inside.copy()
        trial[place] = value
        found = likelihood.climb(trial, [*held, place])
        root = math.sqrt(max(found.deviance - peak.deviance, 0) / rise) if math.isfinite(found.deviance) else 1e3
        if abs(root - 1) < 2e-3 or far[0] - near[0] < 1e-4 * distance:
            return float(value)
        if root < 1 and (value == limit or (amplitude and distance > 25)):
            return float(limit)
        if root < 1:
            inside, near = found.parameters, (distance, root)
        else:
            far = (distance, root)
        if math.isinf(far[0]):
            distance *= min(1.001 / max(root, 1e-9), 3)
        else:
            share = 0.5 if attempt % 4 == 3 else (1 - near[1]) / (far[1] - near[1])
            distance = near[0] + share * (far[0] - near[0])
    return math.nan


@quiet
def fit_spectrum(points: Points, confidence: float, most_lorentzians: int) -> NoiseFit:
    unit = float(np.median(points.density))
    pivot = float(points.frequency[0] ** 0.75 * points.frequency[-1] ** 0.25)
    likelihood = Likelihood(replace(points, density=points.density / unit), pivot)
    peak = _terms(likelihood, most_lorentzians)
    yardstick, bare = _yardstick(likelihood, peak), _without_flicker(likelihood, peak)
    flicker = yardstick.significant(bare.deviance - peak.deviance)
    held = [] if flicker else [EXPONENT]
    peak = peak if flicker else likelihood.climb(bare.parameters, held)
    rise = yardstick.dispersion * special.stdtrit(yardstick.df, (1 + confidence) / 2) ** 2

    def estimate(place: int, likelihood: Likelihood = likelihood, peak: Peak = peak) -> Floats:
        ends = (_bound(likelihood, peak, place, side, rise, held) for side in (-1, 1))
        return np.array([peak.parameters[place], *ends])

    at_one_hertz = peak.parameters.copy()
    at_one_hertz[LEVEL] *= pivot ** peak.parameters[EXPONENT]
    places = sorted(range(LORENTZIANS, len(peak.parameters), 2), key=lambda place: peak.parameters[place + 1])
    return NoiseFit(
        level=unit * estimate(LEVEL, replace(likelihood, pivot=1.0), replace(peak, parameters=at_one_hertz)),
        exponent=_open_ended(estimate(EXPONENT), *EXPONENTS) if flicker else np.full(3, np.nan),
        floor=unit * estimate(FLOOR),
        lorentzians=[
            (unit * estimate(place), np.exp(_open_ended(estimate(place + 1), *_corner_limits(likelihood))))
            for place in places
        ],
        flicker=flicker,
        misfit=yardstick.misfit,
        settled=peak.settled,
    )


def _corner_limits(likelihood: Likelihood) -> tuple[float, float]:
    low, high = likelihood.limits(LORENTZIANS + 2)
    return low[-1], high[-1]


def _open_ended(estimate: Floats, low: float, high: float) -> Floats:
    """A bound that ran into a limit of the search is not one that the data set."""
    value, lower, upper = estimate
    return np.array([value, -np.inf if lower <= low else lower, np.inf if upper >= high else upper])
