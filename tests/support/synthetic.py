"""Seeded synthetic beams that follow Branson's formula, computed here without the code under test."""

import numpy as np

from tests.support.beams import layer, record, series, specimen


def branson_beam(rng, name, m=3.0, noise=0.0, cracking_noise=0.0):
    """A rectangle under a point load, whose deflections all carry one log-normal error."""
    width, height = rng.uniform(150, 300), rng.uniform(300, 500)
    depth, span, area = 0.88 * height, 9 * height, rng.uniform(0.005, 0.012) * width * 0.88 * height
    x = (np.sqrt((8 * area) ** 2 + 16 * width * area * depth) - 8 * area) / width
    ig, icr, mcr = width * height**3 / 12, width * x**3 / 3 + 8 * area * (depth - x) ** 2, 3 * width * height**2 / 6
    overload = np.linspace(0.05, 5, 100)
    cracks_at = rng.lognormal(0, cracking_noise) if cracking_noise else 1
    load, share = 4 * mcr / span * overload, np.minimum(cracks_at / overload, 1) ** m
    deflection = load * span**3 / (48 * 25000 * (share * ig + (1 - share) * icr)) * rng.lognormal(0, noise)
    test = record(load_kn=(load / 1e3).tolist(), deflection_mm=deflection.tolist(), load_includes_self_weight=True)
    if cracking_noise:
        test["cracking_load_kn"] = 4 * mcr / span * cracks_at / 1e3
    section = {"shape": "rectangle", "width_mm": width, "height_mm": height}
    return specimen(name, span_mm=span, section=section, bars=[layer(area, depth)], records=[test])


def post_beams(client, n_series, each, seed=0, **kind):
    rng = np.random.default_rng(seed)
    return [
        client.post(
            "/series",
            series(f"Synthetic {seed}-{i}", specimens=[branson_beam(rng, f"B{j}", **kind) for j in range(each)]),
        )
        for i in range(n_series)
    ]


def held_beam(rng, name, multiplier=2.0, error=1.0, days=1900, **sustained):
    """One of those beams under a sustained load, with a first loading of one reading.

    Its deflection grows by `multiplier` times the immediate one, as ACI 318 says after five years. Both readings are
    `error` times what that gives.
    """
    beam = branson_beam(rng, name)
    [first], level = beam["records"], rng.integers(35, 55)
    load, immediate = first["load_kn"][level], error * first["deflection_mm"][level]
    first |= {"load_kn": [load], "deflection_mm": [immediate], "service_load_kn": load}
    held = {
        "name": "held",
        "history": "sustained",
        "loading": first["loading"],
        "load_includes_self_weight": True,
        "sustained": {"load_kn": load, "age_at_loading_days": 28} | sustained,
        "days": [0, days],
        "deflection_mm": [immediate, immediate * (1 + multiplier)],
    }
    return beam | {"records": [first, held]}


def held_series(n_series, each, between=0.0, within=0.0, bias=1.0, seed=0):
    """Series of such beams, whose errors are log-normal about `bias`, with these two deviations."""
    rng = np.random.default_rng(seed)
    errors = bias * rng.lognormal(0, between, (n_series, 1)) * rng.lognormal(0, within, (n_series, each))
    return [
        series(f"Synthetic held {seed}-{i}", specimens=[held_beam(rng, f"B{j}", error=e) for j, e in enumerate(own)])
        for i, own in enumerate(errors)
    ]
