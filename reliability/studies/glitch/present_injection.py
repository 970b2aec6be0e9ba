"""What fault injection counted, beside what the formulas expect."""

from collections.abc import Iterator

from reliability.core.glitch.braking import REGISTER_BITS
from reliability.studies.base.blocks import Axis, Block, Chart, Notes, Series, Table
from reliability.studies.base.wording import given, listed, number, percent
from reliability.studies.glitch.injection import COUNTABLE_BITS, FEWEST_EXPECTED
from reliability.studies.glitch.result import InjectedCount, Injection, InjectionCampaign

FAULTS = {"flips": "Bits flipped one by one", "scrambled": "Whole copies scrambled"}
AGREEMENTS = {"agrees": "agrees", "fewer": "fewer", "more": "more", "too_rare": "too rare to count"}
ERRORS = {"burst": "A burst no longer than the CRC", "scrambled": "Scrambled"}
TALLIES = {
    "agrees": "as the formulas expect",
    "fewer": "lower than that",
    "more": "higher than that",
    "too_rare": "too rare to judge",
}
WHY = [
    "2^-bits is the share of random words that pass a check, so it holds when a whole copy is scrambled.",
    "A CRC does better on small errors. It finds every single flip and every burst no longer than itself. If its "
    "polynomial has the factor x + 1, it finds every odd number of flips. At real rates of upset nearly every "
    "corruption is a single flip, so the formula then errs far on the safe side.",
    "It can do worse on some errors. A short CRC on a long word misses some pairs of flips, and one that finds all "
    "odd numbers misses about twice the share of even numbers.",
]


def _title(campaign: InjectionCampaign) -> str:
    return FAULTS[campaign.faults] + (f", checksums cut to {COUNTABLE_BITS} bits" if campaign.shortened else "")


def _counts(campaign: InjectionCampaign) -> Iterator[tuple[str, InjectedCount]]:
    for name, part in campaign.parts.items():
        yield f"{name.title()}: undetected", part.undetected
        yield f"{name.title()}: safe stop", part.stops


def _summary(injection: Injection) -> list[str]:
    def tally(faults: str, agreement: str) -> int:
        chosen = (own for own in injection.campaigns if own.faults == faults)
        return sum(count.agreement == agreement for own in chosen for _, count in _counts(own))

    def sentence(faults: str) -> str:
        tallies = [f"{count} {words}" for key, words in TALLIES.items() if (count := tally(faults, key))]
        return f"{FAULTS[faults]}. The counts: {listed(tallies)}."

    unsafe = [
        f"{_title(own)}: more faults of the {name} went undetected than the formula allows."
        for own in injection.campaigns
        for name, part in own.parts.items()
        if part.undetected.agreement == "more"
    ]
    return [
        f"Each campaign ran {given(injection.cycles)} cycles of a train's braking distance, on "
        f"{given(injection.state_bits)} bits of state and {given(injection.code_bits)} of code. Rates were raised "
        f"until each copy and each execution was corrupted in {percent(injection.corruption)} of cycles.",
        *map(sentence, FAULTS),
        *unsafe,
        f"An upset in an execution flips one of {REGISTER_BITS} bits, so here two wrong results agree once in "
        f"{REGISTER_BITS} times. Injection tests the formulas, and not your rates or your own chance of agreeing.",
    ]


def _chart(injection: Injection) -> list[Chart]:
    series = []
    for colour, faults in enumerate(FAULTS, 1):
        counts = [
            (f"{label}{', short checksum' * own.shortened}", count)
            for own in injection.campaigns
            for label, count in _counts(own)
            if own.faults == faults and count.expected >= FEWEST_EXPECTED and count.counted
        ]
        expected, counted = ([getattr(count, key) for _, count in counts] for key in ("expected", "counted"))
        labels = [label for label, _ in counts]
        series.append(Series(FAULTS[faults], "points", expected, counted, colour=colour, labels=labels))
    values = [value for own in series for value in own.x]
    ends = [min(values) / 2, max(values) * 2]
    return [
        Chart(
            "Injection against the formulas",
            Axis("Expected by the formula", log=True),
            Axis("Counted", log=True),
            [Series("Equal", "line", ends, ends, colour=7), *series],
            note="A point below the line is a check that did better than its formula. Counts of 0 are in the table.",
        )
    ]


def _checks(injection: Injection) -> list[Table]:
    if not injection.checks:
        return []
    errors = [ERRORS.get(name, name) for name in injection.checks[0].missed]
    columns = [[given(missed) for missed in own.missed.values()] for own in injection.checks]
    rows = [list(row) for row in zip(errors, *columns, strict=True)]
    rows.append(["Expected by the formula", *(number(own.expected) for own in injection.checks)])
    titles = [
        f"Missed by CRC-{own.checksum_bits}, {own.polynomial}"
        + (f", correcting {own.corrects}" if own.corrects else "")
        for own in injection.checks
    ]
    note = f"Each error was made {given(injection.cycles)} times in one copy of the state."
    return [Table("Which errors a real CRC misses", ["Error", *titles], rows, note)]


def injection_blocks(injection: Injection) -> list[Block]:
    counts = [
        [_title(own), label, given(count.counted), number(count.expected), AGREEMENTS[count.agreement]]
        for own in injection.campaigns
        for label, count in _counts(own)
    ]
    outputs = [
        [_title(own), given(own.stopped), given(own.wrong_distance), given(own.too_short)]
        for own in injection.campaigns
    ]
    return [
        Notes("Fault injection", _summary(injection)),
        *_chart(injection),
        Table(
            "Injection, count by count", ["Campaign", "End", "Counted", "Expected", "Against it"], counts, folded=True
        ),
        Table(
            "What reached the brakes",
            ["Campaign", "Safe stops", "Wrong distances", "Of those, too short"],
            outputs,
            "Not every undetected fault changes the distance, and not every wrong distance is too short.",
            folded=True,
        ),
        *_checks(injection),
        Notes("Where a CRC does better than 2^-bits", WHY),
    ]
