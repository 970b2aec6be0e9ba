"""The worked project that a new user is offered."""

from django.db import transaction

from reliability.projects.models import Project, User
from reliability.projects.services import datasets, items, projects, runs, studies
from reliability.studies.registry import EXAMPLES, example

DESCRIPTION = (
    "The gas laser's figures are published (Original Research, no. 3, 2023). The fan data are Nelson's (1982). "
    "The cooling system around the fans, the classifications and the maintenance cycles are invented."
)


@transaction.atomic
def create(user: User) -> Project:
    project = projects.create(user, "Worked examples", DESCRIPTION)

    def item(name: str, **fields: object) -> str:
        return str(items.create(user, project, {"name": name, **fields}).id)

    laser = item(
        "Gas laser",
        requirements=[{"indicator": "reliability", "value": 0.99, "time": 1000}],
        classification={
            "purpose": "specific",
            "states": "several",
            "use": "cyclic",
            "restorable": "yes",
            "deterioration": "ageing",
        },
    )
    for name in ("medium", "resonator", "generator", "modulator", "power_supply"):
        item(name, parent=laser, effect="unchanging" if name in ("medium", "resonator") else "can_fail")
    cooling = item(
        "Generator cooling",
        stage="in_service",
        requirements=[{"indicator": "reliability", "value": 0.95, "time": 2000}],
        maintenance=[{"action": "Inspect the fans and the pump", "every": 2000, "duration": 4}],
        classification={
            "use": "continuous",
            "consequences": "losses",
            "restorable": "yes",
            "deterioration": "wear",
            "maintained": "yes",
        },
    )
    fan, *_ = [item(name, parent=cooling, stage="in_service") for name in ("fan", "pump", "thermostat")]
    upload = datasets.Upload(file=("generator_fans.csv", (EXAMPLES / "generator_fans.csv").read_bytes()))
    data = datasets.create(
        user, project, upload, name="Generator fans", equipment=fan, description="Field data: Nelson 1982."
    )
    fit = studies.create(
        user, project, example("generator_fans") | {"data": {"dataset": str(data.id)}}, name="Fan life", equipment=fan
    )
    system = example("generator_cooling")
    system["elements"]["fan A"] = {"fit": {"study": str(fit.id)}}
    for study in (
        studies.create(user, project, example("gas_laser"), name="Gas laser", equipment=laser),
        fit,
        studies.create(user, project, system, name="Generator cooling", equipment=cooling),
    ):
        runs.start(user, study)
    return project
