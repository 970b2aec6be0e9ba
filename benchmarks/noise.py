"""A whole noise study of a record once read, against SciPy's `welch` alone: time, and memory beside the record.

python -m benchmarks.noise
"""

import tracemalloc
from collections.abc import Callable
from functools import partial

import numpy as np
from scipy import fft, signal

from benchmarks.timing import header, in_turns, row
from reliability.core.arrays import Floats
from reliability.core.noise.spectrum import BINS_BELOW_BAND
from reliability.studies.noise.inputs import NoiseStudy
from reliability.studies.noise.measure import measure
from reliability.studies.noise.reading import Record

RATE = 10_000.0
# Samples, and the band's low end in Hz.
CASES = [(1_000_000, 1.0), (10_000_000, 10.0), (10_000_000, 1.0), (10_000_000, 0.05)]


def record(samples: int) -> Floats:
    """1/f noise with a floor, a Lorentzian and mains hum, so that every step of the study has work to do."""
    frequency = fft.rfftfreq(samples, 1 / RATE).clip(RATE / samples)
    density = 2e-12 / frequency**1.1 + 1e-15 + 1e-13 / (1 + (frequency / 80) ** 2)
    white = fft.rfft(np.random.default_rng(0).normal(size=samples))
    hum = 1e-5 * np.sin(2 * np.pi * 50 / RATE * np.arange(samples))
    return np.asarray(fft.irfft(white * np.sqrt(density * RATE / 2), samples) + hum)


def peak_bytes(work: Callable[[], object]) -> int:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def main() -> None:
    records = {samples: record(samples) for samples in dict(CASES)}
    header("Samples", "Band from, Hz", "Bathtub, s", "welch, s", "Ratio", "Memory / record", "welch's", "Exponent")
    for samples, low in CASES:
        values = records[samples]
        study = NoiseStudy.model_validate({"kind": "noise", "data": [], "band": [low, 0.4 * RATE]})
        ours = partial(measure, study, Record(values, RATE))
        theirs = partial(signal.welch, values, RATE, nperseg=round(BINS_BELOW_BAND * RATE / low))
        times = in_turns([ours, theirs], 5)
        memory = [peak_bytes(work) / values.nbytes for work in (ours, theirs)]
        row([samples, low, *times, times[0] / times[1], *memory, ours()[0].exponent])


if __name__ == "__main__":
    main()
