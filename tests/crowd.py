"""A server that fills up, and the pages that must not slow down as it does."""

import copy
from functools import partial
from typing import Any, TypeVar
from uuid import uuid4

from django.db import connection
from django.db.models import Model
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from reliability.projects import tasks
from reliability.projects.models import Membership, Project, Role, Run, Status, Study
from reliability.projects.services import accounts, reports, worked

M = TypeVar("M", bound=Model)
# Enough to fill the first page of every list, so that the pages compared show the same number of rows.
PROJECTS, RUNS_OF_THE_STUDY, ROWS = 15, 31, 10


def _twin(record: M, **changes: Any) -> M:
    twin = copy.copy(record)
    twin._state = type(record._state)()
    vars(twin).update(changes, id=uuid4())
    return twin


class Crowd:
    """The worked project, and copies of it with their studies and runs. The user belongs to the first few."""

    def __init__(self) -> None:
        self.user = accounts.user_named("engineer")
        self.project = worked.create(self.user)
        for run in Run.objects.filter(status=Status.QUEUED).order_by("created"):
            tasks.execute(str(run.id))
        self.runs = list(Run.objects.order_by("created"))
        run, self.times = next(run for run in self.runs if run.study.kind == "system"), 0
        self.shown = run
        report = reports.create(self.user, self.project, [run.id], name="Verdict")
        self.client = Client(headers={"Authorization": f"Token {accounts.new_token(self.user, 'pages')}"})
        self.client.force_login(self.user)
        api = partial("/api/v1/{}/?limit={rows}{}".format, rows=ROWS)
        self.pages = {
            "Projects": reverse("projects"),
            "A project": reverse("project", args=[self.project.id]),
            "A study": reverse("study", args=[run.study_id]),
            "A run": reverse("run", args=[run.id]),
            "A report": reverse("report", args=[report.id]),
            "API: projects": api("projects", ""),
            "API: a project's studies": api("studies", f"&project={self.project.id}"),
            "API: a study's runs": api("runs", f"&study={run.study_id}"),
            "API: all studies": api("studies", ""),
            "API: all runs": api("runs", ""),
            "API: a run": f"/api/v1/runs/{run.id}/",
        }
        self.grow(1)
        self.take_part()

    def grow(self, times: int) -> None:
        """To this many times the first size: with the projects of someone else."""
        studies, other = list(self.project.studies.all()), accounts.user_named("colleague")
        for _ in range(times - self.times):
            projects = Project.objects.bulk_create(_twin(self.project) for _ in range(PROJECTS))
            Membership.objects.bulk_create(Membership(project=one, user=other, role=Role.OWNER) for one in projects)
            twins = {(one.id, study.id): _twin(study, project_id=one.id) for one in projects for study in studies}
            Study.objects.bulk_create(twins.values())
            # The copies have no blocks, which would take gigabytes and which no list reads.
            Run.objects.bulk_create(
                _twin(run, project_id=one.id, study_id=twins[one.id, run.study_id].id, blocks=[])
                for one in projects
                for run in self.runs
            )
        self.times = times

    def take_part(self) -> None:
        """The worst case: the user has every project, and the history of the study that is shown grows as much."""
        Membership.objects.update(user=self.user)
        have, count = self.shown.study.runs.count(), RUNS_OF_THE_STUDY * self.times
        Run.objects.bulk_create(
            (
                _twin(self.shown, number=number, blocks=self.shown.blocks if number == count else [])
                for number in range(have + 1, count + 1)
            ),
            batch_size=100,
        )

    def get(self, page: str) -> None:
        assert self.client.get(self.pages[page], SERVER_NAME="localhost").status_code == 200, page

    def queries(self, page: str) -> int:
        with CaptureQueriesContext(connection) as made:
            self.get(page)
        return len(made)
