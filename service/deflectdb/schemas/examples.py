"""Examples for the API's description. The beam is invented; tests send each one to its route."""

CONCRETE = {"strength_mpa": 35, "strength_kind": "cube", "modulus_mpa": 27000}
STEEL = {"kind": "steel", "modulus_mpa": 200000, "strength_mpa": 500}
LOADING = {"kind": "two_point", "shear_span_mm": 1000}
BEAM = {
    "span_mm": 3000,
    "support": "simple",
    "section": {"shape": "T", "width_mm": 125, "height_mm": 375, "flange_width_mm": 400, "flange_thickness_mm": 100},
    "concrete": CONCRETE,
    "bars": [{"area_mm2": 402, "depth_mm": 335, "material": STEEL}],
}
RECORD = {
    "name": "test",
    "loading": LOADING,
    "cracking_load_kn": 22,
    "failure_load_kn": 130,
    "load_kn": [0, 20, 40, 80],
    "deflection_mm": [0, 0.5, 2.1, 5.6],
}
SERIES = {
    "name": "Trial beams",
    "notes": "Synthetic: an example, not a test.",
    "specimens": [{"name": "B1", **BEAM, "records": [RECORD]}],
}
NEW_SPECIMEN = {"series_id": 1, "name": "B2", **BEAM}
NEW_RECORD = {"specimen_id": 1, **RECORD, "name": "second test", "history": "reloading"}
MATERIAL = {"name": "B500", **STEEL}
PATCH = {"notes": "Checked against the laboratory's log."}
PREDICTION = {"specimen": BEAM, "loading": LOADING, "load_kn": [20, 40, 80], "models": ["branson", "bischoff"]}
PROBLEM = {
    "type": "about:blank",
    "title": "Unprocessable Entity",
    "status": 422,
    "detail": "span_mm: 3 is outside 100 to 200000 mm. Is it in another unit?",
    "errors": [{"field": "span_mm", "message": "3 is outside 100 to 200000 mm. Is it in another unit?"}],
}
