"""These tests signal only processes that they started, and reach only their own services, on loopback."""

import os
import sys
from contextlib import contextmanager

import pytest

from tests.services import Missing
from tests.team_server.scene import Scene


@contextmanager
def skipping_if_missing():
    try:
        if sys.platform != "linux":
            raise Missing("The private services are started on Linux only.")
        yield
    except Missing as missing:
        (pytest.fail if os.environ.get("BATHTUB_NO_SKIPS") else pytest.skip)(str(missing))


@pytest.fixture(scope="package")
def shared_team(tmp_path_factory):
    with skipping_if_missing(), Scene(tmp_path_factory.mktemp("team")) as scene:
        yield scene


@pytest.fixture
def team(shared_team):
    """Whatever a test does to it, every run that it accepted must have ended exactly once."""
    yield shared_team
    shared_team.settle()
