import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from deflectdb.mechanics.models import MODELS
from deflectdb.scoring.curves.envelope import envelope, thin
from deflectdb.scoring.options import Options
from deflectdb.scoring.ratios.frame import Frame
from deflectdb.scoring.ratios.ragged import Ragged
from deflectdb.scoring.ratios.scores import score
from deflectdb.scoring.ratios.warnings import record_warnings
from deflectdb.scoring.ratios.window import SKIPS, find_window, pack_test
from tests.support.beams import layer, loaded_beam, record, specimen

BEAM = loaded_beam().beam()
CRACKING = 4 * 16e6 / 3000
YIELDING = 4 * 500 * BEAM.icr[0] / (8 * (350 - BEAM.x_cr[0])) / 3000
CRUSHING = 4 * 30 * BEAM.icr[0] / BEAM.x_cr[0] / 3000


def frame_of(test, beam=None):
    whole = envelope(np.array(test["load_kn"], float), np.array(test["deflection_mm"], float))
    return Frame.of([pack_test(beam or specimen(), test, whole)]), whole


def window(options=None, beam=None, **changes):
    frame, whole = frame_of(record(**changes), beam)
    return find_window(frame, options or Options(), lambda ids: iter([whole]))


def test_the_envelope_drops_loops_drops_and_the_branch_after_the_peak():
    load = np.array([-1, 0, 10, 20, 15, 20, 30, 0, 40, 35.0])
    assert envelope(load, np.arange(10.0)).tolist() == [[10e3, 20e3, 30e3, 40e3], [2, 3, 6, 8]]


def test_ten_levels_run_from_past_cracking_to_two_thirds_of_the_elastic_limit():
    found = window()
    assert found.load.ravel() == approx(np.linspace(1.2 * CRACKING, 2 / 3 * min(YIELDING, CRUSHING), 10))
    assert found.deflection[0] == approx(0.45 + (25.6 - 20) / 20 * 1.25)


def test_a_bar_without_a_strength_leaves_the_concrete_to_set_the_limit():
    assert window(beam=specimen(bars=[layer(strength_mpa=None)])).elastic_load == approx(CRUSHING)
    assert window(beam=specimen(bars=[layer(strength_mpa=250)])).elastic_load == approx(YIELDING / 2)


def test_the_failure_load_sets_the_end_but_not_above_the_elastic_limit():
    assert window(failure_load_kn=90).end == approx(60e3)
    weak = specimen(bars=[layer(strength_mpa=250)])
    assert window(beam=weak, failure_load_kn=150).end == approx(YIELDING / 2)


def test_options_move_the_window_and_one_level_is_its_upper_end():
    found = window(Options(window_from=2, window_to=0.5, levels=3), cracking_load_kn=15, failure_load_kn=100)
    assert found.load.ravel() == approx([30e3, 40e3, 50e3])
    assert window(Options(levels=1), failure_load_kn=90).load.ravel() == approx([60e3])


def test_a_window_of_no_width_is_one_point():
    found = window(load_kn=[0, 40], deflection_mm=[0, 1.7])
    assert found.load[found.scored].tolist() == [40e3]


def test_a_point_without_a_positive_deflection_is_dropped():
    found = window(load_kn=[0, 20, 30, 80], deflection_mm=[0, 0, 0, 4.4])
    assert found.scored.ravel().tolist() == [False] + [True] * 9


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"history": "reloading"}, "reloading"),
        ({"load_kn": [], "deflection_mm": []}, "no readings"),
        ({"load_kn": [0, 10, 15], "deflection_mm": [0, 0.2, 0.3]}, "do not reach"),
        ({"load_kn": [100, 110], "deflection_mm": [5.7, 6.3]}, "begin above"),
        ({"load_kn": [0, 15], "deflection_mm": [0, 0.3]}, "single reading"),
        ({"failure_load_kn": 30}, "service load is below"),
        ({"deflection_mm": [0, 0, 0, 0, 0]}, "No deflection"),
        ({"deflection_mm": [0, 9, 34, 88, 140]}, "below 0.1 I_cr"),
        ({"load_kn": [0, 20e3, 40e3, 80e3, 120e3]}, "above 5 I_unc"),
    ],
)
def test_a_record_that_cannot_be_scored_says_why(changes, reason):
    found = window(**changes)
    assert reason in SKIPS[found.skip[0]]
    assert not found.scored.any()


@pytest.mark.parametrize(
    ("loads", "scored", "missing"),
    [
        ([20, 135], [], [20, 135]),  # across both bends
        ([30, 60, 135], [30, 36, 42, 48, 54, 60], [60, 135]),  # across yield, at 126 kN
        ([5, 80], [80], [5, 80]),  # across cracking, at 21.3 kN: only the reading itself is left
        ([24, 120], np.linspace(25.6, 84, 10), None),  # as long, but across neither
        ([20, 40, 120], np.linspace(25.6, 84, 10), None),  # across cracking, but short
    ],
)
def test_no_level_is_read_off_a_long_line_across_cracking_or_yield(loads, scored, missing):
    readings = {"load_kn": [0, *loads], "deflection_mm": [0, *(load / 18 for load in loads)], "failure_load_kn": 126}
    found = window(**readings)
    assert found.load[found.scored] / 1e3 == approx(scored)
    assert found.gap[:, 0] / 1e3 == approx(missing or [np.nan] * 2, nan_ok=True)
    told = " ".join(record_warnings(frame_of(record(**readings))[0])[0])
    assert ("Add readings between {} and {} kN".format(*missing) in told) if missing else ("Add" not in told)


def test_a_stated_service_load_ends_the_window_even_above_the_elastic_limit():
    assert window(service_load_kn=100, failure_load_kn=120).load[-1] == approx(100e3)
    single = {"load_kn": [130], "deflection_mm": [8], "service_load_kn": 130}
    assert window(**single).load[-1] == approx(130e3)
    assert ["above P_el" in text for text in record_warnings(frame_of(record(**single))[0])[0]] == [True]
    for load, is_scored in ((25, False), (26, True)):  # 1.2 times the cracking load is 25.6 kN
        assert window(load_kn=[load], deflection_mm=[0.8], service_load_kn=load).scored.any() == is_scored


def test_a_slender_beam_is_scored_on_its_whole_moment_and_its_whole_deflection():
    span, weight = 7500, 80000 * 2400e-9 * 9.81  # which gives 0.83 M_cr
    load_kn = np.linspace(0, 8, 9)
    beam, test = specimen(span_mm=span), record(load_kn=load_kn, deflection_mm=load_kn * 2)
    scores = score(frame_of(test, beam)[0], [MODELS["cracked"]], Options())
    load, weight_moment = scores.load[:, 0], weight * span**2 / 8
    assert load[0] * span / 4 + weight_moment == approx(1.2 * 16e6)
    weight_sag = 5 * weight * span**4 / (384 * 25000)
    predicted = (load * span**3 / (48 * 25000) + weight_sag) / BEAM.icr
    assert scores.ratios["cracked"][:, 0] == approx(predicted / (load / 500 + weight_sag / BEAM.ig))


@pytest.mark.parametrize("options", [Options(), Options(levels=4), Options(levels=7), Options(window_from=1.5)])
def test_a_long_noisy_record_is_interpolated_from_all_its_readings(options):
    rng = np.random.default_rng(1)
    load = np.linspace(0.01, 120, 20_000)
    deflection = load / 18 + rng.normal(0, 0.05, 20_000)
    found = window(options, load_kn=load, deflection_mm=deflection)
    assert found.deflection == approx(np.interp(found.load / 1e3, load, deflection), rel=1e-9)


@given(st.lists(st.lists(st.integers(1, 500), unique=True, max_size=20), min_size=1, max_size=6), st.floats(0, 1))
def test_interpolating_many_tables_at_once_equals_numpy_on_each(tables, share):
    tables = [np.array([[x, np.sin(x)] for x in sorted(table)]).reshape(-1, 2) for table in tables]
    ragged = Ragged.unpack([table.tobytes() for table in tables], 2)
    first, last = ragged.ends()
    x = np.clip(first + share * (last - first), first, last)
    wanted = [np.interp(at, *table.T) if len(table) else np.nan for at, table in zip(x, tables, strict=True)]
    assert ragged.interpolate(x[None])[0] == approx(wanted, nan_ok=True)


@given(st.integers(1, 3000), st.integers(3, 200))
def test_thinning_keeps_the_ends_and_the_peak_within_its_budget(count, most):
    load = np.random.default_rng(count).normal(size=count)
    kept = thin(load, load**2, most)
    assert len(kept) <= most
    assert {0, count - 1, np.argmax(load)} <= set(kept)


def test_self_weight_is_the_difference_of_two_deflections():
    weight = 80000 * 3000 * 2400e-9 * 9.81
    moment = 40e3 * 3000 / 4 + weight * 3000 / 8
    mcr = 18e3 * 3000 / 4 + weight * 3000 / 8
    inertia = BEAM.icr + (mcr / moment) ** 3 * (BEAM.ig - BEAM.icr)
    wanted = 3000**3 / 25000 * ((40e3 / 48 + 5 * weight / 384) / inertia - 5 * weight / 384 / BEAM.ig)
    case = loaded_beam(options=Options(), of_record={"cracking_load_kn": 18})
    assert case.deflection(MODELS["branson"], np.array([[40e3]]))[0] == approx(wanted)
    assert loaded_beam(options=Options(), of_record={"load_includes_self_weight": True}).weight == 0


@pytest.mark.parametrize(("share", "cut_back"), [(0.89, False), (0.91, True)])
def test_a_window_that_reaches_nine_tenths_of_a_yield_plateau_is_cut_back(share, cut_back):
    usual_end, test = 2 / 3 * min(YIELDING, CRUSHING), record()
    _, whole = frame_of(test)
    row = pack_test(specimen(), test, whole).having(whole, yield_load=usual_end / share)
    found = find_window(Frame.of([row]), Options(), None)
    assert found.limits.end[0] == approx(2 / 3 * usual_end / share if cut_back else usual_end)


def test_joining_shares_the_rows_in_hand_and_never_changes_an_earlier_join():
    def tables(*values):
        return Ragged.unpack([np.full((1, 2), float(value)).tobytes() for value in values], 2)

    held = Ragged.join([tables(*range(7)), tables(7)])
    one, other = Ragged.join([held, tables(80)]), Ragged.join([held, tables(90)])
    assert np.shares_memory(held.rows, one.rows)
    assert [joined.ends()[0].tolist() for joined in (held, one, other)] == [
        [*range(8)],
        [*range(8), 80],
        [*range(8), 90],
    ]
