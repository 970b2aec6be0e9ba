"""The zip file of XML parts that .xlsx and .ods both are."""

import io
import zipfile
from collections.abc import Callable, Iterator
from functools import lru_cache
from xml.parsers import expat

from reliability.errors import InputError
from reliability.formats.tables.limits import LARGEST_UNPACKED, MOST_CELLS

Attributes = dict[str, str]

PIECE = 1 << 16
# Excel's sheets shrink some ten times, and OpenDocument's, whose cells have no addresses, up to some hundreds.
EXCEL_RATIO, OPEN_DOCUMENT_RATIO, SMALL_PART = 100, 400, 20 << 20
DEEPEST, LONGEST_TAG = 1_000_000, 1 << 20


@lru_cache(maxsize=1000)
def local(name: str) -> str:
    return name.rpartition(":")[2]


class Package:
    def __init__(self, content: bytes) -> None:
        self.zip = zipfile.ZipFile(io.BytesIO(content))
        self.parts = {part.filename.replace("\\", "/").lower(): part for part in self.zip.infolist()}
        self.ratio = OPEN_DOCUMENT_RATIO if "content.xml" in self else EXCEL_RATIO
        # Counted over every reading, since many sheets may point at one part.
        self.unpacked = self.tags = 0

    def __contains__(self, name: str) -> bool:
        return name.lower() in self.parts

    def parse(
        self,
        name: str,
        start: Callable[[str, Attributes], None],
        end: Callable[[str], None] | None = None,
        text: Callable[[str], None] | None = None,
    ) -> Iterator[None]:
        """Calls the handlers, and pauses after each piece so that the caller can pass on what they gathered."""
        part = self.parts[name.lower()]
        if part.file_size > LARGEST_UNPACKED or part.file_size > max(SMALL_PART, self.ratio * part.compress_size):
            raise _too_large()
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, text
        parser.StartDoctypeDeclHandler = _refuse_doctype
        depth = since_tag = 0
        with self.zip.open(part) as stream:
            while piece := stream.read(PIECE):
                tags, closing = piece.count(b"<"), piece.count(b"</")
                self.unpacked, self.tags = self.unpacked + len(piece), self.tags + tags
                # Near enough, and far quicker than to count in the handlers.
                depth += tags - 2 * closing - piece.count(b"/>")
                since_tag = 0 if tags else since_tag + len(piece)
                too_much = self.unpacked > 2 * LARGEST_UNPACKED or self.tags > 4 * MOST_CELLS
                if too_much or depth > DEEPEST or since_tag > LONGEST_TAG:
                    raise _too_large()
                parser.Parse(piece)
                yield
        parser.Parse(b"", True)
        yield

    def elements(self, name: str, *tags: str) -> list[tuple[str, Attributes]]:
        """Of a small part, the elements with these names, in order and with no prefixes."""
        found: list[tuple[str, Attributes]] = []

        def start(tag: str, attributes: Attributes) -> None:
            if local(tag) in tags:
                found.append((local(tag), {local(key): value for key, value in attributes.items()}))

        for _ in self.parse(name, start) if name in self else ():
            if len(found) > 500_000:
                raise _too_large()
        return found


def _too_large() -> InputError:
    return InputError(
        f"The workbook expands hugely: to over {LARGEST_UNPACKED >> 20} MB, or to far more than real cells would. "
        "Save the table as .csv."
    )


def _refuse_doctype(*_: object) -> None:
    raise InputError("The workbook declares XML entities, which are not expanded. Save it again as .xlsx or .csv.")
