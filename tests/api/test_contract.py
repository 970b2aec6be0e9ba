"""Schemathesis sends each route sound and unsound requests, made from the API's own schema."""

import os

import pytest
import schemathesis
from django.core import signals
from django.db import close_old_connections, transaction
from hypothesis import HealthCheck, Phase, given, settings
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks

from reliability.projects.services import accounts
from reliability.site.wsgi import application

EXAMPLES = int(os.environ.get("BATHTUB_FUZZ_EXAMPLES", "5"))
CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_schema_conformance,
]


@pytest.fixture
def schema(world):
    """As Django's own test client does, keep a request from closing the connection that holds the test's data."""
    for signal in (signals.request_started, signals.request_finished):
        signal.disconnect(close_old_connections)
    yield schemathesis.openapi.from_wsgi("/api/v1/schema/?format=json", application)
    for signal in (signals.request_started, signals.request_finished):
        signal.connect(close_old_connections)


def aim(case, world):
    """A made-up id would stop every request at a 404."""
    records = {"equipment": world.item, "datasets": world.dataset, "studies": world.fit, "runs": world.fit_run}
    records |= {"projects": world.project, "reports": world.report}
    if case.path_parameters and "id" in case.path_parameters:
        case.path_parameters["id"] = str(records[case.path.split("/")[3]].id)
    if isinstance(case.body, dict) and "project" in case.body:
        case.body["project"] = str(world.project.id)


@pytest.mark.parametrize("mode", list(schemathesis.GenerationMode), ids=lambda mode: mode.value)
def test_no_request_gets_a_server_error_or_an_answer_outside_the_schema(world, schema, mode):
    headers = {"Authorization": f"Token {accounts.new_token(accounts.user_named('owner', admin=True), 'fuzz')}"}
    operations, faults, statuses = [found.ok() for found in schema.get_all_operations()], [], set()

    def send(case):
        aim(case, world)
        with transaction.atomic():
            response = case.call(headers=headers)
            transaction.set_rollback(True)
        statuses.add(response.status_code)
        try:
            case.validate_response(response, checks=CHECKS)
        except schemathesis.errors.FailureGroup as group:
            faults.append(f"{case.method} {case.path} {case.query} {case.body!r:.300}: {group.exceptions[0]!s:.600}")

    manner = settings(
        max_examples=EXAMPLES,
        derandomize=True,
        database=None,
        deadline=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    for operation in operations:
        if mode.is_positive or operation.body or operation.query:
            manner(given(operation.as_strategy(generation_mode=mode))(send))()
    assert not faults, "\n".join(faults)
    assert {200, 400} <= statuses
