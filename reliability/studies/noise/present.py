"""A noise study's result, as blocks."""

import math

from reliability.studies.base import wording
from reliability.studies.base.blocks import Block, Figure, Figures, Finding, Notes, Table
from reliability.studies.base.results import Estimate
from reliability.studies.base.wording import central, counted, estimated, given, listed, number, span
from reliability.studies.noise import charts
from reliability.studies.noise.charts import density_unit
from reliability.studies.noise.inputs import NoiseStudy
from reliability.studies.noise.result import NoiseComparison, NoiseResult, NoiseTerms, NoiseUnit

DIRECTIONS = {"rose": "rose", "fell": "fell", "none": "no clear change"}
ASSUMPTIONS = [
    "The spectrum is level / f^exponent + floor, with a Lorentzian plateau / (1 + (f / corner)²) for each clear bulge.",
    "The noise is steady and Gaussian, and the instrument's own noise and gain have been allowed for.",
    "The intervals do not allow for a Lorentzian that is too weak to show.",
    "Excess noise points to defects. It does not by itself predict a life.",
]


def _shown(study: NoiseStudy, terms: NoiseTerms, name: str) -> tuple[str, str]:
    """A value and its span, not rounded across its limit."""
    estimate, limit = terms.estimate(name), getattr(study, f"max_{name}", None)
    if limit and math.isfinite(estimate.upper + estimate.lower):
        return wording.against(estimate, limit)
    return _exponent(estimate) if name == "exponent" else (central(estimate), span(estimate))


def _exponent(estimate: Estimate) -> tuple[str, str]:
    """By decimals: exponents lie round 1 and their changes round 0, where significant digits mislead."""
    decimals = 3 if estimate.upper - estimate.lower < 0.03 else 2
    value, lower, upper = (wording.fixed(round(own, decimals) + 0.0, decimals) for own in vars(estimate).values())
    return wording.reworded(value, central(estimate)), span(estimate) and wording.reworded(
        f"{lower} to {upper}", span(estimate)
    )


def _one(study: NoiseStudy, result: NoiseResult, unit: NoiseUnit) -> str:
    per_hertz, (level, ends) = density_unit(study), _shown(study, unit, "level")
    when = " before treatment" if result.after else ""
    if unit.flicker:
        exponent, reach = _shown(study, unit, "exponent")
        text = (
            f"The 1/f noise{when} is {level} {per_hertz} at 1 Hz ({wording.level(study.confidence)}: {ends}), with an "
            f"exponent of {exponent}{f' ({reach})' if reach else ''}."
        )
    else:
        text = f"No 1/f noise stands out{when}: at 1 Hz it is below {number(unit.bounds['level'].upper)} {per_hertz}."
    if corners := [number(own.corner.value) for own in unit.lorentzians]:
        text += f" The spectrum has {counted(len(corners), 'Lorentzian term')}, at {listed(corners)} Hz."
    if result.verdict:
        reasons = [reason for own in result.reasons.values() for reason in own]
        text += f" The limits are {wording.VERDICTS[result.verdict]}{': ' if reasons else ''}{listed(reasons)}."
    return text


def _batch(study: NoiseStudy, result: NoiseResult) -> str:
    count, rejected = len(result.units.keys() | result.after.keys()), result.rejected
    text = f"None of the {given(count)} units is rejected."
    if rejected:
        reasons = listed(list(dict.fromkeys(reason for own in result.reasons.values() for reason in own)))
        text = f"Reject {given(len(rejected))} of the {given(count)} units: {listed(rejected)} ({reasons})."
    elif result.verdict is None and math.isnan(result.level_limit):
        text = f"With no limit, the {given(count)} units give too few levels to screen by."
    if result.doubtful:
        text += f" Too near a limit to be sure: {listed(result.doubtful)}."
    return f"{text} The median level is {number(result.level)} {density_unit(study)} at 1 Hz."


def _change(study: NoiseStudy, comparison: NoiseComparison) -> str:
    ratio, several = comparison.level_ratio, len(comparison.units) > 1
    if math.isnan(ratio.value):
        return " There is too little 1/f noise to say how treatment changed it."
    verb = "rose" if ratio.lower > 1 else "fell" if ratio.upper < 1 else "did not clearly change"
    text = f" After treatment the level {verb}{' on average' * several}"
    if not 0 < ratio.value < math.inf:
        return f"{text}."
    return f"{text}: it is {estimated(ratio, confidence=study.confidence)} times what it was."


def _figures(study: NoiseStudy, result: NoiseResult) -> Figures:
    titles = {"level": f"Level at 1 Hz, {density_unit(study)}", "exponent": "Exponent"}
    titles |= {"floor": f"Floor, {density_unit(study)}"} | ({"hooge": "Hooge parameter"} if study.carriers else {})
    if result.after:
        titles = {name: f"{title}, before" for name, title in titles.items()}
    if len(result.units) == 1:
        return Figures([Figure(title, *_shown(study, result, name)) for name, title in titles.items()])
    medians = [Figure(title, number(getattr(result, name)), "median of the batch") for name, title in titles.items()]
    return Figures([Figure("Rejected", given(len(result.rejected)), f"of {given(len(result.units))} units"), *medians])


def _units(study: NoiseStudy, result: NoiseResult, title: str, units: dict[str, NoiseUnit]) -> Table:
    interval, hooge = f"{wording.level(study.confidence)} interval", ["hooge"] * bool(study.carriers)
    rows = [
        [
            *(name, *_shown(study, unit, "level"), *_shown(study, unit, "exponent")),
            *(_shown(study, unit, term)[0] for term in ("floor", *hooge)),
            "; ".join(result.reasons.get(name, []) + ["near a limit"] * (name in result.doubtful)),
        ]
        for name, unit in units.items()
    ]
    columns = ["Unit", f"Level, {density_unit(study)}", f"Level, {interval}", "Exponent", f"Exponent, {interval}"]
    return Table(title, [*columns, f"Floor, {density_unit(study)}", *["Hooge"] * len(hooge), "Screening"], rows)


def _changes(study: NoiseStudy, comparison: NoiseComparison) -> Table:
    def cells(estimate: Estimate) -> tuple[str, str]:
        return central(estimate), span(estimate) or "–"

    rows = [
        [
            name,
            *cells(own.level_ratio),
            DIRECTIONS[own.direction],
            *_exponent(own.exponent_change),
            central(own.floor_ratio),
        ]
        for name, own in comparison.units.items()
    ]
    interval = f"{wording.level(study.confidence)} interval"
    columns = ["Unit", "Level ratio", f"Ratio, {interval}", "Level", "Exponent change", f"Change, {interval}"]
    return Table("After against before", [*columns, "Floor ratio"], rows)


def _details(study: NoiseStudy, result: NoiseResult) -> list[Table]:
    units = result.units | {f"{name}, after": own for name, own in result.after.items()}
    interval = f"{wording.level(study.confidence)} interval"
    bulges = [
        [
            name,
            central(own.corner),
            span(own.corner),
            central(own.plateau),
            span(own.plateau),
            number(own.time_constant),
        ]
        for name, unit in units.items()
        for own in unit.lorentzians
    ]
    spectra = [
        [
            *(name, number(unit.band[0]), number(unit.band[1]), number(unit.knee)),
            *(given(unit.segments) if unit.segments else "–", number(unit.resolution), number(unit.mains, 2)),
            listed([number(line.frequency) for line in unit.lines]) or "none",
        ]
        for name, unit in units.items()
    ]
    plateau = f"Plateau, {density_unit(study)}"
    tables = [
        Table(
            "Lorentzian terms",
            ["Unit", "Corner, Hz", f"Corner, {interval}", plateau, f"Plateau, {interval}", "Time constant, s"],
            bulges,
            "A Lorentzian is the mark of one kind of trap, or of burst noise.",
        ),
        Table(
            "Bands and masked lines",
            ["Unit", "From, Hz", "To, Hz", "Knee, Hz", "Segments", "Resolution, Hz", "Mains, Hz", "Lines masked, Hz"],
            spectra,
            "At the knee the 1/f term equals the floor. Harmonics of the mains are masked even where none shows.",
            folded=len(units) > 2,
        ),
    ]
    return [table for table in tables if table.rows]


def present(study: NoiseStudy, result: NoiseResult) -> list[Block]:
    batch = len(result.units) > 1
    text = _batch(study, result) if batch else _one(study, result, *result.units.values())
    tables = [_units(study, result, "Units", result.units)] if batch else []
    if result.comparison:
        text += _change(study, result.comparison)
        tables += [_units(study, result, "After treatment", result.after), _changes(study, result.comparison)]
    return [
        Finding(text, result.verdict),
        _figures(study, result),
        *charts.spectra(study, result),
        *(charts.levels(study, result) if batch else []),
        *tables,
        *_details(study, result),
        Notes("Assumptions", ASSUMPTIONS),
    ]
