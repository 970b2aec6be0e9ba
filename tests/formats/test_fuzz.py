"""Damaged files give a result or a clear refusal, and nothing else. BATHTUB_FUZZ=100 runs a hundred times as many."""

import json
import os
import random
import re
from datetime import datetime

import pytest

from reliability.errors import InputError
from reliability.formats.documents import read_document, write_document
from reliability.formats.open_psa.read import read_open_psa
from reliability.formats.tables.life import is_life_table, life_records
from reliability.formats.tables.read import read_table
from reliability.formats.tables.reading import Question
from reliability.formats.tables.table import Reading
from reliability.formats.tables.write import table_as_csv
from reliability.formats.text import decode
from reliability.projects.equipment_table import read_equipment
from reliability.studies import registry, runner
from reliability.studies.base.context import Folder
from reliability.studies.system.element_table import read_elements, with_elements
from tests.formats.test_exports import SAME
from tests.formats.workbooks import WRITERS, ods, packed, parts_of, xls, xlsx

TIMES = int(os.environ.get("BATHTUB_FUZZ", "1"))
ODD = [
    *("", " ", "\t", "\n", "\r", "\0", ",", ";", "|", '"', "'", "#", "*", "+", "-", ".", "%", ":", "[", "]", "{", "}"),
    *(
        "0",
        "-1",
        "1e999",
        "1e-999",
        "nan",
        "inf",
        "9" * 400,
        "1,234",
        "1.2.3",
        "٣",
        "²",
        "é",
        "Я",
        "😀",
        "\ufeff",
        "\x85",
    ),
    *("#N/A", "NA", "31/02/2024", "03/04/2024", "0001-01-01", "9999-12-31T23:59-12:00", "Total", "time", "name", "F"),
    *("&a ", "*a", "<<: ", "!!binary ", "%YAML 9.9\n---\n", '"\\ud800"', '"\\U99999999"', "? ", "- ", "null", "[[]]"),
    *("<", ">", "</a>", "&amp;", "&#0;", "<![CDATA[", "<not>", "true", "sep=;\n", "(h)", "1:00:00", "[1, 2]", "[., e]"),
]
ROWS = [
    ["Bench 2"],
    ["Installed", "Removed", "Status", "Count", "Note"],
    [datetime(2024, 1, 1), datetime(2024, 2, 1, 8), "F", 2, "износ"],
    [datetime(2024, 1, 1), datetime(2024, 3, 1), True, 1.0, "#REF!"],
]
PARTS_LISTS = [
    "Level,Name,Reliability (100 h),MTBF (days),Stage\n1,Rig,99%,,concept\n2,Pump,0.9,40,\n3,Seal,,,\n2,Fan,,7,\n",
    "Id;Name;Parent;Indicator;Value;Time;Unit of time\n1;Rig;;Reliability;0,9;10;h\n2;Pump;1;MTBF;500;;km\n",
    "WBS,Name,Qty,Failure rate (1e-6/h),Like\n1,Rig,,,\n1.1,Pump,2,3.5,\n1.2,Spare,1,,Pump\n",
    "Name,Model,Shape,Scale,Analogues,Units tested,Failures\nRig\n  A,Weibull,2,900,,,\n  B,,,,0.9 0.95,10,1\n",
    "Level 1,Level 2,Probability,EF\nRig,,,\n,Pump,0.01,3\n",
]
OPEN_PSA = b"""<?xml version="1.0" encoding="UTF-8"?><opsa-mef><define-fault-tree name="t">
<define-gate name="top"><label>All</label><or><gate name="g"/><not><house-event name="h"/></not></or></define-gate>
<define-gate name="g"><atleast min="2"><event name="a"/><event name="b"/><basic-event name="c"/></atleast></define-gate>
<define-CCF-group name="ab" model="beta-factor"><members><basic-event name="a"/><basic-event name="b"/></members>
<distribution><float value="0.01"/></distribution><factor level="2"><float value="0.1"/></factor></define-CCF-group>
</define-fault-tree><model-data><define-house-event name="h"><constant value="true"/></define-house-event>
<define-parameter name="r"><mul><float value="1e-5"/><int value="2"/></mul></define-parameter>
<define-basic-event name="c"><exponential><parameter name="r"/><system-mission-time/></exponential></define-basic-event>
</model-data></opsa-mef>"""


def damaged(content, draw):
    for _ in range(draw.choice([1, 1, 2, 4])):
        words = [found.span() for found in re.finditer(rb"[\w.]+", content)] or [(0, 0)]
        start, end = draw.choice(words) if draw.random() < 0.6 else (at := draw.randint(0, len(content)), at)
        other = slice(*draw.choice(words))
        lines = content.split(b"\n")
        content = draw.choices(
            [
                content[:start] + draw.choice(ODD).encode() + content[end:],
                content[:start] + content[other] + content[end:],
                content[:start] + draw.randbytes(1) + content[start + 1 :],
                content[:start] + content[end + draw.randrange(20) :],
                content[:start],
                b"\n".join(draw.choices(lines, k=len(lines))),
            ],
            [10, 5, 2, 2, 1, 1],
        )[0]
    return content


def cases(count, make):
    """Most are refused, but some must get through, or nothing past the first check is being tried."""
    passed = 0
    for seed in range(count * TIMES):
        try:
            make(random.Random(seed))
            passed += 1
        except InputError as error:
            message = str(error)
            assert re.search(r"[a-z]{2} [a-z]", message), seed
            assert len(message) < 10_000, seed
        except Exception as error:
            raise AssertionError(f"Seed {seed} gave {error!r}.") from error
    assert 0 < passed < count * TIMES


def answering(content, draw, use, indented=False):
    """As a user would who takes any of the answers that are offered."""
    reading = Reading()
    for _ in range(5):
        try:
            return use(read_table(content, reading, indented=indented))
        except Question as question:
            if not question.answers:
                raise
            reading = Reading(**draw.choice(list(question.answers.values()))).over(reading)
    return use(read_table(content, reading, indented=indented))


def as_life_data(table):
    is_life_table(table)
    table_as_csv(table)
    records = life_records(table)
    assert set(records.rows.tolist()) == set(range(len(table)))
    assert ((records.entry <= records.earliest) & (records.earliest <= records.latest) & (records.count >= 0)).all()


def test_damaged_text_tables():
    def one(draw):
        content = draw.choice(list(SAME.values())).encode(draw.choice(["utf-8"] * 5 + ["utf-16", "cp1251"]), "replace")
        answering(damaged(content, draw), draw, as_life_data)

    cases(1000, one)


@pytest.mark.parametrize("write", [xlsx, ods])
def test_workbooks_with_damaged_parts(write):
    parts = parts_of(write(Data=ROWS, Notes=[["Notes"]]))
    names = [name for name in parts if re.search("sheet|content|styles|workbook|Strings|rels", name)]

    def one(draw):
        name = draw.choice(names + [name for name in names if re.search("sheet1|content", name)] * 5)
        answering(packed(parts | {name: damaged(parts[name], draw)}), draw, as_life_data)

    cases(200, one)


@pytest.mark.parametrize("write", WRITERS)
def test_workbooks_with_damaged_bytes(write):
    whole = write(*ROWS[:3])
    # Most of a small .xls is padding.
    places = [n for n in range(len(whole)) if write is not xls or any(whole[max(0, n - 3) : n + 1])]

    def one(draw):
        content = bytearray(whole)
        for place in draw.choices(places, k=draw.choice([1, 2, 8])):
            content[place] = draw.choice([0, 1, 0x7F, 0xFF, draw.randrange(256)])
        answering(bytes(content), draw, as_life_data)

    cases(200, one)


def test_damaged_parts_lists():
    def as_system(table):
        study = {"kind": "system", "time": 100}
        runner.check(with_elements(study, read_elements(table, study)), Folder())

    def one(draw):
        content = damaged(draw.choice(PARTS_LISTS).encode(), draw)
        answering(content, draw, draw.choice([read_equipment, as_system]), indented=True)

    cases(600, one)


def test_damaged_study_files():
    studies = [registry.example(name) for name in ("gas_laser", "bridge", "short_test", "repairable_pair")]
    texts = [write(study).encode() for study in studies for write in (write_document, json.dumps)]

    def one(draw):
        document = read_document(decode(damaged(draw.choice(texts), draw)))
        json.dumps(document, ensure_ascii=False).encode()
        runner.check(document, Folder())

    cases(400, one)


def test_damaged_open_psa_models():
    cases(
        600, lambda draw: runner.check({"kind": "system", **read_open_psa([("m", damaged(OPEN_PSA, draw))])}, Folder())
    )
