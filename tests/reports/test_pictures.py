import random
import re
from itertools import combinations

import pytest
from matplotlib.figure import Figure

from reliability.reports.diagrams.graph import Graph, Link
from reliability.reports.diagrams.shapes import PAGE_HEIGHT, PAGE_WIDTH, Box
from reliability.reports.diagrams.sheets import sheets
from reliability.reports.plots.figure import pictures
from reliability.reports.plots.overlay import Overlay
from reliability.reports.plots.scales import Scale, ticks_of
from reliability.studies.base.blocks import Axis, Chart, Mark, Series, Zone, as_json
from tests.charts import every_style, timeline
from tests.reports.files import words_in

STYLES = ["line", "dashed", "steps", "points", "band", "rows", "ranges", "bars", "areas", "labels", "timeline"]


def drawn(chart):
    return pictures(as_json([chart])[0], 240)


def logic(**content):
    drawing = sheets({"form": "logic", "content": content})
    assert all(own.width <= PAGE_WIDTH + 0.1 and own.height <= PAGE_HEIGHT + 0.1 for own in drawing.pictures)
    return [word for own in drawing.pictures for word in words_in(own.svg)], drawing


def test_every_style_is_drawn_with_its_words():
    for chart in every_style():
        (picture,) = drawn(chart)
        named = [*(own.name for own in chart.series), *(own.label for own in [*chart.marks, *chart.zones])]
        assert {chart.x.title, *named, *(chart.series[0].labels or [])} <= set(words_in(picture.svg))


def test_a_tall_timeline_goes_on_over_pages():
    parts = [
        [word for word in words_in(own.svg) if re.search(r"(Pump|Assembly) \d", word)] for own in drawn(timeline(100))
    ]
    assert [len(part) for part in parts] == [50, 50]


def test_crowded_labels_do_not_overlap():
    scale = Scale(0, 10, log=False)
    overlay = Overlay(Figure().add_subplot(), {"x": scale, "y": scale}, 200, 150)
    overlay.draw(as_json(every_style())[2])
    boxes = [text.get_window_extent() for text in overlay.axes.texts]
    assert len(boxes) == 9
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))


@pytest.mark.parametrize(
    ("start", "end", "log"), [(0.999999, 1, False), (0, 3e-9, False), (2, 3, True), (1e-12, 9, True)]
)
def test_ticks_differ_and_say_their_own_values(start, end, log):
    ticks = ticks_of({"ticks": None}, Scale(start, end, log), 200, across=True)
    assert len(ticks) > 1
    for place, label in ticks:
        power = label.translate(str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")).replace("×10", "e")
        assert float(re.sub("^10-", "1e-", power)) == pytest.approx(place, rel=1e-12, abs=0)


@pytest.mark.parametrize("seed", range(33))
def test_odd_numbers_never_stop_a_plot(seed):
    chance, style = random.Random(seed), STYLES[seed % len(STYLES)]
    pool = chance.sample(
        [0, 1, -1, 1e-320, 1e308, -1e308, float("nan"), float("inf"), 1 - 1e-16, 5], chance.randint(1, 3)
    )
    count = chance.choice([0, 1, 4])
    x, y, low, high = (chance.choices(pool, k=count) for _ in range(4))
    names = [f"row {n}" for n in range(count)]
    series = Series(
        "Odd", style, x, names if style in ("rows", "ranges", "timeline") else y, y, low, high, labels=names
    )
    axes = [Axis(side, chance.random() < 0.4, range=chance.choice([None, None, (pool[0], pool[-1])])) for side in "xy"]
    chart = Chart("", *axes, [series], [Mark("x", pool[0], "mark")], zones=[Zone("y", pool[0], None, "zone")])
    assert "Odd" in words_in(drawn(chart)[0].svg)


def test_a_vote_counts_working_members_in_a_block_diagram_and_failed_ones_in_a_tree():
    vote = {"top": {"at_least": 3, "of": list("abcd")}}
    assert "3/4" in logic(functions=vote)[0]
    assert "3/4" in logic(gates=vote)[0]
    assert "2/4" in logic(functions=vote, gates={"g": {"or": ["top"]}, "h": {"or": ["g"]}})[0]


@pytest.mark.parametrize(("section", "outer", "inner"), [("functions", "any", "all"), ("gates", "and", "or")])
def test_a_large_model_folds_onto_sheets_that_show_every_element(section, outer, inner):
    groups = {f"g{n}": {inner: [f"element_{n}_{m}" for m in range(16)]} for n in range(8)}
    words, drawing = logic(**{section: {"top": {outer: list(groups)}, **groups}}, top="top")
    assert len(drawing.pictures) > 1
    assert sorted(word for word in words if word.startswith("element")) == sorted(
        name for group in groups.values() for name in group[inner]
    )


def test_a_huge_model_says_what_is_left_out():
    chain = {f"g{n}": {"or": [f"g{n + 1}", f"e{n}"]} for n in range(3000)}
    assert "groups are left folded" in logic(gates=chain, top="g0")[1].note
    members = [f"e{n}" for n in range(500)]
    words, _ = logic(functions={"top": {"all": members}}, importance={"e444": 0.9})
    assert {"e444", "461 more"} <= set(words)


def test_a_loop_is_drawn_once():
    words, _ = logic(functions={"a": {"any": ["b", "x"]}, "b": {"any": ["a", "y"]}}, top="a")
    assert sorted(words) == ["a", "a", "b", "x", "y"]


@pytest.mark.parametrize("seed", range(20))
def test_no_two_boxes_of_a_graph_overlap(seed):
    chance = random.Random(seed)

    def box():
        return Box(chance.uniform(20, 120), chance.uniform(14, 50), 0, "<g/>")

    nodes = {name: box() for name in "abcdefg"}
    links = [Link(*chance.sample(list(nodes), 2), box()) for _ in range(12)]
    graph = Graph(nodes, links, last=chance.choice([None, "g"]), downward=bool(seed % 2))
    for a, b in combinations([item for column in graph.columns for item in column], 2):
        assert 2 * abs(a.along - b.along) > a.length + b.length or 2 * abs(a.across - b.across) > a.breadth + b.breadth


def test_a_long_chain_of_states_stands_upright_and_a_dense_one_is_left_to_the_workbook():
    def chain(moves):
        return sheets({"form": "states", "content": {"transitions": moves, "start": "state 0", "up": ["state 0"]}})

    (picture,) = chain([[f"state {n}", f"state {n + 1}", 0.25] for n in range(9)]).pictures
    assert picture.height > picture.width
    assert words_in(picture.svg).count("0.25") == 9
    dense = chain([[f"state {a}", f"state {b}", 1] for a, b in combinations(range(15), 2)])
    assert (dense.pictures, "105 transitions" in dense.note) == ([], True)
