import io
import math

import pytest
import xlsxwriter

from reliability.errors import InputError
from reliability.formats.tables.read import read_table
from reliability.formats.tables.tree import read_tree
from reliability.projects.equipment_table import read_equipment
from tests.formats.workbooks import xlsx
from tests.helpers import outcome, refusal, result, warned

PARENTS = {"Rig": None, "Main pump": "Rig", "Seal": "Main pump", "Fan": "Rig"}


def table(content):
    return read_table(content.encode() if isinstance(content, str) else content, indented=True)


def with_excels_indents():
    out = io.BytesIO()
    with xlsxwriter.Workbook(out) as book:
        sheet = book.add_worksheet()
        for row, (name, indent) in enumerate(zip(["Name", *PARENTS], [0, 0, 1, 2, 1], strict=True)):
            sheet.write(row, 0, name, book.add_format({"indent": indent}))
    return out.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        "Name,Part of\nSeal,main pump\nRig,\nMain pump,Rig\nFan,Rig\n",
        "ID;Parent ID;Name\n10;0;Rig\n20;10;Main pump\n30;20;Seal\n40;10;Fan\n",
        "Part No,Description,Next higher assembly\nA-1,Rig,\nA-2,Main pump,A-1\nA-3,Seal,A-2\nA-4,Fan,A-1\n",
        "Level,Name\n0,Rig\n1,Main pump\n2,Seal\n1,Fan\n",
        "Уровень;Наименование\n.1;Rig\n..2;Main pump\n...3;Seal\n..2;Fan\n",
        "Item,Description,Qty\n1,Rig,1\n1.1,Main pump,1\n1.1.1,Seal,2\n1.10,Fan,1\n",
        "WBS\tName\n1.0\tRig\n1.1\tMain pump\n1.1.1\tSeal\n1.2\tFan\n",
        "Name\nRig\n  Main pump\n    Seal\n  Fan\n",
        "Name,Notes\nRig,x\n- Main pump,y\n-- Seal,\n- Fan,\n",
        "Level 1,Level 2,Level 3\nRig,,\n,Main pump,\n,,Seal\nRig,Fan,\n",
        xlsx(
            ["Bill of materials"], [], ["No", "Name"], [1, "Rig"], [1.1, "Main pump"], ["1.1.1", "Seal"], [1.2, "Fan"]
        ),
        with_excels_indents(),
    ],
)
def test_a_tree_is_read_however_its_nesting_is_written(content):
    tree = read_tree(table(content))
    parents = [None if row is None else tree.names[row] for row in tree.parents]
    assert dict(zip(tree.names, parents, strict=True)) == PARENTS


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("Name,Parent\nA,B\nB,A\n", "Row 2, 'A': it is a part of itself"),
        ("Name,Parent\nA,\nB,\nX,A\nX,B\nY,X\n", "Row 6, column 'Parent': 'X' is in rows 4 and 5"),
        ("Level,Name\n1,A\n3,B\n", "Row 3, .* skips a level"),
        ("Level,Name\n1,A\n2,\n", "Row 3, .* should hold a name"),
        ("Code,Name\n1,A\n1.2.1,B\n", "Row 3, .* has no row '1.2'"),
        ("Code,Name\n1,A\n1.1,B\n1.1,C\n", "Row 4, .* is also in row 3"),
        ("Name\nA\n    B\n  C\n", "Row 4, .* indented as no row above"),
        ("Level,Name\n" + "".join(f"{n},x\n" for n in range(60)), "over 50 levels deep"),
        ("Name,Reliability,Time\nA,95,10\nB,0.9,\n", "(?s)Row 2, 'A': .*percentage.*Row 3, 'B': .*needs its time"),
        ("Name,Stage\nA,sold\n", "Row 2, 'A': stage: .*'sold'"),
    ],
)
def test_a_bad_tree_is_refused_by_its_row(content, words):
    with pytest.raises(InputError, match=words):
        read_equipment(table(content))


def test_requirements_come_in_the_units_that_their_headers_name():
    header = "Name;Design stage;Reliability, %;Time (days);MTBF (h);Failure rate (1e-6/h);Supplier"
    listed = read_equipment(table(f"{header}\nRig;Pilot batch;99,9;30;4800;2,5;Acme\n"))
    (item,) = listed.items
    assert (item.stage, item.time_unit, listed.notes) == (
        "pilot_batch",
        "days",
        ["These columns were ignored: 'Supplier'."],
    )
    assert [tuple(vars(one).values()) for one in item.requirements] == [
        ("reliability", 0.999, 30),
        ("mtbf", 200, None),
        ("failure_rate", 6e-5, None),
    ]


@pytest.fixture
def listed(tmp_path):
    def study(content, **inputs):
        (tmp_path / "parts.csv").write_text(content, encoding="utf-8")
        return {"folder": tmp_path, "time": 1000, "elements": "parts.csv", "samples": 200, **inputs}

    return study


def test_a_list_of_elements_gives_what_the_same_elements_give_written_out(listed):
    content = """Name,Reliability,Probability,Error factor,Model,Beta,Eta,Analogues,Units tested,Failures,Like
a,99 %,,,,,,,,,
b,,0.02,3,,,,,,,
c,,,,Weibull,2,9000,,,,
d,,,,,,,0.99 0.98 0.995,20,0,
e,,,,,,,,,,b
"""
    elements = {
        "a": {"reliability": 0.99},
        "b": {"probability": 0.02, "error_factor": 3},
        "c": {"life": {"model": "weibull", "shape": 2, "scale": 9000}},
        "d": {"analogues": [0.99, 0.98, 0.995], "tested": {"units": 20, "failures": 0}},
        "e": {"like": "b"},
    }
    logic = {"pair": {"any": ["b", "e"]}, "whole": {"all": ["a", "pair", "c", "d"]}}
    written_out = result("system", time=1000, samples=200, elements=elements, functions=logic)
    assert result("system", **listed(content, functions=logic)) == written_out


@pytest.mark.parametrize(
    ("column", "cell"),
    [
        ("Failure rate", "2e-5"),
        ("FIT", "20000"),
        ("Failure rate (FPMH)", "20"),
        ("λ, 10⁻⁶ 1/ч", "20"),
        ("Failure rate [per million hours]", "20"),
        ("Failure rate (per year)", "0.17532"),
        ("Failure rate per hour", "2e-5"),
        ("MTBF", "50000"),
        ("MTTF (min)", "3e6"),
    ],
)
def test_a_parts_count_adds_the_rates_of_every_copy_in_any_unit(listed, column, cell):
    found = result("system", **listed(f"Name\tQty\t{column}\nrelay\t3\t{cell}\nfuse\t1\t{cell}\n"))
    assert found.reliability == pytest.approx(math.exp(-4 * 2e-5 * 1000), rel=1e-12)


def test_assemblies_need_all_their_parts_and_the_studys_own_logic_stands(listed):
    content = "Level,Name,Qty,Reliability\n1,rig,,\n2,pump,,0.9\n2,fan,2,0.8\n"
    assert result("system", **listed(content)).reliability == pytest.approx(0.9 * 0.8**2)
    spare = {"fan": {"any": ["fan 1", "fan 2"]}}
    assert result("system", **listed(content, functions=spare)).reliability == pytest.approx(0.9 * (1 - 0.2**2))


def test_the_run_says_what_was_ignored_and_assumed(listed):
    done = outcome("system", **listed("Name,R,Price\na,0.9,5\nb,0.8,6\n"))
    assert warned(done, "ignored: 'Price'")
    assert warned(done, "in series")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("Name,Reliability\na,0.9\n\nb,99\n", "elements: Row 4, 'b': reliability: Should be at most 1"),
        ("Name,Reliability\na,0.9\na,0.8\n", "Row 3, 'a': the name 'a' is also in row 2"),
        ("Name,Reliability,MTBF\na,0.9,100\n", "Row 2, 'a': Give one source"),
        ("Name,Reliability\na,\nb,0.9\n", "Row 2, 'a': Give its figure"),
        ("Name,Rate,MTBF\na,0.001,100\n", "Row 2, 'a': its failure rate and its MTBF disagree"),
        ("Name,Reliability,Like\npump,0.9,\nb,,pmup\n", "Row 3, 'b': like: 'pmup' is not an element. Did you mean"),
        ("Name,Qty,Reliability\na,1e9,0.9\n", "Row 2, 'a': its quantity"),
        ("Name,Reliability (500 h)\na,0.9\n", "another time than the study's 1000"),
        ("Name,MTBF (km)\na,900\n", "'km' cannot be turned into 'h'"),
        ("Name,Failure rate (ppm)\na,9\n", "the unit is not known"),
        ("Name,Price\na,9\n", "reading.columns.reliability"),
    ],
)
def test_a_bad_list_of_elements_is_refused_by_its_row(listed, content, words):
    assert words in refusal("system", **listed(content))
