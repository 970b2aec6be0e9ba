"""What holds for every format."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from reliability.errors import InputError
from reliability.reports.paper import Paper, Section, with_warnings
from reliability.reports.writing import write
from reliability.studies import registry, runner
from reliability.studies.base.blocks import Figure, Figures, Finding, Notes, Paragraphs, Table, as_json
from tests.charts import HOSTILE, every_style
from tests.helpers import outcome
from tests.reports.files import Html, pages, paper, pdf_text, rows, squeezed, words_in, workbook

EXAMPLES = [name for entry in registry.KINDS.values() for name in entry.examples]
FIRST_FIELDS = {"name", "style", "x", "y", "y2", "x_low", "x_high", "colour", "labels", "in_legend"}


def example(name):
    return runner.run_file(registry.EXAMPLES / f"{name}.yaml").blocks()


def as_first_released(block):
    old = {key: value for key, value in block.items() if key not in ("values", "zones", "advice")}
    if block["type"] == "chart":
        del old["rows"]
        old["series"] = [{key: own[key] for key in FIRST_FIELDS} for own in block["series"]]
    if block["type"] == "figures":
        old["items"] = [{key: own[key] for key in ("label", "value", "note")} for own in block["items"]]
    return old


def all_cells(book):
    return [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.value is not None]


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_example_is_written_in_every_format(name):
    blocks = example(name)
    report, finding = paper(*blocks), blocks[0]["text"]
    titles = [block["title"] for block in blocks if block["type"] in ("table", "notes", "diagram")]
    text, html = pdf_text(report), Html(report)
    cells = " ".join(str(cell.value) for cell in all_cells(workbook(report)))
    for words in (finding, *titles):
        assert squeezed(words) in text
        assert words in html.text
        assert words in cells
    assert all(address.startswith("data:") for address in html.addresses)
    assert all(words_in(picture) for picture in html.pictures)


@pytest.mark.parametrize("name", ["gas_laser", "generator_fans"])
def test_blocks_stored_by_the_first_release_are_written_with_their_rounded_numbers(name):
    blocks = example(name)
    old, new = paper(*map(as_first_released, blocks)), paper(*blocks)
    assert pdf_text(old) == pdf_text(new)
    assert Html(old).text == Html(new).text
    title = "Elements" if name == "gas_laser" else "Parameters"
    for rounded, exact in zip(rows(workbook(old)[title]), rows(workbook(new)[title]), strict=True):
        assert rounded == [pytest.approx(cell, rel=0.02) if isinstance(cell, float) else cell for cell in exact]


def test_users_text_stays_text_wherever_it_stands():
    elements = {name: {"tested": {"units": 20, "failures": 1}} for name in HOSTILE}
    system = outcome("system", time=1, elements=elements, functions={"#top": {"all": HOSTILE}}, samples=1000)
    every = " ".join(HOSTILE)
    blocks = [
        Finding(every),
        Figures([Figure(name, name, name) for name in HOSTILE]),
        Table(every, HOSTILE, [HOSTILE], every),
        Notes(every, HOSTILE),
        Paragraphs("\n".join(HOSTILE)),
        *every_style(HOSTILE)[:3],
    ]
    sections = [Section(every, [*with_warnings(system.blocks(), HOSTILE), *as_json(blocks)])]
    report = Paper(every, sections, every, [(name, name) for name in HOSTILE], HOSTILE, HOSTILE[8], [(every, every)])
    printed, html, cells = pages(report), Html(report), all_cells(workbook(report))
    text = squeezed("".join(page.extract_text() for page in printed))
    for name in HOSTILE:
        assert text.count(squeezed(name)) >= 12
        assert html.text.count(name) >= 12
        assert any(name in words_in(picture) for picture in html.pictures)
        assert sum(cell.value == name for cell in cells) >= 10
    assert not any(page.get("/Annots") for page in printed)
    assert not html.tags & {"a", "b", "script"}
    assert all(address.startswith("data:") for address in html.addresses)
    assert {cell.data_type for cell in cells} == {"s", "n"}
    assert not any(cell.hyperlink and cell.hyperlink.target for cell in cells)


@pytest.mark.filterwarnings("ignore:Glyph")
def test_characters_that_no_file_can_hold_become_spaces():
    odd = "a\x00b\x1bc\ud800d\u202ee\uffff日本"
    report = paper(Finding(odd), *every_style([odd, *"bcdef"])[:1], title=odd)
    assert "abcde" in pdf_text(report)
    assert "a b c d e 日本" in Html(report).text
    assert workbook(report)["Report"]["A1"].value == "a b c d e 日本"


def test_threads_write_the_same_bytes_as_one_alone():
    report, suffixes = paper(*every_style()[:2]), ["pdf", "html", "xlsx"]
    alone = [write(report, suffix) for suffix in suffixes]
    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(lambda suffix: write(report, suffix), suffixes * 3)) == alone * 3


def test_empty_blocks_are_written():
    report = paper(Figures([]), Table("No rows", ["a"], []), Table("", [], []), Notes("", []), Paragraphs(""), title="")
    assert "Norows" in pdf_text(report)
    assert "No rows" in Html(report).text
    assert rows(workbook(report)["No rows"]) == [["a"]]


def test_an_unknown_format_is_refused():
    with pytest.raises(InputError, match=r"\.pdf, \.xlsx or \.html"):
        write(paper(), "docx")
