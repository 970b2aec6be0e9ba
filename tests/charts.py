"""Invented charts of every style, and text that must stay text."""

import random
from itertools import pairwise

from reliability.studies.base.blocks import Axis, Chart, Mark, Series, Zone

HOSTILE = [
    "=1+1",
    "+cmd|' /C calc'!A0",
    "-2+3",
    "@SUM(A1)",
    "<b>x</b><img src=y>",
    "<a href='https://example.org'>link</a>",
    "%{x}",
    r"$\frac{1}{$ $x_1$",
    '#read("main.typ") *x* _y_ `z`',
    "_hidden",
    "constructor",
    "Насос №1",
]


def timeline(rows=12, spans=10):
    chance, tones = random.Random(0), {"on": "green", "off": "grey", "degraded": "yellow", "failed": "red"}
    names = [(f"Pump {n}" if n % 4 else f"Assembly {n}", int(n % 4 > 0)) for n in range(rows)]
    found = {state: [] for state in tones}
    for name, _ in names:
        cuts = [0, *sorted(chance.uniform(0, 1000) for _ in range(spans - 1)), 1000]
        for start, end in pairwise(cuts):
            found[chance.choices(list(tones), [6, 2, 1, 1])[0]].append((start, end, name))
    series = []
    for state, own in found.items():
        starts, ends, places = zip(*own, strict=True)
        series.append(Series(state, "timeline", starts, places, x_low=starts, x_high=ends, tone=tones[state]))
    return Chart("One run", Axis("Time, h"), Axis(""), series, [Mark("x", 400, "overhaul")], rows=names)


def every_style(names=("Alpha", "Beta", "Gamma", "Delta", "Epsilon", "Zeta", "Eta", "Theta")):
    count = len(names)
    places, heights = list(range(count)), [3 + n % 5 for n in range(count)]
    low, high = [h - 0.5 for h in heights], [h + 1 for h in heights]
    crowd = Series("Designs", "labels", [1, *(5 + n / 50 for n in places[2:]), 9], [1, *[5] * (count - 2), 9])
    crowd.labels = list(names)
    bands = [
        Zone("y", None, 1, "negligible", "green"),
        Zone("y", 1, 10, names[0], "yellow"),
        Zone("y", 10, None, "unacceptable", "red"),
    ]
    bars = [
        Series(names[0], "bars", places, heights, y_low=low, y_high=high),
        Series(names[1], "bars", places, heights[::-1], colour=1),
    ]
    areas = [Series(name, "areas", [0, 1, 2], [1, 2 + n, 1], colour=n) for n, name in enumerate(names)]
    risk = Series("Risk", "line", [0, 1, 2, 2, 3, 4], [0.1, 1, 8, 2, 9, 40])
    marks = [Mark("x", 2, names[2]), Mark("x", 2.05, "repair"), Mark("y", 20, "limit")]
    return [
        Chart("Bars", Axis(names[3], ticks=list(enumerate(names))), Axis("Cost"), bars),
        Chart("Areas", Axis("Time"), Axis(names[4]), areas),
        Chart("Labels", Axis("Cost"), Axis("Gain"), [crowd], zones=[Zone("x", 8, None, "over budget")]),
        Chart("Zones", Axis("Age"), Axis("Risk", log=True), [risk], marks, zones=bands),
        Chart("Rows", Axis("Share"), Axis(""), [Series("Share", "rows", heights, names)]),
        Chart("Ranges", Axis("Mean"), Axis(""), [Series("Mean", "ranges", heights, names, x_low=low, x_high=high)]),
        timeline(),
    ]
