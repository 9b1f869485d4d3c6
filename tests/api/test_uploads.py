import hashlib
import io
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from deflectdb import limits
from tests.support.beams import POINT, record, series, specimen
from tests.support.client import fields_of
from tests.support.files import BODY, CSV, DEFLECTION, LOAD, xlsx

RECORD = {"specimen_id": 1, "name": "upload", "loading": POINT}


@pytest.fixture
def beam(lab):
    return lab.post("/series", series(specimens=[specimen(records=[])]))


def test_a_file_becomes_a_record_that_traces_back_to_its_bytes(lab, public, beam):
    data = CSV.encode("utf-16")
    stored = lab.upload("/records", data, name="../tests/prüfung <1>.csv", record=RECORD)
    assert stored["file"]["sha256"] == hashlib.sha256(data).hexdigest()
    assert stored["file"]["reading"]["load"] == {"column": 1, "name": "Load", "unit": "kN", "flipped": False}
    read = public.get(f"/records/{stored['id']}")
    assert (read["load_kn"], read["deflection_mm"]) == (LOAD, DEFLECTION)
    download = public.send("GET", f"/records/{stored['id']}/file", expect=200)
    assert download.data == data
    assert download.headers["Content-Disposition"].endswith("UTF-8''pr%C3%BCfung%20%3C1%3E.csv")
    assert "readings_edited" not in lab.patch(f"/records/{stored['id']}", {"notes": "x"})["file"]
    assert lab.patch(f"/records/{stored['id']}", {"load_kn": [0, 1, 2, 3, 4]})["file"]["readings_edited"]


def test_an_ambiguous_file_lists_its_columns_and_stores_nothing(lab, beam):
    data = ("Load (kN),A (mm),B (mm)\n" + BODY.replace("\n", ",1\n")).encode()
    problem = lab.upload("/records", data, 422, record=RECORD)
    assert fields_of(problem) == {"file.deflection_columns"}
    assert [column["name"] for column in problem["columns"]] == ["Load", "A", "B"]
    assert lab.get("/records")["items"] == []
    lab.upload("/records", data, record=RECORD | {"file": {"deflection_columns": ["A"]}})


def test_a_line_load_takes_the_specimens_span_and_needs_a_uniform_loading(lab, beam):
    data = f"Load (kN/m),Deflection (mm)\n{BODY}".encode()
    assert fields_of(lab.upload("/records", data, 422, record=RECORD)) == {"file.load_unit"}
    assert lab.upload("/records", data, record=RECORD | {"loading": {"kind": "uniform"}})["peak_load_kn"] == 3 * 75.25
    [again] = lab.patch("/specimens/1", {"span_mm": 4000})["records"]
    assert (again["peak_load_kn"], again["file"].get("readings_edited")) == (4 * 75.25, None)


def test_the_same_curve_is_pointed_out_only_where_this_lab_can_see_it(lab, other):
    in_newtons = "Load (N),Deflection (mm)\n" + "".join(
        f"{-1e3 * p},{d}\n" for p, d in zip(LOAD, DEFLECTION, strict=True)
    )
    same = record(load_kn=LOAD, deflection_mm=DEFLECTION)
    theirs = other.post("/series", series(status="draft", specimens=[specimen(records=[same])]))
    own = lab.post("/series", series(specimens=[specimen(records=[])]))["specimens"][0]["id"]

    def warnings():
        return str(
            lab.upload("/records?dry_run=true", in_newtons.encode(), 200, record=RECORD | {"specimen_id": own})[
                "warnings"
            ]
        )

    assert "already stored" not in warnings()
    other.patch(f"/series/{theirs['id']}", {"status": "published"})
    assert "already stored, as record 1" in warnings()


def test_a_series_with_its_files_is_one_request(lab):
    tests = [{"name": name, "loading": POINT, "file": {"part": name}} for name in "ab"]

    def send(second, expect):
        parts = {"a": (io.BytesIO(CSV.encode()), "a.csv"), "b": (io.BytesIO(second), "b.xlsx")}
        body = json.dumps(series(specimens=[specimen(records=tests)]))
        return lab.send("POST", "/series", data=parts | {"series": body}, expect=expect).json

    assert fields_of(send(b"", 422)) == {"specimens.0.records.1.file"}
    records = send(xlsx(Test=[["Load (kN)", "Deflection (mm)"], [0, 0], [50, 2]]), 201)["specimens"][0]["records"]
    assert [one["n_readings"] for one in records] == [5, 2]


def test_the_api_never_reads_a_path(lab, beam, tmp_path):
    (tmp_path / "a.csv").write_text(CSV)
    by_path = RECORD | {"file": {"path": str(tmp_path / "a.csv")}}
    assert fields_of(lab.post("/records", by_path, 422)) == fields_of(lab.upload("/records", b"", 422, record=by_path))
    assert fields_of(lab.post("/records", RECORD | {"file": {"part": str(tmp_path / "a.csv")}}, 422)) == {"file"}


def test_malformed_uploads_name_their_part(lab, beam):
    assert fields_of(lab.upload("/records", CSV.encode(), 422)) == {"record"}
    assert fields_of(lab.upload("/records", CSV.encode(), 422, record=RECORD, options={})) == {"options"}
    assert fields_of(lab.upload("/records", CSV.encode(), 422, record=record(specimen_id=1))) == {"load_kn"}
    assert fields_of(lab.upload("/uploads/preview", CSV.encode(), 422, options={"load_unit": "mm"})) == {"load_unit"}
    assert fields_of(lab.upload("/uploads/preview", CSV.encode(), 422, options={"encoding": "zip"})) == {"encoding"}
    assert fields_of(lab.post("/uploads/preview", {}, 422)) == {"file"}


def test_limits_are_named(lab, public, beam, monkeypatch):
    assert "1 MB" in public.send("POST", "/predictions", data=b" " * (limits.MB + 1), expect=413).json["detail"]
    assert "5,000" in lab.post("/series", series(specimens=[{}] * 5001), 422)["detail"]
    monkeypatch.setattr(limits, "FILE_BYTES", limits.MB)
    for size in (limits.MB + 1, 3 * limits.MB):
        assert "1 MB" in lab.upload("/records", b"1" * size, 413, record=RECORD)["detail"]


@given(data=st.binary(max_size=300), start=st.sampled_from([b"", b"\xff\xfe", b"PK\x03\x04", CSV.encode()]))
def test_arbitrary_bytes_never_give_a_500(lab, beam, data, start):
    assert lab.upload("/records?dry_run=true", start + data, None, record=RECORD).get("status", 422) == 422


@pytest.mark.parametrize("query", ["format=csv", "format=xlsx", "format=xlsx&units=us"])
def test_the_template_uploads_as_it_is(lab, beam, query):
    data = lab.send("GET", f"/specimens/template?{query}", expect=200).data
    first, second = lab.upload("/specimens", data, options={"series_id": 1})["items"]
    assert first["bars"][0]["area_mm2"] == pytest.approx(400, rel=0.02)
    assert first["bars"][0]["material"]["modulus_mpa"] == pytest.approx(200000, rel=0.001)
    assert (first["section"]["shape"], len(second["bars"]), second["derived"]["bar_kind"]) == ("T", 2, "frp")
    lab.upload("/specimens", data, 409, options={"series_id": 1})


def test_a_specimen_tables_faults_come_together_by_row_and_column(lab, beam):
    text = lab.send("GET", "/specimens/template").text

    def faults(changed):
        problem = lab.upload("/specimens", changed.encode(), 422, options={"series_id": 1})
        return [(error["row"], error.get("column")) for error in problem["errors"]]

    assert faults(text.replace(",3000,", ",3,").replace(",260,", ",26O,")) == [(2, 2), (3, 17)]
    assert faults(text.replace("Example 2", "Example 1")) == [(3, 1)]
    assert faults(text.replace("span (mm)", "span").replace("density", "weight")) == [(1, 2), (1, 13)]
    assert len(lab.get("/specimens")["items"]) == 1
    lab.upload(
        "/specimens",
        text.replace("notes", "Operator").encode(),
        options={"series_id": 1, "ignore_columns": ["operator"]},
    )


def test_names_in_a_legacy_code_page_are_not_guessed(lab, beam):
    data = lab.send("GET", "/specimens/template").text.replace("Example 1", "试验梁").encode("gbk")
    assert fields_of(lab.upload("/specimens", data, 422, options={"series_id": 1})) == {"encoding"}
    assert lab.upload("/specimens", data, options={"series_id": 1, "encoding": "gbk"})["items"][0]["name"] == "试验梁"


def test_a_table_of_one_row_between_tabs_and_a_units_row_that_disagrees(lab, beam):
    header, row, _ = lab.send("GET", "/specimens/template").text.splitlines()
    units = ",cm,,,cm,cm,cm,cm"
    assert (
        "another unit"
        in lab.upload("/specimens", f"{header}\n{units}\n{row}".encode(), 422, options={"series_id": 1})["detail"]
    )
    tabs = f"{header}\n{row.rpartition(',')[0]},".replace(",", "\t") + '"cubes:\n30\t31\t32"'
    assert (
        lab.upload("/specimens", tabs.encode(), options={"series_id": 1})["items"][0]["notes"] == "cubes:\n30\t31\t32"
    )
