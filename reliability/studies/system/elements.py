"""Each element's figure, from whichever source it names."""

from dataclasses import dataclass, replace

import numpy as np

from reliability.core.life.estimate import LifeEstimate
from reliability.core.life.model import LifeModel, Role
from reliability.core.life.standard import Exponential
from reliability.core.progress import SILENT
from reliability.core.system import evidence
from reliability.core.system.expression import Formulas
from reliability.core.system.figure import FIT, Figure, Paced, fixed, of_life
from reliability.core.system.fitted import fitted
from reliability.errors import InputError, suggestion, within
from reliability.formats.tables.table import unit_name
from reliability.studies import runner
from reliability.studies.base import wording
from reliability.studies.base.context import Context
from reliability.studies.base.kind import LifeSource
from reliability.studies.system.inputs import Element, SystemStudy

NOTICEABLE = 1e-3
CONTRADICTION = 0.025
FAR_BEYOND = 2.0


@dataclass(frozen=True)
class Known:
    figure: Figure
    source: str
    half_width: float
    # For a figure that is a Beta or a Gamma, so that an export can say so.
    belief: evidence.Beta | None = None


class Elements:
    """With `quick`, linked studies are checked but not run, and their elements get a stand-in figure."""

    def __init__(self, study: SystemStudy, context: Context, quick: bool = False) -> None:
        self.study, self.context, self.quick = study, context, quick
        self.formulas = Formulas(study.parameters)
        self.score = evidence.two_sided_score(study.confidence)
        self.fits: dict[str, tuple[str, LifeSource]] = {}
        # For each fit's draw, which of its candidates is in use, if not the best.
        self.rivals: dict[str, int] = {}
        self._numbers: dict[tuple[float | None, float | None], Known] = {}

    def all(self) -> dict[str, Known]:
        own: dict[str, Known] = {}
        for name, element in self.study.elements.items():
            if element.like is None:
                with within("elements", name):
                    own[name] = self._from_source(name, element)
        known = {}
        for name, element in self.study.elements.items():
            chain = self.chain(name) if element.like else [name]
            known[name] = replace(own[chain[-1]], source=f"like {element.like}") if element.like else own[name]
            if repair := next((time for link in chain if (time := self.study.elements[link].repair)), None):
                with within("elements", name, "repair"):
                    known[name] = self._repaired(known[name], repair)
        return known

    def chain(self, name: str) -> list[str]:
        """The element, the one that it is like, and so on to one with a source of its own."""
        chain = [name]
        while (like := self.study.elements[chain[-1]].like) is not None:
            if like not in self.study.elements:
                raise InputError(
                    f"'{like}' is not an element.{suggestion(like, self.study.elements)}", "elements", chain[-1], "like"
                )
            if like in chain:
                raise InputError(f"These are only like each other: {wording.listed(chain)}.", "elements", name, "like")
            chain.append(like)
        return chain

    def known(self, figure: Figure, source: str, belief: evidence.Beta | None = None) -> Known:
        return Known(figure, source, self.score * figure.deviation, belief)

    def _from_source(self, name: str, element: Element) -> Known:
        time, draw, tested = self.study.time, f"element {name}", element.tested
        if element.reliability is not None or element.probability is not None:
            return self._number(element, draw)
        if element.life is not None:
            self._check_start(name, element.life)
            return self.known(of_life(element.life, time), f"{element.life.title} life")
        if element.analogues is not None:
            return self._analogues(name, element, draw)
        if tested is not None:
            failures = wording.counted(tested.failures, "failure")
            if tested.time is not None:
                figure = evidence.tested_by_time(tested.time, tested.failures, time, draw)
                return self.known(figure, f"{failures} in {wording.given(tested.time)} {self.study.time_unit}")
            belief = evidence.JEFFREYS.after(tested.units or 0, tested.failures)
            return self.known(
                belief.figure(draw), f"{failures} in {wording.counted(tested.units or 0, 'test')}", belief
            )
        if element.expression is not None:
            with within("expression"):
                return self.known(self.formulas.figure(element.expression, time), "formula")
        if element.state is not None:
            failed = float(element.state == "failed")
            return self.known(fixed(failed, 1 - failed), f"set as {element.state}")
        with within("fit"):
            return self._fitted(name, element)

    def _number(self, element: Element, draw: str) -> Known:
        key = (element.reliability, element.probability)
        if key not in self._numbers:
            failure = (
                wording.complement(element.reliability or 0) if element.probability is None else element.probability
            )
            success = wording.complement(failure) if element.reliability is None else element.reliability
            self._numbers[key] = self.known(fixed(failure, success), "given")
        if element.error_factor is None:
            return self._numbers[key]
        figure = evidence.lognormal_probability(self._numbers[key].figure.failure, element.error_factor, draw)
        return self.known(figure, f"given, error factor {wording.given(element.error_factor)}")

    def _analogues(self, name: str, element: Element, draw: str) -> Known:
        values = np.array(element.analogues)
        half_width = evidence.analogue_half_width(values, self.study.analogue_interval, self.study.confidence)
        mean, source = float(values.mean() if half_width else values[0]), wording.counted(len(values), "analogue")
        belief = evidence.Beta.matching(mean, half_width / self.score) if half_width else None
        if half_width and belief is None:
            belief = evidence.Beta.widest_single_peaked(mean)
            self.context.warn(
                f"The analogues of '{name}' spread too widely for any Beta, so the widest single-peaked one is used."
            )
        if element.tested is None:
            if belief is None:
                self.context.warn(
                    f"'{name}' has one analogue, or equal ones, which give no interval: its doubt is left out."
                )
            return Known(
                belief.figure(draw) if belief else fixed(wording.complement(mean), mean), source, half_width, belief
            )
        units, failures = element.tested.units or 0, element.tested.failures
        if belief is None:
            self.context.warn(
                f"'{name}' has one analogue, or equal ones, which give no interval to update: only its test is used."
            )
            belief = evidence.JEFFREYS
        elif belief.surprise(units, failures) < CONTRADICTION:
            self.context.warn(
                f"The test of '{name}' ({failures} of {units} failed) contradicts its analogues, which average "
                f"{wording.probability(mean)}. If it is not like them, use the test alone."
            )
        belief = belief.after(units, failures)
        return self.known(
            belief.figure(draw),
            f"{source}, and {wording.counted(failures, 'failure')} in {wording.counted(units, 'test')}",
            belief,
        )

    def _check_start(self, name: str, model: LifeModel) -> None:
        if (before := float(model.unreliability(0.0))) > min(
            NOTICEABLE, 0.1 * float(model.unreliability(self.study.time))
        ):
            self.context.warn(
                f"The life model of '{name}' puts a probability of {wording.number(before, 2)} below time 0."
            )

    def _fitted(self, name: str, element: Element) -> Known:
        assert element.fit is not None
        linked = self.context.sources.study(element.fit)
        draw = f"{FIT}{linked.key} {element.model}"
        kind, study = runner.parse(linked.document, linked.sources)
        if kind.life is None:
            raise InputError(f"'{linked.name}' is a {study.kind} study, which gives no life model.")
        if self.quick:
            source = LifeSource(
                kind.check(study, Context(linked.sources)) or study.time_unit,
                [LifeEstimate.known(Exponential(1 / self.study.time))],
                np.inf,
            )
        elif draw in self.fits:
            source = self.fits[draw][1]
        else:
            self.context.progress(0.0)
            source = kind.life(study, element.model, Context(linked.sources, SILENT))
            self.fits[draw] = linked.name, source
            self.context.warn(*(f"In '{linked.name}': {warning}" for warning in source.warnings))
        if element.conversion is None and unit_name(source.time_unit) != unit_name(self.study.time_unit):
            raise InputError(
                f"'{linked.name}' is in {source.time_unit}, and the system in {self.study.time_unit}. "
                f"Give the element a conversion: how many {source.time_unit} pass in one {self.study.time_unit}."
            )
        pace = element.conversion or 1.0
        if self.study.time * pace > FAR_BEYOND * source.reach:
            self.context.warn(
                f"'{linked.name}' is used at {wording.number(self.study.time * pace)} "
                f"{source.time_unit}, far beyond its data, "
                f"which end at {wording.number(source.reach)}. The choice of model decides the figure there."
            )
        candidate = source.candidates[self.rivals.get(draw, 0)]
        model = candidate.model
        self._check_start(name, model)
        figure = (
            self._with_doubt(name, candidate, pace, draw) if candidate.peak else of_life(model, self.study.time, pace)
        )
        return self.known(figure, f"{model.title} fit: {linked.name}")

    def _with_doubt(self, name: str, estimate: LifeEstimate, pace: float, draw: str) -> Figure:
        figure = of_life(estimate.model, self.study.time, pace)
        if min(figure.failure, figure.success) > 0:
            figure, traced = fitted(estimate, self.study.time, pace, draw)
            if not traced:
                self.context.warn(
                    f"The likelihood of '{name}' could not be followed to its bound, "
                    "so that side is taken as unbounded."
                )
        elif Role.START in estimate.model.roles().values() or estimate.model.name == "log_weibull":
            raise InputError(
                f"The {estimate.model.name} model makes '{name}' certain at this time, "
                "and cannot say how unsure that is. "
                "Choose another with the element's 'model'."
            )
        else:
            self.context.warn(f"The fit makes '{name}' certain to the last digit at this time, so it adds no doubt.")
        return figure

    def _repaired(self, known: Known, repair: float) -> Known:
        if self.study.measure != "availability":
            self.context.warn("Repair times are used only when the measure is availability.")
            return known
        life = known.figure.life_at(None) if known.figure.life_at else None
        if not isinstance(life.model if isinstance(life, Paced) else life, Exponential):
            raise InputError("Repair needs a constant failure rate: an exponential life or fit, or a test by time.")
        figure = evidence.repaired(known.figure, repair, self.study.time)
        return self.known(figure, f"{known.source}, repaired in {wording.given(repair)} {self.study.time_unit}")
