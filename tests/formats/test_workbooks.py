import io
from datetime import date, datetime, timedelta

import openpyxl
import pytest
import xlsxwriter

from reliability.errors import InputError
from reliability.formats.tables.life import life_records
from reliability.formats.tables.read import read_table
from reliability.formats.tables.table import Reading
from tests.formats.workbooks import WRITERS, ods, rewritten, xlsx

every_format = pytest.mark.parametrize("write", WRITERS)
SHEET = "xl/worksheets/sheet1.xml"
DATA = [["time", "status"], [5, "F"], [7, "S"]]


def times(content, **reading):
    return life_records(read_table(content, Reading(**reading))).earliest.tolist()


def by_xlsxwriter(fill, **options):
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, options) as book:
        fill(book, book.add_worksheet())
    return out.getvalue()


@every_format
def test_cells_of_every_type_keep_their_value_and_their_row(write):
    rows = [[], [None, "Насос", "when", "ok"], [None, 1e-7, datetime(2024, 3, 4, 8, 30), True], []]
    table = read_table(write(*rows, [None, 0.5, date(1999, 12, 31), False]))
    assert (table.names, list(table.row_numbers)) == (["Насос", "when", "ok"], [3, 5])
    assert table.rows() == [("1e-07", "2024-03-04 08:30:00", "True"), ("0.5", "1999-12-31", "False")]


@every_format
@pytest.mark.parametrize(("cell", "words"), [("#DIV/0!", "an error"), ("=A2*2", "a formula that was never calculated")])
@pytest.mark.parametrize("place", range(4))
def test_an_error_cell_or_an_uncalculated_formula_is_an_error(write, cell, words, place):
    row = [6, "F", 1, "wear"]
    row[place] = cell
    with pytest.raises(InputError, match=f"Row 3, .* Cell {'ABCD'[place]}3 holds {words}"):
        times(write(["time", "status", "count", "mode"], [5, "F", 1, "wear"], row))


@every_format
def test_a_lone_error_cell_is_not_an_empty_row_or_a_header(write):
    for rows in ([["time"], [5], ["#REF!"], [7]], [["#REF!"], [5], [7]], [["time"], [5], ["#REF!"]]):
        with pytest.raises(InputError, match="holds an error"):
            times(write(*rows))


@every_format
def test_an_error_in_a_column_or_a_sheet_that_is_not_used_does_no_harm(write):
    assert times(write(Data=[["time", "lookup"], [5, "#REF!"], [7, 1]], Sums=[["#DIV/0!"]])) == [5, 7]


def test_a_formula_gives_its_value_unless_its_writer_only_put_a_zero_there():
    def fill(value):
        def cells(_, sheet):
            sheet.write_column(0, 0, ["time", 5])
            sheet.write_formula(2, 0, "=A2*2", None, value)

        return by_xlsxwriter(cells)

    assert times(fill(10)) == [5, 10]
    with pytest.raises(InputError, match="never calculated"):
        times(fill(0))


@every_format
def test_the_sheet_with_the_data_is_found_and_two_are_a_question(write):
    notes = [["Bench log"], ["Exported", date(2024, 1, 1)], ["Version", 2]]
    assert times(write(Empty=[], Notes=notes, Data=DATA)) == [5, 7]
    both = write(A=DATA, B=[["time"], [9]])
    with pytest.raises(InputError, match=r"Sheets 'A', 'B' all hold data. Choose one with reading.sheet"):
        times(both)
    assert times(both, sheet="B") == [9]


@every_format
def test_true_numbers_say_nothing_of_how_text_beside_them_was_typed(write):
    assert times(write(["time"], [948.5], ["1832,25"], [1.234], ["1.500"])) == [948.5, 1832.25, 1.234, 1500]
    with pytest.raises(InputError, match=r"reading\.decimal"):
        times(write(["time"], [948.5], ["1,234"]))
    assert times(write(["time"], [948.5], ["1,234"]), decimal="comma") == [948.5, 1.234]


def test_excels_own_ways_of_storing_cells_are_read():
    def fill(book, sheet):
        sheet.write_rich_string(0, 0, "Inst", book.add_format({"bold": True}), "alled")
        sheet.write(0, 1, "Removed")
        for place, day in enumerate((1, 3)):
            sheet.write_datetime(1, place, datetime(2024, 3, day), book.add_format({"num_format": 14}))

    for options in ({}, {"date_1904": True}, {"constant_memory": True}):
        table = read_table(by_xlsxwriter(fill, **options))
        assert (table.names, table.rows()) == (["Installed", "Removed"], [("2024-03-01", "2024-03-03")])


def test_a_format_with_a_unit_is_no_date_and_a_duration_counts_hours():
    book, out = openpyxl.Workbook(), io.BytesIO()
    for row in (["time", "load"], [timedelta(hours=948, minutes=30), 12], [timedelta(minutes=45), 13]):
        book.active.append(row)
    book.active["B2"].number_format, book.active["B3"].number_format = '0.0 "days"', "[Red]0 h"
    book.save(out)
    assert times(out.getvalue()) == [948.5, 0.75]
    assert read_table(out.getvalue()).columns[1] == ["12", "13"]


def test_cells_need_no_address():
    bare = rewritten(xlsx(*DATA), SHEET, (' r="A2"', ""), (' r="B2"', ""), (' r="2"', ""))
    assert times(bare) == [5, 7]


def test_repeated_rows_and_cells_are_written_out_and_empty_ones_cost_nothing():
    filler = '<table:table-row table:number-rows-repeated="1048000"><table:table-cell table:number-columns-repeated="16384"/></table:table-row>'  # noqa: E501
    content = rewritten(
        ods(["time", "count"], [3]),
        "content.xml",
        (
            '<table:table-row><table:table-cell office:value-type="float"',
            "<table:table-row ROWS><table:table-cell CELLS",
        ),
        ("ROWS", 'table:number-rows-repeated="2"'),
        ("CELLS", 'table:number-columns-repeated="2" office:value-type="float"'),
        ("</table:table>", f"{filler}</table:table>"),
    )
    assert read_table(content).rows() == [("3", "3")] * 2


def far_cell():
    return rewritten(
        xlsx(*DATA), SHEET, ("</sheetData>", '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>')
    )


def zip_bomb():
    return rewritten(xlsx(*DATA), SHEET, ("</sheetData>", " " * (30 << 20) + "</sheetData>"))


def one_long_string_many_times():
    return by_xlsxwriter(lambda _, sheet: sheet.write_column(0, 0, ["note"] + ["x" * 32_000] * 14_000))


def repeated(attribute, tag):
    old = f"<table:{tag}" + (">" if tag == "table-row" else " ")
    return rewritten(ods(["time"], [5]), "content.xml", (old, f'<table:{tag} table:{attribute}="999999999" {old[-1]}'))


def entities():
    declared = '<!DOCTYPE x [<!ENTITY a "aaaaaaaa"><!ENTITY b "&a;&a;&a;&a;">]><worksheet'
    return rewritten(xlsx(*DATA), SHEET, ("<worksheet", declared))


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (far_cell, "Cell XFD1048576 is out of reach"),
        (zip_bomb, "expands hugely"),
        (one_long_string_many_times, "at most 400 MB of text"),
        (lambda: repeated("number-rows-repeated", "table-row"), "out of reach"),
        (lambda: repeated("number-columns-repeated", "table-cell"), "out of reach"),
        (lambda: rewritten(ods(["a"]), "content.xml", (">a<", '><text:s text:c="999999999"/><')), "32 767 characters"),
        (entities, "entities"),
        (lambda: xlsx(*DATA)[:500], "not a workbook"),
        (lambda: b"<html><table><tr><td>time</td></tr></table></html>", "web page"),
    ],
)
def test_a_workbook_that_expands_hugely_or_is_damaged_is_refused(make, words):
    with pytest.raises(InputError, match=words):
        read_table(make())
