"""Outsize requests are refused before they are dear, and large legal ones are read as small ones are."""

import io
import json

import numpy as np
import pytest

from deflectdb import limits
from deflectdb.descriptions import Record
from deflectdb.errors import Invalid, Problem, TooLarge
from deflectdb.schemas import large_json
from deflectdb.schemas.base import load
from deflectdb.schemas.series import Series
from deflectdb.transfer import intake
from tests.support.beams import POINT, record, series, specimen
from tests.support.client import fields_of

LOADS = list(range(40))
LONG = series(specimens=[specimen(records=[record(load_kn=LOADS, deflection_mm=[one / 18 for one in LOADS])])])


@pytest.fixture
def all_large(monkeypatch):
    monkeypatch.setattr(large_json, "LARGE", 0)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_large_text_loads_as_any_other(all_large, encoding):
    notes = f'Jürgen wrote "load_kn": {LOADS} \\'
    parsed = large_json.parse(json.dumps(LONG | {"notes": notes}, indent=1, ensure_ascii=False).encode(encoding))
    assert isinstance(parsed["specimens"][0]["records"][0]["load_kn"], large_json.Unparsed)
    loaded = load(Series(), parsed)
    assert (loaded["notes"], loaded["specimens"][0]["records"][0]["load_kn"].tolist()) == (notes, LOADS)


def test_a_large_text_s_faults_are_named_and_placed(all_large, lab):
    text = json.dumps(LONG, indent=1)
    for bad in ("null", "true", "NaN"):
        answer = lab.send("POST", "/series", data=text.replace(" 17,", f" {bad},"), expect=422).json
        assert fields_of(answer) == {"specimens.0.records.0.load_kn.17"}
    for broken in (text.replace(" 17,", " 17,,"), text[:-1] + "]", text.replace('"status"', "status")):
        with pytest.raises(json.JSONDecodeError) as expected:
            json.loads(broken)
        detail = lab.send("POST", "/series", data=broken, expect=400).json["detail"]
        assert f"line {expected.value.lineno} column {expected.value.colno}" in detail
    misplaced = series(published_results=[{"load_kn": LOADS}], load_kn=LOADS)
    assert fields_of(lab.post("/series", misplaced, 422)) == {"published_results.0.load_kn", "load_kn"}
    lab.post("/series", LONG)
    assert lab.patch("/records/1", {"load_kn": [2 * one for one in LOADS]})["peak_load_kn"] == 78


def test_too_many_values_or_readings_are_refused_unparsed(monkeypatch):
    for member, count in ((b"{},", limits.JSON_CONTAINERS), (b"0,", limits.JSON_VALUES)):
        with pytest.raises(TooLarge, match="over the limit"):
            large_json.parse(b'{"a\\\\": [%s0]}' % (member * count))
        assert large_json.parse(b'["\\"%s"]' % (member * count))  # text is not counted
    monkeypatch.delattr(large_json.Unparsed, "parse")
    text = json.dumps(series(specimens=[specimen(records=[record(load_kn="X")])])).encode()
    with pytest.raises(Invalid, match="Holds 2,000,001 numbers"):
        load(Series(), large_json.parse(text.replace(b'"X"', b"[%s0]" % (b"0," * limits.READINGS))))


def test_the_search_for_faults_ends_when_the_answer_is_full():
    names = dict.fromkeys(map(str, range(50_000)))
    for members in ({"specimens": [{"records": [{}] * 200}] * 5000}, names, {"specimens": [specimen(inferred=names)]}):
        with pytest.raises(Invalid) as refusal:
            load(Series(), members | {"name": "Many faults"})
        assert int(refusal.value.detail.split()[-2]) < 2 * Invalid.MOST
        assert "name" not in fields_of(refusal.value.extra)


@pytest.mark.parametrize("as_file", [True, False])
def test_a_json_part_over_its_limit_is_a_413(lab, monkeypatch, as_file):
    monkeypatch.setattr(limits, "JSON_BYTES", limits.MB)
    for size, status in ((limits.MB + 1, 413), (limits.MB, 201)):
        text = json.dumps(series()).ljust(size)
        part = (io.BytesIO(text.encode()), "series.json") if as_file else text
        lab.send("POST", "/series", data={"series": part}, content_type="multipart/form-data", expect=status)


def test_a_body_of_unstated_length_over_the_limit_is_a_413_under_any_server(public):
    for size, status in ((limits.OPEN_JSON_BYTES, 422), (limits.OPEN_JSON_BYTES + 1, 413)):
        chunked = {"headers": {"Transfer-Encoding": "chunked"}, "environ_overrides": {"wsgi.input_terminated": True}}
        public.send("POST", "/predictions", data=b"{}".ljust(size), expect=status, **chunked)


def attached(options, unit="kN", spans=None, loading=POINT, limited=True, **readings):
    records = [{"loading": loading, "file": {"part": "file"} | one} | readings for one in options]
    data = f"Load ({unit}),Deflection (mm),Other (mm)\n0,0,0\n10,1,2\n20,2,4\n".encode()
    with intake.Files(lambda _: ("a.csv", data), limited) as files:
        pairs = zip(records, spans or [3000] * len(records), strict=True)
        return [vars(files.attach(Record.of(one), span, str(index))) for index, (one, span) in enumerate(pairs)]


def test_records_share_a_read_only_where_it_is_the_same():
    second, third = {"deflection_columns": [2]}, {"deflection_columns": [3]}
    a, b, c = attached([second, second, third], spans=[1000, 2000, 1000])
    assert np.shares_memory(a["load_kn"], b["load_kn"])
    assert (b["deflection_mm"].tolist(), c["deflection_mm"].tolist()) == ([0, 1, 2], [0, 2, 4])
    lines = attached([second] * 2, "kN/m", [1000, 2000], {"kind": "uniform"})
    assert [one["load_kn"][-1] for one in lines] == [20, 40]
    with pytest.raises(Problem) as refusal:
        attached([{"load_column": "Absent"}] * 2)
    assert fields_of(refusal.value.extra) == {"0.file.load_column", "1.file.load_column"}


@pytest.mark.parametrize(("limit", "most"), [("READINGS_READ_AGAIN", 3), ("READINGS_FROM_FILES", 6)])
def test_what_files_give_a_request_is_bounded_but_not_in_an_export(monkeypatch, limit, most):
    monkeypatch.setattr(limits, limit, most)
    ways = [{"deflection_columns": [2], "deflection_unit": unit} for unit in ("mm", "cm", "m")]
    attached(ways[:2])
    for readings in ({}, {"load_kn": np.array([0.0, 10, 20]), "deflection_mm": np.array([0.0, 1, 2])}):
        with pytest.raises(TooLarge, match="several requests"):
            attached(ways, **readings)
        assert len(attached(ways, limited=False, **readings)) == 3
