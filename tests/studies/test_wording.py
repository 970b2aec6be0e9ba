import random

import pytest

from reliability.studies.base import wording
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
