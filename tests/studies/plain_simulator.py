"""A slow simulator to check the engine by. It reads a study as written, and visits every element at every event."""

import math
from collections import Counter
from types import SimpleNamespace

TINY = 1e-9


class PlainRun:
    """It knows fixed and Weibull times, votes, standby groups of elements, and tasks by the calendar."""

    def __init__(self, study, random):
        self.study, self.random, self.now = study, random, 0.0
        self.parts = {name: self.part(name, own) for name, own in study["elements"].items()}
        self.groups = {name: own["standby"] for name, own in study["functions"].items() if "standby" in own}
        self.roles = {
            unit: "runs" if place < group["need"] else "waits"
            for group in self.groups.values()
            for place, unit in enumerate(group["units"])
        }
        self.tasks = [SimpleNamespace(**task, next=task["every"], due=False) for task in study["maintenance"]]
        self.stock, self.arrivals = study["spares"]["kit"]["stock"], []
        self.need_spare, self.queue, self.worked = [], [], {}
        self.stage, self.stage_end, self.outage_end = -1, 0.0, 0.0
        self.tally = Counter()

    def part(self, name, given):
        part = SimpleNamespace(name=name, given=given, age=given["initial_age"], life=-1.0, job=None, ends=None)
        part.broken, part.seen, part.follows, part.hazard = False, False, None, self.random.expovariate(1)
        while part.life <= part.age:
            part.life = self.draw(given["life"])
        return part

    def draw(self, time):
        return self.random.weibullvariate(time["scale"], time["shape"]) if isinstance(time, dict) else time

    def works(self, name):
        if name in self.parts:
            return not self.parts[name].broken and self.parts[name].ends is None
        if group := self.groups.get(name):
            return sum(self.roles[unit] == "runs" for unit in group["units"]) == group["need"]
        vote = self.study["functions"][name]
        return sum(map(self.works, vote["of"])) >= vote["at_least"]

    def switch_over(self):
        for group in self.groups.values():
            units, places = group["units"], 0
            for unit in units:
                if not self.works(unit):
                    places += self.roles[unit] == "runs"
                    self.roles[unit] = "out"
                elif self.roles[unit] == "out":
                    self.roles[unit] = (
                        "waits" if sum(self.roles[u] == "runs" for u in units) >= group["need"] else "runs"
                    )
            for unit in [unit for unit in units if self.roles[unit] == "waits"][:places]:
                if self.random.random() < group["switch"]:
                    self.roles[unit] = "runs"

    def paces(self, part, stopped):
        """Of its wear, and of its chance failures."""
        pace = float(self.works(part.name) and not stopped)
        pace *= math.prod(own.given["stresses"].get(part.name, 1) for n, own in self.parts.items() if not self.works(n))
        if self.roles.get(part.name) == "waits":
            pace *= next(group["dormant"] for group in self.groups.values() if part.name in group["units"])
        load = part.given["load"].get(self.mode, self.study["modes"][self.mode]["load"])
        return pace * load, pace * part.given["sudden_rate"].get(self.mode, 0)

    def fail(self, first):
        first.broken, chain = True, [first]
        for part in chain:
            self.tally[part.name] += 1
            if not part.given["latent"] and part.follows is None:
                self.notice(part)
            for name, how in part.given["causes"].items():
                if self.works(name) and self.random.random() < how["probability"]:
                    self.parts[name].broken, self.parts[name].follows = True, part if how["restored"] else None
                    chain.append(self.parts[name])
        self.switch_over()

    def notice(self, part):
        part.seen = True
        if "repair" in part.given:
            self.ask(part, "repair")

    def ask(self, part, job):
        if part.job is None:
            part.job = job
            (self.need_spare if "spare" in part.given else self.queue).append(part)
            if "spare" in part.given:
                self.arrivals.append(self.now + self.draw(self.study["spares"]["kit"].get("lead_time", math.inf)))
        elif part in self.queue and part.job != job:
            part.job = job
            self.queue = [*(own for own in self.queue if own is not part), part]
        elif job == "repair" and part.ends is None:
            part.job = job
        self.hand_out_spares()

    def hand_out_spares(self):
        while self.stock and self.need_spare:
            self.stock -= 1
            self.queue.append(self.need_spare.pop(0))

    def renew(self, part):
        part.broken, part.seen, part.follows = False, False, None
        part.age, part.life = 0.0, self.draw(part.given["life"])
        for other in self.parts.values():
            if other.follows is part:
                self.renew(other)

    def finish(self, part):
        part.job = part.ends = None
        self.renew(part)
        self.switch_over()

    def start_task(self, task):
        task.due, task.ends = False, self.now + task.duration
        self.outage_end = max(self.outage_end, task.ends)
        for name, chance in task.inspect.items():
            part = self.parts[name]
            hidden = part.broken and not part.seen and part.follows is None and part.ends is None
            if hidden and self.random.random() < chance:
                self.notice(part)
        for name in task.replace:
            self.ask(self.parts[name], task)

    def start_jobs(self):
        for part in sorted(self.queue, key=lambda own: own.job != "repair"):
            busy = sum(own.job == "repair" and own.ends is not None for own in self.parts.values())
            if part.job != "repair" or busy < self.study["crews"]:
                self.queue.remove(part)
                self.tally["spares"] += "spare" in part.given
                part.ends = self.now + self.draw(part.given["repair"]) if part.job == "repair" else part.job.ends
                if part.ends <= self.now:
                    self.finish(part)
                self.switch_over()

    def observe(self, needs):
        if needs and self.now >= self.outage_end:
            self.tally["failures"] += self.worked.get(needs, True) and not self.works(needs)
            self.worked[needs] = self.works(needs)

    def handle_the_present(self):
        while self.stage_end <= self.now:
            self.stage += 1
            stage = self.study["schedule"][self.stage % len(self.study["schedule"])]
            self.mode, self.stage_end = stage["mode"], self.stage_end + self.draw(stage["duration"])
        self.stock += sum(time <= self.now for time in self.arrivals)
        self.arrivals = [time for time in self.arrivals if time > self.now]
        self.hand_out_spares()
        for part in self.parts.values():
            if part.ends is not None and part.ends <= self.now:
                self.finish(part)
        for part in self.parts.values():
            if self.works(part.name) and min(part.life - part.age, part.hazard) < TINY:
                part.hazard = self.random.expovariate(1)
                self.fail(part)
        needs, allowed = self.study["modes"][self.mode]["needs"], self.mode in self.study["repair_in"]
        for task in self.tasks:
            if task.next <= self.now:
                task.due, task.next = True, task.next + task.every
            if task.due and allowed:
                self.start_task(task)
        self.observe(needs)
        if allowed:
            self.start_jobs()
            self.observe(needs)
        return needs

    def finished(self):
        while self.now < self.study["horizon"]:
            needs = self.handle_the_present()
            down = self.now < self.outage_end or bool(needs and not self.works(needs))
            paces = [(part, *self.paces(part, down and self.study["stop_when_down"])) for part in self.parts.values()]
            times = [self.study["horizon"], self.stage_end, self.outage_end, *self.arrivals]
            times += [task.next for task in self.tasks] + [part.ends or 0 for part in self.parts.values()]
            times += [self.now + (part.life - part.age) / wear for part, wear, _ in paces if wear]
            times += [self.now + part.hazard / chance for part, _, chance in paces if chance]
            then = min(time for time in times if time > self.now)
            span, self.now = then - self.now, then
            for part, wear, chance in paces:
                part.age, part.hazard = part.age + wear * span, part.hazard - chance * span
            self.tally["needed"] += span * bool(needs)
            self.tally["downtime"] += span * bool(needs and down)
        return self.tally
