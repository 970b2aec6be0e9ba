"""Cells between runs of spaces. Where a line has too few, their places tell which are empty."""

import re
from collections import Counter
from itertools import pairwise

from reliability.formats.tables.cells import is_number
from reliability.formats.tables.words import known_names

WORD, PHRASE = re.compile(r'"[^"]*"(?!\S)|\S+'), re.compile(r"\S+(?: \S+)*")


class Aligned:
    def __init__(self, sample: list[str]) -> None:
        self.pattern = PHRASE if _has_wide_gaps(sample) else WORD
        found = [self.pattern.findall(line) for line in sample]
        named = [len(cells) for cells in found if known_names(cells) > 1]
        counts = Counter(map(len, found[len(found) // 2 :]))
        self.width = max([*counts, *named[-1:]], default=1)
        full = [line for line, cells in zip(sample, found, strict=True) if len(cells) == self.width]
        self.spans = self._spans(full) if any("  " in line for line in sample) else []

    def _spans(self, lines: list[str]) -> list[tuple[int, int]]:
        """Where each column lies, or nothing if the lines do not line up."""
        places = zip(*([match.span() for match in self.pattern.finditer(line)] for line in lines), strict=True)
        spans = [(min(start for start, _ in own), max(end for _, end in own)) for own in places]
        return [] if any(left[1] > right[0] for left, right in pairwise(spans)) else spans

    def cells(self, line: str) -> list[str]:
        if line.startswith("#") and not re.match(r"#(\d|  |[A-Z/0]+[!?A])", line):
            return [line]
        cells = self.pattern.findall(line)
        if len(cells) < self.width:
            cells = self._placed(line) or cells
        return [re.sub(r'^"(.*)"$', r"\1", cell) for cell in cells] if '"' in line else cells

    def _placed(self, line: str) -> list[str]:
        words = WORD.findall(line)
        # A header is often set tighter than its columns.
        tight = not any(map(is_number, words))
        if tight and len(words) == self.width:
            return words
        cells = [""] * len(self.spans)
        for word in (WORD if tight else self.pattern).finditer(line) if cells and len(words) < 1000 else ():
            overlaps = [min(word.end(), end) - max(word.start(), start) for start, end in self.spans]
            place = overlaps.index(max(overlaps))
            cells[place] = f"{cells[place]} {word[0]}".lstrip()
        return cells


def _has_wide_gaps(sample: list[str]) -> bool:
    """Whether a single space lies inside a cell, as in 'in service', and only several separate two."""
    body = sample[len(sample) // 2 :]
    phrases = [cell for line in body for cell in PHRASE.findall(line) if " " in cell]
    run_together = any('"' in cell or (is_number(cell.split()[0]) and not is_number(cell)) for cell in phrases)
    return any("  " in line.strip() for line in body) and not run_together
