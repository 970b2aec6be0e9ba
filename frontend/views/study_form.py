"""Making and editing studies."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.urls import reverse

from frontend.views.common import Request, answer, button, equipment_choices, page, refusable
from reliability.errors import InputError, within
from reliability.formats.documents import Document, read_document, write_document
from reliability.projects import access
from reliability.projects.models import Item, Project, Study
from reliability.projects.services import runs, studies
from reliability.studies import registry


def _schema(kind: str) -> dict[str, Any]:
    spec = registry.load(kind).study.model_json_schema()
    definitions = spec.pop("$defs", {})
    properties = {
        "name": {"type": "string", "title": "Name"},
        "equipment": {
            "title": "About",
            "description": "Whose requirements apply.",
            "x-form": {"widget": "equipment"},
        },
        "spec": spec | {"x-form": {"widget": "spec"}},
    }
    return {"type": "object", "properties": properties, "required": ["name"], "$defs": definitions}


def _form(
    request: Request, project: Project, kind: str, value: dict[str, Any], study: Study | None = None
) -> HttpResponse:
    others = list(project.studies.exclude(pk__in=[study.id] if study else []).values("id", "name", "kind", "equipment"))
    form = {
        "schema": _schema(kind),
        "value": value,
        "version": study and study.version,
        "equipment": equipment_choices(project),
        "datasets": list(project.datasets.values("id", "name", "summary")),
        "studies": [other for other in others if registry.KINDS[other["kind"]].gives_life],
        "allStudies": others,
        "textUrl": reverse("study-text"),
    }
    action = reverse("study-edit", args=[study.id]) if study else reverse("study-new", args=[project.id])
    return page(
        request,
        "study_form.html",
        project,
        form=form,
        entry=registry.KINDS[kind],
        study=study,
        action=action,
        kind=kind,
    )


def _fields(given: dict[str, Any]) -> dict[str, Any]:
    value = given.get("value", {})
    return {"name": str(value.get("name") or ""), "equipment": value.get("equipment"), "spec": value.get("spec")}


def _after_saving(request: Request, study: Study, given: dict[str, Any]) -> dict[str, Any]:
    if given.get("button") == "run":
        runs.start(request.user, study)
    return {"next": reverse("study", args=[study.id])}


def _blank(kind: str, item: Item | None) -> Document:
    """An empty study that starts from the item's unit of time and its required reliability."""
    spec: Document = {"kind": kind}
    fields = registry.load(kind).study.model_fields
    wanted = [
        requirement for requirement in (item.requirements if item else []) if requirement["indicator"] == "reliability"
    ]
    if item and item.time_unit != "h":
        spec["time_unit"] = item.time_unit
    if wanted and "horizon" in fields and "elements" in fields:
        spec |= {"horizon": wanted[0]["time"], "required": wanted[0]["value"], "measure": "reliability"}
    elif wanted and "elements" in fields:
        spec |= {"time": wanted[0]["time"], "required": wanted[0]["value"]}
    elif wanted and "b_lives" in fields:
        spec["times"] = [requirement["time"] for requirement in wanted]
    return spec


def new(request: Request, key: UUID) -> HttpResponse:
    project = access.get(Project, request.user, key)
    access.require(request.user, project)
    if request.method == "POST":
        return answer(
            request,
            lambda given: _after_saving(request, studies.create(request.user, project, **_fields(given)), given),
        )
    item = access.get(Item, request.user, request.GET["equipment"]) if request.GET.get("equipment") else None
    if (kind := request.GET.get("kind", "")) not in registry.KINDS:
        groups = [
            (title, [(name, entry) for name, entry in registry.KINDS.items() if entry.group == group])
            for group, title in registry.GROUPS.items()
        ]
        return page(request, "study_kinds.html", project, groups=[group for group in groups if group[1]], item=item)
    entry = registry.KINDS[kind]
    if (name := request.GET.get("example")) in entry.examples:
        return _form(request, project, kind, {"name": entry.examples[name], "spec": registry.example(name)})
    title = f"{item.name}: {entry.title.lower()}" if item else entry.title
    return _form(request, project, kind, {"name": title, "equipment": item and item.id, "spec": _blank(kind, item)})


@button
def from_open_psa(request: Request, key: UUID) -> HttpResponse:
    """Opens the model in the editor, unsaved, so that its top and its time can be settled there."""
    project = access.get(Project, request.user, key)
    access.require(request.user, project)
    files = [(file.name or "", file.read()) for file in request.FILES.getlist("files")]
    if not files:
        raise InputError("Choose one or more Open-PSA files.")
    return _form(
        request,
        project,
        "system",
        {"name": files[0][0].removesuffix(".xml")[:200], "spec": studies.from_open_psa(files)},
    )


@refusable
def convert(request: Request, key: UUID, kind: str) -> HttpResponse:
    """Opens the study's model as another kind, unsaved."""
    study = access.get(Study, request.user, key)
    access.require(request.user, study.project)
    spec, warnings = studies.converted(study, kind)
    for warning in warnings:
        messages.warning(request, warning)
    name = f"{study.name[:170]}: {registry.KINDS[kind].title.lower()}"
    return _form(request, study.project, kind, {"name": name, "equipment": study.equipment_id, "spec": spec})


def edit(request: Request, key: UUID) -> HttpResponse:
    study = access.get(Study, request.user, key)
    access.require(request.user, study.project)

    def save(given: dict[str, Any]) -> dict[str, Any]:
        studies.update(request.user, study, given.get("version"), **_fields(given))
        return _after_saving(request, study, given)

    if request.method == "POST":
        return answer(request, save)
    return _form(
        request,
        study.project,
        study.kind,
        {"name": study.name, "equipment": study.equipment_id, "spec": study.spec},
        study,
    )


@button
def text(request: Request) -> HttpResponse:
    """Between the form and its text tab, by the same reader that study files go through."""

    def convert(given: dict[str, Any]) -> dict[str, Any]:
        with within("spec"):
            return (
                {"spec": read_document(str(given["text"]))}
                if "text" in given
                else {"text": write_document(given.get("spec", {}))}
            )

    return answer(request, convert)
