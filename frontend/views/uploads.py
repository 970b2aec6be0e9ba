"""The ways in which a table becomes a data set, or a new version of one."""

from uuid import UUID

from django.http import HttpResponse
from django.urls import reverse

from frontend.forms import NewDatasetForm, ReadAgainForm, TableForm
from frontend.previews import COLUMN_MEANINGS
from frontend.views.common import Request
from frontend.views.importing import Import, import_page, posted
from reliability.formats.tables.table import Table, plain
from reliability.projects import access
from reliability.projects.models import Dataset, Project
from reliability.projects.services import datasets
from reliability.projects.services.uploads import Understood, Upload
from reliability.studies.base.wording import counted

NEW_VERSION = "Save as a new version"


def _dataset(request: Request, key: UUID) -> Dataset:
    dataset = access.get(Dataset, request.user, key)
    access.require(request.user, dataset.project)
    return dataset


def new(request: Request, key: UUID) -> HttpResponse:
    project = access.get(Project, request.user, key)
    access.require(request.user, project)
    form = NewDatasetForm(project, *posted(request), initial={"equipment": request.GET.get("equipment")})

    def save(upload: Upload) -> str:
        fields = {name: form.cleaned_data[name] for name in ("equipment", "description")}
        made = datasets.create(request.user, project, upload, name=form.name_for(upload, "Test data"), **fields)
        return reverse("dataset", args=[made.id])

    advice = "Test or field records, as they were saved. Life data has a time, and perhaps a status and a count."
    return import_page(
        request, project, form, Import("Add data", "Add data", advice, COLUMN_MEANINGS, datasets.understand, save)
    )


def read_again(request: Request, key: UUID) -> HttpResponse:
    dataset = _dataset(request, key)
    latest = datasets.current(dataset)
    reading = latest.table(0).reading.model_dump(exclude_defaults=True)
    form = ReadAgainForm(dataset, *posted(request), initial={"reading": reading, "version": dataset.version})

    def save(upload: Upload) -> str:
        datasets.read_again(request.user, dataset, upload.reading, form.cleaned_data["version"])
        return reverse("dataset", args=[key])

    source = (
        f"Version {latest.number} is read again from {latest.file_name}."
        if latest.file_name
        else "These rows were edited or typed, so their cells stay as they are, and only what they mean can change."
    )
    advice = f"{source} Runs that were made before keep the version that they used."
    job = Import(f"How {dataset.name} is read", NEW_VERSION, advice, COLUMN_MEANINGS, datasets.understand, save)
    return import_page(request, dataset.project, form, job)


def replace(request: Request, key: UUID) -> HttpResponse:
    dataset = _dataset(request, key)
    form = TableForm(
        *posted(request), initial={"reading": datasets.lasting_options(dataset), "version": dataset.version}
    )

    def save(upload: Upload) -> str:
        datasets.replace_rows(request.user, dataset, upload, form.cleaned_data["version"])
        return reverse("dataset", args=[key])

    advice = (
        "A newer table takes the place of all the rows. Runs that were made before keep the version that they used."
    )
    job = Import(f"Replace {dataset.name}", NEW_VERSION, advice, COLUMN_MEANINGS, datasets.understand, save)
    return import_page(request, dataset.project, form, job)


def add(request: Request, key: UUID) -> HttpResponse:
    dataset = _dataset(request, key)
    form = TableForm(*posted(request), initial={"reading": datasets.lasting_options(dataset)})

    def understand(more: Table) -> Understood:
        whole = datasets.with_more(datasets.current(dataset).table(), more)
        try:
            understood = datasets.understand(whole)
        finally:
            meanings = {plain(whole.names[column]): meaning for column, meaning in whole.findings.meanings.items()}
            more.findings.meanings = {
                n: meanings[plain(own)] for n, own in enumerate(more.names) if plain(own) in meanings
            }
        return Understood(f"With {counted(len(more), 'more row')}: {understood.summary}", understood.notes)

    def save(upload: Upload) -> str:
        datasets.append_table(request.user, dataset, upload)
        return reverse("dataset", args=[key])

    advice = "Its columns must have the names that the data set's have, in any order. Set any others to Not used."
    return import_page(
        request, dataset.project, form, Import(f"Add to {dataset.name}", "Add rows", advice, {}, understand, save)
    )
