"""What the results draw, and the examples as they stand. Matplotlib comes with the `dev` extra, so most are slow."""

import runpy
import socket
import sys

import numpy as np
import pytest

import deflectdb
from tests.support.members import member
from tests.support.shared import ROOT, SHARED, needs_shared

MODELS = ["branson", "bischoff"]


@pytest.fixture(scope="module")
def tests():
    return deflectdb.load()


@pytest.fixture
def pyplot():
    import matplotlib.pyplot as pyplot

    pyplot.switch_backend("agg")
    yield pyplot
    pyplot.close("all")


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


def test_without_matplotlib_only_a_plot_fails_and_says_what_to_install(tests, monkeypatch):
    for name in [name for name in sys.modules if name.startswith("deflectdb.library.plots")]:
        monkeypatch.delitem(sys.modules, name)
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    ranking = deflectdb.accuracy(tests, MODELS)
    with pytest.raises(ImportError, match="pip install matplotlib"):
        ranking.plot()


def test_a_record_is_found_by_its_id_or_its_specimen_and_agrees_with_its_points(tests):
    points = deflectdb.points(tests, "branson")
    own = points.specimen == "RC"
    by_name = deflectdb.predict_record(tests, "RC", "branson")
    assert by_name.window.load_kn == pytest.approx(points.load_kn[own])
    assert deflectdb.predict_record(tests, int(points.record_id[own][0]), "branson").title == by_name.title
    for wanted, words in [("Test beam", "Give one's id"), ("L-baem", "Did you mean L-beam"), (999, "no record")]:
        with pytest.raises(deflectdb.Problem, match=words):
            deflectdb.predict_record(tests, wanted)


@pytest.mark.slow
def test_a_ranking_has_each_mean_beside_its_name(tests, pyplot):
    ranking = deflectdb.accuracy(tests, {"$\\x$ <b>": lambda beam, r: beam.icr, "b": lambda beam, r: beam.ig})
    ax = ranking.plot()
    dots = [line.get_xydata()[0].tolist() for line in ax.lines if line.get_marker() == "o"]
    assert dots == [[row.mean, place] for place, row in enumerate(ranking)]
    assert ax.get_yticklabels()[0].get_text() == r"1. \$\x\$ <b>"
    ax.figure.draw_without_rendering()  # which fails if the name is read as mathematics


@pytest.mark.slow
def test_points_keep_their_models_colours_and_neither_model_lies_on_top(tests, pyplot):
    points = deflectdb.points(tests, MODELS)
    ax = points.plot("rho_percent")
    (dots,) = ax.collections
    is_first = (dots.get_edgecolors() == (0, 0x72 / 255, 0xB2 / 255, 1)).all(axis=1)
    assert legend(ax) == MODELS
    assert sorted(dots.get_offsets()[is_first, 1]) == sorted(points.ratio[points.model == "branson"])
    assert 0.3 < is_first[len(points) // 2 :].mean() < 0.7


@pytest.mark.slow
def test_a_record_shows_its_readings_its_window_and_the_models_named(tests, pyplot):
    answer = deflectdb.predict_record(tests, "RC", [*MODELS, "ec2"])
    ax = answer.plot("bischoff")
    assert legend(ax) == ["Measured", "bischoff", "Other models", "Scored"]
    assert (ax.lines[0].get_xydata() == np.c_[answer.deflection_mm, answer.load_kn]).all()
    assert np.nanmax(ax.lines[1].get_xdata()) == np.nanmax(answer["bischoff"].deflection_mm)


@needs_shared
@pytest.mark.slow
def test_a_sustained_record_is_drawn_against_time_and_takes_only_long_term_methods(pyplot):
    tests = deflectdb.load(SHARED / "sustained")
    answer = deflectdb.predict_record(tests, 1, "ec2")
    assert (answer.plot().lines[0].get_xydata() == np.c_[answer.days, answer.deflection_mm]).all()
    with pytest.raises(deflectdb.Problem, match="sustained load"):
        deflectdb.predict_record(tests, 1, ["ec2", "branson"])


@pytest.mark.slow
def test_a_member_shows_its_moments_and_limits(pyplot):
    moments, deflections = deflectdb.check(member([6000])).plot()
    assert moments.lines[1].get_ydata().max() == pytest.approx(30 * 6**2 / 8, rel=1e-3)
    assert {line.get_ydata()[0] for line in deflections.lines if line.get_linestyle() == "--"} == {24, 12}


@pytest.mark.slow
def test_what_cannot_be_plotted_is_named(tests, pyplot):
    grouped = deflectdb.accuracy(tests, MODELS, group_by="shape")
    for plot, field in [
        (grouped.plot, "group"),
        (lambda: grouped.plot("ghali", group=grouped[0].group), "models"),
        (lambda: deflectdb.points(tests, MODELS).plot("rho"), "x"),
        (deflectdb.points(tests, MODELS, series_id=999).plot, "points"),
    ]:
        with pytest.raises(deflectdb.Problem) as raised:
            plot()
        assert raised.value.field == field


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "printed", "figures"),
    [("compare_the_codes", "aci-318-19", 3), ("test_your_own_model", "error of mine", 3), ("size_a_slab", "least", 2)],
)
def test_an_example_runs_with_no_network(name, printed, figures, pyplot, monkeypatch, capsys):
    monkeypatch.setattr(socket.socket, "connect", lambda *_: pytest.fail("The example used the network."))
    monkeypatch.setattr(pyplot, "show", lambda: None)
    runpy.run_path(str(ROOT / "examples" / f"{name}.py"))
    assert printed in capsys.readouterr().out and len(pyplot.get_fignums()) == figures
