import math
import tracemalloc

import numpy as np
import pytest
from scipy import optimize, signal, stats

from reliability.core.noise import screening
from reliability.core.noise.spectrum import Spectrum, variance_of_mean, welch
from reliability.studies.noise.inputs import NoiseStudy
from reliability.studies.noise.measure import measure
from reliability.studies.noise.reading import Record
from tests.helpers import outcome, refusal, result, warned

RATE = 1000.0
TRUE = {"level": 2e-12, "exponent": 1.15, "floor": 4e-14}
FREQUENCIES = np.geomspace(1, 5000, 60)


def density(frequency, lorentzians=(), **changes):
    level, exponent, floor = (TRUE | changes).values()
    return (
        level / frequency**exponent + floor + sum(top / (1 + (frequency / corner) ** 2) for top, corner in lorentzians)
    )


def record(seed, samples=16_384, **terms):
    """Half of a longer one, so that its ends do not meet."""
    frequency = np.fft.rfftfreq(2 * samples, 1 / RATE).clip(RATE / samples / 2)
    white = np.fft.rfft(np.random.default_rng(seed).normal(size=2 * samples))
    return np.fft.irfft(white * np.sqrt(density(frequency, **terms) * RATE / 2))[:samples]


def hum(frequencies, amplitude, samples=16_384):
    return sum(amplitude * np.sin(2 * np.pi * own * np.arange(samples) / RATE + own) for own in frequencies)


def spectrum(seed=None, unit=None, **terms):
    scatter = 1 if seed is None else np.random.default_rng(seed).gamma(100, 0.01, len(FREQUENCIES))
    rows = zip(FREQUENCIES, density(FREQUENCIES, **terms) * scatter, strict=True)
    return [{"frequency": f, "density": s} | ({"unit": unit} if unit else {}) for f, s in rows]


def batch(levels, seed=0):
    return [row for n, level in enumerate(levels) for row in spectrum(seed + n, f"u{n}", level=level * 1e-12)]


def fit(source, **inputs):
    source = source if isinstance(source, Spectrum) else Record(source, RATE)
    return measure(NoiseStudy(kind="noise", data=[], **{"band": [2, 450]} | inputs), source)


def covers(unit, name, value):
    return unit.bounds[name].lower <= value <= unit.bounds[name].upper


@pytest.mark.parametrize("length", [64, 1000, 100_000])
def test_the_spectrum_is_scipys_welch(length):
    values = 5e-3 + record(0, 200_001)
    frequency, theirs = signal.welch(values, RATE, nperseg=length, detrend="linear")
    ours = welch(values, RATE, length)
    np.testing.assert_allclose(ours.frequency, frequency[1:-1])
    np.testing.assert_allclose(ours.density, theirs[1:-1], rtol=1e-7)


@pytest.mark.parametrize("bins", [1, 2, 3, 20])
def test_the_variance_of_neighbouring_bins_is_that_of_the_windows_own_correlations(bins):
    length, segments = 256, 4
    waves = signal.get_window("hann", length) * np.exp(
        2j * np.pi * np.outer(50 + np.arange(bins), range(length)) / length
    )
    rows = np.vstack([np.pad(waves, ((0, 0), (128 * n, 128 * (segments - 1 - n)))) for n in range(segments)])
    covariance = np.abs(rows @ rows.conj().T)
    exact = (covariance**2).mean() / covariance[0, 0] ** 2
    assert variance_of_mean(np.array([bins]), segments)[0] == pytest.approx(exact, rel=1e-3)


def test_the_fit_is_the_maximum_that_scipy_finds_of_the_gamma_likelihood():
    rows = spectrum(1)
    seen = np.array([row["density"] for row in rows])

    def loss(point):
        expected = density(FREQUENCIES, level=np.exp(point[0]), exponent=point[1], floor=np.exp(point[2]))
        return -stats.gamma.logpdf(seen, 100, scale=expected / 100).sum()

    best = optimize.minimize(loss, [-27, 1, -31], method="Nelder-Mead", options={"xatol": 1e-8}).x
    found = result("noise", data=rows)
    assert [math.log(found.level), found.exponent, math.log(found.floor)] == pytest.approx(best, abs=1e-4)


SOURCES = {
    "record": lambda seed: record(seed),
    "record with hum": lambda seed: record(seed) + hum([50.03, 150.09, 250.15], 1e-4),
    "analyser's spectrum": lambda seed: Spectrum(*np.array(signal.welch(record(seed), RATE, nperseg=2000))[:, 1:-1]),
    "spectrum on a log scale": lambda seed: Spectrum(*np.array([list(row.values()) for row in spectrum(seed)]).T),
}


@pytest.mark.parametrize("source", SOURCES)
def test_the_bounds_cover_nine_times_in_ten_and_no_term_is_imagined(source):
    units = [fit(SOURCES[source](seed), lorentzians=int(seed < 40))[0] for seed in range(200)]
    for name, value in TRUE.items():
        assert np.mean([covers(unit, name, value) for unit in units]) == pytest.approx(0.9, abs=0.06)
    assert sum(len(unit.lorentzians) for unit in units) <= 1
    assert sum(len(unit.lines) != 3 * ("hum" in source) for unit in units) <= 2


def test_a_lorentzian_in_a_record_is_found_and_its_bounds_cover():
    units = [fit(record(seed, 32_768, floor=4e-15, lorentzians=[(5e-13, 30)]), lorentzians=1)[0] for seed in range(50)]
    corners = [unit.lorentzians[0].corner for unit in units]
    assert np.mean([own.lower < 30 < own.upper for own in corners]) >= 0.78
    assert np.median([own.upper / own.lower for own in corners]) < 1.5


def test_bounds_are_widened_for_a_lorentzian_that_is_only_hinted_at():
    fits = [fit(record(seed, 8192, lorentzians=[(4e-13, 12)]), lorentzians=1) for seed in range(40)]
    hinted = [unit for unit, cautions in fits if any("hints at a Lorentzian" in own for own in cautions)]
    assert len(hinted) >= 5
    assert np.mean([covers(unit, "exponent", 1.15) for unit in hinted]) >= 0.8


def test_a_steep_term_that_is_too_weak_to_show_is_still_below_the_upper_bound():
    units = [fit(record(seed, level=1e-12, exponent=2), band=[15, 450], lorentzians=0)[0] for seed in range(20)]
    assert not any(unit.flicker for unit in units)
    assert np.mean([covers(unit, "level", 1e-12) for unit in units]) >= 0.85


def test_two_lorentzians_are_told_apart_in_an_exact_spectrum():
    found = result("noise", data=spectrum(floor=1e-16, lorentzians=[(3e-12, 8), (5e-14, 600)]))
    terms = [value for own in found.lorentzians for value in (own.plateau.value, own.corner.value)]
    assert [found.level, found.exponent, *terms] == pytest.approx([2e-12, 1.15, 3e-12, 8, 5e-14, 600], rel=1e-3, abs=0)


@pytest.mark.parametrize("mains", [50, 60])
def test_mains_lines_are_recognised_and_masked_and_would_spoil_the_fit(mains):
    values = record(3) + hum([mains, 2 * mains, 5 * mains, 333.3], 3e-5)
    unit = fit(values)[0]
    assert unit.mains == mains
    assert [line.frequency for line in unit.lines] == pytest.approx([mains, 2 * mains, 5 * mains, 333.3], abs=0.3)
    assert unit.floor == pytest.approx(fit(record(3))[0].floor, rel=0.05, abs=0)
    assert any("departs from the model" in caution for caution in fit(values, mask_lines=False)[1])


def test_hum_is_resolved_even_when_the_band_starts_just_below_it():
    unit = fit(record(4, 65_536, level=3e-11) + hum([50, 100, 150], 1e-4, 65_536), band=[45, 450])[0]
    assert unit.mains == 50
    assert unit.exponent == pytest.approx(1.15, abs=0.25)


def test_a_range_can_be_left_out_by_hand():
    bump = [row | {"density": row["density"] * (3 if 100 < row["frequency"] < 400 else 1)} for row in spectrum()]
    assert result("noise", data=bump, mask=[[100, 400]]).exponent == pytest.approx(1.15, abs=1e-4)


def test_white_noise_has_no_exponent_and_only_an_upper_bound_on_its_level():
    done = outcome("noise", data=[{"value": value} for value in record(5, 8192, level=0)], sample_rate=RATE)
    assert math.isnan(done.result.exponent)
    upper, low = done.result.bounds["level"].upper, done.result.units["sample"].band[0]
    # Even the steepest term that the bound allows for stays below the floor in the band.
    assert done.result.level < upper < 4e-14 * low**2
    assert done.result.floor == pytest.approx(4e-14, rel=0.06, abs=0)
    assert "No 1/f noise stands out" in done.blocks()[0]["text"]


def test_a_floor_below_the_band_is_bounded_from_0():
    found = result("noise", data=spectrum(6, floor=0), band=[1, 100])
    assert found.bounds["floor"].lower == 0 < found.bounds["floor"].upper < 1e-14


def test_offset_drift_and_scale_do_not_change_the_fit():
    plain, moved = fit(record(7))[0], fit(1e6 * (record(7) + 3 + 1e-6 * np.arange(16_384)))[0]
    assert (moved.level / 1e12, moved.exponent) == pytest.approx((plain.level, plain.exponent), rel=1e-4, abs=0)


def test_a_long_record_needs_less_memory_than_it_takes_itself():
    values = record(8, 1 << 20)
    tracemalloc.start()
    unit = fit(values)[0]
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < values.nbytes / 2
    assert unit.exponent == pytest.approx(1.15, abs=0.02)


def test_the_hooge_parameter_follows_its_definition():
    found = result("noise", data=spectrum(exponent=1, level=2e-3 * 3**2 / 1e10), voltage=-3, carriers=1e10)
    assert found.hooge == pytest.approx(2e-3, rel=1e-4)


def test_amplitudes_decibels_kilohertz_and_times_are_read_as_what_they_are():
    amplitudes = [{"f (kHz)": row["frequency"] / 1000, "noise (V/√Hz)": row["density"] ** 0.5} for row in spectrum()]
    decibels = [row | {"density": 10 * math.log10(row["density"])} for row in spectrum()]
    assert "scale" in refusal("noise", data=amplitudes)
    for data, scale in ((amplitudes, "amplitude"), (decibels, "decibel")):
        assert result("noise", data=data, scale=scale).level == pytest.approx(2e-12, rel=1e-4, abs=0)
    timed = [{"time (ms)": step, "voltage": value} for step, value in enumerate(record(9, 4096))]
    assert result("noise", data=timed, band=[2, 450]).exponent == pytest.approx(fit(record(9, 4096))[0].exponent)


def test_a_batch_is_screened_by_its_outliers_or_by_a_limit():
    data = batch([2, 2.4, 1.7, 0.1, 2.1, 20, 1.9, 2.2, 9, 3])
    assert result("noise", data=data).rejected == ["u5", "u8"]
    limited = result("noise", data=data, max_level=15e-12)
    assert (limited.rejected, limited.verdict) == (["u5"], "fails")
    near = result("noise", data=data, max_level=limited.units["u5"].level * 1.001)
    assert (near.rejected, near.doubtful, near.verdict) == ([], ["u5"], "inconclusive")


def test_a_batch_of_records_may_have_its_rows_mixed():
    records = {"p": record(1, 4096), "q": record(2, 4096, level=2e-11)}
    rows = [{"unit": name, "value": own[step]} for step in range(4096) for name, own in records.items()]
    done = outcome("noise", data=rows, sample_rate=RATE, band=[2, 450])
    assert [own.exponent for own in done.result.units.values()] == [fit(own)[0].exponent for own in records.values()]
    assert warned(done, "Outliers cannot be told")


@pytest.mark.parametrize(("units", "share"), [(5, 1 / 12), (12, 1 / 20), (50, 1 / 20)])
def test_sound_batches_lose_a_unit_as_seldom_as_the_manual_says(units, share):
    levels = np.random.default_rng(0).lognormal(0, 0.4, (2000, units))
    assert np.mean([own.max() > screening.outlier_limit(own, np.zeros(units)) for own in levels]) == pytest.approx(
        share, abs=0.015
    )


def test_the_interval_of_a_change_covers_the_true_ratio():
    pairs = [{"data": spectrum(seed), "after": spectrum(1000 + seed, level=6e-12)} for seed in range(100)]
    ratios = [result("noise", **pair, lorentzians=0).comparison.level_ratio for pair in pairs]
    assert np.mean([own.lower < 3 < own.upper for own in ratios]) == pytest.approx(0.9, abs=0.08)


def test_a_batch_is_compared_unit_by_unit_and_screened_by_its_growth():
    done = outcome("noise", data=batch([2, 2, 2, 2]), after=batch([1, 6, 1.2], 50), max_level=1e-11, max_ratio=2)
    changes = done.result.comparison
    assert [own.direction for own in changes.units.values()] == ["fell", "rose", "fell"]
    logs = np.log([own.level_ratio.value for own in changes.units.values()])
    paired = np.exp(stats.ttest_1samp(logs, 0).confidence_interval(0.9))
    assert [changes.level_ratio.lower, changes.level_ratio.upper] == pytest.approx(paired)
    assert done.result.rejected == ["u1"]
    assert warned(done, "not compared: u3")


def test_a_batch_that_changes_alike_is_no_surer_than_its_measurements():
    data = batch([2, 3, 4])
    after = [row | {"density": 1.001 * row["density"]} for row in data]
    done = outcome("noise", data=data, after=after)
    assert done.result.comparison.level_ratio.lower < 0.99
    assert "did not clearly change" in done.blocks()[0]["text"]


VALUES = [{"value": value} for value in record(0, 1000)]


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"data": VALUES}, "sample_rate: A record needs"),
        ({"data": VALUES, "sample_rate": 100, "band": [1, 60]}, "band: A record shows nothing above"),
        ({"data": VALUES, "sample_rate": 100, "band": [0.1, 40]}, "too short for a band"),
        ({"data": VALUES[:50], "sample_rate": 100}, "at least 128 samples"),
        ({"data": [{"value": 0.1}] * 500, "sample_rate": 100}, "holds no noise"),
        ({"data": [*VALUES, {"value": "x"}], "sample_rate": 100}, "Row 1002, column 'value': 'x'"),
        ({"data": spectrum(), "band": [9, 1]}, "band: The low end"),
        ({"data": spectrum(), "band": [1, 2]}, "at least 7 separate frequencies"),
        ({"data": spectrum() * 2}, "Row 62, column 'frequency'"),
        ({"data": [*spectrum(), {"frequency": 7, "density": 0}]}, "Row 62, column 'density'"),
        ({"data": spectrum(unit="p") + spectrum(unit="q")[:3]}, "Unit 'q'"),
        ({"data": spectrum(), "voltage": 1}, "carriers"),
        ({"data": spectrum(unit="p"), "after": spectrum(unit="q")}, "after: No unit here"),
        ({"data": [{"p": 1, "q": 2}]}, "needs a column 'value'"),
    ],
)
def test_bad_input_is_refused_by_name(inputs, words):
    assert words in refusal("noise", **inputs)


@pytest.mark.parametrize("samples", [4000, 4096, 8000])
def test_with_no_band_a_record_is_used_as_low_as_its_segments_resolve(samples):
    values = np.random.default_rng(0).normal(size=samples)
    unit = outcome("noise", data=[{"value": float(own)} for own in values], sample_rate=500).result.units["sample"]
    assert unit.band[0] / unit.resolution == pytest.approx(4.5, abs=0.51)
