"""The checks on real curves: sound as they are, and with synthetic anomalies put on them."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from deflectdb.descriptions import Record, Specimen
from deflectdb.descriptions.corrections import Gauge, Readings
from deflectdb.mechanics.models import MODELS
from deflectdb.scoring.curves.checks import check_curve
from deflectdb.scoring.curves.envelope import envelope
from deflectdb.scoring.options import Options
from deflectdb.scoring.ratios import preparation
from deflectdb.scoring.ratios.frame import Frame
from deflectdb.scoring.ratios.scores import score
from deflectdb.scoring.ratios.warnings import record_warnings
from deflectdb.scoring.ratios.window import pack_test
from tests.support.beams import record, specimen
from tests.support.shared import needs_shared, real_tests

BEAM, TEST = Specimen.of(specimen()), Record.of(record())


def checked(beam, test, load, deflection, gauges=(), corrections=None, model="ghali"):
    """The checks, and the mean ratio whether they block or not."""
    test = replace(test, corrections=corrections)
    [(row, checks)] = preparation.prepare_records(
        [preparation.Test(beam, test, lambda: Readings(load, deflection, gauges))]
    )
    ratios = score(Frame.of([row]), [MODELS[model]], Options(implausible="include")).ratios[model]
    return checks, np.nanmean(ratios) if np.isfinite(ratios).any() else np.inf


def spoil(anomaly, load, deflection):
    """In the proportions of the invented curves in tests/data."""
    peak, number = load.max(), np.arange(len(load))
    at, size = np.argmax(load > 0.3 * peak), deflection[np.argmax(load > 0.5 * peak)]
    return {
        "load-spike": (np.where(number == at, 0.9 * peak, load), deflection),
        "gauge-spike": (load, deflection + 2 * size * (number == at)),
        "gauge-slip": (load, deflection - 0.35 * size * (number >= at)),
        "load-offset": (load + 0.15 * peak, deflection),
        "gauge-offset": (load, deflection + 0.5 * size),
        "seating": (load, deflection + 0.4 * size * np.clip(load / (0.04 * peak), 0, 1)),
    }[anomaly]


@needs_shared
def test_no_real_curve_gets_a_check_as_a_whole_or_from_above_zero_or_thinned():
    assert len(real_tests()) == 42
    for beam, test in real_tests():
        load, deflection = test.load_kn, test.deflection_mm
        assert checked(beam, test, load, deflection, test.readings.gauges)[0] == [], beam.name
        for part in (slice(np.argmax(load > 0.2 * load.max()), None), slice(None, None, 3)):
            assert checked(beam, test, load[part], deflection[part])[0] == [], (beam.name, part)


# Too few readings lie around the anomaly to tell what the curve did there. docs/guides/checks.md counts these.
COARSE = {"load-spike": {"A-M-S-K1"}, "gauge-slip": {"A-M-C-K2", "B1", "B3", "5"}, "seating": {"B1"}}


@needs_shared
@pytest.mark.parametrize(
    "anomaly", ["load-spike", "gauge-spike", "gauge-slip", "load-offset", "gauge-offset", "seating"]
)
def test_an_anomaly_on_a_real_curve_blocks_it_and_a_remedy_restores_its_score(anomaly):
    missed = set()
    for beam, test in real_tests():
        sound = checked(beam, test, test.load_kn, test.deflection_mm)[1]
        curve = spoil(anomaly, test.load_kn, test.deflection_mm)
        checks, spoilt = checked(beam, test, *curve)
        corrected = [checked(beam, test, *curve, (), one.corrections)[1] for check in checks for one in check.remedies]
        unnoticed = abs(spoilt / sound - 1) > 0.15 and not any(check.blocks for check in checks)
        if unnoticed or min(abs(one / sound - 1) for one in corrected or [spoilt]) > 0.1:
            missed.add(beam.name)
    assert missed == COARSE.get(anomaly, set())


@needs_shared
def test_steel_beams_score_much_the_same_without_their_yield_strength():
    steel = [(beam, test) for beam, test in real_tests() if beam.bars[0].material.kind == "steel"]
    assert len(steel) > 20
    for beam, test in steel:
        bare = replace(
            beam, bars=[replace(bar, material=replace(bar.material, strength_mpa=None)) for bar in beam.bars]
        )
        known, unknown = (checked(one, test, test.load_kn, test.deflection_mm)[1] for one in (beam, bare))
        assert unknown == pytest.approx(known, rel=0.05), beam.name


LOAD = np.linspace(0, 120, 121)
DEFLECTION = np.interp(LOAD, [0, 20, 40, 80, 120], [0, 0.45, 1.7, 4.4, 7.0])


def test_several_anomalies_are_each_reported_once_and_can_be_corrected_in_turn():
    load, deflection = spoil("gauge-offset", *spoil("load-spike", LOAD, DEFLECTION))
    deflection = deflection - 1.0 * (LOAD >= 60)
    checks, corrections = checked(BEAM, TEST, load, deflection)[0], None
    assert [check.code for check in checks] == ["load-spike", "gauge-slip", "gauge-offset"]
    for _ in range(3):
        corrections = checks[-1].remedies[0].corrections
        checks, mean = checked(BEAM, TEST, load, deflection, (), corrections)
    assert checks == []
    assert mean == pytest.approx(checked(BEAM, TEST, LOAD, DEFLECTION)[1], rel=0.01)


def test_a_slip_beyond_the_window_is_reported_and_does_not_block():
    [check] = checked(BEAM, TEST, LOAD, DEFLECTION - 2.0 * (LOAD > 110))[0]
    assert (check.code, check.blocks, check.reading, check.load_kn) == ("gauge-slip", False, 112, 111)


def test_a_gauge_zeroed_under_a_preload_gets_back_what_it_missed():
    [check] = checked(BEAM, TEST, LOAD[10:], DEFLECTION[10:] - 0.225)[0]
    untared, preloaded = (remedy.corrections for remedy in check.remedies)
    assert (untared.add_load_kn, preloaded.add_deflection_mm) == pytest.approx((-10, 0.225))


def test_each_remedy_has_its_own_effect_on_the_score():
    load, deflection = LOAD[10:], DEFLECTION[10:] - 0.225
    [check], before = checked(BEAM, TEST, load, deflection)
    for remedy in check.remedies:
        after = checked(BEAM, TEST, load, deflection, (), remedy.corrections)[1]
        assert remedy.effect == pytest.approx(max(after / before, before / after) - 1, rel=0.3)
        assert f"about {remedy.effect:.0%} under “{remedy.label.partition(':')[0]}”" in check.message
    assert check.effect == check.remedies[0].effect > 2 * check.remedies[1].effect


@pytest.mark.parametrize("before", [[], [0], [0, 6]])
def test_the_peak_at_a_first_crack_is_no_anomaly(before):
    """Under displacement control: straight to 28 kN, and then down to 14 kN at much the same deflection."""
    load = np.array([*before, 28, 14, 20, 30, 40, 60, 80, 120])
    deflection = np.array([*np.multiply(before, 0.0225), 0.63, 0.66, 0.95, 1.4, 1.9, 3.1, 4.4, 7])
    assert checked(BEAM, TEST, load, deflection)[0] == check_curve(Readings(load, deflection)) == []


@pytest.mark.parametrize("start", [0, 30])
def test_a_spike_in_the_first_reading_is_no_crack(start):
    [check] = checked(BEAM, TEST, np.r_[85, LOAD[start + 1 :]], DEFLECTION[start:])[0]
    assert (check.code, check.reading) == ("load-spike", 1)


@pytest.mark.parametrize(("last", "narrow"), [(27, True), (40, False)])
def test_a_very_narrow_window_is_warned_of(last, narrow):
    curve = envelope(LOAD[: last + 1], DEFLECTION[: last + 1])
    [warnings] = record_warnings(Frame.of([pack_test(BEAM, TEST, curve)]))
    assert any("very narrow" in text and f"from 25.6 to {last} kN" in text for text in warnings) == narrow


def test_of_three_gauges_the_one_that_strays_is_named_first():
    gauges = tuple(Gauge(i + 2, f"G{i}", DEFLECTION * factor) for i, factor in enumerate((0.98, 1.6, 1.02)))
    [check] = check_curve(Readings(LOAD, 1.2 * DEFLECTION, gauges))
    assert (check.code, check.blocks, check.remedies[0].corrections.ignore_gauges) == ("gauges-disagree", True, (3,))


@pytest.mark.parametrize("count", [40, 100, 300, 20_000])
def test_noise_and_unloading_loops_are_no_anomaly(count):
    rng = np.random.default_rng(count)
    load = np.interp(np.linspace(0, 1, count), [0, 0.3, 0.45, 1], [0, 60, 2, 120])
    top = np.maximum.accumulate(load)
    deflection = np.interp(top, LOAD, DEFLECTION) * (0.2 + 0.8 * load / np.maximum(top, 1e-9))
    for _ in range(20):
        noisy = load + rng.normal(0, 0.1, count), deflection + rng.normal(0, 0.02, count)
        assert checked(BEAM, TEST, *noisy)[0] == []


NUMBERS = st.one_of(st.integers(-3, 130).map(float), st.floats(-1e9, 1e9))


@given(st.lists(st.tuples(NUMBERS, NUMBERS, NUMBERS), max_size=25))
def test_any_readings_can_be_checked_and_every_remedy_fits_them(rows):
    load, one, other = np.array(rows).reshape(-1, 3).T
    readings = Readings(load, (one + other) / 2, (Gauge(2, "a", one), Gauge(3, "b", other)))
    [(_, checks)] = preparation.prepare_records([preparation.Test(BEAM, TEST, lambda: readings)])
    for check in checks + check_curve(readings):
        assert np.isfinite(check.effect)
        for _, corrections, _ in check.remedies:
            assert corrections.faults(len(load), [2, 3]) == {}
            assert np.isfinite(corrections.apply(readings)[:2]).all()
