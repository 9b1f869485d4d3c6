"""Python written against a release goes on working."""

import json
from importlib import import_module
from pathlib import Path

import numpy as np
import pytest
from deflectdb.readers.curve import read_curve
from deflectdb.scoring.accuracy import Ranking, Selection
from deflectdb.scoring.envelope import envelope
from deflectdb.scoring.frame import Frame, facets
from deflectdb.scoring.rig import Rig
from deflectdb.scoring.scores import ratio
from deflectdb.scoring.statistics import Layout, mean_interval, summarise
from deflectdb.scoring.window import find_window, pack_test
from pytest import approx

from deflectdb.mechanics.models import MODELS
from deflectdb.scoring.options import Options
from tests.released.public_names import members
from tests.support.beams import record, specimen
from tests.support.files import CSV, LOAD


def exists(module, path):
    name, _, member = path.partition(".")
    module = import_module(module)
    return hasattr(module, name) and (not member or member in members(getattr(module, name)))


@pytest.mark.parametrize("release", ["0.1", "0.2"])
def test_every_name_is_where_it_was(release):
    names = json.loads((Path(__file__).parent / f"python-{release}.json").read_text())
    missing = [f"{module}.{name}" for module in names for name in names[module] if not exists(module, name)]
    assert len(names) > 30 and missing == []


def test_dicts_go_in_and_come_out():
    curve = read_curve(CSV.encode(), {"deflection_columns": [2]})
    assert (curve.load_kn.tolist(), curve.reading["load"]["unit"]) == (LOAD, "kN")
    assert facets(specimen())["rho_percent"] == approx(100 * 600 / (200 * 350))
    test = record(load_includes_self_weight=True)
    frame = Frame.of([pack_test(specimen(), test, envelope(np.array([0.0, 40]), np.array([0, 1.6875])))])
    [row] = Ranking(Selection(frame, {0: ("Series", "Lab")}), [MODELS["gross"]], Options()).rows()
    assert row["mean"] == approx(0.5)  # PL³/48EI is 0.84375 mm
    ratios = ratio(rig=Rig(frame, Options()), window=find_window(frame, Options()), model=MODELS["gross"])
    assert ratios[-1] == approx(0.5)


def test_the_statistics_take_and_give_what_they_did():
    mean, margin = mean_interval(np.array([1.0, 2, 3]), np.zeros(3, int), 1)
    assert (*mean, *margin) == approx((2, 4.302653 / 3**0.5))  # Student's t, from tables
    layout, logs = Layout(np.ones((2, 2), bool), np.array([1, 2]), np.array([1, 1])), np.array([[1.0, 2], [3, 4]])
    assert layout.pick(logs).tolist() == [1, 3, 2, 4]
    assert summarise(layout, np.exp(logs)).unit_error == approx([5, 10])
