"""Operation, maintenance and repair, event by event."""

from reliability.studies.base.kind import Kind
from reliability.studies.simulation.convert import from_system
from reliability.studies.simulation.inputs import SimulationStudy
from reliability.studies.simulation.present import present
from reliability.studies.simulation.result import SimulationResult, assessed
from reliability.studies.simulation.run import check, run

KIND = Kind(SimulationStudy, SimulationResult, check, run, present, assessed=assessed, convert=from_system)
