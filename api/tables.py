"""The shapes of requests that bring a table, and of what is said about one."""

from typing import Any

from rest_framework import serializers as s

from api.schema import described_by
from api.serializers import EquipmentSerializer, StudySerializer, TableSerializer
from reliability.formats.tables.reading import Question
from reliability.projects.services.uploads import Preview, Upload

ROWS_SHOWN = 20


def upload_in(fields: dict[str, Any]) -> Upload:
    """Takes the table out of the fields."""
    file = fields.pop("file", None)
    return Upload(
        file and (file.name, file.read()), fields.pop("text", ""), fields.pop("rows", None), fields.pop("reading", None)
    )


class PreviewRequestSerializer(TableSerializer):
    version = None  # type: ignore[assignment]


class VersionQuerySerializer(s.Serializer[Any]):
    version = s.IntegerField(required=False, min_value=1, max_value=2**31 - 1)


class ReadingSerializer(s.Serializer[Any]):
    reading = described_by("Reading")
    version = s.IntegerField(required=False)

    class Meta:
        ref_name = "DatasetReading"


class PreviewSerializer(s.Serializer[Any]):
    summary = s.CharField(allow_null=True, help_text="Null if the table would be refused.")
    refusal = s.CharField(allow_null=True)
    answers = s.DictField(help_text="If the refusal is a question: by label, what each answer adds to `reading`.")
    found = s.DictField(help_text="The encoding, separator, sheet, header row and so on, as they were read.")
    columns = s.DictField(child=s.CharField(allow_null=True), help_text="Each column's meaning, if it has one.")
    rows = s.ListField(child=s.ListField(child=s.CharField()), help_text="The first rows.")
    notes = s.ListField(child=s.CharField())


def described(preview: Preview) -> dict[str, Any]:
    table, understood, refusal, findings = preview.table, preview.understood, preview.refusal, preview.findings
    return {
        "summary": understood and understood.summary,
        "refusal": refusal and str(refusal),
        "answers": refusal.answers if isinstance(refusal, Question) else {},
        "found": {key: value for key, value in vars(findings).items() if key not in ("opening", "meanings")},
        "columns": {name: findings.meanings.get(n) for n, name in enumerate(table.names if table else [])},
        "rows": table.rows(0, ROWS_SHOWN) if table else [],
        "notes": understood.notes if understood else [],
    }


class EquipmentTableSerializer(PreviewRequestSerializer):
    project = s.UUIDField(source="project_id")
    parent = s.UUIDField(required=False, allow_null=True, help_text="The item that the table's top rows are parts of.")  # type: ignore[assignment]


class ImportedEquipmentSerializer(s.Serializer[Any]):
    items = EquipmentSerializer(many=True)
    notes = s.ListField(child=s.CharField())


class ElementTableSerializer(PreviewRequestSerializer):
    project = s.UUIDField(source="project_id")
    name = s.CharField(max_length=200)
    equipment = s.UUIDField(required=False, allow_null=True)
    time = s.FloatField()
    required = s.FloatField(required=False)  # type: ignore[assignment]
    time_unit = s.CharField(required=False)


class ImportedElementsSerializer(s.Serializer[Any]):
    study = StudySerializer()
    notes = s.ListField(child=s.CharField())
