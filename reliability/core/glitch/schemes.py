"""Other ways to protect the same computer."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

from reliability.core.glitch.rates import Computer, Store

CHECKSUMS = (0, 8, 16, 32, 64)
COPIES = REPEATS = (1, 2, 3)
CORRECTS = (0, 1)


def protected(
    computer: Computer, state_checksum: int, copies: int, corrects: int, repeats: int, code_checksum: int
) -> Computer:
    state = Store(computer.state.bits, state_checksum, copies, corrects)
    return replace(computer, state=state, code=Store(computer.code.bits, code_checksum), repeats=repeats)


def ladder(computer: Computer) -> dict[str, Computer]:
    """The usual steps, from no protection to much."""
    return {
        "No protection": protected(computer, 0, 1, 0, 1, 0),
        "Checksums": protected(computer, 16, 1, 0, 1, 16),
        "Checksums, comparison": protected(computer, 16, 1, 0, 2, 16),
        "Long checksums, copy, vote": protected(computer, 32, 2, 0, 3, 32),
    }


def catalogue(computer: Computer) -> Iterator[Computer]:
    """Every mix of the usual checksums, copies, correction and repeats whose code can exist."""
    for choice in product(CHECKSUMS, COPIES, CORRECTS, REPEATS, CHECKSUMS):
        if (scheme := protected(computer, *choice)).state.missed <= 1:
            yield scheme
