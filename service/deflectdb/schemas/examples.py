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
BATCH = {"specimens": [{"name": "B3", **BEAM, "records": [RECORD]}], "records": [NEW_RECORD | {"name": "third test"}]}
MATERIAL = {"name": "B500", **STEEL}
PATCH = {"notes": "Checked against the laboratory's log."}
PREDICTION = {"specimen": BEAM, "loading": LOADING, "load_kn": [20, 40, 80], "models": ["branson", "bischoff"]}
AT_ONE_LOAD = {"specimen": BEAM, "loading": LOADING, "load_kn": 60}
LONG_TERM = AT_ONE_LOAD | {"method": "is-456", "sustained_fraction": 0.6, "age_at_loading_days": 28}
SERVICEABILITY = {
    "specimen": BEAM,
    "code": "ec2",
    "self_weight": "include",
    "loads": [{"kind": "dead", "line_kn_m": 8}, {"kind": "transient", "point_kn": 20, "position_mm": 1000}],
}
_FLOOR = [{"kind": "dead", "line_kn_m": 12}, {"kind": "imposed", "line_kn_m": 9, "sustained_share": 0.3}]
_THREE_20S = [{"count": 3, "diameter_mm": 20, "cover_mm": 40, "material": STEEL}]
MEMBER = {
    "code": "ec2",
    "concrete": {"strength_mpa": 30, "strength_kind": "cylinder", "strength_basis": "characteristic"},
    "section": {"shape": "rectangle", "width_mm": 300, "height_mm": 450},
    "spans": [{"length_mm": length, "bars": _THREE_20S, "loads": _FLOOR} for length in (6000, 5000)],
    "supports": [{"kind": "pinned"}, {"kind": "pinned", "bars": _THREE_20S}, {"kind": "pinned"}],
}
MEMBER_SIZE = MEMBER | {"vary": "height", "step_mm": 25}
DESIGN_AIDS = {"rho_percent": 1.117, "rho_c_percent": 0.418, "n": 9.05, "cover_ratio": 0.05, "moment_ratio": 0.232}
RIBBED_SLAB = {
    "span_mm": 6000,
    "spacing_mm": 6000,
    "height_mm": 600,
    "width_mm": 400,
    "flange_thickness_mm": 200,
    "shape": "T",
    "support": "simple",
    "load_kn": 180,
    "modulus_mpa": 30000,
}
_OVER_SUPPORT = {"moment_knm": 30, "bars": [{"area_mm2": 402, "depth_mm": 40, "material": STEEL}]}
CONTINUOUS_SPAN = {"specimen": BEAM, "loading": LOADING, "load_kn": 120, "left": _OVER_SUPPORT, "right": _OVER_SUPPORT}
CALIBRATION = {"formula": "r**m * Ig + (1 - r**m) * Icr", "fit": {"m": 3}}
SNAPSHOT = {"name": "paper-2027", "notes": "The data behind our comparison."}
PROBLEM = {
    "type": "about:blank",
    "title": "Unprocessable Entity",
    "status": 422,
    "detail": "span_mm: 3 is outside 100 to 200000 mm. Is it in another unit?",
    "errors": [{"field": "span_mm", "message": "3 is outside 100 to 200000 mm. Is it in another unit?"}],
}
BIBTEX = {"bibtex": "@book{rehm, author = {Rüsch, H. and Rehm, G.}, title = {Versuche mit Betonformstählen}}"}
