"""Eighteen real tests, against a separate implementation of the same methods."""

import csv
import json

import numpy as np
from pytest import approx

from tests.support.shared import SHARED, expected, needs_shared


def logger_readings(folder, options):
    with open(folder / options["path"], encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file, delimiter=";"))[1:]
    names = [options["load_column"], *options["deflection_columns"]]
    table = -np.array([[float(row[name].replace(",", ".")) for name in names] for row in rows if row[names[0]]])
    return {"load_kn": table[:, 0].tolist(), "deflection_mm": table[:, 1:].mean(axis=1).tolist()}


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
def test_beams_posted_as_json(lab, public):
    for path in sorted(SHARED.glob("beams/*/series.json")):
        series = json.loads(path.read_text())
        for record in (record for specimen in series["specimens"] for record in specimen["records"]):
            if "file" in record:
                record |= logger_readings(path.parent, record.pop("file"))
        lab.post("/series", series)
    check_accuracy(public)
    check_points(public)
