"""Each test kills only processes of a server that it started."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from tests.helpers import outcome
from tests.live import Api, Server, slow_system, until

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="The worker is found through /proc.")
STUDY = slow_system(3_000_000)


@pytest.fixture(scope="module")
def undisturbed():
    return outcome(**STUDY).as_json()["result"]


@pytest.fixture
def own_server(tmp_path):
    server = Server(tmp_path).start()
    yield server
    server.stop()


def stat(pid):
    """The state and the parent of a process."""
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[:2]
    except OSError:
        return ["Z", ""]


def in_mid_run(server):
    api = Api(server)
    run = api.start(api.post("projects/", name="Faults")["id"], STUDY)
    until(lambda: api.get(f"runs/{run['id']}/")["stage"] == "Monte Carlo")
    (worker,) = (
        int(path.name) for path in Path("/proc").glob("[0-9]*") if stat(path.name)[1] == str(server.process.pid)
    )
    return api, run, worker


def test_a_run_survives_its_worker_being_killed(own_server, undisturbed):
    api, run, worker = in_mid_run(own_server)
    os.kill(worker, signal.SIGKILL)
    assert api.ended(run)["result"] == undisturbed
    assert "is being restarted" in own_server.log.read_text()


def test_a_run_survives_the_whole_server_being_killed(own_server, undisturbed):
    api, run, worker = in_mid_run(own_server)
    own_server.stop()
    until(lambda: stat(worker)[0] == "Z", seconds=20)
    own_server.start()
    assert api.get(f"runs/{run['id']}/")["status"] in ("queued", "running")
    assert api.ended(run)["result"] == undisturbed


def test_a_second_server_on_the_same_folder_is_refused(own_server):
    done = subprocess.run(
        [own_server.command, "serve", "--port", "0", "--data-dir", own_server.folder / "data"],
        capture_output=True,
        text=True,
        timeout=60,
        env=own_server.environment,
    )
    assert done.returncode == 2
    assert "already using" in done.stderr
