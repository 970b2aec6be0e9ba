"""Which assets of a facility to protect first: a planning aid for its owner."""

from reliability.studies.base.kind import Kind
from reliability.studies.exposure.inputs import ExposureStudy
from reliability.studies.exposure.present import present
from reliability.studies.exposure.result import ExposureResult
from reliability.studies.exposure.run import check, run

KIND = Kind(ExposureStudy, ExposureResult, check, run, present)
