"""Parsing and paging. DRF loads these while its views are being imported, so they stand apart."""

import json
from collections.abc import Mapping
from typing import IO, Any

from rest_framework import exceptions, pagination, parsers
from rest_framework.utils.json import strict_constant

from reliability.formats.documents import without_repeats


class StrictJSONParser(parsers.BaseParser):
    media_type = "application/json"

    def parse(
        self, stream: IO[Any], media_type: str | None = None, parser_context: Mapping[str, Any] | None = None
    ) -> Any:
        try:
            body = json.load(stream, object_pairs_hook=without_repeats, parse_constant=strict_constant)
            json.dumps(body, ensure_ascii=False).encode()  # Half of a surrogate pair could be stored, but never shown.
        except (ValueError, RecursionError) as error:
            raise exceptions.ParseError(f"The body is not JSON: {error}.") from None
        if not isinstance(body, dict):
            raise exceptions.ParseError("The body should be a JSON object.")
        return body


class Pagination(pagination.LimitOffsetPagination):
    default_limit, max_limit = 100, 1000
