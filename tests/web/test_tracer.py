"""How near the digitiser's tracer comes to known curves. `-s` prints each error."""

import numpy as np
import pytest
from python_calamine import CalamineWorkbook

from tests.support.plots import BRITTLE, FULL_SCALE, SAW_HIGH, SAW_LOW, SOFT, STIFF, WEAK, error, plot
from tests.support.shared import SHARED, needs_shared
from tests.support.tracer import needs_node, traces

pytestmark = [pytest.mark.slow, needs_node]

GREY_GRID, BLACK_GRID = {"color": "0.7"}, {"color": "black", "linewidth": 0.5}
BLACK = {"color": "black"}
FIGURES = {
    "colours": ([(STIFF, {}), (SOFT, {"linestyle": "--"}), (WEAK, {"marker": "o", "markevery": 9})], GREY_GRID),
    "black": ([(STIFF, BLACK), (SOFT, BLACK | {"linestyle": "--"}), (WEAK, BLACK | {"linestyle": ":"})], BLACK_GRID),
    "markers": (
        [(BRITTLE, {"color": "red", "marker": "s", "markevery": 13, "markerfacecolor": "white"}),
         (WEAK, {"color": "navy", "linestyle": "-."})],
        BLACK_GRID | {"linestyle": ":"},
    ),
    "teeth": ([(SAW_HIGH, {}), (SAW_LOW, {})], GREY_GRID),
}  # fmt: skip


def traced(figure, *curves):
    """Each curve is a list of clicks, as deflection and load."""
    corners = figure.pixel(0, 0), figure.pixel(FULL_SCALE[0], 0), figure.pixel(0, FULL_SCALE[1])
    clicks = [[figure.pixel(*click) for click in curve] for curve in curves]
    return traces(figure.picture, *corners, FULL_SCALE, clicks)


@pytest.mark.parametrize("askew", [0, 2])
@pytest.mark.parametrize("name", FIGURES)
def test_one_click_traces_each_curve_within_a_hundredth_of_full_scale(name, askew):
    curves, grid = FIGURES[name]
    clicks = [[points[len(points) // 2 + 1]] for points, _ in curves]
    found = traced(plot(*curves, grid=grid, askew=askew), *clicks)
    errors = [error(one.line, points) for one, (points, _) in zip(found, curves, strict=True)]
    print(name, askew, *(f"{one:.2%}" for one in errors))
    assert max(errors) < 0.01


def test_only_the_stretch_that_another_line_hides_is_marked():
    hidden = STIFF[45:55]
    (found,) = traced(plot((STIFF, {}), (hidden, {"color": "red", "linewidth": 4})), [STIFF[65]])
    (last,) = np.flatnonzero(found.guessed & (found.line[:, 1] > 20))  # below that, the axis hides it
    assert found.line[last - 1 : last + 1, 0] == pytest.approx(hidden[[0, -1], 0], abs=0.4)


def test_a_curve_that_ends_on_a_grid_of_its_colour_does_not_run_off_along_it():
    (found,) = traced(plot((SAW_LOW, BLACK), grid=BLACK_GRID), [(28, 77)])
    assert error(found.line, SAW_LOW) < 0.01


def test_the_trace_does_not_turn_back_at_the_origin():
    figure = plot((STIFF, {}), swapped=True)
    corners = [figure.pixel(*corner) + 0.4 for corner in [(0, 0), (40, 0), (0, 120)]]
    (found,) = traces(figure.picture, *corners, FULL_SCALE, [[figure.pixel(*STIFF[60])]])
    assert error(found.line, STIFF) < 0.01 and (np.diff(found.line[:, 1]) > 0).all()


def deflection_at(line, load):
    """Where the curve first reaches a load."""
    after = np.argmax(line[:, 1] >= load)
    assert after > 0
    return np.interp(load, *line[after - 1 : after + 1, ::-1].T)


@needs_shared
def test_one_click_traces_each_curve_of_a_real_figure():
    """Against the authors' own digitisation. Their first cracks are spikes that lie on each other beside the axis."""
    rows = CalamineWorkbook.from_path(SHARED / "figures/bie19.xlsx").get_sheet_by_index(0).to_python()[1:]
    known = [np.array([(row[at + 1], row[at]) for row in rows if row[at] != ""]) for at in (0, 2, 4)]
    picture = (SHARED / "figures/bie19.jpg").read_bytes()
    found = traces(picture, (51, 246.5), (278, 246.5), (51, 20.5), (20, 20), [[(121, 60)], [(156, 93)], [(212, 79)]])
    for one, line in zip(found, known, strict=True):
        loads = np.linspace(0.3, 0.9, 61) * line[:, 1].max()
        errors = np.abs([deflection_at(one.line, load) / deflection_at(line, load) - 1 for load in loads])
        apart = error(one.line, line, full_scale=20)
        print(f"median {np.median(errors):.1%}, 9 in 10 {np.quantile(errors, 0.9):.1%}, worst {errors.max():.0%}")
        print(f"{(errors > 0.1).sum()} of {len(loads)} over 10%, at most {apart:.1%} of full scale apart")
        assert np.quantile(errors, 0.9) < 0.05
        assert apart < 0.04  # so no tall tooth is cut off, and nothing else is followed
