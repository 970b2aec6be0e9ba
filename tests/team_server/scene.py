"""A team server with three users, and the means to watch its runs from inside the database."""

import json
from functools import cache

from tests.helpers import outcome
from tests.live import Api, slow_system, until
from tests.team import Team

# Some seconds of work, and far more than any test waits for.
LARGE, ENDLESS = 7_000_000, 20_000_000
# Counts every write that leaves a run in an ended state.
AUDIT = """
CREATE TABLE endings (run uuid);
CREATE FUNCTION note_ending() RETURNS trigger LANGUAGE plpgsql
    AS 'BEGIN INSERT INTO endings VALUES (NEW.id); RETURN NEW; END';
CREATE TRIGGER endings AFTER UPDATE ON projects_run FOR EACH ROW
    WHEN (NEW.status NOT IN ('queued', 'running')) EXECUTE FUNCTION note_ending();
"""


def system(samples):
    """The endless one has more elements too, since the samples are limited."""
    study = slow_system(samples)
    if samples == ENDLESS:
        study["elements"] |= {f"more{n}": {"tested": {"units": 900 + n, "failures": 1}} for n in range(240)}
        study["functions"]["top"] = {"at_least": 290, "of": list(study["elements"])}
    return study


@cache
def undisturbed(samples):
    return json.dumps(outcome(**system(samples)).as_json()["result"])


class Person(Api):
    def __init__(self, team, name):
        super().__init__(team, name)
        self.project = self.post("projects/", name=f"Of {name}")["id"]

    def run(self, spec):
        return self.start(self.project, spec)

    def result_of(self, run):
        ended = self.ended(run)
        assert ended["status"] == "succeeded", ended["error"]
        return json.dumps(ended["result"])

    def cancel(self, *runs):
        for run in runs:
            self.post(f"runs/{run['id']}/cancel/", 200)


class Scene(Team):
    def __init__(self, folder):
        super().__init__(folder, BATHTUB_SILENCE_SECONDS="8", BATHTUB_SHORT_SECONDS="1")
        self.working, self.working_with = [], None

    def __enter__(self):
        super().__enter__()
        self.postgres.sql(AUDIT)
        self.ann, self.bob = Person(self, "ann"), Person(self, "bob")
        return self

    def workers(self, count, **settings):
        """Exactly these. Those of the test before are kept if they will do."""
        alive = [worker for worker in self.working if worker.process.poll() is None]
        self.working = alive[:count] if settings == self.working_with else []
        for worker in alive[len(self.working) :]:
            worker.stop()
        self.working += self.add_workers(count - len(self.working), **settings)
        self.working_with = settings
        return list(self.working)

    def row(self, run, columns):
        return self.postgres.sql(f"SELECT {columns} FROM projects_run WHERE id = %s", run["id"])[0]

    def holder(self, run, long=False):
        """Waits for the run to be in its Monte Carlo on one worker, and returns that worker."""
        holding = f"CASE WHEN stage = 'Monte Carlo' AND NOT parked AND (long OR NOT {long}) THEN worker END"
        return self._named(until(lambda: self.row(run, holding)[0]))

    def piece_holder(self, run):
        query = "SELECT worker FROM projects_piece WHERE run_id = %s AND status = 'running' ORDER BY id DESC"
        return self._named(until(lambda: self.postgres.sql(query, run["id"]))[0][0])

    def _named(self, name):
        return next(worker for worker in self.working if name.endswith(f":{worker.process.pid}"))

    def settle(self):
        active = "SELECT id FROM projects_run WHERE status IN ('queued', 'running')"
        left = self.postgres.sql(active)
        self.postgres.sql(f"UPDATE projects_run SET status = 'cancelled', parked = false WHERE id IN ({active})")
        assert left == []
        counts = "SELECT DISTINCT (SELECT count(*) FROM endings WHERE run = id) FROM projects_run"
        assert self.postgres.sql(counts) in ([], [(1,)])
        assert self.postgres.sql("SELECT id FROM projects_piece") == []
