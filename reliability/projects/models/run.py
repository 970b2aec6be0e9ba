from typing import Any

from django.db import models

from reliability.projects.models.accounts import User
from reliability.projects.models.base import OrderedJSONField, Record
from reliability.projects.models.dataset import DatasetVersion
from reliability.projects.models.project import Project
from reliability.projects.models.study import Study


class Status(models.TextChoices):
    QUEUED = "queued"
    RUNNING = "running"
    SUCCEEDED = "succeeded"
    FAILED = "failed"
    CANCELLED = "cancelled"


ACTIVE = (Status.QUEUED, Status.RUNNING)


class Run(Record):
    """The inputs never change, and once it has ended nothing does. `jobs` moves it on, by conditional updates."""

    # Large, and not needed in lists.
    BULK = ("inputs", "result", "blocks")
    holders = ("project", "study")

    project = models.ForeignKey(Project, models.CASCADE, related_name="runs")
    study = models.ForeignKey(Study, models.CASCADE, related_name="runs")
    number = models.PositiveIntegerField()
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    inputs = OrderedJSONField()
    data = models.ManyToManyField(DatasetVersion, related_name="runs")
    fingerprint = models.CharField(max_length=64)
    seed = models.PositiveBigIntegerField()
    # The design stage that the study's equipment was at.
    design_stage = models.CharField(max_length=20, blank=True)
    # The client's own name for its request, so that sending it again starts no second run.
    request_key = models.CharField(max_length=200, blank=True)
    waits_for = models.ManyToManyField("self", symmetrical=False, related_name="followers")

    status = models.CharField(max_length=10, choices=Status, default=Status.QUEUED, db_index=True)
    progress = models.FloatField(default=0)
    stage = models.CharField(max_length=200, blank=True)
    # Each claim raises `attempt`, and a worker may write only to its own. `crashes` counts the workers lost.
    attempt = models.PositiveIntegerField(default=0)
    crashes = models.PositiveIntegerField(default=0)
    heartbeat = models.DateTimeField(auto_now_add=True)
    started = models.DateTimeField(null=True)
    finished = models.DateTimeField(null=True, db_index=True)
    worker = models.CharField(max_length=200, blank=True)
    # It has outlasted a short slot, and now runs only in long ones.
    long = models.BooleanField(default=False)
    # It counts as running, but holds no worker: its pieces do.
    parked = models.BooleanField(default=False)
    # The time that workers have given it, pieces included.
    seconds = models.FloatField(default=0)

    product_version = models.CharField(max_length=40, blank=True)
    result = OrderedJSONField(null=True)
    blocks = OrderedJSONField(default=list)
    assessed = OrderedJSONField(default=list)
    warnings = OrderedJSONField(default=list)
    finding = models.TextField(blank=True)
    verdict = models.CharField(max_length=20, blank=True)
    error = models.TextField(blank=True)

    class Meta:
        ordering = ["-created", "-number"]
        constraints = [models.UniqueConstraint(fields=["study", "number"], name="one_of_each_run_number")]
        # Rows are large, so lists are counted and sorted in these.
        indexes = [
            models.Index(fields=["study", "-created", "-number", "project"], name="runs_of_a_study"),
            models.Index(fields=["project", "study", "status", "design_stage", "-number"], name="runs_of_a_project"),
            models.Index(fields=["-created", "-number"], name="latest_runs"),
        ]

    def __str__(self) -> str:
        return f"{self.study}, run {self.number}"

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            raise TypeError("A run cannot be changed.")
        super().save(*args, **kwargs)

    @property
    def active(self) -> bool:
        return self.status in ACTIVE
