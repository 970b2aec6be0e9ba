from typing import Any
from uuid import UUID

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse

from frontend.forms import DatasetDetailsForm
from frontend.previews import column_meanings
from frontend.views.common import Request, answer, button, download, page
from reliability.errors import InputError
from reliability.formats.tables.life import may_be_life
from reliability.formats.tables.write import table_as_csv
from reliability.projects import access
from reliability.projects.models import Dataset
from reliability.projects.services import datasets, runs, studies

ROWS_SHOWN, MOST_ROWS_IN_A_GRID = 200, 20_000


def detail(request: Request, key: UUID, number: int | None = None) -> HttpResponse:
    dataset = access.get(Dataset, request.user, key)
    if request.method == "POST":
        access.require(request.user, dataset.project)
    form = DatasetDetailsForm(
        dataset.project, request.POST or None, initial=vars(dataset) | {"equipment": dataset.equipment_id}
    )
    if form.is_valid():
        with form.catching():
            datasets.update(request.user, dataset, **form.cleaned_data)
            return redirect("dataset", key)
    version = get_object_or_404(dataset.versions.defer("original"), number=number or dataset.version)
    table = version.table(ROWS_SHOWN)
    cells = {name: {"type": "string", "title": name} for name in table.names}
    return page(
        request,
        "dataset.html",
        dataset.project,
        dataset=dataset,
        version=version,
        versions=dataset.versions.defer("cells", "original").select_related("author")[:50],
        columns=column_meanings(table),
        rows=list(enumerate(table.rows(0, ROWS_SHOWN), 2)),
        is_life=may_be_life(table),
        editable=version.row_count <= MOST_ROWS_IN_A_GRID,
        users=[study for study in dataset.project.studies.defer("spec") if str(key) in study.uses],
        form=form,
        new_rows=_grid(cells, "New rows", []),
    )


def _grid(cells: dict[str, Any], title: str, rows: list[dict[str, str]], version: int | None = None) -> dict[str, Any]:
    grid = {
        "type": "array",
        "title": title,
        "items": {"type": "object", "properties": cells},
        "x-form": {"firstRow": 2 if rows else 1},
    }
    return {"schema": {"type": "object", "properties": {"rows": grid}}, "value": {"rows": rows}, "version": version}


def _rows(given: dict[str, Any], names: list[str]) -> list[dict[str, Any]]:
    rows = given.get("value", {}).get("rows", [])
    if not isinstance(rows, list) or not all(isinstance(row, dict) for row in rows):
        raise InputError("Should be a list of rows.", "rows")
    return [dict.fromkeys(names) | row for row in rows]


def rows(request: Request, key: UUID) -> HttpResponse:
    dataset = access.get(Dataset, request.user, key)
    access.require(request.user, dataset.project)
    table = datasets.current(dataset).table(MOST_ROWS_IN_A_GRID + 1)

    def save(given: dict[str, Any]) -> dict[str, Any]:
        datasets.replace_rows(
            request.user, dataset, datasets.Upload(rows=_rows(given, table.names)), given.get("version")
        )
        return {"next": reverse("dataset", args=[key])}

    if request.method == "POST":
        return answer(request, save)
    if len(table) > MOST_ROWS_IN_A_GRID:
        raise Http404("This data set is too long for the grid.")
    cells = {name: {"type": "string", "title": name} for name in table.names}
    form = _grid(cells, "Rows", [dict(zip(table.names, row, strict=True)) for row in table.rows()], dataset.version)
    return page(request, "dataset_rows.html", dataset.project, dataset=dataset, form=form)


@button
def append(request: Request, key: UUID) -> HttpResponse:
    dataset = access.get(Dataset, request.user, key)
    access.require(request.user, dataset.project)

    def save(given: dict[str, Any]) -> dict[str, Any]:
        datasets.append_rows(request.user, dataset, _rows(given, []))
        return {"next": reverse("dataset", args=[key])}

    return answer(request, save)


@button
def fit(request: Request, key: UUID) -> HttpResponse:
    """A life fit with defaults, at the times of the attached item's requirements."""
    dataset = access.get(Dataset, request.user, key)
    spec: dict[str, Any] = {"kind": "life_fit", "data": {"dataset": str(key)}}
    if item := dataset.equipment:
        spec["times"] = sorted({requirement["time"] for requirement in item.requirements if requirement["time"]})
        spec |= {"time_unit": item.time_unit} if item.time_unit != "h" else {}
    study = studies.create(
        request.user, dataset.project, spec, name=f"{dataset.name[:190]}: life", equipment=dataset.equipment_id
    )
    runs.start(request.user, study)
    return redirect("study", study.id)


def as_csv(request: Request, key: UUID, number: int) -> HttpResponse:
    dataset = access.get(Dataset, request.user, key)
    version = get_object_or_404(dataset.versions.defer("original"), number=number)
    return download(table_as_csv(version.table()), dataset.file_name("csv"))


def original(request: Request, key: UUID, number: int) -> HttpResponse:
    version = get_object_or_404(access.get(Dataset, request.user, key).versions.exclude(file_name=""), number=number)
    return download(bytes(version.original), version.file_name)


@button
def delete(request: Request, key: UUID) -> HttpResponse:
    datasets.delete(request.user, dataset := access.get(Dataset, request.user, key))
    return redirect("project", dataset.project_id)
