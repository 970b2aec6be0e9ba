"""Effective age, which repairs set back, and the first time at which something that depends on it happens."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from reliability.core.arrays import Bools, Floats
from reliability.core.life.model import LifeModel


@dataclass(frozen=True)
class Stretch:
    """A span of time with no repair in it, and the effective age at its start."""

    start: float
    end: float
    age: float

    @property
    def last_age(self) -> float:
        return self.age + (self.end - self.start)


def stretches(repairs: Iterable[tuple[float, float]], start: float, end: float) -> list[Stretch]:
    """A repair (time, restores) multiplies the effective age by 1 - restores, from that very moment."""
    found, since, age = [], 0.0, 0.0
    for time, restores in sorted(repair for repair in repairs if repair[0] <= end):
        if time > max(start, since):
            found.append(Stretch(max(start, since), time, age + max(start - since, 0.0)))
        since, age = time, (age + (time - since)) * (1 - restores)
    return [*found, Stretch(max(start, since), end, age + max(start - since, 0.0))]


def search_ages(lives: Iterable[tuple[LifeModel, float]], oldest: float) -> Floats:
    """Effective ages that are close enough to show every turn of these lives' hazards, each used at its pace."""
    own = [life.time_at(np.geomspace(1e-10, 100, 120)) / pace for life, pace in lives]
    ages = np.unique(np.concatenate([oldest * np.linspace(0, 1, 400), oldest * np.geomspace(1e-8, 1, 100), *own]))
    return ages[(ages >= 0) & (ages <= oldest)]


def first_time(happens: Callable[[Floats], Bools], spans: list[Stretch], ages: Floats) -> float:
    """Infinite if it happens in none of the stretches."""
    ages = np.unique(np.concatenate([ages, [end for span in spans for end in (span.age, span.last_age)]]))
    hits = ages[happens(ages)]
    for span in spans:
        inside = hits[(hits >= span.age) & (hits <= span.last_age)]
        if not len(inside):
            continue
        if inside[0] == span.age:
            return span.start
        low, high = ages[np.searchsorted(ages, inside[0]) - 1], inside[0]
        for _ in range(7):
            tried = np.linspace(low, high, 33)
            first = np.append(happens(tried[1:-1]), True).argmax()
            low, high = tried[first], tried[first + 1]
        return min(span.start + float(high - span.age), span.end)
    return np.inf
