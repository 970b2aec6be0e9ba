"""A life model from test or field data."""

from reliability.studies.base.kind import Calculator, Kind
from reliability.studies.life_fit.calculator import calculate
from reliability.studies.life_fit.fitting import check, life_source
from reliability.studies.life_fit.inputs import LifeFitStudy, Question
from reliability.studies.life_fit.present import present
from reliability.studies.life_fit.result import LifeFitResult, assessed
from reliability.studies.life_fit.run import run

KIND = Kind(
    LifeFitStudy,
    LifeFitResult,
    check,
    run,
    present,
    assessed=assessed,
    life=life_source,
    calculator=Calculator(Question, calculate),
)
