"""Driving the engine: fresh tables for each block of runs, and a stop for runs that would never end."""

from collections.abc import Callable
from typing import Any

import numpy as np

from reliability.core.arrays import Floats
from reliability.core.simulation.engine import columns, state
from reliability.core.simulation.engine.loop import simulate
from reliability.core.simulation.laws import law_tables
from reliability.core.simulation.plant import Doubtful, Plant
from reliability.core.simulation.rows import copied, row_type, table
from reliability.core.simulation.tables import MOST_ORDERS, Tables
from reliability.errors import InputError

# The engine comes back to Python after this many events, which take a small part of a second.
STRETCH = 2_000_000


class Machine:
    """A plant made ready to run. A tally has `periods` periods, and a run is over at the last of `ends`."""

    def __init__(self, plant: Plant, seed: int, ends: Floats, periods: int, most_events: float) -> None:
        self.plant, self.ends, self.periods, self.most_events = plant, ends, periods, most_events
        tables = Tables(plant, periods, seed)
        self.layout, self.fixed, self.pools = tables.layout, tables.fixed, tables.pools
        self.keys = self.pools.stream_keys
        self.ties = table(state.Tie, self.pools.ties)
        self.paces = np.array(list(self.pools.paces), float).ravel()
        self.laws = law_tables([own.estimate if isinstance(own, Doubtful) else own for own in self.pools.laws])

    def laws_of_draw(self, draw: int, draws: int) -> tuple[Any, Any, Any]:
        if not self.plant.doubtful:
            return self.laws
        return law_tables([own.drawn(draw, draws) if isinstance(own, Doubtful) else own for own in self.pools.laws])

    def fresh(self, laws: tuple[Any, Any, Any], log_size: int) -> Any:
        own = {name: copied(array) for name, array in self.fixed.items()}
        clock = own.pop("clock")[0]
        clock["log_size"] = log_size
        window, elements = clock["window_size"], clock["elements"]
        slots = clock["element_slots"] + elements
        blank: dict[str, Any] = {
            "segments": np.zeros(window, row_type(state.Segment)),
            "time_before": np.zeros((window + 1) * clock["modes"]),
            "streams": np.zeros_like(self.keys),
            "links": np.zeros(self.pools.link_count, row_type(state.Link)),
            "agenda": np.empty(slots, row_type(state.Event)),
            "places": np.full(slots, state.NONE),
            "orders": np.empty(clock["job_slots"], np.int64),
            "pending": np.zeros(len(own["nodes"]), np.int64),
            "chain": np.zeros(elements, np.int64),
            "tally": np.zeros(self.layout.width),
            "curves": np.zeros(2 * self.periods * (len(self.plant.named) + 1)),
            "log": np.zeros(log_size, row_type(state.Entry)),
            "paces": self.paces,
            "keys": self.keys,
        }
        return state.Sim(clock=clock, ties=self.ties, laws=laws[0], knots=laws[1], guide=laws[2], **own, **blank)


class Runs:
    """Some consecutive runs, which fill `rows`: one for each run, or for each batch of a long one."""

    def __init__(self, machine: Machine, first: int, rows: int, laws: Any = None, log_size: int = 0) -> None:
        self.machine, self.first = machine, first
        self.sim = machine.fresh(laws or machine.laws, log_size)
        self.clock = self.sim.clock
        self.rows = np.empty((rows, machine.layout.width))
        # For the whole of the present run, at its latest pace.
        self.events_foreseen = 0.0

    def advance(self, events: int = STRETCH, rows: int | None = None) -> bool:
        """Go on for so many events at most. Says whether the rows, or the first so many, are filled."""
        machine, limit = self.machine, int(self.clock["events"]) + events
        row, start = int(self.clock["row"]), float(self.clock["now"])
        done = simulate(self.sim, machine.ends, self.rows[:rows], self.first, limit)
        if (spare := self.clock["too_many_orders"]) != state.NONE:
            name = list(machine.plant.spares)[spare]
            raise InputError(f"More than {MOST_ORDERS} spares are on order at once.", "spares", name, "lead_time")
        now, spent = float(self.clock["now"]), self.events_so_far
        if done or (row != self.clock["row"] and spent < events):
            self.events_foreseen = spent
        else:
            gained = now - start if spent > events else now
            ahead = (machine.plant.horizon - now) / gained if gained > 1e-200 else np.inf
            self.events_foreseen = spent + min(spent, events) * ahead
        return done

    def finish(self, rows: int | None = None, meanwhile: Callable[[], object] = lambda: None) -> Floats:
        while not self.advance(rows=rows):
            if self.events_foreseen > self.machine.most_events:
                raise InputError(self.why_endless())
            meanwhile()
        return self.rows[:rows]

    @property
    def events_so_far(self) -> int:
        """In the present run."""
        return int(self.clock["events"] - self.clock["events_before_run"])

    @property
    def busiest(self) -> str:
        plant, layout = self.machine.plant, self.machine.layout
        tally = self.sim.tally if self.sim.tally.any() or not self.clock["row"] else self.rows[self.clock["row"] - 1]
        sources = [
            ("failures of", plant.parts, layout.nodes + columns.NODE_FAILURES),
            ("replacements of", plant.units, layout.units + columns.REPLACEMENTS),
            ("rounds of", plant.tasks, layout.tasks + columns.DONE),
        ]
        counts = {
            f"{words} '{name}'": tally[column]
            for words, names, places in sources
            for name, column in zip(names, places, strict=False)
        }
        # A long run's tally holds only its latest batch.
        share = (self.clock["period"] + 1) / (self.clock["edge"] + 1)
        quiet = sum(counts.values()) < 0.02 * share * self.events_so_far
        return "changes of mode" if quiet and len(plant.schedule) > 1 else max(counts, key=lambda words: counts[words])

    def why_endless(self) -> str:
        if self.events_foreseen > 1e18:
            return (
                f"A run would never end: {self.busiest} follow each other, and next to no time passes. "
                "Give them lives, durations or intervals above 0."
            )
        return (
            f"One run would take about {self.events_foreseen:.0e} events, and at most {self.machine.most_events:.0e} "
            f"are allowed. The most frequent are {self.busiest}. Check the units of time, or shorten the horizon."
        )
