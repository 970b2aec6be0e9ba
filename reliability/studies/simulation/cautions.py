"""Warnings about inputs that are allowed, but probably not meant."""

from collections.abc import Iterable

from reliability.core.life.model import LifeModel
from reliability.core.simulation.engine.calendar import INSTANT
from reliability.core.simulation.plant import Plant, Time, inside, operands_of
from reliability.studies.base import wording
from reliability.studies.base.context import Context
from reliability.studies.simulation.inputs import SimulationStudy
from reliability.studies.system.elements import NOTICEABLE


def warn_of_oversights(study: SimulationStudy, plant: Plant, context: Context) -> None:
    def warn(message: str, names: Iterable[str]) -> None:
        if quoted := [f"'{name}'" for name in dict.fromkeys(names)]:
            context.warn(message.replace("{}", wording.listed(quoted), 1))

    tasks, parts, work = plant.tasks.values(), plant.parts, plant.work
    inspected = {name for task in tasks for name, chance in task.inspect.items() if chance}
    replaced = {unit for task in tasks for unit in task.replace}
    renewed = {name for unit in replaced for name in inside(plant.assemblies, unit)}
    worked_on = replaced | {part.repaired_as for part in parts.values()}
    scheduled = {mode for mode, _ in plant.schedule}
    used = {operand for name in (*study.functions, *study.gates) for operand in operands_of(plant, name)}
    used |= {plant.top, *(mode.needs or "" for mode in plant.modes.values())}
    used |= {own.like or "" for own in study.elements.values()}
    warn("No function uses {}.", (n for n, own in parts.items() if not (n in used or own.causes or own.stresses)))
    warn(
        "No task inspects or replaces {}, so a latent failure there is never found.",
        (name for name, part in parts.items() if part.latent and name not in inspected and name not in renewed),
    )
    warn(
        "Inspecting {} changes nothing, since only latent failures need finding.",
        (
            unit
            for task in study.maintenance
            for unit in task.inspect
            if not any(name in parts and parts[name].latent for name in inside(plant.assemblies, unit))
        ),
    )
    warn(
        "With no repair time, {} stays failed even when an inspection finds it. Give a repair of 0 for an instant one.",
        (name for name, part in parts.items() if name in inspected and part.repaired_as is None),
    )
    warn(
        "No work is ever done on {} alone, so the spare named there is never used.",
        (name for name in work if work[name].spare and name not in worked_on),
    )
    warn(
        "The repair time of {} is not used: an assembly is repaired as one only if it is replaced whole.",
        (name for name, own in study.assemblies.items() if own.repair is not None and not own.replace_whole),
    )
    warn(
        "The assembly {} is replaced whole in no time. Give it times for removal and installation.",
        (name for name, own in study.assemblies.items() if own.replace_whole and not own.has_times),
    )
    warn("Nothing takes the spare {}.", _unused(plant))
    warn("The schedule never comes to the mode {}.", (name for name in plant.modes if name not in scheduled))
    warn(
        "No work can ever start, since the schedule never comes to {}.",
        () if scheduled & set(study.repair_in) else study.repair_in,
    )
    warn(
        "No kind of crew is named for {}, so that work never waits for one.",
        (n for n in work if n in worked_on and study.crews and plant.crews[work[n].crew or ""].size is None),
    )
    warn(
        "A simulation gives a verdict only on the whole, so the requirement of {} is not used.",
        (name for name, own in (study.functions | study.gates).items() if own.required is not None),
    )
    times = [
        *((name, time) for name, own in work.items() for time in (own.repair, own.removal, own.installation)),
        *((name, own.adjustment) for name, own in work.items()),
        *((name, time) for name, pair in plant.hatches.items() for time in pair),
        *((name, store.lead_time) for name, store in plant.spares.items()),
        *((name, task.duration) for name, task in plant.tasks.items()),
        *plant.schedule,
    ]
    negative = {own for own in {time for _, time in times} if isinstance(own, LifeModel) and _starts_early(own)}
    warn("A random time of {} can fall below 0, and then counts as 0.", (n for n, time in times if time in negative))
    brief = {own for own in {time for _, time in times} if 0 < _median(own) < 100 * INSTANT * plant.horizon}
    warn(
        "A time of {} is too short to be measured on so long a horizon, so downtime may be understated. "
        "Use more runs of a shorter horizon.",
        (name for name, time in times if time in brief),
    )


def _median(time: Time) -> float:
    return float(time.quantile(0.5)) if isinstance(time, LifeModel) else time


def _starts_early(model: LifeModel) -> bool:
    return bool(model.unreliability(0.0) > NOTICEABLE)


def _unused(plant: Plant) -> list[str]:
    taken = {own.spare for own in plant.work.values()}
    return [name for name in plant.spares if name not in taken]
