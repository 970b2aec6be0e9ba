"""Which terms a spectrum has, and their likelihood-ratio bounds."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from reliability.core.arrays import Floats, quiet
from reliability.core.noise.bounds import Profile
from reliability.core.noise.likelihood import EXPONENT, FLOOR, LEVEL, LORENTZIANS, Likelihood, Peak
from reliability.core.noise.spectrum import Points, variance_of_mean

# A term is kept if noise alone would improve the fit as much with less than this chance.
SIGNIFICANT = 1e-3
# A Lorentzian that falls short of that, but not of this, is left out of the values and allowed for in the bounds.
HINTED = 0.03
# With no clear 1/f term its level is given for the first of these exponents, and its bounds hold for all.
USUAL_EXPONENTS = (1.0, 0.7, 2.0)
MISFIT = 1e-4
# A gain is large if it leaves less than this share of the deviance.
LARGE_GAIN = 0.9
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
    # Whether the bounds were widened for a further Lorentzian.
    hinted: bool
    # The scatter about the fit over what the record's length explains, in variance, if that is clearly above 1.
    misfit: float | None
    settled: bool


@dataclass(frozen=True)
class Yardstick:
    """What a unit of deviance is worth. `df` is infinite if that is known and not estimated."""

    dispersion: float
    df: float
    misfit: float | None = None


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


def _improves(likelihood: Likelihood, simpler: Peak, fuller: Peak, chance: float) -> bool:
    """Whether a term of two parameters gains more than noise alone would with this chance."""
    yardstick = _yardstick(likelihood, fuller)
    needed = -2 * math.log(chance) if math.isinf(yardstick.df) else 2 * special.fdtri(2, yardstick.df, 1 - chance)
    return bool((simpler.deviance - fuller.deviance) / yardstick.dispersion > needed)


def _best(likelihood: Likelihood, starts: list[Floats]) -> Peak:
    peaks = [likelihood.climb(start) for start in starts]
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


def _terms(likelihood: Likelihood, most: int) -> tuple[Peak, Peak | None]:
    """The fit with the Lorentzians that are significant, and one with another if the data hint at it."""
    fits, kept = [_best(likelihood, _plain_starts(likelihood))], 0
    while len(fits) <= most and len(likelihood.points.bins) - len(fits[-1].parameters) - 2 >= LEAST_DF:
        fits.append(_with_lorentzian(likelihood, fits[-1]))
        if _improves(likelihood, fits[-2], fits[-1], SIGNIFICANT):
            kept = len(fits) - 1
        # Two can hide each other, so after a large gain look one further.
        elif len(fits) > kept + 2 or fits[-1].deviance > LARGE_GAIN * fits[-2].deviance:
            break
    hinted = kept + 1 < len(fits) and _improves(likelihood, fits[kept], fits[kept + 1], HINTED)
    return fits[kept], fits[kept + 1] if hinted else None


def _profile(likelihood: Likelihood, peak: Peak, confidence: float) -> Profile:
    yardstick = _yardstick(likelihood, peak)
    return Profile(likelihood, peak, yardstick.dispersion * special.stdtrit(yardstick.df, (1 + confidence) / 2) ** 2)


def _at_exponent(profile: Profile, bare: Peak, exponent: float) -> Profile:
    start = bare.parameters.copy()
    start[EXPONENT] = exponent
    return replace(profile, peak=profile.likelihood.climb(start, [EXPONENT]), held=[EXPONENT])


def _widest(profiles: list[Profile], place: int) -> Floats:
    """The first one's value, with bounds that hold all the others' too."""
    rows = np.array([profile.estimate(place) for profile in profiles])
    return np.array([rows[0, 0], rows[:, 1].min(), rows[:, 2].max()])


@quiet
def fit_spectrum(points: Points, confidence: float, most_lorentzians: int) -> NoiseFit:
    unit = float(np.median(points.density))
    pivot = float(points.frequency[0] ** 0.75 * points.frequency[-1] ** 0.25)
    likelihood = Likelihood(replace(points, density=points.density / unit), pivot)
    peak, rival = _terms(likelihood, most_lorentzians)
    profiles, bare = [_profile(likelihood, peak, confidence)], _without_flicker(likelihood, peak)
    if not (flicker := _improves(likelihood, bare, peak, SIGNIFICANT)):
        profiles = [_at_exponent(profiles[0], bare, exponent) for exponent in USUAL_EXPONENTS]
    if rival:
        profiles.append(_profile(likelihood, rival, confidence))
    best = profiles[0]
    places = sorted(range(LORENTZIANS, len(peak.parameters), 2), key=lambda place: best.peak.parameters[place + 1])
    return NoiseFit(
        level=unit * _widest(profiles, LEVEL),
        exponent=_widest(profiles, EXPONENT) if flicker else np.full(3, np.nan),
        floor=unit * _widest(profiles, FLOOR),
        lorentzians=[(unit * best.estimate(place), np.exp(best.estimate(place + 1))) for place in places],
        flicker=flicker,
        hinted=rival is not None,
        misfit=_yardstick(likelihood, peak).misfit,
        settled=best.peak.settled,
    )
