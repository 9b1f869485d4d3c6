"""A ranking's row in words. The ratios are predicted over measured, and synthetic."""

import pytest

from deflectdb.scoring.ranking.recommendations import code_advice, expected_error

ROW = {
    "model": "ec2",
    "name": "Eurocode 2",
    "confirmed": True,
    "n_specimens": 10,
    "n_series": 3,
    "mean": 1.0,
    "p05": 0.7,
    "p95": 1.25,
    "share_underestimated": 0.4,
    "typical_error_percent": 20,
}


def test_the_measured_range_is_the_ratios_turned_over():
    assert "were 0.80 to 1.43 times its prediction" in expected_error(ROW)


@pytest.mark.parametrize(("changes", "factor"), [({}, 1.45), ({"n_specimens": 9}, None), ({"n_series": 2}, None)])
def test_a_safe_factor_is_rounded_up_and_needs_ten_beams_from_three_series(changes, factor):
    assert code_advice(ROW | changes)["safe_factor"] == factor
