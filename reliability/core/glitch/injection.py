"""Fault injection: flip bits in the braking computation, under a real CRC and a real vote, and count."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Literal, TypeAlias

import numpy as np
from scipy import special

from reliability.core.arrays import Bools, Ints
from reliability.core.glitch import braking
from reliability.core.glitch.crc import WIDEST, Bytes, Crc, Words
from reliability.core.glitch.rates import Computer, Ends, Store, patterns
from reliability.core.montecarlo import stream
from reliability.core.progress import Progress
from reliability.errors import InputError

# Longer memory is cut to this, and its rate of upsets raised to make up.
MOST_BITS = 1024
MOST_PATTERNS = 600_000
TRAINS, CYCLES_A_JOURNEY = 1000, 10
CYCLES_A_BLOCK = TRAINS * CYCLES_A_JOURNEY

# Bits flip one by one, as upsets do; or a whole copy turns to noise, as 2^-bits assumes.
Faults: TypeAlias = Literal["flips", "scrambled"]
# Gives flips [row, bit] from a stream and that shape.
Strike: TypeAlias = Callable[[np.random.Generator, tuple[int, int]], Bools]


def on_bench(computer: Computer, widest: int = WIDEST) -> Computer:
    """The computer as it is injected. A check that is cut to `widest` bits no longer corrects."""

    def cut(store: Store) -> Store:
        narrowed = replace(store, checksum_bits=widest, corrects=0) if store.checksum_bits > widest else store
        return replace(narrowed, bits=min(store.bits, MOST_BITS))

    return replace(computer, state=cut(computer.state), code=cut(computer.code), same_wrong=1 / braking.REGISTER_BITS)


def crc_for(store: Store) -> Crc:
    if patterns(store.length, store.corrects) > MOST_PATTERNS:
        raise InputError(
            f"Injection corrects by a table, which would be too large for {store.corrects} flips in "
            f"{store.length} bits. Leave injection out, or try it on a smaller state."
        )
    if (crc := Crc.choose(store.checksum_bits, store.bits, store.corrects)) is None:
        raise InputError(
            f"No CRC of {store.checksum_bits} bits was found that corrects {store.corrects} in {store.length} bits. "
            "Give the state more check bits, or leave injection out."
        )
    return crc


def _random_bits(random: np.random.Generator, shape: tuple[int, int]) -> Bools:
    octets = random.integers(0, 256, (shape[0], -(-shape[1] // 8)), np.uint8)
    return np.unpackbits(octets, axis=1, count=shape[1]).view(bool)


def scrambled(random: np.random.Generator, shape: tuple[int, int], chance: float = 1.0) -> Bools:
    return _random_bits(random, shape) & (random.random((shape[0], 1)) < chance)


def one_by_one(random: np.random.Generator, shape: tuple[int, int], chance: float) -> Bools:
    flips = np.zeros(shape, bool)
    flips.flat[random.choice(flips.size, random.binomial(flips.size, chance), replace=False)] = True
    return flips


def exactly(random: np.random.Generator, shape: tuple[int, int], count: int) -> Bools:
    flips, short = np.zeros(shape, bool), np.arange(shape[0])
    placed = np.zeros(shape[0], int)
    while len(short := short[placed[short] < count]):
        places = random.integers(0, shape[1], len(short))
        placed[short] += ~flips[short, places]
        flips[short, places] = True
    return flips


def burst(random: np.random.Generator, shape: tuple[int, int], span: int) -> Bools:
    """Any flips among `span` neighbouring bits, with the first among them."""
    flips, pattern = np.zeros(shape, bool), _random_bits(random, (shape[0], span))
    pattern[:, 0] = True
    np.put_along_axis(flips, random.integers(0, shape[1] - span + 1, (shape[0], 1)) + np.arange(span), pattern, axis=1)
    return flips


@dataclass(frozen=True)
class Guard:
    """Memory that is written with its checksum, struck, and read back."""

    store: Store
    strike: Strike
    crc: Crc

    def read_back(self, data: Bytes, random: np.random.Generator) -> tuple[Bytes, Bools]:
        """The first copy that passes, and whether any did."""
        written, used, found = Words(data, self.crc.of(data)), data.copy(), np.zeros(len(data), bool)
        for _ in range(self.store.copies):
            copy, passed = self.crc.read(self.crc.flipped(written, self.strike(random, (len(data), self.store.length))))
            used[passed & ~found] = copy[passed & ~found]
            found |= passed
        return used, found


def vote(results: list[Ints]) -> tuple[Ints, Bools]:
    """The result that a majority gives, and whether there is one."""
    if len(results) < 3:
        return results[0], results[0] == results[-1]
    first, second, third = results
    return np.where(second == third, second, first), (first == second) | (first == third) | (second == third)


@dataclass(frozen=True)
class Campaign:
    """Rates are raised until each copy and each execution is corrupted with the given chance in a cycle."""

    computer: Computer
    faults: Faults
    chance: float

    def expected(self) -> dict[str, Ends]:
        stores = {"state": self.computer.state, "code": self.computer.code}
        corruption = {name: self.chance if store.length else 0.0 for name, store in stores.items()}
        return self.computer.per_cycle(corruption | {"execution": self.chance})

    def counts(self, blocks: int, seed: int, progress: Progress) -> Counter[tuple[str, str]]:
        """By part and end. The part `output` counts whole cycles, by what reached the brakes."""
        total: Counter[tuple[str, str]] = Counter()
        for block in range(blocks):
            progress(block / blocks)
            random = stream(seed, block)
            state = braking.trains(TRAINS, self.computer.state.bits, random)
            code = braking.constants(TRAINS, self.computer.code.bits)
            for _ in range(CYCLES_A_JOURNEY):
                total.update({key: int(rows.sum()) for key, rows in self._cycle(state, code, random).items()})
                # Every cycle starts sound, as the formulas assume.
                state = braking.advanced(state)
        return total

    @cached_property
    def guards(self) -> list[Guard]:
        return [Guard(own, self._strike(own), crc_for(own)) for own in (self.computer.state, self.computer.code)]

    def _strike(self, store: Store) -> Strike:
        if not store.length:
            return partial(scrambled, chance=0.0)
        if self.faults == "scrambled":
            # Noise can come out as the word that was there, or one that is corrected to it.
            harmless = patterns(store.length, store.corrects) / 2**store.length
            return partial(scrambled, chance=self.chance / (1 - harmless))
        each = special.betaincinv(store.corrects + 1, store.length - store.corrects, self.chance)
        return partial(one_by_one, chance=each)

    def _cycle(self, state: Bytes, code: Bytes, random: np.random.Generator) -> dict[tuple[str, str], Bools]:
        used_state, state_passed = self.guards[0].read_back(state, random)
        used_code, code_passed = self.guards[1].read_back(code, random)
        shape = (self.computer.repeats, len(state))
        upsets = (random.random(shape) < self.chance) * (1 << random.integers(0, braking.REGISTER_BITS, shape))
        output, agreed = vote([braking.distance(used_state, used_code, upset) for upset in upsets])
        delivered, right = state_passed & code_passed & agreed, braking.distance(state, code)
        return {
            ("state", "undetected"): state_passed & (used_state != state).any(axis=1),
            ("state", "stop"): ~state_passed,
            ("execution", "undetected"): agreed & (output != braking.distance(used_state, used_code)),
            ("execution", "stop"): ~agreed,
            ("code", "undetected"): code_passed & (used_code != code).any(axis=1),
            ("code", "stop"): ~code_passed,
            ("output", "stop"): ~delivered,
            ("output", "wrong"): delivered & (output != right),
            ("output", "short"): delivered & (output < right),
        }


def misses(store: Store, trials: int, seed: int, progress: Progress) -> dict[str, int]:
    """For each sort of error, how many of the trials passed the check of one copy with wrong data."""
    strikes: dict[str, Strike] = {
        f"{count} bit{'s' * (count > 1)}": partial(exactly, count=count) for count in range(1, min(store.length, 5) + 1)
    }
    strikes["burst"] = partial(burst, span=store.checksum_bits)
    strikes["scrambled"] = scrambled
    crc, found = crc_for(store), dict.fromkeys(strikes, 0)
    for block in range(trials // CYCLES_A_BLOCK):
        progress(block * CYCLES_A_BLOCK / trials)
        random = stream(seed, block)
        state = braking.trains(CYCLES_A_BLOCK, store.bits, random)
        for name, strike in strikes.items():
            used, passed = Guard(replace(store, copies=1), strike, crc).read_back(state, random)
            found[name] += int((passed & (used != state).any(axis=1)).sum())
    return found
