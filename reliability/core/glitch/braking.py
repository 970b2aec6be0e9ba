"""The computation that faults are injected into: a train's braking distance, in integers, every 100 ms.

The state is a row of bytes: the gradients of the track ahead, then the driver's delay, the braking rate and the
speed. The code is a row of constants, the brakes' efficiency in each band of speed.
"""

import numpy as np

from reliability.core.arrays import Ints
from reliability.core.glitch.crc import Bytes

CYCLE_MS = 100
# Delay in ms, braking rate in mm/s² and speed in cm/s, two bytes each.
FIELD_BYTES = 6
# An upset in an execution flips one of so many bits of a register.
REGISTER_BITS = 32
LEVEL = 128


def trains(count: int, bits: int, random: np.random.Generator) -> Bytes:
    gradients = random.integers(LEVEL - 40, LEVEL + 40, (count, max(-(-bits // 8) - FIELD_BYTES, 0)), np.uint8)
    fields = random.integers([800, 600, 1000], [2500, 1200, 5500], (count, 3))
    return np.hstack([gradients, fields.astype(">u2").view(np.uint8)])


def constants(count: int, bits: int) -> Bytes:
    return np.tile(np.linspace(255, 200, max(-(-bits // 8), 1)).astype(np.uint8), (count, 1))


def _fields(state: Bytes) -> Ints:
    return np.ascontiguousarray(state[:, -FIELD_BYTES:]).view(">u2").astype(np.int64).T


def distance(state: Bytes, code: Bytes, upset: Ints | int = 0) -> Ints:
    """In cm. `upset` holds the bits to flip in the register that has the distance run under the brakes."""
    delay, rate, speed = _fields(state)
    gradients = state[:, :-FIELD_BYTES]
    slope = (gradients.sum(axis=1, dtype=np.int64) - LEVEL * gradients.shape[1]) // max(gradients.shape[1], 1)
    band = np.minimum(speed * code.shape[1] // 6000, code.shape[1] - 1)
    slowing = np.maximum(rate * code[np.arange(len(code)), band] // 255 + 5 * slope, 1)
    return np.asarray(((5 * speed * speed // slowing) ^ upset) + speed * delay // 1000)


def advanced(state: Bytes) -> Bytes:
    """The state one cycle later, with the brakes on."""
    fields = _fields(state)
    fields[2] = np.maximum(fields[2] - fields[1] * CYCLE_MS // 10_000, 0)
    return np.hstack([state[:, :-FIELD_BYTES], np.ascontiguousarray(fields.T, ">u2").view(np.uint8)])
