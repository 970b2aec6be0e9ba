"""A project with one of everything, for the tests that need only the database."""

from types import SimpleNamespace

from rest_framework.test import APIClient

from reliability.projects import tasks
from reliability.projects.models import Run, Status
from reliability.projects.services import accounts, datasets, items, projects, reports, runs, studies


def work():
    """Do what the worker would, here and now."""
    for run in Run.objects.filter(status=Status.QUEUED).order_by("created"):
        tasks.execute(str(run.id))


def client_of(user):
    return APIClient(headers={"Authorization": f"Token {accounts.new_token(user, 'test')}"})


def build(owner="owner"):
    user = accounts.user_named(owner)
    project = projects.create(user, "Secret project")
    item = items.create(
        user, project, {"name": "Rig", "requirements": [{"indicator": "reliability", "value": 0.5, "time": 10}]}
    )
    dataset = datasets.create(
        user, project, datasets.Upload(file=("d.csv", b"time,status\n100,F\n250,F\n400,S\n")), name="Data"
    )
    fit = studies.create(
        user, project, {"kind": "life_fit", "data": {"dataset": str(dataset.id)}, "models": ["exponential"]}, name="Fit"
    )
    spec = {"kind": "system", "time": 10, "samples": 200, "elements": {"part": {"fit": {"study": str(fit.id)}}}}
    system = studies.create(user, project, spec, name="System", equipment=item.id)
    fit_run, run = runs.start(user, fit), runs.start(user, system)
    work()
    for one in (fit_run, run):
        one.refresh_from_db()
    report = reports.create(user, project, [run.id], name="Report")
    return SimpleNamespace(
        user=user,
        project=project,
        item=item,
        dataset=dataset,
        fit=fit,
        system=system,
        fit_run=fit_run,
        run=run,
        report=report,
    )
