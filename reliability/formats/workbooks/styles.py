"""What an Excel cell's style says about its value."""

import re
from dataclasses import dataclass

from reliability.formats.tables.table import cell_text
from reliability.formats.workbooks.sheet import date_text

BUILT_IN_DATES = {*range(14, 23), *range(27, 37), 45, 47, *range(50, 59)}
BUILT_IN_DURATION = 46


@dataclass(frozen=True, slots=True)
class Style:
    is_date: bool = False
    is_duration: bool = False
    indent: int = 0

    @classmethod
    def of(cls, number: int, code: str | None, indent: int) -> "Style":
        if code is None:
            return cls(number in BUILT_IN_DATES, number == BUILT_IN_DURATION, indent)
        bare = re.sub(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general', "", code[:255].lower())
        # `0 h` is a number with its unit, though the letter should have been quoted.
        dated = bool(re.search("[dmyhs]", bare)) and not re.search(r"#|(?<![.0])0", bare)
        return cls(dated, dated and "[" in bare, indent)

    def number_text(self, value: float, from_1904: bool) -> str:
        return date_text(value, from_1904, self.is_duration) if self.is_date or self.is_duration else cell_text(value)
