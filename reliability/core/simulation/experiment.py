"""Many runs in blocks, or one long run in batches, of one plant and its variants on common random numbers."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from reliability.core.arrays import Floats, Ints
from reliability.core.progress import Progress
from reliability.core.simulation.engine import columns
from reliability.core.simulation.layout import Layout
from reliability.core.simulation.machine import STRETCH, Machine, Runs
from reliability.core.simulation.plant import Plant
from reliability.core.simulation.sample import Sample, merged, summary
from reliability.core.spread import Arrays, Spread
from reliability.errors import InputError

# The first columns of every variant's tally are kept, with their cross products, so that variants can be compared.
HEADLINE = columns.COST + 1
MOST_EVENTS, MOST_IN_A_LONG_RUN, MOST_IN_ONE_OF_MANY = 1e10, 1e9, 1e8
# A block is some hundredths of a second of work, and a few megabytes.
BLOCK_EVENTS, BLOCK_CELLS, EVENT_SECONDS = 400_000, 500_000, 4e-8
# A large study's blocks are merged where they are made, so that workers have less to pass on.
LEAST_BUNDLES, MOST_IN_A_BUNDLE = 100, 10
PILOT_EVENTS = 200_000
LEAST_TO_STOP = 200
# A study that may stop early can do so only after a whole round of draws, so each draw is kept this short.
RUNS_OF_A_DRAW = 100
# A long run that may stop early looks at its precision this many times.
LOOKS = 16


@dataclass(frozen=True)
class Design:
    runs: int
    periods: int
    seed: int
    confidence: float
    warm_up: float = 0.0
    # Given the sample so far: whether it is precise enough to stop.
    enough: Callable[[Sample], bool] | None = None

    @property
    def draws(self) -> int:
        """Of the uncertain lives, in one round. Five fall beyond each bound, if there are runs enough."""
        return max(min(max(100, round(10 / (1 - self.confidence))), 1000, self.runs // 2), 1)

    @property
    def draws_kept(self) -> int:
        """For the quantiles: a few whole rounds, however many there are."""
        return self.draws * max(300 // self.draws, 1)


@dataclass(frozen=True)
class Findings:
    sample: Sample
    layout: Layout
    # The edges of the periods.
    times: Floats
    # The sample's first column for each period, and its column for each named node's failures in each period.
    periods: Ints
    curves: Ints
    # The batches of a long run, whose sum is the run's figure. None for many runs.
    batches: Floats | None = None


def tallied_columns(layout: Layout) -> Ints:
    """Those whose quantiles are wanted. After them comes the most that was drawn of each spare."""
    spares, crews = layout.spares + columns.USED, layout.crews + columns.HOURS
    return np.concatenate([[columns.COST, columns.CREW_HOURS], crews, spares])


def many_runs(plants: list[Plant], design: Design, spread: Spread, progress: Progress) -> Findings:
    base = plants[0]
    times = np.linspace(0, base.horizon, design.periods + 1)
    # A shortage hides the demand that would have followed, so stocks are sized on a twin that never runs short.
    limited = any(store.stock is not None for store in base.spares.values())
    ample = [replace(base, spares={name: replace(own, stock=None) for name, own in base.spares.items()})] * limited
    machines = [Machine(own, design.seed, times[1:], design.periods, MOST_IN_ONE_OF_MANY) for own in plants + ample]
    layout, sample = machines[0].layout, Sample(design.draws_kept if any(plant.doubtful for plant in plants) else 0)
    events, busiest = _pilot(machines)
    blocks = _blocks(design, events, sum(machine.layout.width for machine in machines[:2]), sample.doubtful)

    def work(block: int) -> Arrays:
        first, end = (design.runs * edge // blocks for edge in (block, block + 1))
        made = (Runs(own, first, end - first, own.laws_of_draw(block, design.draws)) for own in machines)
        runs = next(made)
        rows = stocked = runs.finish()
        headline = [rows[:, :HEADLINE]]
        for other in made:
            headline.append((last := other.finish())[:, :HEADLINE].copy())
            stocked = last if ample else rows
        tallied = np.hstack([rows[:, tallied_columns(layout)], stocked[:, layout.spares + columns.MOST_DRAWN]])
        sums, squares = runs.sim.curves[: -2 * design.periods].reshape(-1, 2).T
        curves = sums / len(rows), squares - sums**2 / len(rows)
        return summary(rows, np.hstack(headline[: len(plants)]), tallied, curves)

    # Draws must stay apart, and a study that may stop early looks after each block.
    size = 1 if sample.doubtful or design.enough else min(max(blocks // LEAST_BUNDLES, 1), MOST_IN_A_BUNDLE)

    def bundle(index: int) -> Arrays:
        return merged(map(work, range(blocks)[index * size : (index + 1) * size])) if size > 1 else work(index)

    if design.enough is None:
        _check_size(events * design.runs, busiest)
    seconds = events * design.runs * EVENT_SECONDS
    for block in spread("simulation", math.ceil(blocks / size), bundle, progress, seconds):
        sample.add(block)
        whole_round = not sample.doubtful or sample.blocks % design.draws == 0
        if design.enough and whole_round and sample.count >= LEAST_TO_STOP and design.enough(sample):
            break
        if events * sample.count > MOST_EVENTS:
            break
    curves = layout.width + np.arange(len(base.named) * design.periods).reshape(-1, design.periods)
    return Findings(sample, layout, times, layout.periods, curves)


def _pilot(machines: list[Machine]) -> tuple[float, str]:
    """The events that a run of them all takes, judged from the start of the first, and the most frequent kind."""
    counts = []
    for machine in machines:
        runs = Runs(machine, 0, 1)
        # A second, longer look is for a run that may only have had a busy start.
        if not (runs.advance(PILOT_EVENTS) or runs.advance()) and runs.events_foreseen > machine.most_events:
            raise InputError(runs.why_endless())
        counts.append((runs.events_foreseen + len(machine.plant.parts), runs))
    return sum(count for count, _ in counts), max(counts, key=lambda own: own[0])[1].busiest


def _check_size(events: float, busiest: str) -> None:
    if events > MOST_EVENTS:
        raise InputError(
            f"All the runs together would take about {events:.0e} events, and at most {MOST_EVENTS:.0e} are allowed. "
            f"The most frequent are {busiest}. Ask for fewer runs, or shorten the horizon.",
            "runs",
        )


def _blocks(design: Design, events: float, width: int, doubtful: bool) -> int:
    blocks = math.ceil(design.runs / max(min(BLOCK_EVENTS // events, BLOCK_CELLS // width), 1))
    if doubtful:
        blocks = max(blocks, design.runs // RUNS_OF_A_DRAW) if design.enough else blocks
        # Each block is one draw. It needs two runs at least, to tell their chance from the draws' spread.
        return design.draws * min(math.ceil(blocks / design.draws), max(design.runs // (2 * design.draws), 1))
    return blocks


def long_run(plants: list[Plant], design: Design, progress: Progress) -> Findings:
    """The first row of each tally is the warm-up. The rest are slices, which are joined into batches."""
    looks, horizon = LOOKS if design.enough else 1, plants[0].horizon
    ends = np.linspace(design.warm_up, horizon, looks * design.periods + 1)
    made = [Runs(Machine(plant, design.seed, ends, 1, MOST_IN_A_LONG_RUN), 0, len(ends)) for plant in plants]

    def report() -> None:
        progress(sum(float(runs.clock["now"]) for runs in made) / len(made) / horizon)

    for look in range(1, looks + 1):
        slices = [runs.finish(1 + look * design.periods, report)[1:] for runs in made]
        batches = [rows.reshape(design.periods, look, -1).sum(axis=1) for rows in slices]
        findings = _batch_means(batches, made[0].machine.layout, ends[: look * design.periods + 1 : look])
        if design.enough and design.enough(findings.sample):
            break
        report()
    return findings


def _batch_means(batches: list[Floats], layout: Layout, times: Floats) -> Findings:
    """Each batch is also a point of the curves over time, which has no spread of its own."""
    rows, sample = batches[0], Sample()
    by_period = rows[:, layout.periods[0] : layout.periods[0] + columns.PERIOD_COLUMNS].ravel()
    points = np.concatenate([by_period, rows[:, layout.nodes + columns.NODE_FAILURES].T.ravel()])
    headline = np.hstack([own[:, :HEADLINE] for own in batches])
    sample.add(summary(rows, headline, rows[:, :0], (points, np.full(len(points), np.nan))))
    periods = layout.width + columns.PERIOD_COLUMNS * np.arange(len(rows))
    curves = layout.width + np.arange(len(by_period), len(points)).reshape(-1, len(rows))
    return Findings(sample, layout, times, periods, curves, rows)


def traced(plant: Plant, design: Design, run: int, entries: int) -> Runs:
    """One run over again, as far as its log has room."""
    machine = Machine(plant, design.seed, np.array([plant.horizon]), 1, np.inf)
    runs = Runs(machine, run, 1, log_size=entries)
    while not runs.advance(entries) and runs.clock["logged"] < entries and runs.events_so_far < STRETCH:
        pass
    return runs
