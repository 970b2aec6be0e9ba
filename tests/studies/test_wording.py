import math
import random

import pytest

from reliability.studies.base import wording
from reliability.studies.base.blocks import Figure, Figures, Table, as_json
from reliability.studies.base.results import Estimate


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (115_969.04, "116 000"),
        (0.0085859, "0.00859"),
        (8.623e-6, "8.62×10⁻⁶"),
        (-2.5, "−2.50"),
        (999.96, "1 000"),
        (float("nan"), "–"),
    ],
)
def test_numbers_have_three_digits(value, text):
    assert wording.number(value).replace("\u00a0", " ") == text


def test_digits_follow_the_interval():
    assert wording.probabilities(Estimate(value=0.99141408, lower=0.988853, upper=0.993663)) == (
        "0.9914",
        "0.9889 to 0.9937",
    )
    assert wording.estimated(Estimate(value=100.04321, lower=100.031, upper=100.055)) == "100.043 (100.031 to 100.055)"


def test_rounding_never_crosses_the_requirement_nor_reaches_certainty():
    chance = random.Random(0)
    for _ in range(2000):
        required = chance.choice([0.9, 0.95, 0.99, 0.9999])
        value = required + chance.choice([-1, 1]) * (1 - required) * 10 ** chance.uniform(-7, -0.001)
        for decimals in (None, 2):
            shown = float(wording.probability(value, 1 - value, required, decimals))
            assert (shown >= required) == (value >= required)
            assert shown < 1
    assert wording.against(Estimate(value=999.97, lower=500, upper=2000), 1000)[0] == "999.97"
    assert wording.percent(0.9496, needed=0.95) == "94.96\u00a0%"


def test_stored_blocks_keep_the_numbers_behind_their_text():
    life = Estimate(value=1234.5678, lower=1000.25, upper=math.inf)
    cells = ["007", wording.estimated(life, "h"), wording.percent(0.001), wording.number(math.nan)]
    tiles = [
        Figure("Life", wording.central(life, "h"), wording.span(life)),
        Figure("Bound", wording.at_least(wording.number(1000.25), "h"), wording.number(5)),
    ]
    table, figures = as_json([Table("", ["a", "b", "c", "d"], [cells]), Figures(tiles)])
    whole = {"value": 1234.5678, "lower": 1000.25, "upper": "∞", "unit": "h"}
    assert table["values"] == [[None, whole, {"value": 0.001, "unit": "%"}, None]]
    assert [item["numbers"] for item in figures["items"]] == [whole, {"lower": 1000.25, "unit": "h"}]
