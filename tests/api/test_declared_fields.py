"""Every declared field goes through each way in and out, with a synthetic value, so that none is dropped unseen."""

import math

import pytest
from sqlalchemy import text

from deflectdb import descriptions as given
from deflectdb.descriptions import fields
from deflectdb.descriptions.records import Sustained
from deflectdb.readers.specimens.fields import FIELDS, LAYER_FIELDS
from deflectdb.store import startup
from deflectdb.web.forms import PARTS
from tests.support.beams import series
from tests.support.client import Client
from tests.support.tables import one


def any_value(name, field):
    match field:
        case fields.Number():
            return float(f"{math.sqrt(max(field.low, field.high / 1e4) * field.high):.3g}")
        case fields.Whole():
            return field.low
        case fields.Choice():
            return list(field.choices)[-1]
        case fields.Flag():
            return True
        case fields.Day():
            return "2026-03-14"
    return f"Some {name}"


def every_field(kind, /, **chosen):
    """`chosen` has the values that must suit each other. None leaves a field out."""
    values = {name: any_value(name, field) for name, field in fields.declared(kind).items()} | chosen
    return {name: value for name, value in values.items() if value is not None}


def whole_series():
    flanges = {
        f"{side}flange_{size}_mm": mm for side in ("", "bottom_") for size, mm in [("width", 500), ("thickness", 60)]
    }
    bar = every_field(given.BarLayer, area_mm2=603, count=3, diameter_mm=16, depth_mm=350)
    loads = {"cracking_load_kn": 20, "service_load_kn": 40, "failure_load_kn": 90, "gauge_position_mm": 1400}
    first = every_field(given.Record, name="first", history="reloading", **loads) | {
        "loading": every_field(given.Loading, kind="point", position_mm=1200, shear_span_mm=None),
        "load_kn": [0, 40],
        "deflection_mm": [0, 2],
    }
    held = {
        "name": "held",
        "history": "sustained",
        "loading": {"kind": "two_point", "shear_span_mm": 1000},
        "sustained": every_field(Sustained, load_kn=40),
        "days": [0, 90],
        "deflection_mm": [2, 4],
    }
    specimen = every_field(given.Specimen, span_mm=3000, support="simple") | {
        "section": every_field(given.Section, shape="I", width_mm=200, height_mm=400, **flanges),
        "concrete": every_field(given.Concrete, strength_mpa=30),
        "bars": [bar | {"material": every_field(given.BarMaterial, kind="frp")}],
        "published": every_field(given.Published),
        "records": [first, held],
    }
    results = [every_field(given.PublishedResult)]
    return every_field(given.Series, status="published") | {"published_results": results, "specimens": [specimen]}


def leaves(value, path=""):
    if not isinstance(value, dict | list):
        return {path: value}
    members = value.items() if isinstance(value, dict) else enumerate(value)
    return {inner: leaf for name, member in members for inner, leaf in leaves(member, f"{path}.{name}").items()}


def read_back(client):
    stored = client.get("/series/1")
    for specimen in stored["specimens"]:
        specimen["records"] = [client.get(f"/records/{record['id']}") for record in specimen["records"]]
    return leaves(stored)


def test_upload_read_export_and_import(lab, run, databases, migrated, backend, start_app, tmp_path):
    sent = leaves(whole_series())
    lab.post("/series", whole_series())
    assert sent.items() - read_back(lab).items() == set()
    (tmp_path / "all.zip").write_bytes(lab.send("GET", "/export", expect=200).data)
    run("import", tmp_path / "all.zip", url=(url := databases.new(backend, migrated[backend])))
    assert sent.items() - read_back(Client(start_app(url))).items() == set()


@pytest.mark.sqlite_only
def test_the_forms_have_a_control_for_each(app):
    pages = "".join(app.test_client().get(f"/{kind}/new").text for kind in ("series", "specimens", "records"))
    names = {prefix + name for prefix, kind in PARTS.items() for name in fields.declared(kind)}
    missing = {name for name in names if f'name="{name.rpartition("[].")[2]}"' not in pages}
    assert missing == {"series.status"}  # a series is published by a button


def test_a_table_has_a_column_for_each():
    paths = {field.path for field in FIELDS.values()} | {f"bars[].{field.path}" for field in LAYER_FIELDS.values()}
    names = {
        prefix.removeprefix("specimen.") + name for prefix, kind in PARTS.items() for name in fields.declared(kind)
    }
    assert {name for name in names - paths if "published" not in name} == set()
    beam = one({"Mix name": "M1", "Bar grade": "B500", "Tested on": "2026-03-14"})
    assert (beam.concrete.name, beam.bars[0].material.name, beam.records[0].tested_on.day) == ("M1", "B500", 14)


def test_after_an_upgrade_lists_and_rankings_still_filter_alike(lab, database):
    """An older release may have derived a specimen's columns by another rule."""
    lab.post("/series", series())
    with database.write() as session:
        session.execute(text("UPDATE specimens SET concrete_class = 'high', rho_percent = 9"))
        session.execute(text("UPDATE state SET scoring_format = 0"))
    startup.prepare(database)
    for filters, found in [({"concrete_class": "normal"}, 1), ({"rho_percent_min": 5}, 0)]:
        assert len(lab.every("/specimens", **filters)) == found
        assert len(lab.every("/accuracy/points", model="bischoff", levels=1, **filters)) == found
