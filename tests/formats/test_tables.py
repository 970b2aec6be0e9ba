import io
import math

import openpyxl
import pytest

from reliability.errors import InputError
from reliability.formats.tables.life import life_records
from reliability.formats.tables.read import read_table
from reliability.formats.tables.table import Reading

EXPECTED = [(948.5, 948.5), (1832.25, 1832.25), (2000, math.inf)]


def read(content, **reading):
    records = life_records(read_table(content.encode() if isinstance(content, str) else content, Reading(**reading)))
    return sorted(zip(records.earliest.tolist(), records.latest.tolist(), strict=True))


def workbook(*rows):
    book, out = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(out)
    return out.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        "time,status\n948.5,failed\n1832.25,\n2000,suspended",
        '\ufeffHours,Censored\r\n948.5,0\r\n"1,832.25",no\r\n"2,000",TRUE\r\n',
        "Испытания насосов;;\n;;\n№;Наработка, ч;Состояние\n1;948,5;отказ\n2;1 832,25;отказ\n3;2000;исправен\n".encode(
            "cp1251"
        ),
        "State F or S\tState End Time\nF\t948.5\nF\t1832.25\nS\t2000\n".encode("utf-16"),
        '"time","status"\n"948.5","failed"\n"1832.25","failed"\n"2000","suspended"',
        "sep=|\nage (h)|event\n948.5|1\n1832.25|1\n2000|0",
        "# bench 2\ntime    status\n948.5   F\n1832.25  F\n2000    in service\n",
        "948,5\n1832,25\n2000+\n",
        "Failures,Suspensions\n948.5,2000\n1832.25,\n",
        "start,end\n948.5,948.5\n1832.25,1832.25\n2000,*\n",
        "Installed;Removed;Status\n13.03.2024 08:00;21.04.2024 20:30;F\n2024-01-01;2024-03-17 "
        "08:15;F\n01.01.2024;24.03.2024 08:00;S\n",
        workbook(
            ["Bench 2"],
            [],
            [None, "Time", "Status"],
            [None, 948.5, "failed"],
            [None, "1832.25", "failed"],
            [None, 2000, "OK"],
        ),
    ],
)
def test_a_table_as_people_save_it_reads_as_the_clean_one(content):
    assert read(content) == EXPECTED


@pytest.mark.parametrize(
    ("content", "words", "reading", "first"),
    [
        ('time\n"1,234"\n', "reading.decimal", {"decimal": "comma"}, (1.234, 1.234)),
        ("time;status\n1.234;F\n", "reading.decimal", {"decimal": "comma"}, (1234, 1234)),
        ("time,censor\n5,1\n", "reading.censor", {"censor": "suspended"}, (5, math.inf)),
        ("start,end\n03/04/2024,04/04/2024\n", "reading.dates", {"dates": "day_first"}, (24, 24)),
        ("time,status\n5,scrapped\n", "reading.statuses.scrapped", {"statuses": {"Scrapped": "failed"}}, (5, 5)),
        ("age,hours\n5,7\n", "reading.columns.time", {"columns": {"time": "hours"}}, (7, 7)),
    ],
)
def test_an_ambiguous_table_is_refused_with_the_option_that_settles_it(content, words, reading, first):
    with pytest.raises(InputError, match=words):
        read(content)
    assert read(content, **reading) == [first]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("time,status\n10,failed\n\n12O,failed\n", "Row 4, column 'time': '12O' is not a number"),
        ("time,status\nx,failed\n10,failed\n20,failed\n", "Row 2, column 'time': 'x'"),
        ("time\nx\n10\n20\n", "Row 2, column 'time': 'x'"),
        ("1O\n20\n30\n", "Row 1, column 'time': '1O'"),
        ("time,status\n,failed\n5,failed", "Row 2, column 'time': the empty cell"),
        ("time,status\n5,failed\n#N/A,failed", "Row 3"),
        ("time\n5\nnan\n", "Row 3"),
        ("time,status\n948,5,failed\n", "Row 2 has more cells"),
        ("time,count\n5,1.5\n", "whole number"),
        ("time,status\n5+,failed\n", "against its status"),
        ("time,status,time_end\n5,interval,4\n", "later than its time"),
        ("time,entry\n5,5\n", "earlier than the row's time"),
        ("", "empty"),
        (workbook(["time"], [5], ["#DIV/0!"], [7]), "Cell A3 holds an error"),
        (workbook(["time"], [5], ["=A2*2"], [7]), "Cell A3 holds a formula"),
    ],
)
def test_no_row_is_dropped_or_guessed(content, words):
    with pytest.raises(InputError, match=words):
        read(content)


@pytest.mark.parametrize(
    ("content", "reading", "doubt"),
    [
        (b"time\tstatus\n6.700\tF\n12.345\tS\n", {}, True),
        (b"time\n950\n6.789\n", {}, True),
        (workbook(["time"], ["6.700"], [948.5]), {}, True),
        (b"time\tstatus\n6.700\tF\n12.345\tS\n", {"decimal": "point"}, False),
        (b"time\tstatus\n6.700\tF\n0.345\tS\n", {}, False),
        (b"time\n6.700e0\n1.234e1\n", {}, False),
        (b"time\tload\n6.700\t1.5\n", {}, False),
        (b"time,status\n6.700,F\n12.345,S\n", {}, False),
        (workbook(["time"], [6.789], [12.345]), {}, False),
    ],
    ids=range(9),
)
def test_a_point_that_may_separate_thousands_is_not_guessed_in_silence(content, reading, doubt):
    table = read_table(content, Reading(**reading))
    assert any(6 < time < 7 for time in life_records(table).earliest)
    assert any("If it separates thousands, set reading.decimal" in note for note in table.notes) == doubt
