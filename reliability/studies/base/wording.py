"""Numbers as people should read them: digits follow the interval, and rounding never crosses a requirement."""

import math
from collections.abc import Sequence
from decimal import Decimal

from reliability.studies.base.results import Estimate, Verdict

SPACE = "\u00a0"
VERDICTS: dict[Verdict | None, str] = {"meets": "met", "fails": "not met", "inconclusive": "not yet shown", None: "–"}
SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def complement(share: float) -> float:
    """1 - share as the user meant it: 0.999999999999 leaves 1e-12, where binary subtraction leaves 0.99998e-12."""
    return float(1 - Decimal(repr(float(share))))


def number(value: float | None, digits: int = 3) -> str:
    if value is None or math.isnan(value):
        return "–"
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    if value == 0:
        return "0"
    mantissa, _, power = f"{value:.{digits - 1}e}".partition("e")
    if -4 <= int(power) < 7:
        return f"{float(f'{mantissa}e{power}'):,.{max(digits - 1 - int(power), 0)}f}".replace(",", SPACE).replace(
            "-", "−"
        )
    return f"{mantissa.replace('-', '−')}×10{str(int(power)).translate(SUPERSCRIPT)}"


def given(value: float) -> str:
    """An input or a count, with all its digits and no more."""
    if isinstance(value, int):
        return f"{value:,}".replace(",", SPACE)
    return number(value, len(Decimal(f"{value:.15g}").normalize().as_tuple().digits))


def percent(share: float, needed: float = math.nan) -> str:
    """To the nearest per cent, but never 0, 100 or what is needed for what is not quite that."""
    if abs(share - needed) < 0.01:
        return f"{_clear_of(100 * needed, 100 * share, 3)}{SPACE}%"
    if 0 < share < 0.005 or 0.995 <= share < 1:
        return f"under 1{SPACE}%" if share < 0.5 else f"over 99{SPACE}%"
    return "–" if math.isnan(share) else f"{100 * share:.0f}{SPACE}%"


def level(confidence: float) -> str:
    return f"{100 * confidence:.10g}{SPACE}%"


def counted(count: int, noun: str) -> str:
    return f"{given(count)} {noun}{'' if count == 1 else 's'}"


def listed(names: Sequence[str], most: int = 8) -> str:
    words = [*names[:most], f"{len(names) - most} more"] if len(names) > most + 1 else list(names)
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def _digits(estimate: Estimate) -> int:
    half = (estimate.upper - estimate.lower) / 2
    if not (0 < half < math.inf and 0 < abs(estimate.value) < math.inf):
        return 3
    return min(max(math.floor(math.log10(abs(estimate.value))) - math.floor(math.log10(half)) + 2, 3), 12)


def span(estimate: Estimate) -> str:
    """Empty if there are no bounds at all."""
    if math.isnan(estimate.lower) and math.isnan(estimate.upper):
        return ""
    return " to ".join(
        "unknown" if math.isnan(end) else number(end, _digits(estimate)) for end in (estimate.lower, estimate.upper)
    )


def _clear_of(limit: float, value: float, digits: int) -> str:
    """With more digits, if rounding would take the value onto the limit or across it."""
    enough = (more for more in range(digits, 12) if (float(f"{value:.{more - 1}e}") - limit) * (value - limit) > 0)
    return number(value, next(enough, digits))


def against(estimate: Estimate, required: float) -> tuple[str, str]:
    """A value and its span, none of them rounded across the requirement."""
    value, lower, upper = (
        _clear_of(required, own, _digits(estimate)) for own in (estimate.value, estimate.lower, estimate.upper)
    )
    return value, "" if estimate.lower == estimate.upper else f"{lower} to {upper}"


def central(estimate: Estimate, unit: str = "") -> str:
    return f"{number(estimate.value, _digits(estimate))}{SPACE}{unit}".strip()


def estimated(estimate: Estimate, unit: str = "", confidence: float | None = None) -> str:
    """'3 140 h (90 %: 1 670 to 5 130)'."""
    value, lead = central(estimate, unit), f"{level(confidence)}: " if confidence else ""
    return f"{value} ({lead}{span(estimate)})" if span(estimate) else value


def probability(
    success: float, failure: float | None = None, required: float | None = None, decimals: int | None = None
) -> str:
    """A probability of working. Without `decimals`, it shows three digits of whichever side is small."""
    failure = complement(success) if failure is None and not math.isnan(success) else failure
    if failure is None or math.isnan(success) or 0 in (success, failure):
        return number(success, 1)
    if success < 1e-4:
        return number(success)
    if failure < 1e-8:
        allowed = complement(1.0 if required is None else required)
        return f"1{SPACE}−{SPACE}{_clear_of(allowed, failure, 2)}"
    if decimals is None:
        decimals = min(
            2 - math.floor(math.log10(min(success, failure))), len(Decimal(f"{success:.15g}").as_tuple().digits) + 3
        )
        return _rounded(success, required, decimals).rstrip("0")
    return _rounded(success, required, decimals)


def _rounded(success: float, required: float | None, decimals: int) -> str:
    while decimals < 13:
        shown = round(success, decimals)
        if 0 < shown < 1 and (required is None or (shown >= required) == (success >= required - 1e-14)):
            break
        decimals += 1
    return f"{success:.{decimals}f}"


def probabilities(
    estimate: Estimate, failures: Estimate | None = None, required: float | None = None
) -> tuple[str, str]:
    """A probability's value and its span, to two digits of the half-width. `failures` is the same from the other
    side.
    """
    failure, least, most = (failures.value, failures.lower, failures.upper) if failures else (None, None, None)
    half = (estimate.upper - estimate.lower) / 2
    if not (half > 0 or (most or 0) > (least or 0)):
        return probability(estimate.value, failure, required), ""
    decimals = max(1 - math.floor(math.log10(half)), 2) if half > 0 else 13
    ends = (
        probability(estimate.lower, most, required, decimals),
        probability(estimate.upper, least, required, decimals),
    )
    return probability(estimate.value, failure, required, decimals), " to ".join(ends)


def estimated_probability(estimate: Estimate, confidence: float | None = None) -> str:
    value, ends = probabilities(estimate)
    return f"{value} ({level(confidence) + ': ' if confidence else ''}{ends})" if ends else value
