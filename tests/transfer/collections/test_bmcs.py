"""The shipped collection, with its real files on the mirror."""

import json

import pytest
from pytest import approx

from deflectdb.settings import shipped
from deflectdb.transfer.collections import catalogue
from deflectdb.transfer.seeds import seed
from tests.support.mirror import published_files
from tests.support.shared import SHARED, expected, needs_shared


@pytest.mark.sqlite_only
def test_the_list_and_the_help(fetch, run, mirror):
    listed = fetch()
    assert all(
        text in listed
        for text in ("bmcs: 40 beams", "espion: 211 beams in 29 series", "MIT", "github.com/bmcs-group/bmcs_beam")
    )
    assert "DEFLECTDB_MIRROR" in fetch("--help") and "DEFLECTDB_MIRROR" in run("--help").output
    assert mirror.asked == []


def test_each_file_has_a_source_and_none_is_shipped():
    collection = catalogue.collection("bmcs")
    named = {
        f"{folder}/{record['file']['path']}"
        for folder, series in (
            (one, json.loads((collection.folder / one / "series.json").read_text())) for one in collection.outlines
        )
        for specimen in series["specimens"]
        for record in specimen["records"]
        if "file" in record
    }
    assert named == {source.file for source in collection.sources}
    assert not any((collection.folder / file).exists() for file in named)


def test_frp_has_its_fibre_where_the_notes_name_it():
    fibres = {
        key: {bar.material.fibre for one in outline.series.specimens for bar in one.bars} - {None}
        for key, outline in catalogue.collection("bmcs").outlines.items()
    }
    named = {key: found for key, found in fibres.items() if found}
    assert named == {"hong-2011": {"carbon"}, "bielak-2020": {"carbon", "glass"}}


@pytest.mark.sqlite_only
def test_the_seed_data_imports_without_the_collections(run):
    assert "Imported 7 series" in run("import", shipped("seed_data"), "--lab", "Ours").stdout


@needs_shared
@pytest.mark.sqlite_only
def test_fetched_then_seeded_the_42_beams_agree_with_a_separate_implementation(fetch, mirror, database, public):
    mirror.files = published_files()
    assert len(fetch("bmcs").splitlines()) < 6
    assert seed(database) == 7
    assert public.ranking()["branson"]["n_specimens"] == 45
    others = [one["id"] for one in public.get("/series")["items"] if one["name"].startswith(("Olanitori", "Bielak"))]
    found, rows = public.ranking(exclude_series_id=others), expected("collection.csv")
    assert len(rows) == 19
    for row in rows:
        for name in ("n_specimens", "n_points", "mean", "sd", "rmsle"):
            assert found[row["model"]][name] == approx(float(row[name]), rel=0.003), (row, name)


@needs_shared
@pytest.mark.sqlite_only
@pytest.mark.parametrize(("owner", "n_series"), [("Literature", 8), ("Lab A", 11)])
def test_after_an_import_of_18_of_them_none_counts_twice(fetch, run, mirror, public, owner, n_series):
    mirror.files = published_files()
    run("import", SHARED / "beams", "--lab", owner)
    assert f"{owner} already has 18 of the 40" in fetch("bmcs")
    assert (public.ranking()["branson"]["n_specimens"], len(public.get("/series")["items"])) == (40, n_series)
