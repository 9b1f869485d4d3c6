"""Invented files of kinds that were once misread or refused. tests/data/cases/README.md explains the keys."""

import gzip
import json

import numpy as np
import pytest
from pytest import approx

from tests.support.shared import ROOT

FOLDER = ROOT / "tests" / "data" / "cases"
CASES = json.loads((FOLDER / "expected.json").read_text())


@pytest.mark.sqlite_only
@pytest.mark.parametrize("case", [case for case in CASES if "route" not in case], ids=lambda case: case["file"])
def test_case(lab, case):
    data = (FOLDER / case["file"]).read_bytes()
    data = gzip.decompress(data) if case.get("unpack") else data
    may_warn = "A warning would do" in case["about"]
    refused = "refused" in case and not may_warn
    answer = lab.upload("/uploads/preview", data, 422 if refused else 200, case["file"], options=case["options"])
    if "refused" in case:
        said = " ".join(answer["warnings"] if may_warn else (error["message"] for error in answer["errors"])).lower()
        assert [words for words in case.get("message_has", []) if words.lower() not in said] == []
        assert [words for words in case.get("message_lacks", []) if words.lower() in said] == []
        if case["refused"].startswith("several curves: "):
            assert ", ".join(answer["curves"]) + "; set curve" == case["refused"].removeprefix("several curves: ")
        return
    peak = np.argmax(answer["load_kn"])
    assert len(answer["load_kn"]) == case["readings"]
    assert answer["load_kn"][peak] == approx(case["peak_load_kn"], rel=1e-6)
    assert answer["deflection_mm"][peak] == approx(case["deflection_at_peak_mm"], rel=1e-6)
    for name in {"load_kn", "deflection_mm"} & case.keys():
        assert answer[name] == case[name]


@pytest.mark.sqlite_only
@pytest.mark.parametrize("case", [case for case in CASES if "route" in case], ids=lambda case: case["file"])
def test_specimen_table(lab, case):
    data, options = (FOLDER / case["file"]).read_bytes(), {"series_id": lab.post("/series", {"name": "Cases"})["id"]}
    may_warn, may_fill = "A warning would do" in case["about"], "is right too" in case["about"]
    answer = lab.upload(case["route"], data, 201 if may_warn or may_fill else 422, case["file"], options=options)
    if may_fill:
        assert [one["concrete"]["modulus_mpa"] for one in lab.every("/specimens", **options)] == [28400] * 2
        return
    said = " ".join(answer["warnings"] if may_warn else (error["message"] for error in answer["errors"])).lower()
    assert [words for words in case["message_has"] if words.lower() not in said] == []
