"""The long runs here never end by themselves, so whatever succeeds has not waited for them."""

from reliability.studies.registry import example
from tests.live import until
from tests.team_server.scene import ENDLESS, system


def test_short_runs_pass_long_ones_and_one_user_cannot_take_every_long_slot(team):
    team.workers(2, BATHTUB_SPLIT="false")
    flood = [team.ann.run(system(ENDLESS)) for _ in range(5)]
    for person in (team.bob, team.ann):
        assert person.ended(person.run(example("bridge")))["status"] == "succeeded"
    until(lambda: all(team.row(run, "long")[0] for run in flood))
    until(lambda: sorted(team.row(run, "status")[0] for run in flood) == ["queued"] * 4 + ["running"])
    late = team.bob.run(system(ENDLESS))
    team.holder(late, long=True)
    assert team.bob.ended(team.bob.run(example("bridge")))["status"] == "succeeded"
    assert {team.row(run, "status")[0] for run in flood} == {"queued", "running"}
    team.bob.cancel(late)
    team.ann.cancel(*flood)


def test_one_users_pieces_fill_idle_workers_and_make_way_for_anothers(team):
    team.workers(2)
    first = team.ann.run(system(ENDLESS))
    in_hand = "SELECT id FROM projects_piece WHERE run_id = %s AND status = 'running'"
    until(lambda: len(team.postgres.sql(in_hand, first["id"])) == 2)
    second = team.bob.run(system(ENDLESS))
    until(lambda: [len(team.postgres.sql(in_hand, run["id"])) for run in (first, second)] == [1, 1])
    assert team.ann.get(f"runs/{first['id']}/")["status"] == "running"
    team.ann.cancel(first)
    team.bob.cancel(second)
