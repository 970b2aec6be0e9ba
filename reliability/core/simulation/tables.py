"""A plant as the engine's tables."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from reliability.core.logic.structure import Name, Parity, Vote
from reliability.core.simulation.engine import state
from reliability.core.simulation.engine.state import NONE
from reliability.core.simulation.layout import layout_of
from reliability.core.simulation.plant import Plant, Reserve, Team, inside
from reliability.core.simulation.pools import Pools, numbered
from reliability.core.simulation.rows import table

Rows = Iterator[dict[str, Any]]
UNLIMITED = 1 << 50
MOST_ORDERS = 20_000
BASES = {"calendar": state.CALENDAR, "operating": state.OPERATING, "age": state.AGE}


class Tables:
    """`fixed` holds the tables that the model fills, by their names in `Sim`; the laws are still in `pools`."""

    def __init__(self, plant: Plant, periods: int, seed: int) -> None:
        self.plant, self.periods, self.layout = plant, periods, layout_of(plant, periods)
        self.pools = pools = Pools()
        self.node: dict[Name, int] = numbered([*plant.parts, *plant.logic])
        self.unit, self.mode = numbered(plant.units), numbered(plant.modes)
        self.spare, self.hatch = numbered(plant.spares), numbered(plant.hatches)
        self.crew: dict[str | None, int] = numbered([*plant.crews, None])
        self.watch = numbered(dict.fromkeys(mode.needs for mode in plant.modes.values() if mode.needs is not None))
        self.reserves = {name: rule for name, rule in plant.logic.items() if isinstance(rule, Reserve)}
        self.edges = sorted(
            (self.node[o], self.node[name]) for name, rule in plant.logic.items() for o in rule.operands
        )
        pools.links(len(self.edges))
        self.fixed = {
            "edges": table(state.Edge, ({"operand": operand, "user": user} for operand, user in self.edges)),
            "elements": table(state.Element, self._elements()),
            "units": table(state.Unit, self._units()),
            "nodes": table(state.Node, self._nodes()),
            "groups": table(state.Group, self._groups()),
            "members": table(state.Member, self._members()),
            "hatches": table(state.Hatch, self._hatches()),
            "spares": table(state.Spare, self._spares()),
            "crews": table(state.Crew, self._crews()),
            "tasks": table(state.Task, self._tasks()),
            "modes": table(state.Mode, self._modes()),
            "watches": table(state.Watch, ({"node": self.node[name]} for name in self.watch)),
            "stages": table(state.Stage, self._stages()),
            "clock": table(state.Clock, [self._clock(seed)]),
        }

    def _elements(self) -> Rows:
        plant, pools, node = self.plant, self.pools, self.node
        stressed_by, waits_with = defaultdict(list), defaultdict(list)
        for name, part in plant.parts.items():
            for other, factor in part.stresses.items():
                stressed_by[other].append((node[name], factor, False))
        members = [(own, group) for group in self.reserves.values() for own in group.members.values()]
        for number, (elements, group) in enumerate(members):
            for name in elements:
                waits_with[name].append((number, group.dormant, False))
        by_age = {
            name: (task.every, self.unit[unit], number)
            for number, task in enumerate(plant.tasks.values())
            for unit in (task.replace if task.basis == "age" else ())
            for name in self._parts_of(unit)
        }
        for (name, part), column in zip(plant.parts.items(), self.layout.elements, strict=True):
            limit, age_unit, age_task = by_age.get(name, (math.inf, NONE, NONE))
            fastest = math.prod(max(factor, 1.0) for _, factor, _ in stressed_by[name])
            yield {
                "age_reach": part.initial_age[1] + min(fastest, 1e150) * plant.most_exposure(part.loads),
                "sudden_reach": min(fastest, 1e150) * plant.most_exposure(part.sudden_rates),
                "life_law": pools.law(part.life),
                "least_age": part.initial_age[0],
                "most_age": part.initial_age[1],
                "loads": pools.pace(part.loads),
                "sudden_rates": pools.pace(part.sudden_rates),
                "latent": part.latent,
                "repaired_as": NONE if part.repaired_as is None else self.unit[part.repaired_as],
                "age_limit": limit,
                "age_unit": age_unit,
                "age_task": age_task,
                **pools.listed("causes", ((node[other], *how) for other, how in part.causes.items())),
                **pools.rows("stresses", (node[other] for other in part.stresses)),
                **pools.listed("stressed_by", stressed_by[name]),
                **pools.listed("reserves", waits_with[name]),
                "link": pools.links(),
                "column": column,
            }

    def _parts_of(self, unit: str) -> list[str]:
        """An element with a set state is a switch in the logic, and no work touches it."""
        parts = self.plant.parts
        return [name for name in inside(self.plant.assemblies, unit) if name in parts and parts[name].state is None]

    def _units(self) -> Rows:
        plant, pools = self.plant, self.pools
        parents = {part: self.unit[name] for name, parts in plant.assemblies.items() for part in parts}
        for name, column in zip(plant.units, self.layout.units, strict=True):
            work = plant.work[name]
            yield {
                "parent": parents.get(name, NONE),
                **pools.rows("elements", (self.node[part] for part in self._parts_of(name))),
                **pools.rows("inner", (self.unit[own] for own in inside(plant.assemblies, name) if own != name)),
                **pools.rows("hatches", (self.hatch[hatch] for hatch in work.hatches)),
                "removal_law": pools.law(work.removal),
                "repair_law": pools.law(work.repair),
                "installation_law": pools.law(work.installation),
                "adjustment_law": pools.law(work.adjustment),
                "handled": work.handled,
                "crew": self.crew[work.crew],
                "spare": NONE if work.spare is None else self.spare[work.spare],
                "repair_cost": work.repair_cost,
                "replacement_cost": work.replacement_cost,
                "stream": pools.streams(f"unit {name}", state.UNIT_STREAMS),
                "link": pools.links(),
                "column": column,
            }

    def _nodes(self) -> Rows:
        plant, groups, named = self.plant, numbered(self.reserves), numbered(self.plant.named)
        # An element is a vote that nothing feeds, and one that needs no failure at all is always failed.
        leaves = {name: Vote(int(part.state != "failed"), ()) for name, part in plant.parts.items()}
        edge = 0
        for name, number in self.node.items():
            rule, first = leaves[str(name)] if number < len(leaves) else plant.logic[name], edge
            while edge < len(self.edges) and self.edges[edge][0] == number:
                edge += 1
            place = named[name] if isinstance(name, str) else len(named)
            parity = state.EVEN if isinstance(rule, Parity) and rule.even else state.ODD
            yield {
                "kind": state.VOTE if isinstance(rule, Vote) else state.STANDBY if name in groups else parity,
                "need": rule.need if isinstance(rule, Vote) else 0,
                "group": groups.get(name, NONE),
                "edges": first,
                "edges_end": edge,
                "queue": self.pools.links(),
                "column": self.layout.nodes[place] if place < len(named) else self.layout.scrap,
                "curve": 2 * self.periods * place,
            }

    def _groups(self) -> Rows:
        end = 0
        for name, group in self.reserves.items():
            start, end = end, end + len(group.members)
            stream = self.pools.streams(f"switch {name}")
            yield {"members": start, "members_end": end, "need": group.need, "switch": group.switch, "stream": stream}

    def _members(self) -> Rows:
        for group in self.reserves.values():
            for name, elements in group.members.items():
                yield {"node": self.node[name], **self.pools.rows("elements", (self.node[own] for own in elements))}

    def _hatches(self) -> Rows:
        for name, (opening, closing) in self.plant.hatches.items():
            stream = self.pools.streams(f"hatch {name}")
            yield {"opening_law": self.pools.law(opening), "closing_law": self.pools.law(closing), "stream": stream}

    def _spares(self) -> Rows:
        for (name, store), column in zip(self.plant.spares.items(), self.layout.spares, strict=True):
            yield {
                "stock": UNLIMITED if store.stock is None else store.stock,
                "lead_law": self.pools.law(store.lead_time),
                "cost": store.cost,
                "stream": self.pools.streams(f"spare {name}"),
                "queue": self.pools.links(),
                "column": column,
            }

    def _crews(self) -> Rows:
        teams, places = [*self.plant.crews.values(), Team()], [*self.layout.crews, self.layout.scrap]
        for team, column in zip(teams, places, strict=True):
            size = UNLIMITED if team.size is None else team.size
            yield {"size": size, "hourly_cost": team.hourly_cost, "queue": self.pools.links(), "column": column}

    def _tasks(self) -> Rows:
        for (name, task), column in zip(self.plant.tasks.items(), self.layout.tasks, strict=True):
            yield {
                "basis": BASES[task.basis],
                "first": task.first,
                "every": task.every,
                "duration_law": self.pools.law(task.duration),
                "any_mode": task.any_mode,
                **self.pools.listed("inspects", ((self.node[own], p, False) for own, p in task.inspect.items())),
                **self.pools.rows("replaces", (self.unit[unit] for unit in task.replace)),
                "crew": self.crew[task.crew],
                "crew_hours": task.crew_hours,
                "cost": task.cost,
                "stream": self.pools.streams(f"task {name}"),
                "column": column,
            }

    def _modes(self) -> Rows:
        for mode in self.plant.modes.values():
            yield {"watch": NONE if mode.needs is None else self.watch[mode.needs], "allows_work": mode.allows_work}

    def _stages(self) -> Rows:
        for mode, duration in self.plant.schedule:
            yield {"mode": self.mode[mode], "duration_law": self.pools.law(duration)}

    def _clock(self, seed: int) -> dict[str, Any]:
        plant, pools, stages = self.plant, self.pools, len(self.plant.schedule)
        orders = sum(
            MOST_ORDERS if store.stock is None else store.stock + len(plant.units)
            for store in plant.spares.values()
            if store.lead_time != math.inf
        )
        return {
            "horizon": plant.horizon,
            "seed": seed,
            "top": self.node[plant.top],
            "stop_when_down": plant.stop_when_down,
            "elements": len(plant.parts),
            "nodes": len(self.node),
            "groups": len(self.reserves),
            "units": len(self.unit),
            "hatches": len(self.hatch),
            "spares": len(self.spare),
            "modes": len(plant.modes),
            "stages": stages,
            "watches": len(self.watch),
            "crews": len(self.crew),
            "tasks": len(plant.tasks),
            "cycle_length": plant.cycle_length,
            "window_size": stages * (1 if plant.cycle_length else math.ceil(max(1024, 16 * len(plant.parts)) / stages)),
            "schedule_stream": pools.streams("schedule"),
            "operating_paces": pools.pace(tuple(float(mode.needs is not None) for mode in plant.modes.values())),
            "job_slots": (job_slots := min(orders, MOST_ORDERS)),
            "task_slots": job_slots + len(plant.units),
            "element_slots": job_slots + len(plant.units) + len(plant.tasks),
            "paused": pools.links(),
            "periods": self.periods,
            "failure_cost": plant.failure_cost,
            "downtime_cost": plant.downtime_cost,
            "planned_downtime_cost": plant.planned_downtime_cost,
            "holding_cost": sum((store.stock or 0) * store.holding_cost for store in plant.spares.values()),
            "too_many_orders": NONE,
            "streams": len(pools.stream_keys),
            "links": pools.link_count,
        }
