from django.db import models

from reliability.projects.models.base import Named, OrderedJSONField
from reliability.projects.models.project import Project


class Item(Named):
    """A piece of equipment, in a tree. `reliability.projects.equipment` defines the structured fields."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="items")
    parent = models.ForeignKey("self", models.RESTRICT, null=True, blank=True, related_name="children")
    description = models.TextField(blank=True)
    stage = models.CharField(max_length=20)
    effect = models.CharField(max_length=20)
    time_unit = models.CharField(max_length=30)
    classification = OrderedJSONField(default=dict)
    requirements = OrderedJSONField(default=list)
    maintenance = OrderedJSONField(default=list)
    version = models.PositiveIntegerField(default=1)
    # While it is deleted: the ids of the data sets and studies that were attached to it.
    detached = OrderedJSONField(default=list)

    class Meta:
        ordering = ["created"]
