from itertools import combinations

import numpy as np
import pytest

from reliability.studies.exposure.scales import SCALES
from reliability.studies.registry import example
from tests.helpers import outcome, refusal, result, warned

STORE = {
    "attractiveness": {"visibility": 8, "value": 2},
    "vulnerability": {"perimeter": 6, "people": 2},
    "threat": 0.1,
    "consequence": 500,
}


def store(weights=None, **changes):
    return result("exposure", assets={"store": STORE | changes}, weights=weights or {}).assets["store"]


def measure(cost=1, **reduces):
    return {"asset": "store", "cost": cost, "reduces": reduces}


def test_scores_are_weighted_means_and_risk_is_their_product_with_the_stakes():
    found = store({"people": 3, "value": 0})
    assert (found.attractiveness, found.vulnerability, found.exposure, found.risk) == pytest.approx(
        (0.8, 0.3, 0.24, 15)
    )
    assert found.risk_by_criterion == pytest.approx({"perimeter": 7.5, "people": 7.5})


def test_a_criterion_scored_by_parts_keeps_its_weight_and_a_threat_may_be_scored():
    found = store({"parking": 3}, vulnerability={"perimeter": {"site": 10, "parking": 2}, "people": 2})
    assert found.vulnerability == pytest.approx((4 + 2) / 20)
    assert store({"motive": 2}, threat={"motive": 9, "targeting": 3}).threat == pytest.approx(0.7)
    mixed = outcome("exposure", assets={"a": STORE, "b": STORE | {"threat": {"motive": 5}}})
    assert warned(mixed, "Some threats are scored")


def test_every_offered_criterion_has_a_described_scale_and_is_accepted():
    assert all(len(own["scale"]) == 3 for criteria in SCALES.values() for own in criteria.values())
    found = store(**{aspect: dict.fromkeys([*criteria, "our own"], 4) for aspect, criteria in SCALES.items()})
    assert (found.attractiveness, found.vulnerability, found.threat) == pytest.approx((0.4, 0.4, 0.4))


def test_scenarios_inherit_what_they_leave_out_and_their_risks_add():
    scenarios = {"fire": {"consequence": 1000}, "theft": {"threat": 0.2, "vulnerability": {"perimeter": 10}}}
    measures = {"fence": measure(perimeter=4) | {"scenarios": ["theft"]}}
    found = result("exposure", assets={"store": STORE | {"scenarios": scenarios}}, measures=measures)
    asset = found.assets["store"]
    assert {name: own.risk for name, own in asset.scenarios.items()} == pytest.approx({"fire": 40, "theft": 60})
    assert (asset.risk, asset.vulnerability, found.residual_risk) == pytest.approx((100, 0.6, 80))


def test_a_score_stops_at_zero_and_a_measure_that_adds_nothing_is_not_bought():
    measures = {"wall": measure(5, perimeter=9), "fence": measure(0, perimeter=2), "sign": measure(0, visibility=3)}
    done = outcome("exposure", assets={"store": STORE}, measures=measures, budget=100)
    assert (done.result.measures, done.result.residual_risk) == (["wall"], pytest.approx(5))
    assert done.result.measure_worth["fence"].model_dump() == pytest.approx({"alone": 5, "marginal": 0})
    assert warned(done, "Risk does not depend on attractiveness")


def test_costs_that_sum_to_the_budget_in_decimals_are_within_it():
    measures = {"a": measure(0.1, perimeter=1), "b": measure(0.2, people=1)}
    assert result("exposure", assets={"store": STORE}, measures=measures, budget=0.3).measures == ["a", "b"]
    assert result("exposure", assets={"store": STORE}, measures=measures, budget=0.2999999).measures == ["a"]
    assert result("exposure", assets={"store": STORE}, measures=measures, budget=0).measures == []


def test_no_set_within_any_budget_on_the_curve_leaves_less_risk():
    study = example("cold_store")
    found, offered = result(**study), study.pop("measures")
    sets = [names for size in range(len(offered) + 1) for names in combinations(offered, size)]
    tried = [result(**study | {"measures": {n: offered[n] | {"cost": 0} for n in names}}) for names in sets]
    costs = [sum(offered[name]["cost"] for name in names) for names in sets]
    for budget, risk in [(60, found.residual_risk), *((step.cost, step.residual_risk) for step in found.budget_curve)]:
        assert risk == pytest.approx(
            min(own.residual_risk for own, cost in zip(tried, costs, strict=True) if cost <= budget)
        )


def test_total_effects_are_what_a_lasting_push_settles_to():
    random = np.random.default_rng(4)
    direct = random.uniform(-0.5, 0.5, (6, 6)) * (random.random((6, 6)) < 0.5)
    influences = [[f"f{i}", f"f{j}", strength] for (i, j), strength in np.ndenumerate(direct)]
    found = result("exposure", influences=influences, outcome="f5").influences
    for pushed, push in enumerate(np.eye(6)):
        level = push
        for _ in range(400):
            level = push + level @ direct
        assert list(found.total_effects[f"f{pushed}"].values()) == pytest.approx(level - push)
        assert found.factors[f"f{pushed}"].on_outcome == pytest.approx((level - push)[5])


def test_a_long_chain_of_strong_influences_has_no_feedback():
    found = result("exposure", influences=[[f"f{n}", f"f{n + 1}", 2] for n in range(40)]).influences
    assert (found.feedback, found.outcome, found.factors["f0"].on_outcome) == (0, "f40", pytest.approx(2**40))


@pytest.mark.parametrize("back", [0.5, -0.5, 3], ids=["holds", "swings", "grows"])
def test_feedback_that_does_not_settle_is_named_and_the_rest_is_still_answered(back):
    done = outcome("exposure", assets={"store": STORE}, influences=[["x", "a", 1], ["a", "b", 2], ["b", "a", back]])
    assert (done.result.influences.settles, done.result.influences.factors) == (False, {})
    assert warned(done, "The feedback through 'a' and 'b' does not settle")
    assert done.result.total_risk == pytest.approx(20)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"assets": {}}, "Give at least one asset"),
        ({"assets": {"store": STORE | {"vulnerability": {"people": 11}}}}, "store.vulnerability.people: Should be at"),
        ({"assets": {"store": STORE | {"vulnerability": {"perimiter": 1}}}}, "Did you mean 'perimeter'"),
        ({"assets": {"store": STORE | {"vulnerability": {"site": 1, "perimeter": {"site": 2}}}}}, "scored twice"),
        ({"assets": {"store": STORE | {"threat": None, "scenarios": {"fire": {}}}}}, "fire.threat: This is required"),
        ({"assets": dict.fromkeys(range(300), STORE | {"scenarios": {n: {} for n in range(20)}})}, "may hold 10"),
        ({"weights": {"peple": 1}}, "Did you mean 'people'"),
        ({"weights": {"people": 0, "perimeter": 0}}, "assets.store: All of these have a weight of 0"),
        ({"measures": {"m": measure(people=1) | {"asset": "stor"}}}, "measures.m.asset: 'stor' is not an asset"),
        ({"measures": {"m": measure(envelope=1)}}, "no score of vulnerability for 'envelope'"),
        ({"measures": {"m": measure(people=1) | {"scenarios": ["fire"]}}}, "has no scenario 'fire'"),
        ({"stocks": {"fuel": {"amount": 1, "use": 1}}}, "unaided_time: Say how long"),
        ({"influences": [["a", "b", 1], ["a", "b", 2]]}, "influences.1: The influence of 'a' on 'b' is given twice"),
        ({"influences": [{"from": "a", "to": "b", "weight": 1}]}, "influences.0: Write an influence as a list"),
        ({"system": "cold_store.yaml"}, "system: 'cold_store' is not a system study"),
        ({"system": "cold_store_plant.yaml", "outside": ["main"]}, "Did you mean 'mains'"),
    ],
)
def test_bad_input_is_refused_by_name(change, words):
    assert words in refusal("exposure", **{"assets": {"store": STORE}} | change)
