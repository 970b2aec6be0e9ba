import binascii
import math
import zlib
from fractions import Fraction
from itertools import combinations, product

import numpy as np
import pytest
from scipy import stats

from reliability.core.glitch import braking
from reliability.core.glitch.crc import Crc, Words
from reliability.core.glitch.rates import Store, integrity_level, voted
from tests.helpers import outcome, refusal, result, warned

BRAKES = {
    "cycle": 0.1,
    "bit_rate": 1e-10,
    "state": {"bits": 512, "checksum_bits": 32, "copies": 2},
    "execution": {"rate": 1e-4, "duration": 0.005, "repeats": 3, "same_wrong": 0.001},
    "code": {"bits": 400_000, "checksum_bits": 32},
}


def design(**changes):
    return BRAKES | {
        key: BRAKES[key] | value if isinstance(BRAKES.get(key), dict) else value for key, value in changes.items()
    }


def protection(state, copies, corrects, repeats, code):
    return design(
        state={"checksum_bits": state, "copies": copies, "corrects": corrects},
        execution={"repeats": repeats},
        code={"checksum_bits": code},
    )


def test_with_no_protection_every_upset_is_undetected():
    found = result("glitch", **protection(0, 1, 0, 1, 0))
    assert found.undetected_per_hour == pytest.approx(1e-10 * 400_512 + 1e-4 * 0.005 / 0.1, rel=1e-8)
    assert (found.stops_per_hour, found.sil) == (0, 0)
    assert found.parts["execution"].undetected_share == pytest.approx(5e-6 / found.undetected_per_hour)


def test_tiny_chances_keep_their_digits():
    found = result("glitch", **design(bit_rate=1e-20))
    assert found.parts["code"].undetected_per_hour == pytest.approx(1e-20 * 400_032 / 2**32, rel=1e-12, abs=0)
    assert found.parts["state"].stops_per_hour == pytest.approx((544e-20 / 36_000) ** 2 * 36_000, rel=1e-8, abs=0)


@pytest.mark.parametrize(("repeats", "wrong_results"), list(product([1, 2, 3], [2, 3, 5])))
def test_votes_agree_with_enumeration_of_all_results(repeats, wrong_results):
    chance, undetected, stop = Fraction(3, 10), 0, 0
    for results in product(range(wrong_results + 1), repeat=repeats):
        weight = math.prod(chance / wrong_results if own else 1 - chance for own in results)
        majority = [own for own in results if 2 * results.count(own) > repeats]
        undetected += weight * bool(majority and majority[0])
        stop += weight * (not majority)
    ends = voted(0.3, repeats, 1 / wrong_results)
    assert (ends.undetected, ends.stop) == pytest.approx((float(undetected), float(stop)))


@pytest.mark.parametrize("copies", [1, 2, 4])
def test_copies_agree_with_enumeration_of_their_states(copies):
    chances, ends = {"sound": 0.8, "missed": 0.2 / 8, "caught": 0.2 * 7 / 8}, {}
    for states in product(chances, repeat=copies):
        used = next((own for own in states if own != "caught"), "none")
        ends[used] = ends.get(used, 0) + math.prod(chances[own] for own in states)
    found = Store(16, 3, copies).ends(0.2)
    assert (found.undetected, found.stop) == pytest.approx((ends["missed"], ends["none"]))


@pytest.mark.parametrize("upsets", [1e-15, 0.02])
@pytest.mark.parametrize(("bits", "check", "corrects"), [(4, 3, 1), (12, 11, 3)])
def test_a_perfect_code_miscorrects_whatever_it_cannot_correct(bits, check, corrects, upsets):
    code = Store(bits, check, corrects=corrects)  # Hamming's and Golay's
    ends = code.ends(code.corruption(upsets))
    expected = stats.binom.sf(corrects, bits + check, -math.expm1(-upsets))
    assert (ends.undetected, ends.stop) == pytest.approx((expected, 0), rel=1e-9, abs=0)


def test_a_rate_on_a_limit_gets_the_lower_level():
    assert [integrity_level(rate) for rate in (0, 9.99e-9, 1e-8, 1e-7, 1e-6, 9.99e-6, 1e-5)] == [4, 4, 3, 2, 1, 1, 0]


def test_a_rate_just_inside_a_level_is_not_rounded_out_of_it():
    bare = protection(0, 1, 0, 1, 0) | {"bit_rate": 0, "execution": {"rate": 9.9996e-9, "duration": 0.1}}
    assert "9.9996×10⁻⁹ times per hour, which is in the band of SIL 4" in outcome("glitch", **bare).blocks()[0]["text"]


@pytest.mark.parametrize(
    "target", [{"target_sil": 1}, {"target_sil": 4}, {"target_sil": 3, "max_stops_per_hour": 4.5e-5}]
)
def test_the_cheapest_scheme_is_the_one_that_trying_each_design_finds(target):
    costs = []
    for state, copies, corrects, repeats, code in product([0, 8, 16, 32], [1, 2], [0, 1], [1, 2, 3], [0, 8, 16, 32]):
        if state >= 16 or not corrects:
            own = {"schemes": {"same": {}}} | protection(state, copies, corrects, repeats, code)
            if result("glitch", **own, **target).verdict == "meets":
                costs.append(((512 + state) * copies + 400_000 + code) / 400_512 + repeats)
    assert result("glitch", **BRAKES, **target).cheapest.cost == pytest.approx(min(costs), rel=1e-12)


def test_listed_schemes_inherit_the_design_and_are_chosen_among_by_their_prices():
    schemes = {"two": {"repeats": 2}, "dear": {"repeats": 2, "copies": 1, "extra_cost": 50}, "one": {"repeats": 1}}
    found = result("glitch", **BRAKES, schemes=schemes, target_sil=4, prices={"execution": 10})
    assert [own.meets for own in found.schemes] == [True, True, True, False]
    assert (found.cheapest.name, found.cheapest_by_sil["1"].name) == ("two", "one")
    assert found.cheapest.stops_per_hour == result("glitch", **design(execution={"repeats": 2})).stops_per_hour


def test_executions_that_do_not_fit_the_cycle_are_not_offered():
    done = outcome("glitch", **design(execution={"duration": 0.06, "repeats": 1}), target_sil=2)
    assert (done.result.verdict, done.result.cheapest) == ("fails", None)
    assert warned(outcome("glitch", **design(execution={"duration": 0.06})), "no time for 3 executions")


def test_a_scheme_that_reaches_the_target_too_slowly_is_said_to():
    slow = design(execution={"duration": 0.06, "repeats": 1})
    blocks = outcome("glitch", **slow, target_sil=2, schemes={"Twice": {"repeats": 2}}).blocks()
    assert "None of the listed schemes reaches it within the cycle" in blocks[0]["text"]
    assert "met, but too slow" in str(next(own for own in blocks if own.get("title") == "Schemes side by side"))


def test_the_crcs_are_those_of_the_standard_library():
    data = np.random.default_rng(0).integers(0, 256, (20, 37), np.uint8)
    assert Crc.choose(16, 296).of(data).tolist() == [binascii.crc_hqx(row.tobytes(), 0) for row in data]
    # zlib sends each byte's low bit first, and inverts the register before and after.
    mirrored = np.packbits(np.unpackbits(data, axis=1), axis=1, bitorder="little")
    theirs = [zlib.crc32(row.tobytes(), 0xFFFFFFFF) ^ 0xFFFFFFFF for row in mirrored]
    assert Crc.choose(32, 296).of(data).tolist() == [int(f"{own:032b}"[::-1], 2) for own in theirs]


@pytest.mark.parametrize(("width", "bits", "corrects"), [(3, 4, 1), (10, 512, 1), (32, 61, 2), (64, 9, 2)])
def test_every_correctable_error_is_corrected(width, bits, corrects):
    errors = [own for count in range(corrects + 1) for own in combinations(range(bits + width), count)]
    flips = np.array([np.isin(np.arange(bits + width), own) for own in errors])
    crc, data = Crc.choose(width, bits, corrects), braking.trains(len(errors), bits, np.random.default_rng(1))
    read, passed = crc.read(crc.flipped(Words(data, crc.of(data)), flips))
    assert passed.all()
    assert (read == data).all()


def test_the_braking_distance_is_that_of_mechanics():
    state = np.array([[1500, 1000, 3000]], ">u2").view(np.uint8)
    assert braking.distance(state, braking.constants(1, 8))[0] == 100 * (30**2 / 2 + 30 * 1.5)
    assert braking.advanced(state).view(">u2").tolist() == [[1500, 1000, 2990]]


@pytest.mark.parametrize("scheme", [(0, 1, 0, 1, 0), (5, 2, 0, 2, 1), (32, 3, 0, 3, 16), (12, 2, 1, 3, 8)])
def test_injection_agrees_with_the_formulas_when_copies_are_scrambled(scheme):
    injection = result("glitch", **protection(*scheme), injection=True, injection_cycles=20_000).injection
    scrambled = [own for own in injection.campaigns if own.faults == "scrambled"]
    counts = [count for own in scrambled for part in own.parts.values() for count in (part.undetected, part.stops)]
    assert sum(count.expected > 30 for count in counts) >= 3
    for count in counts:
        assert abs(count.counted - count.expected) <= 4 * math.sqrt(count.expected)
        assert count.agreement in ("agrees", "too_rare")
    assert 0 < scrambled[-1].too_short < scrambled[-1].wrong_distance


def test_injection_shows_where_a_crc_beats_its_formula_and_where_it_does_not():
    injection = result("glitch", **BRAKES, injection=True, injection_cycles=30_000).injection
    short = injection.checks[-1]
    assert [short.missed[error] for error in ("1 bit", "3 bits", "5 bits", "burst")] == [0, 0, 0, 0]
    # The polynomial has a period of 127, so it misses the pairs of flips that lie a multiple of that apart.
    pairs = sum(520 - gap for gap in range(127, 520, 127)) / math.comb(520, 2)
    assert short.missed["2 bits"] == pytest.approx(30_000 * pairs, rel=0.25)
    assert short.missed["2 bits"] > short.expected
    flips = next(own for own in injection.campaigns if own.faults == "flips" and own.shortened)
    assert flips.parts["state"].undetected.agreement == "fewer"


def test_long_memory_is_cut_short_for_injection():
    found = result("glitch", **design(state={"bits": 10**9}), injection=True, injection_cycles=10_000).injection
    assert (found.state_bits, found.code_bits) == (1024, 1024)


def test_injection_repeats_with_its_seed():
    small = design(state={"bits": 13, "checksum_bits": 4}, code={"bits": 3, "checksum_bits": 2})
    first, again, other = (
        result("glitch", **small, injection=True, injection_cycles=10_000, seed=seed) for seed in (1, 1, 2)
    )
    assert first.injection == again.injection != other.injection


@pytest.mark.parametrize("bit_rate", [1e-10, 0])
def test_the_undetected_rate_feeds_an_element_of_a_system(tmp_path, bit_rate):
    study = protection(0, 1, 0, 1, 0) | {
        "kind": "glitch",
        "bit_rate": bit_rate,
        "execution": {"rate": 0, "duration": 0},
    }
    (tmp_path / "computer.yaml").write_text(str(study))
    elements = {"computer": {"fit": "computer.yaml"}, "valve": {"reliability": 0.9}}
    system = {"time": 1000, "elements": elements, "functions": {"f": {"all": list(elements)}}}
    done = outcome("system", tmp_path, **system)
    assert done.result.reliability == pytest.approx(0.9 * math.exp(-bit_rate * 400_512 * 1000))
    assert warned(done, "transient faults only")
    assert "conversion" in refusal("system", folder=tmp_path, time_unit="km", **system)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"execution": {"same_wrong": 0.6}}, "execution.same_wrong"),
        ({"execution": {"repeats": 4}}, "execution.repeats"),
        ({"cycle": 0}, "cycle"),
        ({"state": {"checksum_bits": 9, "corrects": 1}}, "state.corrects: No code corrects 1 flip"),
        ({"schemes": {"x": {"state_checksum_bits": 0, "corrects": 1}}}, "needs at least 10 check bits"),
        ({"state": {"checksum_bits": 128}, "injection": True}, "injection: Injection has CRCs of up to 64"),
        ({"state": {"corrects": 3}, "injection": True}, "too large"),
    ],
)
def test_bad_input_is_refused_by_name(changes, words):
    assert words in refusal("glitch", **design(**changes))
