"""A system study as a simulation of the same model."""

from copy import deepcopy

from reliability.formats.documents import Document
from reliability.studies import runner
from reliability.studies.base import wording
from reliability.studies.base.context import Sources
from reliability.studies.base.inputs import validated
from reliability.studies.system.inputs import SystemStudy

CARRIED = ("required", "elements", "functions", "gates", "top", "parameters", "analogue_interval")
SETTINGS = ("confidence", "time_unit", "seed")


def from_system(document: Document, sources: Sources) -> tuple[Document, list[str]]:
    whole = runner.expanded(document, sources)
    system = validated(SystemStudy, whole)
    made = {"kind": "simulation", "horizon": system.time, "time": system.time, "measure": system.measure}
    made |= {key: deepcopy(whole[key]) for key in (*CARRIED, *SETTINGS) if whole.get(key) is not None}
    return made, _adapt(made, system)


def _adapt(made: Document, system: SystemStudy) -> list[str]:
    def quoted(names: list[str]) -> str:
        return wording.listed([f"'{name}'" for name in names])

    warnings = []
    made["elements"] = {str(name): dict(element) for name, element in made["elements"].items()}
    repaired = [name for name, element in system.elements.items() if element.repair]
    for name in repaired:
        made["elements"][name]["repair"] = {"model": "exponential", "rate": 1 / (system.elements[name].repair or 1)}
    if system.measure == "availability":
        warnings.append("The system's availability was at one moment. A simulation's is the average over the horizon.")
    elif repaired:
        warnings.append(
            f"The system's reliability left out the repairs of {quoted(repaired)}. A simulation makes them."
        )
    if system.common_cause:
        warnings.append(
            f"The common-cause groups ({quoted(list(system.common_cause))}) were left out, which makes the result "
            "optimistic. Say in their members which others each one's failure fails."
        )
    for section in ("functions", "gates"):
        for definition in made.get(section, {}).values():
            definition.pop("required", None)
    if judged := [name for name, own in system.logic.items() if own.required is not None]:
        warnings.append(f"The requirements of {quoted(judged)} were left out: a simulation judges only the whole.")
    if formulas := [name for name, element in system.elements.items() if element.expression]:
        warnings.append(
            f"The formulas of {quoted(formulas)} become constant failure rates with the same value at "
            f"{wording.given(system.time)} {system.time_unit}. Any tests or repairs in them are not simulated."
        )
    return warnings
