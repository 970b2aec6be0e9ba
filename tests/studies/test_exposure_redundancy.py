import json
import math

import numpy as np
import pytest

from reliability.projects.chain import Chain
from reliability.projects.services import runs, studies
from reliability.studies.registry import example
from tests.helpers import outcome, refusal, result, warned
from tests.world import work


@pytest.fixture
def written(tmp_path):
    def write(**system):
        (tmp_path / "plant.json").write_text(json.dumps({"kind": "system", "time": 1, **system}))
        return str(tmp_path / "plant.json")

    return write


def placed(**locations):
    return {name: {"reliability": 0.9, "location": location} for name, location in locations.items()}


def test_the_worked_plant_has_a_shared_switchboard_two_weak_places_and_too_little_fuel():
    found = result(**example("cold_store_redundancy"))
    assert (found.redundancy.single_points, found.redundancy.critical_locations) == (
        ["switchboard"],
        ["machine room", "roof"],
    )
    # Both lines use the power supply too, but no one part of it fails them.
    (shared,) = found.redundancy.shared_parts
    assert (shared.part, shared.branches) == ("switchboard", ["main line", "reserve line"])
    assert (found.short_stocks, found.stocks["diesel"].shortfall) == (["diesel"], 72 * 25 - 900)
    assert found.redundancy.runs_unaided_for == 36


def test_a_stock_matters_only_once_the_outside_supply_is_lost():
    found = result(**example("cold_store_redundancy") | {"outside": []})
    assert (found.stocks["diesel"].stops_system, found.redundancy.runs_unaided_for) == (False, 80)
    assert result("exposure", system="cold_store_plant.yaml", outside=["mains"]).redundancy.runs_unaided_for == math.inf


def test_single_points_and_locations_agree_with_the_systems_own_cut_sets(written):
    random = np.random.default_rng(6)
    for _ in range(15):
        elements = placed(**{f"e{n}": f"room {random.integers(4)}" for n in range(8)})
        links = [[*ends, f"e{n}"] for n, ends in enumerate(["sa", "sb", "ab", "at", "bt"])]
        functions = {"net": {"network": {"from": "s", "to": "t", "links": links}}}
        for n in range(4):
            of = [*functions][-1:] + random.choice(list(elements), 2, replace=False).tolist()
            functions[f"f{n}"] = {"at_least": int(random.integers(1, 4)), "of": of}
        system = {"elements": elements, "functions": functions, "top": "f3"}
        cuts = [own.elements for own in result("system", time=1, listed_sets=500, **system).cut_sets.top]
        rooms = [{elements[name]["location"] for name in cut} for cut in cuts]
        found = result("exposure", system=written(**system)).redundancy
        assert found.single_points == sorted(cut[0] for cut in cuts if len(cut) == 1)
        assert found.critical_locations == sorted({min(own) for own in rooms if len(own) == 1})


def test_a_standby_in_one_room_and_a_common_cause_defeat_their_redundancy(written):
    system = written(
        elements=placed(main="cellar", spare="cellar", p1="east", p2="west") | {"bypass": {"state": "failed"}},
        functions={"power": {"standby": {"units": ["main", "spare"]}}, "pumps": {"any": ["p1", "p2", "bypass"]}},
        gates={"stop": {"or": ["power", "pumps"]}},
        common_cause={"design": {"members": ["p1", "p2"], "model": "beta", "factors": [0.1]}},
    )
    found = result("exposure", system=system).redundancy
    assert (found.single_points, found.shared_parts, found.critical_locations) == ([], [], ["cellar"])
    assert (found.locations["cellar"].defeats, found.common_causes["design"].defeats) == (["power"], ["pumps"])


def test_a_shared_part_is_listed_even_where_a_third_branch_saves_the_system(written):
    functions = {"a": {"all": ["x", "bus"]}, "b": {"all": ["y", "bus"]}, "top": {"any": ["a", "b", "z"]}}
    done = outcome("exposure", system=written(elements=placed(x="1", y="2", z=None, bus="4"), functions=functions))
    (shared,) = done.result.redundancy.shared_parts
    assert (shared.part, shared.stops_function, done.result.redundancy.single_points) == ("bus", False, [])
    assert warned(done, "no location is given for 'z'")
    assert "any one known location" in done.blocks()[0]["text"]


def test_a_system_that_is_wrong_or_has_failed_already_is_refused(written):
    assert "system: In 'plant': elements" in refusal("exposure", system=written(elements={}))
    assert "before anything is lost" in refusal("exposure", system=written(elements={"a": {"state": "failed"}}))


def test_it_goes_out_of_date_when_an_element_moves(world):
    plant = studies.create(world.user, world.project, example("cold_store_plant"), name="Plant")
    study = studies.create(
        world.user, world.project, {"kind": "exposure", "system": {"study": str(plant.id)}}, name="E"
    )
    run = runs.start(world.user, study)
    work()
    run.refresh_from_db()
    assert run.result["redundancy"]["critical_locations"] == ["machine room", "roof"]
    moved = example("cold_store_plant")
    moved["elements"]["condenser 2"]["location"] = "annex"
    studies.update(world.user, plant, spec=moved)
    assert Chain(world.project.id).study_out_of_date(study.id)
