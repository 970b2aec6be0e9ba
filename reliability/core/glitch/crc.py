"""A cyclic redundancy check of any width up to 64 bits, on many words at once."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, islice
from typing import Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

from reliability.core.arrays import Bools

# Rows of bytes, the most significant bit first.
Bytes: TypeAlias = NDArray[np.uint8]
Registers: TypeAlias = NDArray[np.uint64]

WIDEST = 64
# Without the leading term: SMBus, CCITT, OpenPGP, Ethernet and ECMA-182.
STANDARD = {8: 0x07, 16: 0x1021, 24: 0x864CFB, 32: 0x04C11DB7, 64: 0x42F0E1EBA9EA3693}
POLYNOMIALS_TRIED = 50


@dataclass(frozen=True)
class Words:
    """Data as they lie in memory, each row with its checksum."""

    data: Bytes
    checksum: Registers


@dataclass(frozen=True)
class Crc:
    """It starts from 0 and inverts nothing, since neither changes which errors a CRC finds."""

    width: int
    polynomial: int
    # It guards the last so many bits of a row, and corrects up to `corrects` flips in them and in the checksum.
    bits: int
    corrects: int = 0

    @classmethod
    def choose(cls, width: int, bits: int, corrects: int = 0) -> Self | None:
        """The standard polynomial of this width, or the next that corrects enough. None if none is found."""
        first = STANDARD.get(width, STANDARD[WIDEST] >> (WIDEST - width) | 1)
        tried = (cls(width, (first + 2 * step) % 2**width, bits, corrects) for step in range(POLYNOMIALS_TRIED))
        return next((crc for crc in tried if np.diff(crc._correctable[0]).all()), None)

    def of(self, data: Bytes) -> Registers:
        register = np.zeros(len(data), np.uint64)
        if not self.width:
            return register
        for column in np.ascontiguousarray(data.T):
            register = self._table[(register >> 56).astype(np.uint8) ^ column] ^ (register << 8)
        return np.asarray(register >> (WIDEST - self.width), np.uint64)

    def flipped(self, words: Words, flips: Bools) -> Words:
        """`flips` has a column for each guarded bit, and then one for each bit of the checksum."""

        def packed(part: Bools, size: int) -> Bytes:
            return np.ascontiguousarray(np.packbits(np.pad(part, ((0, 0), (8 * size - part.shape[1], 0))), axis=1))

        checksum = packed(flips[:, self.bits :], 8).view(">u8")[:, 0]
        return Words(words.data ^ packed(flips[:, : self.bits], words.data.shape[1]), words.checksum ^ checksum)

    def read(self, words: Words) -> tuple[Bytes, Bools]:
        """The data, corrected where the code believes that it can, and whether each row passed."""
        syndrome = self.of(words.data) ^ words.checksum
        if not self.corrects:
            return words.data, syndrome == 0
        syndromes, places = self._correctable
        nearest = np.minimum(np.searchsorted(syndromes, syndrome), len(syndromes) - 1)
        passed = syndromes[nearest] == syndrome
        flips = np.zeros((len(syndrome), self.bits + self.width + 1), bool)
        np.put_along_axis(flips, places[nearest], passed[:, None], axis=1)
        return self.flipped(words, flips[:, :-1]).data, passed

    @cached_property
    def _table(self) -> Registers:
        """For a register that is held at the top of 64 bits, so that one loop serves every width."""
        register = np.arange(256, dtype=np.uint64) << 56
        for _ in range(8):
            register = (register << 1) ^ (register >> 63) * np.uint64(self.polynomial << (WIDEST - self.width))
        return np.asarray(register, np.uint64)

    def _powers(self) -> Iterator[int]:
        """1, x, x² and so on, modulo the polynomial: the syndromes of single flips, from the last bit backwards."""
        power = 1
        while True:
            yield power
            power <<= 1
            if power >> self.width:
                power ^= self.polynomial | 1 << self.width

    @cached_property
    def _correctable(self) -> tuple[Registers, NDArray[np.intp]]:
        """Each correctable error's syndrome, in order, and its places. The place past the end stands for none."""
        if not self.corrects:
            return np.zeros(1, np.uint64), np.zeros((1, 0), np.intp)
        length = self.bits + self.width
        single = np.array([*reversed(list(islice(self._powers(), length))), 0], np.uint64)
        places = np.array(
            [
                own + (length,) * (self.corrects - count)
                for count in range(self.corrects + 1)
                for own in combinations(range(length), count)
            ]
        )
        syndromes = np.bitwise_xor.reduce(single[places], axis=1)
        order = np.argsort(syndromes)
        return syndromes[order], places[order]
