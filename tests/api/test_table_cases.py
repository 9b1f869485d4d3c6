"""Invented tables of kinds that were once misread or refused. tests/data/table-cases/README.md explains the keys."""

import json

import pytest
from pytest import approx

from tests.support.shared import ROOT

FOLDER = ROOT / "tests" / "data" / "table-cases"
CASES = json.loads((FOLDER / "expected.json").read_text())


def at(document, path):
    for part in path.split("."):
        document = document[int(part) if part.isdecimal() else part]
    return document


@pytest.mark.sqlite_only
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_case(lab, case):
    options = case["options"] | {"series_id": lab.post("/series", {"name": "Cases"})["id"]}
    data = (FOLDER / case["file"]).read_bytes()
    answer = lab.upload("/specimens", data, 422 if "refused" in case else 201, case["file"], options=options)
    if "refused" in case:
        said = " ".join(error["message"] for error in answer["errors"])
        assert [words for words in case["message_has"] if words not in said] == []
        return
    for specimen, wanted in zip(answer["items"], case["specimens"], strict=True):
        assert {path: at(specimen, path) for path in wanted} == approx(wanted)
