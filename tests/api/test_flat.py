import csv
import io

import pytest
from pyarrow import parquet

from tests.support.everything import fill

LISTS = ["series", "materials", "specimens", "records", "models", "snapshots", "published-results", "series/4/history"]


def test_every_list_has_plain_columns_beside_its_json_and_comes_as_parquet(lab, other, public):
    fill(lab, other)
    for path in (*LISTS, "accuracy", "accuracy/points"):
        rows = list(csv.DictReader(io.StringIO(public.send("GET", f"/{path}?format=csv").text)))
        table = parquet.read_table(io.BytesIO(public.send("GET", f"/{path}?format=parquet").data))
        assert (table.column_names, table.num_rows) == (list(rows[0]), len(public.every(f"/{path}"))), path
        nested = {name for row in rows for name, cell in row.items() if cell.startswith(("[", "{"))} - {"inferred"}
        assert all(any(other.startswith(f"{name}.") for other in rows[0]) for name in nested), path


@pytest.mark.sqlite_only
def test_a_specimens_bars_are_columns_and_parquet_keeps_types_and_text(lab, other, public):
    fill(lab, other)
    lab.patch("/specimens/1", {"notes": "=1+1"})
    first = parquet.read_table(io.BytesIO(public.send("GET", "/specimens?format=parquet").data)).to_pylist()[0]
    wanted = {"bars.length": 2, "bars.1.depth_mm": 40.0, "bars.0.material.kind": "steel", "notes": "=1+1"}
    assert wanted.items() <= first.items() and first["bars"].startswith("[")
    point = public.every("/accuracy/points", specimen_id=1)[0]
    assert [point[name] for name in ("strength_mpa", "bar_kind", "shape", "span_depth")] == [30, "steel", "T", 7.5]
    assert parquet.read_table(io.BytesIO(public.send("GET", "/specimens?format=parquet&q=none").data)).num_rows == 0
