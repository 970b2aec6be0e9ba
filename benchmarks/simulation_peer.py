"""The aircraft example in SimPy: a process for each part, one for the schedule, and one for each task.

It is written to be fast. A part works out its failure through the whole cycle of modes, so a change of mode wakes no
part; interrupting each at every change, as is usual, would be over a hundred times slower. It also keeps fewer figures
than Bathtub does.
"""

import math
import random
from collections import defaultdict
from collections.abc import Generator
from typing import Any

import simpy

Steps = Generator[simpy.Event, Any, None]


class Part:
    def __init__(self, plane: "Plane", name: str, given: dict[str, Any]) -> None:
        self.plane, self.env, self.name, self.given = plane, plane.env, name, given
        self.failed, self.stress, self.failures = False, 1.0, 0
        self.found: simpy.Event | None = None
        self.process = self.env.process(self.live())

    def live(self) -> Steps:
        plane, given = self.plane, self.given
        age = plane.random.uniform(*given["initial_age"]["uniform"])
        while True:
            life = 0.0
            while life <= age:
                life = plane.random.gauss(given["life"]["mu"], given["life"]["sigma"])
            self.wear_left, self.hazard_left, age = life - age, plane.random.expovariate(1.0), 0.0
            if (yield from self.work()) == "replaced":
                continue
            self.failures += 1
            self.set_failed(True)
            for other, chance in given.get("causes", {}).items():
                if plane.random.random() < chance:
                    plane.parts[other].disturb("broken")
            yield from self.get_repaired()
            self.set_failed(False)

    def work(self) -> Generator[simpy.Event, Any, str]:
        while True:
            pace, rates = self.stress * self.plane.dormancy(self.name), self.given["sudden_rate"]
            wear, hazard = self.plane.clock(self.plane.loads), self.plane.clock(rates)
            wait = min(wear.wait_for(self.wear_left / pace), hazard.wait_for(self.hazard_left / pace))
            try:
                yield self.env.timeout(max(wait, 0.0))
                return "worn"
            except simpy.Interrupt as interrupt:
                if interrupt.cause:
                    return str(interrupt.cause)
                self.wear_left -= pace * wear.gained()
                self.hazard_left -= pace * hazard.gained()

    def get_repaired(self) -> Steps:
        plane = self.plane
        try:
            if self.given.get("latent"):
                self.found = self.env.event()
                yield self.found
            if not plane.work_allowed:
                yield plane.landed
            plane.spares_used[self.given["spare"]] += 1
            yield self.env.timeout(
                plane.random.lognormvariate(self.given["repair"]["mu"], self.given["repair"]["sigma"])
            )
        except simpy.Interrupt:
            pass  # a scheduled replacement

    def set_failed(self, failed: bool) -> None:
        self.failed = failed
        for other, factor in self.given.get("stresses", {}).items():
            self.plane.parts[other].stress = factor if failed else 1.0
            self.plane.parts[other].disturb()
        self.plane.changed(self)

    def disturb(self, cause: str | None = None) -> None:
        if not self.failed and self.process is not self.env.active_process:
            self.process.interrupt(cause)


class Clock:
    """Exposure through the whole cycle of modes, in closed form."""

    def __init__(self, env: simpy.Environment, stages: list[tuple[float, float]]) -> None:
        self.env, self.stages = env, stages
        self.length, self.whole = sum(length for length, _ in stages), sum(length * pace for length, pace in stages)
        self.start = self.reading()

    def reading(self) -> float:
        cycles, rest = divmod(self.env.now, self.length)
        total = cycles * self.whole
        for length, pace in self.stages:
            total, rest = total + pace * min(rest, length), max(rest - length, 0.0)
        return total

    def wait_for(self, amount: float) -> float:
        cycles, rest = divmod(self.start + amount, self.whole)
        time = cycles * self.length
        for length, pace in self.stages:
            time, rest = time + min(rest / pace, length), max(rest - length * pace, 0.0)
        return time - self.env.now

    def gained(self) -> float:
        return self.reading() - self.start


class Plane:
    def __init__(self, study: dict[str, Any], seed: int) -> None:
        self.study, self.env, self.random = study, simpy.Environment(), random.Random(seed)
        self.loads = {name: mode["load"] for name, mode in study["modes"].items()}
        self.needed, self.work_allowed, self.landed = True, False, self.env.event()
        self.works = self.worked = True
        self.failures, self.needed_time, self.downtime, self.since = 0, 0.0, 0.0, 0.0
        self.spares_used: defaultdict[str, int] = defaultdict(int)
        self.standby = next(own["standby"] for own in study["functions"].values() if "standby" in own)
        self.running = self.standby["units"][0]
        self.parts = {name: Part(self, name, given) for name, given in study["elements"].items()}
        self.env.process(self.operate())
        for task in study["maintenance"]:
            self.env.process(self.maintain(task))
        self.env.run(until=study["horizon"])
        self.account()

    def clock(self, paces: dict[str, float]) -> Clock:
        return Clock(self.env, [(stage["duration"], paces[stage["mode"]]) for stage in self.study["schedule"]])

    def dormancy(self, name: str) -> float:
        return float(self.standby["dormant"]) if name != self.running and name in self.standby["units"] else 1.0

    def operate(self) -> Steps:
        while True:
            for stage in self.study["schedule"]:
                self.account()
                self.needed = "needs" not in self.study["modes"][stage["mode"]]
                self.work_allowed = stage["mode"] in self.study["repair_in"]
                if self.work_allowed and self.landed.callbacks:
                    self.landed.succeed()
                    self.landed = self.env.event()
                self.observe()
                yield self.env.timeout(stage["duration"])

    def maintain(self, task: dict[str, Any]) -> Steps:
        while True:
            yield self.env.timeout(task["every"])
            for name, chance in task.get("inspect", {}).items():
                if (found := self.parts[name].found) and not found.triggered and self.random.random() < chance:
                    found.succeed()
            for name in task.get("replace", []):
                self.parts[name].process.interrupt("replaced")

    def changed(self, part: Part) -> None:
        self.account()
        if part.name in self.standby["units"] and self.parts[self.running].failed:
            self.running = next((name for name in self.standby["units"] if not self.parts[name].failed), self.running)
            self.parts[self.running].disturb()
        # A repair cannot bring this system down, and a failure cannot bring it up.
        if part.failed == self.works:
            self.works = self.working(self.study["top"])
        self.observe()

    def working(self, name: str) -> bool:
        if name in self.parts:
            return not self.parts[name].failed
        function = self.study["functions"][name]
        if "all" in function:
            return all(map(self.working, function["all"]))
        if "of" in function:
            return bool(sum(map(self.working, function["of"])) >= function["at_least"])
        return any(map(self.working, function.get("any") or function["standby"]["units"]))

    def observe(self) -> None:
        if self.needed:
            self.failures += self.worked and not self.works
            self.worked = self.works

    def account(self) -> None:
        if self.needed:
            self.needed_time += self.env.now - self.since
            self.downtime += 0.0 if self.works else self.env.now - self.since
        self.since = self.env.now


def figures(study: dict[str, Any], runs: int) -> dict[str, tuple[float, float]]:
    """Each figure's mean and standard error."""
    values = defaultdict(list)
    for seed in range(runs):
        plane = Plane(study, seed)
        values["availability"].append(1 - plane.downtime / plane.needed_time)
        values["reliability"].append(float(plane.failures == 0))
        values["system failures"].append(plane.failures)
        values["element failures"].append(sum(part.failures for part in plane.parts.values()))
    means = {name: sum(own) / runs for name, own in values.items()}
    return {
        name: (mean, math.sqrt(sum((own - mean) ** 2 for own in values[name]) / (runs - 1) / runs))
        for name, mean in means.items()
    }
