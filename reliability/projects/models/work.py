"""What the workers share while they work. None of it outlasts the work, so backups leave it out."""

from django.db import models
from django.utils import timezone

from reliability.projects.models.run import Run, Status


class Piece(models.Model):
    """The indexes from `start` up to `stop` of one call that a run has spread over the workers."""

    run = models.ForeignKey(Run, models.CASCADE, related_name="pieces")
    call = models.CharField(max_length=200)
    start = models.PositiveBigIntegerField()
    stop = models.PositiveBigIntegerField()
    product_version = models.CharField(max_length=40)
    # The run goes on once these are done. The others are worked ahead, in case it reads on.
    awaited = models.BooleanField(default=False)

    # As for a run.
    status = models.CharField(max_length=10, choices=Status, default=Status.QUEUED, db_index=True)
    attempt = models.PositiveIntegerField(default=0)
    crashes = models.PositiveIntegerField(default=0)
    heartbeat = models.DateTimeField(default=timezone.now)
    worker = models.CharField(max_length=200, blank=True)

    # NumPy's .npz format.
    arrays = models.BinaryField(default=b"")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["run", "call", "start"], name="one_of_each_piece")]

    def __str__(self) -> str:
        return f"{self.call}, {self.start} to {self.stop}"

    def own(self) -> models.QuerySet["Piece"]:
        """This row, while this attempt has it."""
        return Piece.objects.filter(pk=self.pk, status=Status.RUNNING, attempt=self.attempt)


class Process(models.Model):
    """A worker or a sweep, which renews its row for as long as it lives."""

    class Duty(models.TextChoices):
        WORKER = "worker"
        SWEEP = "sweep"

    duty = models.CharField(max_length=10, choices=Duty)
    # The machine's name and the process id.
    name = models.CharField(max_length=200)
    product_version = models.CharField(max_length=40)
    short_slots = models.PositiveIntegerField(default=0)
    long_slots = models.PositiveIntegerField(default=0)
    seen = models.DateTimeField()

    class Meta:
        ordering = ["-duty", "name"]
        constraints = [models.UniqueConstraint(fields=["duty", "name"], name="one_row_for_a_process")]
        verbose_name_plural = "processes"

    def __str__(self) -> str:
        return f"{self.duty} {self.name}"
