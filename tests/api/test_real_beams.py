"""Eighteen real tests, against a separate implementation of the same methods."""

import json

import numpy as np
import pytest
from pytest import approx

from tests.support.shared import SHARED, expected, needs_shared


def check_accuracy(client):
    rows = expected("accuracy.csv")
    assert len(rows) == 57
    for row in rows:
        found = client.ranking(inputs=row["inputs"], self_weight=row["self_weight"])[row["model"]]
        for name in ("n_specimens", "n_points", "mean", "sd", "rmsle"):
            assert found[name] == approx(float(row[name]), rel=0.001), (row, name)


def check_points(client):
    points = client.every("/accuracy/points", model=["branson", "bischoff"])
    points = {(point["specimen"], point["level"], point["model"]): point for point in points}
    rows = expected("points.csv")
    assert len(rows) == 54
    for row in rows:
        for model in ("branson", "bischoff"):
            point = points[row["specimen"], int(row["level"]), model]
            wanted = [float(row[name]) for name in ("load_kn", "deflection_mm", "iexp_mm4", f"ratio_{model}")]
            assert [point[name] for name in ("load_kn", "deflection_mm", "iexp_mm4", "ratio")] == approx(
                wanted, rel=0.001
            )


@needs_shared
@pytest.mark.sqlite_only
def test_beams_posted_as_json(lab, public):
    for path in sorted(SHARED.glob("beams/*/series.json")):
        series = json.loads(path.read_text())
        for record in (record for specimen in series["specimens"] for record in specimen["records"]):
            if options := record.pop("file", None):
                read = lab.upload(
                    "/uploads/preview", (path.parent / options.pop("path")).read_bytes(), 200, options=options
                )
                record |= {name: read[name] for name in ("load_kn", "deflection_mm")}
        lab.post("/series", series)
    check_accuracy(public)
    check_points(public)


@needs_shared
@pytest.mark.postgresql_if_there
def test_beams_imported_as_bundles(run, public):
    assert "5 series, with 18 specimens" in run("import", SHARED / "beams", "--lab", "BMCS").stdout
    check_accuracy(public)


@needs_shared
def test_every_sample_upload_gives_what_is_expected_of_it(lab):
    cases = json.loads((SHARED / "uploads" / "expected.json").read_text())
    assert len(cases) == 19
    for case in cases:
        data, status = (SHARED / "uploads" / case["file"]).read_bytes(), 422 if "refused" in case else 200
        read = lab.upload("/uploads/preview", data, status, options=case["options"])
        if status == 422:
            assert read["columns"] and read["errors"], case
        else:
            peak = np.argmax(read["load_kn"])
            found = [len(read["load_kn"]), read["load_kn"][peak], read["deflection_mm"][peak]]
            assert found == approx([case["readings"], case["peak_load_kn"], case["deflection_at_peak_mm"]], rel=1e-4), (
                case
            )
