"""The shapes of requests and responses."""

from collections.abc import Callable
from typing import Any, TypeVar, cast
from uuid import UUID

from django.urls import reverse
from rest_framework import serializers as s

from api.schema import described_by
from reliability.projects.chain import Chain
from reliability.projects.equipment import Classification, suggested_indicators
from reliability.projects.models import Dataset, Item, Report, Role, Run, Status, Study

T = TypeVar("T")


class Shape(s.Serializer[Any]):
    id = s.UUIDField(read_only=True)
    created = s.DateTimeField(read_only=True)

    def once(self, key: object, make: Callable[[], T]) -> T:
        """Made once for a whole response."""
        kept = cast(dict[object, T], self.context)
        if key not in kept:
            kept[key] = make()
        return kept[key]

    def chain(self, project: UUID, study: UUID) -> Chain:
        """A list reads each of its projects whole. A single record reads only what its study rests on."""
        return self.once(project, lambda: Chain(project, only=None if self.parent else [study]))


class InProject(Shape):
    project = s.UUIDField(source="project_id")
    name = s.CharField(max_length=200)


class EquipmentField(s.UUIDField):
    def get_attribute(self, instance: Dataset | Study) -> UUID | None:
        return instance.equipment_id


class MemberSerializer(s.Serializer[Any]):
    user = s.CharField()
    role = s.ChoiceField(Role.choices, allow_null=True, help_text="Null removes the member.")


class ProjectSerializer(Shape):
    name = s.CharField(max_length=200)
    description = s.CharField(required=False, allow_blank=True, max_length=5000)
    members = MemberSerializer(source="memberships", many=True, read_only=True)


class EquipmentSerializer(InProject):
    parent = s.UUIDField(source="parent_id", required=False, allow_null=True)  # type: ignore[assignment]
    description = s.CharField(required=False, allow_blank=True)
    stage = s.ChoiceField(["concept", "prototype", "pilot_batch", "in_service"], required=False)
    effect = s.ChoiceField(["can_fail", "unchanging", "none"], required=False)
    time_unit = s.CharField(required=False)
    classification = described_by("Classification", required=False)
    requirements = described_by("Requirement", many=True, required=False)
    maintenance = described_by("Maintenance", many=True, required=False)
    version = s.IntegerField(
        required=False, help_text="Send it back with a change, to get 409 if someone saved in between."
    )
    suggested_indicators = s.SerializerMethodField()

    def get_suggested_indicators(self, item: Item) -> dict[str, str]:
        return dict(suggested_indicators(Classification(**item.classification)))


class RequirementStandingSerializer(s.Serializer[Any]):
    item = s.CharField()
    requirement = s.CharField()
    estimate = s.CharField()
    verdict = s.CharField(allow_null=True)
    study = s.CharField()
    run = s.UUIDField(allow_null=True)
    out_of_date = s.BooleanField(required=False)
    numbers = s.ListField(
        child=s.FloatField(allow_null=True), required=False, help_text="The value, lower and upper bounds, and limit."
    )


class RowsSerializer(s.Serializer[Any]):
    rows = s.ListField(child=s.DictField())


class TableSerializer(s.Serializer[Any]):
    """Give one of `file` (as multipart), `text` and `rows`."""

    file = s.FileField(required=False, write_only=True)
    text = s.CharField(required=False, write_only=True, trim_whitespace=False)
    rows = s.ListField(child=s.DictField(), required=False, write_only=True)
    reading = described_by("Reading", required=False, write_only=True)
    version = s.IntegerField(required=False)


class DatasetSerializer(InProject):
    equipment = EquipmentField(required=False, allow_null=True)
    description = s.CharField(required=False, allow_blank=True, max_length=5000)
    version = s.IntegerField(read_only=True)
    summary = s.CharField(read_only=True)


class NewDatasetSerializer(DatasetSerializer, TableSerializer):
    pass


class PageOfRowsSerializer(RowsSerializer):
    count = s.IntegerField()
    version = s.IntegerField()


class RowsQuerySerializer(s.Serializer[Any]):
    version = s.IntegerField(required=False, min_value=1, max_value=2**31 - 1)
    offset = s.IntegerField(default=0, min_value=0)
    limit = s.IntegerField(default=1000, min_value=1, max_value=100_000)


class StudySerializer(InProject):
    equipment = EquipmentField(required=False, allow_null=True)
    kind = s.CharField(read_only=True)
    spec = described_by("StudySpec")
    version = s.IntegerField(
        required=False, help_text="Send it back with a change, to get 409 if someone saved in between."
    )
    latest_run = s.SerializerMethodField()
    out_of_date = s.SerializerMethodField(help_text="Whether anything has changed under its latest result.")

    def get_latest_run(self, study: Study) -> UUID | None:
        return run.id if (run := self.chain(study.project_id, study.id).latest.get(str(study.id))) else None

    def get_out_of_date(self, study: Study) -> bool:
        return self.chain(study.project_id, study.id).study_out_of_date(study.id)


class OpenPsaSerializer(InProject):
    files = s.ListField(child=s.FileField(), min_length=1)
    equipment = s.UUIDField(required=False, allow_null=True)
    top = s.CharField(required=False)
    time = s.FloatField(required=False)


class RunSummarySerializer(Shape):
    project = s.UUIDField(source="project_id")
    study = s.UUIDField(source="study_id")
    number = s.IntegerField()
    status = s.ChoiceField(Status.choices)
    progress = s.FloatField(help_text="From 0 to 1.")
    stage = s.CharField()
    finished = s.DateTimeField(allow_null=True)
    finding = s.CharField()
    warnings = s.ListField(child=s.CharField())
    error = s.SerializerMethodField()
    out_of_date = s.SerializerMethodField()

    def get_error(self, run: Run) -> str | None:
        return run.error or None

    def get_out_of_date(self, run: Run) -> bool:
        return not self.chain(run.project_id, run.study_id).is_current(run)


class RunSerializer(RunSummarySerializer):
    result = described_by("StudyResult", allow_null=True)
    inputs = s.JSONField(help_text="The spec, with the studies and the versions of the data sets that it pointed at.")
    seed = s.IntegerField()
    product_version = s.CharField()


class RerunSerializer(s.Serializer[Any]):
    runs = RunSummarySerializer(many=True)


class ReportSerializer(InProject):
    summary = s.CharField(required=False, allow_blank=True, max_length=20000)
    runs = s.ListField(child=s.UUIDField(), source="run_ids")
    requirements = RequirementStandingSerializer(many=True, read_only=True)
    texts = s.DictField(
        child=s.CharField(allow_blank=True), required=False, help_text="Your own words on a result, by its run's id."
    )
    next_steps = s.CharField(required=False, allow_blank=True, max_length=20000, help_text="One to a line.")
    revision = s.IntegerField(
        required=False, help_text="Send it back with a change, to get 409 if someone saved in between."
    )
    prepared_by = s.CharField(source="author", read_only=True)
    approved_by = s.CharField(source="approver", read_only=True, allow_null=True)
    approved = s.DateTimeField(read_only=True, allow_null=True)
    share_expires = s.DateTimeField(read_only=True, allow_null=True)
    share_url = s.SerializerMethodField(help_text="Null unless the report is shared.")
    out_of_date = s.SerializerMethodField()

    def get_share_url(self, report: Report) -> str | None:
        if not report.is_shared:
            return None
        return str(self.context["request"].build_absolute_uri(reverse("shared", args=[report.share_key])))

    def get_out_of_date(self, report: Report) -> bool:
        project, shown = report.project_id, getattr(self.parent, "instance", None) or [report]
        together = [one for one in shown if one.project_id == project]
        return report in self.once((project, "out of date"), lambda: Chain(project).out_of_date(together))


class SharingSerializer(s.Serializer[Any]):
    expires = s.DateTimeField(required=False, allow_null=True)


class ApprovalSerializer(s.Serializer[Any]):
    revision = s.IntegerField(required=False, help_text="The one that you read. Any other gives 409.")


class ChangeSerializer(s.Serializer[Any]):
    created = s.DateTimeField()
    user = s.CharField()
    action = s.CharField()
    subject_type = s.CharField()
    subject = s.UUIDField()
    name = s.CharField()
    details = s.ListField(child=s.CharField())


class DeletedSerializer(s.Serializer[Any]):
    id = s.UUIDField()
    collection = s.CharField(help_text="The route that it is restored under.")
    name = s.CharField()
    deleted = s.DateTimeField()


class InvitationSerializer(s.Serializer[Any]):
    role = s.ChoiceField(Role.choices, write_only=True)
    email = s.EmailField(required=False, write_only=True)
    link = s.CharField(read_only=True)
    mailed = s.BooleanField(read_only=True)


class ArchiveSerializer(s.Serializer[Any]):
    file = s.FileField()


class ConversionSerializer(s.Serializer[Any]):
    kind = s.CharField(write_only=True)
    spec = described_by("StudySpec", read_only=True)
    warnings = s.ListField(child=s.CharField(), read_only=True)


class ChangedSerializer(s.Serializer[Any]):
    place = s.CharField()
    before = s.CharField()
    after = s.CharField()


class RunComparisonSerializer(s.Serializer[Any]):
    earlier = RunSummarySerializer()
    later = RunSummarySerializer()
    inputs = ChangedSerializer(many=True)
    figures = ChangedSerializer(many=True)
    new_warnings = s.ListField(child=s.CharField())
    past_warnings = s.ListField(child=s.CharField())
