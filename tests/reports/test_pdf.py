from reliability.reports.printing import printed
from reliability.reports.tables import fitted_to
from reliability.studies import registry, runner
from reliability.studies.base.blocks import Finding, Table, as_json
from tests.charts import every_style
from tests.reports.files import pages, paper, pdf_text, squeezed


def test_cyrillic_is_text_in_embedded_fonts_and_plots_are_vectors():
    names = ["Насос", "Клапан", "Ёмкость", "Щит", "Їжак"]
    (page,) = pages(paper(Finding("Требование выполнено.", "meets"), every_style(names)[0], title="Отчёт"))
    assert all(squeezed(word) in squeezed(page.extract_text()) for word in [*names, "Отчёт", "Требование выполнено."])
    assert not page.images
    for font in page["/Resources"]["/Font"].values():
        assert {"/FontFile2", "/FontFile3"} & set(font["/DescendantFonts"][0]["/FontDescriptor"])


def test_a_long_table_runs_over_numbered_pages_under_its_header():
    table = Table("Parts", ["Designation", "Count"], [[f"part-{n}", str(n)] for n in range(150)])
    texts = [squeezed(page.extract_text()) for page in pages(paper(table, footer="Draft"))]
    assert len(texts) > 2
    for number, text in enumerate(texts, 1):
        assert all(words in text for words in ("DesignationCount", "Draft", f"Page{number}of{len(texts)}"))
    assert "part-149" in texts[-1]


def test_a_wide_table_is_split_and_nothing_leaves_the_page():
    table = Table(
        "Wide", ["Name", *(f"Column{n}" for n in range(30))], [["n" * 300, *(f"0.1234{n}" for n in range(30))]]
    )
    places = []
    for page in pages(paper(table)):
        page.extract_text(visitor_text=lambda text, page, own, *_: text.strip() and places.append(page[4] + own[4]))
    assert 50 < min(places) < max(places) < 545
    text = pdf_text(paper(table))
    assert text.count("Name") > 2
    assert all(f"0.1234{n}" in text for n in range(30))


def test_detail_is_cut_short_and_says_so():
    text = pdf_text(paper(Table("Detail", ["Name"], [[f"part-{n}."] for n in range(50)], folded=True)))
    assert "part-19." in text
    assert "part-20." not in text
    assert squeezed("The first 20 of 50 rows") in text


def test_of_rival_charts_the_best_is_printed_and_of_different_views_each():
    blocks = printed(runner.run_file(registry.EXAMPLES / "generator_fans.yaml").blocks())
    titles = [plot["title"] for block in blocks if block["type"] == "plots" for plot in block["plots"]]
    assert [title.split(": ")[0] for title in titles] == ["Probability paper", *["The models over time"] * 3]


def test_in_a_crowded_table_each_interval_stands_beneath_its_value():
    cell = "0.9914 (0.9888 to 0.9937)"
    roomy, crowded = (
        fitted_to(as_json([Table("", ["Name", *"v" * count], [["pump (1 to 2)", *[cell] * count]])])[0], 493)
        for count in (1, 5)
    )
    assert roomy["rows"][0][1] == (cell, "")
    assert crowded["rows"][0][:2] == [("pump (1 to 2)", ""), ("0.9914", "0.9888 to 0.9937")]
    assert len(crowded["parts"]) == 1
