"""A study as the plant that the engine runs, with every name and number checked."""

import math

from reliability.core.life.model import LifeModel
from reliability.core.simulation.plant import Doubtful, Part, Plant, Regime, Routine, Store, Team, Time, Work
from reliability.errors import InputError, within
from reliability.studies.base import wording
from reliability.studies.base.context import Context
from reliability.studies.simulation.cautions import warn_of_oversights
from reliability.studies.simulation.inputs import MaintenanceTask, OperatingMode, SimulationStudy
from reliability.studies.simulation.lives import Lives, as_system
from reliability.studies.simulation.parts import Serviced, SimulatedElement
from reliability.studies.simulation.structure import check_names, elements_in, enclosures, logic_of
from reliability.studies.simulation.values import Consequence, UniformAge
from reliability.studies.system.logic import structure_of

ALWAYS, ANY_CREW = "running", "general"
MOST_REPEATS = 1e9
MOST_CURVE_POINTS = 500_000
# The cumulative hazard beyond which no element could be alive: R is below 1e-17.
OUTLIVED = 40.0


def plant_of(study: SimulationStudy, lives: Lives, context: Context) -> Plant:
    structure = structure_of(as_system(study, study.horizon), context, simulated=True)
    around, elements = enclosures(study), lives.elements(study)
    modes = study.modes or {ALWAYS: OperatingMode.model_construct()}
    regimes, schedule = _regimes(study, modes, structure.top), _schedule(study, modes)
    if all(regimes[mode].needs is None for mode, duration in schedule if duration):
        raise InputError("No mode of the schedule needs the system, so it has no availability.", "schedule")
    serviced: dict[str, Serviced] = {**{name: own for name, (own, _) in elements.items()}, **study.assemblies}
    work, parts = {}, {}
    for name in serviced:
        with within("elements" if name in elements else "assemblies", name):
            check_names(serviced[name].access, study.hatches, "a hatch", "access")
            work[name] = _work(study, serviced[name], [serviced[outer] for outer in around[name]])
    for name, (element, life) in elements.items():
        whole = next((outer for outer in around[name] if study.assemblies[outer].replace_whole), None)
        with within("elements", name):
            parts[name] = _part(study, name, element, life, modes, whole or (name if element.has_times else None))
    tasks = _tasks(study, parts, around)
    plant = Plant(
        horizon=study.horizon,
        parts=parts,
        logic=logic_of(study, structure, [structure.top, *(own.needs for own in regimes.values() if own.needs)]),
        top=structure.top,
        assemblies={name: assembly.parts for name, assembly in study.assemblies.items()},
        work=work,
        hatches={name: (hatch.opening, hatch.closing) for name, hatch in study.hatches.items()},
        modes=regimes,
        schedule=schedule,
        spares=_spares(study, work),
        crews=_crews(study, [*(own.crew for own in work.values()), *(own.crew for own in tasks.values())]),
        tasks=tasks,
        stop_when_down=study.stop_when_down,
        failure_cost=study.costs.failure,
        downtime_cost=study.costs.downtime,
        planned_downtime_cost=study.costs.downtime if (own := study.costs.planned_downtime) is None else own,
    )
    if len(plant.named) * study.periods > MOST_CURVE_POINTS:
        raise InputError(f"Parts × periods may be {wording.given(MOST_CURVE_POINTS)} at most.", "periods")
    warn_of_oversights(study, plant, context)
    return plant


def _regimes(study: SimulationStudy, modes: dict[str, OperatingMode], top: str) -> dict[str, Regime]:
    check_names(study.repair_in, study.modes, "a mode", "repair_in")
    known, regimes = dict.fromkeys([*study.functions, *study.gates, *study.elements]), {}
    for name, mode in modes.items():
        needs = mode.needs if "needs" in mode.model_fields_set else top
        check_names([needs] if needs else [], known, "defined", "modes", name, "needs")
        regimes[name] = Regime(needs, not study.repair_in or name in study.repair_in)
    return regimes


def _schedule(study: SimulationStudy, modes: dict[str, OperatingMode]) -> list[tuple[str, Time]]:
    if not study.schedule:
        if len(modes) > 1:
            raise InputError("Say how the modes follow each other.", "schedule")
        return [(next(iter(modes)), math.inf)]
    for number, stage in enumerate(study.schedule):
        check_names([stage.mode], study.modes, "a mode", "schedule", number, "mode")
    cycle = sum(_typical(stage.duration) for stage in study.schedule)
    if cycle == 0:
        raise InputError("The schedule takes no time, so a run would never end. Give a duration above 0.", "schedule")
    _check_repeats(len(study.schedule) * study.horizon / cycle, "changes of mode", "schedule")
    return [(stage.mode, stage.duration) for stage in study.schedule]


def _typical(time: Time) -> float:
    return max(float(time.quantile(0.9)), 0.0) if isinstance(time, LifeModel) else time


def _check_repeats(count: float, what: str, *place: str | int) -> None:
    if count >= MOST_REPEATS:
        raise InputError(
            f"The horizon holds about {count:.0e} {what}, and a run may have fewer than {MOST_REPEATS:.0e} events. "
            "Check the units of time.",
            *place,
        )


def _crew(study: SimulationStudy, named: str | None) -> str:
    """A number of crews, or a single kind, serves everything."""
    if isinstance(study.crews, dict) and study.crews:
        check_names([named] if named else [], study.crews, "a kind of crew", "crew")
        return named or (next(iter(study.crews)) if len(study.crews) == 1 else ANY_CREW)
    return ANY_CREW if study.crews or named is None else named


def _crews(study: SimulationStudy, used: list[str | None]) -> dict[str, Team]:
    sizes = study.crews if isinstance(study.crews, dict) else {ANY_CREW: study.crews} if study.crews else {}
    names, rates = dict.fromkeys([*sizes, *filter(None, used)]), study.costs.crew_hour
    if isinstance(rates, dict):
        check_names(rates, names, "a kind of crew", "costs", "crew_hour")
    return {name: Team(sizes.get(name), rates.get(name, 0.0) if isinstance(rates, dict) else rates) for name in names}


def _work(study: SimulationStudy, own: Serviced, around: list[Serviced]) -> Work:
    return Work(
        own.repair or 0.0,
        own.removal or 0.0,
        own.installation or 0.0,
        own.adjustment or 0.0,
        tuple(dict.fromkeys(hatch for unit in (*around, own) for hatch in unit.access)),
        _crew(study, own.crew or next((outer.crew for outer in around[::-1] if outer.crew), None)),
        own.spare,
        own.repair_cost,
        own.replacement_cost,
    )


def _spares(study: SimulationStudy, work: dict[str, Work]) -> dict[str, Store]:
    listed = {
        name: Store(own.stock, math.inf if own.lead_time is None else own.lead_time, own.cost, own.holding_cost)
        for name, own in study.spares.items()
    }
    return listed | {own.spare: Store() for own in work.values() if own.spare and own.spare not in listed}


def _part(
    study: SimulationStudy,
    name: str,
    element: SimulatedElement,
    life: Time | Doubtful,
    modes: dict[str, OperatingMode],
    repaired_as: str | None,
) -> Part:
    def by_mode(field: str, usual: dict[str, float]) -> tuple[float, ...]:
        given = getattr(element, field)
        if isinstance(given, dict):
            check_names(given, study.modes, "a mode", field)
            return tuple((usual | given).values())
        return tuple(usual.values()) if given is None else (given,) * len(modes)

    for field in ("causes", "stresses"):
        check_names(getattr(element, field), study.elements, "an element", field)
        if name in getattr(element, field):
            raise InputError("An element cannot act on itself.", field, name)
        for other in getattr(element, field):
            if study.elements[other].state:
                raise InputError(f"'{other}' has a set state, which nothing changes.", field, other)
    loads = by_mode("load", {key: mode.load for key, mode in modes.items()})
    if element.state:
        return Part(math.inf, loads, (0.0,) * len(modes), state=element.state)
    age = element.initial_age
    ages = age.uniform if isinstance(age, UniformAge) else (age, age)
    _check_age(ages[1], life.estimate if isinstance(life, Doubtful) else life)
    causes = {
        other: (how.probability, how.restored) if isinstance(how, Consequence) else (how, False)
        for other, how in element.causes.items()
    }
    sudden = by_mode("sudden_rate", dict.fromkeys(modes, 0.0))
    return Part(life, loads, sudden, ages, element.latent, repaired_as, causes, element.stresses)


def _check_age(age: float, life: Time) -> None:
    if isinstance(life, LifeModel):
        outlived = getattr(life, "name", "") != "exponential" and not life.reliability(age) > math.exp(-OUTLIVED)
    else:
        outlived = age > life
    if age and outlived:
        raise InputError(f"By its life, it could not still work at an age of {wording.given(age)}.", "initial_age")


def _tasks(study: SimulationStudy, parts: dict[str, Part], around: dict[str, list[str]]) -> dict[str, Routine]:
    tasks, aged = dict[str, Routine](), dict[str, str]()
    for number, (name, task) in enumerate(zip(study.task_names, study.maintenance, strict=True)):
        with within("maintenance", number):
            if name in tasks:
                raise InputError(f"There is already a task called '{name}'.", "name")
            tasks[name] = _task(study, name, task, parts, around)
            for part in (own for unit in tasks[name].replace if task.by == "age" for own in elements_in(study, unit)):
                if part in aged:
                    raise InputError(f"'{part}' is already replaced by age, in '{aged[part]}'.", "replace")
                aged[part] = name
    return tasks


def _task(
    study: SimulationStudy, name: str, task: MaintenanceTask, parts: dict[str, Part], around: dict[str, list[str]]
) -> Routine:
    for field in ("inspect", "replace"):
        check_names(getattr(task, field), around, "an element or an assembly", field)
    if task.by != "age":
        _check_repeats(study.horizon / task.every, f"rounds of '{name}'", "every")
    # What is said of an element overrules what is said of an assembly around it.
    widest_first = sorted(task.inspect, key=lambda unit: -len(elements_in(study, unit)) - (unit in study.assemblies))
    inspect = {
        own: task.inspect[unit] for unit in widest_first for own in elements_in(study, unit) if parts[own].latent
    }
    # Replacing an assembly renews all inside it, so those need no job and no spare of their own.
    listed = dict.fromkeys(task.replace)
    replace = [unit for unit in listed if not any(outer in listed for outer in around[unit])]
    crew = _crew(study, task.crew) if task.crew_hours or task.crew else None
    first = task.every if task.first is None else task.first
    return Routine(
        task.by, first, task.every, task.duration, task.any_mode, inspect, replace, crew, task.crew_hours, task.cost
    )
