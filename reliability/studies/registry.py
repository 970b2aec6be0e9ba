"""Every kind of study. A kind's module, named as the kind is, is loaded only when it is used."""

from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Any

from reliability.errors import InputError, suggestion
from reliability.formats.documents import Document, read_document
from reliability.studies.base.kind import Kind

# A wheel carries the examples inside this package; a checkout has them at its top.
EXAMPLES = next(folder for parent in Path(__file__).parents[:3] if (folder := parent / "examples").is_dir())


@dataclass(frozen=True)
class Entry:
    title: str
    question: str
    summary: str
    # The titles of its worked examples, by their files' names under EXAMPLES.
    examples: dict[str, str]
    # Whether an element of a system can take its life from such a study.
    gives_life: bool = False


KINDS = {
    "life_fit": Entry(
        "Life fit",
        "How long will it last?",
        "Fit life models to failure times and survivors.",
        {
            "generator_fans": "Generator fans",
            "turbine_part_cracks": "Inspected turbine parts",
            "klystron_ku318": "Klystron KU-318",
        },
        gives_life=True,
    ),
    "system": Entry(
        "System",
        "Does the system meet its requirement?",
        "Combine what is known of the parts in a block diagram or a fault tree.",
        {"gas_laser": "Gas laser", "pump_station": "Pump station (invented)", "bridge": "Bridge network (invented)"},
    ),
    "degradation": Entry(
        "Degradation",
        "When will the drift reach its limit?",
        "Predict life from measurements, before anything fails.",
        {"brake_pads": "Brake pads (invented)"},
        gives_life=True,
    ),
    "accelerated_life": Entry(
        "Accelerated life",
        "How long will it last at normal stress?",
        "Carry tests at raised temperature, voltage or load back to the conditions of use.",
        {"motor_insulation": "Motor insulation"},
        gives_life=True,
    ),
    "small_sample": Entry(
        "Small sample",
        "What does a short test show?",
        "A failure rate and its bounds from a few units.",
        {"short_test": "Ten units on test (invented)"},
    ),
    "growth": Entry(
        "Growth",
        "Are failures getting rarer?",
        "Trend and current MTBF of systems that are repaired and run on.",
        {"growth_test": "Prototype growth test", "valve_seats": "Valve seats of a fleet"},
    ),
    "markov": Entry(
        "Markov chain",
        "How available is it, with repairs?",
        "States, and the rates of moving between them.",
        {"repairable_pair": "Repairable pair (invented)"},
    ),
}


def load(name: object) -> Kind[Any, Any]:
    if not isinstance(name, str) or name not in KINDS:
        said = (
            "This is required." if name is None else f"'{name}' is not a kind of study.{suggestion(str(name), KINDS)}"
        )
        raise InputError(f"{said} The kinds are {', '.join(KINDS)}.", "kind")
    kind: Kind[Any, Any] = import_module(f"reliability.studies.{name}").KIND
    return kind


def example(name: str) -> Document:
    """A worked example by its file's name, with its table as rows so that it stands alone."""
    from reliability.formats.tables.read import read_table

    document = read_document((EXAMPLES / f"{name}.yaml").read_text(encoding="utf-8"))
    if isinstance(document.get("data"), str):
        table = read_table((EXAMPLES / document["data"]).read_bytes())
        document["data"] = [dict(zip(table.names, row, strict=True)) for row in table.rows()]
    return document
