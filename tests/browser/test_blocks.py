"""Blocks on a page: every chart style, and the downloads."""

import csv
import io
from itertools import combinations
from pathlib import Path

import pytest
from django.template.loader import render_to_string
from PIL import Image
from playwright.sync_api import expect

from reliability.reports.writing import write
from reliability.studies import runner
from reliability.studies.base import wording
from reliability.studies.base.blocks import Diagram, Table, as_json
from reliability.studies.base.results import Estimate
from reliability.studies.registry import EXAMPLES
from tests.browser.actions import press
from tests.charts import HOSTILE, every_style, timeline
from tests.reports.files import paper, words_in

FRAME = """<!doctype html><html lang="en" data-theme="light"><meta charset="utf-8"><title>Blocks</title>
<link rel="icon" href="/static/icon.svg">
<link rel="stylesheet" href="/static/bundle/main.css"><script type="module" src="/static/bundle/main.js"></script>
<main class="result">{}</main>"""


@pytest.fixture
def show(open_page, server):
    def shown(blocks, **options):
        page, body = open_page(**options), render_to_string("blocks/all.html", {"blocks": as_json(blocks)})
        page.route("**/blocks/", lambda route: route.fulfill(body=FRAME.format(body), content_type="text/html"))
        page.goto(f"{server.url}/blocks/")
        expect(page.locator(".plot:not([data-drawn])")).to_have_count(0)
        return page

    return shown


def downloaded(page, name):
    with page.expect_download() as download:
        press(page, name)
    return download.value.suggested_filename, Path(download.value.path()).read_bytes()


def test_every_style_draws_and_crowded_labels_keep_apart(show, shot):
    page = show(every_style())
    shot(page, "styles")
    labels = page.locator('[data-drawn="Labels"] .annotation-text')
    expect(labels).to_have_count(9)
    for a, b in combinations([label.bounding_box() for label in labels.all()], 2):
        across = min(a["x"] + a["width"], b["x"] + b["width"]) - max(a["x"], b["x"])
        down = min(a["y"] + a["height"], b["y"] + b["height"]) - max(a["y"], b["y"])
        assert min(across, down) < 1
    expect(page.locator('[data-drawn="Zones"]')).to_contain_text("unacceptable")


def test_a_large_timeline_has_patterns_in_its_legend_and_zooms(show, shot):
    page = show([timeline(rows=100, spans=30)])
    shot(page, "timeline")
    expect(page.locator(".barlayer .point")).to_have_count(3000)
    expect(page.locator('.legend path[style*="url("]')).to_have_count(3)

    def length():
        return page.locator(".plot").evaluate("plot => plot.layout.xaxis.range[1] - plot.layout.xaxis.range[0]")

    whole = length()
    press(page, "Zoom in")
    assert length() == pytest.approx(whole / 2)
    press(page, "Show all")
    assert length() == pytest.approx(whole)


def test_users_text_stays_text_in_every_style(show):
    page = show(every_style(HOSTILE))
    for name in HOSTILE:
        expect(page.locator('[data-drawn="Areas"] .legend')).to_contain_text(name)
        expect(page.locator('[data-drawn="Rows"]')).to_contain_text(name[:30])
    expect(page.locator('[data-drawn="Rows"] .barlayer .point')).to_have_count(len(HOSTILE))
    expect(page.locator(".plot svg a, main b, main img")).to_have_count(0)


def test_a_plot_downloads_as_png_and_svg_under_its_title(show):
    page = show(every_style()[3:4])
    name, content = downloaded(page, "Download the plot as PNG")
    assert (name, Image.open(io.BytesIO(content)).format) == ("Zones.png", "PNG")
    name, content = downloaded(page, "Download the plot as SVG")
    assert name == "Zones.svg"
    assert all(words in content for words in (b">Zones<", b">unacceptable<"))


def test_a_diagram_downloads_with_its_styles(show):
    page = show([Diagram("States", "states", {"transitions": [["<up>", "down", 0.1]], "start": "<up>", "up": []})])
    assert "<up>" in words_in(downloaded(page, "Download the diagram as SVG")[1])
    picture = Image.open(io.BytesIO(downloaded(page, "Download the diagram as PNG")[1])).convert("RGB")
    assert (0xFD, 0xE8, 0xE6) in {colour for _, colour in picture.getcolors(1 << 16)}


def test_the_html_report_fits_a_phone(open_page, shot):
    page = open_page(viewport={"width": 375, "height": 700})
    blocks = runner.run_file(EXAMPLES / "pump_station.yaml").blocks()
    page.set_content(write(paper(*blocks, timeline(), title="x" * 80), "html").decode())
    shot(page, "html-phone")
    assert page.evaluate("document.documentElement.scrollWidth") == 375
    assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0)")
    assert all(badge.bounding_box()["x"] < 250 for badge in page.locator(".badge").all())


@pytest.mark.parametrize(("locale", "separator", "third"), [("en-GB", ",", "0.3333"), ("ru-RU", ";", "0,3333")])
def test_a_table_downloads_whole_with_exact_numbers_and_no_formulas(show, locale, separator, third):
    life = wording.estimated(Estimate(value=1 / 3, lower=-1, upper=2))
    page = show([Table("Ресурс", ["=Name", "Life"], [[name, life] for name in HOSTILE * 50])], locale=locale)
    expect(page.get_by_text("The first 500 of 600 rows")).to_be_visible()
    page.wait_for_load_state("networkidle")
    name, content = downloaded(page, "Download the table as CSV")
    assert (name, content[:3]) == ("Ресурс.csv", b"\xef\xbb\xbf")
    header, *rows = csv.reader(io.StringIO(content.decode("utf-8-sig")), delimiter=separator)
    assert header == ["'=Name", "Life", "Life: lower", "Life: upper"]
    assert [row[0] for row in rows] == ["'" * (name[0] in "=+-@") + name for name in HOSTILE * 50]
    assert rows[0][1:] == [third + "3" * 12, "-1", "2"]
