"""The rates of the design and of other schemes, and the cheapest that reaches the target."""

import math

from reliability.core.glitch import schemes
from reliability.core.glitch.rates import LEVELS, Computer, Store, integrity_level, patterns
from reliability.core.life.estimate import LifeEstimate
from reliability.core.life.standard import Exponential
from reliability.errors import InputError, within
from reliability.formats.tables.table import unit_name
from reliability.studies.base.context import Context
from reliability.studies.base.kind import LifeSource
from reliability.studies.base.results import Assessed
from reliability.studies.base.wording import counted, given
from reliability.studies.glitch import injection
from reliability.studies.glitch.inputs import GlitchScheme, GlitchStudy
from reliability.studies.glitch.result import GlitchPart, GlitchResult, PricedScheme

OWN = "This design"
SHORTEST_CYCLE = 1e-12
# The parts' chances are added, which overstates their union once they are no longer small.
LARGE_CHANCE = 0.01
SCOPE = "This covers transient faults only, and takes the checker and the voter as sound."


def _check_code(store: Store) -> None:
    if store.corrects and (store.missed > 1 or store.corrects >= store.length):
        least = next(
            bits for bits in range(store.corrects, 2000) if patterns(store.bits + bits, store.corrects) <= 2**bits
        )
        raise InputError(
            f"No code corrects {counted(store.corrects, 'flip')} in {counted(store.bits, 'bit')} with a checksum of "
            f"{store.checksum_bits}. It needs at least {max(least, store.corrects + 1)} check bits.",
            "corrects",
        )


def _listed(study: GlitchStudy, scheme: GlitchScheme) -> Computer:
    own = study.state.checksum_bits, study.state.copies, study.state.corrects, study.execution.repeats
    changed = scheme.state_checksum_bits, scheme.copies, scheme.corrects, scheme.repeats, scheme.code_checksum_bits
    pairs = zip((*own, study.code.checksum_bits), changed, strict=True)
    return schemes.protected(study.computer, *(old if new is None else new for old, new in pairs))


def check(study: GlitchStudy, context: Context) -> str:
    computer = study.computer
    if study.cycle < SHORTEST_CYCLE:
        raise InputError(f"Should be at least {SHORTEST_CYCLE:g} seconds.", "cycle")
    with within("state"):
        _check_code(computer.state)
    for name, scheme in study.schemes.items():
        with within("schemes", name):
            if name == OWN:
                raise InputError("This name stands for the study's own design. Choose another.")
            _check_code(_listed(study, scheme).state)
    if study.injection:
        with within("injection"):
            injection.check(computer)
    return "h"


def _warn(study: GlitchStudy, context: Context) -> None:
    computer = study.computer
    if unit_name(study.time_unit) != "h":
        context.warn(f"Rates are per hour, and the cycle is in seconds. The unit '{study.time_unit}' is not used.")
    if not computer.fits_cycle:
        context.warn(
            f"One processor has no time for {counted(computer.repeats, 'execution')} of "
            f"{given(study.execution.duration)} s in a cycle of {given(study.cycle)} s. Both times are in seconds."
        )
    if max(computer.corruption().values()) > LARGE_CHANCE:
        context.warn("Faults are so frequent that several fall in one cycle, so the sums over the parts run high.")
    if computer.state.copies > 1 and not computer.state.checksum_bits:
        context.warn("With no checksum the first copy of the state always passes, so the others add nothing.")
    if computer.repeats > 1 and "same_wrong" not in study.execution.model_fields_set:
        context.warn("The chance that two wrong results agree is not given, so the worst, 0.5, is used.")


def _priced(study: GlitchStudy, name: str, computer: Computer, extra: float = 0.0) -> PricedScheme:
    total, bare = computer.total(), max(study.state.bits + study.code.bits, 1)
    sil = integrity_level(total.undetected)
    enough = sil >= (study.target_sil or 0) and total.stop <= (study.max_stops_per_hour or math.inf)
    return PricedScheme(
        name=name,
        undetected_per_hour=total.undetected,
        stops_per_hour=total.stop,
        state_checksum_bits=computer.state.checksum_bits,
        copies=computer.state.copies,
        corrects=computer.state.corrects,
        repeats=computer.repeats,
        code_checksum_bits=computer.code.checksum_bits,
        sil=sil,
        memory_bits=computer.memory,
        fits_cycle=computer.fits_cycle,
        cost=study.prices.memory * computer.memory / bare + study.prices.execution * computer.repeats + extra,
        meets=enough if study.has_target else None,
    )


def _schemes(study: GlitchStudy) -> tuple[list[PricedScheme], list[PricedScheme]]:
    """Those to show side by side, and those to choose among."""
    computer = study.computer
    own = _priced(study, OWN, computer)
    if study.schemes:
        listed = [_priced(study, name, _listed(study, one), one.extra_cost) for name, one in study.schemes.items()]
        return [own, *listed], [own, *listed]
    steps = [_priced(study, name, step) for name, step in schemes.ladder(computer).items() if step != computer]
    return [own, *steps], [own, *steps, *(_priced(study, "", other) for other in schemes.catalogue(computer))]


def _cheapest(study: GlitchStudy, candidates: list[PricedScheme], sil: int) -> PricedScheme | None:
    """Of two at one price, the one that lets less through."""
    most = study.max_stops_per_hour or math.inf
    # A design that already overruns its cycle must have several processors, so its time rules nothing out.
    in_time = [own for own in candidates if own.fits_cycle or own.repeats <= study.execution.repeats]
    enough = [own for own in in_time if own.sil >= sil and own.stops_per_hour <= most]
    return min(enough, key=lambda own: (own.cost, own.undetected_per_hour, own.stops_per_hour), default=None)


def run(study: GlitchStudy, context: Context) -> GlitchResult:
    check(study, context)
    _warn(study, context)
    computer = study.computer
    total, corruption = computer.total(), computer.corruption()
    shown, candidates = _schemes(study)
    cheapest = _cheapest(study, candidates, study.target_sil or 0) if study.has_target else None
    if cheapest and not cheapest.name:
        cheapest = cheapest.model_copy(update={"name": "Cheapest for the target"})
        shown.append(cheapest)
    return GlitchResult(
        undetected_per_hour=total.undetected,
        stops_per_hour=total.stop,
        sil=shown[0].sil,
        verdict=None if not study.has_target else "meets" if shown[0].meets else "fails",
        parts={
            name: GlitchPart(
                undetected_per_hour=own.undetected,
                stops_per_hour=own.stop,
                corruption=corruption[name],
                undetected_share=own.undetected / total.undetected if total.undetected else math.nan,
                stops_share=own.stop / total.stop if total.stop else math.nan,
            )
            for name, own in computer.per_hour().items()
        },
        schemes=shown,
        cheapest=cheapest,
        cheapest_by_sil={str(sil): own for sil in LEVELS if (own := _cheapest(study, candidates, sil))},
        injection=injection.inject(study, context.progress) if study.injection else None,
    )


def assessed(study: GlitchStudy, result: GlitchResult) -> list[Assessed]:
    rate = [result.undetected_per_hour] * 3
    return [Assessed.of(rate, indicator="failure_rate", time_unit="h", confidence=study.confidence)]


def life(study: GlitchStudy, model: str | None, context: Context) -> LifeSource:
    """The time to the first undetected failure."""
    if model not in (None, "exponential"):
        raise InputError(f"A glitch study gives a constant rate, so its model is exponential, not {model}.")
    check(study.model_copy(update={"injection": False}), context)
    _warn(study, context)
    scope = "The rate is that of undetected transient faults only, and is taken as exact. Safe stops are not in it."
    estimate = LifeEstimate.known(Exponential(study.computer.total().undetected))
    return LifeSource("h", [estimate], math.inf, [*context.warnings, scope])
