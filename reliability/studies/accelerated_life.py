"""Life at the stress of use, from tests at higher stresses."""

from dataclasses import dataclass
from operator import itemgetter
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from reliability.core import newton, profile
from reliability.core.arrays import Floats
from reliability.core.life import accelerated, nonparametric, ranks
from reliability.core.life.catalogue import MODELS
from reliability.core.life.data import LifeData, Likelihood
from reliability.core.life.fit import NoFit
from reliability.errors import InputError, within
from reliability.formats.tables.cells import check as check_rows
from reliability.formats.tables.cells import numbers
from reliability.studies.base import lives, wording
from reliability.studies.base.blocks import Axis, Block, Chart, Finding, Mark, Notes, Series, Table
from reliability.studies.base.context import Context
from reliability.studies.base.inputs import Name, Number, TableRef, ask, refuse
from reliability.studies.base.kind import Kind, LifeSource
from reliability.studies.base.paper import Paper
from reliability.studies.base.results import Estimate, Real, Result
from reliability.studies.base.wording import given, number

MOST_LEVELS, MOST_LEVELS_DRAWN = 300, 6
LOWEST = {"arrhenius": -accelerated.ZERO_CELSIUS, "inverse_power": 0.0, "exponential": -np.inf}
MEANINGS = {
    "arrhenius": "activation energy, eV",
    "inverse_power": "n, in life ∝ stress^−n",
    "exponential": "b, in life ∝ exp(−b × stress)",
}


class AcceleratedStudy(lives.LifeStudy):
    kind: Literal["accelerated_life"]
    data: TableRef = ask(
        "Data",
        "Life data, with a column for each stress.",
        widget="table",
        columns=["time", "status", "count", "stress"],
        first=True,
    )
    stresses: Annotated[dict[Name, accelerated.Law], Field(min_length=1, max_length=5)] = ask(
        "Stresses",
        "Arrhenius takes °C. The inverse power suits voltage and load.",
        columns=["Column", "Law"],
        first=True,
    )
    use: dict[Name, Number] = ask("Conditions of use", columns=["Column", "Value"], first=True)
    model: accelerated.Family = ask("Life model", "", "weibull")

    @model_validator(mode="after")
    def _a_value_for_each_stress(self) -> Self:
        for name in sorted(self.use.keys() ^ self.stresses.keys()):
            refuse(f"'{name}' must be under both stresses and use.", "use")
        for name, law in self.stresses.items():
            if self.use[name] <= LOWEST[law]:
                refuse(f"Should be above {LOWEST[law]:g} for this law.", "use", name)
        return self


class Level(Result):
    stresses: dict[str, Real]
    units: int
    failures: int
    parameters: dict[str, Real]
    # How many times faster it ages here than in use.
    acceleration_factor: Estimate
    times: list[Real]
    unreliability: list[Real]


class ShapeTest(Result):
    statistic: Real
    df: int
    p: Real


class AcceleratedResult(Result):
    time_unit: str
    units: int
    failures: int
    log_likelihood: Real
    coefficients: dict[str, Real]
    bounds: dict[str, lives.Range]
    use: lives.LifeFigures
    levels: list[Level]
    same_shape: ShapeTest | None


@dataclass(frozen=True)
class Tests:
    """The data by stress level. `design` has a row for each level and then one for use; its columns are
    standardised.
    """

    levels: Floats
    groups: list[LifeData]
    design: Floats
    spreads: Floats
    time_unit: str


def _read(study: AcceleratedStudy, context: Context) -> Tests:
    read = lives.read_lives(study.data, study, context)
    table, columns = read.table, []
    for name, law in study.stresses.items():
        with within("stresses", name):
            column = table.named(name)
        with within("data"):
            columns.append(numbers(table, column))
            check_rows(table, column, columns[-1] > LOWEST[law], f"should be above {LOWEST[law]:g} for the {law} law.")
        if law == "arrhenius" and columns[-1].min() > 273 and study.use[name] > 250:
            context.warn(f"'{name}' is taken as °C. If it is in kelvin, subtract 273.15.")
    context.warn(*table.ignoring([*read.records.used, *map(table.named, study.stresses)]))
    levels, which = np.unique(np.column_stack(columns)[read.records.rows[read.counted]], axis=0, return_inverse=True)
    if len(levels) > MOST_LEVELS:
        raise InputError(
            f"There are {len(levels)} different stress levels, and at most {MOST_LEVELS} are taken. Round them.", "data"
        )
    data = read.data
    groups = [data.take(which.ravel() == level) for level in range(len(levels))]
    every = np.vstack([levels, [study.use[name] for name in study.stresses]])
    x = np.column_stack([accelerated.transformed(law, every[:, n]) for n, law in enumerate(study.stresses.values())])
    spreads = np.where(np.ptp(levels, axis=0) > 0, x[:-1].std(axis=0), 1.0)
    design = np.column_stack([np.ones(len(x)), (x - x[:-1].mean(axis=0)) / spreads])
    failing = design[:-1][[group.failures > 0 for group in groups]]
    if len(failing) < design.shape[1] or np.linalg.matrix_rank(failing, 1e-8) < design.shape[1]:
        raise InputError(
            "Each stress needs failures at two or more of its levels, and must vary apart from the others.", "data"
        )
    return Tests(levels, groups, design, spreads, read.time_unit)


def _fit(
    study: AcceleratedStudy, tests: Tests, context: Context
) -> tuple[accelerated.Regression, newton.Peaks, ShapeTest | None]:
    regression = accelerated.Regression(
        study.model, [Likelihood.of(group).condensed(150) for group in tests.groups], tests.design[:-1]
    )
    try:
        peak = regression.maximum(np.array([accelerated.rough_log_life(group) for group in tests.groups]))
        found = accelerated.same_shape_test(study.model, tests.groups)
    except NoFit as reason:
        raise InputError(str(reason), "data") from None
    test = ShapeTest(statistic=found[0], df=found[1], p=found[2]) if found else None
    if test and test.p < 0.05:
        context.warn(
            f"The shape differs between stress levels (p = {number(test.p, 2)}). "
            "The failure mechanism may change with stress, "
            "and then the figures for use do not hold."
        )
    for name, weight in zip(study.stresses, peak.point[0, 1:], strict=False):
        if weight < 0:
            context.warn(f"In these data, a higher '{name}' lengthens life.")
    return regression, peak, test


def run(study: AcceleratedStudy, context: Context) -> AcceleratedResult:
    tests = _read(study, context)
    regression, peak, same_shape = _fit(study, tests, context)
    use, width = regression.estimate(peak, tests.design[-1]), tests.design.shape[1]
    contrasts = [*np.eye(width)[1:], *(tests.design[-1] - tests.design[:-1])]
    functions = [lambda points, row=row: points[..., :width] @ row for row in contrasts]
    found = profile.intervals(regression.objective, peak, functions, study.confidence)
    coefficients = dict(zip(study.stresses, found[: width - 1] / tests.spreads[:, None], strict=True))
    levels, likelihood = [], 0.0
    for stresses, group, row, factor in zip(
        tests.levels, tests.groups, tests.design, np.exp(found[width - 1 :]), strict=False
    ):
        model = regression.estimate(peak, row).model
        likelihood += float(Likelihood.of(group)(model))
        points = (
            ranks.plotting_positions(group, nonparametric.estimate(group, study.confidence), 100)
            if group.failures
            else np.empty((2, 0))
        )
        levels.append(
            Level(
                stresses=dict(zip(study.stresses, stresses.tolist(), strict=True)),
                units=group.units,
                failures=group.failures,
                parameters=model.parameters,
                acceleration_factor=Estimate.of(factor),
                times=points[0].tolist(),
                unreliability=points[1].tolist(),
            )
        )
    return AcceleratedResult(
        time_unit=tests.time_unit,
        units=sum(level.units for level in levels),
        failures=sum(level.failures for level in levels),
        log_likelihood=likelihood,
        coefficients={name: row[0] for name, row in coefficients.items()},
        bounds={name: lives.Range(lower=row[1], upper=row[2]) for name, row in coefficients.items()},
        use=lives.LifeFigures(
            **lives.life_figures(
                use, study, np.geomspace(use.model.quantile(0.005), use.model.quantile(0.99), 2 * lives.BAND_POINTS)
            )
        ),
        levels=levels,
        same_shape=same_shape,
    )


def life_source(study: AcceleratedStudy, model: str | None, context: Context) -> LifeSource:
    if model not in (None, study.model):
        raise InputError(f"That study fits only the {study.model} model.")
    tests = _read(study, context)
    regression, peak, _ = _fit(study, tests, context)
    factors = np.exp((tests.design[-1] - tests.design[:-1]) @ peak.point[0, : tests.design.shape[1]])
    reach = max(group.last_time * factor for group, factor in zip(tests.groups, factors, strict=True))
    return LifeSource(tests.time_unit, [regression.estimate(peak, tests.design[-1])], reach, context.warnings)


def _conditions(stresses: dict[str, float]) -> str:
    return ", ".join(f"{name} {given(value)}" for name, value in stresses.items())


def _paper(study: AcceleratedStudy, result: AcceleratedResult) -> Chart:
    family = MODELS[study.model]
    paper, ends = Paper(family(**result.use.parameters)), np.array([0.005, 0.99])
    series = [
        *paper.band("Use: bounds", result.use.band),
        paper.series("Use", "line", paper.model.quantile(ends), ends),
    ]
    for colour, level in enumerate([level for level in result.levels if level.times][:MOST_LEVELS_DRAWN], 1):
        name = _conditions(level.stresses)
        series.append(
            paper.series(name, "dashed", family(**level.parameters).quantile(ends), ends, colour, in_legend=False)
        )
        series.append(paper.series(name, "points", level.times, level.unreliability, colour))
    return Chart(
        "Each stress on probability paper",
        Axis(f"Age, {result.time_unit}", log=True),
        paper.failed_axis(0.01, 0.98),
        series,
    )


def _life_against(name: str, study: AcceleratedStudy, result: AcceleratedResult) -> Chart:
    """With the other stresses moved to their values in use."""
    law, use = study.stresses[name], MODELS[study.model](**result.use.parameters)

    def longer(stress: Floats | float) -> Floats:
        return np.asarray(
            np.exp(
                result.coefficients[name]
                * (accelerated.transformed(law, stress) - accelerated.transformed(law, study.use[name]))
            )
        )

    tested = [level.stresses[name] for level in result.levels]
    stress = np.linspace(min(*tested, study.use[name]), max(*tested, study.use[name]), 40)
    points = [
        (level.stresses[name], time * level.acceleration_factor.value * longer(level.stresses[name]))
        for level in result.levels
        for time in level.times
    ][:1000]
    series = [
        Series("Failures", "points", list(map(itemgetter(0), points)), list(map(itemgetter(1), points)), colour=1),
        Series("Median life", "line", stress, use.quantile(0.5) * longer(stress)),
        Series("B10 life", "dashed", stress, use.quantile(0.1) * longer(stress)),
    ]
    return Chart(
        name,
        Axis(name),
        Axis(f"Life, {result.time_unit}", log=True),
        series,
        [Mark("x", study.use[name], "use")],
        group="Life against stress",
    )


def present(study: AcceleratedStudy, result: AcceleratedResult) -> list[Block]:
    unit, interval = result.time_unit, f"{wording.level(study.confidence)} interval"
    shape = "There are too few failures to check that the shape is the same at all stresses."
    if test := result.same_shape:
        shape = (
            f"The shape {'differs between' if test.p < 0.05 else 'shows no clear change across'} the "
            f"stresses (p = {number(test.p, 2)})."
        )
    coefficients = {
        name: Estimate(value=value, **vars(result.bounds[name])) for name, value in result.coefficients.items()
    }
    return [
        Finding(
            f"In use ({_conditions(study.use)}): {lives.headline(result.use, unit, study.confidence)} "
            + shape * (study.model != "exponential")
        ),
        lives.life_tiles(result.use, unit),
        _paper(study, result),
        *(_life_against(name, study, result) for name in study.stresses),
        Table(
            "Effect of each stress",
            ["Stress", "Coefficient", "Value", interval],
            [
                [name, MEANINGS[study.stresses[name]], wording.central(own), wording.span(own)]
                for name, own in coefficients.items()
            ],
        ),
        Table(
            "Stress levels",
            ["Level", "Units", "Failures", "Acceleration factor"],
            [
                [_conditions(s.stresses), given(s.units), given(s.failures), wording.estimated(s.acceleration_factor)]
                for s in result.levels
            ],
        ),
        *lives.reliability_table(result.use, unit, study.confidence),
        lives.parameter_table(f"{MODELS[study.model].title} model in use", result.use, study.confidence),
        Notes(
            "Assumptions",
            [
                "Stress only speeds up time: the mechanism, and so the shape, is the same in use as in the tests.",
                "The chosen law holds all the way to the stress of use. "
                "The bounds leave out the choice of law and of model.",
            ],
        ),
    ]


KIND = Kind(
    AcceleratedStudy,
    AcceleratedResult,
    lambda study, context: _read(study, context).time_unit,
    run,
    present,
    assessed=lambda study, result: lives.assessed_lives(result.use, result.time_unit, study.confidence),
    life=life_source,
)
