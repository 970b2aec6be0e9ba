"""Workbooks written by other libraries. A text that begins with # is an error cell, and with = a formula never run."""

import io
import zipfile
from datetime import date

import openpyxl
import xlwt
from odf import opendocument, table, text


def xlsx(*rows, **sheets):
    book, out = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, own in (sheets or {"Data": rows}).items():
        sheet = book.create_sheet(name)
        for row in own:
            sheet.append(row)
    book.save(out)
    return out.getvalue()


def xls(*rows, **sheets):
    book, out = xlwt.Workbook(), io.BytesIO()
    dated = xlwt.easyxf(num_format_str="dd.mm.yyyy hh:mm")
    for name, own in (sheets or {"Data": rows}).items():
        sheet = book.add_sheet(name)
        for down, across, cell in ((y, x, cell) for y, row in enumerate(own) for x, cell in enumerate(row)):
            if str(cell).startswith("#"):
                sheet.row(down).set_cell_error(across, cell)
            elif isinstance(cell, date):
                sheet.write(down, across, cell, dated)
            elif cell is not None:
                sheet.write(down, across, xlwt.Formula(cell[1:]) if str(cell).startswith("=") else cell)
    book.save(out)
    return out.getvalue()


def ods(*rows, **sheets):
    book, out = opendocument.OpenDocumentSpreadsheet(), io.BytesIO()
    for name, own in (sheets or {"Data": rows}).items():
        book.spreadsheet.addElement(sheet := table.Table(name=name))
        for row in own:
            sheet.addElement(line := table.TableRow())
            for cell in row or [None]:
                line.addElement(_ods_cell(cell))
    book.write(out)
    return out.getvalue()


def _ods_cell(value):
    if value is None:
        return table.TableCell()
    if isinstance(value, bool):
        return table.TableCell(valuetype="boolean", booleanvalue=str(value).lower())
    if isinstance(value, int | float):
        return table.TableCell(valuetype="float", value=value)
    if isinstance(value, date):
        return table.TableCell(valuetype="date", datevalue=value.isoformat())
    if value.startswith("="):
        return table.TableCell(formula=f"of:{value}")
    # LibreOffice gives an error an empty text as its value, and shows the error beside it.
    error = {"formula": "of:=1/0", "stringvalue": ""} if value.startswith("#") else {}
    cell = table.TableCell(valuetype="string", **error)
    cell.addElement(text.P(text=value))
    return cell


WRITERS = [xlsx, xls, ods]


def parts_of(content):
    with zipfile.ZipFile(io.BytesIO(content)) as package:
        return {name: package.read(name) for name in package.namelist()}


def packed(parts):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as package:
        for name, content in parts.items():
            package.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return out.getvalue()


def rewritten(content, part, *replacements):
    parts = parts_of(content)
    for old, new in replacements:
        assert old.encode() in parts[part], parts[part]
        parts[part] = parts[part].replace(old.encode(), new.encode(), 1)
    return packed(parts)
