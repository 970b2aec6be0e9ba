from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from api import serializers, tables
from api.plumbing import StrictJSONParser
from api.records import NamedRecords
from reliability.projects.models import Item
from reliability.projects.services import imports, items


def _as_input(fields: dict[str, Any]) -> dict[str, Any]:
    return {name.removesuffix("_id"): value for name, value in fields.items() if name != "version"}


class Equipment(NamedRecords[Item]):
    """The items of a project's equipment tree."""

    model, serializer_class, filters = Item, serializers.EquipmentSerializer, ("project", "parent")

    def create(self, request: Request) -> Response:
        fields = self.given()
        project = self.project_named(fields)
        return self.shown(items.create(self.user, project, _as_input(fields)), 201)

    def partial_update(self, request: Request, **_: Any) -> Response:
        changes = self.changes(item := self.get_object())
        items.update(self.user, item, _as_input(changes), changes.get("version"))
        return self.shown(item)

    def destroy(self, request: Request, **_: Any) -> Response:
        items.delete(self.user, self.get_object())
        return Response(status=204)

    @extend_schema(request=tables.EquipmentTableSerializer, responses={201: tables.ImportedEquipmentSerializer})
    @action(detail=False, methods=["post"], url_path="import", parser_classes=[StrictJSONParser, MultiPartParser])
    def import_table(self, request: Request) -> Response:
        """Add a tree of items, with their requirements, from a bill of materials: all of it, or none."""
        fields = self.given(tables.EquipmentTableSerializer)
        project = self.project_named(fields)
        planted = imports.add_equipment(self.user, project, tables.upload_in(fields), fields.get("parent"))
        found = {"items": planted.items, "notes": planted.understood.notes}
        return Response(tables.ImportedEquipmentSerializer(found).data, 201)
