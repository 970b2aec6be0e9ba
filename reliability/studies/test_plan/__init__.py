"""How long to test a batch, and when to stop."""

from reliability.studies.base.kind import Kind
from reliability.studies.test_plan.inputs import TestPlanStudy
from reliability.studies.test_plan.present import present
from reliability.studies.test_plan.result import TestPlanResult
from reliability.studies.test_plan.run import assessed, check, life, run

KIND = Kind(TestPlanStudy, TestPlanResult, check, run, present, assessed=assessed, life=life)
