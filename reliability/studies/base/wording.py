"""Numbers as people should read them: digits follow the interval, and rounding never crosses a requirement.

The text remembers the numbers that it stands for, so that a workbook can hold them unrounded.
"""

import math
from collections.abc import Sequence
from decimal import Decimal

from reliability.studies.base.results import Estimate, Verdict

SPACE = "\u00a0"
VERDICTS: dict[Verdict | None, str] = {"meets": "met", "fails": "not met", "inconclusive": "not yet shown", None: "–"}
SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


class Worded(str):
    """Text with the numbers behind it. Any operation on it, an f-string included, gives plain text."""

    # Any of `value`, `lower` and `upper`.
    numbers: dict[str, float]
    # "%" says that the numbers are shares, shown in per cent.
    unit: str


def worded(text: str, unit: str = "", **numbers: float | None) -> Worded:
    made = Worded(text)
    made.numbers = {part: float(own) for part, own in numbers.items() if own is not None and not math.isnan(own)}
    made.unit = unit
    return made


def reworded(text: str, original: str, unit: str = "") -> Worded:
    """Other words for the same numbers."""
    return worded(text, unit or getattr(original, "unit", ""), **getattr(original, "numbers", {}))


def with_unit(text: str, unit: str) -> str:
    return reworded(f"{text} {unit}".strip(), text, unit)


def at_least(text: str, unit: str = "") -> str:
    """'≥ 410 h', from the text of the bound."""
    return worded(f"≥ {text} {unit}".strip(), unit, lower=getattr(text, "numbers", {}).get("value"))


def at_most(text: str, unit: str = "") -> str:
    return worded(f"≤ {text} {unit}".strip(), unit, upper=getattr(text, "numbers", {}).get("value"))


def complement(share: float) -> float:
    """1 - share as the user meant it: 0.999999999999 leaves 1e-12, where binary subtraction leaves 0.99998e-12."""
    return float(1 - Decimal(repr(float(share))))


def number(value: float | None, digits: int = 3) -> str:
    return worded(_significant(value, digits), value=value)


def fixed(value: float, decimals: int) -> str:
    """For a figure whose differences matter, not its ratios."""
    return worded(f"{value:.{decimals}f}".replace("-", "−"), value=value) if math.isfinite(value) else number(value)


def _significant(value: float | None, digits: int) -> str:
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
        return worded(f"{value:,}".replace(",", SPACE), value=value if abs(value) < 1e308 else None)
    return number(value, len(Decimal(f"{value:.15g}").normalize().as_tuple().digits))


def percent(share: float, needed: float = math.nan) -> str:
    """To the nearest per cent, but never 0, 100 or what is needed for what is not quite that."""
    return worded(_percent(share, needed), "%", value=share)


def _percent(share: float, needed: float) -> str:
    if abs(share - needed) < 0.01:
        return f"{_clear_of(100 * needed, 100 * share, 3)}{SPACE}%"
    if 0 < share < 0.005 or 0.995 <= share < 1:
        return f"under 1{SPACE}%" if share < 0.5 else f"over 99{SPACE}%"
    return "–" if math.isnan(share) else f"{100 * share:.0f}{SPACE}%"


def level(confidence: float) -> str:
    return worded(f"{100 * confidence:.10g}{SPACE}%", "%", value=confidence)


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
    ends = (estimate.lower, estimate.upper)
    return _between(estimate, *("unknown" if math.isnan(end) else number(end, _digits(estimate)) for end in ends))


def _between(estimate: Estimate, *ends: str) -> str:
    return worded(" to ".join(ends), lower=estimate.lower, upper=estimate.upper)


def _whole(text: str, estimate: Estimate, unit: str = "") -> str:
    return worded(text, unit, value=estimate.value, lower=estimate.lower, upper=estimate.upper)


def _clear_of(limit: float, value: float, digits: int) -> str:
    """With more digits, if rounding would take the value onto the limit or across it."""
    enough = (more for more in range(digits, 12) if (float(f"{value:.{more - 1}e}") - limit) * (value - limit) > 0)
    return number(value, next(enough, digits))


def against(estimate: Estimate, required: float) -> tuple[str, str]:
    """A value and its span, none of them rounded across the requirement."""
    value, lower, upper = (
        _clear_of(required, own, _digits(estimate)) for own in (estimate.value, estimate.lower, estimate.upper)
    )
    return value, "" if estimate.lower == estimate.upper else _between(estimate, lower, upper)


def central(estimate: Estimate, unit: str = "") -> str:
    return worded(f"{number(estimate.value, _digits(estimate))}{SPACE}{unit}".strip(), unit, value=estimate.value)


def estimated(estimate: Estimate, unit: str = "", confidence: float | None = None) -> str:
    """'3 140 h (90 %: 1 670 to 5 130)'."""
    value, lead = central(estimate, unit), f"{level(confidence)}: " if confidence else ""
    return _whole(f"{value} ({lead}{span(estimate)})", estimate, unit) if span(estimate) else value


def probability(
    success: float, failure: float | None = None, required: float | None = None, decimals: int | None = None
) -> str:
    """A probability of working. Without `decimals`, it shows three digits of whichever side is small."""
    return worded(_probability(success, failure, required, decimals), value=success)


def _probability(success: float, failure: float | None, required: float | None, decimals: int | None) -> str:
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
    return probability(estimate.value, failure, required, decimals), _between(estimate, *ends)


def estimated_probability(estimate: Estimate, confidence: float | None = None) -> str:
    value, ends = probabilities(estimate)
    lead = f"{level(confidence)}: " if confidence else ""
    return _whole(f"{value} ({lead}{ends})", estimate) if ends else value
