"""Synthetic beams, of mixed shapes, supports, loadings and bars. None of them was ever cast."""

import numpy as np
from sqlalchemy import text

from deflectdb.descriptions import Json, Series
from deflectdb.store import keys, startup
from deflectdb.store.database import Database
from deflectdb.store.writing.writer import Writer

SERIES_SIZE = 100
_CASES = [
    ("simple", "point", 1 / 4, 1 / 48),
    ("simple", "two_point", 1 / 6, 23 / 1296),
    ("simple", "uniform", 1 / 8, 5 / 384),
] * 6
_CASES += [("cantilever", "point", 1, 1 / 3), ("fixed", "uniform", 1 / 24, 1 / 384)]


def specimen(seed: int, readings: int = 50) -> Json:
    """The same seed gives the same beam, however many readings it has."""
    rng = np.random.default_rng(seed)
    support, kind, c_m, c_d = _CASES[rng.integers(len(_CASES))]
    width, height, strength = rng.uniform(150, 400), rng.uniform(250, 700), rng.uniform(25, 80)
    span, depth = height * rng.uniform(6, 16), 0.88 * height
    area = rng.uniform(0.006, 0.02) * width * depth
    section = {"shape": "rectangle", "width_mm": width, "height_mm": height}
    if rng.random() < 0.3:
        section |= {"shape": "T", "flange_width_mm": 2 * width, "flange_thickness_mm": 0.2 * height}
    steel = {"kind": "steel", "modulus_mpa": 200000.0, "strength_mpa": 500.0}
    tension = steel if rng.random() < 0.8 else {"kind": "frp", "modulus_mpa": 60000.0, "strength_mpa": 1000.0}
    depths = (height - depth, depth) if support == "cantilever" else (depth, height - depth)

    ec, ig, mcr = 4700 * strength**0.5, width * height**3 / 12, 0.62 * strength**0.5 * width * height**2 / 6
    transformed = area * (200000 if tension is steel else 60000) / ec
    x = (np.sqrt(transformed**2 + 2 * width * transformed * depth) - transformed) / width
    icr = width * x**3 / 3 + transformed * (depth - x) ** 2
    overload = np.linspace(0.05, 6, readings)
    load, share = mcr * overload / (c_m * span), np.minimum(1 / overload, 1) ** 2
    deflection = c_d * load * span**3 / ec * (share / ig + (1 - share) / icr) * rng.lognormal(0, 0.15)
    loading = {"kind": kind} | ({"shear_span_mm": span / 3} if kind == "two_point" else {})
    record = {"name": "test", "history": "first_loading", "load_includes_self_weight": False, "loading": loading}
    return {
        "name": f"B{seed}",
        "span_mm": span,
        "support": support,
        "section": section,
        "concrete": {"kind": "concrete", "strength_mpa": strength, "strength_kind": "cylinder"},
        "bars": [
            {"area_mm2": area, "depth_mm": depths[0], "material": tension},
            {"area_mm2": area / 4, "depth_mm": depths[1], "material": steel},
        ],
        "records": [record | {"load_kn": load / 1e3, "deflection_mm": deflection}],
    }


def fill(url: str, specimens: int, readings: int = 50, series_size: int = SERIES_SIZE) -> str:
    """Store this many specimens through the service's own writer, and give a key."""
    database = Database(url)
    startup.prepare(database)
    for first in range(0, specimens, series_size):
        beams = [specimen(seed, readings) for seed in range(first, min(first + series_size, specimens))]
        with database.write() as session:
            series = {"name": f"Synthetic {first}", "status": "published", "specimens": beams}
            Writer(session, keys.ensure_lab(session, "Synthetic").id).create_series(Series.of(series))
    database.close()
    analyse(url)
    return key_of(url, "Synthetic")


def key_of(url: str, lab: str) -> str:
    database = Database(url)
    with database.write() as session:
        key = keys.create_key(session, lab)
    database.close()
    return key


def analyse(url: str) -> None:
    """As autovacuum would have, had the data come in over time."""
    database = Database(url)
    if not database.is_sqlite:
        with database.engine.begin() as connection:
            connection.execute(text("ANALYZE"))
    database.close()


def logger_file(rows: int, seed: int) -> bytes:
    """A time, a load and a deflection in each row, with noise."""
    rng, share = np.random.default_rng(seed), np.linspace(0, 1, rows)
    columns = (100 * share + rng.normal(0, 0.02, rows), 9 * share**1.3 + rng.normal(0, 0.002, rows))
    lines = (f"{i / 100:.2f},{load:.4f},{mm:.4f}\n" for i, (load, mm) in enumerate(np.transpose(columns).tolist()))
    return ("Time (s),Load (kN),Deflection (mm)\n" + "".join(lines)).encode()
