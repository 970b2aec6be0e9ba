"""Tables as other programs write them, and the ways in which a row could go astray."""

import math
import random

import pytest

from reliability.errors import InputError
from reliability.formats.tables import limits
from reliability.formats.tables.cells import numbers
from reliability.formats.tables.life import is_life_table, life_records
from reliability.formats.tables.read import read_table
from reliability.formats.tables.table import Reading
from reliability.formats.tables.write import table_as_csv

NEVER = math.inf
RIGHT_CENSORED = [(948.5, 948.5), (1832.25, 1832.25), (2000, NEVER)]
ANY_CENSORING = [(0, 10), (10, 20), (30, 30), (40, NEVER)]


def table(content, **reading):
    return read_table(content.encode() if isinstance(content, str) else content, Reading(**reading))


def read(content, **reading):
    records = life_records(table(content, **reading))
    return sorted(zip(records.earliest.tolist(), records.latest.tolist(), strict=True))


def notes(content, **reading):
    found = table(content, **reading)
    return " ".join(found.ignoring(life_records(found).used))


SAME = {
    "R write.csv": '"","time","status"\n"1",948.5,1\n"2",1832.25,1\n"3",2000,0\n',
    "R write.csv2": '"";"time";"event"\n"1";948,5;TRUE\n"2";1832,25;TRUE\n"3";2000;FALSE\n',
    "R write.table": '"time" "status"\n"1" 948.5 "failed"\n"4" 1832.25 "failed"\n"9" 2000 "in service"\n',
    "R write.table with tabs": "time\tstatus\n1\t948.5\t1\n2\t1832.25\t1\n3\t2000\t0\n",
    "R write.table with commas": '"time","status"\n"1",948.5,1\n"2",1832.25,1\n"3",2000,0\n',
    "R print": "     time status\n1  948.50      1\n2 1832.25      1\n3 2000.00      0\n",
    "R Surv": '"","x"\n"1"," 948.50 "\n"2","1832.25 "\n"3","2000.00+"\n',
    "R NA": '"failures","suspensions"\n948.5,2000\n1832.25,NA\n',
    "R's names": '"Number.in.State","State.F.or.S","State.End.Time"\n1,"F",948.5\n1,"F",1832.25\n1,"S",2000\n',
    "Weibull++": "State F or S\tTime to F or S (hr)\tSubset ID 1\nF\t948.5\tA\nF\t1832.25\tA\nS\t2000\t\n",
    "Minitab": "C1\tC2-T\nHours\tCensor\n948.5\tF\n1832.25\tF\n2000\tC\n",
    "Minitab's Data Display": "Data\n\nRow    Hours  Censor\n  1   948.50  F\n  2  1832.25  F\n  3  2000.00  C\n",
    "NumPy": "# time event\n9.485e+02 1.000e+00\n1.83225e+03 1.000e+00\n2.0e+03 0.000e+00\n",
    "pandas": ",time,event\n0,948.5,1.0\n1,1832.25,1.0\n2,2000.0,0.0\n",
    "psql": "  time   | status\n---------+--------\n   948.5 | F\n 1832.25 | F\n    2000 | S\n(3 rows)\n",
    "Markdown": "```\n| time | status |\n|---|:---:|\n| 948.5 | F |\n| 1832.25 | F |\n| 2000 | S |\n```\n",
    "aligned, with gaps": "Suspensions  Failures\n2000         948.5\n             1832.25\n",
    "aligned, with phrases": "Time to failure  State F or S\n948.5            F\n"
    "1 832.25         F\n2000             in service\n",
    "spaces and decimal commas": "time status\n948,5 F\n1832,25 F\n2000 S\n",
    "aligned, under a title with a comma": "Pump test, bench 2\n\nНаработка, ч  Статус\n       948,5  F\n"
    "    1 832,25  F\n        2000  S\n",
    "a title that begins with a year": "2024 field returns\nHours  State\n948.5  F\n1832.25  F\n2000  S\n",
    "one column under long titles": "Life test of pumps\nDate: 12.03.2024\n\nLife [cycles]\n948,5\n1 832,25\n2000+\n",
    "details above": "Bench,2\nExported,2024-01-05\ntime,status\n948.5,F\n1832.25,F\n2000,S\n",
    "groups above": "Test,Outcome of it\ntime,status\n948.5,F\n1832.25,F\n2000,S\n",
    "units below": "time,status\n(h),-\n948.5,F\n1832.25,F\n2000,S\n",
    "a total": "id,time,status\na,948.5,F\nb,1832.25,F\nc,2000,S\nTotal,4780.75,\n",
    "serials with #": "id,time,status\n#1,948.5,F\n#2,1832.25,F\n#3,2000,S\n",
    "numbers kept as text": 'time,status\n="948.5",F\n\'1832.25,F\n2000,S\n',
    "a second measure of use": "Hours,Miles,Flag\n948.5,10,F\n1832.25,20,F\n2000,30,S\n",
    "short rows": "time;status\n2000;S\n948,5\n1832,25\n",
    "a status under another name": "Hours,Befund\n948.5,Failed\n1832.25,FAILED.\n2000,ｏｋ\n",
    "a lone column with a unit": "Наработка, ч\n948,5\n1 832,25\n2 000+\n",
    "a last comma": "time,\n948.5,\n1832.25,\n2000+,\n",
    "a note of two lines": 'time,status,note\n948.5,F,"worn,\nthen cracked"\n1832.25,F,5" bolt\n2000,S,\n',
    "a stopwatch": "time,status\n948:30:00,F\n1832:15:00,F\n2000:00:00,S\n",
    "months by name": 'start,end,status\n1 Jan 2024,9-Feb-24 12:30,F\n01JAN2024,"March 17, 2024 8:15 AM",F\n'
    "2024/1/1,24 марта 2024 08:00,S\n",
    "dates as day numbers": "Start date,End date,Status\n45000,45039.5208333333333333,F\n45000,45076.34375,F\n"
    "45000,45083.3333333333333333,S\n",
}


@pytest.mark.parametrize("source", SAME)
def test_an_export_reads_as_the_clean_table(source):
    assert read(SAME[source]) == [pytest.approx(pair) for pair in RIGHT_CENSORED]


@pytest.mark.parametrize(
    "content",
    [
        "Number in State,Last Inspected (hr),State F or S,State End Time (hr)\n"
        "1,0,F,10\n1,10,F,20\n1,30,F,30\n1,40,S,40",
        "Start\tEnd\tFrequency\n*\t10\t1\n10\t20\t1\n30\t30\t1\n40\t*\t1\n",
        '"time1","time2"\nNA,10\n10,20\n30,30\n40,Inf\n',
        '"left","right"\nNA,10\n10,20\n30,30\n40,NA\n',
        '"x"\n"10-"\n"[10, 20]"\n"30"\n"40+"\n',
        "time,time_end,status\n10,NA,left\n10,20,interval\n30,NA,failed\n40,NA,suspended\n",
    ],
)
def test_every_tools_way_of_writing_intervals_is_read(content):
    assert read(content) == ANY_CENSORING


def test_a_lone_column_of_suspensions_holds_no_failure():
    assert read("Suspensions\n5\n6\n") == [(5, NEVER), (6, NEVER)]


def test_rs_counting_process_form_gives_the_age_at_entry():
    records = life_records(table("start,stop,status\n2,5,1\n0,7,0\n"))
    assert (records.entry.tolist(), records.latest.tolist()) == ([2, 0], [5, NEVER])


@pytest.mark.parametrize(
    ("content", "option", "reading", "records"),
    [
        ("time,status\n5,1\n6,2\n", "statuses.1", {"statuses": {1: "suspended", 2: "failed"}}, [(5, NEVER), (6, 6)]),
        ("time,event\n5,F\n6,T\n", "statuses.F", {"statuses": {"F": "suspended", "T": "failed"}}, [(5, NEVER), (6, 6)]),
        ("time\tstatus\n950\tF\n12.500\tF\n", "decimal", {"decimal": "comma"}, [(950, 950), (12500, 12500)]),
        ("installed,removed\n100,350\n", "dates", {"dates": "meter"}, [(250, 250)]),
        ("installed,removed\n2024-01-01,\n", "as_of", {"as_of": "2024-01-03"}, [(48, NEVER)]),
        ("N,time\n1,5\n2,5\n3,5\n4,5\n", "ignore", {"ignore": ["N"]}, [(5, 5)] * 4),
        ("5,F\n6,S\n", "header_row", {"header_row": 0, "columns": {"time": "column 1"}}, [(5, 5), (6, NEVER)]),
        ("5,1\n6,0\n", "separator", {"separator": "none"}, [(5.1, 5.1), (6, 6)]),
        ("Odometer,Car\n5,a\n", "columns.time", {"columns": {"time": "Odometer"}}, [(5, 5)]),
        ("time,status\n5,F\nSigned by A. B.\n", "last_row", {"last_row": 2}, [(5, 5)]),
        ("time,time\n5,7\n", "columns.time", {"columns": {"time": "time (2)"}}, [(7, 7)]),
    ],
)
def test_what_could_be_read_two_ways_is_asked_and_the_answer_settles_it(content, option, reading, records):
    with pytest.raises(InputError, match=f"reading.{option}"):
        read(content)
    assert read(content, **reading) == records


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ('time,status,note\n5,F,"bent\n6,F,x\n7,S,"cracked"\n', "Row 2 opens a quote"),
        ('time,note,status\n5,x,F\n6,"bent,S\n', "Row 3 opens a quote"),
        ("id,time,status\na,5,F\nSubtotal,5,\nb,6,F\n", "Row 3, column 'id': 'Subtotal' marks a sum"),
        ("time,status\n5,NA\n", "Row 2, column 'status': 'NA' is not a known status"),
        ("time,count\n5,NA\n", "Row 2, column 'count': 'NA' is not a number"),
        ("time,mode\n5,#N/A\n", "Row 2, column 'mode': '#N/A' is not a value"),
        ("NA\n5\n6\n", "Row 1, column 'time': 'NA'"),
        ("time\n10²\n", "Row 2"),
        ('time\n"1,234.5"\n"1,23"\n', "Row 3, .* The other numbers have a decimal point"),
        ("id,failures,suspensions\na,5,\nb,,\n", "Row 3, .* leaves the row with no time"),
        ("time,status\n948,5,F\n1832,25,F\n", "Row 2 has more cells"),
        ("time,status\n1,5,F\n2,5,F\n", "Row 2 has more cells"),
        (b"%PDF-1.4\n" + bytes(range(256)) * 4, "not text"),
    ],
)
def test_a_row_that_cannot_be_trusted_is_refused_by_its_number(content, words):
    with pytest.raises(InputError, match=words):
        read(content)


@pytest.mark.parametrize(
    ("content", "reading", "words"),
    [
        (SAME["a total"], {}, "skipped as totals: 5"),
        (SAME["units below"], {}, "Row 2 was read as the columns' units"),
        (SAME["a status under another name"], {}, "'Befund' was read as the status"),
        ("time,status\n# 4,F\n5,F\n", {}, "skipped as comments: 2"),
        ("start,end\n2024-01-01,\n", {"as_of": "2024-02-01"}, "suspended on 2024-02-01: 1"),
        ("time,count\n5,\n6,2\n", {}, "no count were read as one unit each: 1 of 2"),
        ("time\n5\n\n6\n", {}, "Empty rows between the values were skipped: 1"),
        ("time\n5\n7\n8\n9\n29\n", {}, "row 6 is the sum of those above it"),
        ("time\n5\n6\nSigned: A. B.\n", {"last_row": 3}, "below row 3 were left out: 1"),
        ("time,mode\n5,磨损裂纹\n".encode("gbk"), {}, "reading.encoding"),
    ],
)
def test_whatever_is_skipped_or_assumed_is_said(content, reading, words):
    assert words in notes(content, **reading)


@pytest.mark.parametrize(
    ("mode", "encoding", "reading"),
    [
        ("Усталостная трещина", "cp1251", {}),
        ("износ", "cp1251", {}),
        ("Ermüdung, dégât à 65 °C", "cp1252", {}),
        ("Износ", "utf-16-le", {}),
        ("Износ", "utf-16-be", {}),
        ("磨损", "gbk", {"encoding": "gbk"}),
    ],
)
def test_text_keeps_its_letters_in_any_encoding(mode, encoding, reading):
    found = table(f"time;mode\r\n5;{mode}\r\n".encode(encoding), **reading)
    assert (found.columns[1], found.notes) == ([mode], [])


def test_text_that_looks_the_same_is_the_same():
    assert set(table("time,mode\n1,dégât\n2,de\u0301ga\u0302t\0\n3,\x1b[31mdégât\x1b[0m\n").columns[1]) == {"dégât"}


@pytest.mark.parametrize(
    ("content", "is_life"),
    [
        ("serial,time\n101,5\n102,x\n", True),
        ("time,status,temperature\n5,F,150\n", True),
        ("time,c\n5,1\n6,0\n", True),
        ("unit,time,wear\nA,0,0.1\nA,10,0.3\n", False),
        ("unit,time,status\nA,5,failed\nA,9,end\n", False),
        ("time,voltage\n0,0.001\n0.01,-0.002\n", False),
        ("0.1\n-0.2\n-0.3\n0.1\n-0.2\n", False),
        ("frequency,density\n1,1e-9\n", False),
        ("time,state,depth\nshort,ground,14.3\nlong,polished,3.6\n", False),
        ("supplier,strength,result\nA,14,ok\nB,3,fail\n", False),
    ],
)
def test_only_what_is_surely_life_data_is_held_to_its_rules(content, is_life):
    assert is_life_table(table(content)) == is_life


@pytest.mark.parametrize("seed", range(30))
def test_numbers_come_back_from_any_locale_and_separator(seed):
    draw = random.Random(seed)
    values = [1234.5, *(round(10 ** draw.uniform(-1, 7), draw.randrange(5)) for _ in range(draw.randrange(1, 40)))]
    group, mark = draw.choice([("", "."), (",", "."), ("", ","), (".", ","), ("\xa0", ","), ("'", ".")])
    cells = [f"{value:,}".translate({ord(","): group, ord("."): mark}) for value in values]
    separator, end = draw.choice(",;\t|"), draw.choice(["\n", "\r\n", "\r"])
    lines = [f"Value{separator}Unit", *(f'"{cell}"{separator}A' for cell in cells)]
    found = table(end.join(lines).encode(draw.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"])))
    assert numbers(found, 0).tolist() == values
    assert numbers(table(table_as_csv(found)), 0).tolist() == values


def test_a_long_table_keeps_every_row_and_its_number():
    lines = [f"{row},F" if row % 997 else "" for row in range(2, 30_000)]
    found = table("\n".join(["time,status", *lines]))
    assert numbers(found, 0).tolist() == list(found.row_numbers) == [n for n in range(2, 30_000) if n % 997]


def test_a_download_holds_no_formula():
    cells = ["=1+1", "+cmd", "-A1", "@SUM(A1)", "-5", "+5"]
    written = table_as_csv(table("\n".join(["time;=name", *(f"1;{cell}" for cell in cells)]))).decode("utf-8-sig")
    assert written.split() == ["time,'=name", "1,'=1+1", "1,'+cmd", "1,'-A1", "1,'@SUM(A1)", "1,-5", "1,+5"]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (lambda: b"time\n" + b"1\n" * (limits.MOST_ROWS * 6 // 5), "at most 20 000 000 rows"),
        (lambda: b"c," * 501 + b"\n" + b"1," * 501, "500 columns"),
        (lambda: b"time\n" + b"1" * (2 << 20), "Line 2 is longer"),
        (lambda: b'time,note\n1,"' + b"x\n" * 100_000, "quote"),
    ],
)
def test_a_table_past_the_limits_is_refused(content, words):
    with pytest.raises(InputError, match=words):
        table(content())
