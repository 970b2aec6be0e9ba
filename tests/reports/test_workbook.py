import math

import pytest

from reliability.reports import cells
from reliability.studies import registry, runner
from reliability.studies.base import wording
from reliability.studies.base.blocks import Table, as_json
from reliability.studies.base.results import Estimate
from tests.charts import every_style
from tests.helpers import outcome
from tests.reports.files import paper, rows, workbook


def exactly(*numbers):
    return [pytest.approx(number, rel=1e-15, abs=0) for number in numbers]


def test_the_lasers_figures_are_unrounded_and_intervals_have_two_columns():
    done = runner.run_file(registry.EXAMPLES / "gas_laser.yaml")
    book, result = workbook(paper(*done.blocks())), done.result
    figures = {row[0]: row[1:5] for row in rows(book["Report"])}
    assert figures["Reliability"] == [*exactly(0.9936 * 0.9978, result.lower, result.upper), None]
    assert figures["Equivalent MTBF"] == [pytest.approx(-1000 / math.log(0.9936 * 0.9978), rel=1e-12), None, None, "h"]
    header, _, pulsed, _ = rows(book["Functions and operating modes"])
    level, own = "90\u00a0% interval", result.functions["pulsed"]
    assert header[:4] == ["Function", "Reliability", f"{level}: lower", f"{level}: upper"]
    assert pulsed[:4] == ["pulsed", *exactly(own.reliability, own.lower, own.upper)]
    assert ["laser", "works: any", "pulsed"] in rows(book["The model"])


def test_probability_paper_gives_per_cent_failed_and_not_its_own_scale():
    blocks = outcome("life_fit", life={"model": "weibull", "shape": 2, "scale": 100}).blocks()
    header, *points = (row[:3] for row in rows(workbook(paper(*blocks))["Data of the plots"]))
    assert header == ["Series", "Age, h", "Failed, %"]
    for _, age, failed in points[:60]:
        assert failed == pytest.approx(-100 * math.expm1(-((age / 100) ** 2)))


def test_plots_give_their_categories_by_name():
    bars, *_, timeline = map(cells.of_chart, as_json(every_style()))
    assert bars.rows[0] == ["Alpha", "Alpha", 3, 2.5, 4]
    assert timeline.header == ["Series", "Time, h: from", "Time, h: to", "Row"]


def test_words_among_numbers_infinite_bounds_and_units_are_kept():
    lives = [wording.estimated(Estimate(value=2.5, lower=1, upper=math.inf), "km"), "too few units", "–"]
    table = Table(
        "Lives", ["Name", "Life"], [[name, life] for name, life in zip(["007", "1e3", "TRUE"], lives, strict=True)]
    )
    assert rows(workbook(paper(table))["Lives"]) == [
        ["Name", "Life, km", "Life, km: lower", "Life, km: upper"],
        ["007", 2.5, 1, "∞"],
        ["1e3", "too few units", None, None],
        ["TRUE", None, None, None],
    ]


def test_text_that_looks_like_the_files_own_markup_is_kept():
    names = ["<r><t>x</r>", "{=SUM(A1)}", "https://example.org", "=1+1"]
    sheet = workbook(paper(Table("Names", ["Name"], [[name] for name in names])))["Names"]
    assert rows(sheet, 4) == [[name] for name in names]
    assert sheet["A7"].quotePrefix


def test_every_table_gets_a_sheet_whatever_its_title():
    titles = ["a/b:[c]*?", "'quoted'", "History", "report", "", "x" * 40, "X" * 41, "😀" * 31]
    book = workbook(paper(*(Table(title, ["Name"], [[f"in {title}"]]) for title in titles)))
    assert [sheet["A4"].value for sheet in book.worksheets[1:]] == [f"in {title}" for title in titles]
    assert all(len(name.encode("utf-16-le")) <= 62 and name != "History" for name in book.sheetnames)


def test_a_large_system_keeps_every_row():
    elements = {f"e{n}": {"probability": 1e-4} for n in range(300)}
    done = outcome("system", time=1, elements=elements, functions={"top": {"all": list(elements)}})
    assert len(rows(workbook(paper(*done.blocks()))["Elements"], 4)) == 300


@pytest.mark.parametrize("value", [116_000, -2.5, 8.62e-6, 1.23e12, 0])
def test_the_text_of_an_old_run_is_read_back(value):
    assert cells.read_back(str(wording.number(value))) == {"value": value}
