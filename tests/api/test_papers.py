"""The seed data, against the figures that the papers print."""

from pytest import approx

from deflectdb.mechanics.models import FIRST_MODELS


def only(client, path, **query):
    [item] = client.get(path, **query)["items"]
    return item


def olanitoris(client):
    return only(client, "/series", name="Olanitori 2019")["id"]


def test_olanitori_ratios_at_the_service_load(seeded):
    rows = seeded.ranking(series_id=olanitoris(seeded), inputs="published", levels=1)
    assert rows["branson"]["mean"] == approx(0.2467, abs=5e-5)
    assert rows["olanitori"]["mean"] == approx(1.028, abs=5e-4)
    assert rows["branson"]["sd"] is None


def test_olanitori_by_default(seeded):
    rows = seeded.ranking(series_id=olanitoris(seeded))
    assert (rows["branson"]["mean"], rows["branson"]["sd"]) == approx((0.376, 0.153), abs=6e-4)
    assert (rows["olanitori"]["mean"], rows["olanitori"]["sd"]) == approx((0.990, 0.161), abs=6e-4)


# Table 2, column 4, in 10³ mm⁴, from the fourth reading on.
I_EXP = [
    *(5750.02, 5476.21, 5324.09, 4356.07, 4090.46, 3993.07, 3534.85, 3071.59, 2622.31, 2376.04, 2273.43, 1689.76),
    *(1478.91, 1312.79, 1284.84, 1251.82, 1255.75, 1247.83, 1259.39, 1247.54, 1239.69, 1243.25, 1152.96, 1074.94),
    *(1011.54, 957.65, 910.61, 865.45, 824.78, 788.35),
]


def test_olanitori_tables_2_and_3(seeded):
    record = only(seeded, "/records", name="Table 1")
    result = seeded.get(f"/records/{record['id']}/predictions", inputs="published")
    assert len(result["load_kn"]) == 35
    assert result["iexp_mm4"][:3] == [None] * 3
    assert result["iexp_mm4"][3:33] == approx([1e3 * value for value in I_EXP], rel=2e-5)
    predicted = {item["model"]: item["deflection_mm"] for item in result["items"]}
    for model, per_kn in (("branson", 0.205), ("bischoff", 0.205), ("olanitori", 0.853)):  # eq. 12 and 15
        assert predicted[model] == approx([per_kn * load for load in result["load_kn"]], rel=2e-3)


def test_olanitori_section_recomputed(seeded):
    specimen = only(seeded, "/specimens", name="L-beam")
    body = {"specimen": {"id": specimen["id"]}, "loading": specimen["records"][0]["loading"], "load_kn": [9.81]}
    section = seeded.post("/predictions", body, 200)["section"]
    assert [section[name] for name in ("ig_mm4", "icr_mm4", "mcr_knm")] == approx(
        [8.7844e6, 5.2211e6, 0.2188], rel=2e-4
    )
    published = seeded.post("/predictions", body | {"inputs": "published", "models": ["branson", "olanitori"]}, 200)
    assert [item["deflection_mm"][0] for item in published["items"]] == approx([2.01, 8.37], abs=0.005)


def test_gebre_neutral_axis_depths(seeded):
    body = {"specimen_id": only(seeded, "/specimens", q="gebre")["id"], "loading": {"kind": "point"}, "load_kn": [70]}
    section = seeded.post("/predictions", body, 200)["section"]
    assert (section["x_unc_mm"], section["x_cr_mm"]) == approx((246.7, 156.1), abs=0.05)


def test_shaaban_is_stored_as_published_and_never_scored(seeded):
    beams = seeded.get("/specimens", q="shaaban")["items"]
    assert [beam["records"][0]["cracking_load_kn"] for beam in beams] == [22, 26, 20, 35, 22, 20, 15, 30, 33, 20]
    assert [beam["derived"]["rho_percent"] for beam in beams] == approx([1.7] * 10, abs=0.005)
    assert all("section.width_mm" in beam["inferred"] for beam in beams)
    results = seeded.get("/published-results")
    assert [results["summary"][name] for name in ("n", "mean", "sd")] == approx([27, 1.052, 0.215], abs=5e-4)
    assert [(row["mean"], row["sd"]) for row in results["items"] if row["mean"]] == [(1.06, 0.16), (1.12, 0.15)]
    accuracy = seeded.get("/accuracy", series_id=beams[0]["series_id"])
    assert accuracy["items"] == []
    assert [skip["specimen"] for skip in accuracy["skipped"]] == [beam["name"] for beam in beams]


def test_models_that_cannot_score_the_fixed_beam_say_why(seeded):
    skipped = seeded.get("/accuracy", series_id=olanitoris(seeded), model=FIRST_MODELS)["skipped"]
    reasons = {skip["model"]: skip["reason"] for skip in skipped if skip["model"]}
    assert reasons.keys() == {"ec2", "ec2-integrated", "jsce", "bischoff-gross", "gebre"}
    assert "8 MPa" in reasons["ec2"]
    assert "support" in reasons["gebre"]
