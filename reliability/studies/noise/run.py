"""Every unit fitted, screened, and compared with its second measurement."""

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

import numpy as np

from reliability.core.noise.screening import FEWEST_UNITS
from reliability.core.noise.spectrum import Spectrum
from reliability.errors import InputError
from reliability.studies.base.context import Context
from reliability.studies.base.results import Verdict
from reliability.studies.base.wording import listed
from reliability.studies.noise.inputs import NoiseStudy
from reliability.studies.noise.measure import masked, measure
from reliability.studies.noise.reading import LONE, Record, read
from reliability.studies.noise.result import NoiseResult
from reliability.studies.noise.screen import Screen, Units, compare, level_limit

SMALL_BATCH = 8

Sources = Mapping[str, Record | Spectrum]


@contextmanager
def _about(name: str, field: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(str(error) if name == LONE else f"Unit '{name}': {error}", field) from None


def _read(study: NoiseStudy, context: Context) -> dict[str, Sources]:
    tables: dict[str, Sources] = {"data": read(study, study.data, "data", context)}
    if study.after is not None:
        before, after = tables["data"], read(study, study.after, "after", context)
        if len(before) == len(after) == 1 and LONE in (*before, *after):
            tables["after"] = dict(zip(before, after.values(), strict=True))
            return tables
        if not before.keys() & after.keys():
            raise InputError("No unit here has the name of one in the first table, so none can be compared.", "after")
        if alone := sorted(before.keys() ^ after.keys()):
            context.warn(f"These units were measured only once, and are not compared: {listed(alone)}.")
        tables["after"] = after
    return tables


def check(study: NoiseStudy, context: Context) -> None:
    for field, sources in _read(study, context).items():
        for name, source in sources.items():
            with _about(name, field):
                masked(study, source)


def _measure_all(study: NoiseStudy, context: Context) -> dict[str, Units]:
    tables = _read(study, context)
    tasks = [(field, name, source) for field, sources in tables.items() for name, source in sources.items()]
    measured: dict[str, Units] = {"data": {}, "after": {}}
    cautions: dict[str, list[str]] = {}
    for done, (field, name, source) in enumerate(tasks):
        with _about(name, field):
            progress = context.progress.part(done / len(tasks), (done + 1) / len(tasks), "Fitting spectra")
            measured[field][name], own = measure(study, source, progress)
        for caution in own:
            cautions.setdefault(caution, []).append(name + " after treatment" * (field == "after"))
    for caution, names in cautions.items():
        context.warn(caution if len(names) == len(tasks) else f"For {listed(names)}: {caution}")
    return measured


def _median(units: Units, term: str) -> float:
    values = [value for own in units.values() if not math.isnan(value := getattr(own, term))]
    return float(np.median(values)) if values else math.nan


def _verdict(study: NoiseStudy, screen: Screen) -> Verdict | None:
    if not (study.max_level or study.max_exponent or study.max_floor or study.max_ratio):
        return None
    return "fails" if screen.clearly_failed else "inconclusive" if screen.doubtful or screen.reasons else "meets"


def run(study: NoiseStudy, context: Context) -> NoiseResult:
    units, after = _measure_all(study, context).values()
    comparison = compare(units, after, study.confidence) if after else None
    screen = Screen(study)
    screen.units(units)
    screen.units(after, " after treatment")
    if comparison and study.max_ratio:
        for name, change in comparison.units.items():
            # With no clear 1/f noise afterwards, the ratio is one of two numbers that may both be 0.
            if after[name].flicker:
                screen.hold(name, change.level_ratio, study.max_ratio, "level grew by more than its limit")
    if not study.max_level and 1 < len(units) < SMALL_BATCH:
        said = "cannot be told" if len(units) < FEWEST_UNITS else "are told only roughly"
        context.warn(f"Outliers {said} in a batch of {len(units)} units. Give the highest level allowed.")
    lone = next(iter(units.values())) if len(units) == 1 else None
    return NoiseResult(
        **{term: _median(units, term) for term in ("level", "exponent", "floor", "hooge")},
        bounds=lone.bounds if lone else {},
        lorentzians=lone.lorentzians if lone else [],
        units=units,
        rejected=sorted(screen.reasons),
        reasons=screen.reasons,
        doubtful=sorted(screen.doubtful),
        level_limit=level_limit(study, units),
        verdict=_verdict(study, screen),
        after=after,
        comparison=comparison,
    )
