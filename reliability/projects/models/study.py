from django.db import models

from reliability.projects.models.base import Named, OrderedJSONField
from reliability.projects.models.equipment import Item
from reliability.projects.models.project import Project


class Study(Named):
    project = models.ForeignKey(Project, models.CASCADE, related_name="studies")
    equipment = models.ForeignKey(Item, models.SET_NULL, null=True, blank=True, related_name="studies")
    kind = models.CharField(max_length=40)
    spec = OrderedJSONField()
    version = models.PositiveIntegerField(default=1)
    # Kept with the spec: its digest, and the ids of the studies and data sets that it points at.
    digest = models.CharField(max_length=64)
    uses = OrderedJSONField(default=list)

    class Meta:
        ordering = ["created"]
        verbose_name_plural = "studies"
