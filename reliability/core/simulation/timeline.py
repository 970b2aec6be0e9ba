"""The log of one run as spans of time in each state, for each row of a tree."""

from dataclasses import dataclass

import numpy as np

from reliability.core.arrays import Floats, Ints
from reliability.core.simulation.engine.state import DEGRADED, FAILED, OFF, ON, REMOVED, THE_MODE, THE_SYSTEM
from reliability.core.simulation.machine import Runs
from reliability.core.simulation.pools import numbered

STATES = {OFF: "off", ON: "on", DEGRADED: "degraded", FAILED: "failed", REMOVED: "removed"}


@dataclass(frozen=True)
class Track:
    """`states[i]` holds from `times[i]` until the next time."""

    times: Floats
    states: Ints

    def at(self, times: Floats) -> Ints:
        return self.states[np.searchsorted(self.times, times, "right") - 1]


def _tidied(times: Floats, states: Ints) -> Track:
    """Of several changes at one instant the last stands, and a state that goes on is one span."""
    last = np.append(times[1:] > times[:-1], True)
    times, states = times[last], states[last]
    new = np.append(True, states[1:] != states[:-1])
    return Track(times[new], states[new])


class Timeline:
    def __init__(self, runs: Runs) -> None:
        self.plant, self.log = runs.machine.plant, runs.sim.log[: runs.clock["logged"]]
        self.end = float(self.log["time"][-1] if len(self.log) == len(runs.sim.log) else runs.clock["now"])
        self.node = numbered([*self.plant.parts, *self.plant.logic])
        self.order = np.argsort(self.log["subject"], kind="stable")
        self.subjects = self.log["subject"][self.order]
        self.mode, self.system = self._logged(THE_MODE), self._logged(THE_SYSTEM)
        self._parts: dict[str, Track] = {}
        self._steps: dict[str, Floats] = {}

    def _logged(self, subject: int) -> Track:
        own = self.order[slice(*np.searchsorted(self.subjects, [subject, subject + 1]))]
        first = 0 if subject == THE_MODE else ON
        return _tidied(np.append(0.0, self.log["time"][own]), np.append(first, self.log["state"][own]))

    def part(self, name: str) -> Track:
        """It is also off in a mode that puts no load on it, and while the system is stopped."""
        if name not in self._parts:
            own, unloaded = self._logged(self.node[name]), np.array(self.plant.parts[name].loads) == 0
            stops = self.plant.stop_when_down
            times = np.union1d(own.times, self.mode.times) if unloaded.any() else own.times
            times = np.union1d(times, self.system.times) if stops else times
            idle = unloaded[self.mode.at(times)] | (stops & (self.system.at(times) >= FAILED))
            self._parts[name] = _tidied(times, np.where(idle & (own.at(times) < FAILED), OFF, own.at(times)))
        return self._parts[name]

    def _changes(self, name: str) -> Floats:
        """Rows of the part's times, and of its steps in the counts of parts that are out and that are running."""
        if name not in self._steps:
            track = self.part(name)
            counts = np.array([track.states >= FAILED, (track.states == ON) | (track.states == DEGRADED)], float)
            counts[:, 1:] = counts[:, 1:] - counts[:, :-1]
            self._steps[name] = np.vstack([track.times, counts])
        return self._steps[name]

    def group(self, name: str, parts: list[str]) -> Track:
        return self._over(self._logged(self.node[name]), parts)

    def whole(self) -> Track:
        """The needed function: off when nothing is needed, and removed for planned downtime."""
        return self._over(self.system, list(self.plant.parts), may_idle=False)

    def _over(self, own: Track, parts: list[str], may_idle: bool = True) -> Track:
        """While it works, it is degraded if anything inside is out, and off if everything inside is."""
        changes = np.hstack([np.zeros((3, 0)), *map(self._changes, parts)])
        times = np.union1d(own.times, changes[0])
        places = np.searchsorted(times, changes[0])
        out, running = (np.bincount(places, steps, len(times)) for steps in changes[1:])
        working = np.where(may_idle & (np.cumsum(running) == 0), OFF, np.where(np.cumsum(out) > 0, DEGRADED, ON))
        return _tidied(times, np.where(own.at(times) == ON, working, own.at(times)))
