"""Transient faults in a cyclic safety computer: how often is a wrong result let through?"""

from reliability.studies.base.kind import Kind
from reliability.studies.glitch.inputs import GlitchStudy
from reliability.studies.glitch.present import present
from reliability.studies.glitch.result import GlitchResult
from reliability.studies.glitch.run import assessed, check, life, run

KIND = Kind(GlitchStudy, GlitchResult, check, run, present, assessed=assessed, life=life)
