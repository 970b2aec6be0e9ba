"""Lives and drifts, whether typed or taken from other studies."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from reliability.core.arrays import Floats
from reliability.core.life.catalogue import MODELS
from reliability.core.limits.doubt import Doubt
from reliability.core.limits.risk import Term
from reliability.errors import InputError, within
from reliability.formats.tables.table import unit_name
from reliability.studies import degradation, runner
from reliability.studies.base.context import Context, Linked
from reliability.studies.base.inputs import StudyRef
from reliability.studies.base.kind import Kind, LifeSource
from reliability.studies.limit_state.inputs import FailureType, LimitStateStudy, MeasuredParameter


@dataclass(frozen=True)
class Link:
    linked: Linked
    kind: Kind[Any, Any]
    study: Any
    pace: float

    @property
    def name(self) -> str:
        return self.linked.name


def _link(reference: StudyRef | str, conversion: float | None, need: str, unit: str, context: Context) -> Link:
    linked = context.sources.study(reference)
    kind, study = runner.parse(linked.document, linked.sources)
    if not (kind.life if need == "life model" else study.kind == "degradation"):
        raise InputError(f"'{linked.name}' is a {study.kind} study, which gives no {need}.")
    theirs = kind.check(study, Context(linked.sources)) or study.time_unit
    if conversion is None and unit_name(theirs) != unit_name(unit):
        raise InputError(
            f"'{linked.name}' is in {theirs}, and this study in {unit}. "
            f"Give a conversion: how many {theirs} pass in 1 {unit}."
        )
    return Link(linked, kind, study, conversion or 1.0)


@dataclass(frozen=True)
class TypeLife:
    """A failure type's hazard, with the study behind it if there is one."""

    term: Term
    link: Link | None = None
    source: LifeSource | None = None

    @property
    def description(self) -> str:
        title = self.term.life.title
        return f"{title} fit: {self.link.name}" if self.link else f"{title} life"


def _life_link(name: str, study: LimitStateStudy, context: Context) -> Link | None:
    own: FailureType = study.failure_types[name]
    with within("failure_types", name, "fit"):
        return None if own.fit is None else _link(own.fit, own.conversion, "life model", study.time_unit, context)


def type_lives(study: LimitStateStudy, of_interest: Floats, context: Context) -> dict[str, TypeLife]:
    """Types that name the same fit share its doubt."""
    fits: dict[tuple[str, str | None], tuple[LifeSource, Doubt | None]] = {}
    found: dict[str, TypeLife] = {}
    for name, own in study.failure_types.items():
        context.progress(0.6 * len(found) / len(study.failure_types))
        if (link := _life_link(name, study, context)) is None:
            assert own.life
            found[name] = TypeLife(Term(own.life))
            continue
        if (key := (link.linked.key, own.model)) not in fits:
            assert link.kind.life
            with within("failure_types", name, "fit"):
                source = link.kind.life(link.study, own.model, Context(link.linked.sources))
            context.warn(*(f"In '{link.name}': {warning}" for warning in source.warnings))
            best = source.candidates[0]
            fits[key] = source, Doubt.traced(best, link.pace * of_interest, study.confidence) if best.peak else None
        source, doubt = fits[key]
        found[name] = TypeLife(Term(source.candidates[0].model, 1.0, link.pace, doubt), link, source)
    return found


@dataclass(frozen=True)
class Forecast:
    """Where a measured parameter is heading."""

    given: MeasuredParameter
    confidence: float
    link: Link | None = None
    readings: degradation.Readings | None = None

    @property
    def rate(self) -> float | None:
        if self.link and self.readings:
            return self.readings.sign * self.readings.drift.rate * self.link.pace
        return self.given.rate

    def when_new(self, age: float) -> float | None:
        """None if there is nothing to tell it from."""
        known = (self.given.when_new, self.readings.start if self.readings else None, self.given.after_repair)
        worked_back = self.given.value - self.rate * age if self.rate else None
        return next((value for value in (*known, worked_back) if value is not None and self.given.allows(value)), None)

    def time_left(self, value: float) -> Floats:
        """From this reading to the limit: the estimate and its bounds, which are NaN for a drift that was typed."""
        limit = self.given.max if (self.rate or 0) > 0 else self.given.min
        if not self.given.allows(value):
            return np.array([0.0, np.nan, np.nan])
        if not self.rate or limit is None:
            return np.array([np.inf, np.nan, np.nan])
        if not (self.link and self.readings and limit != value):
            return np.array([(limit - value) / self.rate, np.nan, np.nan])
        tail, readings = (1 - self.confidence) / 2, self.readings
        family, shares = MODELS[self.link.study.model], np.array([0.5, tail, 1 - tail])
        return readings.drift.passage_times(family, readings.distance, abs(limit - value), shares) / self.link.pace


def forecast(name: str, study: LimitStateStudy, context: Context) -> Forecast:
    own = study.parameters[name]
    found = Forecast(own, study.confidence)
    if own.drift is not None:
        with within("parameters", name, "drift"):
            link = _link(own.drift, own.conversion, "drift", study.time_unit, context)
            theirs = Context(link.linked.sources)
            found = Forecast(own, study.confidence, link, degradation.read(link.study, theirs))
        context.warn(*(f"In '{link.name}': {warning}" for warning in theirs.warnings))
    if found.rate and (own.max if found.rate > 0 else own.min) is None:
        context.warn(
            f"'{name}' {'rises' if found.rate > 0 else 'falls'}, away from its limit, so it never reaches it. "
            "Is the sign of its drift right?"
        )
    return found


def check(study: LimitStateStudy, context: Context) -> None:
    for name in study.failure_types:
        _life_link(name, study, context)
    for name in study.parameters:
        forecast(name, study, context)
