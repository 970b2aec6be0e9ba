"""Choosing among designs by several criteria, with every usual method side by side."""

from reliability.studies.base.kind import Kind
from reliability.studies.decision.inputs import DecisionStudy
from reliability.studies.decision.linked import check
from reliability.studies.decision.present import present
from reliability.studies.decision.result import DecisionResult
from reliability.studies.decision.run import run

KIND = Kind(DecisionStudy, DecisionResult, check, run, present)
