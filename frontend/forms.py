"""The plain forms. They only collect: the services judge, and their problems are shown at the fields."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django import forms

from frontend.views.common import equipment_choices
from reliability.errors import InputError
from reliability.projects.models import Project
from reliability.projects.services.datasets import Upload


class Form(forms.Form):
    # Fields that the page places itself.
    further: tuple[str, ...] = ()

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


class DatasetDetailsForm(Form):
    name = forms.CharField(max_length=200)
    equipment = forms.ChoiceField(label="Attached to", required=False)
    description = _paragraph(2, help_text="Where the data came from.")

    def __init__(self, project: Project, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        parts = [(item["id"], "\u2003" * item["depth"] + item["name"]) for item in equipment_choices(project)]
        self.fields["equipment"] = forms.ChoiceField(
            label="Attached to", required=False, choices=[("", "Nothing"), *parts]
        )


def _answer(label: str, *choices: tuple[str, str]) -> forms.ChoiceField:
    return forms.ChoiceField(label=label, required=False, choices=[("", "Work it out"), *choices])


class NewDatasetForm(DatasetDetailsForm):
    field_order = ["file", "text", "name", "equipment", "description"]
    further = ("decimal", "dates", "censor", "sheet", "statuses", "columns")

    name = forms.CharField(max_length=200, required=False, help_text="The file's name, if left empty.")
    file = forms.FileField(
        required=False,
        help_text="CSV, text or a workbook. Life data has the columns time, status (failed or suspended) and count.",
    )
    text = _paragraph(6, label="Or paste the cells", strip=False)
    decimal = _answer("Decimal mark (reading.decimal)", ("point", "Point: 1,234.5"), ("comma", "Comma: 1.234,5"))
    dates = _answer("Dates (reading.dates)", ("day_first", "Day first"), ("month_first", "Month first"))
    censor = _answer("1 in a censor column (reading.censor)", ("failed", "Failed"), ("suspended", "Suspended"))
    sheet = forms.CharField(label="Sheet (reading.sheet)", required=False)
    statuses = _paragraph(
        2, label="Status words (reading.statuses)", help_text="One to a line, such as: scrapped = failed"
    )
    columns = _paragraph(2, label="Columns (reading.columns)", help_text="One to a line, such as: time = Odometer")

    def upload(self) -> Upload:
        """Takes the table and its reading out of the cleaned data."""
        reading = {name: self.cleaned_data.pop(name) for name in self.further}
        for name in ("statuses", "columns"):
            pairs = (line.partition("=") for line in reading[name].splitlines() if line.strip())
            reading[name] = {word.strip(): meaning.strip() for word, _, meaning in pairs}
        file, text = self.cleaned_data.pop("file"), self.cleaned_data.pop("text")
        self.cleaned_data["name"] = (
            self.cleaned_data["name"] or (file.name.rpartition(".")[0][:200] if file else "") or "Test data"
        )
        return Upload(
            file and (file.name, file.read()), text, reading={key: value for key, value in reading.items() if value}
        )
