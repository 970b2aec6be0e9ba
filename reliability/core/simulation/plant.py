"""What is simulated, by name and already checked: the parts, their logic, and how they are run and maintained."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, TypeAlias

from reliability.core.life.model import LifeModel
from reliability.core.logic.structure import Name, Parity, Vote

Time: TypeAlias = float | LifeModel
Basis: TypeAlias = Literal["calendar", "operating", "age"]


@dataclass(frozen=True, eq=False)
class Doubtful:
    """A life that is known only from evidence. `drawn` gives the model for the nth of a round of so many draws."""

    estimate: LifeModel
    drawn: Callable[[int, int], LifeModel]


@dataclass(frozen=True)
class Work:
    """How an element or an assembly is repaired or replaced."""

    repair: Time = 0.0
    removal: Time = 0.0
    installation: Time = 0.0
    adjustment: Time = 0.0
    # Outermost first, with those of the assemblies around it.
    hatches: tuple[str, ...] = ()
    crew: str | None = None
    spare: str | None = None
    repair_cost: float = 0.0
    replacement_cost: float = 0.0

    @property
    def handled(self) -> bool:
        return bool(self.hatches or self.removal or self.installation or self.adjustment)


@dataclass(frozen=True)
class Part:
    life: Time | Doubtful
    # One for each mode.
    loads: tuple[float, ...]
    sudden_rates: tuple[float, ...]
    initial_age: tuple[float, float] = (0.0, 0.0)
    latent: bool = False
    # The element or assembly that is worked on when it fails. None if it stays failed.
    repaired_as: str | None = None
    # The probability of failing each, and whether it is restored with this one.
    causes: dict[str, tuple[float, bool]] = field(default_factory=dict)
    stresses: dict[str, float] = field(default_factory=dict)
    state: Literal["working", "failed"] | None = None


@dataclass(frozen=True)
class Reserve:
    """A standby group."""

    # For each member, the elements that wait with it.
    members: dict[str, list[str]]
    need: int
    switch: float
    dormant: float

    @property
    def operands(self) -> tuple[Name, ...]:
        return tuple(self.members)


@dataclass(frozen=True)
class Regime:
    """A mode of operation."""

    needs: str | None
    allows_work: bool


@dataclass(frozen=True)
class Store:
    """`stock` is None if it is unlimited."""

    stock: int | None = None
    lead_time: Time = math.inf
    cost: float = 0.0
    holding_cost: float = 0.0


@dataclass(frozen=True)
class Team:
    size: int | None = None
    hourly_cost: float = 0.0


@dataclass(frozen=True)
class Routine:
    """A task of scheduled maintenance."""

    basis: Basis
    first: float
    every: float
    duration: Time
    any_mode: bool
    inspect: dict[str, float]
    replace: list[str]
    crew: str | None
    crew_hours: float
    cost: float


@dataclass(frozen=True)
class Plant:
    horizon: float
    parts: dict[str, Part]
    # Each after those that it uses. Every assembly has one.
    logic: dict[Name, Vote | Parity | Reserve]
    top: str
    assemblies: dict[str, list[str]]
    # For every part and assembly.
    work: dict[str, Work]
    # The times to open and to close.
    hatches: dict[str, tuple[Time, Time]]
    modes: dict[str, Regime]
    schedule: list[tuple[str, Time]]
    spares: dict[str, Store]
    crews: dict[str, Team]
    tasks: dict[str, Routine]
    stop_when_down: bool = False
    failure_cost: float = 0.0
    downtime_cost: float = 0.0
    planned_downtime_cost: float = 0.0

    @cached_property
    def named(self) -> list[str]:
        """The parts, then the functions and assemblies."""
        return [*self.parts, *(name for name in self.logic if isinstance(name, str))]

    @cached_property
    def units(self) -> list[str]:
        return [*self.parts, *self.assemblies]

    @cached_property
    def cycle_length(self) -> float:
        """Of the schedule, or 0 if its durations are random. No stay in a mode is longer than twice the horizon."""
        lengths = [min(time, 2 * self.horizon) for _, time in self.schedule if not isinstance(time, LifeModel)]
        return sum(lengths) if len(lengths) == len(self.schedule) else 0.0

    @cached_property
    def _most_in_modes(self) -> list[float]:
        cycles = math.ceil(self.horizon / self.cycle_length) if self.cycle_length else math.inf
        most = dict.fromkeys(self.modes, 0.0)
        for mode, time in self.schedule:
            most[mode] += self.horizon if isinstance(time, LifeModel) else cycles * time if time else 0.0
        return [min(time, self.horizon) for time in most.values()]

    def most_exposure(self, paces: tuple[float, ...]) -> float:
        """A bound on the sum, over a run, of time at these paces by mode."""
        return sum(pace * time for pace, time in zip(paces, self._most_in_modes, strict=True))

    @property
    def doubtful(self) -> bool:
        return any(isinstance(part.life, Doubtful) for part in self.parts.values())


def inside(assemblies: dict[str, list[str]], unit: str) -> Iterator[str]:
    """The unit, and all that it holds."""
    pending = [unit]
    while pending:
        yield (name := pending.pop())
        pending += assemblies.get(name, [])[::-1]


def operands_of(plant: Plant, name: str) -> list[str]:
    """By name, through the gates that unrolling a loop or a network has added."""
    found = dict.fromkeys(plant.logic[name].operands if name in plant.logic else ())
    for own in (pending := list(found)):
        new = [] if isinstance(own, str) else [inner for inner in plant.logic[own].operands if inner not in found]
        found |= dict.fromkeys(new)
        pending += new
    return [own for own in found if isinstance(own, str)]
