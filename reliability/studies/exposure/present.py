"""An exposure study's result as tiles and tables."""

from reliability.studies.base.blocks import Block, Figure, Figures, Finding, Notes, Table
from reliability.studies.base.wording import counted, given, listed, number
from reliability.studies.exposure.charts import charts
from reliability.studies.exposure.finding import finding
from reliability.studies.exposure.inputs import ExposureStudy
from reliability.studies.exposure.result import (
    CognitiveMap,
    ExposureResult,
    JointLoss,
    RedundancyWeaknesses,
    ScenarioExposure,
)
from reliability.studies.exposure.scales import title

MOST_COLUMNS = 10
ANSWERS = {True: "yes", False: "no", None: "–"}
LIMITS = [
    "This is a planning aid for the facility's owner. Its scores are judgements: they order the assets, and do not "
    "predict losses. Small differences mean nothing.",
    "Risks add up over assets and scenarios. So do the points of measures, until a score reaches 0.",
    "The result lists the facility's weak points. Share it only with those who need it.",
]


def present(study: ExposureStudy, result: ExposureResult) -> list[Block]:
    tables = [_assets(result), _scenarios(result), _measures(study, result)]
    if result.redundancy:
        tables += _redundancy(result.redundancy)
    tables.append(_stocks(study, result))
    if result.influences:
        tables += _influences(result.influences)
    tiles = _tiles(study, result)
    return [
        Finding(finding(study, result)),
        *([Figures(tiles)] if tiles else []),
        *charts(study, result),
        *(table for table in tables if table.rows),
        Notes("How to read this", LIMITS),
    ]


def _tiles(study: ExposureStudy, result: ExposureResult) -> list[Figure]:
    tiles = []
    if result.assets:
        most = max(result.ranking, key=lambda name: result.assets[name].exposure)
        tiles += [
            Figure("Total risk", number(result.total_risk), f"over {counted(len(result.assets), 'asset')}"),
            Figure("Most exposed", most, f"exposure {number(result.assets[most].exposure, 2)}"),
        ]
    if study.measures:
        budget = "with no limit" if study.budget is None else f"of a budget of {given(study.budget)}"
        taken = f"with {len(result.measures)} of {counted(len(study.measures), 'measure')}"
        tiles += [Figure("Risk left", number(result.residual_risk), taken), Figure("Cost", given(result.cost), budget)]
    if found := result.redundancy:
        tiles.append(Figure("Single points of failure", given(len(found.single_points))))
        if found.locations:
            count = given(len(found.critical_locations))
            tiles.append(Figure("Locations that stop it", count, f"of {given(len(found.locations))}"))
    return tiles


def _scores(own: ScenarioExposure) -> list[str]:
    return [number(own.attractiveness, 2), number(own.vulnerability, 2), number(own.exposure, 2)]


def _threat(own: ScenarioExposure) -> str:
    """As it was typed, unless it has more than three digits."""
    return given(own.threat) if float(f"{own.threat:.3g}") == own.threat else number(own.threat)


def _assets(result: ExposureResult) -> Table:
    rows = []
    for name in result.ranking:
        own = result.assets[name]
        stakes = ["by scenario"] * 2 if len(own.scenarios) > 1 else [_threat(own), given(own.consequence)]
        weakest = title(max(own.risk_by_criterion, key=own.risk_by_criterion.__getitem__)) if own.risk else "–"
        rows.append([name, *_scores(own), *stakes, number(own.risk), weakest])
        rows[-1] += [number(own.residual_risk)] * bool(result.measures)
    columns = ["Asset", "Attractiveness", "Vulnerability", "Exposure", "Threat", "Consequence", "Risk"]
    columns += ["Main weakness", *["Risk left"] * bool(result.measures)]
    note = "The greatest risk first. Risk is threat × vulnerability × consequence."
    if any(own.scenarios for own in result.assets.values()):
        note += " With scenarios it is their sum, and the scores are those of the most exposed one."
    return Table("Assets", columns, rows, note)


def _scenarios(result: ExposureResult) -> Table:
    rows = [
        [name, scenario, *_scores(own), _threat(own), given(own.consequence), number(own.risk)]
        for name in result.ranking
        for scenario, own in result.assets[name].scenarios.items()
    ]
    columns = ["Asset", "Scenario", "Attractiveness", "Vulnerability", "Exposure", "Threat", "Consequence", "Risk"]
    return Table("Threat scenarios", columns, rows)


def _measures(study: ExposureStudy, result: ExposureResult) -> Table:
    rows, worth = [], result.measure_worth
    for name in sorted(worth, key=lambda name: (name not in result.measures, -worth[name].alone)):
        own = study.measures[name]
        lowers = listed([f"{title(key).lower()} by {given(points)}" for key, points in own.reduces.items()])
        asset = f"{own.asset} ({listed(own.scenarios)})" if own.scenarios else own.asset
        figures = [given(own.cost), number(worth[name].alone), number(worth[name].marginal)]
        rows.append([name, ANSWERS[name in result.measures], asset, lowers, *figures])
    columns = ["Measure", "Chosen", "Asset", "Lowers", "Cost", "Risk removed alone", "Beside the chosen ones"]
    return Table("Measures", columns, rows, "A measure removes less beside others if together they bring a score to 0.")


def _redundancy(found: RedundancyWeaknesses) -> list[Table]:
    places = {part: place for place, loss in found.locations.items() for part in loss.elements}
    single = [[part, places.get(part, "–")] for part in found.single_points]
    shared = [
        [
            own.part,
            own.function,
            listed(own.branches),
            ANSWERS[own.stops_function],
            ANSWERS[own.part in found.single_points],
        ]
        for own in found.shared_parts
    ]
    return [
        Table("Single points of failure", ["Element", "Location"], single, "The loss of any one stops the system."),
        Table(
            "Parts shared by main and reserve",
            ["Element", "Redundant function", "Branches that it fails", "Stops the function", "Stops the system"],
            shared,
        ),
        _joint("Loss of a location", "Location", found.locations),
        _joint("Loss by a common cause", "Group", found.common_causes),
    ]


def _joint(heading: str, noun: str, losses: dict[str, JointLoss]) -> Table:
    rows = [
        [name, ANSWERS[loss.stops_system], listed(loss.elements), listed(loss.defeats) or "–"]
        for name, loss in sorted(losses.items(), key=lambda pair: not pair[1].stops_system)
    ]
    return Table(heading, [noun, "Stops the system", "Elements lost", "Redundancy defeated"], rows)


def _stocks(study: ExposureStudy, result: ExposureResult) -> Table:
    rows = [
        [name, given(study.stocks[name].amount), number(own.lasts), number(own.shortfall), ANSWERS[own.stops_system]]
        for name, own in sorted(result.stocks.items(), key=lambda pair: pair[1].lasts)
    ]
    columns = ["Stock", "Held", f"Lasts, {study.time_unit}", "Short by", "Its end stops the system"]
    without = f", without {listed(study.outside)}" if study.outside else ""
    return Table("Stocks", columns, rows, f"For {given(study.unaided_time or 0)} {study.time_unit} unaided{without}.")


def _influences(found: CognitiveMap) -> list[Table]:
    names = list(found.factors)
    rows = [
        [name, *[number(own.on_outcome)] * bool(found.outcome), number(own.influence), number(own.dependence)]
        for name, own in found.factors.items()
    ]
    columns = ["Factor", *[f"On {found.outcome}"] * bool(found.outcome), "On all others", "From all others"]
    note = "What a lasting rise of 1 leads to, through every chain of influences."
    if found.loop:
        note += f" The strongest feedback is through {listed(found.loop)}: {number(found.feedback, 2)} a step."
    pairs = [
        [name, *map(number, own.values())] for name, own in found.total_effects.items() if len(names) <= MOST_COLUMNS
    ]
    return [
        Table("Total effects of the factors", columns, rows, note),
        Table("Each factor on each", ["Of the row on the column", *names], pairs, folded=True),
    ]
