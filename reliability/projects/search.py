"""Finding records by their words."""

import re
from typing import TypeVar

from django.db.models import Q, QuerySet

from reliability.projects.models.base import Record

R = TypeVar("R", bound=Record)


def matching(records: QuerySet[R], text: str) -> QuerySet[R]:
    """Those with every word of the text in their name or description, in any letter case."""
    fields = {field.name for field in records.model._meta.fields} & {"name", "description", "finding"}
    for word in text.replace("\0", " ").split()[:10]:
        pattern = "".join(map(_in_either_case, word[:100]))
        records = records.filter(Q(*((f"{field}__iregex", pattern) for field in fields), _connector=Q.OR))
    return records


def _in_either_case(letter: str) -> str:
    """SQLite's LIKE ignores case in ASCII only, and so does all of a PostgreSQL that was made with the C locale."""
    forms = dict.fromkeys([letter, letter.lower(), letter.upper()])
    return re.escape(letter) if letter.isascii() else f"(?:{'|'.join(forms)})"
