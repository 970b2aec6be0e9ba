"""What an analysis of variance gives."""

from reliability.studies.base.results import Estimate, Real, Result


class AnovaResidual(Result):
    sum_squares: Real
    df: int
    mean_square: Real


class AnovaTerm(AnovaResidual):
    factors: list[str]
    f: Real
    p: Real
    # Without assuming equal variances. It needs two rows in every filled cell.
    p_unequal: Real
    significant: bool
    eta_squared: Real
    partial_eta_squared: Real
    omega_squared: Real


class AnovaLevel(Result):
    rows: int
    # With the other factors held even.
    adjusted_mean: Estimate
    residual_deviation: Real


class AnovaDifference(Estimate):
    level: str
    minus: str


class AnovaCell(Result):
    levels: list[str]
    rows: int
    mean: Real
    deviation: Real


class AnovaPoint(Result):
    row: int
    fitted: Real
    residual: Real
    standardised: Real
    normal_score: Real


class AnovaResult(Result):
    response: str
    rows: int
    terms: dict[str, AnovaTerm]
    residual: AnovaResidual
    total_sum_squares: Real
    r_squared: Real
    # Plain means of the rows, by factor and level.
    means: dict[str, dict[str, Real]]
    levels: dict[str, dict[str, AnovaLevel]]
    differences: dict[str, list[AnovaDifference]]
    cells: list[AnovaCell]
    empty_cells: int
    variances_differ: bool
    # Whether `significant` and the intervals use each cell's own variance.
    unequal_variances_used: bool
    # By rising standardised residual, and thinned if there are very many.
    residuals: list[AnovaPoint]
