"""The plain forms. They only collect: the services judge, and their problems are shown at the fields."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django import forms

from frontend.views.common import equipment_choices
from reliability.errors import InputError
from reliability.projects.models import Dataset, Project
from reliability.projects.services import datasets
from reliability.projects.services.uploads import Upload


class Form(forms.Form):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.label_suffix = ""

    @contextmanager
    def catching(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            for problem in error.problems:
                field = next((str(part) for part in problem.place if part in self.fields), None)
                self.add_error(field, problem.message)


def _paragraph(rows: int, **options: Any) -> forms.CharField:
    return forms.CharField(required=False, widget=forms.Textarea({"rows": rows}), **options)


class ProjectForm(Form):
    name = forms.CharField(max_length=200)
    description = _paragraph(3)


def _equipment(project: Project, label: str, none: str = "Nothing") -> forms.ChoiceField:
    parts = [(item["id"], "\u2003" * item["depth"] + item["name"]) for item in equipment_choices(project)]
    return forms.ChoiceField(label=label, required=False, choices=[("", none), *parts])


class DatasetDetailsForm(Form):
    name = forms.CharField(max_length=200)
    equipment = forms.ChoiceField()
    description = _paragraph(2, help_text="Where the data came from.")

    def __init__(self, project: Project, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["equipment"] = _equipment(project, "Attached to")


class SoundJSONField(forms.JSONField):
    """Django's own lets an endless number, or endless nesting, through as a server error."""

    def to_python(self, value: Any) -> Any:
        try:
            return super().to_python(value)
        except (ValueError, RecursionError):
            raise forms.ValidationError(self.error_messages["invalid"]) from None

    def bound_data(self, data: Any, initial: Any) -> Any:
        try:
            return super().bound_data(data, initial)
        except (ValueError, RecursionError):
            return initial


class TableForm(Form):
    """The page's script keeps the user's corrections in `reading`."""

    file = forms.FileField(required=False, help_text="CSV, text, or an Excel or OpenDocument workbook.")
    text = _paragraph(5, label="Or paste the cells", strip=False)
    reading = SoundJSONField(required=False, widget=forms.HiddenInput, initial=dict)
    version = forms.IntegerField(required=False, widget=forms.HiddenInput)

    def upload(self) -> Upload:
        file, given = self.cleaned_data.get("file"), self.cleaned_data
        return Upload(file and (file.name, file.read()), given.get("text", ""), reading=given.get("reading"))

    def name_for(self, upload: Upload, otherwise: str) -> str:
        stem = upload.file[0].rpartition(".")[0][:200].strip() if upload.file else ""
        return str(self.cleaned_data["name"] or stem or otherwise)


class NewDatasetForm(TableForm, DatasetDetailsForm):
    field_order = ["file", "text", "name", "equipment", "description"]

    name = forms.CharField(max_length=200, required=False, help_text="The file's name, if left empty.")


class ReadAgainForm(TableForm):
    file = text = None  # type: ignore[assignment]

    def __init__(self, dataset: Dataset, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.dataset = dataset

    def upload(self) -> Upload:
        return datasets.as_upload(self.dataset, self.cleaned_data.get("reading"))


class EquipmentTableForm(TableForm):
    def __init__(self, project: Project, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["parent"] = _equipment(project, "Put it under", "The top of the project")


class NewSystemForm(TableForm):
    name = forms.CharField(max_length=200, required=False, help_text="The file's name, if left empty.")
    time = forms.FloatField(help_text="The mission or period that it must last.")
    time_unit = forms.CharField(label="Unit of time", initial="h", max_length=30)
    required = forms.FloatField(label="Required reliability", required=False, help_text="Empty for no verdict.")

    def __init__(self, project: Project, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["equipment"] = _equipment(project, "About")

    def settings(self) -> dict[str, Any]:
        given = {name: self.cleaned_data.get(name) for name in ("time", "time_unit", "required")}
        return {name: value for name, value in given.items() if value not in (None, "h")}
