"""A logic-probabilistic model: from each element, through each function, to the whole."""

from reliability.studies.base.kind import Kind
from reliability.studies.system.exchange import export_open_psa, with_files
from reliability.studies.system.inputs import SystemStudy
from reliability.studies.system.model import check
from reliability.studies.system.present import present
from reliability.studies.system.result import SystemResult, assessed
from reliability.studies.system.run import run

KIND = Kind(SystemStudy, SystemResult, check, run, present, with_files, assessed, exports={"xml": export_open_psa})
