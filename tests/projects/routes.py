"""Who may do what at every address. `test_routes_by_role.py` walks this, and fails for a route that is missing."""

import io
from dataclasses import dataclass
from typing import Any

from reliability.projects.archive import export_project

ANYONE, USER, VIEWER, ENGINEER, OWNER, ADMIN = "anonymous", "stranger", "viewer", "engineer", "owner", "admin"


@dataclass
class Act:
    who: str
    # A sound request, or a function of the world that gives one.
    body: Any = None
    # Whether it changes what is stored.
    stores: bool = True
    # How it is sent. By default pages get a form, and the API gets JSON.
    format: str = ""
    # What the address points at: a record of the world, or one that has been deleted.
    at: str = ""


def file(name, content):
    made = io.BytesIO(content)
    made.name = name
    return made


def inside(**fields):
    return lambda world: {"project": world.project.id, "name": "New", **fields}


def composed(world):
    return {"value": {"name": "New", "runs": [{"run": world.run.id}]}}


SPEC = {"kind": "life_fit", "data": [{"time": 1}, {"time": 2}]}
OPEN_PSA = (
    b'<opsa-mef><define-fault-tree name="t"><define-gate name="top"><basic-event name="a"/></define-gate>'
    b'<define-basic-event name="a"><float value="0.1"/></define-basic-event></define-fault-tree></opsa-mef>'
)
NAME = {"name": "New"}
LIVES = {"text": "time,status\n5,F\n9,S"}
PARTS = {"text": "name,reliability,time\npart,0.9,10"}
READ = {"get": VIEWER}

ROUTES = {
    "signed-out": {"get": ANYONE, "post": Act(ANYONE, {"username": "owner", "password": "wrong"})},
    "sign-in": {"get": Act(ANYONE)},
    "sign-out": {"post": Act(USER)},
    "password-forgotten": {"get": ANYONE},
    "password-reset": {"get": ANYONE},
    "invitation": {
        "get": ANYONE,
        "post": Act(ANYONE, {"username": "new", "password1": "x7!kettle-q", "password2": "x7!kettle-q"}),
    },
    "account": {"get": USER, "post": Act(USER, NAME)},
    "token-revoke": {"post": Act(USER)},
    "people": {"get": ADMIN},
    "people-administer": {"post": Act(ADMIN, {"do": "promote"})},
    "people-invite": {"post": Act(ADMIN)},
    "people-withdraw": {"post": Act(ADMIN)},
    "search": {"get": USER},
    "projects": {"get": USER, "post": Act(USER, NAME)},
    "project-worked": {"post": Act(USER)},
    "project-import": {"post": Act(USER, lambda w: {"file": file("p.zip", export_project(w.user, w.project))})},
    "project": READ,
    "project-settings": {"get": VIEWER, "post": Act(ENGINEER, NAME)},
    "project-members": {"post": Act(OWNER, {"user": "stranger", "role": "viewer"})},
    "project-invite": {"post": Act(OWNER, {"role": "viewer"})},
    "project-withdraw": {"post": Act(OWNER)},
    "project-history": READ,
    "record-history": READ,
    "project-archive": READ,
    "project-erase": {"post": Act(OWNER)},
    "project-rerun": {"post": Act(ENGINEER)},
    "project-delete": {"post": Act(OWNER)},
    "item-new": {"get": ENGINEER, "post": Act(ENGINEER, {"value": NAME}, format="json")},
    "item": READ,
    "item-edit": {"get": ENGINEER, "post": Act(ENGINEER, {"value": NAME}, format="json")},
    "item-delete": {"post": Act(ENGINEER)},
    "dataset-new": {"get": ENGINEER, "post": Act(ENGINEER, {"text": "time\n1\n2"})},
    "dataset": {"get": VIEWER, "post": Act(ENGINEER, NAME)},
    "dataset-version": {"get": VIEWER, "post": Act(ENGINEER, NAME)},
    "dataset-original": READ,
    "dataset-rows": {"get": ENGINEER, "post": Act(ENGINEER, {"value": {"rows": [{"time": "5"}]}}, format="json")},
    "dataset-append": {"post": Act(ENGINEER, {"value": {"rows": [{"time": "5", "status": "F"}]}}, format="json")},
    "dataset-csv": READ,
    "dataset-reading": {"get": ENGINEER, "post": Act(ENGINEER, {"reading": '{"decimal": "point"}'})},
    "dataset-replace": {"get": ENGINEER, "post": Act(ENGINEER, LIVES)},
    "dataset-add": {"get": ENGINEER, "post": Act(ENGINEER, LIVES)},
    "item-import": {"get": ENGINEER, "post": Act(ENGINEER, PARTS)},
    "study-from-elements": {"get": ENGINEER, "post": Act(ENGINEER, PARTS | {"time": 10, "time_unit": "h"})},
    "study-elements": {"get": ENGINEER, "post": Act(ENGINEER, PARTS, at="system")},
    "dataset-fit": {"post": Act(ENGINEER)},
    "dataset-delete": {"post": Act(ENGINEER, at="spare_dataset")},
    "study-new": {"get": ENGINEER, "post": Act(ENGINEER, {"value": NAME | {"spec": SPEC}}, format="json")},
    "study-import": {"post": Act(ENGINEER, lambda _: {"files": file("t.xml", OPEN_PSA)}, stores=False)},
    "study-text": {"post": Act(USER, {"spec": SPEC}, stores=False, format="json")},
    "study": READ,
    "study-edit": {"get": ENGINEER, "post": Act(ENGINEER, {"value": NAME | {"spec": SPEC}}, format="json")},
    "study-run": {"post": Act(ENGINEER)},
    "study-export": READ,
    "study-convert": {"get": Act(ENGINEER, stores=False, at="system")},
    "study-delete": {"post": Act(ENGINEER, at="spare_study")},
    "run": READ,
    "run-status": READ,
    "run-json": READ,
    "run-export": READ,
    "run-compare": READ,
    "run-cancel": {"post": Act(ENGINEER, at="queued_run")},
    "run-calculate": {"post": Act(VIEWER, {"value": {"time": 5}}, stores=False, format="json")},
    "report-new": {"get": ENGINEER, "post": Act(ENGINEER, composed, format="json")},
    "report": READ,
    "report-edit": {"get": ENGINEER, "post": Act(ENGINEER, composed, format="json")},
    "report-export": READ,
    "report-approve": {"post": Act(OWNER, {"revision": 1})},
    "report-share": {"post": Act(ENGINEER)},
    "report-revoke": {"post": Act(ENGINEER)},
    "report-rerun": {"post": Act(ENGINEER)},
    "report-delete": {"post": Act(ENGINEER)},
    "shared": {"get": ANYONE},
    "shared-file": {"get": ANYONE},
    "health": {"get": ANYONE},
    "ready": {"get": ANYONE},
    "operations": {"get": ADMIN},
    "api-operations": {"get": ADMIN},
    "api:docs": {"get": ANYONE},
    "api:schema": {"get": ANYONE},
    "api:project-list": {"get": USER, "post": Act(USER, NAME)},
    "api:project-example": {"post": Act(USER)},
    "api:project-import": {
        "post": Act(USER, lambda w: {"file": file("p.zip", export_project(w.user, w.project))}, format="multipart")
    },
    "api:project-detail": {"get": VIEWER, "patch": Act(ENGINEER, NAME), "delete": Act(OWNER)},
    "api:project-members": {"post": Act(OWNER, {"user": "stranger", "role": "viewer"})},
    "api:project-invitations": {"post": Act(OWNER, {"role": "viewer"})},
    "api:project-requirements": READ,
    "api:project-history": READ,
    "api:project-deleted": READ,
    "api:project-archive": READ,
    "api:project-erase": {"post": Act(OWNER)},
    "api:project-rerun": {"post": Act(ENGINEER)},
    "api:equipment-list": {"get": USER, "post": Act(ENGINEER, inside())},
    "api:equipment-detail": {"get": VIEWER, "patch": Act(ENGINEER, NAME), "delete": Act(ENGINEER)},
    "api:dataset-list": {"get": USER, "post": Act(ENGINEER, inside(text="time\n1"))},
    "api:dataset-detail": {"get": VIEWER, "patch": Act(ENGINEER, NAME), "delete": Act(ENGINEER, at="spare_dataset")},
    "api:dataset-rows": {
        "get": VIEWER,
        "post": Act(ENGINEER, {"rows": [{"time": 5, "status": "F"}]}),
        "put": Act(ENGINEER, {"rows": [{"time": 5}]}),
    },
    "api:dataset-preview": {"post": Act(USER, LIVES, stores=False)},
    "api:dataset-reading": {"get": VIEWER, "put": Act(ENGINEER, {"reading": {"decimal": "point"}})},
    "api:dataset-csv": READ,
    "api:dataset-original": {"get": Act(VIEWER, {"version": 1}, stores=False)},
    "api:equipment-import-table": {"post": Act(ENGINEER, lambda world: PARTS | {"project": world.project.id})},
    "api:study-from-elements": {"post": Act(ENGINEER, inside(**PARTS, time=10))},
    "api:study-elements": {"post": Act(ENGINEER, PARTS, at="system")},
    "api:study-list": {"get": USER, "post": Act(ENGINEER, inside(spec=SPEC))},
    "api:study-detail": {"get": VIEWER, "patch": Act(ENGINEER, NAME), "delete": Act(ENGINEER, at="spare_study")},
    "api:study-open-psa": {
        "post": Act(ENGINEER, lambda w: inside(files=file("t.xml", OPEN_PSA))(w), format="multipart")
    },
    "api:study-runs": {"post": Act(ENGINEER)},
    "api:study-convert": {"post": Act(VIEWER, {"kind": "simulation"}, stores=False, at="system")},
    "api:study-export": READ,
    "api:run-list": {"get": USER},
    "api:run-detail": READ,
    "api:run-export": READ,
    "api:run-compare": {"get": Act(VIEWER, lambda world: {"with": world.fit_run.id}, stores=False)},
    "api:run-cancel": {"post": Act(ENGINEER, at="queued_run")},
    "api:run-calculate": {"post": Act(VIEWER, {"time": 5}, stores=False)},
    "api:report-list": {"get": USER, "post": Act(ENGINEER, lambda world: inside(runs=[world.run.id])(world))},
    "api:report-detail": {"get": VIEWER, "patch": Act(ENGINEER, NAME), "delete": Act(ENGINEER)},
    "api:report-export": READ,
    "api:report-approve": {"post": Act(OWNER)},
    "api:report-share": {"post": Act(ENGINEER)},
    "api:report-revoke": {"post": Act(ENGINEER)},
    "api:report-rerun": {"post": Act(ENGINEER)},
}
for noun in ("project", "item", "dataset", "study", "report"):
    restorer = OWNER if noun == "project" else ENGINEER
    ROUTES[f"{noun}-rename"] = {"post": Act(ENGINEER, NAME)}
    for prefix in (noun, f"api:{noun.replace('item', 'equipment')}"):
        ROUTES[f"{prefix}-duplicate"] = {"post": Act(ENGINEER)}
        ROUTES[f"{prefix}-restore"] = {"post": Act(restorer, at=f"deleted_{noun}")}
