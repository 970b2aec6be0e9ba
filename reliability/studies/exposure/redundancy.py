"""The weaknesses of a linked system's redundancy. Only its logic counts here, and none of its probabilities."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from reliability.core.exposure.losses import at_least, failures
from reliability.core.logic.structure import Name, Network, Parity, Vote
from reliability.errors import InputError, suggestion
from reliability.studies import runner
from reliability.studies.base import wording
from reliability.studies.base.context import Context
from reliability.studies.exposure.inputs import ExposureStudy
from reliability.studies.exposure.result import JointLoss, RedundancyWeaknesses, SharedPart, StockStanding
from reliability.studies.system.inputs import SystemStudy
from reliability.studies.system.logic import Structure, structure_of

MOST_ELEMENTS, MOST_SHARED = 10_000, 1000


@dataclass(frozen=True)
class Plant:
    name: str
    study: SystemStudy
    structure: Structure

    @cached_property
    def used(self) -> dict[str, None]:
        return self.structure.under([self.structure.top])

    @cached_property
    def parts(self) -> list[str]:
        """The elements that can be lost. One with a set state is a switch in the logic."""
        return [name for name, element in self.study.elements.items() if name in self.used and element.state is None]

    @cached_property
    def rules(self) -> dict[Name, Vote | Parity]:
        """Each after those that it uses. A set state is a vote of none, which has always failed or never does."""
        rules: dict[Name, Vote | Parity] = {
            name: Vote(int(own.state == "working"), ()) for name, own in self.study.elements.items() if own.state
        }
        for name, standby in self.structure.standbys.items():
            reachable = standby.units if standby.switch else standby.units[:1]
            rules[name] = Vote(len(reachable), tuple(reachable))
        return rules | self.structure.plain

    @cached_property
    def redundant(self) -> dict[str, tuple[Name, ...]]:
        """The functions that are built to outlive the loss of one of their branches, with those branches."""
        found: dict[str, tuple[Name, ...]] = {}
        for name in self.used:
            rule = self.structure.rules.get(name)
            if name in self.structure.standbys:
                found[name] = tuple(self.structure.standbys[name].units)
            elif isinstance(rule, Network) or (isinstance(rule, Vote) and rule.need > 1):
                found[name] = rule.operands
        return found

    def stops(self, losses: Sequence[Iterable[str]]) -> list[bool]:
        failed = failures(self.rules, losses).get(self.structure.top, 0)
        return [bool(failed >> bit & 1) for bit in range(len(losses))]


def plant_of(study: ExposureStudy, context: Context) -> Plant | None:
    if study.system is None:
        return None
    try:
        linked = context.sources.study(study.system)
    except InputError as error:
        raise InputError(str(error), "system") from None
    if linked.document.get("kind") != "system":
        raise InputError(f"'{linked.name}' is not a system study.", "system")
    own = Context(linked.sources)
    try:
        system = runner.parse(linked.document, linked.sources)[1]
        assert isinstance(system, SystemStudy)
        plant = Plant(linked.name, system, structure_of(system, own))
    except InputError as error:
        raise InputError(f"In '{linked.name}': {error}", "system") from None
    context.warn(*(f"In '{linked.name}': {warning}" for warning in own.warnings))
    if len(plant.parts) > MOST_ELEMENTS:
        raise InputError(f"'{linked.name}' has more than {wording.given(MOST_ELEMENTS)} elements.", "system")
    if plant.stops([[]])[0]:
        raise InputError(f"'{linked.name}' has failed before anything is lost. Check its set states.", "system")
    fed = [(stock.feeds, ("stocks", name, "feeds")) for name, stock in study.stocks.items()]
    for names, place in [(study.outside, ("outside",)), *fed]:
        for name in (name for name in names if name not in plant.parts):
            message = f"'{name}' is not an element that '{linked.name}' uses and can lose."
            raise InputError(message + suggestion(name, plant.parts), *place)
    return plant


def weaknesses(study: ExposureStudy, plant: Plant, context: Context) -> RedundancyWeaknesses:
    located = defaultdict(list)
    for part in plant.parts:
        located[(plant.study.elements[part].location or "").strip()].append(part)
    unlocated = located.pop("", [])
    if not located:
        context.warn(f"No element of '{plant.name}' has a location, so the loss of a location was not examined.")
    elif unlocated:
        names = wording.listed([f"'{name}'" for name in unlocated])
        context.warn(f"In '{plant.name}', no location is given for {names}. No loss of a location includes them.")
    if len({" ".join(name.casefold().split()) for name in located}) < len(located):
        context.warn(
            f"Some locations in '{plant.name}' differ only in capitals or spaces, and count as different places."
        )
    if not plant.structure.monotone:
        context.warn(
            f"'{plant.name}' has negations, so losing part of a location may stop it where the whole does not."
        )
    alone = failures(plant.rules, [[part] for part in plant.parts])
    locations = _joint(plant, located)
    shared = _shared(plant, alone)
    listed = list(islice(shared, MOST_SHARED))
    if next(shared, None):
        context.warn(f"Only the first {wording.given(MOST_SHARED)} shared parts are listed.")
    return RedundancyWeaknesses(
        system=plant.name,
        single_points=sorted(plant.parts[bit] for bit in _bits(alone.get(plant.structure.top, 0))),
        shared_parts=listed,
        critical_locations=sorted(name for name, loss in locations.items() if loss.stops_system),
        locations=locations,
        common_causes=_joint(plant, {name: group.members for name, group in plant.study.common_cause.items()}),
        unlocated=unlocated,
        runs_unaided_for=_endurance(study, plant) if study.unaided_time or study.outside else math.nan,
    )


def _bits(flags: int) -> list[int]:
    return [bit for bit, digit in enumerate(reversed(f"{flags:b}")) if digit == "1"]


def _shared(plant: Plant, alone: dict[Name, int]) -> Iterator[SharedPart]:
    """Parts whose loss alone fails two or more branches that were meant to stand in for each other."""
    intact = failures(plant.rules, [[]])
    for function, branches in plant.redundant.items():
        flags = [0 if intact.get(branch) else alone.get(branch, 0) for branch in branches]
        for bit in _bits(at_least(2, flags, (1 << len(plant.parts)) - 1)):
            yield SharedPart(
                part=plant.parts[bit],
                function=function,
                branches=[str(branch) for branch, own in zip(branches, flags, strict=True) if own >> bit & 1],
                stops_function=bool(alone[function] >> bit & 1),
            )


def _joint(plant: Plant, groups: dict[str, list[str]]) -> dict[str, JointLoss]:
    failed = failures(plant.rules, [[], *groups.values()])
    return {
        name: JointLoss(
            elements=elements,
            stops_system=bool(failed.get(plant.structure.top, 0) >> bit & 1),
            defeats=[function for function in plant.redundant if (failed[function] >> bit) & ~failed[function] & 1],
        )
        for bit, (name, elements) in enumerate(groups.items(), 1)
    }


def _endurance(study: ExposureStudy, plant: Plant) -> float:
    lost, times, losses = list(study.outside), [0.0], [list(study.outside)]
    for stock in sorted(study.stocks.values(), key=lambda stock: stock.amount / stock.use):
        lost = lost + stock.feeds
        times.append(stock.amount / stock.use)
        losses.append(lost)
    return next((time for time, stops in zip(times, plant.stops(losses), strict=True) if stops), math.inf)


def stock_standings(study: ExposureStudy, plant: Plant | None) -> dict[str, StockStanding]:
    standings = {}
    for name, stock in study.stocks.items():
        needed = stock.use * (study.unaided_time or 0)
        standings[name] = StockStanding(
            lasts=stock.amount / stock.use,
            shortfall=0 if stock.amount >= needed * (1 - 1e-12) else needed - stock.amount,
            stops_system=plant.stops([study.outside + stock.feeds])[0] if plant and stock.feeds else None,
        )
    return standings
