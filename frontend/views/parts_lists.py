"""Equipment trees and element lists, from a spreadsheet."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.urls import reverse

from frontend.forms import EquipmentTableForm, NewSystemForm, TableForm
from frontend.views.common import Request
from frontend.views.importing import Import, import_page, posted
from reliability.formats.tables.table import Table
from reliability.projects import access
from reliability.projects.models import Item, Project, Study
from reliability.projects.services import imports
from reliability.projects.services.uploads import Understood, Upload

TREE = {"name": "Name", "parent": "Part of", "level": "Level", "code": "Code or id", "description": "Description"}
EQUIPMENT = {
    **TREE,
    "reliability": "Required reliability",
    "availability": "Required availability",
    "mtbf": "Required MTBF",
    "mean_life": "Required mean life",
    "b10_life": "Required B10 life",
    "failure_rate": "Greatest failure rate",
    "time": "Over time",
    "indicator": "Indicator",
    "value": "Required value",
    "time_unit": "Unit of time",
    "stage": "Design stage",
    "effect": "Effect on the system",
}
ELEMENTS = {
    **TREE,
    "quantity": "Quantity",
    "reliability": "Reliability",
    "probability": "Probability of failure",
    "error_factor": "Error factor",
    "failure_rate": "Failure rate",
    "mtbf": "MTBF",
    "model": "Life model",
    "shape": "Shape",
    "scale": "Scale",
    "analogues": "Analogues",
    "units": "Units tested",
    "test_time": "Time on test",
    "failures": "Failures in the test",
    "like": "Same kind as",
    "fit": "Study that gives its life",
    "expression": "Formula",
    "repair": "Mean time to repair",
}
ELEMENT_ADVICE = (
    "One row for each element, with its name and a figure: a reliability, a failure rate, an MTBF, a life model, "
    "analogues or a test."
)


def _tell(request: Request, understood: Understood) -> None:
    messages.info(request, " ".join([f"Imported {understood.summary}.", *understood.notes]))


def equipment(request: Request, key: UUID) -> HttpResponse:
    project = access.get(Project, request.user, key)
    access.require(request.user, project)
    form = EquipmentTableForm(project, *posted(request), initial={"parent": request.GET.get("parent")})

    def understand(table: Table) -> Understood:
        parent = form.cleaned_data.get("parent")
        under = access.inside(project, Item, parent, "parent") if parent else None
        return imports.plan_equipment(project, table, under).understood

    def save(upload: Upload) -> str:
        _tell(request, imports.add_equipment(request.user, project, upload, form.cleaned_data["parent"]).understood)
        return reverse("project", args=[key])

    advice = (
        "A bill of materials: one row for each item, nested by a parent column, level numbers, codes such as 1.2.3, "
        "or indents. Columns such as Reliability with Time, or MTBF, become requirements."
    )
    return import_page(
        request, project, form, Import("Import equipment", "Import", advice, EQUIPMENT, understand, save, True)
    )


def new_system(request: Request, key: UUID) -> HttpResponse:
    project = access.get(Project, request.user, key)
    access.require(request.user, project)
    item = access.get(Item, request.user, request.GET["equipment"]) if request.GET.get("equipment") else None
    form = NewSystemForm(project, *posted(request), initial=_from_requirements(item))

    def understand(table: Table) -> Understood:
        return imports.plan_elements(project, table, form.settings())[2]

    def save(upload: Upload) -> str:
        fields = {"name": form.name_for(upload, "System"), "equipment": form.cleaned_data["equipment"]}
        study, understood = imports.new_system(request.user, project, upload, form.settings(), **fields)
        _tell(request, understood)
        return reverse("study-edit", args=[study.id])

    job = Import("A system from a parts list", "Import", ELEMENT_ADVICE, ELEMENTS, understand, save, True)
    return import_page(request, project, form, job)


def _from_requirements(item: Item | None) -> dict[str, Any]:
    if item is None:
        return {}
    wanted = next((own for own in item.requirements if own["indicator"] == "reliability"), None)
    required = {"time": f"{wanted['time']:.15g}", "required": wanted["value"]} if wanted else {}
    return {"equipment": item.id, "time_unit": item.time_unit, **required}


def elements(request: Request, key: UUID) -> HttpResponse:
    study = access.get(Study, request.user, key)
    access.require(request.user, study.project)
    form = TableForm(*posted(request), initial={"version": study.version})

    def understand(table: Table) -> Understood:
        imports.require_system(study)
        return imports.plan_elements(study.project, table, study.spec)[2]

    def save(upload: Upload) -> str:
        _tell(request, imports.add_elements(request.user, study, upload, form.cleaned_data["version"]))
        return reverse("study-edit", args=[key])

    advice = f"{ELEMENT_ADVICE} Elements that the system already has take their new figures, and keep their places."
    job = Import(f"Import elements into {study.name}", "Import", advice, ELEMENTS, understand, save, True)
    return import_page(request, study.project, form, job)
