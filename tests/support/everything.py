"""Data in every table, and all that the API can tell of a database."""

from deflectdb.descriptions.stored import original_sha256
from tests.support.beams import POINT, STEEL, TEE, layer, record, series, specimen
from tests.support.files import CSV, ROWS, xlsx


def fill(lab, other):
    steel = lab.post("/materials", STEEL | {"name": "B500"})
    lab.post("/materials", {"name": "Unused", "strength_mpa": 40, "strength_kind": "cube"})
    bars = [
        layer() | {"material": {"id": steel["id"]}},
        {"count": 2, "diameter_mm": 10, "depth_mm": 40, "material": STEEL},
    ]
    dated = record(tested_on="2026-03-14", failure_load_kn=130, load_kn=[0, 0.1 + 0.2, 40, 80, 120])
    tee = specimen("Träger/../李", section=TEE, bars=bars, inferred={"span_mm": "=scaled"}, published={"ig_mm4": 1.5e9})
    results = [{"model": "branson", "ratio": 1.1}]
    whole = lab.post(
        "/series",
        series(citation="Synthetic (2026)", published_results=results, specimens=[tee, specimen(records=[dated])]),
    )
    first = whole["specimens"][0]["id"]
    lab.upload(
        "/records",
        CSV.encode("utf-16"),
        name="prüfung.txt",
        record={"specimen_id": first, "name": "text", "loading": POINT},
    )
    edited = lab.upload(
        "/records", xlsx(Test=ROWS), name="b.xlsx", record={"specimen_id": first, "name": "book", "loading": POINT}
    )
    lab.patch(f"/records/{edited['id']}", {"deflection_mm": [0, 0.3, 0.8, 2.6, 4.2]})
    other.post("/series", series("Embargoed", status="draft", release_date="2999-01-01"))
    other.post("/series", {"name": "Empty"})
    gone = other.post(
        "/series", series("Withdrawn", specimens=[specimen(records=[record(load_kn=[0, 21, 41, 81, 121])])])
    )
    other.post("/snapshots", {"name": "before the withdrawal"})
    other.delete(f"/series/{gone['id']}")


def told(client, models=()):
    """Everything that this client can read, with the points of these models or else of all."""
    found = {path: client.every(path) for path in ("/materials", "/specimens", "/published-results")}
    found["/accuracy/points"] = client.every("/accuracy/points", model=models)
    for kind in ("series", "records"):
        found[kind] = [client.get(f"/{kind}/{item['id']}") for item in client.every(f"/{kind}")]
    found["files"] = [
        client.send("GET", f"/records/{one['id']}/file").data.hex() for one in found["records"] if one["file"]
    ]
    found["history"] = [client.get(f"/history/{id}") for id in range(1, 5)]
    frozen = client.every("/snapshots")
    found["snapshots"] = [(one, client.every("/accuracy/points", snapshot=one["name"], model=models)) for one in frozen]
    return found


def by_original(answers):
    """With each record's `file` as the SHA-256 of its original, which an extract shares with the file itself."""
    if isinstance(answers, list | tuple):
        return [by_original(one) for one in answers]
    if isinstance(answers, dict):
        return original_sha256(answers) if "size_bytes" in answers else {n: by_original(v) for n, v in answers.items()}
    return answers
