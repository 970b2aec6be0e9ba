"""Low-frequency noise: which materials or devices hide defects?"""

from reliability.studies.base.kind import Kind
from reliability.studies.noise.inputs import NoiseStudy
from reliability.studies.noise.present import present
from reliability.studies.noise.result import NoiseResult
from reliability.studies.noise.run import check, run

KIND = Kind(NoiseStudy, NoiseResult, check, run, present)
