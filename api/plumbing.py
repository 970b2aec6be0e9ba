"""Parsing, paging and pacing. DRF loads these while its views are being imported, so they stand apart."""

import json
from collections.abc import Mapping
from typing import IO, Any

from django.conf import settings
from django.core.cache import caches
from rest_framework import exceptions, negotiation, pagination, parsers, throttling
from rest_framework.request import Request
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

    def get_offset(self, request: Request) -> int:
        return min(super().get_offset(request), 2**31)


class Negotiation(negotiation.DefaultContentNegotiation):
    """Each route has one kind of answer, so a client that asks for a PDF or for problem details is not turned away."""

    def select_renderer(self, request: Request, renderers: Any, format_suffix: str | None = None) -> Any:
        try:
            return super().select_renderer(request, renderers, format_suffix)
        except exceptions.NotAcceptable:
            return renderers[0], renderers[0].media_type


class RateLimit(throttling.UserRateThrottle):
    """Counted in each web process's own memory, so that the API does not stop when Redis does."""

    cache = caches["rates"]

    def get_rate(self) -> str | None:
        return f"{settings.RATE_LIMIT}/minute" if settings.RATE_LIMIT else None
