"""Workbooks as sheets of text cells.

The readers stream, and count what they expand. Libraries that load a sheet whole take memory for every empty cell
up to the last full one, and give an error cell or an uncalculated formula as if it were empty.
"""

from reliability.errors import InputError
from reliability.formats.tables.limits import MOST_SHEETS
from reliability.formats.workbooks.sheet import Sheet, unreadable

__all__ = ["SIGNATURES", "Sheet", "sheets_of"]

ZIP, OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
SIGNATURES = (ZIP, OLE)


def sheets_of(content: bytes) -> list[Sheet]:
    from reliability.formats.workbooks import ods, package, xls, xlsx

    with unreadable():
        if content.startswith(OLE):
            sheets = xls.sheets(content)
        else:
            parts = package.Package(content)
            sheets = ods.sheets(parts) if "content.xml" in parts else xlsx.sheets(parts)
    if not 0 < len(sheets) <= MOST_SHEETS:
        raise InputError(f"A workbook should have from 1 to {MOST_SHEETS} sheets, and this has {len(sheets)}.")
    return sheets
