import pytest

from tests.live import Api, Server
from tests.world import build


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    running = Server(tmp_path_factory.mktemp("server")).start()
    yield running
    running.stop()
    assert "Traceback" not in running.log.read_text(), running.log.read_text()


@pytest.fixture(scope="session")
def api(server):
    return Api(server)


@pytest.fixture
def world(db):
    return build()
