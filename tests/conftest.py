import pytest

from tests.live import Api, Server
from tests.world import build

STORING = {"db", "transactional_db", "live_server", "server", "own_server"}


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


def pytest_configure(config):
    config.addinivalue_line("markers", "database: uses the suite's database, so CI runs it on each of them")
    config.addinivalue_line("markers", "pages: a browser test other than the main job's, which CI runs on SQLite alone")
    config.addinivalue_line("markers", "team: starts a PostgreSQL of its own, whatever the suite's database is")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if item.path.parent.name == "team_server":
            item.add_marker("team")
        elif item.get_closest_marker("django_db") or STORING & set(item.fixturenames):
            item.add_marker("database")
        if item.path.parent.name == "browser" and item.path.name != "test_main_job.py":
            item.add_marker("pages")
