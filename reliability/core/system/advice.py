"""What would turn a verdict into `meets`: more tests of one element, a better element, or better elements all round."""

from collections.abc import Callable, Sequence

import numpy as np
from scipy import special

from reliability.core.arrays import Floats, quiet
from reliability.core.logic.batch import Batch
from reliability.core.logic.diagram import Diagram
from reliability.core.montecarlo import stream
from reliability.core.system.figure import SCORES, Figure
from reliability.core.system.sampling import draws_of, sample_events

FINE_SCORES = np.linspace(SCORES[0], SCORES[-1], 1601)
MOST_TESTS = 10_000_000


class WhatIf:
    """Reruns of the Monte Carlo with something changed, all on the same draws."""

    def __init__(
        self,
        diagram: Diagram,
        root: int,
        figures: Sequence[Figure],
        allowed: float,
        confidence: float,
        samples: int,
        seed: int,
    ) -> None:
        """The requirement is met if the upper bound of the failure probability is at most `allowed`."""
        self.figures, self.allowed, self.level = figures, allowed, (1 + confidence) / 2
        self.batch = Batch(diagram, [root])
        draws = draws_of(figures)
        count = samples if draws else 1
        # A Latin hypercube, for less noise from few samples.
        random, strata = stream(seed, 0), special.ndtri((np.arange(count) + 0.5) / count)
        self.scores = {draw: random.permutation(strata) for draw in draws}
        self.chances = sample_events(figures, self.scores, count)

    def _meets(self, failures: Floats, margin: float = 0.0) -> bool:
        return bool(np.quantile(failures, min(self.level + margin, 1)) <= self.allowed)

    def _with(self, events: list[int], chances: Floats) -> Floats:
        kept = self.chances[:, events]
        self.chances[:, events] = chances
        failures = self.batch(*self.chances)[0]
        self.chances[:, events] = kept
        return np.asarray(failures)

    @quiet
    def tests_needed(self, tested: Figure) -> int | None:
        """How many more units must last the whole time with no failure: each weighs the belief by its reliability."""
        assert tested.log_odds is not None
        (draw,) = tested.draws
        events = [event for event, figure in enumerate(self.figures) if draw in figure.draws]
        log_success = -np.logaddexp(0, np.interp(FINE_SCORES, SCORES, tested.log_odds))
        ranks = special.ndtr(self.scores[draw])

        # The bound moves slowly with the tests, so a little noise is many tests: allow three standard errors.
        margin = 3 * np.sqrt(self.level * (1 - self.level) / len(ranks))

        def meets(tests: float) -> bool | None:
            weights = special.softmax(tests * log_success - FINE_SCORES**2 / 2)
            if weights[:50].sum() > 1e-3:
                return None  # the belief has been pushed off the end of its table
            scores = self.scores | {draw: np.interp(ranks, np.cumsum(weights) - weights / 2, FINE_SCORES)}
            return self._meets(
                self._with(events, sample_events([self.figures[e] for e in events], scores, len(ranks))), margin
            )

        low, high = 0.5, 1.0
        while not (enough := meets(high)):
            low, high = high, 8 * high
            if enough is None or high > MOST_TESTS:
                return None
        tests = _boundary(lambda tests: bool(meets(tests)), high, low, steps=8)
        unit = 10 ** max(0, int(np.log10(tests)) - 1)
        return int(np.ceil(tests / unit) * unit)

    def failure_allowed(self, event: int) -> float | None:
        """The largest failure probability, known for certain, that this event may have; None if even 0 is too much."""
        never, always = (self._with([event], np.array([[[q]], [[1 - q]]])) for q in (0.0, 1.0))
        return _largest(lambda q: self._meets(never + q * (always - never)), steps=24)

    def common_factor(self) -> float | None:
        """The largest factor on every failure probability, and on its uncertainty, that meets the requirement."""
        failing, working = self.chances
        return _largest(lambda k: self._meets(self.batch(k * failing, 1 - k + k * working)[0]), steps=14)


def _largest(meets: Callable[[float], bool], steps: int) -> float | None:
    return _boundary(meets, 1e-18, 1.0, steps) if meets(1e-18) else None


def _boundary(meets: Callable[[float], bool], good: float, bad: float, steps: int) -> float:
    for _ in range(steps):
        middle = float(np.sqrt(good * bad))
        good, bad = (middle, bad) if meets(middle) else (good, middle)
    return good
