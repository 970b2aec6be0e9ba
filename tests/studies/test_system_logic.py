"""The logic engine against enumeration and closed forms."""

import itertools
import math
import random
from collections import Counter

import numpy as np
import pytest
from scipy import stats

from tests.helpers import outcome, refusal, result, warned


def system(elements, **inputs):
    figures = {
        name: figure if isinstance(figure, dict) else {"reliability": figure} for name, figure in elements.items()
    }
    return {"time": 1000, "elements": figures, **inputs}


def random_model(seed):
    """Two layers. Each may loop within itself, and the second may also negate the first."""
    chance = random.Random(seed)
    elements = {f"e{n}": round(chance.uniform(0.3, 0.99), 3) for n in range(chance.randint(3, 9))}
    functions, gates, below = {}, {}, list(elements)
    for layer in "fg":
        names = [f"{layer}{n}" for n in range(chance.randint(2, 6))]
        for place, name in enumerate(names):
            reach = below + (names if seed % 2 else names[:place])
            form = chance.choice(
                ["all", "any", "and", "or", "vote", "gate vote", "network"] + ["not", "xor"] * (seed % 3 == 0)
            )
            operands = chance.sample(below if form in ("not", "xor") else reach, chance.randint(2, 3))
            if form == "network":
                ends = [("s", "u"), ("u", "t"), *(chance.sample("suvt", 2) for _ in range(3))]
                links = [[*pair, chance.choice(reach)] for pair in ends]
                definition = {"network": {"from": "s", "to": "t", "links": links, "directed": chance.random() < 0.5}}
            elif "vote" in form:
                definition = {"at_least": 2, "of": [*operands, chance.choice(reach)]}
            else:
                definition = {form: operands[0] if form == "not" else operands}
            (gates if form in ("and", "or", "gate vote", "xor") else functions)[name] = definition
        below += names
    return system(elements, functions=functions, gates=gates, top=below[-1], listed_sets=1000)


def connected(network, works):
    reached = {network["from"]}
    for _ in network["links"]:
        for start, end, name in network["links"]:
            if works[name] and (start in reached or (end in reached and not network.get("directed"))):
                reached |= {start, end}
    return network["to"] in reached


def evaluate(model, working):
    """Each layer starts from nothing working, and is gone over until nothing changes."""
    logic, works = model["functions"] | model["gates"], dict(working)
    for layer in "fg":
        works |= {name: False for name in logic if name[0] == layer}
        for name in [name for name in logic if name[0] == layer] * 7:
            (form, operands), *_ = logic[name].items()
            if form in ("network", "not"):
                works[name] = connected(operands, works) if form == "network" else not works[operands]
                continue
            states = [works[operand] for operand in logic[name].get("of", operands)]
            vote = states.count(False) < 2 if name in model["gates"] else sum(states) >= 2
            works[name] = {
                "all": all(states),
                "or": all(states),
                "any": any(states),
                "and": any(states),
                "xor": states.count(False) % 2 == 0,
            }.get(form, vote)
    return works


def minimal(sets):
    return {one for one in sets if not any(other < one for other in sets)}


@pytest.mark.parametrize("seed", range(120))
def test_random_models_with_negation_loops_and_networks_match_enumeration(seed):
    model = random_model(seed)
    found, names, top = result("system", **model), list(model["elements"]), model["top"]
    value = {name: figure["reliability"] for name, figure in model["elements"].items()}
    states = [dict(zip(names, state, strict=True)) for state in itertools.product([False, True], repeat=len(names))]
    weights = np.array([math.prod(value[n] if up else 1 - value[n] for n, up in state.items()) for state in states])
    outcomes = [evaluate(model, state) for state in states]
    for name, standing in found.functions.items():
        assert standing.reliability == pytest.approx(weights @ [works[name] for works in outcomes], abs=1e-12)
        assert standing.unreliability == pytest.approx(weights @ [not works[name] for works in outcomes], abs=1e-12)

    failing = weights * [not works[top] for works in outcomes]
    for name in names:
        up = np.array([state[name] for state in states])
        if_failed, if_working = failing[~up].sum() / (1 - value[name]), failing[up].sum() / value[name]
        assert found.elements[name].birnbaum == pytest.approx(if_failed - if_working, abs=1e-12)
        if failing.any():
            assert found.elements[name].raw == pytest.approx(if_failed / failing.sum())
            assert found.elements[name].rrw == (pytest.approx(failing.sum() / if_working) if if_working else math.inf)

    for sets, side in ((found.cut_sets, False), (found.paths, True)):
        expected = minimal(
            {frozenset(n for n in names if works[n] == side) for works in outcomes if works[top] == side}
        )
        assert {frozenset(own.elements) for own in sets.top} == expected
        assert sets.by_order == Counter(str(len(own)) for own in expected)
        assert sets.count == len(expected) == len(sets.top)
        assert (np.diff([own.probability for own in sets.top]) <= 1e-12).all()


def test_modes_that_share_elements_are_not_counted_as_independent():
    functions = {"ab": {"all": ["a", "b"]}, "top": {"at_least": 2, "of": ["ab", "c", "d", "a"]}}
    found = result("system", **system({"a": 0.9, "b": 0.8, "c": 0.7, "d": 0.95}, functions=functions))
    assert found.reliability == pytest.approx(0.9 * (1 - 0.2 * 0.3 * 0.05) + 0.1 * 0.7 * 0.95)
    assert (found.elements["a"].criticality, found.elements["a"].diagnostic) == pytest.approx(
        (0.917127071823, 0.925414364641)
    )
    assert found.shared_elements == ["a"]
    assert found.unreliability_if_independent == pytest.approx(stats.poisson_binom([0.72, 0.7, 0.95, 0.9]).cdf(1))


def test_a_failure_far_below_rounding_keeps_its_digits():
    done = outcome(
        "system", **system({name: {"probability": 1e-7} for name in "abc"}, functions={"top": {"any": list("abc")}})
    )
    assert (done.result.unreliability, done.result.failure_rate) == pytest.approx((1e-21, 1e-24), rel=1e-12, abs=0)
    assert "1\u00a0−\u00a01.0×10⁻²¹" in done.blocks()[0]["text"]


def test_cut_sets_too_many_to_list_are_counted_exactly():
    units = [f"u{n}" for n in range(200)]
    found = result("system", **system(dict.fromkeys(units, 0.8), functions={"top": {"at_least": 150, "of": units}}))
    assert found.cut_sets.by_order == {"51": math.comb(200, 51)}
    assert found.unreliability == pytest.approx(stats.binom(200, 0.8).cdf(149))
    assert len({frozenset(own.elements) for own in found.cut_sets.top}) == 20


def test_nesting_deeper_than_the_recursion_limit():
    gates = {f"g{n}": {"or" if n % 2 else "and": [f"e{n}", f"g{n - 1}" if n else "e3000"]} for n in range(3000)}
    failure = 0.5
    for n in range(3000):
        failure = 1 - 0.5 * (1 - failure) if n % 2 else 0.5 * failure
    assert result("system", **system({f"e{n}": 0.5 for n in range(3001)}, gates=gates)).unreliability == pytest.approx(
        failure
    )


def test_a_square_grid_has_the_known_number_of_paths_and_is_half_reliable_when_self_dual():
    def grid(rows, columns, name):
        steps = [((r, c), (r + dr, c + dc)) for r in range(rows) for c in range(columns) for dr, dc in ((0, 1), (1, 0))]
        links = [[name(*a), name(*b), f"{a}{b}"] for a, b in steps if b[0] < rows and b[1] < columns]
        network = {"from": name(0, 0), "to": name(rows - 1, columns - 1), "links": links}
        return result("system", **system({link[2]: 0.5 for link in links}, functions={"top": {"network": network}}))

    # Self-avoiding walks between opposite corners of 5 × 5 points.
    assert grid(5, 5, lambda r, c: f"{r},{c}").paths.count == 8512
    # Crossing 6 × 7 points from side to side is its own dual, so at ½ it works with probability ½.
    assert grid(6, 7, lambda r, c: {0: "left", 6: "right"}.get(c, f"{r},{c}")).reliability == pytest.approx(0.5)


def test_a_small_model_is_written_out():
    functions = {"pair": {"any": ["b", "c"]}, "top": {"all": ["a", "pair"]}}
    found = result("system", **system(dict.fromkeys("abc", 0.9), functions=functions))
    assert found.logic_function == "(a ∧ b) ∨ (a ∧ c)"
    assert found.polynomial == "R(a)·R(b) + R(a)·R(c) − R(a)·R(b)·R(c)"


def test_a_model_past_the_budget_gets_labelled_bounds_and_a_verdict_that_they_support():
    chance = random.Random(2)
    elements = {f"e{n}": {"probability": 0.01, "error_factor": 2} for n in range(40)}
    gates = {f"g{n}": {"and": chance.sample(list(elements), 3)} for n in range(80)}
    model = system(elements, gates=gates | {"top": {"or": list(gates)}}, required=0.9, samples=2000)
    exact, done = result("system", **model), outcome("system", **model, node_budget=2048)
    bounded = done.result
    assert not bounded.exact
    assert done.as_json()["result"]["reliability"] is None
    assert bounded.unreliability_bounds.lower <= exact.unreliability <= bounded.unreliability_bounds.upper
    assert bounded.lower <= exact.lower < exact.upper <= bounded.upper
    assert bounded.verdict == "meets"
    assert "guaranteed" in done.blocks()[0]["text"]
    assert warned(done, "too large")


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        (
            {"functions": {"top": {"all": ["a", "pummp"]}}},
            "functions.top: 'pummp' is not defined. Did you mean 'pump'?",
        ),
        (
            {"functions": {"voter": {"at_least": 3, "of": ["a", "pump"]}}},
            "functions.voter.at_least: It asks for 3 of only 2",
        ),
        (
            {"functions": {"latch": {"all": ["a", "inverse"]}, "inverse": {"not": "latch"}}},
            "'latch' and 'inverse' passes through a negation",
        ),
        ({"functions": {"a": {"all": ["pump"]}}}, "'a' is also defined under elements"),
        ({"functions": {"f": {"all": ["a"], "any": ["pump"]}}}, "functions.f: Give exactly one of"),
        ({"functions": {"f": {"all": ["a", {"any": ["pump"]}]}}}, "needs a name"),
        (
            {"functions": {"f": {"all": ["a"]}, "g": {"all": ["pump"]}}},
            "top: Say which is the whole system: one of f and g",
        ),
        ({"functions": {"f": {"network": {"from": "x", "to": "z", "links": [["x", "y", "a"]]}}}}, "No chain of links"),
        (
            {"functions": {"f": {"standby": {"units": ["a", "pump"]}}, "g": {"all": ["f", "a"]}}},
            "'a' is a standby unit",
        ),
        ({"top": "a", "requierd": 0.9}, "Unknown key 'requierd'. Did you mean 'required'?"),
        ({"top": "a", "required": 99}, "required: Should be at most 1, not '99'. Write a share, not a percentage."),
    ],
)
def test_bad_logic_is_refused_by_name(inputs, words):
    assert words in refusal("system", **system({"a": 0.9, "pump": 0.8}, **inputs))


def test_listing_one_element_twice_is_not_redundancy_and_says_so():
    done = outcome("system", **system({"pump": 0.9, "spare": 0.9}, functions={"top": {"any": ["pump", "pump"]}}))
    assert done.result.reliability == 0.9
    assert warned(done, "lists 'pump' twice")
    assert warned(done, "No function uses 'spare'")


def test_logic_that_would_exhaust_memory_before_any_budget_applies_is_refused():
    names = [f"e{n}" for n in range(4000)]
    ring = {f"f{n}": {"any": [names[n], f"f{(n + 1) % 1500}", f"f{(n - 1) % 1500}"]} for n in range(1500)}
    elements = dict.fromkeys(names, 0.9)
    assert "unrolls to more than" in refusal("system", **system(elements, functions=ring, top="f0"))
    assert "votes are too wide" in refusal(
        "system", **system(elements, functions={"f": {"at_least": 2000, "of": names}})
    )
