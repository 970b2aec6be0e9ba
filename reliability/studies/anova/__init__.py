"""Analysis of variance: which factors of a process matter?"""

from reliability.studies.anova.inputs import AnovaStudy
from reliability.studies.anova.present import present
from reliability.studies.anova.result import AnovaResult
from reliability.studies.anova.run import check, run
from reliability.studies.base.kind import Kind

KIND = Kind(AnovaStudy, AnovaResult, check, run, present)
