"""The chances that a cycle ends in a wrong result or in a safe stop, and the rates that follow."""

import math
from dataclasses import dataclass
from functools import cache

from scipy import special

HOUR = 3600.0
# Each integrity level needs fewer undetected failures per hour than this.
LEVELS = {1: 1e-5, 2: 1e-6, 3: 1e-7, 4: 1e-8}


@dataclass(frozen=True)
class Ends:
    """How a fault can end: as chances per cycle, or as rates per hour."""

    undetected: float
    stop: float


@cache
def patterns(length: int, flips: int) -> int:
    """The ways to flip up to so many bits, counting the way that flips none."""
    return sum(math.comb(length, count) for count in range(flips + 1))


@dataclass(frozen=True)
class Store:
    """Memory under a check. The first copy that passes, or that the code can correct, is used."""

    bits: int
    checksum_bits: int = 0
    copies: int = 1
    corrects: int = 0

    @property
    def length(self) -> int:
        return self.bits + self.checksum_bits

    @property
    def missed(self) -> float:
        """The share of random words that pass as sound or correctable. Above 1, no such code exists."""
        return math.ldexp(patterns(self.length, self.corrects), -self.checksum_bits)

    def corruption(self, upsets_per_bit: float) -> float:
        """The chance that a copy takes more flips than its code corrects."""
        if not self.corrects:
            return -math.expm1(-upsets_per_bit * self.length)
        return float(special.betainc(self.corrects + 1, self.length - self.corrects, -math.expm1(-upsets_per_bit)))

    def ends(self, corruption: float) -> Ends:
        caught = corruption * (1 - self.missed)
        return Ends(corruption * self.missed * sum(caught**copy for copy in range(self.copies)), caught**self.copies)


def voted(wrong: float, repeats: int, same_wrong: float) -> Ends:
    """One execution, two compared or three voted, each of them wrong with the chance `wrong`."""
    if repeats == 1:
        return Ends(wrong, 0.0)
    if repeats == 2:
        return Ends(wrong**2 * same_wrong, 2 * wrong * (1 - wrong) + wrong**2 * (1 - same_wrong))
    two, three = 3 * wrong**2 * (1 - wrong), wrong**3
    return Ends(
        two * same_wrong + three * same_wrong * (3 - 2 * same_wrong),
        (two + three * (1 - 2 * same_wrong)) * (1 - same_wrong),
    )


@dataclass(frozen=True)
class Computer:
    """`cycle` and `duration` are in seconds, and the two rates are per hour."""

    cycle: float
    bit_rate: float
    state: Store
    code: Store
    execution_rate: float
    duration: float
    repeats: int
    same_wrong: float

    @property
    def memory(self) -> int:
        return self.state.length * self.state.copies + self.code.length

    @property
    def fits_cycle(self) -> bool:
        """Whether one processor has time for all the executions."""
        return self.repeats * self.duration <= self.cycle * (1 + 1e-12)

    def corruption(self) -> dict[str, float]:
        upsets = self.bit_rate * self.cycle / HOUR
        return {
            "state": self.state.corruption(upsets),
            "execution": -math.expm1(-self.execution_rate * self.duration / HOUR),
            "code": self.code.corruption(upsets),
        }

    def per_cycle(self, corruption: dict[str, float]) -> dict[str, Ends]:
        return {
            "state": self.state.ends(corruption["state"]),
            "execution": voted(corruption["execution"], self.repeats, self.same_wrong),
            "code": self.code.ends(corruption["code"]),
        }

    def per_hour(self) -> dict[str, Ends]:
        cycles = HOUR / self.cycle
        parts = self.per_cycle(self.corruption())
        return {name: Ends(own.undetected * cycles, own.stop * cycles) for name, own in parts.items()}

    def total(self) -> Ends:
        parts = self.per_hour().values()
        return Ends(sum(own.undetected for own in parts), sum(own.stop for own in parts))


def integrity_level(undetected_per_hour: float) -> int:
    return sum(undetected_per_hour < limit for limit in LEVELS.values())
