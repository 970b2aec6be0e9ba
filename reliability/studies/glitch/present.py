"""A glitch study's result, as blocks."""

from reliability.core.glitch.rates import LEVELS
from reliability.studies.base import wording
from reliability.studies.base.blocks import Axis, Block, Chart, Figure, Figures, Finding, Mark, Notes, Series, Table
from reliability.studies.base.results import Estimate
from reliability.studies.base.wording import given, number, percent
from reliability.studies.glitch.inputs import GlitchStudy
from reliability.studies.glitch.present_injection import injection_blocks
from reliability.studies.glitch.result import GlitchResult, PricedScheme
from reliability.studies.glitch.run import OWN, SCOPE

EXECUTIONS = {1: "one execution", 2: "two executions compared", 3: "three executions voted"}
PROTECTION = ["State", "Executions", "Code"]


def _rate(value: float, limits: list[float]) -> str:
    """Never rounded onto a limit, or across it."""
    nearest = min(limits, key=lambda limit: abs(value / limit - 1))
    return wording.against(Estimate(value=value), nearest)[0]


def _undetected(value: float) -> str:
    return _rate(value, list(LEVELS.values()))


def _stops(study: GlitchStudy, value: float) -> str:
    return _rate(value, [study.max_stops_per_hour]) if study.max_stops_per_hour else number(value)


def _checksum(bits: int) -> str:
    return f"{bits}-bit checksum" if bits else "no checksum"


def _state(scheme: PricedScheme) -> str:
    corrects = f" that corrects {scheme.corrects}" if scheme.corrects else ""
    return _checksum(scheme.state_checksum_bits) + corrects + (f", {scheme.copies} copies" if scheme.copies > 1 else "")


def _protection(scheme: PricedScheme) -> list[str]:
    executions = EXECUTIONS[scheme.repeats].replace(" executions", "").removesuffix(" execution")
    return [
        _state(scheme),
        executions + ("" if scheme.fits_cycle else " (over the cycle)"),
        _checksum(scheme.code_checksum_bits),
    ]


def _judged(scheme: PricedScheme) -> str:
    return "not met" if not scheme.meets else "met" if scheme.fits_cycle else "met, but too slow"


def _target(study: GlitchStudy, result: GlitchResult) -> str:
    wanted = [f"SIL {study.target_sil}"] if study.target_sil else []
    if study.max_stops_per_hour:
        wanted.append(f"at most {given(study.max_stops_per_hour)} stops per hour")
    among = "listed" if study.schemes else "usual"
    if (best := result.cheapest) is None:
        advice = f"None of the {among} schemes reaches it within the cycle."
    elif best.name == OWN:
        advice = f"No {among} scheme reaches it for less within the cycle."
    elif study.schemes:
        advice = f"The cheapest listed scheme that reaches it is “{best.name}”."
    else:
        advice = (
            f"The cheapest usual scheme that reaches it has {EXECUTIONS[best.repeats]} "
            f"(state: {_state(best)}; code: {_checksum(best.code_checksum_bits)})."
        )
    return f" The target, {' with '.join(wanted)}, is {wording.VERDICTS[result.verdict]}. {advice}"


def _finding(study: GlitchStudy, result: GlitchResult) -> Finding:
    level = f"is in the band of SIL {result.sil}" if result.sil else "is too often for any SIL"
    worst = max(result.parts, key=lambda name: result.parts[name].undetected_per_hour)
    cause = f" The largest part is the {worst}'s ({percent(result.parts[worst].undetected_share)})."
    stops = f"stops safely {_stops(study, result.stops_per_hour)} times per hour"
    return Finding(
        f"A transient fault goes undetected {_undetected(result.undetected_per_hour)} times per hour, which {level}."
        f"{cause if result.undetected_per_hour else ''} The computer "
        f"{stops if result.stops_per_hour else 'never stops for one'}."
        f"{_target(study, result) if study.has_target else ''}",
        result.verdict,
    )


def _every(rate: float) -> str:
    return f"one in {number(1 / rate)} h" if rate else "never"


def _rate_chart(title: str, axis: str, rates: dict[str, float], marks: list[Mark], group: str) -> list[Chart]:
    shown = {name: rate for name, rate in rates.items() if rate > 0}
    values, none = list(shown.values()), [name for name in rates if name not in shown]
    series = Series(axis, "ranges", values, list(shown), x_low=values, x_high=values, in_legend=False)
    note = f"The rate is 0 for: {wording.listed(none)}." if none else ""
    return [Chart(title, Axis(axis, log=True), Axis(""), [series], marks, note, group)] if shown else []


def _charts(study: GlitchStudy, result: GlitchResult) -> list[Chart]:
    sil = study.target_sil or max(result.sil, 1)
    limit = [Mark("x", LEVELS[sil], f"Limit of SIL {sil}")]
    most = [Mark("x", study.max_stops_per_hour, "Limit")] if study.max_stops_per_hour else []
    schemes, parts = (
        {own.name: own for own in result.schemes},
        {name.title(): own for name, own in result.parts.items()},
    )
    charts = []
    for by, group, rows in (("scheme", "Schemes of protection", schemes), ("part", "Parts of this design", parts)):
        undetected = {name: own.undetected_per_hour for name, own in rows.items()}
        stops = {name: own.stops_per_hour for name, own in rows.items()}
        charts += _rate_chart(f"Undetected, by {by}", "Undetected faults per hour", undetected, limit, group)
        charts += _rate_chart(f"Safe stops, by {by}", "Safe stops per hour", stops, most, group)
    return charts


def _tables(study: GlitchStudy, result: GlitchResult) -> list[Table]:
    figures = ["Undetected per h", "Stops per h", "Memory, bits", "Cost"]

    def cells(own: PricedScheme) -> list[str]:
        rates = [_undetected(own.undetected_per_hour), _stops(study, own.stops_per_hour)]
        return [*_protection(own), *rates, given(own.memory_bits), number(own.cost, 4)]

    prices = (
        f"Unprotected memory costs {given(study.prices.memory)}, and more in proportion. "
        f"Each execution costs {given(study.prices.execution)}."
    )
    side_by_side = [
        [own.name, *cells(own), given(own.sil) if own.sil else "none"] + [_judged(own)] * study.has_target
        for own in result.schemes
    ]
    by_level = [
        [f"SIL {sil}" + (f": {own.name}" if own.name else ""), *cells(own)]
        for sil, own in result.cheapest_by_sil.items()
    ]
    parts = [
        [
            name.title(),
            number(own.corruption),
            *(number(own.undetected_per_hour), percent(own.undetected_share)),
            *(number(own.stops_per_hour), percent(own.stops_share)),
        ]
        for name, own in result.parts.items()
    ]
    columns = [
        "Part",
        "Corrupted in a cycle",
        "Undetected per h",
        "Share of undetected",
        "Stops per h",
        "Share of stops",
    ]
    tables = [
        Table("The parts of this design", columns, parts),
        Table(
            "Schemes side by side",
            ["Scheme", *PROTECTION, *figures, "SIL"] + ["Target"] * study.has_target,
            side_by_side,
            prices,
        ),
        Table(
            "The cheapest scheme for each level", ["Level", *PROTECTION, *figures], by_level, folded=study.has_target
        ),
    ]
    return [table for table in tables if table.rows]


def present(study: GlitchStudy, result: GlitchResult) -> list[Block]:
    return [
        _finding(study, result),
        Figures(
            [
                Figure(
                    "Undetected per hour", _undetected(result.undetected_per_hour), _every(result.undetected_per_hour)
                ),
                Figure("Safe stops per hour", _stops(study, result.stops_per_hour), _every(result.stops_per_hour)),
                Figure("Band of SIL", given(result.sil) if result.sil else "none", "for transient faults only"),
            ]
        ),
        *_charts(study, result),
        *_tables(study, result),
        *(injection_blocks(result.injection) if result.injection else []),
        Notes(
            "Assumptions",
            [
                f"{SCOPE} A safety integrity level (SIL) also needs permanent and systematic faults to be counted.",
                "Upsets strike bits, copies and executions independently. Every cycle starts with sound memory.",
                "A checksum misses 2^-bits of all corruptions, and a wrong correction counts as undetected.",
                "Every undetected fault counts as dangerous. The rates of upsets are taken as exact.",
            ],
        ),
    ]
