"""When the operation of an ageing object must stop, and what to do then."""

from reliability.studies.base.kind import Kind
from reliability.studies.limit_state.inputs import LimitStateStudy
from reliability.studies.limit_state.links import check
from reliability.studies.limit_state.present import present
from reliability.studies.limit_state.result import LimitStateResult
from reliability.studies.limit_state.run import run

KIND = Kind(LimitStateStudy, LimitStateResult, check, run, present)
